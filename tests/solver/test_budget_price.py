"""A budget that binds has a dual price, by which a shortage is put down to money."""

import pytest

from wfp_core.solver.run import Options, find_plan


@pytest.mark.parametrize("formulation", ["auto", "arc", "path"])
def test_money_is_blamed_where_no_capacity_is_in_the_way(quarter, formulation):
    """Three months cost 59,700, so 26,865 buys 45% for two camps in each."""
    result = find_plan(quarter.with_settings(budget=26_865), Options(formulation, "fair-shares"))
    assert result.plan.coverage == pytest.approx(0.45)
    assert result.lack_money == set(range(6))
