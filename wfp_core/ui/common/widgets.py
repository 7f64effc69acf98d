"""Charts, tables and messages as every page shows them."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from wfp_core.charts.style import CONFIG, STILL, alt_text, footnote
from wfp_core.files.csv_text import csv_bytes
from wfp_core.reports.budget_tables import BudgetTable
from wfp_core.reports.columns import shown, with_headings
from wfp_core.reports.month_tables import MonthTable
from wfp_core.scenario.problems import Problem
from wfp_core.scenario.tables import TABLES
from wfp_core.ui.common.escaping import safe, safe_to_copy
from wfp_core.wording import count

MOST_PROBLEMS_SPELLED_OUT = 5
USUAL_WIDTH = 950
_REPORT_WIDTH = """export default function ({setStateValue}) {
    const pixels = document.querySelector('[data-testid="stMain"]').clientWidth - 100;
    setStateValue("pixels", 50 * Math.floor(pixels / 50));
}"""


def page_width() -> int:
    """The pixels that a chart can count on. Streamlit does not tell, so the browser is asked."""
    measure = st.components.v2.component("page_width", js=_REPORT_WIDTH)
    with st.container(key="page-width"):
        width = measure(key="page width", on_pixels_change=lambda: None).get("pixels")
    return int(width or USUAL_WIDTH)


def lead(sentence: str) -> None:
    """The one plain sentence that an answer starts with."""
    st.subheader(safe(sentence), anchor=False)


def chart(figure: go.Figure, key: str, title: str = "", *, still: bool = False, clickable: bool = False) -> Any:
    """If it is `clickable`, returns the `customdata` of the point that was clicked, or None."""
    with st.container(border=bool(title), gap="xsmall"):
        if title:
            st.markdown(f"**{safe(title)}**")
        # Only a map has anything to zoom, and room for the toolbar.
        config = CONFIG if figure.layout.xaxis.fixedrange is False and not still else STILL
        clicks: dict[str, Any] = {"on_select": "rerun", "selection_mode": "points"} if clickable else {}
        size = figure.layout.height
        shown: Any = st.plotly_chart(
            figure, key=key, theme=None, config=config, height=size, alt=alt_text(figure), **clicks
        )
        if note := footnote(figure):
            st.caption(safe(note))
    data = next((point.get("customdata") for point in shown.selection.points), None) if clickable else None
    return list(data.values()) if isinstance(data, dict) else data


def file_name(name: str, suffix: str) -> str:
    return (re.sub(r"\W+", "-", name).strip("-")[:60] or "scenario") + suffix


def dataframe(frame: pd.DataFrame, styles: pd.DataFrame | None = None, **options: Any) -> None:
    """`st.dataframe`, with cells that can be copied into a spreadsheet. `styles` has CSS for some of its columns."""
    cells = safe_to_copy(frame)
    if styles is None:
        st.dataframe(cells, **options)  # noqa: TID251
    else:
        css = safe_to_copy(styles)
        st.dataframe(cells.style.apply(lambda _: css, axis=None, subset=list(css.columns)), **options)  # noqa: TID251


def table(frame: pd.DataFrame, title: str, currency: str) -> None:
    """A result table with headings, units and its own CSV download, which keeps text as text."""
    if "table" in frame:
        frame = frame.assign(
            table=frame["table"].map(lambda name: TABLES[name].label if name in TABLES else name.title())
        )
    frame = frame.drop(columns=[name for name in frame.columns.intersection(["period"]) if (frame[name] == "").all()])
    config = {}
    for column in frame.columns:
        style = shown(column, currency)
        if frame[column].dtype.kind in "fi":
            pattern = "percent" if style.is_share else f"%,.{style.decimals}f"
            config[column] = st.column_config.NumberColumn(style.heading, format=pattern)
        else:
            config[column] = st.column_config.Column(style.heading)
    dataframe(frame, hide_index=True, column_config=config, placeholder="", alt=title)
    _download(lambda: with_headings(frame, currency), title)


def month_table(table: MonthTable, title: str) -> None:
    st.html(f'<div style="overflow-x: auto">{table.html}</div>')
    _download(lambda: table.flat, title)


def budget_table(table: BudgetTable) -> None:
    st.html(f'<div style="overflow-x: auto">{"".join(page.html for page in table.pages())}</div>')
    _download(lambda: table.flat, table.name)


def _download(frame: Callable[[], pd.DataFrame], title: str) -> None:
    st.download_button(
        "Download as CSV",
        lambda: csv_bytes(frame()),
        file_name(title.lower(), ".csv"),
        "text/csv",
        key=f"csv {title}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def figures(values: dict[str, str]) -> None:
    with st.container(horizontal=True):
        for label, value in values.items():
            st.metric(safe(label), safe(value), border=True)


def bullets(lines: Sequence[object]) -> str:
    return safe(lines[0]) if len(lines) == 1 else "\n".join(f"- {safe(line)}" for line in lines)


def problems(found: Sequence[Problem]) -> None:
    """Errors, then warnings: a few as sentences, and all in a table when there are many."""
    for severity, box in (("error", st.error), ("warning", st.warning)):
        own = [problem for problem in found if problem.severity == severity]
        if own:
            box(bullets(own[:MOST_PROBLEMS_SPELLED_OUT]), icon=f":material/{severity}:")
        if len(own) > MOST_PROBLEMS_SPELLED_OUT:
            with st.expander(f"All {count(len(own), severity)}"):
                rows = [{"Where": each.place, "Problem": each.message, "Remedy": each.remedy} for each in own]
                dataframe(pd.DataFrame(rows), hide_index=True, alt=f"All {severity}s")
