"""The form for a scenario's settings."""

from collections.abc import Collection
from typing import Any

import streamlit as st

from wfp_core.scenario.schema import Feature
from wfp_core.scenario.tables import SETTINGS
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.common.typed_numbers import typed_figures
from wfp_core.ui.state import session


def show(features: Collection[Feature], only: Collection[str] = ()) -> None:
    space = session.workspace()
    settings = space.scenario.settings
    given = space.scenario["settings"].set_index("setting")["value"].to_dict()
    boxes = dict(zip(("name", "days", "currency", "budget"), st.columns([3, 1, 1, 2]), strict=True))
    for setting in SETTINGS[1:]:
        if setting.name == "goal" or setting.feature not in features or (only and setting.name not in only):
            continue
        box = boxes.get(setting.name) or st.container()
        value = given.get(setting.name, "") if setting.kind == "number" else getattr(settings, setting.name)
        # The key follows this one value: an undo resets the field, but saving another field leaves it in focus.
        key = f"{setting.name} {space.revision.id} {value}"
        label = safe(setting.heading(settings.currency))
        widget: Any = (
            box.checkbox if setting.kind == "flag" else box.text_area if setting.name == "notes" else box.text_input
        )
        widget(label, value, key=key, help=setting.help, on_change=_set, args=(setting.name, key))


@session.saving
def _set(setting: str, key: str) -> None:
    space = session.workspace()
    value = st.session_state[key]
    if any(each.name == setting and each.kind == "number" for each in SETTINGS):
        [value] = typed_figures([value])
    space.save(space.scenario.with_settings(**{setting: value}), f"Changed the {setting}")
