"""Fields that save what is typed in them.

They have no `on_change`, because a second quick move by the user breaks a callback off and Streamlit never calls it
again. Instead each run starts by saving every field that differs from what was last saved of it.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import streamlit as st

from wfp_core.scenario.cells import text_of
from wfp_core.scenario.schema import Column
from wfp_core.ui.common.escaping import safe_label
from wfp_core.ui.common.number_fields import UnusableNumber, checked, read_number
from wfp_core.ui.state import session
from wfp_core.ui.state.workspace import Workspace

Save = Callable[[Workspace, Any], None]


@dataclass
class _Field:
    scenario_id: str
    saved: object
    save: Save


def _fields() -> dict[str, _Field]:
    return st.session_state.setdefault("saved fields", {})


def field(
    widget: Callable[..., Any],
    label: str,
    *arguments: Any,
    name: str,
    save: Save,
    follows: object = None,
    **options: Any,
) -> Any:
    """Draw the widget and return its value. It starts afresh in another scenario, and whenever `follows` changes."""
    scenario_id = session.workspace().revision.id
    key = f"{name} {_start(name, (scenario_id, follows))}"
    shown = widget(label, *arguments, key=key, **options)
    _fields().setdefault(key, _Field(scenario_id, shown, save)).save = save
    return shown


def _start(name: str, followed: object) -> int:
    """Counts up and never back, or an undo could bring a key's old text back."""
    starts: dict[str, tuple[object, int]] = st.session_state.setdefault("field starts", {})
    last, number = starts.get(name, (followed, 0))
    starts[name] = followed, number + (last != followed)
    return starts[name][1]


def number(label: str, value: object, column: Column, *, name: str, save: Save, **options: Any) -> None:
    """`save` gets a number that fits `column`, or None for a blank. Other text stays in the field, with a message."""
    stored = text_of(value)

    def save_if_usable(space: Workspace, text: str) -> None:
        with suppress(UnusableNumber):
            save(space, read_number(text, column, stored))

    # It follows this one value: an undo resets the field, but saving another field leaves it in focus.
    text = field(st.text_input, safe_label(label), stored, name=name, save=save_if_usable, follows=stored, **options)
    checked(text, column, stored)


def save_changes() -> None:
    """Run before every page. It saves what was typed even if the user has already left that page."""
    fields = _fields()
    for key, each in list(fields.items()):
        if key not in st.session_state or each.scenario_id != session.workspace().revision.id:
            fields.pop(key, None)
        elif (shown := st.session_state[key]) != each.saved:
            _save(each, shown)


@session.saving
def _save(changed: _Field, shown: object) -> None:
    space = session.workspace()
    with space.lock:
        changed.save(space, shown)
        changed.saved = shown


def kept(part: str) -> str:
    """Text that the library keeps beside the open scenario, outside its revisions."""
    space = session.workspace()
    return space.library.cover(space.revision.id).get(part, b"").decode()


def keeping(part: str) -> Save:
    return lambda space, value: space.library.keep_cover(space.revision.id, part, str(value or "").encode())
