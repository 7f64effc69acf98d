import math

import pandas as pd
import pytest

from tests.support.tables import with_cell, with_tables
from wfp_core import Scenario, solve, validate
from wfp_core.scenario.editing import NEW_ROW, edit_table
from wfp_core.scenario.routing import propose_routes


@pytest.fixture
def linked(tiny):
    return with_tables(
        with_cell(tiny, "commodities", 0, "group", "Cereals"),
        food_groups="name;Cereals",
        route_costs="from,to,commodity,cost_per_mt;Market,Depot,Maize,5",
        paths="path,commodity,cost_per_mt;Market > Depot > North camp,Maize,1;Port > Depot > North camp,,2;Port > Depot > South camp,,2",
    )


@pytest.mark.parametrize("table", ["suppliers", "hubs", "camps", "commodities", "nutrients", "food_groups"])
def test_renaming_changes_nothing_but_names(linked, table):
    renamed = edit_table(linked, table, linked[table].assign(name=linked[table]["name"] + " > new")).scenario
    assert validate(renamed) == ()
    assert solve(renamed).total_cost == pytest.approx(solve(linked).total_cost)


@pytest.mark.parametrize(
    ("table", "row", "effect"),
    [
        ("suppliers", 1, "Deleted Market, along with 1 route, 1 route cost, 1 offer and 1 path."),
        ("commodities", 0, "Deleted Maize, along with 1 route cost, 1 path, 1 offer and 1 nutrition row."),
        ("nutrients", 1, "Deleted Protein, along with 1 nutrition column."),
        ("routes", 1, "Deleted Market → Depot, along with 1 route cost and 1 path."),
        ("food_groups", 0, "Deleted Cereals, along with the grouping of 1 commodity."),
    ],
)
def test_deleting_says_what_goes_with_it(linked, table, row, effect):
    edit = edit_table(linked, table, linked[table].drop(row))
    assert edit.effects == (effect,)
    assert validate(edit.scenario) == ()


@pytest.mark.parametrize("names", [["South camp", "North camp"], ["Depot", "South camp"], ["", "South camp"]])
def test_reordered_taken_or_blank_names_rewire_nothing(tiny, names):
    assert edit_table(tiny, "camps", tiny["camps"].assign(name=names)).scenario["routes"].equals(tiny["routes"])


def test_new_nutrient_gets_a_column_and_new_commodity_a_row(tiny):
    for table in ("nutrients", "commodities"):
        tiny = edit_table(tiny, table, pd.concat([tiny[table], pd.DataFrame({"name": ["New"]}, [NEW_ROW])])).scenario
    assert tiny["nutrition"].columns[-1] == tiny["nutrition"]["commodity"].iat[-1] == "New"


def test_proposed_routes():
    sites = with_tables(
        Scenario(),
        suppliers="name,latitude,longitude;Port,0,0",
        hubs="name,latitude,longitude;Near,0,1;Far,0,5",
        camps="name,latitude,longitude;Camp,0,6;Unplaced,,",
        routes="from,to,cost_per_mt;Port,Near,7",
    )
    costs = propose_routes(sites, 1, 0.1, 1.5).set_index(["from", "to"])["cost_per_mt"].to_dict()
    degree = 6371 * math.pi / 180 * 0.1 * 1.5
    expected = {
        ("Near", "Far"): 4 * degree,
        ("Far", "Near"): 4 * degree,
        ("Port", "Far"): 5 * degree,
        ("Far", "Camp"): degree,
    }
    assert costs == pytest.approx(expected, abs=0.005)
