"""Rules' sentences, costs and curves, on paper. See tests/support/rules.py."""

from dataclasses import replace

import pytest

from tests.support.reading import html_text, slides_text, workbook_text
from tests.support.rules import LOCAL, with_market, with_mill
from tests.support.tables import with_tables
from wfp_core import solve, validate
from wfp_core.analysis.rules.costs import rule_costs
from wfp_core.analysis.rules.curve import point_of, share_curve
from wfp_core.analysis.rules.rule import Rule, free_name, in_words, rules_of, with_rule, without_rule
from wfp_core.charts.share_curve import cost_by_share
from wfp_core.reports.brief import brief_bytes
from wfp_core.reports.console import as_text
from wfp_core.reports.rule_findings import cost_finding, curve_finding, result_findings
from wfp_core.reports.slides.deck import slides_bytes
from wfp_core.reports.story import Story
from wfp_core.reports.workbook import workbook_report_bytes
from wfp_core.solver.control import Stopped, Watch
from wfp_core.solver.run import Options, find_plan

LOOSE = Rule("Port", supplier="Port", max=200, unit="mt")
SENTENCES = {
    "at least 30% of tonnes from local suppliers": LOCAL,
    "at most 50% of tonnes of Maize from Mill": Rule("A", supplier="Mill", commodity="Maize", max=0.5),
    "exactly 200 tonnes from Mill, in each month": Rule(
        "A", supplier="Mill", min=200, max=200, unit="", each_period=True
    ),
    "between 0% and 7.25% of the food eaten bought with cash": Rule("A", "cash", min=0, max=0.0725),
    "at most 1 tonne of Maize bought with cash in North camp, in February 2027": Rule(
        "A", "cash", camp="North camp", commodity="Maize", max=1, unit="mt", period="2027-02"
    ),
    "at most 1,500 tonnes from all suppliers together, over January to February 2027": Rule(
        "A", max=1500, unit="mt", period="2027-01", until="2027-02"
    ),
}


@pytest.mark.parametrize(("words", "rule"), SENTENCES.items())
def test_a_rule_is_stored_and_said(quarter, words, rule):
    scenario = with_rule(with_market(with_mill(quarter)), rule)
    assert not validate(scenario)
    assert rules_of(scenario) == [rule]
    assert in_words(rule, scenario) == words


def test_changing_a_rule_keeps_its_notes_and_its_place(quarter):
    scenario = with_mill(quarter, LOCAL, LOOSE)
    scenario = scenario.replace(rules=scenario["rules"].assign(source=["Board", "Contract"]))
    changed = with_rule(scenario, replace(LOCAL, min=None, max=0.4), 0)
    assert rules_of(changed) == [replace(LOCAL, min=None, max=0.4), LOOSE]
    assert changed["rules"]["source"].tolist() == ["Board", "Contract"]
    assert rules_of(without_rule(changed, 0)) == [LOOSE]


def test_a_new_rule_gets_a_name_that_is_free():
    assert free_name(LOCAL, []) == "Local purchase"
    assert free_name(LOCAL, ["Local purchase", "Local purchase 2"]) == "Local purchase 3"


def costs(scenario, goal="least-cost"):
    result = find_plan(scenario, Options(goal=goal))
    return [cost_finding(cost, "USD") for cost in rule_costs(result, Options(goal=goal), Watch())]


def test_each_rule_has_its_result_and_its_cost(quarter):
    scenario = with_mill(quarter, LOCAL, LOOSE)
    assert result_findings(solve(scenario).plan) == [
        "Met, at its limit: 30% (36 of 120 tonnes).",
        "Met with room to spare: 84 tonnes.",
    ]
    assert costs(scenario) == [
        "It adds 3,600 USD (6%) to the cost, which would be 59,700 USD without it.",
        "It adds nothing to the cost.",
    ]


def test_in_a_shortage_a_rule_costs_food(quarter):
    # With the mill's 24 t as 30%, there are 80 t of the 120.
    [cost] = costs(with_mill(quarter, LOCAL, capacity=8), "best-coverage")
    assert cost.startswith(
        "It costs 40 tonnes of food. Without it, people would get 100% of their need, and not 66.7%."
    )


