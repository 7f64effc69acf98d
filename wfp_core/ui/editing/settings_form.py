"""The form for a scenario's settings."""

from collections.abc import Collection
from functools import partial

import streamlit as st

from wfp_core.scenario.schema import Column, Feature
from wfp_core.scenario.tables import SETTINGS
from wfp_core.ui.common.escaping import safe_label
from wfp_core.ui.common.number_fields import in_currency
from wfp_core.ui.state import saved_fields, session
from wfp_core.ui.state.workspace import Workspace


def show(features: Collection[Feature], only: Collection[str] = ()) -> None:
    """A number that is given is never hidden, so that a faulty one can be mended."""
    scenario = session.scenario()
    given = scenario["settings"].set_index("setting")["value"].to_dict()
    boxes = dict(zip(("name", "days", "currency", "budget"), st.columns([3, 1, 1, 2]), strict=True))
    for setting in SETTINGS[1:]:
        text = given.get(setting.name, "")
        is_in_use = setting.feature in features or (
            text and setting.kind == "number" and scenario.version >= setting.version
        )
        if setting.name != "goal" and is_in_use and (setting.name in only or not only):
            with boxes.get(setting.name) or st.container():
                _field(setting, text)


def _field(setting: Column, text: str) -> None:
    settings = session.scenario().settings
    label = setting.heading(settings.currency)
    save = partial(_save, setting.name)
    if setting.kind == "number":
        column = in_currency(setting, settings.currency)
        saved_fields.number(label, text, column, name=f"setting {setting.name}", save=save, help=setting.help)
    else:
        widget = st.checkbox if setting.kind == "flag" else st.text_area if setting.name == "notes" else st.text_input
        value = getattr(settings, setting.name)
        saved_fields.field(
            widget,
            safe_label(label),
            value,
            name=f"setting {setting.name}",
            save=save,
            follows=value,
            help=setting.help,
        )


def _save(setting: str, space: Workspace, value: object) -> None:
    space.save(space.scenario.with_settings(**{setting: value}), f"Changed the {setting}")
