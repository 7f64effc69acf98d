"""No column or word that could change the meaning is passed over, and an absurd result is questioned."""

import pytest

from tests.support.uploads import changed, open_questions, read, rows_of, said, settled, workbook
from wfp_core import solve
from wfp_core.analysis import plan_by_month
from wfp_core.scenario.problems import errors

EXPORT = "date,market,category,commodity,unit,pricetype,currency,price\n"


def subjects(reading):
    return [question.subject for question in open_questions(reading)]


def export(*rows):
    lines = (f'{date},{market},{food[0]},"{food}",KG,Retail,USD,{price}\n' for date, market, food, price in rows)
    return {"export.csv": EXPORT + "".join(lines)}


@pytest.mark.parametrize("header", ["Activity", "Transfer modality", "Level", "Counting basis", "Cluster"])
@pytest.mark.parametrize(
    ("text", "table"),
    [
        ("Camp,People,{}\nAri,5,One\nBol,6,Two", "camps"),
        ("name,people,{}\nAri,5,One\nBol,6,Two", "camps"),
        ("Site,Type,People,{}\nAri,camp,5,One\nBol,camp,6,Two", "camps"),
        ("Warehouse,Handling,{}\nAri,5,One\nBol,6,Two", "hubs"),
        ("From,To,Rate,{}\nPort,Ari,5,One\nPort,Bol,6,Two", "routes"),
    ],
)
def test_kind_of_row_is_asked_in_every_kind_of_table(header, text, table):
    files = {"a.csv": text.format(header)}
    assert subjects(read(files)) == [f"values of {header}"]
    assert len(settled(files, values_of=("Two",))[table]) == 1


def test_typed_sites_of_several_months():
    files = {"a.csv": "Month,Place,Site type,People\n2027-01,Ari,camp,10\n2027-01,Bol,camp,7\n2027-02,Ari,camp,12"}
    assert subjects(read(files)) == ["date"]
    assert rows_of(settled(files, date="latest"), "camps", "name", "people") == [["Ari", 12]]


def test_people_are_counted_at_one_level():
    files = {"a.csv": "adm1,adm2,admin_level,population\n,,0,90\nEast,,1,90\nEast,Ari,2,55\nEast,Bol,2,35"}
    assert subjects(read(files)) == ["values of admin_level"]
    assert rows_of(settled(files, values_of=("2",)), "camps", "name", "people") == [["Ari", 55], ["Bol", 35]]
    assert rows_of(settled(files, values_of=("1",)), "camps", "name", "people") == [["East", 90]]


@pytest.mark.parametrize(("answer", "table", "people"), [("latest", "camps", [30]), ("monthly", "caseloads", [10, 30])])
def test_the_latest_is_a_date_and_not_a_month(answer, table, people):
    files = {"a.csv": "Date,Camp,People\n2027-01-31,Ari,10\n2027-02-20,Ari,30\n2027-02-03,Ari,20"}
    assert settled(files, date=answer)[table]["people"].tolist() == people


def test_highest_price_is_no_capacity(tiny):
    scenario = settled({"a.csv": "Vendor,Food,Price,Max Price\nPort,Beans,700,760"}, tiny, "merge")
    assert scenario["offers"].iloc[-1][["price_per_mt", "capacity_mt"]].fillna(-1).tolist() == [700, -1]


def test_cup_is_weighed_for_each_food(tiny):
    files = {"a.csv": "Food,Basis,Energy,Protein\nMaize,per 100 g,360,9\nBeans,per cup,680,42"}
    [question] = open_questions(read(files, tiny, "merge"))
    assert question.prompt == "How many g is one “cup” of Beans?"
    scenario = settled(files, tiny, "merge", weight_of="200")
    assert rows_of(scenario, "nutrition", "Energy", "Protein") == [[360, 9], [340, 21]]


@pytest.mark.parametrize("more", [("", ""), (",Price (USD/t)", ",400")])
def test_basis_in_any_words_is_asked_about(tiny, more):
    files = {"a.csv": "Food,Basis,Energy,Protein{}\nMaize,1 slice,90,2{}".format(*more)}
    scenario = settled(files, tiny, "merge", row_unit_of_nutrients="yes", weight_of="25")
    assert rows_of(scenario, "nutrition", "Energy", "Protein")[0] == [360, 8]


