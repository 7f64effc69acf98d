"""Which column of a food table gives each nutrient."""

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.dialogue import NONE, worded
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.presets.catalogue import PRESETS
from wfp_core.files.importing.presets.fields import NUTRIENT_PREFIX
from wfp_core.files.importing.spelling.nutrients import is_nutrient, name_and_unit, nutrient_in, nutrient_key
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.files.importing.spelling.words import fold
from wfp_core.files.importing.steps.assigning_columns import guess_columns
from wfp_core.scenario.units import unit_factor
from wfp_core.wording import quoted


def required_nutrients(draft: Draft) -> dict[str, str]:
    """Each one's unit."""
    units = dict(zip(draft.base["nutrients"]["name"], draft.base["nutrients"]["unit"], strict=True))
    for records in draft.of("nutrients"):
        units |= dict(zip(records.text("name"), records.text("unit"), strict=True))
    return {name: unit for name, unit in units.items() if name}


def with_nutrients_pinned(draft: Draft, block: Block) -> Block:
    required = required_nutrients(draft)
    others = guess_columns(block, [*PRESETS["commodities"].fields, *PRESETS["nutrition"].fields])
    claimed = {header for headers in others.values() for header in headers if header not in required}
    spare = [
        each for each in block.headers[1:] if each not in claimed and (each in required or _is_valued(block, each))
    ]
    if not required and not block.is_complete:
        required = _started(spare)
    for name, unit in required.items():
        free = [header for header in spare if header == name or header not in (*required, *block.pinned.values())]
        if header := _column_for(draft, block, name, unit, free):
            block = block.with_column(NUTRIENT_PREFIX + name, header, block.columns[header])
    return block


def _is_valued(block: Block, header: str) -> bool:
    """A nutrient's column of cells such as 1520(360) must not pass for a note."""
    cells = block.sample(header)
    has_digits = is_nutrient(header) and all(any(map(str.isdecimal, str(cell))) for cell in cells)
    return block.is_numeric(header) or not cells or has_digits


def _started(headers: list[str]) -> dict[str, str]:
    """With no requirements yet, each nutrient of the table is one. Energy is taken in kcal."""
    found: dict[str, tuple[str, str]] = {}
    for header in sorted(headers, key=lambda each: parse_heading(each).unit in ("kj", "iu")):
        if is_nutrient(header) or parse_heading(header).unit:
            found.setdefault(nutrient_key(header), name_and_unit(header))
    return dict(found.values())


def _column_for(draft: Draft, block: Block, name: str, unit: str, headers: list[str]) -> str | None:
    if (name in headers and (block.in_format or len(headers) == 1)) or not headers:
        return name if headers else None

    def doubt(header: str) -> tuple[bool, int, bool]:
        factor = unit_factor(written, unit) if unit and (written := parse_heading(header).unit) else 1.0
        is_same = fold(name_and_unit(header)[0]) == fold(name)
        return factor is None, 0 if is_same else nutrient_in(header).doubt, factor != 1

    key = nutrient_key(name)
    alike = [each for each in headers if fold(each) == fold(name) or key in (nutrient_in(each).key, nutrient_key(each))]
    alike.sort(key=doubt)
    is_sure = bool(alike) and doubt(alike[0])[1] < 3 and (len(alike) == 1 or doubt(alike[0]) < doubt(alike[1]))
    default = alike[0] if is_sure else None if alike else NONE
    prompt = name if default else f"Which column gives {name}: {quoted(alike, joint='or')}?"
    options = worded(headers) | {NONE: "No column"}
    answer = draft.dialogue.choose("columns", block.place, NUTRIENT_PREFIX + name, prompt, options, default)
    return answer if answer in headers else None
