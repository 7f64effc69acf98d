import pandas as pd
import pytest

from tests.support.tables import with_cell
from wfp_core import Scenario
from wfp_core.scenario.paths import split_path


def test_scenario_cannot_be_changed_through_its_tables():
    source = pd.DataFrame({"name": ["A"], "people": [5.0]})
    scenario = Scenario({"camps": source})
    source.loc[0, "people"] = 6
    copy = scenario["camps"]
    copy.loc[0, "people"] = 7
    assert scenario["camps"].loc[0, "people"] == 5
    with pytest.raises(AttributeError):
        scenario.settings = None


def test_defaults():
    scenario = Scenario({"suppliers": pd.DataFrame({"name": ["A"], "open": [""]})})
    assert scenario["suppliers"].loc[0, ["open", "offers_only"]].tolist() == [True, False]
    assert (scenario.settings.days, scenario.settings.currency, scenario.settings.budget) == (30, "USD", None)


def test_equality_is_by_content(tiny):
    assert with_cell(tiny, "camps", 0, "people", "1000") == tiny
    assert with_cell(tiny, "camps", 0, "people", 1001) != tiny


def test_unknown_table_is_refused():
    with pytest.raises(ValueError, match="no table named camp"):
        Scenario({"camp": pd.DataFrame()})


def test_a_name_may_hold_the_path_separator():
    assert split_path("<b>x</b> > a > b>C", {"<b>x</b>", "a > b", "C"}) == ["<b>x</b>", "a > b", "C"]
