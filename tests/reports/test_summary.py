"""Key figures and the assurance. `quarter` costs 59,700, and a tonne costs 460 at the depot."""

import pytest

from tests.support.reading import html_text, workbook_text
from tests.support.tables import with_tables
from wfp_core import analysis, solve
from wfp_core.reports import summary
from wfp_core.reports.brief import brief_bytes
from wfp_core.reports.story import Story
from wfp_core.reports.workbook import workbook_report_bytes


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
    result = solve(scenario)
    figures = summary.key_figures(result.plan)
    assert (figures["Energy a day on General"], "Energy a day" in figures) == ("2,100 kcal", False)
    assert "Mean energy on General (kcal a person a day)" in workbook_text(workbook_report_bytes(Story(result)))


def test_a_cause_adds_up_in_the_brief_and_after_it(quarter):
    # Three times the days cost 179,100.
    longer = with_tables(quarter, periods="name,days;2027-01,30;2027-02,30;2027-03,30")
    result = solve(longer, goal="fair-shares", budget=150_000)
    cause = "A full ration costs 179,100 USD, which is 29,100 USD more than the budget of 150,000 USD."
    assert cause in html_text(brief_bytes(Story(result)).decode())
    assert analysis.diagnose(result).causes == (cause,)
