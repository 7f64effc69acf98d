"""The result tables, against the paper example."""

import pytest

from wfp_core import solve


@pytest.fixture(scope="module")
def plan(tiny):
    return solve(tiny).plan


def column(frame, key, value):
    return pytest.approx(frame.groupby(key)[value].sum().to_dict())


def test_key_figures(plan):
    assert (plan.people, plan.tonnes, plan.cost_per_person_day) == pytest.approx((4000, 24, 12_380 / 40_000))


def test_purchases_deliveries_and_hubs(plan):
    assert column(plan.purchases, "supplier", "cost") == {"Market": 3600, "Port": 6800}
    assert column(plan.deliveries, "camp", "mt") == {"North camp": 6, "South camp": 18}
    assert plan.hubs.loc[0, ["mt", "cost"]].tolist() == pytest.approx([24, 240])


def test_camps_share_the_cost_of_mixed_food(plan):
    at_depot = 10_400 + 840 + 240
    assert column(plan.camps, "camp", "cost") == {
        "North camp": at_depot / 4 + 180,
        "South camp": at_depot * 3 / 4 + 720,
    }


def test_suppliers_bear_the_onward_cost(plan):
    onward = 900 / 2
    expected = {"Market": 12 * 330 + onward, "Port": 6800 + 12 * 60 + onward}
    assert column(plan.cost_by("supplier"), "supplier", "cost") == expected


def test_paths_run_from_supplier_to_camp(plan):
    assert column(plan.paths, "supplier", "mt") == {"Market": 12, "Port": 12}
    assert "Port > Depot > North camp" in set(plan.paths["path"])


def test_nutrition(plan):
    assert column(plan.nutrition, "nutrient", "supplied") == {"Energy": 2100, "Protein": 60}
    assert column(plan.nutrient_sources.query("nutrient == 'Protein'"), "commodity", "supplied") == {
        "Maize": 40,
        "Beans": 20,
    }


def test_plan_cannot_be_changed(plan):
    flows = plan.flows
    flows.loc[:, "mt"] = 0.0
    assert plan.flows["mt"].sum() == pytest.approx(48)
    with pytest.raises(AttributeError):
        plan.audit = None
