"""The donor budget's tables, as the pages, the brief, the slides and the workbook all show them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal, NamedTuple

import jinja2
import pandas as pd

from wfp_core.plan.measures.donor_budget import DonorBudget, Line
from wfp_core.plan.model import Plan
from wfp_core.plan.tables.moves import CLOSING_RESERVE
from wfp_core.reports.budget_findings import budget_finding, month_note, per_person_note, ration_note
from wfp_core.scenario.model import Settings
from wfp_core.wording import month, percent

COLUMNS_ACROSS = 7
Kind = Literal["amount", "share", "per_person", "per_day"]
DECIMALS = {"amount": 0, "per_person": 2, "per_day": 3}


class Cell(NamedTuple):
    """NaN is a blank."""

    value: float
    kind: Kind = "amount"

    @property
    def number_format(self) -> str:
        """For a workbook."""
        return "0.0%" if self.kind == "share" else f"#,##0.{'0' * DECIMALS[self.kind]}".rstrip(".")

    def __str__(self) -> str:
        if math.isnan(self.value):
            return ""
        if abs(self.value) < 1e-9:
            return "–"
        return percent(self.value) if self.kind == "share" else f"{round(self.value, 7):,.{DECIMALS[self.kind]}f}"


class Row(NamedTuple):
    label: str
    cells: list[Cell]
    is_sum: bool = False


@dataclass(frozen=True)
class BudgetTable:
    """`name` is for a tab or a sheet, and `title` for a heading. The rows' labels stand under the `currency`."""

    name: str
    title: str
    note: str
    currency: str
    headings: list[str]
    rows: list[Row]

    def pages(self) -> Iterator["BudgetTable"]:
        """Cut into tables of even width that are narrow enough to print."""
        columns = len(self.headings)
        width = math.ceil(columns / math.ceil(columns / COLUMNS_ACROSS))
        for start in range(0, columns, width):
            own = slice(start, start + width)
            rows = [row._replace(cells=row.cells[own]) for row in self.rows]
            yield replace(self, headings=self.headings[own], rows=rows)

    @property
    def flat(self) -> pd.DataFrame:
        """For a spreadsheet."""
        rows = [[row.label, *(cell.value for cell in row.cells)] for row in self.rows]
        return pd.DataFrame(rows, columns=[self.currency, *self.headings])

    @property
    def html(self) -> str:
        template = Path(__file__).with_name("budget_table.html").read_text("utf-8")
        return jinja2.Environment(autoescape=True, trim_blocks=True).from_string(template).render(table=self)


def budget_tables(plan: Plan) -> list[BudgetTable]:
    """The budget, then each breakdown that says more. None if the scenario has no costs but food and its delivery."""
    budget = plan.donor_budget
    if not budget.is_full_cost:
        return []
    tables = [_overall(plan.whole)]
    if len(budget.by_period.columns) > 1:
        tables.append(_by_month(plan.whole))
    if len(budget.by_ration.columns) > 1 or budget.closing_reserve.any():
        tables.append(_by_ration(plan.whole))
    return tables


def _overall(plan: Plan) -> BudgetTable:
    budget = plan.donor_budget
    columns: list[tuple[str, pd.Series, Kind]] = [
        ("Whole plan", budget.total, "amount"),
        ("Share", budget.share, "share"),
        ("Per person", budget.per_person, "per_person"),
        ("Per person per day", budget.per_person_day, "per_day"),
    ]
    return _table(plan, "Donor budget", budget_finding(plan), per_person_note(plan), columns)


def _by_month(plan: Plan) -> BudgetTable:
    budget = plan.donor_budget
    columns: list[tuple[str, pd.Series, Kind]] = [
        (month(str(period), short=True), amounts, "amount") for period, amounts in budget.by_period.items()
    ]
    columns.append(("Whole plan", budget.total, "amount"))
    return _table(plan, "By month", "The donor budget by month, as it is paid", month_note(plan), columns)


def _by_ration(plan: Plan) -> BudgetTable:
    budget = plan.donor_budget
    beside = ((CLOSING_RESERVE, budget.closing_reserve), ("No ration", budget.unshared))
    others = [(name, amounts) for name, amounts in beside if amounts.any()]
    every = (*budget.by_ration.items(), *others, ("Whole plan", budget.total))
    columns: list[tuple[str, pd.Series, Kind]] = [(str(name), amounts, "amount") for name, amounts in every]
    table = _table(plan, "By ration", "The donor budget by ration", ration_note(plan), columns)
    return replace(table, rows=[*table.rows, *_for_each_person(budget, len(others))])


def _for_each_person(budget: DonorBudget, blanks: int) -> list[Row]:
    def row(label: str, by_ration: pd.Series, overall: float, kind: Kind) -> Row:
        return Row(label, [Cell(value, kind) for value in (*by_ration, *[math.nan] * blanks, overall)])

    return [
        row("People on an average day", budget.mean_people_by_ration, budget.mean_people, "amount"),
        row("Per person", budget.per_person_by_ration, budget.per_person["total"], "per_person"),
        row("Per person per day", budget.per_person_day_by_ration, budget.per_person_day["total"], "per_day"),
    ]


def _table(plan: Plan, name: str, title: str, note: str, columns: list[tuple[str, pd.Series, Kind]]) -> BudgetTable:
    settings = plan.scenario.settings
    rows = [
        Row(_label(line, settings), [Cell(float(own[line.id]), kind) for _, own, kind in columns], line.is_sum)
        for line in plan.donor_budget.lines
    ]
    return BudgetTable(name, title, note, settings.currency, [heading for heading, *_ in columns], rows)


def _label(line: Line, settings: Settings) -> str:
    rate = {"direct_support": settings.direct_support, "indirect_support": settings.indirect_support}.get(line.id)
    return f"{line.label} ({100 * rate:g}%)" if rate else line.label
