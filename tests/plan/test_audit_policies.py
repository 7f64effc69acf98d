"""Each check that format 3 adds fails when a sound plan is judged by other tables, or is tampered with."""

from dataclasses import replace

import pytest

from tests.support.tables import with_cell, with_tables
from wfp_core import solve
from wfp_core.plan.audit import audit


@pytest.fixture(scope="module")
def sound(quarter):
    """Its 60 t of stock last into February, and it ends with 20 t."""
    scenario = with_tables(quarter.in_format(3), stocks="site,commodity,mt,use_by;Depot,Maize,60,2027-02")
    return solve(scenario.with_settings(reserve_days=5)).plan.proposal


def assert_fails(proposal, words):
    assert any(words in failure for failure in audit(proposal).failures), audit(proposal)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda s: s.with_settings(reserve_days=4), "no more than its reserve"),
        (lambda s: s.with_settings(other_cost_per_mt=1), "stated cost"),
        (lambda s: s.with_settings(indirect_support=0.01), "stated cost"),
        (lambda s: with_cell(s, "periods", 1, "fixed_cost", 1), "stated cost"),
        (lambda s: with_cell(s, "camps", 0, "distribution_cost_per_mt", 1), "stated cost"),
        (lambda s: with_cell(s, "commodities", 0, "loss", 0.01), "exactly its ration"),
        (lambda s: with_cell(s, "stocks", 0, "use_by", "2027-01"), "No more stock"),
        (lambda s: with_tables(s, ration_shares="ration,target;General,0.9"), "stated share"),
        (lambda s: with_tables(s, rules="name,measure,max;Cap,bought,79"), "“Cap” holds"),
        (lambda s: with_tables(s, rules="name,measure,min,each_period;Even,bought,1,yes"), "“Even” holds"),
        (lambda s: with_tables(s, rules="name,measure,min,unit;Pilot,cash,0.1,share"), "“Pilot” holds"),
        (lambda s: with_tables(s, offers="supplier,commodity,price_per_mt,lead_periods;Port,Maize,400,2"), "period"),
    ],
)
def test_other_tables(sound, change, words):
    assert_fails(replace(sound, scenario=change(sound.scenario)), words)


def test_stock_that_is_eaten_after_its_date(sound):
    scenario = with_cell(sound.scenario, "stocks", 0, "use_by", "2027-01")
    tables = {
        name: getattr(sound, name).replace({"use_by": {1: 0}}) for name in ("flows", "closing_stocks", "stocks_used")
    }
    assert audit(replace(sound, scenario=scenario, **tables)).failures == ["Dated stock is eaten by its date"]


def test_stock_that_loses_its_date_in_a_store(sound):
    assert_fails(replace(sound, closing_stocks=sound.closing_stocks.drop(columns="use_by")), "by its date")
