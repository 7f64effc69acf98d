"""Find the table in a sheet: its header row, its columns and its data rows."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest

from xlsxwriter.utility import xl_col_to_name

from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.headings import Heading, parse_heading
from wfp_core.files.importing.numerals import parse_numeral
from wfp_core.files.importing.synonyms import is_header_word
from wfp_core.files.importing.unpack.sheet import MOST_COLUMNS, Cell, Sheet, over_limit
from wfp_core.files.importing.vocabulary import fold
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.tables import FIRST_TABLES
from wfp_core.wording import listing, shorten

HEADER_WITHIN = 40
_FORMAT_NAMES = {name for table in FIRST_TABLES.values() for name in table.names}


@dataclass(frozen=True, eq=False)
class Block:
    """`numbers` holds each row's number in the sheet. `above` holds the rows over the header, with theirs."""

    name: str
    source: str
    separator: str
    above: list[tuple[int, list[Cell]]]
    header_row: int
    headers: list[str]
    rows: list[list[Cell]]
    numbers: list[int]

    @cached_property
    def title(self) -> str:
        return " ".join(text_of(cell) for _, cells in self.above for cell in cells)

    @cached_property
    def clauses(self) -> list[Heading]:
        """The sheet's name and each phrase above its header. A unit there applies only to what its phrase is about."""
        texts = [self.name, *(text_of(cell) for _, cells in self.above for cell in cells)]
        return [parse_heading(clause) for text in texts for clause in re.split(r"[;,.]\s|\s(?:and|et)\s", text)]

    def only(self, at: int) -> "Block":
        return replace(self, rows=[self.rows[at]], numbers=[self.numbers[at]])

    def cells(self, header: str) -> list[Cell]:
        at = self.headers.index(header)
        return [row[at] for row in self.rows]

    def texts(self, header: str) -> list[str]:
        return [text_of(cell) for cell in self.cells(header)]

    def sample(self, header: str) -> list[Cell]:
        """The first filled cells."""
        return [cell for cell in self.cells(header) if cell != ""][:200]

    def is_numeric(self, header: str) -> bool:
        """Whether at least half of the filled cells are numbers."""
        cells = self.sample(header)
        return 2 * sum(parse_numeral(cell) is not None for cell in cells) >= len(cells) > 0

    @property
    def in_format(self) -> bool:
        """Whether the sheet has a table's own name and key columns, spelled as the format does."""
        return self.name in FIRST_TABLES and set(FIRST_TABLES[self.name].key[:1]) <= set(self.headers)

    @property
    def is_complete(self) -> bool:
        """Whether it also has all that table's columns, as our own exports do."""
        return self.in_format and set(FIRST_TABLES[self.name].names) <= set(self.headers)

    @cached_property
    def decimal_marks(self) -> set[str]:
        """The decimal marks that its text cells prove."""
        columns = [self.cells(header) for header in self.headers if self.is_numeric(header)]
        numerals = (
            parse_numeral(cell) for cell in {cell for column in columns for cell in column if isinstance(cell, str)}
        )
        return {numeral.clue for numeral in numerals if numeral and numeral.clue}

    def without(self, dropped: set[int]) -> "Block":
        kept = [at for at, number in enumerate(self.numbers) if number not in dropped]
        return replace(self, rows=[self.rows[at] for at in kept], numbers=[self.numbers[at] for at in kept])


def filled(row: list[Cell]) -> list[Cell]:
    return [cell for cell in row if cell != ""]


def _header_score(row: list[Cell]) -> tuple[float, int]:
    cells = filled(row)
    words = [cell for cell in cells if isinstance(cell, str) and parse_numeral(cell) is None]
    known = sum(1.5 if fold(word).replace(" ", "_") in _FORMAT_NAMES else is_header_word(word) for word in words)
    return known - (len(cells) - len(words)), len(words)


def _likely_header(rows: dict[int, list[Cell]]) -> int:
    first = next(iter(rows))
    if rows[first][0] in ("commodity", "ration") and len(filled(rows[first])) > 1:
        return first  # the nutrition table's other headers are any names at all
    scores = {number: _header_score(row) for number, row in rows.items()}
    best = max(scores, key=scores.__getitem__)
    widest = max(len(filled(row)) for row in rows.values())
    plausible = [number for number, (known, words) in scores.items() if known >= 0 and words >= 0.6 * widest]
    fallback = next(iter(plausible), first)
    # One known word in a row of data ("Port", "Depot") must not outrank a real header above it.
    is_outranked = scores[best][0] <= 1 and fallback < best and scores[fallback][1] >= max(2, scores[best][1])
    return best if scores[best][0] > 0 and not is_outranked else fallback


