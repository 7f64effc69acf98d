"""The reader's questions as controls. One may stand in two places, and both show its answer."""

from collections.abc import Sequence

import streamlit as st

from wfp_core.files.importing.dialogue import Question
from wfp_core.files.importing.reader import Reading
from wfp_core.scenario.cells import text_of
from wfp_core.ui.common.escaping import safe_label
from wfp_core.ui.common.number_fields import number_field, usable_number
from wfp_core.ui.starting.uploading import Attempt
from wfp_core.wording import count

MOST_NAMES_IN_VIEW = 12
SHORT_PROMPT = 45


def _key(question: Question, attempt: Attempt, where: str) -> str:
    return f"answer {hash((attempt.number, where, question.key, *question.options))}"


def _ask(question: Question, attempt: Attempt, where: str, label: str) -> None:
    key = _key(question, attempt, where)
    if question.answer is None and question.has_outgrown(attempt.recalled.get(question.key)):
        label += " The file has something new since your last answer."
    ids = list(question.options)
    wording = question.options.__getitem__
    if question.takes_several:
        st.session_state[key] = [each for each in question.answer or () if each in question.options]
    elif question.options or question.answer:
        st.session_state[key] = question.answer
    attempt.shown[key] = question, st.session_state.get(key, "")
    if question.takes_several:
        st.multiselect(safe_label(label), ids, None, wording, key, placeholder="Choose or search")
    elif question.options:
        st.selectbox(safe_label(label), ids, None, wording, key, placeholder="Choose")
    else:
        with st.container():
            number_field(label, key=key)


def take_answers(attempt: Attempt) -> None:
    """From each control that differs from how it was drawn. A second quick move would break an `on_change` off."""
    for key, (question, shown) in list(attempt.shown.items()):
        if (given := st.session_state.get(key, shown)) == shown:
            continue
        if isinstance(given, list):
            attempt.answers[question.key] = tuple(given)
        else:
            attempt.answers[question.key] = str(given or "") if question.options else text_of(usable_number(str(given)))
        attempt.shown[key] = question, given


def ask_all(questions: Sequence[Question], attempt: Attempt, where: str) -> None:
    """Short ones side by side, and long ones each on a line."""
    short = [each for each in questions if len(each.prompt) <= SHORT_PROMPT and not each.takes_several]
    with st.grid(4, min_column_width=210):
        for question in short:
            _ask(question, attempt, where, question.prompt)
    for question in (each for each in questions if each not in short):
        _ask(question, attempt, where, question.prompt)


def _is_in_view(question: Question, attempt: Attempt) -> bool:
    """One that was answered here stays, though the answer may have put its doubt to rest."""
    was_answered_here = question.key in attempt.answers and _key(question, attempt, "top") in st.session_state
    return question.default is None or question.is_offered or question.key in attempt.recalled or was_answered_here


def show_questions(reading: Reading, attempt: Attempt) -> None:
    """Those that the reader will not decide alone or has from last time, then the names to match."""
    recalled = [each for each in reading.questions if attempt.is_recalled(each)]
    in_view = [each for each in reading.questions if _is_in_view(each, attempt)]
    names = [
        each
        for each in in_view
        if each.step == "names" and each.default is not None and len(each.prompt) <= SHORT_PROMPT
    ]
    if others := [each for each in in_view if each not in names]:
        with st.container(border=True):
            st.markdown("**Questions for you**")
            for question in others:
                _ask(question, attempt, "top", f"{question.place.source}: {question.prompt}")
    if names:
        with st.expander(
            f"**Match {count(len(names), 'name')}**", len(names) <= MOST_NAMES_IN_VIEW, key="import names"
        ):
            ask_all(names, attempt, "top")
    if recalled:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(f"{count(len(recalled), 'answer')} above came from an earlier import of the same shape.")
            st.button("Ask me afresh", on_click=attempt.forget, type="tertiary")
