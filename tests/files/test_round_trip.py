import csv
import io
import zipfile

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.effort import tries
from tests.support.months import random_months
from tests.support.networks import random_scenario, seeds
from tests.support.tables import with_cell, with_tables
from tests.support.uploads import settled
from wfp_core import load, save
from wfp_core.files.csv_text import csv_bytes, unguard
from wfp_core.files.writing import workbook_bytes, zip_bytes
from wfp_core.scenario.editing import edit_table

AWKWARD = [
    "=1+1",
    "'=x",
    "-5",
    "@a",
    "<b>x</b>",
    "[a](b)",
    "NA",
    "None",
    "007",
    "1,200",
    "true",
    "#tag",
    "a;b",
    'say "x"',
    "مخيم",
    "name",
    "Iron (mg)",
    "a\nb",
]
names = st.sampled_from(AWKWARD) | st.text(
    st.characters(categories=["L", "N", "P", "S", "Zs"]), min_size=1, max_size=12
).map(str.strip).filter(bool)


@st.composite
def scenarios(draw):
    scenario = random_scenario(draw(seeds))
    fresh = iter(draw(st.lists(names, min_size=23, max_size=23, unique=True)))
    for table in ("suppliers", "hubs", "camps", "commodities", "nutrients"):
        scenario = edit_table(
            scenario, table, scenario[table].assign(name=[next(fresh) for _ in scenario[table]["name"]])
        ).scenario
    figure = draw(st.floats(0, 1e12))
    camps = scenario["camps"].assign(**{"p-code": draw(names), "latitude": draw(st.floats(-90, 90))})
    return scenario.replace(camps=camps, routes=scenario["routes"].assign(capacity_mt=figure)).with_settings(
        name=next(fresh), budget=figure
    )


@pytest.mark.parametrize(("name", "export"), [("a.zip", zip_bytes), ("a.xlsx", workbook_bytes)])
@tries(25)
@given(scenario=scenarios())
def test_export_then_import_is_the_same_scenario(name, export, scenario):
    back = settled({name: export(scenario)})
    for table in ("settings", "suppliers", "camps", "routes", "nutrition"):
        pd.testing.assert_frame_equal(back[table], scenario[table], check_exact=True)
    assert back == scenario


@pytest.mark.parametrize(("name", "export"), [("a.zip", zip_bytes), ("a.xlsx", workbook_bytes)])
@tries(20)
@given(seed=seeds)
def test_format_2_round_trips(name, export, seed):
    scenario = random_months(seed)
    assert settled({name: export(scenario)}) == scenario.in_simplest_format()


@pytest.mark.parametrize(("file", "export"), [("a.zip", zip_bytes), ("a.xlsx", workbook_bytes)])
@pytest.mark.parametrize(
    "name", ["\x00a\x00", f"a{''.join(map(chr, range(32)))}\x7f\x85\uffff", "=\x07", "_x0007_ _x005F_", "<r>a</r>"]
)
def test_control_characters_and_their_lookalikes_round_trip(tiny, file, export, name):
    camps = tiny["camps"].assign(name=[f"{name}1", f"{name}2"], **{name: name})
    scenario = edit_table(tiny, "camps", camps).scenario.with_settings(name=name, budget=0.1 + 0.2)
    assert settled({file: export(scenario)}) == scenario


@given(st.lists(st.sampled_from(["_", "x0001", "x005F", "\x01", "'", "="]), min_size=1).map("".join))
def test_any_text_is_read_from_a_csv_cell_as_it_was_written(text):
    [_, [cell]] = csv.reader(io.StringIO(csv_bytes(pd.DataFrame({"name": [text]})).decode()))
    assert unguard(cell) == text


def test_a_formula_like_name_is_never_written_as_a_formula(tiny):
    scenario = with_cell(tiny, "camps", 0, "name", "=1+1")
    cell = openpyxl.load_workbook(io.BytesIO(workbook_bytes(scenario)))["camps"]["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    text = zipfile.ZipFile(io.BytesIO(zip_bytes(scenario))).read("camps.csv").decode()
    assert list(csv.reader(io.StringIO(text)))[1][0] == "'=1+1"


def test_saving_over_a_folder_leaves_no_old_rows(tiny, tmp_path):
    save(with_tables(tiny, paths="path,cost_per_mt;Port > Depot > North camp,1"), tmp_path / "out")
    save(tiny, tmp_path / "out")
    assert load(tmp_path / "out") == tiny
