from playwright.sync_api import expect

from tests.support.dashboard import charts, choose, click, enter, latest, menu_link, pick, settle, shows, stored, visit
from tests.support.tables import with_cell, with_tables


def test_no_plan_then_the_mend(page, server, tiny):
    visit(page, f"/overview{stored(server, with_cell(tiny, 'hubs', 0, 'capacity_mt', 18))}")
    shows(page, "The hub Depot is short by 6 tonnes")
    click(page, "Apply the mend")
    shows(page, "12,380 USD gives")


def test_a_shortage_says_so_on_every_page(page, server, tiny):
    stored(server, tiny)
    visit(page, f"/overview{stored(server, with_cell(tiny, 'hubs', 0, 'capacity_mt', 18))}")
    click(page, "Plan for fair shares")
    pages = {"Plan": ["Costs", "Ration", "Shipments", "Model", "Overview"], "Data": ["Tables"]}
    pages["Explore"] = ["Bottlenecks", "Funding", "What if", "Stress test", "Compare"]
    for section, titles in pages.items():
        for title in titles:
            menu_link(page, section, title).click()
            settle(page)
            shows(page, "get 1,575 kcal a day (75% of the need)")
    assert latest(server).settings.goal == "fair-shares"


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
    click(page, "Keep as a new scenario")
    assert latest(server).settings.budget == 441
    enter(page, "Budget", "9 milion")
    shows(page, "is not used")
    expect(page.get_by_role("button", name="Keep as a new scenario").first).to_be_disabled()
    visit(page, "/overview")
    shows(page, "1,050 kcal a day")


def test_a_group_is_protected_and_one_of_the_choices_is_kept(page, server, tiny):
    one_day = tiny.with_settings(days=1)
    visit(page, f"/funding{stored(server, one_day)}")
    enter(page, "Budget", "441")  # 40% of a full ration for all
    page.get_by_text("Priorities and vulnerability groups").click()
    enter(page, "Name of group 1", "Mothers")
    enter(page, "People in group 1", "25")
    enter(page, "Priority for General", "2")
    shows(page, "buys 20% of a full ration for General and 100% for Mothers, following the priorities set")
    page.get_by_text("Compare ways to fit this money").click()
    shows(page, "Fewer people")
    assert latest(server) == one_day
    click(page, "Keep with rations by priority")
    assert latest(server)["caseloads"]["people"].tolist() == [250, 750]


def test_dispatch_offers_the_columns_that_it_needs(page, server, tiny):
    visit(page, f"/dispatch{stored(server, tiny)}")
    click(page, "Add these columns")
    assert "pack_kg" in latest(server)["commodities"]


def test_energy_can_be_put_first(page, server, tiny):
    with_iron = with_tables(
        tiny,
        nutrients="name,unit,min_per_day;Energy,kcal,2100;Protein,g,60;Iron,mg,40",
        nutrition="commodity,Energy,Protein,Iron;Maize,350,8,0;Beans,350,20,8",
    )
    visit(page, f"/funding{stored(server, with_iron)}")
    enter(page, "Budget", "12380")
    shows(page, "the same money buys 2,100 kcal a day")
    click(page, "Keep a copy with energy first")
    assert latest(server)["nutrients"]["priority"].tolist() == ["essential", "essential", "important"]


def test_portions_cash_and_dispatch_lists(page, server, tiny):
    query = stored(server, with_tables(tiny, retail_prices="camp,commodity,price_per_mt;South camp,Beans,990"))
    visit(page, f"/cash{query}")
    shows(page, "Cash saves 30 USD")
    visit(page, f"/ration{query}")
    enter(page, "At most this many foods", "1")
    shows(page, "750 g a day of 1 food")
    shows(page, "These rules add 1,015 USD")
    visit(page, f"/dispatch{query}")
    shows(page, "Every hub balances")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download all the lists").click()
    assert download.value.suggested_filename.endswith("dispatch-lists.xlsx")


def test_what_if_leaves_the_scenario_alone_until_kept(page, server, tiny):
    visit(page, f"/what_if{stored(server, tiny)}")
    choose(page, "Close suppliers or hubs", "Market")
    shows(page, "With Market closed, the plan costs 1,560 USD (12.6%) more")
    expect(charts(page)).to_have_count(3)
    assert latest(server) == tiny
    click(page, "Keep as a new scenario")
    assert latest(server).settings.name == "Two camps on paper, Market closed"
    menu_link(page, "Explore", "Compare").click()
    shows(page, "Market closed” costs 1,560 USD (12.6%) more than “Two camps on paper”")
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
    shows(page, "In use: The 4,000 people in every camp get 1,400 kcal a day")
    enter(page, "Beans", "200")
    shows(page, "The planned ration costs 2,000 USD (13.9%) less than the one in use")


def test_stress_test(page):
    visit(page, "/stress_test")
    page.get_by_role("button", name="Run the stress test").click()
    shows(page, "Re-planning each loss")
    shows(page, "person-days of food are lost")
    expect(charts(page)).to_have_count(2)


def test_compare_points_out_different_periods(page, server, tiny):
    stored(server, tiny.with_settings(name="Longer", days=20))
    visit(page, f"/compare{stored(server, tiny)}")
    shows(page, "The periods differ (20 days and 10 days)")
    expect(page.get_by_text("From one cost to the other")).to_have_count(0)
