"""The workbook: the plan's tables, then the input tables, so that it loads again as the same scenario."""

import io
import math
from typing import Any

import pandas as pd

from wfp_core.analysis.cash import transfers
from wfp_core.charts.style import BRAND
from wfp_core.files.sheets import HEADER_STYLE, PLAN_SHEET_PREFIX, new_workbook, write_cell, write_table
from wfp_core.files.writing import write_input_tables
from wfp_core.plan.audit.balances import eaten
from wfp_core.plan.model import Plan
from wfp_core.plan.tables.moves import CLOSING_RESERVE
from wfp_core.reports import summary
from wfp_core.reports.budget_findings import stock_value_table
from wfp_core.reports.budget_tables import BudgetTable
from wfp_core.reports.columns import as_measure, number_format, shown, with_headings
from wfp_core.reports.month_tables import MonthTable, tonnage_table
from wfp_core.reports.reserve_findings import reserve_table
from wfp_core.reports.rule_findings import rules_table
from wfp_core.reports.stock_findings import unused_table
from wfp_core.reports.story import Story
from wfp_core.wording import sentence

TEXT_WIDTH = 100
LINE_POINTS = 15
NOTE_ROWS = 6


def workbook_report_bytes(story: Story) -> bytes:
    plan = story.plan
    target = io.BytesIO()
    currency = plan.scenario.settings.currency
    tables = {
        "Ration": plan.ration,
        "Purchases": as_measure(plan.purchases, "ordered"),
        "Shipments": plan.flows,
        "Deliveries": as_measure(_with_closing_reserve(plan), summary.food_measure(plan)),
        "Hubs": plan.hubs,
        "Nutrition": plan.nutrition,
    }
    if len(plan.baskets) > 1:
        tables["Rations"] = plan.rations.drop(columns=[] if plan.periods else ["period"])
    if story.months:
        tables |= {
            "Placed ahead": story.months.placed,
            "Closing stocks": as_measure(plan.in_store, "in_store"),
            "Spending": plan.spending,
        }
    if plan.scenario.has("retail_prices"):
        tables["Cash"] = transfers(plan)
    if not plan.is_full and len(plan.baskets) > 1:
        tables["Shares"] = plan.camp_shares[["camp", "ration", "period", "people", "kcal", "energy", "share"]]
    if len(plan.reserves):
        tables["Reserve"] = reserve_table(plan.reserves)
    if plan.scenario.has("stocks"):
        tables["Unused stock"] = unused_table(plan)
    if story.budget and plan.donor_budget.stock.mt:
        tables["Stock value"] = stock_value_table(plan)
    if plan.scenario.has("rules"):
        tables["Rules"] = rules_table(plan)
    with new_workbook(target) as workbook:
        _write_summary(workbook, story)
        for budget in story.budget:
            _write_budget(workbook, budget)
        if story.months:
            _write_months(workbook, "Pipeline", story.months.pipeline)
            _write_months(workbook, "Tonnes by month", tonnage_table(plan))
            _write_months(workbook, "Order calendar", story.months.orders)
        for name, table in tables.items():
            formats = [number_format(column) for column in table.columns]
            headed = with_headings(table, currency)
            if name == "Deliveries":
                headed = pd.concat([headed, _by_food(plan)], axis=1)
                formats += [number_format("mt")] * len(plan.foods)
            write_table(workbook, PLAN_SHEET_PREFIX + name, headed, formats).set_tab_color(BRAND)
        write_input_tables(workbook, plan.scenario)
    return target.getvalue()


def _write_budget(workbook: Any, table: BudgetTable) -> None:
    name = table.name if table.name.endswith("budget") else f"Budget {table.name.lower()}"
    sheet = workbook.add_worksheet(PLAN_SHEET_PREFIX + name)
    sheet.set_tab_color(BRAND)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.freeze_panes(1, 1)
    sheet.set_column(0, 0, 28)
    sheet.set_column(1, len(table.headings), 16)
    for column, heading in enumerate([table.currency, *table.headings]):
        align = "right" if column else "left"
        write_cell(sheet, 0, column, heading, workbook.add_format(HEADER_STYLE | {"align": align}))
    for at, row in enumerate(table.rows, 1):
        look = {"bold": True, "bg_color": "#E8F0F4"} if row.is_sum else {}
        write_cell(sheet, at, 0, row.label, workbook.add_format(look))
        for column, cell in enumerate(row.cells, 1):
            write_cell(sheet, at, column, cell.value, workbook.add_format(look | {"num_format": cell.number_format}))
    below = len(table.rows) + 2
    note = workbook.add_format({"valign": "top", "text_wrap": True})
    sheet.merge_range(below, 0, below + NOTE_ROWS, len(table.headings), "", note)
    write_cell(sheet, below, 0, table.note, note)


