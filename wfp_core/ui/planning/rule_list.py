"""Each rule as a card, with its result and its cost."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from wfp_core.analysis.rules.costs import rule_costs
from wfp_core.analysis.rules.rule import in_words, rules_of, without_rule
from wfp_core.reports.rule_findings import cost_finding, result_findings
from wfp_core.scenario.model import Scenario
from wfp_core.solver.result import Result
from wfp_core.ui.background import solving
from wfp_core.ui.background.waiting import outcome_or_none
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.planning import rule_form
from wfp_core.ui.state import session
from wfp_core.wording import percent, sentence


def show(scenario: Scenario) -> list[DeltaGenerator]:
    """The rules, and the way to add one. Returns each card's place for its findings, which need a solve."""
    places = []
    for row, rule in enumerate(rules_of(scenario)):
        with st.container(border=True, gap="xsmall"):
            with st.container(horizontal=True, vertical_alignment="center"):
                words = safe(sentence(in_words(rule, scenario)))
                st.markdown(f"**{words}** :gray[· {safe(rule.name)}]", width="stretch")
                st.button(
                    "Change",
                    f"change rule {row}",
                    icon=":material/edit:",
                    type="tertiary",
                    on_click=rule_form.open_on,
                    args=(rule,),
                )
                st.button(
                    "Remove",
                    f"remove rule {row}",
                    help="You can undo it in the tables.",
                    icon=":material/delete:",
                    type="tertiary",
                    on_click=_remove,
                    args=(scenario, row),
                )
            places.append(st.empty())
            if rule_form.is_open_on(rule):
                rule_form.show(scenario, row)
    if places and not rule_form.is_open_on(rule_form.NEW):
        st.button("Add a rule", icon=":material/add:", on_click=rule_form.open_on, args=(rule_form.NEW,))
    else:
        with st.container(border=True):
            st.markdown("**A new rule**")
            rule_form.show(scenario)
    return places


def add_findings(places: list[DeltaGenerator], result: Result) -> None:
    """The results at once, and the costs when the plans without each rule are solved."""
    if not places:
        return
    results = result_findings(result.plan) if result.plan else [""] * len(places)
    for place, found in zip(places, results, strict=True):
        place.markdown(safe(found))
    options = solving.options_for(result.scenario, result.goal)
    costs = outcome_or_none(
        "rule costs",
        ("rule costs", result),
        partial(rule_costs, result, options),
        lambda watch: f"Planning without each rule: {percent(watch.share_done)} done",
    )
    for place, found, cost in zip(places, results, costs or (), strict=False):
        place.markdown(safe(f"{found} {cost_finding(cost, result.scenario.settings.currency)}".strip()))


@session.saving
def _remove(scenario: Scenario, row: int) -> None:
    label = f"Removed the rule {scenario.array('rules', 'name')[row]}"
    session.workspace().save(without_rule(scenario, row), label, scenario)
