"""A note in format 1 never starts to steer a plan, and a simple scenario stays in format 1."""

import pytest

from tests.support.tables import with_tables
from wfp_core import Scenario, load, save, solve, validate
from wfp_core.analysis import plan_by_month
from wfp_core.files.library.store import Library


@pytest.fixture
def noted(tiny):
    return tiny.replace(
        camps=tiny["camps"].assign(ration=["half", "full"]),
        suppliers=tiny["suppliers"].assign(lead_periods="2 weeks"),
        nutrients=tiny["nutrients"].assign(priority="reported"),
    )


def test_a_note_stays_a_note_in_files_and_the_library(noted, tmp_path):
    save(noted, tmp_path / "a.xlsx")
    library = Library()
    for back in (load(tmp_path / "a.xlsx"), library.read(library.create(noted, "Made"))):
        assert (back, back.version) == (noted, 1)
        assert solve(back).plan.ration_names == ("General",)
        assert solve(back).total_cost == pytest.approx(12_380)
    assert "only a note" in str(validate(noted)[0])


def test_a_note_is_renamed_on_the_way_to_format_2(noted):
    stocked = with_tables(noted, stocks="site,commodity,mt;Depot,Maize,1")
    rebuilt = Scenario(
        {name: noted[name] for name in ("settings", "camps", "suppliers", "nutrients")} | {"stocks": stocked["stocks"]}
    )
    for moved in (plan_by_month(noted, "2027-01", 2), stocked, rebuilt):
        assert moved["camps"][["ration", "ration (note)"]].to_numpy().tolist() == [["", "half"], ["", "full"]]
        assert moved["suppliers"]["lead_periods (note)"].tolist() == ["2 weeks"] * 2
        assert moved["nutrients"]["priority (note)"].tolist() == ["reported"] * 2


def test_setting_the_format_takes_the_columns_at_their_word(tiny):
    scenario = tiny.replace(camps=tiny["camps"].assign(ration=["Schools", ""])).with_settings(format=2)
    assert solve(scenario).plan.ration_names == ("General", "Schools")


def test_a_scenario_that_uses_nothing_new_is_saved_as_format_1(tiny, quarter, tmp_path):
    for scenario, expected in ((tiny.in_format_2(), tiny), (quarter, quarter)):
        save(scenario, tmp_path / "a.zip")
        assert load(tmp_path / "a.zip") == expected
