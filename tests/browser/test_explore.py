from playwright.sync_api import expect

from tests.support.dashboard import charts, choose, click, latest, menu_link, pick, settle, shows, stored, visit
from tests.support.tables import with_cell


def enter(page, label, text):
    field = page.get_by_role("textbox", name=label)
    field.fill(text)
    field.press("Enter")
    settle(page)


def test_no_plan_then_the_mend(page, server, tiny):
    visit(page, f"/overview{stored(server, with_cell(tiny, 'hubs', 0, 'capacity_mt', 18))}")
    shows(page, "The hub Depot is short by 6 tonnes")
    click(page, "Apply the mend")
    shows(page, "12,380 USD gives")


def test_best_coverage_says_so_on_every_page(page, server, tiny):
    stored(server, tiny)
    visit(page, f"/overview{stored(server, with_cell(tiny, 'hubs', 0, 'capacity_mt', 18))}")
    click(page, "Plan for best coverage")
    pages = {"Plan": ["Costs", "Ration", "Shipments", "Model", "Overview"], "Data": ["Tables"]}
    pages["Explore"] = ["Bottlenecks", "Funding", "What if", "Stress test", "Compare"]
    for section, titles in pages.items():
        for title in titles:
            menu_link(page, section, title).click()
            settle(page)
            shows(page, "This plan gives 75% of a full ration")
            shows(page, "Energy 525 kcal")


def test_bottlenecks_and_prices(page, server, tiny):
    visit(page, f"/bottlenecks{stored(server, tiny)}")
    shows(page, "one more tonne there would save 130 USD")
    shows(page, "marginal values")
    for view, sentence in {
        "Ration limits": "The dearest limit is",
        "Foods left out": "No food that is left out",
        "Camps": "0.305 USD in North camp",
    }.items():
        pick(page, view)
        shows(page, sentence)


def test_funding(page, server, tiny):
    visit(page, f"/funding{stored(server, tiny.with_settings(days=1))}")
    enter(page, "Budget", "441")  # the full ration is 3 t of the market's maize, at 367.50 delivered
    expect(charts(page).get_by_text("Today's budget: 441 USD, 40%")).to_be_visible()
    click(page, "Plan within this budget")
    assert latest(server).settings.budget == 441


def test_what_if_leaves_the_scenario_alone_until_kept(page, server, tiny):
    visit(page, f"/what_if{stored(server, tiny)}")
    choose(page, "Close suppliers or hubs", "Market")
    shows(page, "With Market closed, the plan costs 1,560 USD (12.6%) more")
    expect(charts(page)).to_have_count(3)
    assert latest(server) == tiny
    click(page, "Keep as a new scenario")
    assert latest(server).settings.name == "Two camps on paper, Market closed"
    menu_link(page, "Explore", "Compare").click()
    shows(page, "Two camps on paper costs 1,560 USD (11.2%) less")
    shows(page, "1 difference in the inputs")


def test_a_decimal_comma_is_not_dropped(page, server, tiny):
    visit(page, f"/what_if{stored(server, tiny)}")
    pick(page, "Prices, transport and caseloads")
    enter(page, "Food prices", "2,5")
    shows(page, "With prices +2.5%, the plan costs 260 USD")
    enter(page, "Food prices", "a lot")
    shows(page, "“a lot” is not used")


def test_basket_in_use(page, server, tiny):
    visit(page, f"/what_if{stored(server, tiny)}")
    pick(page, "Basket")
    pick(page, "Hold it at the basket now in use")
    enter(page, "Maize", "400")
    shows(page, "What if: This plan gives 53.3% of a full ration")
    enter(page, "Beans", "200")
    shows(page, "The planned ration costs 2,000 USD (13.9%) less than this basket")


def test_stress_test(page):
    visit(page, "/stress_test")
    page.get_by_role("button", name="Run the stress test").click()
    shows(page, "Re-planning each loss")
    shows(page, "The worst loss is Goz Beïda hub: without it, 12,000 people cannot be reached")
    expect(charts(page)).to_have_count(2)


def test_compare_points_out_different_periods(page, server, tiny):
    stored(server, tiny.with_settings(name="Longer", days=20))
    visit(page, f"/compare{stored(server, tiny)}")
    shows(page, "The periods differ (10 days and 20 days)")
    expect(page.get_by_text("From one cost to the other")).to_have_count(0)
