"""Which headers are months, and what the cells under them give."""

import re

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.choices import word_value
from wfp_core.files.importing.spelling.headers import mentions
from wfp_core.files.importing.spelling.months import parse_month
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.files.importing.spelling.words import fold
from wfp_core.scenario.tables import TABLES

_OPEN = TABLES["routes"]["open"]
_WHEN_OPEN = "Whether it is open"
_WHEN_CLOSED = "Whether it is closed"
_CLOSURES = re.compile(r"closure|closed|fermeture")
SUMMARY = re.compile(r"\b(totals?|sum|average|mean|moyenne)\b")


def month_headers(block: Block) -> list[str]:
    """Those over figures, or over words such as open and closed."""
    dated = (header for header in block.headers if parse_month(header))
    return [
        header
        for header in dated
        if block.is_numeric(header) or _is_calendar(block, [header]) or not block.sample(header)
    ]


def _is_calendar(block: Block, headers: list[str]) -> bool:
    cells = [cell for header in headers for cell in block.sample(header)]
    return (
        bool(cells)
        and all(word_value(cell, _OPEN) or cell in ("x", "X") for cell in cells)
        and not all(map(block.is_numeric, filter(block.sample, headers)))
    )


def misspelt_months(block: Block, months: list[str]) -> list[str]:
    """Columns of figures among or after the months, with a number in their header."""
    later = block.headers[block.headers.index(months[0]) :] if months else []
    return [
        each
        for each in later
        if each not in months and block.is_numeric(each) and re.search(r"\d", each) and not SUMMARY.search(fold(each))
    ]


def fields_by_month(block: Block, preset: Preset, headers: list[str]) -> tuple[dict[str, tuple[str, str]], list[str]]:
    """What the cells under months may be, each with its field and header; and those that the table speaks of."""
    dated = TABLES[preset.dated_table]
    columns = [each for each in preset.fields if each.kind == "number" and each.name in dated.names]
    meanings = {each.label: (each.name, "Figures") for each in columns}
    named = [each.label for each in columns if any(mentions(text, each) for text in block.clauses)]
    if "open" not in dated.names:
        return meanings, named
    meanings |= {_WHEN_OPEN: ("open", "Open"), _WHEN_CLOSED: ("open", "Closed")}
    is_of_closures = bool(_CLOSURES.search(fold(" ".join(block.clauses))))
    if _is_calendar(block, headers) or is_of_closures:
        return meanings, [_WHEN_CLOSED if is_of_closures else _WHEN_OPEN]
    return meanings, named


def value_by_month(draft: Draft, block: Block, preset: Preset, headers: list[str]) -> tuple[str, str]:
    """The field that the cells under the months fill, and a header for them."""
    meanings, named = fields_by_month(block, preset, headers)
    usual = [label for label, (name, _) in meanings.items() if name == preset.measure]
    said = [*block.clauses.values(), *map(parse_heading, block.headers)]
    is_plain = len(meanings) == 1 or any(each.is_about_money for each in said)
    likely = named or (usual if is_plain else [])
    default = likely[0] if len(likely) == 1 else None
    prompt = "Under the months is" if default else "What do the figures under the months give?"
    answer = draft.dialogue.choose("shape", block.place, "values", prompt, list(meanings), default)
    return meanings[answer or next(iter(meanings))]
