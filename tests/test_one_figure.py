"""Every page and report gives the same figure under the same name, and that figure is the one worked out on paper.

North camp eats 10 t a month and South camp 30 t. At the depot a tonne costs 360 from the market, which sells 10 t a
month, and 460 from the port; then 30 to North camp or 40 to South camp. North camp stores February's food in January,
for 50. South camp has 32 t of stock and no store, so 2 t are unused.
"""

import re

import pytest

from tests.support.reading import Pages, html_text, slides_text, workbook_text
from tests.support.tables import with_rows, with_tables
from wfp_core import analysis, solve
from wfp_core.reports.console import as_text
from wfp_core.reports.formats import maker_for
from wfp_core.reports.story import Story
from wfp_core.ui.frame.shell import SECTIONS

PAGES = [name for section, pages in SECTIONS.items() if section != "Data" for name, *_ in pages]
REPORTS = {"brief", "slides", "workbook"}
N = r"(\d[\d,]*(?:\.\d+)?(?:e-\d+)?)"
ROW = r"((?: \| [\d,.–e-]+)+)$"
# For each figure: the ways in which it is written, and where it must be found. A row of months is added up.
FIGURES = {
    "cost": (
        [rf"{N} USD gives", rf"Total cost(?: \(USD\))?[ |]+{N}", rf"plan spends {N}", rf"Objective \| {N}"],
        {"overview", "costs", "pipeline", "model", "presentation", "console", *REPORTS},
    ),
    "budget": ([rf"its budget of {N}", rf"^Budget \(USD\) \| {N}"], {"costs", "pipeline", "console", *REPORTS}),
    "ordered": (
        [rf"plan orders {N}", rf"^Ordered(?: \(tonnes\))? \| {N}(?: tonnes)?$", rf"Sum of ordered_mt \| {N}"],
        {"shipments", "pipeline", "presentation", *REPORTS},
    ),
    "arrived": (
        [rf"brings {N} tonnes", rf"^Arrived at camps(?: \(tonnes\))? \| {N}(?: tonnes)?$", rf"of arrived_mt \| {N}"],
        {"shipments", "workbook"},
    ),
    "handed out": (
        [
            rf"hands out {N}",
            rf"Handed out[ |]+{N} tonnes",
            rf"^Handed out(?: \(tonnes\))?{ROW}",
            rf"Sum of handed_out_mt \| {N}",
        ],
        {"overview", "costs", "shipments", "pipeline", "dispatch", "presentation", "console", "lists", *REPORTS},
    ),
    "in store": (
        [rf"^In store(?: \(tonnes\))? \| {N}(?: tonnes)?$", r"^(?:Closing stock|In store) \|(?:.* \|)? ([\d.–]+)$"],
        {"shipments", "pipeline", *REPORTS},
    ),
    "unused": (
        [rf"leaves {N} tonnes of stock unused", rf"^(?:of which u|U)nused stock.* \| {N}", rf"on no list: {N}"],
        {"overview", "shipments", "pipeline", "presentation", "console", "lists", *REPORTS},
    ),
    "local": ([rf"{N}% of the food, by weight"], {"costs", "presentation", *REPORTS}),
    "least energy": (
        [
            rf"get [\d,]+ kcal a day \({N}% of the need",
            rf"own to {N}% of the energy",
            rf"South camp .*\| {N}% of energy",
        ],
        {"overview", "pipeline", "ration", "dispatch", "presentation", "console", "lists", *REPORTS},
    ),
    "left out": (
        [rf"leaves out {N} people", rf"{N} people left out"],
        {"overview", "pipeline", "ration", "dispatch", "presentation", "console", "lists", *REPORTS},
    ),
}
ALL_IS_WELL = "No camp is short|no pipeline break|The worst off get \\| [^|]*\\(100% of the need\\)$"
ON_PAPER = {
    "full": {
        "cost": 30 * 360 + 60 * 460 + 30 * 30 + 60 * 40 + 50,
        "budget": 50_000,
        "ordered": 90,
        "arrived": 90,
        "handed out": 120,
        "in store": 2,
        "unused": 2,
        "local": 25,
    },
    # February's road to South camp takes 15 t.
    "short": {
        "cost": 30 * 360 + 45 * 460 + 30 * 30 + 45 * 40 + 50,
        "budget": 50_000,
        "ordered": 75,
        "arrived": 75,
        "handed out": 105,
        "in store": 2,
        "unused": 2,
        "local": 28.6,
        "least energy": 50,
    },
    # That road is closed, so the depot keeps the market's 10 t for March, for 20.
    "cut off": {
        "cost": 30 * 360 + 30 * 460 + 30 * 30 + 30 * 40 + 50 + 20,
        "budget": 50_000,
        "ordered": 60,
        "arrived": 60,
        "handed out": 90,
        "in store": 2,
        "unused": 2,
        "local": 33.3,
        "left out": 3000,
    },
    # From February, which starts with 10 t at North camp and the 2 t at South camp.
    "rolled": {
        "cost": 20 * 360 + 48 * 460 + 10 * 30 + 58 * 40,
        "budget": 50_000 - (10 * 360 + 10 * 460 + 20 * 30 + 50),
        "ordered": 68,
        "arrived": 68,
        "handed out": 80,
        "in store": 0,
        "local": 25,
    },
}


