"""Key figures and the assurance. `quarter` costs 59,700, and a tonne costs 460 at the depot."""

import pytest

from tests.support.tables import with_tables
from wfp_core import solve
from wfp_core.reports import summary


def test_the_assurance_allows_for_a_reserve_that_is_kept(quarter):
    result = solve(quarter.in_format(3).with_settings(reserve_days=5))
    assert result.total_cost == pytest.approx(59_700 + 20 * (460 + 3 * 2))
    assert summary.assurance(result).startswith("No cheaper plan keeps the reserve")


def test_the_assurance_says_that_a_reserve_is_missed(quarter):
    result = solve(quarter.in_format(3).with_settings(reserve_days=5, budget=59_700))
    assert summary.assurance(result).startswith("The reserve falls short. No cheaper plan comes as close to it")


def test_a_plan_that_gives_cash_to_need_no_reserve_is_not_called_the_cheapest(quarter):
    prices = "camp,commodity,price_per_mt;North camp,Maize,510;South camp,Maize,510"
    month = with_tables(quarter.in_format(3), periods="name,days;2027-01,10", retail_prices=prices)
    result = solve(month.with_settings(reserve_days=5))
    assert (solve(month).total_cost, result.total_cost) == pytest.approx((19_900, 40 * 510))
    assert summary.assurance(result).startswith("No cheaper plan keeps the reserve")


def test_the_energy_figure_names_its_ration_if_there_are_several(quarter):
    assert summary.key_figures(solve(quarter).plan)["Energy a day"] == "2,100 kcal"
    scenario = with_tables(
        quarter,
        caseloads="camp,ration,people;North camp,Schools,100",
        ration_limits="ration,kind,name,min;Schools,commodity,Maize,100",
    )
    figures = summary.key_figures(solve(scenario).plan)
    assert (figures["Energy a day on General"], "Energy a day" in figures) == ("2,100 kcal", False)
