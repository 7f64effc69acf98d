"""Show a sitting in AG Grid's community edition. ag_grid.js is the browser's half."""

import json
import re
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st
from st_aggrid import AgGrid, JsCode

from wfp_core.scenario.problems import Problem
from wfp_core.ui.editing.grid import Grid

SPARE_ROWS = 200
MOST_NAMES_SUGGESTED = 2_000
_STYLE = {
    "#gridContainer": {"height": "100vh !important"},
    ".ag-cell": {"border-right": "1px solid #E3E8EB !important"},
    ".row-number": {"color": "#56666F !important"},
    ".has-error": {"background": "#FBDDD5 !important", "box-shadow": "inset 0 -2px #B5480B"},
    ".has-warning": {"background": "#FFF4CE !important"},
}
# streamlit-aggrid joins a function's lines, so its comments must go first.
_ON_READY = re.sub(r"(?m)^ *//.*\n", "", Path(__file__).with_name("ag_grid.js").read_text("utf-8"))


def show(grid: Grid, problems: list[Problem]) -> None:
    faults = {
        f"{row} {grid.field_of(column)}": {"severity": each.severity, "text": f"{each.message} {each.remedy}"}
        for each in reversed(problems)
        for row, column in grid.cells_of(each)
    }
    sheet = {
        "sitting": grid.sitting,
        "answered": grid.answered,
        "size": len(grid.shown),
        "hasFixedRows": grid.has_fixed_rows,
        "columns": [_defined(grid, name) for name in grid.shown.columns],
        "rows": _rows(grid),
        "faults": faults,
    }
    options: dict[str, Any] = {
        "context": json.dumps(sheet),
        "onGridReady": JsCode(_ON_READY),
        "getRowId": JsCode("function (row) { return String(row.data.id); }"),
        "stopEditingWhenCellsLoseFocus": True,
        # An editor that Tab opens selects its text a moment later, and the next key would replace what was typed.
        "suppressStartEditOnTab": True,
        # A cell that is drawn as it scrolls into view takes the focus a moment later, even from its own editor.
        "suppressColumnVirtualisation": True,
        "suppressFocusAfterRefresh": True,
        "animateRows": False,
        "tooltipShowDelay": 300,
        "suppressScrollOnNewData": True,
    }
    if not grid.has_fixed_rows:
        options["rowSelection"] = {"mode": "multiRow", "selectAll": "filtered"}
        options["selectionColumnDef"] = {"pinned": "left", "width": 40, "suppressNavigable": True}
    with st.container(key="grid"):
        AgGrid(
            gridOptions=options,
            key=grid.key,
            allow_unsafe_jscode=True,
            update_on=["report"],
            data_return_mode="CUSTOM",
            custom_jscode_for_grid_return=JsCode("function (call) { return call.eventData.sent; }"),
            custom_css=_STYLE,
            show_toolbar=False,
        )


def _defined(grid: Grid, name: str) -> dict[str, object]:
    column = grid.described(name)
    kind = "flag" if grid.shown[name].dtype == bool else "number" if column.kind == "number" else "text"
    known = grid.base.names(column.refers_to).tolist() if column.refers_to else list(column.choices)
    longest_word = max(map(len, column.label.split()), default=0)
    longest_cell = min(30, max(map(len, grid.shown[name].head(200)), default=0)) if kind == "text" else 0
    return {
        "field": grid.field_of(name),
        "label": column.label,
        "help": column.help,
        "kind": kind,
        "isFixed": name in grid.fixed_columns,
        "names": known[:MOST_NAMES_SUGGESTED],
        "width": max(105, 8 * longest_word + 65, 7 * longest_cell + 30),
    }


def _rows(grid: Grid) -> str:
    shown = {name: grid.shown[name] for name in grid.shown.columns}
    blank = {name: grid.described(name).default if cells.dtype == bool else "" for name, cells in shown.items()}
    spare = pd.DataFrame(blank, range(0 if grid.has_fixed_rows else SPARE_ROWS))
    rows = pd.concat([grid.shown, spare], ignore_index=True).rename(columns=grid.field_of)
    return rows.assign(id=rows.index).to_json(orient="records")
