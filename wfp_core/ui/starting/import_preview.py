"""The import's preview: each table beside what the plan gets from it, with a control for every step."""

import pandas as pd
import streamlit as st

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.dialogue import Question, Step
from wfp_core.files.importing.draft import NOTE, WRITTEN_UNDER, Records
from wfp_core.files.importing.reader import Reading
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.tables import TABLES
from wfp_core.ui.common import widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.starting.control_figures import control_figures
from wfp_core.ui.starting.import_questions import ask_all
from wfp_core.ui.starting.uploading import Attempt
from wfp_core.wording import count, listing

ROWS_SHOWN = 100
COLUMNS_SHOWN = 60
_STEPS: dict[Step, str] = {
    "table": "Table",
    "rows": "Rows",
    "shape": "Shape",
    "columns": "Columns",
    "units": "Units",
    "duplicates": "Duplicates",
    "names": "Names",
}


def contents(reading: Reading) -> str:
    sizes = {
        table: len(origins.rows) or sum(len(each.rows) for each in origins.parts)
        for table, origins in reading.origins.items()
        if table != "settings"
    }
    counts = [count(sizes[table], TABLES[table].noun) for table in TABLES if sizes.get(table)]
    return listing(counts, len(TABLES)) or ("no rows" if sizes else "the settings")


def show_sheets(reading: Reading, attempt: Attempt) -> None:
    st.markdown("**How each sheet was read.** Check the figures. Open one to choose its rows, columns or units.")
    for at, block in enumerate(reading.blocks):
        own = reading.questions_on(block)
        taken = reading.taken_from(block)
        kind = (
            next((each.options.get(str(each.answer)) for each in own if each.subject.startswith("kind")), None)
            or "undecided"
        )
        # While a question is open, the reader goes on with a stand-in for its answer, and so do the figures.
        waiting = sum(each.answer is None for each in own)
        figures = "" if waiting else control_figures(taken, reading.scenario.settings.currency)
        figures = figures or count(len(block), "row") + (f", {count(waiting, 'question')} open" if waiting else "")
        label = f"**{safe(f'{block.source}: {kind}.')}** {safe(figures)}"
        # Its label changes with the answers, so it is kept open by hand.
        is_open = st.session_state.get(f"sheet {at}", False)
        with st.expander(label, is_open, key=f"sheet {at}", on_change="rerun") as sheet:
            if sheet.open:
                _side_by_side(block, {} if waiting else taken)
                _steps(own, attempt)


def _side_by_side(block: Block, taken: dict[str, list[Records]]) -> None:
    source, result = st.columns(2)
    with source:
        st.caption(f"In the file: {count(len(block), 'row')}")
        headers = block.headers[:COLUMNS_SHOWN]
        cells = {header: list(map(text_of, block.columns[header][:ROWS_SHOWN])) for header in headers}
        _show(pd.DataFrame(cells, block.numbers[:ROWS_SHOWN]), f"The first rows of {block.source}")
    with result:
        if not taken:
            st.caption("For the plan: nothing yet")
        stated = {table: parts for table, parts in taken.items() if not all(each.implied for each in parts)}
        for table, parts in (stated or taken).items():
            rows = pd.concat([each.rows for each in parts])
            st.caption(f"For the plan: {TABLES[table].label}, {count(len(rows), 'row')}")
            used = [name for name in rows.columns if name != WRITTEN_UNDER and not name.startswith(NOTE)]
            _show(rows[used].head(ROWS_SHOWN).map(text_of), f"The {table} read from {block.source}")


def _show(rows: pd.DataFrame, title: str) -> None:
    widgets.dataframe(rows.rename_axis("Row"), height=220 if len(rows) > 5 else "auto", alt=title)


def _steps(questions: list[Question], attempt: Attempt) -> None:
    for step, label in _STEPS.items():
        if own := [each for each in questions if each.step == step]:
            name, controls = st.columns([1, 9])
            name.markdown(f"**{label}**")
            with controls:
                ask_all(own, attempt, "steps")


def show_notes(reading: Reading) -> None:
    if notes := [notice for notice in reading.notices if notice.severity == "note"]:
        st.markdown("**Conversions, assumptions and what was left out**")
        with st.container(border=True, height=260 if len(notes) > 9 else "content"):
            st.markdown(widgets.bullets(notes))
