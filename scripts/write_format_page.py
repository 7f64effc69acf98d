"""Write docs/format.md from the table declarations.

python -m scripts.write_format_page
"""

from wfp_core.resources import ROOT
from wfp_core.scenario.schema import LARGEST, Column, Table
from wfp_core.scenario.tables import SETTINGS, TABLES
from wfp_core.wording import listing

INTRODUCTION = f"""# Scenario format

<!-- Generated from wfp_core/scenario/tables by `python -m scripts.write_format_page`. -->

A scenario is a set of tables, kept as the sheets of one workbook or as CSV files in a folder or zip. This is the form
that the program writes. It also reads [many others](importing.md).

- Capacities are for each period. Rations are grams per person per day. Nutrient values are per 100 g.
- A blank limit is no limit, and 0 is zero. Numbers run from 0 to {LARGEST:.0e} unless a range is given.
- Columns that the format does not know are kept as text and written out again.
- A supplier charges its offer price. Without an offer it charges the list price, unless it is `offers_only`.
- A route needs a cost: its own, one in `route_costs`, or a rate for a listed path that uses it.
- A route into a supplier or out of a camp is ignored, with a warning.
- Each leg of a listed path must be a row of `routes`, so that it can be closed or given a capacity.
- CSV files are UTF-8. Text that starts with `=`, `+`, `-` or `@` is written with an apostrophe in front, so that a
  spreadsheet does not run it, and is read back without it.

Format 2 adds what is marked ², all of it optional. A scenario that uses none of it is saved as format 1.

- A file is in format 2 if its `format` setting says so, or if a table marked ² has rows.
- In format 1, a column is a note even if format 2 uses its name. It is renamed `name (note)` when the scenario moves to
  format 2, unless you move it yourself by setting `format` to 2.
- Two rows that hold for the same thing in the same period are an error.
- `paths` cannot be used with `periods`. Without `periods`, lead times are ignored, with a warning.
"""


def _holds(column: Column) -> str:
    if column.kind == "flag":
        return f"yes or no; blank is {'yes' if column.default else 'no'}"
    if column.kind == "number":
        limits = f"at least {column.low:g}" if column.low else ""
        if column.high < LARGEST:
            limits = f"{column.low:g} to {column.high:,g}"
        return ", ".join(filter(None, [column.unit.format(currency="money"), limits])) or "number"
    return listing(column.choices, joint="or") or ("name" if column.refers_to else "text")


def _mark(declared: Table | Column) -> str:
    return " ²" if declared.feature else ""


def page() -> str:
    lines = [INTRODUCTION]
    for name, table in TABLES.items():
        columns, what = (SETTINGS, "Setting") if name == "settings" else (table.columns, "Column")
        layout = " Its columns are `setting` and `value`." if name == "settings" else ""
        lines += [f"## {name}{_mark(table)}{'' if table.required else ' (optional)'}", "", table.help + layout, ""]
        lines += [f"| {what} | Required | Holds | Meaning |", "|---|---|---|---|"]
        for each in columns:
            mark = "" if table.feature else _mark(each)
            lines.append(f"| `{each.name}`{mark} | {'yes' * each.required} | {_holds(each)} | {each.help} |")
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    (ROOT / "docs" / "format.md").write_text(page(), "utf-8")
