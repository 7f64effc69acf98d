"""The Costs page's fields for all that a donor's budget has beyond food and its delivery."""

import numpy as np
import streamlit as st

from wfp_core.scenario.cells import scaled
from wfp_core.scenario.tables import SETTINGS, TABLES
from wfp_core.ui.common.number_fields import amount, in_currency
from wfp_core.ui.state import saved_fields, session
from wfp_core.ui.state.workspace import Workspace

_CHANGE = "Changed the full cost"
_PERCENTAGE = amount(high=100, unit="%")


def show() -> None:
    """It needs no plan, so a cost that takes the plan over its budget can be taken back here."""
    scenario = session.scenario()
    currency = scenario.settings.currency
    with st.expander("Staff, distribution and support costs, for a donor budget", icon=":material/request_quote:"):
        with st.grid(3, min_column_width=240):
            _every_row(f"Distribution ({currency} a tonne)", "camps", "distribution_cost_per_mt", "Varies by camp")
            _other_cost(f"Other costs ({currency} a tonne bought)")
            if scenario.has_periods:
                _every_row(f"Fixed costs ({currency} a month)", "periods", "fixed_cost", "Varies by month")
            _percentage("Direct support (%)", "direct_support", "On all the operational costs.")
            _percentage("Indirect support (%)", "indirect_support", "On the operational costs and direct support.")
        if scenario.has_periods:
            st.caption("A figure here is for every camp or month. To vary it, edit Camps or Periods under Tables.")
        else:
            st.caption(
                "Distribution is for every camp; to vary it, edit Camps under Tables. "
                "Fixed costs, for staff and offices, can be entered once the scenario is planned by month."
            )


def _percentage(label: str, setting: str, meaning: str) -> None:
    def save(space: Workspace, points: float | None) -> None:
        fraction = None if points is None else scaled(points, 0.01)
        space.save(space.scenario.with_settings(**{setting: fraction}), _CHANGE)

    points = scaled(getattr(session.scenario().settings, setting), 100) or None
    with st.container():
        saved_fields.number(label, points, _PERCENTAGE, name=setting, save=save, placeholder="None", help=meaning)


def _other_cost(label: str) -> None:
    def save(space: Workspace, value: float | None) -> None:
        space.save(space.scenario.with_settings(other_cost_per_mt=value), _CHANGE)

    settings = session.scenario().settings
    column = in_currency(next(each for each in SETTINGS if each.name == "other_cost_per_mt"), settings.currency)
    value = settings.other_cost_per_mt or None
    with st.container():
        saved_fields.number(label, value, column, name=column.name, save=save, placeholder="None", help=column.help)


def _every_row(label: str, table: str, name: str, if_they_differ: str) -> None:
    """One figure for a whole column. A blank field leaves figures that differ as they are."""

    def save(space: Workspace, value: float | None) -> None:
        scenario = space.scenario.in_format(3)
        if value is not None or len(np.unique(scenario.figures(table, name))) == 1:
            space.save(scenario.replace(**{table: scenario[table].assign(**{name: value})}), _CHANGE)

    scenario = session.scenario()
    column = in_currency(TABLES[table][name], scenario.settings.currency)
    figures = np.unique(scenario.figures(table, name)).tolist()
    value = figures[0] or None if len(figures) == 1 else None
    blank = if_they_differ if figures[1:] else "None"
    with st.container():
        saved_fields.number(label, value, column, name=name, save=save, placeholder=blank, help=column.help)