@pytest.fixture(scope="module")
def scenarios(quarter):
    full = with_tables(
        quarter.with_settings(budget=50_000),
        suppliers="name,origin;Port,international;Market,local",
        offers="supplier,commodity,price_per_mt,capacity_mt;Market,Maize,300,10",
        routes="from,to,cost_per_mt;Port,Depot,50;Market,Depot,50;Depot,North camp,30;Depot,South camp,40",
        route_changes="from,to,period,open;Depot,North camp,2027-02,no",
        stocks="site,commodity,mt;South camp,Maize,32",
    )
    fair = full.with_settings(goal="fair-shares")
    return {
        "full": full,
        "short": with_rows(fair, "route_changes", "from,to,period,capacity_mt;Depot,South camp,2027-02,15"),
        "cut off": with_rows(fair, "route_changes", "from,to,period,open;Depot,South camp,2027-02,no"),
        "rolled": analysis.roll_forward(solve(full).plan),
    }


def read_page(pages, name, month=None):
    """With each of its views."""
    views = {
        "shipments": [("Show", "Paths"), ("Show", "Deliveries")],
        "costs": [("Cost by", "supplier"), ("Cost by", "camp")],
        "pipeline": [("Show", "Orders"), ("Show", "Stock"), ("Show", "Spending")],
    }
    first = pages.open(name)
    texts = [pages.choose("Month", month) if month else first, *(pages.choose(*view) for view in views.get(name, ()))]
    while name == "presentation" and not re.search(r"· (\d+) of \1\b", texts[-1]):
        texts.append(pages.click("Next"))
    return "\n".join(texts)


def read_reports(result):
    story = Story(result)
    return {
        "brief": html_text(maker_for("a.html")(story).decode()),
        "slides": slides_text(maker_for("a.pptx")(story)),
        "workbook": workbook_text(maker_for("a.xlsx")(story)),
        "lists": workbook_text(maker_for("a.xlsx", dispatch=True)(story)),
        "console": as_text(result),
    }


def values_in(text, figure):
    written = [each for pattern in FIGURES[figure][0] for each in re.findall(pattern, text, re.MULTILINE)]
    cells = [each.replace(",", "").replace("–", "0").strip(" |").split(" | ") for each in written]
    return {round(sum(map(float, row)), 3) for row in cells}


