"""Use-by dates, losses, rules and priorities, in our own files and in people's."""

import pytest
from hypothesis import given

from tests.support.effort import tries
from tests.support.networks import seeds
from tests.support.policies import random_policies
from tests.support.tables import with_tables
from tests.support.uploads import read, said, settled, texts_of
from wfp_core import analysis, validate
from wfp_core.files.template import template_bytes
from wfp_core.files.writing import workbook_bytes
from wfp_core.scenario.tables import FORMAT, TABLES


def lots(scenario):
    return scenario["stocks"][["mt", "use_by"]].to_numpy().tolist()


@tries(15)
@given(seeds)
def test_what_is_written_is_read_back(seed):
    scenario = random_policies(seed).in_simplest_format()
    files = {"a.xlsx": workbook_bytes(scenario)} if seed % 2 else texts_of(scenario)
    assert settled(files) == scenario


@pytest.mark.parametrize("header", ["Best before", "best_before", "Expiry date", "BBD", "use_by"])
@pytest.mark.parametrize("columns", ["Warehouse,Commodity,Quantity (MT)", "site,commodity,mt"])
def test_a_stock_sheets_dates_are_read(quarter, columns, header):
    sheet = f"{columns},{header}\nDepot,Maize,10,Feb-27\nDepot,Maize,20,2028-06\nDepot,Maize,30,"
    merged = settled({"stocks.csv": sheet}, quarter, "merge")
    assert (merged.version, lots(merged)) == (3, [[10, "2027-02"], [20, "2028-06"], [30, ""]])


@pytest.mark.parametrize(
    ("written", "month"),
    [
        ("2027-03-31", "2027-03"),
        ("2027-03-01 00:00:00", "2027-03"),
        ("2027-03-15", "2027-02"),
        ("15/01/2027", "2026-12"),
        ("3 March 2027", "2027-02"),
        ("28-Feb-27", "2027-02"),
        ("46461", "2027-02"),
    ],
)
def test_a_date_within_a_month_is_the_last_month_that_it_sees_out(quarter, written, month):
    reading = read({"stocks.csv": f"site,commodity,mt,period,best_before\nDepot,Maize,10,,{written}"}, quarter, "merge")
    assert lots(reading.scenario) == [[10, month]]
    assert "sees out" in said(reading)


def test_a_new_count_replaces_a_foods_lots_whatever_their_dates(quarter):
    held = with_tables(quarter.in_format(3), stocks="site,commodity,mt,use_by;Depot,Maize,5,;Depot,Maize,6,2027-01")
    sheet = "Warehouse,Commodity,Stock,Best before\nDepot,Maize,7,Mar 2027\nDepot,Maize,8,Apr 2027"
    assert lots(settled({"stock.csv": sheet}, held, "merge")) == [[7, "2027-03"], [8, "2027-04"]]


@pytest.mark.parametrize("header", ["best_before", "use_by"])
def test_in_an_older_scenario_the_dates_stay_a_note_with_a_warning(quarter, header):
    files = texts_of(quarter) | {"stocks.csv": f"site,commodity,mt,period,{header}\nDepot,Maize,10,,2027-01"}
    reading = read(files)
    assert (reading.scenario.version, reading.scenario["stocks"][header].tolist()) == (2, ["2027-01"])
    assert "The plan ignores the dates" in said(reading)


def test_an_older_scenario_that_states_no_format_keeps_its_notes(quarter):
    noted = quarter.replace(commodities=quarter["commodities"].assign(loss="0.1"))
    scenario = settled(texts_of(noted) | {"settings.csv": "setting,value\nname,Old"})
    assert (scenario.version, scenario["commodities"]["loss"].tolist()) == (2, ["0.1"])


def test_losses_and_targets_may_be_percentages(quarter):
    files = {"Foods.csv": "Commodity,Loss (%)\nMaize,2", "ration_shares.csv": "ration,target,floor\nGeneral,70%,40%"}
    merged = settled(files, quarter, "merge")
    assert merged["commodities"]["loss"].tolist() == [0.02]
    assert merged["ration_shares"][["target", "floor"]].to_numpy().tolist() == [[0.7, 0.4]]


def test_the_template_has_every_column():
    scenario = read({"template.xlsx": template_bytes(FORMAT)}).scenario
    assert all(set(table.names) <= set(scenario[name].columns) for name, table in TABLES.items())


@tries(15)
@given(seeds)
def test_what_ifs_keep_what_format_3_adds(seed):
    scenario = random_policies(seed)
    food, supplier = (scenario[table]["name"].tolist()[:1] for table in ("commodities", "suppliers"))
    periods = scenario["periods"]["name"].tolist()[:1] or None
    changed = analysis.scale_prices(analysis.scale_people(scenario, 2, periods=periods), 1.5, suppliers=supplier)
    changed = analysis.protect_energy(analysis.close(analysis.ban(changed, food), supplier, periods=periods))
    assert not [problem for problem in validate(changed) if problem.severity == "error"]
    assert changed.settings == scenario.settings
    for name, table in TABLES.items():
        added = [column.name for column in table.columns if max(column.version, table.version) == 3]
        assert changed[name][added].head(scenario.size(name)).equals(scenario[name][added]) or not added
