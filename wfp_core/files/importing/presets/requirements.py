"""Daily requirements: one nutrient a row, or the nutrients across."""

from dataclasses import replace

import numpy as np

from wfp_core.files.importing.block import Block, as_cells
from wfp_core.files.importing.draft import Draft, Records
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.headers import likeness
from wfp_core.files.importing.spelling.numerals import parse_numeral
from wfp_core.files.importing.spelling.nutrients import is_nutrient, name_and_unit
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.files.importing.steps.assigning_columns import guess_columns
from wfp_core.files.importing.steps.turning import turned
from wfp_core.scenario.tables import TABLES
from wfp_core.scenario.units import unit_factor

_TABLE = TABLES["nutrients"]
_NO_MINIMUMS = (_TABLE["unit"], _TABLE["max_per_day"])


def one_nutrient_a_row(draft: Draft, block: Block) -> Block:
    """With the nutrients across, each row becomes a column. If only one could hold the minimums, it does."""
    has_rows_of_nutrients = (
        guess_columns(block, [_TABLE["min_per_day"]]) or sum(map(is_nutrient, block.distinct(block.headers[0]))) > 1
    )
    if block.in_format or has_rows_of_nutrients or not len(block):
        return block
    valued = [h for h in block.headers if block.is_numeric(h) or (h != block.headers[0] and parse_heading(h).unit)]
    labels = as_cells(f"Row {number}" for number in block.numbers)
    if block.headers[0] not in valued:
        labels = np.where(block.texts(block.headers[0]) == "", labels, block.texts(block.headers[0]))
    block = turned(draft, block, "name", valued, labels)
    block = replace(block, written_under=block.columns[block.headers[0]])
    others = [label for label in block.headers[1:] if not any(likeness(label, column) for column in _NO_MINIMUMS)]
    return block.with_column("min_per_day", others[0], block.columns[others[0]]) if len(others) == 1 else block


def deliver(_: Preset, draft: Draft, records: Records) -> None:
    block = records.block
    rows = records.rows
    if "name" in rows and not block.in_format:
        split = [name_and_unit(name) for name in records.text("name")]
        written = records.text("unit").to_numpy()
        if "unit" not in rows or block.written_under is not None:
            rows = rows.assign(
                name=[name for name, _ in split], unit=np.where(written != "", written, [unit for _, unit in split])
            )
    for number, unit in records.text("unit").items():
        if "%" in unit or (parse_heading(f"({unit})").per_days or 1) != 1:
            message = f"A requirement in “{unit}” cannot be used."
            remedy = "Give the amount for one day, such as 52 g."
            draft.dialogue.error(block.source, int(str(number)), records.headers.get("unit", "unit"), message, remedy)
    if "unit" in rows:
        _check_units_in_cells(draft, records, dict(zip(rows.index, rows["unit"].fillna(""), strict=True)))
    draft.add("nutrients", records.holding(rows))


def _check_units_in_cells(draft: Draft, records: Records, unit_of_row: dict[int, str]) -> None:
    block = records.block
    headers = (records.headers.get(name) for name in ("min_per_day", "max_per_day"))
    for header in filter(None, headers) if block.written_under is None else ():
        for number, numeral in zip(block.numbers.tolist(), map(parse_numeral, block.columns[header]), strict=True):
            written = numeral.units.unit if numeral and numeral.units else ""
            if written and (unit := unit_of_row.get(number)) and unit_factor(written, unit) != 1:
                message = f"The figure is in {written}, but its row is in {unit}."
                draft.dialogue.error(block.source, number, header, message, "Use the same unit in both.")
