"""The paper example, which costs 12,380, laid out as people lay it out."""

import json
from pathlib import Path

import pytest

from tests.support.uploads import changed, read, said, settled, workbook
from wfp_core import load, solve

OFFERS = "offers.csv"
LAYOUTS = {
    "synonyms": {
        "camps.csv": None,
        "Beneficiaries.csv": "Site name,Number of beneficiaries\nNorth camp,1000\nSouth camp,3000",
    },
    "french": {"hubs.csv": None, "Entrepôts.csv": "Nom;Coût de manutention (USD/t)\nDepot;10"},
    "arabic": {"camps.csv": None, "المخيمات.csv": "المخيم,عدد المستفيدين\nNorth camp,١٠٠٠\nSouth camp,٣٠٠٠"},
    "thousands": {"camps.csv": "Camp,Population ('000)\nNorth camp,1\nSouth camp,3"},
    "units in headers": {OFFERS: "Vendor,Food,Price ($/kg),Capacity (kg)\nMarket,Maize,0.3,12000"},
    "units in a row": {OFFERS: "Vendor,Food,Price,Capacity\n,,USD per 50 kg,t/day\nMarket,Maize,15,1.2"},
    "dashes for no unit": {OFFERS: "Vendor,Food,Price,Capacity\n,-,$,-\nMarket,Maize,300,12"},
    "units in a column": {OFFERS: "Vendor,Food,Price,Unit,Capacity (t)\nMarket,Maize,27,90 kg,12"},
    "units in cells": {OFFERS: "Vendor,Food,Price,Capacity\nMarket,Maize,0.30 USD/kg,12000 kg"},
    "units in the title": {"commodities.csv": "Prices in USD per kg\nFood,Price\nMaize,0.4\nBeans,0.9"},
    "nutrition per kg": {
        "nutrition.csv": "Food,Calories (kcal/kg),protein_mg_per_kg\nMaize,3500,80000\nBeans,3500,200000"
    },
    "nutrition long": {
        "nutrition.csv": "Food,Nutrient,Value\nMaize,Energy,350\nMaize,Protein,8\nBeans,Energy,350\nBeans,protein,20"
    },
    "nutrition across": {"nutrition.csv": "Nutrient,Unit,Maize,Beans\nEnergy,kJ,1464.4,1464.4\nProtein,g,8,20"},
    "foods on one sheet": {
        "nutrition.csv": None,
        "commodities.csv": "Food,Energy (kcal),Protein (g),,Price\nMaize,350,8,,400\nBeans,350,20,,900",
    },
    "requirements in a row": {"nutrients.csv": None, "Needs.csv": "Who,Energy(kcal),Protein(g)\nAdult,2100,60"},
    "settings without a header": {"settings.csv": "Name,Test\nDuration,10 days\nCurrency,usd"},
    "routes on two sheets": {
        "routes.csv": None,
        "Primary.csv": "Origin,Destination,Rate\nPort,Depot,50\nMarket,Depot,20",
        "Last mile.csv": "Origin,Destination,Rate\nNORTH,,\ndepot,north  camp,30\nDepot,South camp,40",
    },
    "routes by commodity": {
        "routes.csv": "From,To,Food,Cost\nPort,Depot,Maize,50\nPort,Depot,Beans,50\nMarket,Depot,Maize,20\nDepot,North camp,,30\nDepot,South camp,all,40"
    },
    "routes with foods across": {
        "routes.csv": "From,To,Maize,Beans\nPort,Depot,50,50\nMarket,Depot,20,-\nDepot,North camp,30,30\nDepot,South camp,40,40"
    },
    "a sheet for one commodity": {
        "routes.csv": "From,To,Cost\nPort,Depot,50\nMarket,Depot,999\nDepot,North camp,30\nDepot,South camp,40",
        "Routes - Maize.csv": "From,To,Cost\nMarket,Depot,20",
    },
    "route matrix": {"routes.csv": ",Depot,North camp,South camp\nPort,50,,\nMarket,20,,\nDepot,0,30,40"},
    "rate per km": {
        "routes.csv": "From,To,Distance (km),Rate (USD/t/km)\nPort,Depot,500,0.1\nMarket,Depot,100,0.2\nDepot,North camp,100,0.3\nDepot,South camp,100,0.4"
    },
    "title about nutrients only": {
        "nutrition.csv": None,
        "commodities.csv": "Values per 100 g\nFood,Price,Energy,Protein\nMaize,400,350,8\nBeans,900,350,20",
    },
    "title about both": {
        "nutrition.csv": None,
        "commodities.csv": "Prices per kg and nutrients per 100 g\nFood,Price,Energy,Protein\nMaize,0.4,350,8\nBeans,0.9,350,20",
    },
    "unit in a footnote": {"commodities.csv": "Food,Price\nMaize,0.4\nBeans,0.9\n\nNote: prices are per kg"},
    "weighed bags and cents": {"commodities.csv": "Food,Price (US cents per 50 kg bag)\nMaize,2000\nBeans,4500"},
    "pack sizes": {"commodities.csv": "Food,Pack size (kg),Price\nMaize,50,20\nBeans,25,22.5"},
    "weekly": {
        OFFERS: "Vendor,Food,Price,Quantité disponible (t/semaine)\nMarket,Maize,300,8.4",
        "nutrients.csv": "Nutrient,Requirement per week\nEnergy,14700\nProtein,420",
    },
    "grids that are not money": {
        "Lead times.csv": "From,North camp,South camp\nPort,3,4",
        "Sheet9.csv": "Supplier,Maize,Beans\nPort,5,2",
    },
    "status column": {"More.csv": "From,To,Cost,Status\nPort,South camp,5,Closed"},
    "closed column": {"More.csv": "From,To,Cost,Closed\nPort,South camp,5,yes\nPort,North camp,999,no"},
    "available column": {"More.csv": "From,To,Cost,Available\nPort,South camp,5,0\nPort,North camp,999,1"},
    "routes headed by roles": {
        "routes.csv": None,
        "Supplier to hub.csv": "Supplier,Warehouse,Overland cost\nPort,Depot,50\nMarket,Depot,20",
        "Hub to camp.csv": "Warehouse,Camp,Cost\nDepot,North camp,30\nDepot,South camp,40",
    },
    "routes by code": {
        "hubs.csv": "ID,Warehouse,Handling charge\nW1,Depot,10",
        "routes.csv": "From,To,Cost\nPort,W1,50\nMarket,W1,20\nW1,North camp,30\nW1,South camp,40",
    },
    "subtotals and banners": {
        "camps.csv": "Region,Camp,People\nHill region,,\nHill,North camp,1000\nHill,Subtotal,1000\nPlain,South camp,3000\n,Grand total,4000"
    },
    "two lines of headers": {
        "camps.csv": "Camp,Beneficiaries,,\n,Female,Male,Total\nNorth camp,600,400,1000\nSouth camp,1,2999,3000"
    },
    "period on a cover sheet": {
        "settings.csv": None,
        "Cover.csv": "Chad operation\nAuthor,Field office\nPlanning horizon (days),10",
    },
    "settings across": {"settings.csv": "Name,Days,Currency\nTest,10,USD"},
    "type phrases": dict.fromkeys(["suppliers.csv", "hubs.csv", "camps.csv"])
    | {
        "Nodes.csv": "Name,Type,Demand,Handling\nPort,I,-,-\nMarket,L,-,-\nDepot,Regional supply hub,-,10\nNorth camp,Local community,1000,-\nSouth camp,Delivery point,3000,-"
    },
    "node table": dict.fromkeys(["suppliers.csv", "hubs.csv", "camps.csv"])
    | {
        "Nodes.csv": "Name,Type,Demand,Handling\nPort,I,,\nMarket,Local market,,\nDepot,Warehouse,,10\nNorth camp,D,1000,\nSouth camp,Refugee camp,3000,"
    },
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_same_plan(tiny, layout):
    assert solve(settled(changed(tiny, LAYOUTS[layout]))).total_cost == pytest.approx(12_380)


@pytest.mark.parametrize(
    "grid", ["Supplier,Maize,Beans\nMarket,300,n/a\nPort,410,", "Food,Market,Port\nMaize,300,410\nBeans,,"]
)
def test_price_grids(tiny, grid):
    offers = settled(changed(tiny, {OFFERS: None, "Sheet3.csv": grid}))["offers"]
    assert offers.iloc[:, :3].to_numpy().tolist() == [["Market", "Maize", 300], ["Port", "Maize", 410]]


def test_place_with_several_roles_is_split():
    sheets = {
        "Read me": [["This workbook describes"], ["our network."]],
        "Places": [["Name", "Type", "Demand"], ["A", "I"], ["B", "R"], ["C", "L", 5]],
        "Edges": [["A", "B", "tCost"], ["A", "B", 7], ["B", "C", 8]],
    }
    routes = settled({"book.xlsx": workbook(sheets)})["routes"].set_index(["from", "to"])["cost_per_mt"].to_dict()
    assert routes == {
        ("A", "B (hub)"): 7,
        ("B (hub)", "C (camp)"): 8,
        ("B (supplier)", "B (hub)"): 0,
        ("C (supplier)", "C (camp)"): 0,
    }


def test_unknown_site_types_are_listed_as_left_out():
    reading = read({"places.csv": "#name,location_type,population\nA,town,9\nB,camp,5"})
    assert reading.scenario["camps"]["name"].tolist() == ["B"]
    assert "Left out 1 site of type “town”: A." in said(reading)


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"More routes.csv": "from,to,cost\nPort,Depot,55"}, "has cost_per_mt 50 in routes.csv, row 2, but 55 here"),
        ({"camps.csv": "Camp,Population 2025,Population 2026\nNorth camp,1,2"}, "could each be people"),
        ({"camps.csv": "Camp,Caseload (households)\nNorth camp,1"}, "cannot be converted"),
        ({"hubs.csv": "name,capacty_mt\nDepot,5"}, "may be a misspelling of capacity_mt"),
        ({"hubs.csv": "name,capacity_mt\nDepot,-"}, "“-” is not a number"),
        ({"hubs.csv": "name\nDepot\nPort"}, "“Port” is in both suppliers and hubs"),
        ({OFFERS: "Vendor,Food,Price per bag\nMarket,Maize,15"}, "“bag” cannot be converted"),
        ({OFFERS: "Vendor,Food,Price (KES/t)\nMarket,Maize,40000"}, "in KES, but the scenario is in USD"),
        ({"routes.csv": "From,To,Cost (USD/t/km)\nPort,Depot,0.1"}, "has no distance"),
        ({"nutrients.csv": "Who,Energy,Protein\nAdult,2100,60\nChild,1300,30"}, "“Adult” and “Child”"),
        ({"settings.csv": "setting,value\nformat,4"}, "newer"),
        ({OFFERS: "Vendor,Food,Price per MT (local currency)\nMarket,Maize,3000"}, "How many USD is 1 local currency"),
        ({OFFERS: "Vendor,Food,Unit,Price,Capacity\nMarket,Maize,kg,0.3,12000"}, "give the unit of Capacity"),
        ({"routes.csv": "Rates in USD per truck\nFrom,To,Rate\nPort,Depot,900"}, "“truck” cannot be converted"),
        ({"routes.csv": "From,To,Rate,Unit\nPort,Depot,0.1,USD/t/km"}, "is per km"),
        ({"nutrients.csv": "Nutrient,Unit,Min\nProtein,% of energy,12"}, "“% of energy” cannot be used"),
        ({"hubs.csv": "Hub,Usable capacity\nDepot,5"}, "may be meant as capacity_mt"),
        ({"Prices (old).csv": "Vendor,Food,Price\nPort,Beans,500"}, "out of date"),
        ({OFFERS: " "}, "offers.csv: The file is empty"),
    ],
)
def test_what_is_unclear_is_refused_by_name(tiny, files, words):
    reading = read(changed(tiny, files))
    assert not reading.is_settled
    assert words in said(reading)