@pytest.mark.parametrize("case", ON_PAPER)
def test_every_page_and_report_gives_the_same_figures(scenarios, case):
    pages = Pages(scenarios[case])
    texts = {name: read_page(pages, name) for name in PAGES} | read_reports(solve(scenarios[case]))
    for figure, (_, places) in FIGURES.items():
        found = {name: values for name, text in texts.items() if (values := values_in(text, figure))}
        expected = {name: {ON_PAPER[case][figure]} for name in {*places, *found} if figure in ON_PAPER[case]}
        assert found == expected, figure
    reassuring = {name for name, text in texts.items() if re.search(ALL_IS_WELL, text, re.MULTILINE)}
    is_full = case in ("full", "rolled")
    assert reassuring == ({"pipeline", "dispatch", "lists", *REPORTS} if is_full else set())


CALLED_FULL = r"(?<!of a )full rations?\b|in full\b|\| Full \||meets every nutrient minimum|full plan"
CALLED_SHORT = r"plan is short|camp is short[ :](?!of)|falls? short|short of the|first breaks|Down to|too little"


def test_a_ration_planned_at_60_percent_is_called_neither_full_nor_short(scenarios):
    # North camp eats 6 t a month. South camp eats 18 t, in January from its stock. The market sells 30 t in all.
    planned = with_tables(scenarios["full"].in_format(3), ration_shares="ration,target;General,0.6")
    pages = Pages(planned)
    texts = {name: read_page(pages, name) for name in PAGES} | read_reports(solve(planned))
    cost = 30 * 360 + 24 * 460 + 18 * 30 + 36 * 40 + 6 * 5
    for figure, value in {"cost": cost, "ordered": 54, "handed out": 72}.items():
        assert {each for text in texts.values() for each in values_in(text, figure)} == {value}, figure
    for wrong in (CALLED_FULL, CALLED_SHORT):
        assert {
            name: found for name, text in texts.items() if (found := re.findall(f".*(?:{wrong}).*", text, re.I))
        } == {}
    told = {name for name, text in texts.items() if "planned at 60%" in text}
    assert told >= {"overview", "ration", "pipeline", "dispatch", "presentation", "console", "lists", *REPORTS}


def test_every_summary_says_what_each_group_gets_by_priority(quarter):
    # The mothers' ration costs 14,700, and a full general one 45,000.
    scenario = with_tables(
        quarter.with_settings(budget=14_700 + 22_500, goal="fair-shares"),
        camps="name,people,ration;North camp,1000,Mothers;South camp,3000,",
        ration_shares="ration,target,priority;Mothers,,1;General,0.8,2",
    )
    pages = Pages(scenario)
    texts = {name: read_page(pages, name) for name in PAGES} | read_reports(solve(scenario))
    general = "1,050 kcal a day (50% of the need; short of the 80% target)"
    groups = f"those on General get {general} and those on Mothers get 2,100 kcal a day (100% of the need)."
    told = {name for name, text in texts.items() if f"Following the priorities set, {groups}" in text}
    assert told >= {"overview", "console", *REPORTS}
    assert {name for name, text in texts.items() if general in text} >= {"ration", "pipeline", "dispatch", "lists"}
    assert {each for text in texts.values() for each in values_in(text, "least energy")} == {50, 100}
    assert not any(re.search(ALL_IS_WELL, text, re.MULTILINE) for text in texts.values())


def test_one_month_has_the_same_figures_on_every_page(scenarios):
    pages = Pages(scenarios["full"])
    text = "\n".join(read_page(pages, name, "2027-01") for name in ("overview", "shipments", "costs", "pipeline"))
    # North camp gets 10 t from each supplier, and eats half of each.
    january = {"ordered": 20, "arrived": 20, "handed out": 40, "in store": 12, "unused": 2, "local": 12.5}
    assert {figure: values_in(text, figure) for figure in january} == {name: {mt} for name, mt in january.items()}


