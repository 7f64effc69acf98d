"""One import in progress: the files, the answers so far, and the reading they give."""

import itertools
from collections.abc import Hashable
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any, cast

import streamlit as st

from wfp_core.files.importing.completing.joining import Mode
from wfp_core.files.importing.dialogue import Answer, Dialogue, Question
from wfp_core.files.importing.opening.files import Upload
from wfp_core.files.importing.reader import Reading, read_uploads
from wfp_core.scenario.model import Scenario
from wfp_core.ui.state import session
from wfp_core.wording import listing

_NUMBERS = itertools.count()


@dataclass
class Attempt:
    """`recalled` holds the answers of earlier imports, which those given now override."""

    uploads: list[Upload]
    recalled: dict[str, Answer]
    answers: dict[str, Answer] = field(default_factory=dict)
    number: int = field(default_factory=_NUMBERS.__next__)
    _memory: dict[Hashable, Any] = field(default_factory=dict)
    _last: tuple[object, Reading] | None = None

    def read(self, base: Scenario, mode: Mode) -> Reading:
        answers = self.recalled | self.answers
        inputs = (answers, mode, None if mode == "new" else base)
        if self._last is None or self._last[0] != inputs:
            self._last = inputs, read_uploads(self.uploads, Dialogue(answers), base, mode, self._memory)
        return self._last[1]

    def is_recalled(self, question: Question) -> bool:
        return question.key in self.recalled and question.accepts(self.recalled[question.key])

    def forget(self) -> None:
        self.recalled = {}
        self.answers = {}
        self.number = next(_NUMBERS)


def attempt_for(uploads: list[Upload], recipe: dict[str, Answer]) -> Attempt:
    """Answers last as long as the files stay the same."""
    inputs, attempt = st.session_state.get("import", (None, None))
    if inputs != (uploads, recipe):
        attempt = Attempt(uploads, session.workspace().library.answers() | recipe)
        st.session_state["import"] = (uploads, recipe), attempt
    return cast(Attempt, attempt)


@session.saving
def finish(attempt: Attempt, reading: Reading, mode: Mode) -> None:
    space = session.workspace()
    scenario = reading.scenario
    label = f"Imported {listing(upload.name for upload in attempt.uploads)}"
    if mode != "new":
        space.save(scenario, label)
    elif (scenario["settings"]["setting"] == "name").any() or len(attempt.uploads) > 1:
        space.create(scenario, label)
    else:
        space.create(scenario.with_settings(name=PurePath(attempt.uploads[0].name).stem), label)
    space.library.keep_answers(reading.questions)
    del st.session_state["import"]
    st.session_state["imported"] = True
