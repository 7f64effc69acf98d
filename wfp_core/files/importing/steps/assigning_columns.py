"""Say which column holds each field. Only a header that is one of the field's names fills it unasked."""

import math
import re
from collections.abc import Collection, Sequence

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.presets import fields as helpers
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.choices import word_value
from wfp_core.files.importing.spelling.headers import Likeness, likeness, mentions, spellings
from wfp_core.files.importing.spelling.months import parse_month
from wfp_core.files.importing.spelling.numerals import parse_numeral
from wfp_core.files.importing.spelling.unit_phrases import says_only_units
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.files.importing.spelling.words import fold, key_of, squash
from wfp_core.files.importing.steps.quantities import quantity_of
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.problems import nearest
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import TABLES
from wfp_core.wording import listing, quoted

NO_COLUMN = "No column"
_SEVERAL = "Several columns, added up"
_OPEN = TABLES["routes"]["open"]
# Headers that say only that a column holds figures.
_PLAIN_WORDS = ("number", "value", "amount", "quantity", "nombre", "valeur")


def _suits(block: Block, header: str, column: Column, how: Likeness) -> bool:
    """Whether the cells look like the column's. The format's own name is taken at its word, but for `origin`."""
    cells = block.sample(header)
    if not cells or (how == Likeness.OWN_NAME and (block.in_format or not column.choices)):
        return True
    if column.kind == "number":
        if likeness(header, _OPEN) and all(word_value(cell, _OPEN) for cell in cells):
            return False  # "Available" over ones and zeros
        return any(map(parse_numeral, cells)) or column.required or how <= Likeness.WITHOUT_UNITS
    return not (column.kind == "flag" or column.choices) or any(word_value(cell, column) is not None for cell in cells)


def guess_columns(block: Block, columns: Sequence[Column], skip: Collection[str] = ()) -> dict[str, list[str]]:
    """For each field found, its best header, then any rival that is as good."""
    found = {name: [header] for name, header in block.pinned.items()}
    taken: dict[str, tuple[Likeness, int] | None] = dict.fromkeys([*skip, *block.pinned.values()])
    matches = sorted(
        (rank, order, at, header)
        for order, column in enumerate(columns)
        for at, header in enumerate(block.headers)
        if header not in taken and (rank := likeness(header, column)) and _suits(block, header, column, rank[0])
    )
    for rank, order, _, header in matches:
        if header not in taken and columns[order].name not in found:
            found[columns[order].name] = [header]
            taken[header] = rank
    for rank, order, _, header in matches:
        column = columns[order]
        best = found.get(column.name, [""])[0]
        if header not in taken and (best_rank := taken.get(best)):
            is_twin = header.startswith(f"{best} (") and header[len(best) + 2 : -1].isupper()
            is_rival = best_rank[0] != Likeness.OWN_NAME if column.kind == "number" else rank == best_rank
            found[column.name] += [header] if is_twin or is_rival else []
    return {column.name: found[column.name] for column in columns if column.name in found}


def best_columns(block: Block, columns: Sequence[Column], skip: Collection[str] = ()) -> dict[str, str]:
    return {name: headers[0] for name, headers in guess_columns(block, columns, skip).items()}


def assign_columns(draft: Draft, block: Block, fields: Sequence[Column], preset: Preset) -> dict[str, str] | None:
    """The header of each field that the table has. None if a required one is not settled."""
    guessed = guess_columns(block, fields)
    spoken_for = {
        header for headers in guess_columns(block, [*fields, *helpers.SELECTORS]).values() for header in headers
    }
    spare = [header for header in block.headers if header not in spoken_for and header not in block.pinned.values()]
    assigned = dict(block.pinned)
    is_settled = True
    for column in (column for column in fields if column.name not in block.pinned):
        default, doubt = _reading(draft, block, column, guessed.get(column.name, []), spare, preset)
        options = [*_own_headers(block), NO_COLUMN]
        if _may_be_a_sum(block, column):
            options.append(_SEVERAL)
        remedy = "Name it as the template does, or answer on the dashboard's Import page."
        answer = draft.dialogue.choose(
            "columns",
            block.place,
            column.name,
            doubt or column.label,
            options,
            default,
            at=(block.header_row, ""),
            remedy=remedy,
        )
        if answer == _SEVERAL:
            answer, *more = _added_columns(draft, block, column) or [""]
            assigned |= {f"{column.name}{helpers.PLUS}{header}": header for header in more}
        if answer and answer != NO_COLUMN:
            assigned[column.name] = answer
            spare = [header for header in spare if header != answer]
        elif column.required and len(block):
            is_settled = False
            if answer:
                message = f"No column holds “{column.name}”."
                draft.dialogue.error(block.source, block.header_row, "", message, "Choose one, or leave the table out.")
    # A column that the user gave to one field is no longer read as another by default.
    by_default = {name for name, headers in guessed.items() if headers[:1] == [assigned.get(name)]}
    moved = {header for name, header in assigned.items() if name not in by_default}
    assigned = {name: header for name, header in assigned.items() if name not in by_default or header not in moved}
    if renamed := [
        f"“{header}” as {name}" for name, header in assigned.items() if header != name and name not in block.pinned
    ]:
        draft.dialogue.note(block.source, f"Read {listing(renamed, len(renamed))}.")
    is_settled &= not len(block) or all(column.name in assigned for column in fields if column.required)
    return assigned if is_settled else None


