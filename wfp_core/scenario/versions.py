"""Which version of the format a set of tables is in.

A column is a note if only a later format gives its name a meaning. Such a note is renamed when the scenario moves to
that format, so that it never starts to steer the plan.
"""

from collections.abc import Collection, Mapping

import pandas as pd

from wfp_core.scenario.cells import FLAGS, number_of, text_of, texts
from wfp_core.scenario.tables import FORMAT, SETTINGS, TABLES

Frames = Mapping[str, pd.DataFrame]


def _given(settings: pd.DataFrame) -> dict[str, str]:
    if not {"setting", "value"} <= set(settings.columns):
        return {}
    return dict(zip(texts(settings["setting"]), texts(settings["value"]), strict=True))


def stated_version(settings: pd.DataFrame) -> int | None:
    """None if the settings state none. Anything unreadable counts as 1, and validation names it."""
    if not (text := _given(settings).get("format", "")):
        return None
    return int(min(max(number_of(text) or 1, 1), FORMAT))


def added_columns(table: str, after: int = 1, up_to: int = FORMAT) -> list[str]:
    """The columns that later formats add to a table which was there before them."""
    declared = TABLES[table]
    return [column.name for column in declared.columns if max(after, declared.version) < column.version <= up_to]


def added_settings(after: int, up_to: int = FORMAT) -> list[str]:
    return [setting.name for setting in SETTINGS if after < setting.version <= up_to]


def version_for_settings(values: Mapping[str, object], up_to: int = FORMAT) -> int:
    """The first format that has all of these settings which are set. Those of a format past `up_to` are notes."""

    def is_set(name: str) -> bool:
        text = text_of(values.get(name)).lower()
        return bool(text and FLAGS.get(text, True))

    return max((each.version for each in SETTINGS if each.version <= up_to and is_set(each.name)), default=1)


def version_for_tables(frames: Frames) -> int:
    """The first format that has every table with rows."""
    return max((table.version for name, table in TABLES.items() if len(frames[name])), default=1)


def version_for_cells(frames: Frames, version: int) -> int:
    """For tables in this `version`, the first format that has every column and setting with anything in it."""
    filled = (
        TABLES[table][name].version
        for table, frame in frames.items()
        for name in added_columns(table, up_to=version)
        if name in frame and (texts(frame[name]) != "").any()
    )
    return max([version_for_settings(_given(frames["settings"]), version), *filled])


def with_notes_renamed(frame: pd.DataFrame, notes: Collection[str]) -> pd.DataFrame:
    for name in notes:
        free = f"{name} (note)"
        while free in frame:
            free += " (note)"
        frame = frame.rename(columns={name: free})
    return frame


def with_settings_renamed(frame: pd.DataFrame, notes: Collection[str]) -> pd.DataFrame:
    """The same for the rows of the settings table."""
    return frame.replace({"setting": {name: f"{name} (note)" for name in notes}}) if "setting" in frame else frame
