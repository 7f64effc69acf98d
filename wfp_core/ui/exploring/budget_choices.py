"""The Funding page's table of the ways to fit a budget."""

from collections.abc import Sequence

import streamlit as st

from wfp_core.analysis.choices import find_choices, orders_protection
from wfp_core.analysis.what_if import named_after
from wfp_core.reports.choice_table import NOTE, choice_name, choice_notes, choice_table
from wfp_core.scenario.model import Scenario
from wfp_core.ui.background import solving
from wfp_core.ui.background.waiting import outcome_or_none
from wfp_core.ui.common import refusals
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.state import session
from wfp_core.wording import percent

_BY_PRIORITY = "To protect some people first, set floors or an order under Priorities and vulnerability groups."


def show(scenario: Scenario, changes: Sequence[str]) -> None:
    """`changes` are the words for how `scenario` differs from the open one."""
    formulation = solving.options().formulation
    start = solving.warm_start()
    choices = outcome_or_none(
        "choices",
        ("choices", scenario, formulation),
        lambda watch: find_choices(scenario, formulation, watch, start),
        lambda watch: f"Planning each choice: {percent(watch.share_done)} done",
    )
    if choices is None:
        return
    if not choices:
        st.markdown("Nothing has to be cut for lack of money.")
        return
    if len(table := choice_table(choices, scenario)):
        st.table(table.map(safe).rename(columns=safe, index=safe), border="horizontal")
    for note in choice_notes(choices, scenario):
        st.markdown(safe(note))
    with st.container(horizontal=True):
        for choice in choices:
            if choice.result and choice.result.plan:
                name = choice_name(choice, scenario)
                st.button(
                    f"Keep with {name}",
                    icon=":material/save:",
                    help="It becomes a new scenario. The open one stays as it is.",
                    disabled=refusals.any_shown(),
                    on_click=session.keep,
                    args=(named_after(choice.result.scenario, [*changes, name]),),
                )
    st.caption(NOTE if orders_protection(scenario) else f"{NOTE} {_BY_PRIORITY}")
