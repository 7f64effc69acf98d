"""The grid for one table, and the form for the settings."""

from typing import Any

import streamlit as st

from wfp_core.scenario.cells import texts
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import SETTINGS
from wfp_core.ui import session
from wfp_core.ui.grid import Grid
from wfp_core.ui.text import safe
from wfp_core.ui.typed import typed_figures

ROW_PIXELS, MOST_ROWS_SHOWN = 33, 8


def show_grid(table: str, *, drop_downs: bool) -> Grid:
    space = session.workspace()
    with space.lock:
        if space.grid is None or (space.grid.table, space.grid.drop_downs) != (table, drop_downs):
            space.grid = Grid(space.scenario, table, drop_downs)
        grid = space.grid
    st.data_editor(
        grid.shown,
        key=grid.key,
        num_rows="dynamic",
        hide_index=False,
        placeholder="",
        row_height=ROW_PIXELS,
        height=ROW_PIXELS * (min(max(len(grid.shown), 5), MOST_ROWS_SHOWN) + 2) + 4,
        column_config={"_index": st.column_config.Column("Row", width=50)}
        | {column.name: _configure(grid, column) for column in grid.base.columns(table)},
        alt=f"The {table} table",
    )
    return grid


def _configure(grid: Grid, column: Column) -> Any:
    base, cells = grid.base, grid.shown[column.name]
    label, tip = column.heading(base.settings.currency), safe(f"{column.help} In files, this is {column.name}.")
    if grid.table == "nutrition" and column.kind == "number":
        unit = base["nutrients"].set_index("name")["unit"].to_dict()[column.name]
        label = f"{column.name} ({unit + ' ' if unit else ''}per 100 g)"
    if cells.dtype == bool:
        return st.column_config.CheckboxColumn(label, help=tip, default=column.default)
    known = base.names(column.refers_to).tolist() if column.refers_to else list(column.choices)
    if known and grid.drop_downs:
        options = [name for name in dict.fromkeys([*known, *texts(cells).unique()]) if name]
        return st.column_config.SelectboxColumn(label, help=tip, options=options if column.required else ["", *options])
    return st.column_config.TextColumn(label, help=tip, alignment="right" if column.kind == "number" else None)


def show_settings() -> None:
    space = session.workspace()
    settings, given = space.scenario.settings, space.scenario["settings"].set_index("setting")["value"].to_dict()
    for box, setting in zip(
        (*st.columns([3, 1, 1, 2]), st.container(), st.container()),
        [s for s in SETTINGS[1:] if not s.feature],
        strict=True,
    ):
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
    if setting in ("days", "budget"):
        [value] = typed_figures([value], is_whole=setting == "budget")
    space.save(space.scenario.with_settings(**{setting: value}), f"Changed the {setting}")
