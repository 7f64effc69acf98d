"""The Ration page's controls for a ration that can be handed out, and what they add to the cost."""

import streamlit as st

from wfp_core.files import reference
from wfp_core.reports.nourishment import least_received
from wfp_core.scenario.foods import with_food_value
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.portions import has_whole_rations, without_portions
from wfp_core.scenario.tables import SETTINGS, TABLES
from wfp_core.solver.result import Result
from wfp_core.ui.background import studies
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.state import saved_fields, session
from wfp_core.ui.state.workspace import Workspace
from wfp_core.wording import money, percent

_CHANGE = "Changed the portions"


def show(result: Result) -> None:
    scenario = result.scenario
    foods = scenario["commodities"]["name"].tolist()
    with st.container(border=True):
        st.markdown("**A ration that can be handed out**")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            _setting_field("At most this many foods", "max_foods")
            _setting_field("In steps of (g)", "step_g")
            with (
                st.popover("Smallest portions", on_change="rerun", key="portions") as box,
                st.grid(3, min_column_width=140),
            ):
                for row, portion in enumerate(scenario.column("commodities", "portion_g") if box.open else ()):
                    _portion_field(foods[row], portion)
            usual = reference.with_usual_portions(scenario)
            st.button("Use the usual portions", disabled=usual is scenario, on_click=_save, args=(usual,))
        if has_whole_rations(scenario) and result.plan:
            st.caption(safe(_what_it_adds(result)))


def _setting_field(label: str, name: str) -> None:
    def save(space: Workspace, value: float | None) -> None:
        space.save(space.scenario.in_format_2().with_settings(**{name: value}), _CHANGE)

    column = next(setting for setting in SETTINGS if setting.name == name)
    value = getattr(session.scenario().settings, name)
    with st.container(width=190):
        saved_fields.number(label, value, column, name=f"portions {name}", save=save, placeholder="Any")


def _portion_field(food: str, grams: float) -> None:
    def save(space: Workspace, value: float | None) -> None:
        space.save(with_food_value(space.scenario.in_format_2(), food, "portion_g", value), _CHANGE)

    column = TABLES["commodities"]["portion_g"]
    with st.container(width=190):
        saved_fields.number(f"{food} (g)", grams, column, name=f"portion {food}", save=save, placeholder="Any")


@session.saving
def _save(changed: Scenario) -> None:
    session.workspace().save(changed, _CHANGE)


def _what_it_adds(result: Result) -> str:
    plan = result.plan
    loose = studies.other_result(without_portions(result.scenario), "by the gram")
    if not (plan and loose and loose.plan):
        return ""
    if not plan.fed_meet_targets:
        return f"With any foods in any amounts, {least_received(loose.plan)}."
    extra = max(plan.total_cost - loose.plan.total_cost, 0.0)
    amount = money(extra, plan.scenario.settings.currency)
    share = percent(extra / (loose.plan.total_cost or 1))
    return f"These rules add {amount} ({share}) to the cost of a ration with any foods in any amounts."