def find_block(sheet: Sheet, dialogue: Dialogue) -> Block | None:
    """None for an empty sheet."""
    rows = {number: row for number, row in enumerate(sheet.rows, 1) if any(cell != "" for cell in row)}
    if not rows:
        return None
    if max(map(len, rows.values())) > MOST_COLUMNS:
        raise over_limit(sheet.source, f"{MOST_COLUMNS:,} columns")
    early = {number: rows[number] for number in list(rows)[:HEADER_WITHIN]}
    options = {f"Row {n}: {shorten(', '.join(map(text_of, filled(row))), 50)}": n for n, row in early.items()}
    likely = list(options)[list(early).index(_likely_header(early))]
    at = options[dialogue.ask(sheet.source, "header", "Header row", list(options), likely, "sheet") or likely]
    above = [(number, filled(row)) for number, row in early.items() if number < at]
    header, body = [text_of(cell) for cell in rows[at]], {number: row for number, row in rows.items() if number > at}
    _check_widths(sheet, len(header), body, dialogue)
    header = _absorb_subheaders(sheet.source, header, body, dialogue)

    width = max([len(header), *map(len, body.values())])
    header += [""] * (width - len(header))
    grid = [row + [""] * (width - len(row)) for row in body.values()]
    used = [column for column in range(width) if header[column] or any(row[column] != "" for row in grid)]
    names: list[str] = []
    for column in used:
        name = header[column] or f"column {xl_col_to_name(column)}"
        while name in names:
            name += f" ({xl_col_to_name(column)})"
        names.append(name)
    data = grid if len(used) == width else [[row[column] for column in used] for row in grid]
    return Block(sheet.name, sheet.source, sheet.separator, above, at, names, data, list(body))


def _check_widths(sheet: Sheet, width: int, body: dict[int, list[Cell]], dialogue: Dialogue) -> None:
    """In a text file, a row longer than its header has usually had a name or number split in two."""
    if not sheet.separator:
        return
    longer = [number for number, row in body.items() if len(row) > width]
    if len(longer) < len(body) or len({len(body[number]) for number in longer}) > 1:
        suspects = longer
    else:
        suspects = [number for number in longer if filled(body[number][width:])]
    for number in suspects[:20]:
        if len(filled(body[number])) > 1:
            message = f"The row has {len(body[number])} cells, but the header has {width}."
            remedy = f"Put quotation marks around any name or number that holds “{sheet.separator}”."
            dialogue.error(sheet.source, number, "", message, remedy)


def _absorb_subheaders(source: str, header: list[str], body: dict[int, list[Cell]], dialogue: Dialogue) -> list[str]:
    """Take HXL tags, a row of units and a second line of headers out of `body`. The last two join the header."""
    for number in list(body)[:2]:
        cells = [text_of(cell) for cell in body[number]]
        said = [
            cell for cell, above in zip(cells, [*header, *[""] * len(cells)], strict=False) if cell and cell != above
        ]
        is_blanked = bool(said) and not cells[0].strip("-–")
        said = [cell for cell in said if cell.strip("-–°")]
        units = [parse_heading(cell) for cell in said]
        # One "#name" on its own is more likely a name than a tag.
        if (len(said) > 1 or "+" in "".join(said)) and all(cell[0] == "#" and cell[1:2].isalpha() for cell in said):
            dialogue.note(source, "The row of HXL tags was left out.", row=number)
        elif (
            (said or is_blanked)
            and cells[0] not in said
            and all(u.has_units and not u.words for u in units)
            and not any(map(parse_numeral, said))
        ):
            below = [*cells, *[""] * len(header)]
            header = [
                f"{name} ({unit.strip('()[]')})" if unit in said else name
                for name, unit in zip(header, below, strict=False)
            ]
            dialogue.note(source, f"The row was read as the columns' units: {listing(said) or 'none'}.", row=number)
        elif (
            said and cells[0] in ("", header[0]) and "" in header[1 : len(cells)] and not any(map(parse_numeral, said))
        ):
            padded = [*header, *[""] * (len(cells) - len(header))]
            parents = [next(filter(None, padded[at::-1]), "") for at in range(len(padded))]
            header = [
                f"{parent} {cell}".strip() if cell in said else parent for parent, cell in zip_longest(parents, cells)
            ]
            dialogue.note(source, "The row was read as the second line of the header.", row=number)
        else:
            break
        del body[number]
    return header
