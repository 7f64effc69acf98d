"""The import's preview: what was read and how, with a control for every choice that the reader made."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from wfp_core.files.importing.blocks import Block
from wfp_core.files.importing.dialogue import Question
from wfp_core.files.importing.reader import Reading
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.tables import TABLES
from wfp_core.ui import widgets
from wfp_core.ui.text import safe
from wfp_core.ui.typed import number_field, typed_number
from wfp_core.wording import count, listing

ROWS_SHOWN = 5


def _ask(question: Question, answers: dict[str, str], label: str = "") -> None:
    key = f"answer {hash((id(answers), question.key, question.options, question.default))}"

    def record() -> None:
        given = st.session_state[key]
        answers[question.key] = text_of(given if question.options else typed_number(given))

    label = label or question.prompt
    if question.options:
        index = question.options.index(question.answer) if question.answer else None
        st.selectbox(safe(label), question.options, index, key=key, on_change=record, placeholder="Choose")
    else:
        with st.container():
            number_field(label, key=key, on_change=record)


def _ask_all(questions: Sequence[Question], answers: dict[str, str]) -> None:
    with st.grid(4, min_column_width=210):
        for question in questions:
            _ask(question, answers)


def show_questions(reading: Reading, answers: dict[str, str]) -> None:
    """Those that the reader will not decide alone, then the names to match."""
    if needed := [question for question in reading.questions if question.default is None]:
        with st.container(border=True):
            st.markdown("**Questions for you**")
            for question in needed:
                _ask(question, answers, f"{question.source}: {question.prompt}")
    if names := [q for q in reading.questions if q.default is not None and (q.topic == "name" or not q.options)]:
        with st.container(border=True):
            st.markdown("**Match these names**")
            _ask_all(names, answers)


def show_sheets(reading: Reading, answers: dict[str, str]) -> None:
    st.markdown("**How each sheet was read.** Open one to change it.")
    for at, block in enumerate(reading.blocks):
        own = [
            q
            for q in reading.questions
            if q.source == block.source and q.default is not None and q.topic != "name" and q.options
        ]
        layout = next(
            q for q in reading.questions if (q.source, q.topic, q.subject) == (block.source, "sheet", "layout")
        )
        with st.expander(
            safe(f"{block.source}: {layout.answer or 'undecided'}, {count(len(block.rows), 'row')}"), key=f"sheet {at}"
        ):
            _ask_all(sorted((q for q in own if q.topic == "sheet"), key=lambda q: q is not layout), answers)
            st.dataframe(_first_rows(block), alt=f"The first rows of {block.source}")
            if columns := [question for question in own if question.topic == "column"]:
                st.caption("What each column is read as")
                _ask_all(columns, answers)
            if others := [question for question in own if question.topic in ("unit", "other")]:
                st.caption("Units and assumptions")
                _ask_all(others, answers)


def _first_rows(block: Block) -> pd.DataFrame:
    cells = [list(map(text_of, row)) for row in block.rows[:ROWS_SHOWN]]
    return pd.DataFrame(cells, pd.Index(block.numbers[:ROWS_SHOWN], name="Row"), block.headers)


def show_notes(reading: Reading) -> None:
    if notes := [notice for notice in reading.notices if notice.severity == "note"]:
        st.markdown("**Conversions, assumptions and what was left out**")
        with st.container(border=True, height=260 if len(notes) > 9 else "content"):
            st.markdown(widgets.bullets(notes))


def contents(reading: Reading) -> str:
    sizes = {table: len(rows) for table, rows in reading.origins.items() if rows and table != "settings"}
    plurals = {"commodities": "commodities"}
    return listing(
        (count(size, TABLES[table].noun, plurals.get(table, "")) for table, size in sizes.items()), len(TABLES)
    )


def show_tables(reading: Reading) -> None:
    if tables := [table for table in TABLES if table in reading.origins]:
        with st.expander("The tables as they will be"):
            table = st.selectbox("Table", tables, format_func=lambda name: TABLES[name].label)
            st.dataframe(reading.scenario[table], hide_index=True, placeholder="", alt=f"The {table} table")
