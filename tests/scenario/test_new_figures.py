"""A new figure counts in the periods chosen for it, and the difference shows what the solver gets."""

import numpy as np
import pytest

from tests.support.tables import table, with_cell, with_rows, with_tables
from wfp_core import solve, validate
from wfp_core.scenario.caseloads import people_by_camp
from wfp_core.scenario.differences import figure_changes, row_changes
from wfp_core.scenario.new_figures import NewFigures
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.problems import errors
from wfp_core.solver.compiling.by_period import by_period

MONTHS = JANUARY, FEBRUARY, MARCH = ("2027-01", "2027-02", "2027-03")


@pytest.fixture(scope="module")
def dated(quarter):
    """Every kind of figure has a row of its own for February."""
    return with_tables(
        quarter,
        suppliers="name,capacity_mt;Port,900",
        offers="supplier,commodity,price_per_mt,capacity_mt;Port,Maize,390,800",
        caseloads="camp,ration,people,period;North camp,General,2000,2027-02;North camp,Children,50,2027-02",
        price_changes="supplier,commodity,price_per_mt,capacity_mt,period;Port,Maize,450,700,2027-02;,Maize,460,,2027-02",
        route_changes="from,to,cost_per_mt,capacity_mt,open,period;Port,Depot,70,600,no,2027-02",
        site_changes="site,capacity_mt,open,period;Port,500,no,2027-02;Depot,400,no,2027-02",
    )


def planned(scenario):
    """What the solver gets in each month, for the first row of each table."""
    given = by_period(scenario, periods_of(scenario))
    return {
        ("camps", "people"): [people_by_camp(scenario, name).iat[0] - 50 * (name == FEBRUARY) for name in MONTHS],
        ("offers", "price_per_mt"): given.price[:, 0, 0].tolist(),
        ("offers", "capacity_mt"): given.offer_capacity[:, 0, 0].tolist(),
        ("routes", "cost_per_mt"): given.route_cost[:, 0].tolist(),
        ("routes", "capacity_mt"): np.nan_to_num(given.route_capacity[:, 0], nan=-1).tolist(),
        ("routes", "open"): given.route_open[:, 0].tolist(),
        ("suppliers", "capacity_mt"): given.site_capacity[:, 0].tolist(),
        ("suppliers", "open"): given.site_open[:, 0].tolist(),
        ("hubs", "capacity_mt"): np.nan_to_num(given.site_capacity[:, 1], nan=-1).tolist(),
        ("hubs", "open"): given.site_open[:, 1].tolist(),
    }


def first_row(before, name, column, value):
    after = with_cell(before, name, 0, column, value)
    return NewFigures(before, after, name, column, after[name].iloc[:1])


@pytest.mark.parametrize("chosen", [MONTHS, MONTHS[1:], MONTHS[:1]])
def test_figure_changes_in_the_chosen_months_and_nothing_else_does(dated, chosen):
    was = planned(dated)
    for name, column in was:
        value = True if column == "open" else 123
        figures = first_row(dated, name, column, value)
        assert figures.overridden_in == [FEBRUARY]
        scenario = figures.holding_in(chosen)
        expected = [value if month in chosen else old for month, old in zip(MONTHS, was[name, column], strict=True)]
        assert planned(scenario) == was | {(name, column): expected}
        assert not errors(validate(scenario))


def test_list_price_for_every_month_leaves_no_dated_row(quarter):
    before = with_tables(quarter, price_changes="commodity,price_per_mt,period,until;Maize,460,2027-01,2027-03")
    scenario = first_row(before, "commodities", "price_per_mt", 300).holding_in(MONTHS)
    assert not scenario.has("price_changes")
    assert solve(scenario).total_cost == pytest.approx(3 * (19_900 - 40 * 100))


def test_new_camp_has_nobody_in_the_other_months(quarter):
    after = with_rows(quarter, "camps", "name,people;East camp,700")
    scenario = NewFigures(quarter, after, "camps", "people", table("name;East camp")).holding_in([MARCH])
    assert [people_by_camp(scenario, name)["East camp"] for name in MONTHS] == [0, 0, 700]


def test_new_offer_is_made_only_in_its_months_and_keeps_its_capacity(quarter):
    after = with_tables(quarter, offers="supplier,commodity,price_per_mt,capacity_mt;Port,Maize,300,80")
    scenario = NewFigures(quarter, after, "offers", "price_per_mt", after["offers"]).holding_in([MARCH])
    given = by_period(scenario, periods_of(scenario))
    assert given.price[:, 0, 0].tolist() == [400, 400, 300]
    assert given.offer_capacity[2, 0, 0] == 80
    assert not errors(validate(scenario))


def test_usual_figure_that_is_overridden_throughout_is_no_difference(quarter):
    before = with_tables(quarter, caseloads="camp,people,period,until;North camp,2000,2027-01,2027-03")
    assert figure_changes(before, with_cell(before, "camps", 0, "people", 5)) == []


def test_difference_by_month_takes_the_list_price_where_there_was_no_offer(quarter):
    after = with_tables(quarter, price_changes="supplier,commodity,price_per_mt,period;Port,Maize,450,2027-02")
    [change] = figure_changes(quarter, after)
    assert change.before.loc["Port", "Maize"].tolist() == ["400", "400", "400"]
    assert change.after.loc["Port", "Maize"].tolist() == ["400", "450", "400"]


def test_added_month_has_no_figure_before(quarter):
    people = figure_changes(quarter, with_rows(quarter, "periods", "name;2027-04"))[0]
    assert people.before.loc["North camp", "General"].tolist() == ["1000", "1000", "1000", None]
    assert people.after.loc["North camp", "General"].tolist() == ["1000"] * 4


def test_stock_rows_are_compared_by_their_sums(quarter):
    before = with_tables(quarter, stocks="site,commodity,mt,period;Depot,Maize,5,;Depot,Maize,7,;Depot,Maize,9,2027-02")
    rows = row_changes(before, with_tables(quarter, stocks="site,commodity,mt;Depot,Maize,20"), "stocks")
    assert (rows.before["mt"].tolist(), rows.after["mt"].tolist(), rows.deleted["mt"].tolist()) == (
        ["12"],
        ["20"],
        ["9"],
    )
