"""A blank workbook, with help and drop-downs."""

import io
from typing import Any

from wfp_core.files.reference import with_requirements
from wfp_core.files.sheets import HEADER_STYLE, new_workbook, write_input_table
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import SETTINGS, SITES, tables_of

ROWS = 2000
_INTRODUCTION = (
    "Fill in one sheet for each table, starting under its header. Select a cell to see its unit.",
    "Optional sheets and columns may stay empty. A blank limit means no limit; 0 means zero.",
    "The nutrients sheet starts with the general ration's requirements. Give each nutrient a column in nutrition.",
)


def template_bytes(version: int = 1) -> bytes:
    """Version 2 adds the sheets and columns for months, stock and several rations, and version 3 all the rest."""
    start = _start(version)
    target = io.BytesIO()
    with new_workbook(target) as workbook:
        _write_help(workbook, version)
        for table in tables_of(version):
            sheet = write_input_table(workbook, start, table)
            for at, column in enumerate(start.columns(table)):
                if column.refers_to == ("periods",) or (table, column.name) == ("periods", "name"):
                    # As text, or Excel would turn 2027-01 into a date.
                    sheet.set_column(at, at, 13, workbook.add_format({"num_format": "@"}))
                unit = column.unit.format(currency="Money")
                prompt = {
                    "input_title": column.label[:32],
                    "input_message": f"{unit}. {column.help}".removeprefix(". ")[:255],
                }
                sheet.data_validation(1, at, ROWS, at, _rule(column) | prompt)
    return target.getvalue()


def _start(version: int) -> Scenario:
    start = with_requirements(Scenario().with_settings(name="My operation", days=30, currency="USD"))
    if version > 1:
        return start.in_format(version)
    # Format 1 enforces every minimum, so a nutrient that is only reported is left out.
    nutrients = start["nutrients"]
    enforced = nutrients[nutrients["priority"] != "reported"].drop(columns="priority")
    nutrition = start["nutrition"][["commodity", *enforced["name"]]]
    return start.replace(nutrients=enforced, nutrition=nutrition).in_simplest_format()


def _rule(column: Column) -> dict[str, Any]:
    if column.kind == "number":
        return {"validate": "decimal", "criteria": "between", "minimum": column.low, "maximum": column.high}
    if column.kind == "flag" or column.choices:
        return {"validate": "list", "source": list(column.choices or ("yes", "no"))}
    if column.refers_to:
        source = f"=Help!$H$2:$H${ROWS + 1}" if column.refers_to[1:] else f"={column.refers_to[0]}!$A$2:$A${ROWS + 1}"
        return {"validate": "list", "source": source, "error_type": "warning"}
    return {"validate": "any"}


def _write_help(workbook: Any, version: int) -> None:
    sheet = workbook.add_worksheet("Help")
    header = workbook.add_format(HEADER_STYLE)
    bold = workbook.add_format({"bold": True})
    wrapped = workbook.add_format({"text_wrap": True, "valign": "top"})
    sheet.set_column(0, 3, 22, wrapped)
    sheet.set_column(4, 4, 90, wrapped)
    for row, line in enumerate(_INTRODUCTION):
        sheet.write_string(row, 0, line, bold)
    row = len(_INTRODUCTION) + 1
    sheet.write_row(row, 0, ["Sheet", "Column or setting", "Needed", "Unit", "Meaning"], header)
    for name, table in tables_of(version).items():
        sheet.write_row(row := row + 1, 0, [name, "", "yes" if table.required else "optional", "", table.help], bold)
        settings = [setting for setting in SETTINGS if setting.version <= version]
        for column in settings if name == "settings" else table.columns:
            cells = [column.name, "yes" if column.required else "", column.unit.format(currency="money"), column.help]
            sheet.write_row(row := row + 1, 1, cells)

    # A drop-down takes one range, so a hidden column lists the three sheets of sites one after another.
    first, second = (f"(COUNTA({table}!$A:$A)-1)" for table in SITES[:2])
    suppliers, hubs, camps = (
        f"INDEX({table}!$A:$A,ROW(){skip})"
        for table, skip in zip(SITES, ("", f"-{first}", f"-{first}-{second}"), strict=True)
    )
    for row in range(1, ROWS + 1):
        sheet.write_formula(
            row, 7, f'=IF(ROW()-1<={first},{suppliers},IF(ROW()-1<={first}+{second},{hubs},{camps}))&""', None, ""
        )
    sheet.set_column(7, 7, None, None, {"hidden": True})
