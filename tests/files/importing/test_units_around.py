"""Whatever is said about a figure, in its cell, row, header, title or file name, is used or asked about."""

import pytest

from tests.support.uploads import open_questions, read, rows_of, said, settled, workbook
from wfp_core.analysis import plan_by_month
from wfp_core.files.importing.spelling.units import parse_unit

OFFER, STOCK, ROUTE = "Vendor,Food,", "Warehouse,Food,", "From,To,"
YES, NO = "Yes", "No"
FIGURES = {
    "camps": ("Camps.csv", "people", "Ari"),
    "offers": ("Prices.csv", "price_per_mt", "Port"),
    "routes": ("Rates.csv", "cost_per_mt", "Port"),
    "stocks": ("Stock.csv", "mt", "Depot"),
    "commodities": ("Ration scale.csv", "min_g", "Maize"),
    "nutrition": ("Nutrition.csv", "Energy", "Maize"),
    "suppliers": ("Suppliers.csv", "capacity_mt", "Port"),
    "hubs": ("Warehouses.csv", "handling_cost_per_mt", "Depot"),
}
# The table, its text, the answers that it needs, and the figure that it gives. The plan is for ten days.
CASES = [
    ("camps", "In thousands\nCamp,People\nAri,7", {}, 7_000),
    ("camps", "Camp,People\nAri,7\n\nNote: all figures are in thousands", {}, 7_000),
    ("camps", "Camp,People (lakh)\nAri,0.5", {}, 50_000),
    ("camps", "Camp,People\nAri,7k", {}, 7_000),
    ("camps", "Camp,Caseload\nAri,70 HH", {"units_|_Camps.csv_|_household": "6"}, 420),
    ("camps", "Camp,Caseload,Unit\nAri,70,households", {"units_|_Camps.csv_|_household": "6"}, 420),
    (
        "camps",
        "Families registered\nCamp,Caseload\nAri,70",
        {"Caseload_by": YES, "units_|_Camps.csv_|_household": "6"},
        420,
    ),
    ("camps", "Camp,Women,Men\nAri,70,50", {"people": "Several columns, added up", "sum_of": ("Women", "Men")}, 120),
    ("offers", OFFER + "Price per 12.5 kg\nPort,Maize,5", {}, 400),
    ("offers", OFFER + '"Price per 1,000 kg"\nPort,Maize,400', {}, 400),
    ("offers", OFFER + "Price,Unit\nPort,Maize,8,Box of 4 x 5 kg", {}, 400),
    ("offers", OFFER + "Price (naira/kg)\nPort,Maize,800", {"NGN": "0.0005"}, 400),
    ("offers", "Prices in shillings\n" + OFFER + "Price per MT\nPort,Maize,40000", {"shillings": "0.01"}, 400),
    ("offers", OFFER + "Price (zloty/t)\nPort,Maize,1600", {"Price_(": "in another currency", "zloty_in": "0.25"}, 400),
    ("offers", OFFER + "Price per bag,Bag weight (kg)\nPort,Maize,10,25", {}, 400),
    ("offers", OFFER + "Price,Comment\nPort,Maize,10,per 25 kg", {"row_unit": YES}, 400),
    ("offers", OFFER + "Price,Unit,Pack size\nPort,Maize,400,t,25 kg", {"units_|_Prices.csv_|_pack": NO}, 400),
    ("offers", OFFER + "Price\nPer kg,,\nPort,Maize,0.4", {"row_unit": YES}, 400),
    ("offers", "Vendor: Port\nFood,Price\nMaize,400", {}, 400),
    ("routes", ROUTE + "Distance (miles),Rate (USD/t/km)\nPort,Depot,100,1", {}, 160.9344),
    ("routes", ROUTE + "Distance (km),Rate per t per 100 km\nPort,Depot,250,20", {}, 50),
    ("routes", ROUTE + "Rate per truck,Truck load (t)\nPort,Depot,1500,30", {}, 50),
    ("routes", ROUTE + "Rate per trip\nPort,Depot,1500", {"Rate_per": "per trip", "weight_of": "30000"}, 50),
    ("routes", ROUTE + "Rate,Payload\nPort,Depot,1500,30", {"units_|_Rates.csv_|_load": YES}, 50),
    ("routes", ROUTE + "Rate,Vehicle\nPort,Depot,1500,30 t truck", {"row_unit": YES}, 50),
    ("routes", ROUTE + "Rate (5-10 MT)\nPort,Depot,50", {}, 50),
    ("stocks", "Counted in 25 kg bags\nWarehouse,Maize,Total\nDepot,120,120", {"Figures_by": YES}, 3),
    ("stocks", STOCK + "Number of bags,Bag size (kg)\nDepot,Maize,120,25", {}, 3),
    ("stocks", "Stock at Warehouse G\n" + STOCK + "Quantity\nDepot,Maize,3", {}, 3),
    ("commodities", "Food,Ration,Unit\nMaize,9,kg/person/month", {}, 300),
    ("commodities", "Monthly entitlement\nFood,Ration (kg)\nMaize,9", {"(kg)_by": YES}, 300),
    ("commodities", "Food,Ration (kg)\nMaize,9", {"Ration_(kg)": "kg a month"}, 300),
    ("commodities", "Food,Ration (kg/family/month)\nMaize,54", {"household_size": "6"}, 300),
    (
        "nutrition",
        "Food,Serving (g),Energy,Protein\nMaize,40,150,3",
        {"units_|_Nutrition.csv_|_serving": YES},
        375,
    ),
    ("nutrition", "Food,Energy,Protein\nMaize,1569,8\n\nNote: energy is in kJ", {}, 375),
    ("nutrition", "Food,Energy,Protein\nMaize,3750,80\n\nValues per kg", {}, 375),
    ("suppliers", "Supplier,Capacity,Unit\nPort,6,t/day", {"row_unit": YES}, 60),
    ("suppliers", "Weekly capacity\nSupplier,Capacity (t)\nPort,42", {"(t)_by": YES}, 60),
    ("offers", OFFER + "Price,Unit\nPort,Maize,4,100 sachets x 100 g", {}, 400),
    ("offers", OFFER + 'Price,Unit\nPort,Maize,1,"2,500 g"', {}, 400),
    ("offers", OFFER + "Price,Unit\nPort,Maize,4,2 x 5 x 1 kg", {"weight_of": "10"}, 400),
    ("offers", OFFER + "Price,Unit,Pack size\nPort,Maize,10,25 kg bag,25", {}, 400),
    ("offers", OFFER + "Price per t (25 kg bags)\nPort,Maize,400", {}, 400),
    ("offers", "Food,Unit,Port (USD),Market\nMaize,25 kg,10,9", {}, 400),
    ("camps", "Camp,Population (households)\nAri,70", {"units_|_Camps.csv_|_household": "6"}, 420),
    ("camps", "Camp,People (1000 persons)\nAri,7", {}, 7_000),
    ("camps", 'Camp,"People (1,000)"\nAri,7', {}, 7_000),
    ("camps", "Camp,People (x 1 000)\nAri,7", {}, 7_000),
    ("camps", "Camp,Unit,People\nAri,1000 No,7", {}, 7_000),
    ("camps", "Camp,Unit,People\nAri,x 1000,7", {}, 7_000),
    ("camps", "Camp,Unit,People\nAri,1000,7", {"row_unit": YES}, 7_000),
    ("camps", "Camp,Unit,People\nAri,'000,7", {"row_unit": YES}, 7_000),
    ("camps", "Camp,Unit,People\nAri,12,7", {}, 7),
    ("camps", "Camp,People,Remarks\nAri,7,rough count in thousands", {"row_unit": YES}, 7_000),
    ("camps", "Camp,People,Remarks\nAri,7,2 thousand more are expected", {}, 7),
    ("offers", OFFER + "Price,Remarks\nPort,Maize,20,price is for a 50 kg bag", {"row_unit": YES}, 400),
    ("offers", OFFER + "Price,Remarks\nPort,Maize,20,quoted per 50 kg at the gate", {"row_unit": YES}, 400),
    ("offers", OFFER + 'Price,Unit\nPort,Maize,400,"1,000"', {"weight_of": "1000"}, 400),
    ("offers", OFFER + "Price,Unit\nPort,Maize,400,1000", {"weight_of": "1000"}, 400),
    ("offers", OFFER + "Price,Remarks\nPort,Maize,400,valid for a month", {}, 400),
    ("offers", OFFER + "Price,Remarks\nPort,Maize,400,comes packed in 50 kg bags", {}, 400),
    ("commodities", "Ration for 5 people\nFood,Ration (g/day)\nMaize,1400", {"day)_by": YES, "household": "5"}, 280),
    ("commodities", "Ration for 5 people\nFood,Ration (g/person/day)\nMaize,300", {}, 300),
    ("hubs", "Warehouse,Handling,Currency\nDepot,10,EUR", {"EUR": "1.2"}, 12),
]


