"""Ask about the edits that are not stored until the user says how. The browser keeps them meanwhile."""

from typing import Any

import streamlit as st

from wfp_core.ui.common import widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.state import session
from wfp_core.ui.state.inbox import Answer, Question
from wfp_core.wording import count

MOST_REASONS = 10


def show() -> None:
    inbox = session.workspace().inbox
    if inbox.failure:
        st.error(safe(f"Your last change is not saved. {inbox.failure}"), icon=":material/error:")
    questions = list(inbox.questions.values())
    if clashes := [each for each in questions if each.kind == "clash"]:
        with st.container(border=True):
            _say("Another tab changed the same cell first. Yours is not saved yet.", clashes)
            with st.container(horizontal=True):
                _offer("Use mine", clashes, "mine", type="primary", help="The other stays in the scenario's history.")
                _offer("Keep the other tab's", clashes, "undisputed")
    if unplaced := [each for each in questions if each.kind == "unplaced"]:
        with st.container(border=True):
            _say("This has no place to go, so it is not saved. Note it down if you need it.", unplaced)
            _offer("Leave it out", unplaced, "undisputed")
    for paste in (each for each in questions if each.kind == "paste"):
        _ask_about(paste)


def _ask_about(paste: Question) -> None:
    labels = {"by name": "Match by name", "mine": "Paste by position" if "by name" in paste.ways else "Paste"}
    with st.container(border=True):
        _say("Nothing is pasted yet.", [paste])
        for at, (answer, description) in enumerate(paste.ways.items()):
            with st.container(horizontal=True, vertical_alignment="center"):
                _offer(labels[answer], [paste], answer, type="secondary" if at else "primary", width=170)
                st.markdown(safe(description))
        _offer("Cancel the paste", [paste], "discard", width=170)


def _say(heading: str, questions: list[Question]) -> None:
    st.markdown(f"**{heading}**")
    open_id = session.workspace().revision.id
    lines = []
    for each in questions:
        if each.scenario_name and each.sent["scenario"] != open_id:
            lines.append(f"This is in “{each.scenario_name}”, not in the open scenario.")
        lines += each.reasons
    if len(lines) > MOST_REASONS:
        lines[MOST_REASONS - 1 :] = [f"And {count(len(lines) - MOST_REASONS + 1, 'more cell')}."]
    if lines:
        st.markdown(widgets.bullets(lines))


def _offer(label: str, questions: list[Question], answer: Answer, **style: Any) -> None:
    st.button(label, f"{answer} {questions[0].sent['id']}", on_click=_answer, args=(questions, answer), **style)


@session.saving
def _answer(questions: list[Question], answer: Answer) -> None:
    space = session.workspace()
    with space.lock:
        space.inbox.answer(questions, answer)
