"""The tables as they are being read. Each row remembers where it came from."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from wfp_core.files.importing.blocks import Block
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import TABLES


@dataclass(slots=True)
class Row:
    """Blank cells are absent from `values`. A row that is only `implied` by another table may repeat freely."""

    values: dict[str, object]
    block: Block
    number: int
    headers: Mapping[str, str]
    implied: bool = False

    def text(self, column: str) -> str:
        return text_of(self.values.get(column))


@dataclass
class Draft:
    """`base` is the scenario being added to, which is empty for a new one. `currency` is blank until one is seen.

    `version` is the format that the scenario will be in. With `keeps_notes`, the sheets say that they are in format 1.
    """

    dialogue: Dialogue
    blocks: list[Block]
    base: Scenario
    currency: str = ""
    days: float = 30.0
    layouts: set[str] = field(default_factory=set)
    version: int = 1
    keeps_notes: bool = False
    rows: dict[str, list[Row]] = field(default_factory=lambda: defaultdict(list))
    columns: dict[str, dict[str, None]] = field(default_factory=dict)

    def add(
        self,
        table: str,
        block: Block,
        columns: Mapping[str, list[object]],
        headers: Mapping[str, str],
        *,
        only: Iterable[int] | None = None,
        implied: bool = False,
    ) -> list[Row]:
        """Add a row for each of the block's, or those at positions `only`."""
        self.columns.setdefault(table, {}).update(dict.fromkeys(columns))
        added = [
            Row(
                {name: cells[at] for name, cells in columns.items() if cells[at] != ""},
                block,
                block.numbers[at],
                headers,
                implied,
            )
            for at in (range(len(block.rows)) if only is None else only)
        ]
        self.rows[table] += added
        return added

    def imply(self, table: str, source: Row, **values: object) -> None:
        self.columns.setdefault(table, {}).update(dict.fromkeys(values))
        self.rows[table].append(Row(values, source.block, source.number, {}, implied=True))

    def names(self, *tables: str) -> list[str]:
        """Those read so far, then the base scenario's."""
        read = [row.text(TABLES[table].key[0]) for table in tables for row in self.rows[table]]
        held = [name for table in tables for name in self.base[table][TABLES[table].key[0]].tolist()]
        return [name for name in dict.fromkeys([*read, *held]) if name]