def test_a_full_cost_plan_has_the_same_budget_everywhere(scenarios):
    # A fifth is lost, so the camps are issued 12.5 and 37.5 t a month, and the depot always keeps 5 t.
    scenario = with_tables(
        scenarios["full"].with_settings(
            budget=90_000, direct_support=0.05, indirect_support=0.07, other_cost_per_mt=20, reserve_days=1
        ),
        periods="name,days,fixed_cost;2027-01,10,1000;2027-02,10,1000;2027-03,10,1000",
        camps="name,people,distribution_cost_per_mt;North camp,1000,8;South camp,3000,12",
        commodities="name,price_per_mt,loss;Maize,400,0.2",
        route_changes="from,to",
        stocks="site,commodity,mt;South camp,Maize,35",
    )
    lines = {
        "Food procurement": 30 * 300 + 90 * 400,
        "Transport": 120 * 50 + 37.5 * 30 + 77.5 * 40,
        "Storage and handling": 120 * 10 + 3 * 5 * 2,
        "Distribution": 37.5 * 8 + 112.5 * 12,
        "Other costs": 120 * 20,
        "Fixed costs": 3000,
    }
    operational = sum(lines.values())
    total = round(1.05 * 1.07 * operational)
    lines |= {
        "Operational costs": operational,
        "Direct support (5%)": 0.05 * operational,
        "Direct costs": 1.05 * operational,
        "Indirect support (7%)": 0.07 * 1.05 * operational,
        "Total cost": total,
    }
    pages = Pages(scenario)
    texts = {name: read_page(pages, name) for name in PAGES} | read_reports(solve(scenario))
    pages.open("costs")
    texts["costs"] += "\n" + "\n".join(pages.choose("Budget", view) for view in ("By month", "By ration"))
    for name in ("costs", "presentation", *REPORTS):
        for label, amount in lines.items():
            # The whole plan is the first column of the budget, and the last of each breakdown.
            rows = re.findall(rf"^{re.escape(label)}{ROW}", texts[name].replace("% |", " |"), re.M)
            cells = [row.replace(",", "").replace("–", "0").split(" | ")[1:] for row in dict.fromkeys(rows)]
            overall, *breakdowns = ([float(cell) for cell in row] for row in cells if row[1:])
            assert len(breakdowns) >= (0 if name == "presentation" else 2), (name, label)
            sums = [overall[0], *(row[-1] for row in breakdowns), *(sum(row[:-1]) for row in breakdowns)]
            assert sums == pytest.approx([amount] * len(sums), abs=1.5), (name, label)
        assert "35 tonnes of stock, worth 13,125 USD, which is not in the total" in texts[name], name
    whole = {name: re.sub(r"(?m)^Total cost( \| [^|\n]+){2,}$", "", text) for name, text in texts.items()}
    # Of the 30 local tonnes, 1 is mixed into the closing reserve, and 29 are among the 150 issued.
    for figure, expected in {"cost": total, "ordered": 120, "handed out": 120, "local": 19}.items():
        found = {name: set(map(round, values)) for name, text in whole.items() if (values := values_in(text, figure))}
        assert {"presentation", *REPORTS} <= set(found), figure
        assert found == {name: {expected} for name in found}, figure


def test_no_page_has_a_plan_when_the_chosen_goal_has_none(scenarios):
    # The added month's 120 t are more than the budget has left.
    pages = Pages(analysis.roll_forward(solve(scenarios["full"]).plan, add_month=True))
    for name in ("overview", "pipeline", "costs", "ration", "shipments", "dispatch", "presentation", "downloads"):
        text = pages.open(name)
        assert "There is no plan" in text, name
        assert not values_in(text, "handed out"), name


def test_unused_stock_that_no_store_would_help_is_shown_with_the_rest_of_the_page(quarter):
    pages = Pages(with_tables(quarter, stocks="site,commodity,mt,period;South camp,Maize,32,2027-03"))
    for name, later in (("overview", "No cheaper plan exists"), ("pipeline", "of which unused stock | – | – | 2")):
        text = pages.open(name)
        assert ("2 tonnes of stock unused" in text, later in text, "would save" in text) == (True, True, False)
