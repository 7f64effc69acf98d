"""Match a block's headers to the columns that a layout wants."""

from collections.abc import Sequence

from wfp_core.files.importing.blocks import Block
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.headings import parse_heading
from wfp_core.files.importing.numerals import parse_numeral
from wfp_core.files.importing.synonyms import spellings
from wfp_core.files.importing.vocabulary import fold, key_of, squash
from wfp_core.files.importing.wordings import word_value
from wfp_core.scenario.problems import nearest
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import FIRST_TABLES
from wfp_core.wording import listing

KEEP, LEAVE_OUT = "Keep as a note", "Leave out"
_NOUNS = {key_of(word) for table in FIRST_TABLES.values() for word in (table.noun, *table.synonyms)} | {
    "site",
    "food",
    "name",
}
_EXACT = -1
_OPEN = FIRST_TABLES["routes"]["open"]


def _rank(header: str, column: Column) -> int | None:
    """Lower is a better match; None is none."""
    if fold(header) == fold(column.name):
        return _EXACT
    heading, keys = parse_heading(header), spellings(column)
    bare = [word for word in heading.words if squash([word]) not in _NOUNS]
    unnamed = [word for word in heading.words if word not in ("name", "nom", "اسم")]
    for step, key in enumerate((key_of(header), heading.key, squash(unnamed), squash(bare))):
        if key in keys:
            return 100 * step + keys.index(key)
    is_a_rate = not heading.words and heading.currency and (heading.per_grams or heading.unit)
    return 500 if is_a_rate and column.name.endswith("per_mt") else None


def _suits(block: Block, header: str, column: Column, rank: int) -> bool:
    """Whether the cells look like the column's. The format's own name is taken at its word, but for `origin`."""
    cells = block.sample(header)
    if not cells or (rank == _EXACT and (block.in_format or not column.choices)):
        return True
    if column.name == "capacity_mt" and rank != _EXACT and all(word_value(cell, _OPEN) for cell in cells):
        return False  # "Available" over ones and zeros
    if column.kind == "number":
        return any(map(parse_numeral, cells)) or column.required or rank < 200
    return not (column.kind == "flag" or column.choices) or any(word_value(cell, column) is not None for cell in cells)


def _mentions(block: Block, header: str, column: Column) -> bool:
    """Whether a column of figures has one of this column's words among others, as `Overland cost` has."""
    said = {squash([word]) for word in parse_heading(header).words if len(word) > 2}
    return column.kind == "number" and not said.isdisjoint(spellings(column)) and block.is_numeric(header)


def guess_columns(block: Block, columns: Sequence[Column], skip: Sequence[str] = ()) -> dict[str, list[str]]:
    """For each column found, its best header, then any rival that is as good."""
    matches = sorted(
        (rank, order, at, column, header)
        for order, column in enumerate(columns)
        for at, header in enumerate(block.headers)
        if header not in skip and (rank := _rank(header, column)) is not None and _suits(block, header, column, rank)
    )
    found: dict[str, list[str]] = {}
    taken: dict[str, int] = {}
    for rank, _, _, column, header in matches:
        if header not in taken and column.name not in found:
            found[column.name], taken[header] = [header], rank
    for _, _, _, column, header in matches:
        best = found.get(column.name, [""])[0]
        is_twin = header.startswith(f"{best} (") and header[len(best) + 2 : -1].isupper()
        if header not in taken and best and (is_twin or (column.kind == "number" and taken[best] != _EXACT)):
            found[column.name].append(header)
    return found


def map_columns(
    block: Block, columns: Sequence[Column], dialogue: Dialogue, skip: Sequence[str] = ()
) -> tuple[dict[str, str], list[str]]:
    """The header for each column found, and the other headers, to keep. The user may overrule each."""
    guessed, by_label = guess_columns(block, columns, skip), {column.label: column for column in columns}
    default: dict[str, str | None] = {header: KEEP for header in block.headers if header not in skip}
    doubts = {}
    for column in columns:
        headers = guessed.get(column.name, [])
        for header in headers:
            default[header] = column.label if len(headers) == 1 else None
            doubts[header] = f"The columns {listing(f'“{each}”' for each in headers)} could each be {column.name}."
    absent = {column.name: column for column in columns if column.name not in guessed}
    for name, column in absent.items():
        spare = [header for header, reading in default.items() if reading == KEEP]
        alike = [] if block.is_complete else [header for header in spare if _mentions(block, header, column)]
        if len(alike) == 1 and (column.required or name == "cost_per_mt"):
            default[alike[0]] = column.label
            continue
        for header in spare:
            if header in alike or nearest(header, [name], 0.85):
                doubt = f"“{header}” may be {'meant as' if header in alike else 'a misspelling of'} {name}."
                default[header], doubts[header] = None, doubt

    mapped: dict[str, str] = {}
    kept = []
    for header, reading in default.items():
        answer = dialogue.ask(block.source, header, header, [*by_label, KEEP, LEAVE_OUT], reading, "column")
        if answer is None:
            dialogue.error(
                block.source, block.header_row, header, doubts[header], "Name it as the template does, or remove it."
            )
        elif answer == KEEP:
            kept.append(header)
        elif answer == LEAVE_OUT:
            dialogue.note(block.source, "The column was left out.", header)
        elif (first := mapped.setdefault(by_label[answer].name, header)) != header:
            message = f"Both “{first}” and “{header}” are read as {answer}."
            dialogue.error(block.source, block.header_row, header, message, "Choose one of them.")
    if renamed := [f"“{header}” as {name}" for name, header in mapped.items() if header != name]:
        dialogue.note(block.source, f"Read {listing(renamed, len(renamed))}.")
    for column in columns:
        if column.required and column.name not in mapped and block.rows and None not in default.values():
            message = f"No column holds “{column.name}”. The columns are {listing(block.headers, 12)}."
            dialogue.error(
                block.source, block.header_row, column.name, message, "Add the column, or rename the right one."
            )
    return mapped, kept