def test_unknown_name_suggests_the_nearest_and_can_be_matched(tiny):
    files = changed(tiny, {OFFERS: "Prices\nVendor,Food,Price,Capacity\nMarket,Maiz,300,12"})
    assert "offers.csv, row 3, column Food: “Maiz” is not in commodities. Did you mean “Maize”?" in said(read(files))
    assert solve(settled(files, Maiz="Maize")).total_cost == pytest.approx(12_380)


def test_sheet_unit_and_currency_can_be_remapped(tiny):
    files = changed(tiny, {OFFERS: None, "x.csv": "Who,What,How much (KES)\nMarket,Maize,30"})
    answers = {"x.csv_|_kind": "Offers", "x.csv_|_commodity": "What", "x.csv_|_price": "How much (KES)"}
    offers = settled(files, **answers, **{"units_|_x.csv_|_How": "per kg", "KES_in_USD": "0.01"})["offers"]
    assert offers.iloc[0, :3].tolist() == ["Market", "Maize", 300]


@pytest.mark.parametrize("text", ["Parameter,Value,Unit\nDuration,2,weeks", "Feeding period,2 weeks"])
def test_period_in_other_units(text):
    assert settled({"settings.csv": text}).settings.days == 14


def test_replace_and_merge(tiny):
    files = {"a.csv": "Warehouse,Capacity\ndepot,50\nAnnex,"}
    merged = settled(files, tiny, "merge")
    assert merged["hubs"][["name", "capacity_mt", "handling_cost_per_mt"]].fillna(0).to_numpy().tolist() == [
        ["Depot", 50, 10],
        ["Annex", 0, 0],
    ]
    replaced = settled(files, tiny, "replace")
    assert replaced["hubs"]["handling_cost_per_mt"].isna().all()
    assert replaced.replace(hubs=tiny["hubs"]) == tiny


