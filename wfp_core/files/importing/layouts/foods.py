"""Foods and what they hold: on one sheet or two, wide or long."""

from dataclasses import replace

from wfp_core.files.importing.blocks import Block
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.headings import parse_heading
from wfp_core.files.importing.layouts import fields
from wfp_core.files.importing.layouts.nutrients import name_and_unit
from wfp_core.files.importing.layouts.plain import read_columns
from wfp_core.files.importing.layouts.prices import grams_in, in_row_units
from wfp_core.files.importing.mapping import guess_columns
from wfp_core.files.importing.quantities import read_column
from wfp_core.files.importing.synonyms import also_called, is_nutrient, nutrient_key
from wfp_core.files.importing.vocabulary import fold
from wfp_core.scenario.cells import scaled, text_of
from wfp_core.scenario.tables import NUTRIENT_VALUE, TABLES
from wfp_core.scenario.units import unit_factor
from wfp_core.wording import listing

_BASES = {"per 100 g": 100.0, "per kg": 1e3, "per g": 1.0, "per tonne": 1e6}
_NOT_A_NUTRIENT = "Not a required nutrient"


def _required(draft: Draft) -> dict[str, str]:
    """Each required nutrient's unit."""
    held = draft.base["nutrients"]
    read = {row.text("name"): row.text("unit") for row in draft.rows["nutrients"] if row.text("name")}
    return dict(zip(held["name"], held["unit"], strict=True)) | read


def _match(draft: Draft, block: Block, label: str, required: dict[str, str], taken: list[str]) -> str | None:
    """The required nutrient that `label` stands for. With none yet, a nutrient is started for it."""
    if label in required:
        return label
    if not required:
        return name_and_unit(label)[0] if is_nutrient(label) or parse_heading(label).unit else None
    free = [name for name in required if name not in taken]
    alike = [name for name in free if fold(name) == fold(label)] or [
        n for n in free if nutrient_key(n) == nutrient_key(label)
    ]
    default = alike[0] if len(alike) == 1 else _NOT_A_NUTRIENT
    answer = (
        draft.dialogue.ask(block.source, label, f"The nutrient in {label}", [*free, _NOT_A_NUTRIENT], default, "unit")
        if free
        else None
    )
    return answer if answer in required else None


def _factor(draft: Draft, block: Block, label: str, name: str, unit: str, context: str = "") -> float:
    """From the figures under `label` to the nutrient's `unit` per 100 g."""
    own = parse_heading("" if label == name else label)
    grams = own.per_grams or parse_heading(context).per_grams
    titled = (clause.per_grams for clause in block.clauses if clause.per_grams and not clause.is_about_money)
    grams = grams or next(titled, 100.0)
    options = _BASES | ({} if grams in _BASES.values() else {f"per {text_of(grams)} g": grams})
    default = next(basis for basis, size in options.items() if size == grams)
    basis = (
        draft.dialogue.ask(
            block.source, f"basis {default}", "Nutrient values are given", list(options), default, "unit"
        )
        or default
    )
    if options[basis] != 100:
        draft.dialogue.note(block.source, f"Nutrient values were read {basis}, and converted to per 100 g.")
    written = own.unit or parse_heading(context).unit
    factor = unit_factor(written, unit) if written and unit else 1.0
    if factor is None:
        message = f"{name} is given in {written} here, but required in {unit}."
        draft.dialogue.error(block.source, block.header_row, label, message, "Use the same unit in both.")
    elif factor != 1:
        draft.dialogue.note(block.source, f"Converted from {written} to {unit}.", label)
    return (factor or 1.0) * 100 / options[basis]


def _times(cells: list[object], factor: float) -> list[object]:
    return [scaled(cell, factor) if isinstance(cell, float) else cell for cell in cells]


def _start_nutrients(draft: Draft, block: Block, labels: dict[str, str]) -> None:
    for name, label in labels.items():
        draft.add(
            "nutrients",
            replace(block, rows=[[]], numbers=[block.header_row]),
            {"name": [name], "unit": [name_and_unit(label)[1]]},
            {},
            implied=True,
        )


def _in_unit(draft: Draft, block: Block, rivals: tuple[str, str], unit: str) -> str:
    """Of two columns for one nutrient, such as kJ and kcal, the one in the unit required."""
    fitting = [header for header in rivals if unit and unit_factor(parse_heading(header).unit, unit) == 1]
    if len(fitting) != 1:
        message = f"Both “{rivals[0]}” and “{rivals[1]}” give the same nutrient."
        draft.dialogue.error(block.source, block.header_row, rivals[1], message, "Keep one of them.")
    return (fitting or rivals)[0]