def test_with_no_plan_each_rule_says_whether_it_is_in_the_way(quarter):
    assert costs(with_mill(quarter, LOCAL, LOOSE, capacity=8)) == [
        "Without it there is a plan, which costs 59,700 USD.",
        "There is no plan without it either.",
    ]


def test_a_rule_that_is_paid_for_out_of_the_reserve_says_so_in_tonnes(quarter):
    # The reserve of 20 t takes 9,320 in all. With the rule, the same budget leaves the closing one short.
    [cost] = costs(with_mill(quarter, LOCAL).with_settings(reserve_days=5, budget=59_700 + 9_320))
    lacks = 4_200 / (462 + 30)
    assert (
        cost
        == f"It adds nothing to the cost. The reserve lacks up to {lacks:.2f} tonnes with it, and up to 0 tonnes without."
    )


def test_the_local_curve_ends_where_the_mill_does(quarter):
    # 57 t of the 120 are 47.5%. Neither the budget nor the rule on this share limits the curve.
    scenario = with_mill(quarter, LOCAL, capacity=19).with_settings(budget=63_300)
    curve = share_curve(scenario, "local", "auto", Watch())
    assert {0, 10, 20, 30, 40, 47} <= {round(100 * share) for share, _ in curve.points}
    assert [cost for _, cost in curve.points] == pytest.approx([59_700 + 12_000 * share for share, _ in curve.points])
    assert curve_finding(curve, scenario) == (
        "The cheapest plan has 0% bought locally, and costs 59,700 USD. At 47% it costs 5,640 USD more. "
        "A full ration cannot be had at 48% or more."
    )
    chart = cost_by_share(curve, "USD", point_of(solve(scenario).plan, "local"))
    assert [note.text for note in chart.layout.annotations] == ["Cannot be reached", "Today's plan: 30%, 63,300 USD"]


def test_the_curve_does_not_call_a_reduced_ration_full(quarter):
    # Half rations are 60 t, of which the mill's 24 t are 40%.
    scenario = with_tables(with_mill(quarter, capacity=8), ration_shares="ration,target;General,0.5")
    text = curve_finding(share_curve(scenario, "local", "auto", Watch()), scenario)
    assert text.endswith("At 40% it costs 2,400 USD more. The planned ration cannot be had at 41% or more.")


def test_other_rules_hold_along_a_curve(quarter):
    curve = share_curve(with_mill(quarter, replace(LOOSE, max=90)), "local", "auto", Watch())
    assert (curve.too_low, curve.too_high) == (0.24, None)
    assert curve.cheapest == pytest.approx((0.25, 62_700))


def test_the_cash_curve(quarter):
    curve = share_curve(with_market(quarter), "cash", "arc", Watch())
    assert curve.points[-1] == pytest.approx((0.25, 62_700))
    assert (curve.too_low, curve.too_high) == (None, 0.26)


def test_both_studies_can_be_cancelled(quarter):
    scenario, watch = with_mill(quarter, LOCAL), Watch()
    watch.cancel()
    with pytest.raises(Stopped):
        share_curve(scenario, "local", "auto", watch)
    with pytest.raises(Stopped):
        rule_costs(solve(scenario), Options(), watch)


@pytest.mark.parametrize("others", [0, 4])
def test_every_report_lists_the_rules_and_their_results(quarter, others):
    result = solve(with_mill(quarter, LOCAL, *(replace(LOOSE, name=f"Port {n}") for n in range(others))))
    story = Story(result)
    workbook = workbook_text(workbook_report_bytes(story))
    line = "Rule “Local” (at least 30% of tonnes from local suppliers). Met, at its limit: 30% (36 of 120 tonnes)."
    for text in as_text(result), html_text(brief_bytes(story).decode()), slides_text(slides_bytes(story)), workbook:
        assert line in text
    assert "Local | At least 30% of tonnes from local suppliers | " in workbook
