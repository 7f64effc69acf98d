"""Planning by month, as a supply officer would."""

import re

from playwright.sync_api import expect

from tests.support.dashboard import (
    cell,
    charts,
    choose,
    click,
    grid,
    latest,
    open_table,
    pick,
    settle,
    shows,
    stored,
    type_cells,
    visit,
)
from tests.support.tables import with_tables


def line(page, name):
    """The figures of the first line with this name."""
    return page.locator(".month-table tr", has=page.get_by_text(name, exact=True)).first.locator("td")


def test_one_period_becomes_months_with_stock_and_a_closure(page, server, quarter):
    one_period = with_tables(
        quarter, periods="name", hubs="name;Depot", camps="name,people;North camp,1000;South camp,3000"
    )
    query = stored(server, one_period.with_settings(days=30).in_simplest_format())
    visit(page, f"/tables{query}")
    expect(page.get_by_text("Caseloads")).to_have_count(0)
    click(page, "Months, stock, rations")
    choose(page, "First month", "January")
    page.get_by_role("textbox", name="Months").fill("3")
    page.keyboard.press("Tab")
    settle(page)
    click(page, "Plan by month")
    shows(page, re.compile("kcal a day from January to March"))
    days = latest(server)["periods"]["days"].tolist()

    pick(page, "Places")
    type_cells(page, 0, 4, "100\t2\n")  # North camp's store, and what it costs
    open_table(page, "Months and stock", "Stocks")
    type_cells(page, 0, 0, "North camp\tMaize\t10\n")
    pick(page, "Route changes")
    cell(page, 1, 3).locator("input").click()
    settle(page)
    assert latest(server)["route_changes"][["to", "open"]].to_numpy().tolist() == [["North camp", "no"]]

    # North camp eats a tonne a day. January must bring February's too, less the 10 t of stock.
    visit(page, f"/pipeline{query}")
    shows(page, "There is no pipeline break")
    choose(page, "Site", "North camp")
    expect(line(page, "Opening stock")).to_have_text(["10", f"{days[1]:g}", "–"])
    expect(line(page, "Arrivals")).to_have_text([f"{31 + days[1] - 10:g}", "–", "31"])
    expect(line(page, "Closing stock")).to_have_text([f"{days[1]:g}", "–", "–"])


def test_the_year_is_one_click_away_and_every_page_opens(page, server):
    visit(page, "/")
    click(page, "See a year's example")
    shows(page, "kcal a day from January to December 2027")
    choose(page, "Month", "August 2027")
    shows(page, "Where the food moves in August 2027")
    expect(charts(page).first.get_by_text("Closed")).to_be_attached()
    for address, text in {
        "costs": "storage",
        "ration": "g a day of 7 foods",
        "shipments": "tonnes from stock",
        "bottlenecks": "the store at Daguessa in June 2027",
        "funding": "Spending against funding",
        "pipeline": "There is no pipeline break",
    }.items():
        visit(page, f"/{address}")
        shows(page, text)
    for view, text in {
        "Orders": "In January 2027, order",
        "Stock": "Ahead of the closures in July",
        "Spending": "in funding",
    }.items():
        pick(page, view)
        shows(page, text)
    click(page, "Roll forward")
    click(page, "Start next month's scenario")
    shows(page, "delivered in full from February to December 2027")


def test_a_break_is_shown_once_fair_shares_are_chosen_and_what_if_takes_months(page, server, quarter):
    dry = with_tables(quarter, route_changes="from,to,period,open;Depot,South camp,2027-02,no")
    visit(page, f"/pipeline{stored(server, dry)}")
    shows(page, "There is no plan")
    click(page, "Plan for fair shares")
    shows(page, "The pipeline first breaks in February 2027, 30 tonnes short")
    expect(line(page, "Shortfall")).to_have_text(["–", "30", "–"])

    visit(page, f"/what_if{stored(server, quarter)}")
    choose(page, "Closures, prices, transport and caseloads change in", "February 2027")
    choose(page, "Close routes", "Depot → North camp")
    shows(page, "closed in February 2027, the plan costs 50 USD")


def test_a_year_of_figures_is_typed_across_and_then_down(page, server, year):
    page.set_viewport_size({"width": 1000, "height": 768})
    visit(page, f"/tables{stored(server, year)}&table=Caseloads")
    # On a busy laptop, keys are handled before timers that are due.
    grid(page).locator("body").evaluate(
        "() => { const set = setTimeout; setTimeout = (f, ms) => set(f, (ms ?? 0) + 60) }"
    )
    figures = list(range(11_101, 11_115))
    year_across, next_row = ("\t".join(f"{each:,}" for each in row) for row in (figures[:12], figures[12:]))
    type_cells(page, 0, 1, f"{year_across}\n{next_row}\n")
    shows(page, "11114")
    saved = latest(server)["caseloads"]
    assert sorted(set(saved["people"]) - set(year["caseloads"]["people"])) == figures
