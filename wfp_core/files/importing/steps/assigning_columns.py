"""Say which column holds each field. Only a header that is one of the field's names fills it unasked."""

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.dialogue import NONE, Question, worded
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.presets import fields as helpers
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.choices import word_value
from wfp_core.files.importing.spelling.headers import Likeness, is_code, likeness, mentions, spellings
from wfp_core.files.importing.spelling.months import parse_month
from wfp_core.files.importing.spelling.numerals import parse_numeral
from wfp_core.files.importing.spelling.unit_phrases import says_only_units
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.files.importing.spelling.words import fold, key_of, squash, tokens
from wfp_core.files.importing.units.quantities import quantity_of
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.problems import nearest
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import TABLES
from wfp_core.wording import listing, quoted

_SUM = "(sum)"
_OPEN = TABLES["routes"]["open"]
# Headers that say only that a column holds figures.
_PLAIN_WORDS = {"number", "value", "amount", "quantity", "nombre", "valeur"}
_BOUNDS = {"min", "max", "minimum", "maximum", "lowest", "highest"}
_VAGUE_CAPACITY = ("capacity", "capacite", "maxcapacity", "warehousecapacity", "stock")


def _suits(block: Block, header: str, column: Column, how: Likeness) -> bool:
    """Whether the cells look like the column's. The format's own name is taken at its word, but for `origin`."""
    cells = block.sample(header)
    if not cells and len(block) and column.required and column.kind == "text":
        return how == Likeness.OWN_NAME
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


def assign_columns(draft: Draft, block: Block, preset: Preset) -> dict[str, str] | None:
    """The header of each field that the table has. None if a required one is not settled."""
    dialogue = draft.dialogue
    fields = preset.fields
    if "period" in block.pinned and block.written_under is not None:  # the months give one figure, and no other
        fields = tuple(replace(each, required=False) if each.kind == "number" else each for each in fields)
    guessed = guess_columns(block, fields)
    spoken_for = guess_columns(block, [*fields, helpers.DATE, helpers.YEAR, helpers.PHASE]).values()
    spare = [header for header in block.headers if not any(header in headers for headers in spoken_for)]
    own = [header for header in block.headers if header not in block.pinned.values()]
    assigned = dict(block.pinned)
    for column in (column for column in fields if column.name not in block.pinned):
        default, doubt = _reading(draft, block, column, guessed.get(column.name, []), spare, preset)
        quantity = quantity_of(column)
        options = worded(own) | {NONE: "No column"}
        if (quantity.adds_up or quantity.is_money) and len(block.figures) > 1 and not block.is_complete:
            options[_SUM] = "Several columns, added up"
        months = filter(parse_month, block.figures if column.kind == "number" else ())
        question = Question("columns", block.place, column.name, doubt or column.label, options, default)
        question = replace(question, is_offered=column.kind == "text" and default in spare, seen=tuple(months))
        answer = dialogue.insist(question, (block.header_row, ""), "Name it as the template does.")
        if answer == _SUM:  # such as women and men, or a rate and its loading charge
            prompt = f"Which columns add up to {column.label.lower()}?"
            subject = f"sum of {column.name}"
            chosen = dialogue.choose_several("columns", block.place, subject, prompt, block.figures, None)
            answer, *more = [header for header in block.figures if header in (chosen or ())] or [""]
            assigned |= {f"{column.name}{helpers.PLUS}{header}": header for header in more}
        if answer and answer != NONE:
            assigned[column.name] = str(answer)
            spare = [header for header in spare if header != answer]
        elif answer and column.required and len(block):
            message = f"No column holds “{column.name}”."
            dialogue.error(block.source, block.header_row, "", message, "Choose one, or leave the table out.")
    # A column that the user gave to one field is no longer read as another by default.
    by_default = {name for name, headers in guessed.items() if headers[:1] == [assigned.get(name)]}
    moved = {header for name, header in assigned.items() if name not in by_default}
    assigned = {name: header for name, header in assigned.items() if name not in by_default or header not in moved}
    if renamed := [f"“{header}” as {name}" for name, header in assigned.items() if header != name and header in own]:
        dialogue.note(block.source, f"Read {listing(renamed, len(renamed))}.")
    return assigned if not len(block) or all(column.name in assigned for column in fields if column.required) else None