def figure_in(scenario, table):
    _, column, name = FIGURES[table]
    rows = scenario[table]
    return rows[column][rows.iloc[:, 0] == name].tolist()


@pytest.mark.parametrize(("table", "text", "answers", "expected"), CASES)
def test_figure(tiny, table, text, answers, expected):
    files = {FIGURES[table][0]: text}
    assert not answers or not read(files, tiny, "merge").is_settled
    assert figure_in(settled(files, tiny, "merge", **answers), table) == [pytest.approx(expected)]


@pytest.mark.parametrize(
    "title",
    [
        "Prices and capacity for 250,000 people",
        "Prices under the 2 million appeal",
        "Green gram and other prices",
        "Last mile prices, within 80 km of Kilo 9",
        "Price per tonne, packed in 25 kg bags",
        "Note: 1 bag = 25 kg",
        "Annual capacity review, 60 day plan",
        "Household survey",
        "Prices MG",
        "Smallest order: 20 MT",
        "Round,12",
    ],
)
def test_words_that_only_look_like_a_unit(tiny, title):
    line = title if title == "Round,12" else f'"{title}"'
    files = {
        "Prices.csv": f"Survey\n{line}\n\n{OFFER}Price,Capacity,Mode\nPort,Maize,400,70,Truck",
        "Camps.csv": f"Survey\n{line}\n\nCamp,Population,Updated\nAri,900,2027-01-05\nBol,5,2027-02-05",
    }
    scenario = settled(files, tiny, "merge")
    assert ["Port", 400, 70] in rows_of(scenario, "offers", "supplier", "price_per_mt", "capacity_mt")
    assert figure_in(scenario, "camps") == [900]


