"""One import in progress: the files, the answers so far, and the reading they give."""

from dataclasses import dataclass, field
from pathlib import PurePath

import streamlit as st

from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.reader import Mode, Reading, read_uploads
from wfp_core.files.importing.unpack.files import Upload
from wfp_core.scenario.model import Scenario
from wfp_core.ui import session
from wfp_core.wording import listing


@dataclass
class Attempt:
    uploads: list[Upload]
    answers: dict[str, str] = field(default_factory=dict)
    _last: tuple[object, Reading] | None = None

    def read(self, base: Scenario, mode: Mode) -> Reading:
        inputs = (dict(self.answers), mode, None if mode == "new" else base)
        if self._last is None or self._last[0] != inputs:
            self._last = inputs, read_uploads(self.uploads, Dialogue(dict(self.answers)), base, mode)
        return self._last[1]


def attempt_for(uploads: list[Upload]) -> Attempt:
    """Answers last as long as the files stay the same."""
    attempt: Attempt | None = st.session_state.get("import")
    if attempt is None or attempt.uploads != uploads:
        attempt = st.session_state["import"] = Attempt(uploads)
    return attempt


@session.saving
def finish(attempt: Attempt, reading: Reading, mode: Mode) -> None:
    space, scenario = session.workspace(), reading.scenario
    label = f"Imported {listing(upload.name for upload in attempt.uploads)}"
    if mode != "new":
        space.save(scenario, label)
    elif (scenario["settings"]["setting"] == "name").any() or len(attempt.uploads) > 1:
        space.create(scenario, label)
    else:
        space.create(scenario.with_settings(name=PurePath(attempt.uploads[0].name).stem), label)
    del st.session_state["import"]
    st.session_state["imported"] = True
