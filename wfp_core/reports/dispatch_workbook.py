"""The dispatch lists as a workbook with a sheet for each site, ready to print."""

import io
import re
from typing import Any

import pandas as pd

from wfp_core.analysis.dispatch import Dispatch
from wfp_core.files.sheets import HEADER_STYLE, new_workbook, write_cell
from wfp_core.plan.model import Plan
from wfp_core.reports.columns import number_format, shown
from wfp_core.wording import listing, month, number, printable, tonnes

LONGEST_SHEET_NAME = 31
_FIRST_ROW = 2
_ORDER = (
    *("list", "period", "from", "to", "arrives", "ration", "people", "commodity"),
    *("mt", "packs", "pack_kg", "trucks", "kg_per_person", "kg_per_household"),
)
_EXACT = {"mt": "kg_per_person"}  # to the kilogram


def rounding_finding(dispatch: Dispatch) -> str:
    finding = f"Rounding to whole packs adds {tonnes(dispatch.extra_mt)}. Every hub balances, and no camp is short."
    lacking = [f"{tonnes(mt)} of {food} at {site}" for site, food, mt in dispatch.stock_lacking.to_numpy()]
    return f"{finding} It needs more than the stock holds: {listing(lacking, 4)}." if lacking else finding


def lists_of(dispatch: Dispatch, plan: Plan) -> dict[str, dict[str, pd.DataFrame]]:
    """By site, its lists by title."""
    undated = [] if plan.periods else ["period", "arrives"]
    shipments = dispatch.shipments.dropna(axis=1, how="all").drop(columns=undated, errors="ignore")
    receipts = dispatch.receipts.drop(columns=undated[:1] + ([] if plan.whole.ration_names[1:] else ["ration"]))
    lists: dict[str, dict[str, pd.DataFrame]] = {site: {} for site in plan.scenario.names()}
    if len(shipments):
        for site, rows in shipments.groupby("from", sort=False):
            lists[str(site)]["To send"] = rows.drop(columns="from")
        arriving = shipments.drop(columns="period", errors="ignore").rename(columns={"arrives": "period"})
        for site, rows in arriving.groupby("to", sort=False):
            order = rows["period"].map(plan.whole.periods.index).argsort(kind="stable") if plan.periods else slice(None)
            first = rows.columns.intersection(["period"]).tolist()
            lists[str(site)]["To receive"] = rows.iloc[order][[*first, *rows.columns.drop([*first, "to"])]]
    for camp, rows in receipts.groupby("camp", sort=False):
        lists[str(camp)]["To hand out"] = rows.drop(columns="camp")
    return {site: own for site, own in lists.items() if own}


def dispatch_bytes(dispatch: Dispatch, plan: Plan) -> bytes:
    target = io.BytesIO()
    taken = set[str]()
    note = f"A household is {number(dispatch.household_size)} people. {rounding_finding(dispatch)}"
    with new_workbook(target) as workbook:
        for site, lists in lists_of(dispatch, plan).items():
            sheet = workbook.add_worksheet(_sheet_name(site, taken))
            _write_site(workbook, sheet, f"{site}: {plan.scenario.settings.name}", lists, note)
    return target.getvalue()


def _sheet_name(site: str, taken: set[str]) -> str:
    name = re.sub(r"[\[\]:*?/\\']", " ", printable(site)).strip() or "Site"
    endings = ("", *(f" ({number})" for number in range(2, len(taken) + 3)))
    names = (name[: LONGEST_SHEET_NAME - len(ending)] + ending for ending in endings)
    free = next(each for each in names if each.lower() not in {*taken, "history"})
    taken.add(free.lower())
    return free


def _write_site(workbook: Any, sheet: Any, title: str, lists: dict[str, pd.DataFrame], note: str) -> None:
    """The lists share one header, so that it can be repeated on every printed page. Every row is written in full."""
    rows = pd.concat(lists, names=["list"]).reset_index(level=0)
    rows = rows[[name for name in _ORDER if name in rows]]
    write_cell(sheet, 0, 0, title, workbook.add_format({"bold": True, "font_size": 14}))
    write_cell(sheet, 1, 0, note, workbook.add_format({"font_color": "#56666F"}))
    header = workbook.add_format(HEADER_STYLE)
    for column, name in enumerate(rows.columns):
        values = rows[name].map(month, na_action="ignore") if name in ("period", "arrives") else rows[name]
        longest = max((len(value) for value in values if isinstance(value, str)), default=0)
        style = workbook.add_format({"num_format": number_format(_EXACT.get(name, name)), "bottom": 4})
        sheet.set_column(column, column, min(40, max(11, longest + 2)))
        write_cell(sheet, _FIRST_ROW, column, shown(name, "").heading, header)
        for row, value in enumerate(values.tolist(), _FIRST_ROW + 1):
            sheet.write_blank(row, column, None, style)
            write_cell(sheet, row, column, value, style)
    sheet.freeze_panes(_FIRST_ROW + 1, 0)
    sheet.repeat_rows(0, _FIRST_ROW)
    sheet.set_footer("&CPage &P of &N")
    sheet.set_landscape()
    sheet.set_paper(9)
    sheet.fit_to_pages(1, 0)
