"""Exploring never changes the original, and Compare reads from it."""

import pytest
from playwright.sync_api import expect

from tests.support.dashboard import choose, click, enter, latest, menu_link, pick, shows, stored, visit
from tests.support.tables import with_cell, with_tables


@pytest.fixture
def opened(page, server):
    """Opens a scenario on a page. When the test ends, the library must hold that one revision of it, as it was."""
    originals = {}

    def open_on(address, scenario):
        revision = server.library.create(scenario, "Test")
        originals[revision] = scenario
        visit(page, f"/{address}?scenario={revision.id}")

    yield open_on
    for revision, scenario in originals.items():
        assert server.library.history(revision.id) == [revision]
        assert server.library.read(revision) == scenario


def test_a_budget_and_a_goal_are_tried_then_kept_and_compared(page, server, opened, tiny):
    opened("what_if", tiny)
    expect(page.get_by_test_id("stSidebar").get_by_role("radio", name="Fair shares")).to_be_disabled()
    pick(page, "Budget and goal")
    enter(page, "Budget", "4410")  # 12 t of the market's maize, at 367.50 delivered
    shows(page, "7,970 USD more than the budget")
    click(page, "Plan for fair shares")
    shows(page, "With a budget of 4,410 USD and fair shares, the plan costs 7,970 USD (64.4%) less")
    assert len(server.library.heads()) == 1

    click(page, "Keep as a new scenario")
    assert (latest(server).settings.budget, latest(server).settings.goal) == (4410, "fair-shares")
    menu_link(page, "Explore", "Compare").click()
    shows(page, "fair shares” costs 7,970 USD (64.4%) less than “Two camps on paper”")
    expect(page.get_by_role("row", name="Goal")).to_contain_text("Full ration at least costFair shares")
    menu_link(page, "Plan", "Overview").click()
    shows(page, "4,410 USD gives 4,000 people in 2 camps 1,050 kcal a day")
    expect(page.get_by_test_id("stSidebar").get_by_role("radio", name="Fair shares")).to_be_enabled()


@pytest.mark.parametrize(
    ("button", "iron"), [("Keep as a new scenario", "essential"), ("Keep a copy with energy first", "important")]
)
def test_funding_keeps_its_budget_in_a_new_scenario(page, server, opened, tiny, button, iron):
    with_iron = with_tables(
        tiny.in_format_2(),
        nutrients="name,unit,min_per_day,priority;Energy,kcal,2100,essential;Iron,mg,40,essential",
        nutrition="commodity,Energy,Iron;Maize,350,0;Beans,350,8",
    )
    opened("funding", with_iron)
    enter(page, "Budget", "12380")
    click(page, button)
    kept = latest(server)
    assert (kept.settings.budget, kept.settings.goal) == (12_380, "fair-shares")
    assert kept["nutrients"]["priority"].tolist() == ["essential", iron]


@pytest.mark.parametrize(
    ("address", "button", "capacity", "goal"),
    [
        ("stress_test", "Keep a copy with the mend", 24, "least-cost"),
        ("bottlenecks", "Keep a copy with fair shares", 18, "fair-shares"),
    ],
)
def test_a_remedy_for_no_plan_makes_a_copy(page, server, opened, tiny, address, button, capacity, goal):
    opened(address, with_cell(tiny, "hubs", 0, "capacity_mt", 18))
    click(page, button)
    assert (latest(server)["hubs"]["capacity_mt"][0], latest(server).settings.goal) == (capacity, goal)
    expect(page.get_by_text("There is no plan")).to_have_count(0)


@pytest.mark.parametrize("address", ["overview", "stress_test"])
def test_best_coverage_says_what_it_holds_back_and_offers_fair_shares(page, server, tiny, address):
    """North camp's road carries 3 of its 6 t, so under best coverage South camp gets half as well."""
    thin = with_tables(
        tiny.with_settings(goal="best-coverage"),
        commodities="name,price_per_mt;Maize,400",
        nutrients="name,unit,min_per_day;Energy,kcal,2100",
        nutrition="commodity,Energy;Maize,350",
        routes="from,to,cost_per_mt,capacity_mt;Port,Depot,50,;Depot,North camp,30,3;Depot,South camp,40,",
    )
    original = server.library.create(thin, "Test")
    visit(page, f"/{address}")
    shows(page, "What holds food back is one basket for all camps")
    shows(page, "on average 1,838 kcal a day instead of 1,050")
    click(page, "Plan for fair shares" if address == "overview" else "Keep a copy with fair shares")
    shows(page, "The 1,000 people in North camp get 1,050 kcal")
    expect(page.get_by_text("What holds food back")).to_have_count(0)
    assert len(server.library.history(original.id)) == (2 if address == "overview" else 1)


def test_compare_gives_the_cause_of_a_scenario_with_no_plan(page, opened, tiny):
    opened("what_if", tiny)
    choose(page, "Close routes", "Depot → North camp")
    click(page, "Keep as a new scenario")
    menu_link(page, "Explore", "Compare").click()
    shows(page, "North camp closed” has no plan. No open route brings food to North camp")


def test_compare_takes_an_earlier_revision(page, server, tiny):
    head = server.library.create(tiny, "Made")
    for price in (410, 420):  # the plan buys 8 t of maize at the list price of 400
        head = server.library.save(head, with_cell(tiny, "commodities", 0, "price_per_mt", price), f"Maize at {price}")
    visit(page, "/compare")
    shows(page, "costs 80 USD (0.6%) more than “Two camps on paper (revision 2)”")
    choose(page, "Revision", "1: Made")
    shows(page, "costs 160 USD (1.3%) more than “Two camps on paper (revision 1)”")
    assert server.library.heads() == [head]


def test_each_scenario_is_compared_under_its_own_goal(page, server, tiny):
    thin = with_cell(tiny, "hubs", 0, "capacity_mt", 18)
    stored(server, thin.with_settings(name="Before"))
    visit(page, f"/compare{stored(server, thin.with_settings(name='After', goal='best-coverage'))}")
    shows(page, "gives 1,575 kcal a day (75% of the need), where before there was no plan")
    shows(page, "“Before” has no plan. The hub Depot is short by 6 tonnes")