def test_every_column_hidden():
    def style(book):
        for letter in "AB":
            book["Camps"].column_dimensions[letter].hidden = True

    files = {"a.xlsx": workbook({"Camps": [["Camp", "People"], ["Ari", 5]]}, style)}
    assert "No rows were read" in said(read(files, hidden="Leave them out"))


@pytest.mark.parametrize(("unit", "grams"), [("1/2 kg", 500), ("0.750 kg", 750), ("6x2kg", 12e3), ("1 000 kg", 1e6)])
def test_amount_before_a_weight(unit, grams):
    assert parse_unit(unit).per_grams == grams


@pytest.mark.parametrize(("shown", "value", "tonnes"), [('#,##0" kg"', 3000, 3), ("0.0\\ \\t", 3, 3), ('0,"k"', 3, 3)])
def test_unit_in_a_number_format(tiny, shown, value, tonnes):
    def style(book):
        book["Stock"]["C2"].number_format = shown

    files = {"a.xlsx": workbook({"Stock": [["Warehouse", "Food", "Quantity"], ["Depot", "Maize", value]]}, style)}
    assert figure_in(settled(files, tiny, "merge"), "stocks") == [tonnes]


def test_currency_on_a_sheet_of_notes_is_asked_about(tiny):
    notes = [["Read me"], ["The prices of this survey are in EUR."]]
    files = {"a.xlsx": workbook({"Notes": notes, "Prices": [["Vendor", "Food", "Price"], ["Port", "Maize", 100]]})}
    assert figure_in(settled(files, tiny, "merge", Price_by=YES, EUR_in="1.5"), "offers") == [150]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("Needs (MT).csv", "Camp,Jan-27,Feb-27\nNorth camp,5,6"),
        ("Prices.csv", "Change in price (%)\nFood,Jan-27,Feb-27\nMaize,5,6"),
        ("Routes.csv", "From,To,Jan-27,Feb-27\nPort,Depot,5,6"),
        ("Camps.csv", "Camp,Jan-27,Feb-27,Marhc-27\nNorth camp,5,6,7"),
        ("Camps.csv", "Camp,Jan-27,Feb-27,Mar-Apr 27\nNorth camp,5,6,7"),
        ("Camps.csv", "Camp,People,Latitude (South)\nAri,5,6"),
        ("Nutrition.csv", "Food,Energy,Protein (% of energy)\nMaize,350,9"),
        ("Nutrition.csv", "Food,Energy (kJ(kcal)),Protein\nMaize,1464(350),9"),
        ("Settings.csv", "Setting,Value\nMonthly budget,500"),
        ("Warehouses.csv", "Warehouse,Storage cost (USD/month)\nDepot,500"),
    ],
)
def test_figures_of_another_kind_are_one_question(tiny, name, text):
    reading = read({name: text}, plan_by_month(tiny, "2027-01", 3), "merge")
    assert len(open_questions(reading)) == 1, said(reading)


