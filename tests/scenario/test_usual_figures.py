import pytest

from tests.support.tables import with_cell, with_tables
from wfp_core import solve
from wfp_core.scenario.usual_figures import (
    changed_usual_figures,
    overrides,
    with_dated_figures_scaled,
    with_usual_figures_holding,
)


def edited(scenario, table, row, column, value):
    after = with_cell(scenario, table, row, column, value)
    return after, overrides(after, changed_usual_figures(scenario, after, table))


def test_a_new_price_reaches_the_months_that_overrode_it(quarter):
    """40 t a month at 400 cost 19,900 delivered, so each dollar on the price adds 40."""
    lean = with_tables(quarter, price_changes="commodity,price_per_mt,period,until;Maize,300,2027-02,2027-03")
    after, [override] = edited(lean, "commodities", 0, "price_per_mt", 440)
    assert (override.was, override.now, override.dated) == ("400", "440", {1: "300", 2: "300"})
    assert solve(with_usual_figures_holding(after, [override])).total_cost == pytest.approx(3 * (19_900 + 40 * 40))
    scaled = with_dated_figures_scaled(after, [override])
    assert solve(scaled).total_cost == pytest.approx(3 * 19_900 + 40 * (40 - 70 - 70))


def test_closing_a_route_that_a_month_opens_keeps_that_months_cost(quarter):
    dated = with_tables(quarter, route_changes="from,to,period,open,cost_per_mt;Port,Depot,2027-02,yes,70")
    after, [override] = edited(dated, "routes", 0, "open", False)
    assert (override.dated, override.ratio) == ({1: "yes"}, None)
    changes = with_usual_figures_holding(after, [override])["route_changes"]
    assert changes[["open", "cost_per_mt"]].to_numpy().tolist() == [["", 70]]


@pytest.mark.parametrize(("row", "column", "value"), [(1, "people", 7), (0, "people", 1500), (0, "storage_mt", 1)])
def test_nothing_is_said_of_a_figure_that_holds_in_every_month(quarter, row, column, value):
    dated = with_tables(quarter, caseloads="camp,people,period;North camp,1500,2027-02")
    assert edited(dated, "camps", row, column, value)[1] == []
