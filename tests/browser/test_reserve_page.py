"""Setting a reserve, as a supply officer would."""

from tests.support.dashboard import click, latest, pick, settle, shows, stored, visit
from tests.support.tables import with_tables


def enter(page, label, text):
    page.get_by_role("textbox", name=label).fill(text)
    page.keyboard.press("Enter")
    settle(page)


def test_a_reserve_is_set_in_days_and_given_room(page, server, quarter):
    scenario = with_tables(quarter, hubs="name,handling_cost_per_mt;Depot,10")
    visit(page, f"/pipeline{stored(server, scenario)}")
    pick(page, "Reserve")
    enter(page, "Days of reserve in the hubs", "5")
    shows(page, "The reserve of 5 days in the hubs is not kept at all")
    shows(page, "No hub has a store. Enter the room")
    click(page, "Room in the hubs")
    enter(page, "Depot", "15")
    shows(page, "at its lowest, 3.7 days of Maize in the hubs")
    shows(page, "It adds 6,900 USD")  # 15 t at 460
    assert latest(server)["hubs"]["storage_mt"].tolist() == [15]