def _reading(
    draft: Draft, block: Block, column: Column, named: list[str], spare: list[str], preset: Preset
) -> tuple[str | None, str]:
    """The header that the reader is sure of, or None and its doubt."""
    is_own_name = bool(named) and fold(named[0]) == fold(column.name)
    if block.is_complete and len(named) < 2:
        return (named or [NO_COLUMN])[0], ""
    figures = list(filter(block.is_numeric, spare))
    is_weighed = column.kind == "number" and (column.unit or column.name == preset.measure) and not is_own_name
    alike = [header for header in figures if mentions(header, column)] if is_weighed else []
    if named and is_weighed and re.search(r"^totals?$|\b(19|20)\d\d\b", fold(named[0])):
        alike = figures  # a total may be of anything, and a year may be past
    if named and _is_sum_of(block, named[0], [*named[1:], *alike]):
        return named[0], ""
    if len(named) + len(alike) > 1:
        return None, f"The columns {quoted([*named, *alike])} could each be {column.name}."
    if named:
        doubt = preset.doubts[column.name](draft, block, named[0], spare) if column.name in preset.doubts else ""
        return None if doubt else named[0], doubt
    if column.name == preset.measure and len(figures) == 1 and _is_plain(figures[0], column):
        return figures[0], ""
    if alike and not column.required:
        return None, f"“{alike[0]}” may be meant as {column.name}. Which column holds it?"
    if misspelt := [header for header in spare if column.label and nearest(header, [column.name], 0.85)]:
        return None, f"“{misspelt[0]}” may be a misspelling of {column.name}. Which column holds it?"
    if not column.required or not len(block):
        return NO_COLUMN, ""
    if column.kind == "text" and (header := _holding_known_names(draft, block, column, spare, preset)):
        return header, ""
    candidates = quoted(figures if column.kind == "number" and figures else _own_headers(block))
    return None, f"No column is sure to hold “{column.name}”. Which does: {candidates}?"


def _may_be_a_sum(block: Block, column: Column) -> bool:
    quantity = quantity_of(column)
    return (quantity.adds_up or quantity.is_money) and len(block.figures) > 1 and not block.is_complete


def _added_columns(draft: Draft, block: Block, column: Column) -> list[str]:
    """Such as women and men, or a rate and its loading charge."""
    prompt = f"Which columns add up to {column.label.lower()}?"
    chosen = draft.dialogue.choose_several("columns", block.place, f"sum of {column.name}", prompt, block.figures, None)
    return [header for header in block.figures if header in (chosen or ())]


def _own_headers(block: Block) -> list[str]:
    return [header for header in block.headers if header not in block.pinned.values()]


def _is_sum_of(block: Block, total: str, parts: list[str]) -> bool:
    """As a caseload is of its women and men."""
    rows = zip(*(map(parse_numeral, block.columns[header][:50]) for header in (total, *parts)), strict=True)
    values = [[numeral.value(".") if numeral else 0.0 for numeral in row] for row in rows]
    return len(parts) > 1 and all(math.isclose(whole, sum(rest), rel_tol=1e-3) for whole, *rest in values)


def _is_plain(header: str, column: Column) -> bool:
    """For a table's only figures: whether the header says nothing against them."""
    quantity = quantity_of(column)
    heading = parse_heading(header)
    is_a_month = (dated := parse_month(header)) is not None and not dated.rest
    says_nothing = key_of(header) in _PLAIN_WORDS or heading.key in _PLAIN_WORDS
    is_money = quantity.is_money and squash(list(heading.words[-1:])) in spellings(column)
    is_a_unit = says_only_units(header) and not (quantity.is_money or quantity.misfit(heading))
    return says_nothing or is_a_month or is_money or is_a_unit


def _holding_known_names(draft: Draft, block: Block, column: Column, spare: list[str], preset: Preset) -> str | None:
    """The first spare column that is mostly names of the right kind."""
    known = set(map(fold, draft.names(*column.refers_to or (preset.table,))))
    for header in spare:
        cells = block.sample(header)
        if 2 * sum(fold(text_of(cell)) in known for cell in cells) >= len(cells) > 0:
            return header
    return (
        spare[0]
        if preset.starts_with_names and spare[:1] == block.headers[:1] and not block.is_numeric(spare[0])
        else None
    )
