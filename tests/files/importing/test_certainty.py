"""A weak guess is a question, and an answer changes only what was in doubt."""

import pytest

from tests.support.uploads import changed, open_questions, read, rows_of, said, settled
from wfp_core import solve

FOODS = "nutrition.csv"
SAME_PLAN = {
    "less certain values": {FOODS: "Food,Energy,Protein\nMaize,350,8\nBeans,[350],[20]"},
    "kJ beside kcal": {FOODS: "Food,Energy (kJ),Energy (kcal),Protein (g)\nMaize,1,350,8\nBeans,1,350,20"},
    "qualified nutrients": {FOODS: 'Food,Energ_Kcal,"Protéines, N x 6.25 (g)"\nMaize,350,8\nBeans,350,20'},
    "a second language and banners": {
        FOODS: "Food,Energy,Protein\nAliment,Énergie,Protéines\nCereals\nMaize,350,8\nPulses\nBeans,350,20"
    },
    "packs": {"commodities.csv": "Food,Pack size,Unit,Price\nMaize,50,kg,20\nBeans,25,kg,22.5"},
}


@pytest.mark.parametrize("kind", SAME_PLAN)
def test_same_plan(tiny, kind):
    assert solve(settled(changed(tiny, SAME_PLAN[kind]))).total_cost == pytest.approx(12_380)


@pytest.mark.parametrize(
    "header",
    ["Camp,Living with other people,Inhabitants", "Camp,Total country population,Number", "Camp,In need,Targeted"],
)
def test_header_that_only_mentions_a_word_fills_nothing(header):
    files = {"camps.csv": f"{header}\nAri,900,20\nBol,900,30"}
    assert [question.subject for question in open_questions(read(files))] == ["people"]
    assert settled(files, people=header.split(",")[-1])["camps"]["people"].tolist() == [20, 30]


@pytest.mark.parametrize("name", ["in-need.csv", "Needs overview.csv", "requirements by area.csv"])
def test_a_file_of_needs_that_counts_people_is_of_camps(name):
    files = {name: "Admin 1 Name,Sector,In Need,Targeted\nEast,Food,90,20\nWest,Food,80,30"}
    assert [question.subject for question in open_questions(read(files))] == ["people"]
    assert settled(files, people="Targeted")["camps"]["people"].tolist() == [20, 30]


def test_area_does_not_name_a_camp_that_has_a_name_of_its_own():
    assert not read({"camps.csv": "District,Dwelling,People\nEast,Ari,1\nWest,Bol,2"}).is_settled
    assert settled({"camps.csv": "Admin 1 Name,Pcode,People\nEast,E1,1\nWest,W1,2"}).names().tolist() == [
        "East",
        "West",
    ]


@pytest.mark.parametrize(
    ("unit", "per_tonne"), [("Pound", 1e3 / 0.45359237), ("16 oz", 1e3 / 0.45359237), ("700_g", 1e6 / 700)]
)
def test_weights(unit, per_tonne):
    offers = settled({"offers.csv": f"Vendor,Food,Unit,Price\nMarket,Maize,{unit},1"})["offers"]
    assert offers["price_per_mt"].tolist() == [pytest.approx(per_tonne)]


def test_total_folate_is_taken_over_folic_acid():
    files = {
        "nutrients.csv": "name,unit,min_per_day\nFolate,µg,1",
        FOODS: "Food,Folic acid,Folate total\nFlour,150,180",
    }
    assert settled(files)["nutrition"]["Folate"].tolist() == [180]


def test_answer_keeps_the_thousands():
    files = {"routes.csv": "From,To,Cost per unit (thousands)\nPort,Depot,0.05"}
    assert settled(files, **{"units_|": "per tonne"})["routes"]["cost_per_mt"].tolist() == [50]


def test_one_cause_is_one_question():
    reading = read(
        {"routes.csv": "From,To,Cost\n" + "".join(f"Port,Camp {n},ask\n" for n in range(99)) + "Port,Depot,5"}
    )
    assert len(open_questions(reading)) == 1


def test_market_may_be_named_total():
    rows = "".join(
        f"{market},{food},{price}\n" for market in ("East", "Total") for food, price in (("Maize", 3), ("Rice", 7))
    )
    assert (
        len(settled({"offers.csv": "Market,Food,Price\n" + rows.replace("Total,Maize,3", "Total,Maize,4")})["offers"])
        == 4
    )


def test_import_of_no_rows_says_so():
    reading = read({"a.csv": "Camp,Beneficiaries\n"})
    assert not reading.is_settled
    assert "No rows were read" in said(reading)


def test_camp_at_zero_zero_is_probably_a_blank():
    reading = read({"camps.csv": "name,people,latitude,longitude\nAri,5,0,0"})
    assert rows_of(reading.scenario, "camps", "latitude") == [[0]]
    assert "blank" in next(str(each) for each in reading.problems if each.row == 2)


@pytest.mark.parametrize(
    ("header", "cell", "tonnes"),
    [
        ("Capacity (t/day)", "12 t", 120),
        ("Capacity (t/day)", "14 t/week", 20),
        ("Capacity (kg/day)", "7000 per week", 10),
        ("Capacity (t)", "12 t", 12),
    ],
)
def test_a_unit_in_a_cell_keeps_the_span_in_its_header(tiny, header, cell, tonnes):
    scenario = settled({"hubs.csv": f"Hub,{header}\nDepot,{cell}"}, tiny.with_settings(days=10), "merge")
    assert scenario["hubs"]["capacity_mt"].tolist() == pytest.approx([tonnes])


def test_a_unit_in_a_cell_keeps_the_weight_in_its_header(tiny):
    files = {FOODS: "Food,Energy,Protein (g per kg)\nMaize,350,80 g\nBeans,350,200000 mg"}
    assert settled(changed(tiny, files))["nutrition"]["Protein"].tolist() == pytest.approx([8, 20])


@pytest.mark.parametrize(
    ("label", "cell"),
    [("Budget (millions)", "$2.5"), ("Budget (USD)", "2.5 million"), ("Budget (millions)", "2.5 million")],
)
def test_a_budget_takes_its_units_from_cell_and_label(tiny, label, cell):
    assert settled(changed(tiny, {"settings.csv": f"Setting,Value\n{label},{cell}"})).settings.budget == 2_500_000
