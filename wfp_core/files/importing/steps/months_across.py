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
_OPENING = {"open": "Whether it is open", "closed": "Whether it is closed"}
CLOSURES = re.compile(r"closure|closed|fermeture")
SUMMARY = re.compile(r"\b(totals?|sum|average|mean|moyenne)\b")


def month_headers(block: Block) -> list[str]:
    """Those over figures, or over words such as open and closed."""
    dated = (header for header in block.headers if parse_month(header))
    return [each for each in dated if block.is_numeric(each) or _is_calendar(block, [each]) or not block.sample(each)]


def _is_calendar(block: Block, headers: list[str]) -> bool:
    cells = [cell for header in headers for cell in block.sample(header)]
    are_flags = bool(cells) and all(word_value(cell, _OPEN) or cell in ("x", "X") for cell in cells)
    return are_flags and not all(map(block.is_numeric, filter(block.sample, headers)))


def likely_months(block: Block, months: list[str]) -> tuple[list[str], list[str]]:
    """The columns to read, and those in doubt: a month given twice, or figures among the months with a like header."""
    of_people = [header for header in months if parse_heading(header).households is False]
    if of_people and all(parse_heading(header).households for header in months if header not in of_people):
        return of_people, []
    dated = [found[:3] for found in map(parse_month, months) if found and found.year]
    later = block.headers[block.headers.index(months[0]) :] if months else []
    odd = (each for each in later if each not in months and block.is_numeric(each) and re.search(r"\d", each))
    twice = (each for each in months if (found := parse_month(each)) and found.rest and dated.count(found[:3]) > 1)
    return months, [each for each in (*odd, *twice) if not SUMMARY.search(fold(each))]


def fields_by_month(block: Block, preset: Preset, headers: list[str]) -> tuple[dict[str, str], list[str]]:
    """By id, the wording of what the cells under months may be; and those that the table speaks of."""
    dated = TABLES[preset.dated_table]
    columns = [each for each in preset.fields if each.kind == "number" and each.name in dated.names]
    named = [each.name for each in columns if any(mentions(text, each) for text in block.clauses)]
    if "open" in dated.names and CLOSURES.search(fold(" ".join(block.clauses))):
        named = ["closed"]
    elif "open" in dated.names and _is_calendar(block, headers):
        named = ["open"]
    return {each.name: each.label for each in columns} | (_OPENING if "open" in dated.names else {}), named


def value_by_month(draft: Draft, block: Block, preset: Preset, headers: list[str]) -> tuple[str, str]:
    """The field that the cells under the months fill, and a header for them."""
    meanings, named = fields_by_month(block, preset, headers)
    said = [*block.clauses.values(), *map(parse_heading, block.headers)]
    is_plain = preset.measure in meanings and (len(meanings) == 1 or any(each.is_about_money for each in said))
    likely = named or ([preset.measure] if is_plain else [])
    default = likely[0] if len(likely) == 1 else None
    prompt = "Under the months is" if default else "What do the figures under the months give?"
    answer = draft.dialogue.choose("shape", block.place, "values", prompt, meanings, default) or next(iter(meanings))
    return ("open", answer.title()) if answer in _OPENING else (answer, "Figures")
