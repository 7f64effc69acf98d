"""The Ration page's controls for a ration that can be handed out, and what they add to the cost."""

import streamlit as st

from wfp_core.files import reference
from wfp_core.reports.nourishment import least_received
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.portions import has_whole_rations, without_portions
from wfp_core.solver.result import Result
from wfp_core.ui.background import studies
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.common.typed_numbers import number_field, typed_number
from wfp_core.ui.state import session
from wfp_core.wording import money, percent


def show(result: Result) -> None:
    scenario = result.scenario
    settings = scenario.settings
    foods = scenario["commodities"]["name"].tolist()
    with st.container(border=True):
        st.markdown("**A ration that can be handed out**")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            _field("At most this many foods", settings.max_foods, "max_foods", low=1)
            _field("In steps of (g)", settings.step_g, "step_g", low=0.01)
            with (
                st.popover("Smallest portions", on_change="rerun", key="portions") as box,
                st.grid(3, min_column_width=140),
            ):
                for row, portion in enumerate(scenario.column("commodities", "portion_g") if box.open else ()):
                    _field(f"{foods[row]} (g)", portion, row, low=0)
            usual = reference.with_usual_portions(scenario)
            st.button("Use the usual portions", disabled=usual is scenario, on_click=_save, args=(usual,))
        if has_whole_rations(scenario) and result.plan:
            st.caption(safe(_what_it_adds(result)))


def _field(label: str, value: float | None, what: str | int, low: float) -> None:
    key = f"portion {what} {session.workspace().revision.id} {value}"
    with st.container(width=190):
        number_field(label, value, low, key=key, placeholder="Any", on_change=_set, args=(what, key, low))


def _set(what: str | int, key: str, low: float) -> None:
    """`what` is a setting, or the row of a commodity. The field itself reports a figure that is not used."""
    value = typed_number(st.session_state[key])
    scenario = session.scenario().in_format_2()
    if st.session_state[key].strip() and (value is None or value < low):
        return
    if isinstance(what, str):
        _save(scenario.with_settings(**{what: value}))
    else:
        foods = scenario["commodities"]
        _save(scenario.replace(commodities=foods.assign(portion_g=foods["portion_g"].mask(foods.index == what, value))))


@session.saving
def _save(changed: Scenario) -> None:
    session.workspace().save(changed, "Changed the portions")


def _what_it_adds(result: Result) -> str:
    plan = result.plan
    loose = studies.other_result(without_portions(result.scenario), "by the gram")
    if not (plan and loose and loose.plan):
        return ""
    if not plan.meets_minimums:
        return f"With any foods in any amounts, {least_received(loose.plan)}."
    extra = max(plan.total_cost - loose.plan.total_cost, 0.0)
    amount = money(extra, plan.scenario.settings.currency)
    share = percent(extra / (loose.plan.total_cost or 1))
    return f"These rules add {amount} ({share}) to the cost of a ration with any foods in any amounts."
