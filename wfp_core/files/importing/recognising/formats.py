"""Settle the format on entry, so that no later step need know that there are several."""

from collections.abc import Mapping
from dataclasses import replace

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.draft import Outline
from wfp_core.files.importing.presets.catalogue import PRESETS
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.headers import likeness
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import FORMAT, SITES, TABLES, tables_of
from wfp_core.wording import quoted


def _later_columns(kind: str, version: int) -> set[str]:
    """Those that this version lacks. In its files, a column of such a name is a note."""
    tables = SITES if kind == "sites" else [PRESETS[kind].table]
    known = {name for table in tables for name in TABLES[table].as_in(max(version, TABLES[table].version)).names}
    return {name for table in tables for name in TABLES[table].names} - known


def confirmed_version(dialogue: Dialogue, kinds: Mapping[Block, str], stated: int) -> int:
    """Files that have both tables and columns of a later format may be in that one, whatever their settings say."""
    tables = {PRESETS[kind].table for kind in kinds.values()}
    later = min(each for each in range(stated, FORMAT + 1) if tables <= set(tables_of(each)))
    for block, kind in kinds.items():
        if columns := sorted(set(block.headers) & _later_columns(kind, stated) - _later_columns(kind, later)):
            prompt = f"The setting “format” is {stated}, but some sheets need {later}. Should {quoted(columns)} count?"
            options = {"yes": f"Yes, read everything as format {later}", "no": "No, that is a note"}
            answer = dialogue.choose("table", block.place, "format", prompt, options, remedy="Raise the setting.")
            return later if answer == "yes" else stated
    return stated


def preset_in_format(kind: str, block: Block, outline: Outline) -> Preset:
    """With the fields that this table may fill. Our own exports have only their table's, under their own names."""
    preset = PRESETS[kind]
    later = _later_columns(kind, outline.version_of_exports if block.is_complete else outline.version)
    others = {*block.headers} - {*TABLES[preset.table].names}

    def applies(column: Column) -> bool:
        if block.is_complete and kind != "nutrition":
            is_declared = column.name in TABLES[preset.table].names and column.name not in later
            is_a_date = column.name == "use_by" and outline.stated_version is None and _has_like(others, column)
            return is_a_date or (is_declared and (column.name in block.columns or not column.feature))
        # Room in a store must never be taken for throughput, even in one period.
        is_room = column.name == "storage_mt" and _has_like({*block.headers} - later, column)
        return column.name not in later or (is_room and outline.stated_version is None)

    return replace(preset, fields=tuple(filter(applies, preset.fields)))


def _has_like(headers: set[str], column: Column) -> bool:
    return any(likeness(header, column) for header in headers)
