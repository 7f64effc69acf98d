"""Analyses run as jobs, so that the Explore pages and the downloads share them."""

from collections.abc import Callable, Collection

import pandas as pd
import streamlit as st

from wfp_core.analysis.diagnosis import explain
from wfp_core.analysis.funding import trace_curve
from wfp_core.analysis.stress import run_stress_test
from wfp_core.plan.model import Plan
from wfp_core.reports import findings
from wfp_core.scenario.checks import validate
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import errors
from wfp_core.scenario.tables import CLOSABLE, Goal
from wfp_core.solver.control import Watch
from wfp_core.solver.result import Result
from wfp_core.ui.background import solving
from wfp_core.ui.background.waiting import outcome_of, outcome_or_none
from wfp_core.ui.common.escaping import safe
from wfp_core.wording import percent

MANY_ROUTES = 500


def marginal_table(analysis: Callable[[Result], pd.DataFrame], result: Result) -> pd.DataFrame:
    return outcome_of("marginals", (analysis, result), lambda _: analysis(result), lambda _: "Confirming each figure")


def main_bottleneck(result: Result, plan: Plan) -> str | None:
    """For a plan with no marginal values. None if the user cancels the search."""

    def work(watch: Watch) -> str:
        if result.status == "optimal":
            explain(result, watch)  # this search can be cancelled, and the sentence then reuses it
        return findings.main_bottleneck(result, plan)

    return outcome_or_none("marginals", ("bottleneck", result), work, lambda _: "Looking for the cause")


def funding_curve(scenario: Scenario) -> pd.DataFrame:
    formulation = solving.options().formulation
    start = solving.warm_start()
    return outcome_of(
        "funding",
        ("funding", scenario, formulation),
        lambda watch: trace_curve(scenario, formulation, watch, start),
        lambda _: "Tracing the funding curve",
    )


def usual_losses(plan: Plan) -> list[str]:
    """Routes are left out at first where there are very many."""
    return list(CLOSABLE if len(plan.scenario["routes"]) <= MANY_ROUTES else CLOSABLE[:2])


def stress_test(result: Result, kinds: Collection[str]) -> pd.DataFrame:
    return outcome_of(
        "stress",
        ("stress", result, frozenset(kinds)),
        lambda watch: run_stress_test(result, kinds, watch),
        lambda watch: f"Re-planning each loss: {percent(watch.share_done)} done",
    )


def other_result(scenario: Scenario, slot: str, goal: Goal | None = None) -> Result | None:
    """Another scenario's result, for its own goal unless one is given; None, with a message, if it has errors."""
    if errors(validate(scenario)):
        st.warning(
            safe(f"{scenario.settings.name} is left out, because its tables have errors."), icon=":material/warning:"
        )
        return None
    return solving.result_of(scenario, solving.options_for(scenario, goal or scenario.settings.goal), slot)
