"""The fields that set the reserve, and the room for it."""

import streamlit as st

from wfp_core.scenario.model import Scenario
from wfp_core.scenario.reserves import USUAL_RESERVE_DAYS, camp_reserve_days, hub_reserve_days, hubs_have_a_store
from wfp_core.scenario.tables import SETTINGS, TABLES
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.state import saved_fields, session
from wfp_core.ui.state.workspace import Workspace
from wfp_core.wording import months

_CHANGE = "Changed the reserve"
_DAYS = next(setting for setting in SETTINGS if setting.name == "reserve_days")


def show() -> None:
    scenario = session.scenario()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(width=230):
            saved_fields.number(
                "Days of reserve in the hubs",
                scenario.settings.reserve_days or None,
                _DAYS,
                name="reserve days",
                save=_save_days,
                placeholder=f"None. Try {USUAL_RESERVE_DAYS}",
            )
        _site_fields("Room in the hubs", "hubs", "storage_mt", "tonnes")
        _site_fields("Reserves at camps", "camps", "reserve_days", "days")
        if camp_reserve_days(scenario).any():
            _site_fields("Room at camps", "camps", "storage_mt", "tonnes")
    if note := _note(scenario):
        st.caption(safe(note))


def _note(scenario: Scenario) -> str:
    periods = scenario["periods"]["name"]
    notes = []
    if len(own := periods[scenario.column("periods", "reserve_days").notna()]):
        notes.append(f"The Periods table gives {months(own, periods.tolist())} a reserve of its own, which wins.")
    if hub_reserve_days(scenario).any() and not hubs_have_a_store(scenario):
        notes.append("No hub has a store. Enter the room in the hubs, or clear the reserve.")
    return " ".join(notes)


def _save_days(space: Workspace, days: float | None) -> None:
    space.save(space.scenario.with_settings(reserve_days=days), _CHANGE)


def _site_fields(label: str, table: str, column: str, unit: str) -> None:
    scenario = session.scenario()
    if not scenario.has(table):
        return
    with st.popover(label, on_change="rerun", key=f"reserve {table} {column}") as box, st.grid(3, min_column_width=160):
        cells = zip(scenario[table]["name"], scenario.column(table, column), strict=True)
        for site, value in cells if box.open else ():
            with st.container(width=190):
                _site_field(f"{site} ({unit})", table, column, site, value)


def _site_field(label: str, table: str, column: str, site: str, value: float) -> None:
    declared = TABLES[table][column]

    def save(space: Workspace, typed: float | None) -> None:
        scenario = space.scenario.in_format(declared.version)
        sites = scenario[table]
        cells = sites[column].astype(object).mask(sites["name"] == site, typed)
        space.save(scenario.replace(**{table: sites.assign(**{column: cells})}), _CHANGE)

    saved_fields.number(label, value, declared, name=f"reserve {column} {site}", save=save, placeholder="None")
