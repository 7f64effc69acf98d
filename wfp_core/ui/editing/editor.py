"""Choose a table, and show its grid."""

from typing import Any

import streamlit as st

from wfp_core.scenario.months_across import MEASURES
from wfp_core.scenario.problems import Problem
from wfp_core.scenario.tables import TABLES
from wfp_core.ui.common import widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.common.labels import labelled
from wfp_core.ui.editing import ag_grid, overridden_figures
from wfp_core.ui.grids.grid import View
from wfp_core.ui.grids.views import grid_of
from wfp_core.ui.state import session

MOST_ROWS = 100_000
MOST_MARKED = 200
GROUPS = {
    "Places": ("camps", "suppliers", "hubs", "routes"),
    "Foods": ("commodities", "offers", "nutrients", "nutrition", "food_groups"),
    "Months and stock": ("periods", "caseloads", "stocks", "price_changes", "route_changes", "site_changes"),
    "Settings and more": ("settings", "ration_limits", "retail_prices", "route_costs", "paths"),
}


def chosen_table(tables: list[str]) -> str:
    """A group, then one of its tables. The address names the table by its label."""
    named = {TABLES[name].label: name for name in tables}.get(st.query_params.get("table", ""))
    table = st.session_state.pop("open table", None) or named or st.session_state.get("table")
    table = table if table in tables else "camps"
    groups = {label: own for label, names in GROUPS.items() if (own := [name for name in names if name in tables])}
    group = next(label for label, own in groups.items() if table in own)
    st.session_state.update({"table group": group, f"table of {group}": table, "table": table})
    st.query_params["table"] = TABLES[table].label

    def open_group() -> None:
        st.session_state["open table"] = groups[st.session_state["table group"]][0]

    def open_table() -> None:
        st.session_state["open table"] = st.session_state[f"table of {group}"]

    labels = {name: TABLES[name].label for name in groups[group]}
    style: dict[str, Any] = {"required": True, "label_visibility": "collapsed", "width": "content"}
    with st.container(horizontal=True, gap="medium"):
        st.segmented_control("Group", list(groups), key="table group", on_change=open_group, **style)
        st.pills(
            "Table", labels, format_func=labels.__getitem__, key=f"table of {group}", on_change=open_table, **style
        )
    return table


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


def show_grid(view: View, problems: list[Problem]) -> None:
    """With what the last edits did besides, and the table's problems."""
    space = session.workspace()
    if space.scenario.size(view.table) > MOST_ROWS:
        st.info(f"The table has over {MOST_ROWS:,} rows. Download it, edit it in a spreadsheet, and import it again.")
        widgets.problems(list(map(labelled, problems)))
        return
    with space.lock:
        grid = grid_of(space.scenario, view)
        revision = space.revision
    shown = (revision.id, view.table, view.measure)
    if st.session_state.setdefault("grid shown", shown) != shown:
        st.session_state["grid shown"] = shown
        space.inbox.effects = []
    ag_grid.show(grid, revision, problems[:MOST_MARKED])
    overridden_figures.show()
    if space.inbox.effects:
        st.info(widgets.bullets(space.inbox.effects), icon=":material/sync:")
    widgets.problems([*map(grid.placed, problems[:MOST_MARKED]), *map(labelled, problems[MOST_MARKED:])])
    st.caption(safe(_hint(view)))


def _hint(view: View) -> str:
    if not view.measure:
        return (
            "Type or paste into any cell; F2 edits one, and Ctrl+Z undoes. Click a heading to sort. "
            "Tick rows to copy them, or to remove them with Delete."
        )
    if view.measure == "open":
        return "Untick the months in which it is closed."
    heading = TABLES[view.table][view.measure].heading(session.scenario().settings.currency)
    return f"{heading}. Type or paste into any month. Clear a cell to go back to the usual figure."