@pytest.mark.parametrize(
    ("name", "cells", "column", "expected"),
    [
        ("Road capacity.csv", "9,4,9", "capacity_mt", 4),
        ("Road tariffs.csv", "9,4,9", "cost_per_mt", 4),
        ("Road closures.csv", "0,1,0", "open", "no"),
        ("Road closures.csv", ",x,", "open", "no"),
        ("Roads.csv", "Open,Closed,Open", "open", "no"),
    ],
)
def test_name_says_what_stands_under_the_months(tiny, name, cells, column, expected):
    files = {name: f"From,To,Jan-27,Feb-27,Mar-27\nPort,Depot,{cells}"}
    scenario = settled(files, plan_by_month(tiny, "2027-01", 3), "merge")
    assert ["2027-02", expected] in rows_of(scenario, "route_changes", "period", column)


def test_lead_times_with_their_own_units(tiny):
    files = {"Routes.csv": "From,To,Rate,Lead time\nPort,Depot,5,9 weeks\nMarket,Depot,5,36 hours"}
    assert settled(files, plan_by_month(tiny, "2027-01", 3), "merge")["routes"]["lead_periods"][:2].tolist() == [2, 0]


@pytest.mark.parametrize(
    ("line", "setting", "value"), [("Cash fee (%),0.8", "cash_fee", 0.008), ("Budget,$1.5M", "budget", 1.5e6)]
)
def test_units_of_settings(quarter, line, setting, value):
    assert getattr(settled({"Settings.csv": f"Setting,Value\n{line}"}, quarter, "merge").settings, setting) == value


def test_requirement_in_another_unit_converts_the_foods_that_are_held(tiny):
    scenario = settled({"Requirements.csv": "Nutrient,Unit,Minimum\nProtein,mg,55000"}, tiny, "merge")
    assert rows_of(scenario, "nutrition", "commodity", "Protein") == [["Maize", 8_000], ["Beans", 20_000]]
    assert ["Protein", "mg", 55_000] in rows_of(scenario, "nutrients", "name", "unit", "min_per_day")
    assert "give it in g" in said(read({"Requirements.csv": "Nutrient,Unit,Minimum\nProtein,IU,5"}, tiny, "merge"))