MARKETS = """date,admin2,market,latitude,longitude,commodity,unit,priceflag,pricetype,currency,price,usdprice
#date,#adm2+name,#loc+market+name,#geo+lat,#geo+lon,#item+name,#item+unit,#item+price+flag,#item+price+type,#currency,#value,#value+usd
2026-05-15,A,Town,1.5,30.25,"Maize (white)",90 KG,actual,Wholesale,KES,4500,45
2026-05-15,A,Town,1.5,30.25,"Maize (white)",KG,actual,Retail,KES,70,0.7
2026-05-15,A,Town,1.5,30.25,Beans,L,actual,Wholesale,KES,80,0.8
2026-05-15,A,Town,1.5,30.25,Kale,200 G,actual,Wholesale,KES,10,0.1
2026-06-15,A,Town,1.5,30.25,"Maize (white)",90 KG,actual,Wholesale,KES,5400,54
"""


def test_market_prices(tiny):
    files, picks = (
        {"prices.csv": MARKETS},
        {"|_date": "2026-05", "values_of_pricetype": ("Wholesale",)},
    )
    assert "several dates, from 2026-05 to 2026-06" in said(read(files, tiny, "merge"))
    reading = read(files, tiny, "merge", **picks)
    assert reading.scenario["offers"].iloc[1:, :3].to_numpy().tolist() == [["Town", "Maize", 500]]
    assert reading.scenario["suppliers"].loc[2, ["latitude", "origin", "offers_only"]].tolist() == [1.5, "local", True]
    assert "Left out Beans, which is priced per “L”" in said(reading)
    assert "match no commodity: Kale" in said(reading)
    assert settled(files, tiny, "merge", **picks, Beans_per_L="0.8")["offers"]["price_per_mt"].iat[-1] == 1000


