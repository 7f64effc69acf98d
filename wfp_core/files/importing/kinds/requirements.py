"""Daily requirements: one nutrient a row, or the nutrients across."""

from dataclasses import replace

import numpy as np

from wfp_core.files.importing.block import Block, as_cells
from wfp_core.files.importing.dialogue import NONE, Dialogue
from wfp_core.files.importing.draft import Draft, Records
from wfp_core.files.importing.spelling.headers import likeness
from wfp_core.files.importing.spelling.numerals import parse_numeral
from wfp_core.files.importing.spelling.nutrients import is_nutrient, name_and_unit, nutrient_key
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.files.importing.spelling.words import key_of
from wfp_core.files.importing.steps.assigning_columns import guess_columns
from wfp_core.files.importing.steps.turning import turned
from wfp_core.scenario.tables import TABLES
from wfp_core.scenario.units import unit_factor

_TABLE = TABLES["nutrients"]
_NO_MINIMUMS = (_TABLE["unit"], _TABLE["max_per_day"])


def one_nutrient_a_row(dialogue: Dialogue, block: Block) -> Block:
    """With the nutrients across, each row becomes a column. If only one could hold the minimums, it does."""
    if block.in_format or not len(block):
        return block
    has_nutrients_down = any(sum(map(is_nutrient, block.distinct(header))) > 1 for header in block.labels)
    is_upright = has_nutrients_down or guess_columns(block, [_TABLE["min_per_day"]])
    options = {NONE: "Limits or groups of people", "nutrients": "Nutrients"}
    default = NONE if is_upright else "nutrients"
    if dialogue.choose("shape", block.place, "across", "Across the top are", options, default) == NONE:
        return block
    valued = [h for h in block.headers if block.is_numeric(h) or (h != block.headers[0] and parse_heading(h).unit)]
    labels = as_cells(f"Row {number}" for number in block.numbers)
    if block.headers[0] not in valued:
        labels = np.where(block.texts(block.headers[0]) == "", labels, block.texts(block.headers[0]))
    block = turned(dialogue, block, "name", valued, labels)
    block = replace(block, written_under=block.columns[block.headers[0]])
    others = [label for label in block.headers[1:] if not any(likeness(label, column) for column in _NO_MINIMUMS)]
    return block.with_column("min_per_day", others[0], block.columns[others[0]]) if len(others) == 1 else block


def as_tables(draft: Draft, records: Records) -> list[Records]:
    """A nutrient that the scenario has keeps its name there, and its unit unless one is given."""
    block = records.block
    rows = records.rows
    if "name" in rows and len(rows) and not block.is_complete:
        units = dict(draft.base["nutrients"][["name", "unit"]].to_numpy())
        held = {nutrient_key(name): name for name in units}
        named = []
        for written, unit in zip(records.text("name"), records.text("unit"), strict=True):
            has_unit = not block.in_format and ("unit" not in rows or block.written_under is not None)
            name, in_name = name_and_unit(written) if has_unit else (written, "")
            known = name if name in units else held.get(nutrient_key(name), name)
            named.append((known, unit or in_name or ("kcal" if key_of(name) == "calorie" else units.get(known, ""))))
        rows = rows.assign(
            name=[name or np.nan for name, _ in named], unit=as_cells(unit or np.nan for _, unit in named)
        )
    for number, unit in records.text("unit").items():
        if "%" in unit or (parse_heading(f"({unit})").per_days or 1) != 1:
            message = f"A requirement in “{unit}” cannot be used."
            remedy = "Give the amount for one day, such as 52 g."
            draft.dialogue.error(block.source, int(str(number)), records.headers.get("unit", "unit"), message, remedy)
    if "unit" in rows:
        _check_units_in_cells(draft, records, dict(zip(rows.index, rows["unit"].fillna(""), strict=True)))
    return [records.holding(rows)]


def _check_units_in_cells(draft: Draft, records: Records, unit_of_row: dict[int, str]) -> None:
    block = records.block
    headers = (records.headers.get(name) for name in ("min_per_day", "max_per_day"))
    for header in filter(None, headers) if block.written_under is None else ():
        for number, numeral in zip(block.numbers.tolist(), map(parse_numeral, block.columns[header]), strict=True):
            written = numeral.units.unit if numeral and numeral.units else ""
            if written and (unit := unit_of_row.get(number)) and unit_factor(written, unit) != 1:
                message = f"The figure is in {written}, but its row is in {unit}."
                draft.dialogue.error(block.source, number, header, message, "Use the same unit in both.")
