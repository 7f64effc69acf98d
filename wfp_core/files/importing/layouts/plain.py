"""One row of the sheet is one row of a table."""

from collections.abc import Sequence
from dataclasses import dataclass

from wfp_core.files.importing.blocks import Block
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.mapping import map_columns
from wfp_core.files.importing.quantities import read_column
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import FIRST_TABLES, TABLES, tables_of
from wfp_core.wording import listing

_REMARKS = ("notes", "source")


@dataclass(frozen=True)
class Read:
    """By column name: its cells and its header. `notes` holds the columns that are only kept."""

    cells: dict[str, list[object]]
    headers: dict[str, str]
    notes: dict[str, list[object]]
    version: int

    def of(self, table: str) -> dict[str, list[object]]:
        """The cells that belong in `table`, and the notes, renamed where they would clash with its columns."""
        names = tables_of(self.version)[table].names
        notes = {f"{name} (as written)" if name in names else name: cells for name, cells in self.notes.items()}
        return {name: cells for name, cells in self.cells.items() if name in names} | notes


def read_columns(draft: Draft, block: Block, columns: Sequence[Column], skip: Sequence[str] = ()) -> Read:
    """`skip` holds the headers that the caller reads itself."""
    headers, kept = map_columns(block, columns, draft.dialogue, skip)
    if figures := [f"“{header}”" for header in kept if block.is_numeric(header)]:
        message = f"Kept as notes, with no effect on the plan: {listing(figures, 12)}."
        remedy = "" if block.is_complete else "If the plan should use one, name it as the template does."
        draft.dialogue.say("warning" if remedy else "note", block.source, None, "", message, remedy)
    if (
        texts := [f"“{header}”" for header in kept if not block.is_numeric(header) and header not in _REMARKS]
    ) and not block.is_complete:
        draft.dialogue.note(block.source, f"Kept as notes: {listing(texts, 12)}.")
    cells = {c.name: read_column(draft, block, headers[c.name], c) for c in columns if c.name in headers}
    return Read(cells, headers, {header: list(block.texts(header)) for header in kept}, draft.version)


def base_columns(table: str) -> tuple[Column, ...]:
    return FIRST_TABLES.get(table, TABLES[table]).columns


def added_columns(draft: Draft, block: Block, table: str) -> list[Column]:
    """The columns that format 2 adds to a table of format 1, where the sheet has them by their own names."""
    if draft.version == 1 or draft.keeps_notes or table not in FIRST_TABLES:
        return []
    return [column for column in TABLES[table].columns if column.feature and column.name in block.headers]


def read_plain(table: str, draft: Draft, block: Block) -> None:
    read = read_columns(draft, block, [*base_columns(table), *added_columns(draft, block, table)])
    draft.add(table, block, read.of(table), read.headers)


def read_across(
    draft: Draft,
    block: Block,
    table: str,
    fixed: dict[str, list[object]],
    across: dict[str, list[object]],
    keys: tuple[str, str],
) -> None:
    """Unfold a wide table. Each filled cell of `across` is a row, whose `keys` take the cell's header and value."""
    for name, cells in across.items():
        columns = fixed | {keys[0]: list[object]([name] * len(cells)), keys[1]: cells}
        only = [at for at, cell in enumerate(cells) if cell != ""]
        draft.add(table, block, columns, dict.fromkeys(keys, name), only=only)
