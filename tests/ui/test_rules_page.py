"""The Rules page, with no browser. See tests/support/rules.py."""

import pytest

from tests.support.reading import Pages
from tests.support.rules import LOCAL, with_market, with_mill
from tests.support.tables import with_tables
from wfp_core.analysis.rules.rule import Rule, rules_of


def field(pages, kind, label):
    [found] = [each for each in pages.app.get(kind) if each.label == label]
    return found


def enter(pages, label, value, kind="text_input"):
    return pages._text(field(pages, kind, label).set_value(value))


def stored(pages):
    return pages.app.session_state["workspace"].scenario


def test_a_rule_is_added_changed_and_removed(quarter):
    pages = Pages(with_mill(quarter))
    assert "There are no rules yet" in pages.open("rules")
    assert field(pages, "button", "Add the rule").disabled
    assert "At least 30% of tonnes from local suppliers." in enter(pages, "Amount", "30")
    assert "Met, at its limit: 30% (36 of 120 tonnes). It adds 3,600 USD (6%)" in pages.click("Add the rule")
    assert rules_of(stored(pages)) == [Rule("Local purchase", origin="local", min=0.3)]

    pages.click("Change")
    assert field(pages, "text_input", "Amount").value == "30"
    pages.choose("Unit", "mt")
    pages.choose("Counted", True)
    pages.choose("From", "2027-02")
    text = pages.click("Save the rule")
    assert "At least 30 tonnes from local suppliers, in each month from February to March 2027" in text
    assert "It adds 6,000 USD" in text

    assert "There are no rules yet" in pages.click("Remove")
    assert not stored(pages).has("rules")


def test_what_cannot_be_a_rule_is_refused(quarter):
    pages = Pages(with_mill(quarter, LOCAL))
    pages.open("rules")
    pages.click("Add a rule")
    assert "Enter a number from 0 to 100." in enter(pages, "Amount", "130")
    pages.choose("Limit", "Between")
    enter(pages, "Amount", "50")
    assert "The first amount is above the second." in enter(pages, "And", "40")
    enter(pages, "And", "60")
    assert "Another rule is named “Local”." in enter(pages, "Name", "Local")
    assert field(pages, "button", "Add the rule").disabled


def test_with_no_plan_the_rules_can_still_be_mended(quarter):
    pages = Pages(with_mill(quarter, LOCAL, capacity=8))
    text = pages.open("rules")
    assert "There is no plan. The rule “Local”" in text
    assert "Without it there is a plan, which costs 59,700 USD." in text
    assert "A full ration cannot be had at 21% or more." in pages.choose("What would another share cost?", "local")
    assert "At least 20% of tonnes from local suppliers" in pages.click("Apply the mend")


def test_origins_are_marked_on_the_page_and_the_format_stays(quarter):
    pages = Pages(with_market(quarter))
    pages.open("rules")
    enter(pages, "Local suppliers", ["Port"], "multiselect")
    assert "Keep Port in only one list." in enter(pages, "Regional suppliers", ["Port"], "multiselect")
    enter(pages, "Regional suppliers", [], "multiselect")
    pages.click("Save the origins")
    assert stored(pages)["suppliers"]["origin"].tolist() == ["local"]
    assert stored(pages).version == 2
    assert "At 25% it costs 3,000 USD more." in pages.choose("What would another share cost?", "cash")


def test_a_first_rule_moves_an_older_scenario_to_its_format(tiny):
    pages = Pages(tiny)
    pages.open("rules")
    pages.choose("Limit", "At most")
    enter(pages, "Amount", "25")
    # 6 of the market's 12 t go, and each saved 130.
    assert "It adds 780 USD" in pages.click("Add the rule")
    assert stored(pages).version == 3


def offers_fair_shares(pages):
    return "Plan for fair shares" in [button.label for button in pages.app.button]


@pytest.mark.parametrize(("budget", "has_plan"), [(17_000, False), (19_000, True)])
def test_fair_shares_is_offered_only_if_the_money_pays_for_a_contract(quarter, budget, has_plan):
    # 30 t from the mill cost 590 or 600 each at the camps: from 17,700 to 18,000.
    contract = Rule("Contract", supplier="Mill", min=30, unit="mt")
    pages = Pages(with_mill(quarter, contract).with_settings(budget=budget))
    while "Checking whether" in (text := pages.open("overview")):
        pass
    assert offers_fair_shares(pages) == has_plan
    assert ("however small the ration is. See the rule “Contract”." in text) != has_plan


@pytest.mark.parametrize(("budget", "has_plan"), [(2999, False), (3001, True)])
def test_fair_shares_is_offered_only_if_the_money_pays_the_fixed_costs(quarter, budget, has_plan):
    periods = "name,days,fixed_cost;2027-01,10,1000;2027-02,10,1000;2027-03,10,1000"
    pages = Pages(with_tables(quarter.in_format(3), periods=periods).with_settings(budget=budget))
    assert "There is no plan" in pages.open("overview")
    assert offers_fair_shares(pages) == has_plan
