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

Formats 2 and 3 add what is marked ² and ³, all of it optional. A scenario is saved in the first format that has all it
uses.

- A file is in the format that its `format` setting names, or a later one if a table of that format has rows.
- A column is a note if only a later format uses its name. It is renamed `name (note)` when the scenario moves to that
  format, unless you move it yourself by changing the `format` setting.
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
    return {1: "", 2: " ²", 3: " ³"}[declared.version]


def page() -> str:
    lines = [INTRODUCTION]
    for name, table in TABLES.items():
        columns, what = (SETTINGS, "Setting") if name == "settings" else (table.columns, "Column")
        layout = " Its columns are `setting` and `value`." if name == "settings" else ""
        lines += [f"## {name}{_mark(table)}{'' if table.required else ' (optional)'}", "", table.help + layout, ""]
        lines += [f"| {what} | Required | Holds | Meaning |", "|---|---|---|---|"]
        for each in columns:
            mark = _mark(each) if each.version > table.version else ""
            lines.append(f"| `{each.name}`{mark} | {'yes' * each.required} | {_holds(each)} | {each.help} |")
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    (ROOT / "docs" / "format.md").write_text(page(), "utf-8")