def read_foods(table: str, draft: Draft, block: Block) -> None:
    """A commodities or nutrition sheet. Either may hold the other's columns, if no other sheet does."""
    required, key = _required(draft), TABLES[table].columns[0]
    given = draft.columns.get("commodities", {}) if table == "nutrition" else {}
    details = [column for column in TABLES["commodities"].columns[1:] if column.name not in given]
    if not block.is_complete or table == "nutrition":
        details += [fields.UNIT, *[fields.CURRENCY] * (table == "commodities")]
    claimed = {h for headers in guess_columns(block, [key, *details]).values() for h in headers if h not in required}
    if key.name not in guess_columns(block, [key]) and not block.is_numeric(block.headers[0]):
        key = also_called(key, block.headers[0])
        claimed.add(block.headers[0])
    nutrients: dict[str, str] = {}
    if table == "nutrition" or "nutrition" not in draft.layouts:
        for header in (h for h in block.headers if h not in claimed and h != key.name):
            is_figures = header in required or block.is_numeric(header) or not block.sample(header)
            name = (
                _match(draft, block, header, required, block.headers)
                if is_figures and (required or not block.is_complete)
                else None
            )
            if name and nutrients.setdefault(name, header) != header:
                nutrients[name] = _in_unit(draft, block, (nutrients[name], header), required.get(name, ""))
    read = read_columns(draft, block, [key, *details], skip=list(nutrients.values()))
    if key.name not in read.cells:
        return
    in_row_units(draft, block, read)
    if table == "nutrition" and "price_per_mt" not in read.cells:
        for number, unit in zip(block.numbers, read.cells.get("unit", []), strict=False):
            if grams_in(text_of(unit)) not in (None, 100):
                message, remedy = (
                    f"The values may be per “{unit}”.",
                    "Give them per 100 g, or say “per kg” in the headers.",
                )
                draft.dialogue.error(block.source, number, read.headers["unit"], message, remedy)
    names, headers = read.cells[key.name], read.headers | dict.fromkeys(("name", "commodity"), read.headers[key.name])
    if table == "commodities":
        draft.add(table, block, read.of(table), headers)
    elif extra := {name: cells for name, cells in read.cells.items() if name not in (key.name, "unit")}:
        draft.add("commodities", block, {"name": names} | extra, headers, implied=True)
    if table == "nutrition" or nutrients:
        values = {}
        for name, header in nutrients.items():
            figures = read_column(draft, block, header, NUTRIENT_VALUE, dash_is_blank=True)
            values[name] = _times(figures, _factor(draft, block, header, name, required.get(name, "")))
        cells = values | (read.of(table) if table == "nutrition" else {"commodity": names})
        order = {header: name for name, header in nutrients.items()}
        in_order = {name: cells[name] for header in block.headers if (name := order.get(header, header)) in cells}
        draft.add("nutrition", block, in_order | cells, headers | nutrients)
        if not required:
            _start_nutrients(draft, block, nutrients)


def _add_amounts(
    draft: Draft,
    block: Block,
    foods: list[object],
    labels: list[str],
    header: str,
    amounts: list[object],
    units: list[str],
) -> None:
    """One food, nutrient and amount for each row."""
    required, distinct = _required(draft), [label for label in dict.fromkeys(labels) if label]
    matched = {label: _match(draft, block, label, required, []) for label in distinct}
    if unused := [label for label, name in matched.items() if name is None]:
        draft.dialogue.note(block.source, f"Left out, as they are not required nutrients: {listing(unused, 12)}.")
    for at, label in enumerate(labels):
        if name := matched.get(label):
            factor = _factor(draft, block, label, name, required.get(name, ""), units[at])
            cells = {"commodity": [foods[at]], name: _times([amounts[at]], factor)}
            draft.add("nutrition", block.only(at), cells, {name: header}, implied=True)
    if not required:
        _start_nutrients(draft, block, {name: label for label, name in matched.items() if name})


def read_long_nutrition(draft: Draft, block: Block) -> None:
    read = read_columns(draft, block, [TABLES["nutrition"]["commodity"], fields.NUTRIENT, fields.AMOUNT, fields.UNIT])
    if {"commodity", "nutrient", "amount"} <= read.cells.keys():
        header, labels = read.headers["amount"], [text_of(cell) for cell in read.cells["nutrient"]]
        units = [f"({text_of(unit)}) {header}" for unit in read.cells.get("unit", [""] * len(labels))]
        _add_amounts(draft, block, read.cells["commodity"], labels, header, read.cells["amount"], units)


def read_nutrition_by_nutrient(draft: Draft, block: Block) -> None:
    unit = guess_columns(block, [fields.UNIT]).get("unit", [])
    labels, units = block.texts(block.headers[0]), block.texts(unit[0]) if unit else [""] * len(block.rows)
    for food in (header for header in block.headers[1:] if header not in unit):
        amounts = read_column(draft, block, food, NUTRIENT_VALUE, dash_is_blank=True)
        _add_amounts(draft, block, [food] * len(labels), labels, food, amounts, units)
