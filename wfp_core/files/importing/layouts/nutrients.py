"""Daily requirements: one nutrient a row, or all of them in one row."""

from wfp_core.files.importing.blocks import Block
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.headings import parse_heading, without_units
from wfp_core.files.importing.layouts.plain import read_columns
from wfp_core.files.importing.quantities import read_column
from wfp_core.files.importing.synonyms import spellings
from wfp_core.files.importing.vocabulary import key_of
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.tables import TABLES

_TABLE = TABLES["nutrients"]


def name_and_unit(header: str) -> tuple[str, str]:
    unit = parse_heading(header).unit
    return without_units(header), {"μg": "µg", "kj": "kJ", "iu": "IU"}.get(unit, unit)


def read_nutrients(draft: Draft, block: Block) -> None:
    read = read_columns(draft, block, _TABLE.columns)
    cells = read.of("nutrients")
    if "name" in cells and "unit" not in cells and not block.in_format:
        split = [name_and_unit(text_of(name)) for name in cells["name"]]
        cells |= {"name": [name for name, _ in split], "unit": [unit for _, unit in split]}
    for number, unit in zip(block.numbers, map(text_of, cells.get("unit", [])), strict=False):
        if "%" in unit or (parse_heading(f"({unit})").per_days or 1) != 1:
            message, remedy = f"A requirement in “{unit}” cannot be used.", "Give the amount for one day, such as 52 g."
            draft.dialogue.error(block.source, number, read.headers.get("unit", "unit"), message, remedy)
    draft.add("nutrients", block, cells, read.headers)


def read_requirement_row(draft: Draft, block: Block) -> None:
    valued = [
        header
        for header in block.headers
        if block.is_numeric(header) or (header != block.headers[0] and parse_heading(header).unit)
    ]
    labelled = block.headers[0] not in valued
    labels = [f"{row[0] if labelled else 'Row'} (row {n})" for row, n in zip(block.rows, block.numbers, strict=True)]
    keys = [key_of(text_of(row[0])) if labelled else "" for row in block.rows]
    special = {
        name: keys.index(key) for name in ("unit", "max_per_day") for key in keys if key in spellings(_TABLE[name])
    }
    options = [label for at, label in enumerate(labels) if at not in special.values()]
    chosen = (
        draft.dialogue.ask(
            block.source,
            "row",
            "Which row holds the daily minimums?",
            options,
            options[0] if len(options) == 1 else None,
        )
        if options
        else None
    )
    if chosen is None:
        message = f"There are {len(options)} rows of requirements, and everyone gets the same ration."
        draft.dialogue.error(block.source, None, "", message, "Keep one row of minimums.")
        return
    rows = {"min_per_day": labels.index(chosen)} | special
    for header in valued:
        name, unit = name_and_unit(header)
        cells: dict[str, list[object]] = {"name": [name], "unit": [unit]}
        for column, at in rows.items():
            cells[column] = read_column(draft, block.only(at), header, _TABLE[column])
        draft.add("nutrients", block.only(rows["min_per_day"]), cells, dict.fromkeys(cells, header))
    draft.dialogue.note(block.source, f"{chosen} was read as the daily minimum of {len(valued)} nutrients.")
