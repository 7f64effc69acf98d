import numpy as np
import pytest

from tests.support.tables import with_tables
from wfp_core.scenario.caseloads import ration_names
from wfp_core.scenario.checks import validate
from wfp_core.scenario.ending_early import ending_after
from wfp_core.scenario.groups import merge_rations, people_on, rations_like, split_ration, with_priorities


@pytest.fixture(scope="module")
def mixed(quarter):
    return with_tables(
        quarter,
        camps="name,people;North camp,1001;South camp,7",
        caseloads="camp,ration,people,period;North camp,,1503,2027-02;South camp,Schools,99,",
        ration_limits="ration,kind,name,min;Schools,nutrient,Energy,700;Schools,commodity,Maize,",
    )


def test_groups_are_whole_people_and_the_rest_stay(mixed):
    split = split_ration(mixed, "General", {"Severe": 0.2, "Moderate": 0.3})
    assert people_on(split, ["Severe"]).tolist() == [[200, 1], [301, 1], [200, 1]]
    assert people_on(split, ["Moderate"]).tolist() == [[300, 3], [451, 3], [300, 3]]
    assert people_on(split, ["General"]).tolist() == [[501, 3], [751, 3], [501, 3]]
    assert split["caseloads"].query("camp == 'South camp'")["period"].tolist() == [""] * 3


@pytest.mark.parametrize("ration", ["General", "Schools"])
@pytest.mark.parametrize("groups", [{"A": 0.333}, {"A": 0.1, "B": 0.2, "C": 0.7}, {"A": 1.0}])
def test_a_split_adds_up_has_the_same_limits_and_can_be_undone(mixed, ration, groups):
    split = split_ration(mixed, ration, groups)
    alike = rations_like(split, "A")
    assert {"A", *alike} == {*groups} | ({ration} if sum(groups.values()) < 0.9 else set())
    assert np.array_equal(people_on(split, ["A", *alike]), people_on(mixed, [ration]))
    assert validate(split) == validate(mixed) == ()
    merged = merge_rations(split, alike, "A")
    assert np.array_equal(people_on(merged, ["A"]), people_on(mixed, [ration]))
    assert (len(ration_names(merged)), validate(merged)) == (2, ())


def test_a_scenario_of_one_period_can_be_split_and_merged(tiny):
    split = split_ration(tiny, "General", {"Severe": 0.25})
    assert (people_on(split, ["Severe"]).tolist(), validate(split)) == ([[250, 750]], validate(tiny))
    merged = merge_rations(split, ["Severe"], "General")
    assert (merged["camps"]["people"].tolist(), merged.has("caseloads")) == ([1000, 3000], False)


@pytest.mark.parametrize(
    ("groups", "message"),
    [({"A": 0.6, "B": 0.5}, "add up to 110%"), ({"schools": 0.1}, "already a ration"), ({"A": 0}, "above 0")],
)
def test_impossible_groups_are_refused(mixed, groups, message):
    with pytest.raises(ValueError, match=message):
        split_ration(mixed, "General", groups)


def test_rations_with_other_limits_are_not_merged(mixed):
    with pytest.raises(ValueError, match="limits differ"):
        merge_rations(mixed, ["Schools"], "General")


def test_a_floor_is_set_in_every_month_and_leaves_a_dated_target_alone(quarter):
    dated = with_tables(quarter, ration_shares="ration,target,period;General,0.7,2027-02")
    rows = with_priorities(dated, "General", {"floor": 0.4})["ration_shares"].sort_values("period")
    assert rows[["target", "floor"]].fillna(1).to_numpy().tolist() == [[1, 0.4], [0.7, 0.4], [1, 0.4]]


def test_an_early_end_cuts_the_dated_rows_too(quarter):
    scenario = with_tables(
        quarter.in_format(3),
        caseloads="camp,people,period,until;North camp,5,2027-02,2027-03;South camp,6,2027-03,",
        stocks="site,commodity,mt,period,use_by;Depot,Maize,1,,2027-03;Depot,Maize,2,2027-03,",
    )
    ended = ending_after(scenario, 14)
    assert (ended["periods"]["days"].tolist(), validate(ended)) == ([10, 4], ())
    assert people_on(ended, ["General"]).tolist() == [[1000, 3000], [5, 3000]]
    assert ended["stocks"][["mt", "use_by"]].to_numpy().tolist() == [[1, "2027-03"]]
