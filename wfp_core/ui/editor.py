"""The grid for one table, and the form for the settings."""

from collections.abc import Collection
from typing import Any

import streamlit as st

from wfp_core.scenario.cells import texts
from wfp_core.scenario.months_across import MEASURES
from wfp_core.scenario.schema import Column, Feature
from wfp_core.scenario.tables import SETTINGS, TABLES
from wfp_core.ui import session
from wfp_core.ui.grid import Grid, RowGrid, View
from wfp_core.ui.month_grid import MonthGrid
from wfp_core.ui.text import safe
from wfp_core.ui.typed import typed_figures
from wfp_core.wording import month

ROW_PIXELS, MOST_ROWS_SHOWN = 33, 8


def chosen_measure(table: str) -> str:
    """The column to show with the periods across, or blank for the table's own rows."""
    if table not in MEASURES or not session.scenario().has_periods:
        return ""
    return st.segmented_control(
        "Show",
        [*MEASURES[table], ""],
        default=MEASURES[table][0],
        required=True,
        format_func=lambda measure: f"{TABLES[table][measure].label} by month" if measure else "As rows",
        key=f"measure of {table}",
        label_visibility="collapsed",
    )


def show_grid(view: View) -> Grid:
    space = session.workspace()
    with space.lock:
        if space.grid is None or space.grid.view != view:
            space.grid = (MonthGrid if view.measure else RowGrid)(space.scenario, view)
        grid = space.grid
    st.data_editor(
        grid.shown,
        key=grid.key,
        num_rows="fixed" if view.measure else "dynamic",
        hide_index=bool(view.measure),
        placeholder="",
        row_height=ROW_PIXELS,
        height=ROW_PIXELS * (min(max(len(grid.shown), 5), MOST_ROWS_SHOWN) + 2) + 4,
        column_config=_configure_months(grid) if isinstance(grid, MonthGrid) else _configure_rows(grid),
        alt=f"The {view.table} table",
    )
    return grid


def grid_hint(view: View) -> str:
    if not view.measure:
        return "Paste from Excel into any cell. To delete rows, tick them on the left and press Delete."
    if view.measure == "open":
        return "Untick the months in which it is closed."
    heading = TABLES[view.table][view.measure].heading(session.scenario().settings.currency)
    return f"{heading}. Type or paste into any month. Clear a cell to go back to the usual figure."


def _configure_months(grid: MonthGrid) -> dict[str, Any]:
    config: dict[str, Any] = {
        name: st.column_config.TextColumn(TABLES[grid.table][name].label, disabled=True, pinned=True)
        for name in grid.across.subjects.columns
    }
    for key, period in zip(grid.period_columns, grid.base["periods"]["name"], strict=True):
        if grid.across.is_calendar:
            config[key] = st.column_config.CheckboxColumn(month(period, short=True))
        else:
            config[key] = st.column_config.TextColumn(month(period, short=True), alignment="right")
    return config


def _configure_rows(grid: Grid) -> dict[str, Any]:
    columns = (column for column in grid.base.columns(grid.table) if column.name in grid.shown)
    return {"_index": st.column_config.Column("Row", width=50)} | {
        each.name: _configure(grid, each) for each in columns
    }


def _configure(grid: Grid, column: Column) -> Any:
    base, cells = grid.base, grid.shown[column.name]
    label, tip = column.heading(base.settings.currency), safe(f"{column.help} In files, this is {column.name}.")
    if grid.table == "nutrition" and column.kind == "number":
        unit = base["nutrients"].set_index("name")["unit"].to_dict()[column.name]
        label = f"{column.name} ({unit + ' ' if unit else ''}per 100 g)"
    if cells.dtype == bool:
        return st.column_config.CheckboxColumn(label, help=tip, default=column.default)
    known = base.names(column.refers_to).tolist() if column.refers_to else list(column.choices)
    if known and grid.view.drop_downs:
        options = [name for name in dict.fromkeys([*known, *texts(cells).unique()]) if name]
        return st.column_config.SelectboxColumn(label, help=tip, options=options if column.required else ["", *options])
    return st.column_config.TextColumn(label, help=tip, alignment="right" if column.kind == "number" else None)


def show_settings(features: Collection[Feature]) -> None:
    space = session.workspace()
    settings, given = space.scenario.settings, space.scenario["settings"].set_index("setting")["value"].to_dict()
    boxes = dict(zip(("name", "days", "currency", "budget"), st.columns([3, 1, 1, 2]), strict=True))
    for setting in SETTINGS[1:]:
        if setting.name == "goal" or setting.feature not in features:
            continue
        box = boxes.get(setting.name) or st.container()
        value = given.get(setting.name, "") if setting.kind == "number" else getattr(settings, setting.name)
        # The key follows this one value: an undo resets the field, but saving another field leaves it in focus.
        key, label = f"{setting.name} {space.revision.id} {value}", safe(setting.heading(settings.currency))
        widget: Any = (
            box.checkbox if setting.kind == "flag" else box.text_area if setting.name == "notes" else box.text_input
        )
        widget(label, value, key=key, help=setting.help, on_change=_set, args=(setting.name, key))


@session.saving
def _set(setting: str, key: str) -> None:
    space, value = session.workspace(), st.session_state[key]
    if any(each.name == setting and each.kind == "number" for each in SETTINGS):
        [value] = typed_figures([value], is_whole=setting == "budget")
    space.save(space.scenario.with_settings(**{setting: value}), f"Changed the {setting}")