def test_one_rows_basis_leaves_the_other_alone(tiny):
    files = {"a.csv": "Food,Basis,Serving (g),Energy,Protein\nMaize,per serving,25,90,2\nBeans,per 100 g,60,340,21"}
    assert rows_of(settled(files, tiny, "merge"), "nutrition", "Energy", "Protein") == [[360, 8], [340, 21]]


def test_nutrients_for_a_dollar_are_absurd_until_the_user_says_so(tiny):
    table = "Food,Price (USD/kg),Energy,Protein\nMaize,0.4,8750,200\nBeans,0.9,3888.8889,222.22222"
    files = changed(tiny, {"nutrition.csv": None, "commodities.csv": table})
    [question] = open_questions(read(files))
    assert "Energy would give up to 8,750 kcal in 100 g" in question.prompt
    assert solve(settled(files, **{"csv | nutrients": "worth"})).total_cost == pytest.approx(12_380)
    insisted = read(files, **{"csv | nutrients": "per 100 g"})
    assert insisted.is_settled
    assert "which is unlikely" in said(insisted)


@pytest.mark.parametrize(
    "files",
    [
        {"Ration scale.csv": "Food,Ration\nMaize,9\nBeans,2"},
        {"a.csv": "Figures in thousands\nCamp,People\nAri,120000"},
        {"a.csv": "Vendor,Food,Price\nPort,Maize,0.35"},
        {"a.csv": "Nutrient,Minimum\nEnergy,2.1\nProtein,52"},
    ],
)
def test_absurd_figure_is_one_question(tiny, files):
    [question] = open_questions(read(files, tiny, "merge"))
    assert "which is unlikely" in question.prompt


@pytest.mark.parametrize(("energy", "is_asked"), [(1_400, False), (35_000, True)])
def test_slip_in_one_food_stops_the_import_only_if_it_is_far_out(tiny, energy, is_asked):
    reading = read({"a.csv": f"Food,Energy,Protein\nMaize,350,8\nBeans,{energy},20\nRice,360,7"}, tiny, "merge")
    assert reading.is_settled != is_asked
    assert f"{energy:,} kcal" in said(reading)


@pytest.mark.parametrize("mode", ["merge", "replace"])
def test_requirements_with_no_unit_keep_the_scenarios(tiny, mode):
    first = settled({"Requirements.csv": "Nutrient,Minimum\nCalories,1900\nProtein,48"}, tiny, mode)
    assert rows_of(first, "nutrients", "name", "unit", "min_per_day") == [
        ["Energy", "kcal", 1900],
        ["Protein", "g", 48],
    ]
    second = settled({"a.csv": "Food,Energy (kJ),Protein (mg)\nBeans,1255.2,21000"}, first, "merge")
    assert second["nutrition"].iloc[1, 1:3].tolist() == pytest.approx([300, 21])


def test_tags_with_their_units(tiny):
    scenario = settled({"a.csv": "Food,ENERCkJ,PROCNTg,FEmg\nBeans,1255.2,21,6"}, tiny, "merge")
    assert scenario["nutrition"].iloc[1, 1:3].tolist() == pytest.approx([300, 21])


def test_months_ago_is_no_august(tiny):
    scenario = settled({"a.csv": "Camp,Residents,Left 1 month ago,Left 3 months ago\nAri,70,4,9"}, tiny, "merge")
    assert rows_of(scenario, "camps", "name", "people")[-1] == ["Ari", 70]
    assert not scenario.has_periods


def test_green_beans_and_paddy_are_other_foods(chad):
    foods = {"Beans (dry)": 0.9, "Beans (green)": 0.3, "Rice (imported)": 0.8, "Rice (paddy)": 0.4}
    reading = read(export(*(("2027-01-15", "Town", *each) for each in foods.items())), chad, "merge")
    assert rows_of(reading.scenario, "offers", "commodity", "price_per_mt")[-2:] == [["Beans", 900], ["Rice", 800]]
    assert "match no commodity: Beans (green) and Rice (paddy)" in said(reading)


def test_grain_of_any_colour_is_matched_with_no_question_on_its_category(tiny):
    foods = {"Maize Grain (White)": 0.31, "Beans (red)": 0.8, "Beans (black)": 0.7}
    scenario = settled(export(*(("2027-01-15", "Town", *each) for each in foods.items())), tiny, "merge")
    assert rows_of(scenario, "offers", "commodity", "price_per_mt")[1:] == [["Maize", 310], ["Beans", 700]]