def _with_closing_reserve(plan: Plan) -> pd.DataFrame:
    """The camps, and a row for the rest of the total cost."""
    if not plan.tonnage.closing_reserve:
        return plan.camps
    rest = pd.DataFrame({"camp": [CLOSING_RESERVE], "cost": plan.donor_budget.closing_reserve["total"]})
    return pd.concat([plan.camps, rest], ignore_index=True)


def _write_months(workbook: Any, name: str, table: MonthTable) -> None:
    sheet = write_table(workbook, PLAN_SHEET_PREFIX + name, table.flat, [number_format("mt")] * len(table.flat.columns))
    sheet.set_tab_color(BRAND)
    sheet.freeze_panes(1, 2)


def _by_food(plan: Plan) -> pd.DataFrame:
    """What each camp eats, which adds up to its tonnes."""
    proposal = plan.proposal
    by_camp = eaten(proposal, proposal.baskets, proposal.basket_of).sum(axis=1)
    tonnes = pd.DataFrame(by_camp, columns=plan.scenario["commodities"]["name"])[plan.foods["commodity"]]
    return tonnes.rename(columns="{}, tonnes".format)


def _money(plan: Plan) -> list[tuple[str, object, str]]:
    limits = {"budget": plan.money.budget, "funding": plan.money.funding}
    currency = plan.scenario.settings.currency
    return [(shown(name, currency).heading, limit, name) for name, limit in limits.items() if limit is not None]


def _write_summary(workbook: Any, story: Story) -> None:
    plan = story.plan
    settings = story.plan.scenario.settings
    energy = f"Mean energy{summary.on_first_ration(plan)} (kcal a person a day)"
    rows: list[tuple[str, object, str]] = [
        ("Scenario", settings.name, ""),
        ("Date", story.day.isoformat(), ""),
        ("Period (days)", plan.days, ""),
        ("Currency", settings.currency, ""),
        ("In short", summary.headline(plan), ""),
        *(("Shortfall", line, "") for line in story.shortfalls),
        ("People fed", plan.people, "people"),
        *([] if math.isnan(plan.kcal) else [(energy, plan.kcal, "kcal")]),
        *([("The worst off get", sentence(plan.worst_off.in_words), "")] if plan.worst_off else []),
        *((f"{label} (tonnes)", mt, "mt") for label, mt in summary.tonnages(plan).items()),
        (f"Total cost ({settings.currency})", plan.total_cost, "cost"),
        *((shown(part, settings.currency).heading, cost, part) for part, cost in plan.cost_parts.items()),
        *_money(plan),
        (f"Cost per person per day ({settings.currency})", plan.cost_per_person_day, "cost_per_person_day"),
        *(("Finding", line, "") for line in story.summary),
        ("Notes", settings.notes, ""),
        *(("Assumption", line, "") for line in story.assumptions),
        ("Inputs", "The sheets that follow the plan are its inputs. Upload this workbook to open them again.", ""),
    ]
    sheet = workbook.add_worksheet(f"{PLAN_SHEET_PREFIX}Summary")
    text = {"valign": "top", "align": "left", "text_wrap": True}
    sheet.set_tab_color(BRAND)
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.set_column(0, 0, 32, workbook.add_format(text | {"bold": True}))
    sheet.set_column(1, 1, TEXT_WIDTH)
    for row, (label, value, column) in enumerate(rows):
        write_cell(sheet, row, 0, label)
        write_cell(
            sheet, row, 1, value, workbook.add_format(text | ({"num_format": number_format(column)} if column else {}))
        )
        sheet.set_row(row, LINE_POINTS * math.ceil(len(str(value)) / TEXT_WIDTH) + 2)
