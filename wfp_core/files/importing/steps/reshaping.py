"""Turn what runs across a table (months, foods or sites) into rows, so that every later step sees one value a row."""

from dataclasses import replace

import numpy as np

from wfp_core.files.importing.block import Block, as_cells
from wfp_core.files.importing.dialogue import NONE
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.presets.fields import UNIT
from wfp_core.files.importing.presets.preset import Across, Preset
from wfp_core.files.importing.spelling.choices import NO_VALUE
from wfp_core.files.importing.spelling.months import parse_month
from wfp_core.files.importing.spelling.unit_phrases import says_only_units
from wfp_core.files.importing.spelling.units import parse_heading, without_units
from wfp_core.files.importing.spelling.words import fold, tokens
from wfp_core.files.importing.steps.assigning_columns import guess_columns
from wfp_core.files.importing.steps.months_across import (
    SUMMARY,
    fields_by_month,
    likely_months,
    month_headers,
    value_by_month,
)
from wfp_core.files.importing.steps.reading_months import month_names
from wfp_core.scenario.cells import text_of
from wfp_core.wording import listing, quoted

_TO = ("to", "destination", "vers")


def reshape(draft: Draft, block: Block, preset: Preset) -> Block:
    if not preset.across or block.is_complete or "period" in block.pinned:
        return block
    # A corner such as "Cost per tonne" stands over names, and is about the grid.
    corner = [each for each in block.headers[:1] if each in block.labels and parse_heading(each).is_about_money]
    own = guess_columns(block, preset.fields, skip=corner)
    found = {each.name: _headers_across(draft, block, each, preset, own) for each in preset.across}
    likely = max(found, key=lambda name: len(found[name]))
    if likely == "destinations" and set(tokens(block.headers[0])[:1]) & set(_TO):
        likely = "origins"
    options = {NONE: "Nothing: one value a row"} | {name: name.title() for name in found}
    default = likely if found[likely] else NONE
    answer = draft.dialogue.choose("shape", block.place, "across", "Across the top are", options, default)
    if answer not in found:
        return block
    taken = {header for headers in own.values() for header in headers[:1] if not block.is_numeric(header)}
    spare = [header for header in block.headers[1:] if header not in taken]
    across = next(each for each in preset.across if each.name == answer)
    candidates = found[answer] or list(filter(block.is_numeric, spare))
    usual, odd = (candidates, []) if across.tables else likely_months(block, candidates)
    prompt = f"{quoted(odd, 4)}: not one month each. Which columns should count?" if odd else "In these columns"
    subject = f"columns of {answer.title()}"
    chosen = draft.dialogue.choose_several("shape", block.place, subject, prompt, spare, None if odd else usual)
    if not (headers := [header for header in spare if header in (chosen or usual)]):
        return block
    draft.dialogue.note(block.source, f"Read with {answer} across: {listing(headers, 5)}.")
    unread = [header for header in candidates if header not in headers]
    block = replace(block, columns={header: block.columns[header] for header in block.headers if header not in unread})
    return _unfolded(draft, block, preset, across, headers)


def _headers_across(draft: Draft, block: Block, across: Across, preset: Preset, own: dict[str, list[str]]) -> list[str]:
    if not across.tables:
        headers = month_headers(block)
        is_dated = len(headers) > 1 or (draft.base.has_periods and preset.measure not in own)
        has_value = preset.measure or fields_by_month(block, preset, headers)[1]
        return headers if is_dated and has_value and not block.has_required_columns else []
    names = set(map(fold, draft.names(*across.tables)))
    named = [header for header in block.headers[1:] if {fold(header), fold(without_units(header))} & names]
    if across.field in own and not set(own[across.field]) & set(named):
        return []
    if preset.measure in own and own[preset.measure][0] not in named:
        return named if across.is_extra else []
    # With no other column of values, every column of figures is one of these, whether its name is known or not.
    taken = {header for headers in own.values() for header in headers}
    taken |= {header for header in block.headers if SUMMARY.search(fold(header))}
    figures = [each for each in block.headers[1:] if each in named or (block.is_numeric(each) and each not in taken)]
    is_plain_grid = across is preset.across[0] and across.may_be_unknown and not month_headers(block)
    return figures if named or is_plain_grid else []


def _unfolded(draft: Draft, block: Block, preset: Preset, across: Across, headers: list[str]) -> Block:
    labels, units = _labels_and_units(draft, block, across, headers)
    value, title = (preset.measure, "Figures") if across.tables else value_by_month(draft, block, preset, headers)
    valued = [column for column in preset.fields if column.name == value]
    beside = guess_columns(block, valued, skip=headers).get(value)
    if beside and across.is_extra:  # a figure for all, beside those for some
        headers = [beside[0], *headers]
        labels = ["", *labels]
        units = [beside[0], *units]
    cells = np.concatenate([block.columns[header] for header in headers])
    which = np.repeat(np.arange(len(headers)), len(block))
    rest = replace(block, columns={name: each for name, each in block.columns.items() if name not in headers})
    long = replace(rest.only(np.tile(np.arange(len(block)), len(headers))), written_under=as_cells(headers)[which])

    corner = block.headers[0]
    if across.down and not guess_columns(rest, [column for column in preset.fields if column.name == across.down]):
        prompt = next(column.label for column in preset.fields if column.name == across.down)
        down = draft.dialogue.choose("columns", block.place, across.down, prompt, rest.headers, corner) or corner
        long = long.with_column(across.down, down, long.columns[down])
    long = long.with_column(across.field, f"Its {across.field}", as_cells(labels)[which])
    corner = corner if parse_heading(corner).is_about_money else corner.removeprefix(without_units(corner))
    is_one_unit = len(set(units)) == 1
    common_unit = units[0] or corner if is_one_unit and value != "open" else ""
    long = long.with_column(value, f"{title} {common_unit}".strip(), cells)
    if not is_one_unit:
        written = as_cells(unit if says_only_units(unit) else "" for unit in units)[which]
        for header in guess_columns(long, [UNIT]).get("unit", [])[:1]:
            written = as_cells(f"{own} {other}".strip() for own, other in zip(written, long.texts(header), strict=True))
        long = long.with_column("unit", "Its unit", written)
    is_empty = np.array([fold(text_of(cell)) in ("", *NO_VALUE) for cell in cells], bool)
    if across.keeps_blanks:
        cells[is_empty] = ""
    kept = np.flatnonzero(~is_empty | across.keeps_blanks | ((as_cells(labels)[which] == "") & across.is_extra))
    return long.only(kept[np.argsort(long.numbers[kept], kind="stable")])


def _labels_and_units(draft: Draft, block: Block, across: Across, headers: list[str]) -> tuple[list[str], list[str]]:
    """What each header names, and what it says besides."""
    if not across.tables:
        months = month_names(draft, block, "headers", headers)
        rests = [found.rest if (found := parse_month(header)) else "" for header in headers]
        # A word merged over the months stands only with the first.
        return [months.get(header, header) for header in headers], rests if any(rests[1:]) else [rests[0]] * len(rests)
    known = set(map(fold, draft.names(*across.tables)))
    labels = [header if fold(header) in known else without_units(header) for header in headers]
    return labels, [header.removeprefix(label).strip(" _,") for header, label in zip(headers, labels, strict=True)]
