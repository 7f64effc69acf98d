"""Which version of the format a set of tables is in.

In format 1, a column is a note even if format 2 gives its name a meaning. Such a note is renamed when the scenario
moves to format 2, so that it never starts to steer the plan.
"""

from collections.abc import Mapping

import pandas as pd

from wfp_core.scenario.cells import FLAGS, number_of, text_of, texts
from wfp_core.scenario.tables import FIRST_TABLES, SETTINGS, TABLES

Frames = Mapping[str, pd.DataFrame]

ADDED_SETTINGS = tuple(setting.name for setting in SETTINGS if setting.feature)


def _given(settings: pd.DataFrame) -> dict[str, str]:
    if not {"setting", "value"} <= set(settings.columns):
        return {}
    return dict(zip(texts(settings["setting"]), texts(settings["value"]), strict=True))


def stated_version(settings: pd.DataFrame) -> int | None:
    """None if the settings state none. Anything unreadable counts as 1, and validation names it."""
    if not (text := _given(settings).get("format", "")):
        return None
    return 2 if (number_of(text) or 1) >= 2 else 1


def added_columns(table: str) -> list[str]:
    """The columns that format 2 adds to a table of format 1."""
    return [column.name for column in TABLES[table].columns if column.feature]


def needs_format_2(settings: Mapping[str, object]) -> bool:
    values = (text_of(settings.get(name)).lower() for name in ADDED_SETTINGS)
    return any(value and FLAGS.get(value, True) for value in values)


def has_format_2_tables(frames: Frames) -> bool:
    return any(len(frames[name]) for name, table in TABLES.items() if table.feature)


def uses_format_2_cells(frames: Frames) -> bool:
    """Whether tables in format 2 have anything in the columns or settings that format 1 lacks."""
    if needs_format_2(_given(frames["settings"])):
        return True
    columns = (frames[table][name] for table in FIRST_TABLES for name in added_columns(table) if name in frames[table])
    return any((texts(cells) != "").any() for cells in columns)


def with_notes_renamed(table: str, frame: pd.DataFrame, notes: pd.Index) -> pd.DataFrame:
    """`frame` with each of its `notes` out of the way of format 2's columns."""
    for name in notes.intersection(added_columns(table)):
        free = f"{name} (note)"
        while free in frame:
            free += " (note)"
        frame = frame.rename(columns={name: free})
    return frame


def with_settings_renamed(frame: pd.DataFrame, notes: pd.Series) -> pd.DataFrame:
    """The same for the rows of the settings table."""
    if "setting" not in frame:
        return frame
    return frame.replace({"setting": {name: f"{name} (note)" for name in notes[notes.isin(ADDED_SETTINGS)]}})