def test_national_average_is_no_market_but_may_be_the_list_price(tiny):
    files = export(
        ("2024-02-15", "Town", "Maize", 0.2),
        ("2024-02-15", "National average (urban)", "Maize", 0.25),
        ("2027-03-15", "National Average", "Maize", 0.45),
    )
    assert "from 2024-02 to 2027-03" in said(read(files, tiny, "merge"))
    old = read(files, tiny, "merge", date="2024-02")
    assert old.scenario["suppliers"]["name"].tolist() == ["Port", "Market", "Town"]
    assert "rows of 2024-02" in said(old)
    latest = settled(files, tiny, "merge", date="latest", averages="list")
    assert rows_of(latest, "commodities", "name", "price_per_mt") == [["Maize", 450], ["Beans", 900]]


def test_individuals_are_taken_over_households():
    rows = [["Camp", "Jan-27", None, "Feb-27", None], [None, "HH", "Individuals", "HH", "Individuals"]]
    scenario = settled({"a.xlsx": workbook({"Caseload": [*rows, ["Ari", 2, 11, 3, 16]]})})
    assert rows_of(scenario, "caseloads", "period", "people") == [["2027-01", 11], ["2027-02", 16]]


def test_month_given_twice_is_asked_about():
    files = {"Caseload.csv": "Camp,Jan-27 planned,Jan-27 reached,Feb-27 planned\nAri,10,8,12"}
    assert subjects(read(files))[0] == "columns of Months"
    assert settled(files, columns_of=("Jan-27 planned", "Feb-27 planned"))["caseloads"]["people"].tolist() == [10, 12]


@pytest.mark.parametrize(("title", "asked"), [("Updated 3 Nov 2026", ["year"]), ("Plan for 2027", [])])
def test_year_in_which_a_sheet_was_written_is_not_that_of_its_months(title, asked):
    files = {"Caseload.csv": f"{title}\nCamp,Jan,Feb,Mar\nAri,1,2,3"}
    assert subjects(read(files)) == asked
    assert settled(files, year="2028")["periods"]["name"][0] == "2028-01"


def test_distances_need_a_rate(tiny):
    files = {"a.csv": "From,To,Distance (km)\nPort,North camp,300"}
    assert subjects(read(files, tiny, "merge")) == ["rate per km"]
    assert settled(files, tiny, "merge", rate_per_km="0.2")["routes"]["cost_per_mt"].iat[-1] == 60


def test_lead_times_in_a_file_that_says_format_1(tiny):
    files = changed(tiny, {"suppliers.csv": "name,lead_periods\nPort,1\nMarket,0"})
    assert "raise the setting “format”" in said(read(files))
    files["periods.csv"] = "name\n2027-01\n2027-02"
    assert "The setting “format” is 1" in open_questions(read(files))[0].prompt
    assert settled(files, format="yes")["suppliers"]["lead_periods"].tolist() == [1, 0]
    assert settled(files, format="no")["suppliers"]["lead_periods"].isna().all()


@pytest.mark.parametrize(
    "text",
    [
        "COMMODITY,PERIOD,PRICE_PER_MT\nBeans,2027-02,950",
        "Commodity,Period,Price\nBeans,Feb-27,950",
        "commodity,period,price_per_mt\nBeans,46419,950",
        "supplier,commodity,price_per_mt,capacity_mt,period,until\n,Beans,950,,46419,",
    ],
)
def test_price_changes_in_capitals_or_with_a_spreadsheets_count_of_days(tiny, text):
    scenario = settled(changed(plan_by_month(tiny, "2027-01", 3), {"price_changes.csv": text}))
    assert rows_of(scenario, "price_changes", "commodity", "period", "price_per_mt") == [["Beans", "2027-02", 950]]
    assert scenario["offers"].equals(plan_by_month(tiny, "2027-01", 3)["offers"])


def test_blank_days_are_said_to_be_30(tiny):
    assert "the plan is for 30 days" in said(read(changed(tiny, {"settings.csv": "setting,value\ndays,"})))


@pytest.mark.parametrize("cells", [[1, True], [True, 1], [0, False]])
def test_true_is_not_1(cells):
    reading = read({"a.xlsx": workbook({"hubs": [["name", "capacity_mt"], ["A", cells[0]], ["B", cells[1]]]})})
    [error] = errors(reading.notices)
    assert error.row == 2 + [isinstance(cell, bool) for cell in cells].index(True)
    assert "is not a number" in error.message