def _reading(
    draft: Draft, block: Block, column: Column, named: list[str], spare: list[str], preset: Preset
) -> tuple[str | None, str]:
    """The header that the reader is sure of, or None and its doubt."""
    if block.is_complete and len(named) < 2:
        return (named or [NONE])[0], ""
    figures = list(filter(block.is_numeric, spare))
    rivals = _rivals(block, column, named, spare, preset)
    if named and _is_sum_of(block, named[0], [*named[1:], *rivals]):
        return named[0], ""
    if len(named) + len(rivals) > 1:
        return None, f"The columns {quoted([*named, *rivals])} could each be {column.name}."
    if named and draft.outline.plans_by_month and preset.table == "hubs" and _may_be_storage(block, named[0]):
        return None, f"“{named[0]}” could be room to store, or a limit for each month. Which column is that limit?"
    if named:
        return named[0], ""
    if column.name == preset.measure and len(figures) == 1 and _is_plain(figures[0], column):
        return figures[0], ""
    if rivals and not column.required:
        return None, f"“{rivals[0]}” may be meant as {column.name}. Which column holds it?"
    if misspelt := [header for header in spare if column.label and nearest(header, [column.name], 0.85)]:
        return None, f"“{misspelt[0]}” may be a misspelling of {column.name}. Which column holds it?"
    if not column.required or not len(block):
        return NONE, ""
    if column.kind == "text" and (header := _naming(draft, block, column, spare, preset)):
        return header, ""
    candidates = quoted(figures if column.kind == "number" and figures else block.headers)
    return None, f"No column is sure to hold “{column.name}”. Which does: {candidates}?"


def _rivals(block: Block, column: Column, named: list[str], spare: list[str], preset: Preset) -> list[str]:
    """The spare columns that may hold the field, though their headers are none of its names."""
    if named and column.name == "name" and likeness(named[0], helpers.AREA):  # a camp may have a name of its own
        fewest = max(2, len(block.distinct(named[0])))
        texts = (each for each in block.labels if each in spare and not is_code(each))
        return [each for each in texts if sum(not parse_month(text) for text in block.distinct(each)) >= fewest]
    is_own_name = bool(named) and fold(named[0]) == fold(column.name)
    if column.kind != "number" or not (column.unit or column.name == preset.measure) or is_own_name:
        return []
    figures = list(filter(block.is_numeric, spare))
    if named and re.search(r"^totals?$|\b(19|20)\d\d\b", fold(named[0])):
        return figures  # a total may be of anything, and a year may be past
    alike = [each for each in figures if mentions(each, column)]
    if quantity_of(column).is_money:
        return [each for each in alike if not (named and _BOUNDS & set(tokens(each)))]
    return [each for each in alike if not parse_heading(each).is_about_money]


def _may_be_storage(block: Block, header: str) -> bool:
    heading = parse_heading(header)
    is_vague = heading.key in _VAGUE_CAPACITY and not heading.per_days and header != "capacity_mt"
    return is_vague and not guess_columns(block, [TABLES["hubs"]["storage_mt"]])


def _is_sum_of(block: Block, total: str, parts: list[str]) -> bool:
    """As a caseload is of its women and men."""
    rows = zip(*(map(parse_numeral, block.columns[header][:50]) for header in (total, *parts)), strict=True)
    values = [[numeral.value(".") if numeral else 0.0 for numeral in row] for row in rows]
    return len(parts) > 1 and all(math.isclose(whole, sum(rest), rel_tol=1e-3) for whole, *rest in values)


def _is_plain(header: str, column: Column) -> bool:
    """For a table's only figures: whether the header says nothing against them."""
    quantity = quantity_of(column)
    is_a_month = (dated := parse_month(header)) is not None and not dated.rest
    heading = parse_heading(header)
    is_money = quantity.is_money and squash(list(heading.words[-1:])) in spellings(column)
    is_a_unit = says_only_units(header) and not (quantity.is_money or quantity.misfit(heading))
    return bool({key_of(header), heading.key} & _PLAIN_WORDS) or is_a_month or is_money or is_a_unit


def _naming(draft: Draft, block: Block, column: Column, spare: list[str], preset: Preset) -> str | None:
    """The first spare column that is mostly known names. Of foods, also the wordiest that tells most rows apart."""
    known = set(map(fold, draft.names(*column.refers_to or (preset.table,))))
    for header in spare:
        cells = block.sample(header)
        if 2 * sum(fold(text_of(cell)) in known for cell in cells) >= len(cells) > 0:
            return header
    texts = [header for header in block.labels if header in spare and preset.lists_foods and not is_code(header)]
    telling = [header for header in texts if len(block.distinct(header)) >= 0.8 * len(block)]
    return max(telling, key=lambda header: len("".join(block.distinct(header))), default=None)
