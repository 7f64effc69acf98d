"""A planner writes a rule, and reads what it costs."""

from tests.support.dashboard import click, pick, shows, stored, visit
from tests.support.rules import with_mill


def test_a_rule_is_typed_and_added_with_one_click(page, server, quarter):
    visit(page, f"/rules{stored(server, with_mill(quarter, capacity=19))}")
    page.get_by_role("textbox", name="Amount").fill("30")
    page.get_by_role("textbox", name="Amount").press("Tab")
    click(page, "Add the rule")
    shows(page, "It adds 3,600 USD (6%) to the cost")
    pick(page, "Local share")
    shows(page, "Today's plan: 30%, 63,300 USD")
    shows(page, "A full ration cannot be had at 48% or more.")
