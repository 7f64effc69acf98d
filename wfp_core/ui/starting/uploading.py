"""One import in progress: the files, the answers so far, and the reading they give."""

import itertools
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import Any, cast

import pandas as pd
import streamlit as st

from wfp_core.files.importing.completing.joining import Mode
from wfp_core.files.importing.dialogue import Answer, Dialogue, Place, Question
from wfp_core.files.importing.opening.files import Upload
from wfp_core.files.importing.reader import Reading, read_uploads
from wfp_core.reports.scenario_changes import Changes, describe_changes
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import TABLES
from wfp_core.ui.starting.stock_changes import as_one_lot, with_lots
from wfp_core.ui.state import session
from wfp_core.wording import listing

_NUMBERS = itertools.count()
_MODES: dict[Mode, str] = {
    "new": "Make a new scenario",
    "replace": "Replace those tables in the open scenario",
    "merge": "Merge the rows into the open scenario",
}


@dataclass
class Attempt:
    """`recalled` holds the answers of earlier imports, which those given now override.

    `shown` has each control's question and value as last drawn, by key.
    """

    uploads: list[Upload]
    recalled: dict[str, Answer]
    answers: dict[str, Answer] = field(default_factory=dict)
    shown: dict[str, tuple[Question, object]] = field(default_factory=dict)
    number: int = field(default_factory=_NUMBERS.__next__)
    _memory: dict[Hashable, Any] = field(default_factory=dict)
    _last: tuple[object, Reading] | None = None
    _changes: tuple[Reading, Changes] | None = None

    def read(self, base: Scenario, mode: Mode) -> Reading:
        answers = self.recalled | self.answers
        inputs = (answers, mode, None if mode == "new" else base)
        if self._last is None or self._last[0] != inputs:
            self._last = inputs, read_uploads(self.uploads, Dialogue(answers), base, mode, self._memory)
        return self._last[1]

    def changes(self, base: Scenario, reading: Reading) -> Changes:
        if self._changes is None or self._changes[0] is not reading:
            self._changes = reading, changes_by(reading, base)
        return self._changes[1]

    def is_recalled(self, question: Question) -> bool:
        return question.key in self.recalled and question.accepts(self.recalled[question.key])

    def forget(self) -> None:
        self.recalled = {}
        self.answers = {}
        self.shown = {}
        self.number = next(_NUMBERS)


def changes_by(reading: Reading, base: Scenario) -> Changes:
    given = {table: pd.concat([each.rows for each in origins.parts]) for table, origins in reading.origins.items()}
    if "stocks" not in given:
        return describe_changes(base, reading.scenario, given)
    changes = describe_changes(as_one_lot(base), as_one_lot(reading.scenario), given)
    return with_lots(changes, base, reading.scenario, given["stocks"])


def choose_mode() -> Mode:
    """Until the user chooses, it is the one that `recall_mode` last found."""
    if "import mode" not in st.session_state:
        st.session_state.update({"import mode is chosen": False, "import mode recalled": "new"})
    elif st.session_state["import mode"] != st.session_state["import mode shown"]:
        st.session_state["import mode is chosen"] = True
    if not st.session_state["import mode is chosen"]:
        recalled = st.session_state["import mode recalled"]
        st.session_state.update({"import mode": recalled, "import mode shown": recalled})
    return st.radio(
        "What to do with it",
        list(_MODES),
        format_func=_MODES.__getitem__,
        key="import mode",
        help="Merging updates the rows whose names match, adds the others, and leaves blank cells' old values.",
    )


def recall_mode(attempt: Attempt, reading: Reading) -> None:
    """Files like those of an earlier import open ready to go into the scenario. The page runs again if need be."""
    recalled = Dialogue(attempt.recalled).put(_mode_question(reading))
    if not st.session_state["import mode is chosen"] and recalled != st.session_state["import mode"]:
        st.session_state["import mode recalled"] = recalled
        st.rerun()


def _mode_question(reading: Reading) -> Question:
    shapes = "; ".join(sorted(block.place.shape for block in reading.blocks))
    return Question("table", Place("", shapes), "mode", "", {str(mode): text for mode, text in _MODES.items()}, "new")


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
    # Tables that are only part of a scenario are next month's update to the one that they began.
    is_a_part = not all(scenario.has(name) for name, table in TABLES.items() if table.required)
    next_mode = "merge" if mode == "new" and is_a_part else mode
    space.library.keep_answers([*reading.questions, replace(_mode_question(reading), answer=next_mode)])
    del st.session_state["import"]
    st.session_state["imported"] = True
    st.rerun()
