"""Show a grid in AG Grid's community edition. ag_grid.js is the browser's half."""

import json
import re
from dataclasses import asdict
from pathlib import Path
from typing import Any

import streamlit as st
from st_aggrid import AgGrid, JsCode

from wfp_core.files.library.store import Revision
from wfp_core.scenario.problems import Problem
from wfp_core.ui.common.labels import with_labels
from wfp_core.ui.grids.grid import Grid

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


def show(grid: Grid, revision: Revision, problems: list[Problem]) -> None:
    faults = {
        f"{row} c{grid.view.columns.index(column)}": {
            "severity": each.severity,
            "text": with_labels(f"{each.message} {each.remedy}"),
        }
        for each in reversed(problems)
        for row, column in grid.cells_of(each)
    }
    sheet = {
        "scenario": revision.id,
        "revision": revision.number,
        "view": asdict(grid.view),
        "hasFixedRows": grid.has_fixed_rows,
        "columns": [_defined(grid, name) for name in grid.view.columns],
        "rows": grid.shown.to_numpy().tolist(),
        "faults": faults,
    }
    options: dict[str, Any] = {
        # streamlit-aggrid runs what stands between two ::JSCODE:: marks, even in a cell's text.
        "context": json.dumps(sheet).replace("::", r"\u003a\u003a"),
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
            key=f"grid {revision.id} {grid.table} {grid.view.measure}",
            allow_unsafe_jscode=True,
            update_on=[],
            data_return_mode="MINIMAL",
            custom_css=_STYLE,
            show_toolbar=False,
        )


def _defined(grid: Grid, name: str) -> dict[str, object]:
    column = grid.described(name)
    kind = "flag" if grid.is_ticked(name) else "number" if column.kind == "number" else "text"
    known = grid.scenario.names(column.refers_to).tolist() if column.refers_to else list(column.choices)
    longest_word = max(map(len, column.label.split()), default=0)
    longest_cell = min(30, max(map(len, grid.shown[name].head(200)), default=0)) if kind == "text" else 0
    return {
        "label": column.label,
        "help": column.help,
        "kind": kind,
        "isNaming": name in grid.naming_columns,
        "blank": column.default if kind == "flag" else "",
        "names": known[:MOST_NAMES_SUGGESTED],
        "width": max(105, 8 * longest_word + 65, 7 * longest_cell + 30),
    }