EDGES = [[0, 1, 0], [0, 0, 1], [0, 0, 0]]
COSTS = [[[0.1 if edge else 999999.99] for edge in row] for row in EDGES]
DIET = {"E": EDGES, "nutreq": [2000], "nutval": [[4000]]}
JSON = {
    "indexed": DIET | {"node_type": [0, 1, 2], "dem": [0, 0, 10], "pc": [1], "tc": COSTS, "cap": [5]},
    "parameters a": DIET | {"S": [0], "T": [1], "B": [2], "dem": [10], "pc": [1], "tc": COSTS},
    "parameters b": DIET | {"S": [0], "T": [1], "B": [2], "dem": [10], "q": [1], "pE": [EDGES], "c": [[0.2]]},
    "named": {
        "nutrients": ["kcal"],
        "foods": ["rice"],
        "supplier_nodes": ["S"],
        "transshipment_nodes": ["T-1"],
        "beneficiary_nodes": ["B"],
        "edges": {"S": {"T-1": 1, "B": 0}, "T-1": {"B": 1}},
        "demand": {"B": 10},
        "procurement_costs": {"rice": 1},
        "nutritional_requirements": {"kcal": 2000},
        "nutritional_values": {"rice": {"kcal": 4000}},
        "path_costs": {"S-T-1-B": {"rice": 0.2}},
    },
}


@pytest.mark.parametrize("layout", JSON)
def test_json(layout):
    assert solve(settled({"p.json": json.dumps(JSON[layout])})).total_cost == pytest.approx(10 * 0.5 * 1.2)


@pytest.mark.parametrize("name", ["paper.xls", "paper.ods"])
def test_other_workbook_formats(tiny, name):
    """Saved from the example's own workbook by LibreOffice."""
    assert load(Path(__file__).with_name(name)) == tiny
