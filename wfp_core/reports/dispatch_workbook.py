"""The dispatch lists as a workbook with a sheet for each site, ready to print."""

import io
import math
import re
from collections import defaultdict
from typing import Any

import pandas as pd

from wfp_core.analysis.dispatch import Dispatch
from wfp_core.charts.style import ALERT, MUTED
from wfp_core.files.sheets import HEADER_STYLE, new_workbook, write_cell
from wfp_core.plan.measures.verdict import Received
from wfp_core.plan.model import Plan
from wfp_core.reports.columns import number_format, shown
from wfp_core.reports.nourishment import verdict
from wfp_core.reports.stock_findings import expiring, still_in_store
from wfp_core.wording import listing, month, months, number, printable, tonnes

LONGEST_SHEET_NAME = 31
_FIRST_ROW = 2
_NOTE_COLUMNS = 9
_NARROWEST_COLUMN = 11
_LINE_POINTS = 15
_ORDER = (
    *("list", "period", "from", "to", "arrives", "ration", "people", "commodity", "use_by"),
    *("mt", "packs", "pack_kg", "trucks", "kg_per_person", "kg_per_household"),
)
_MONTHS = ("period", "arrives", "use_by")
_EXACT = {"mt": "kg_per_person"}  # to the kilogram


def rounding_finding(dispatch: Dispatch, plan: Plan) -> str:
    units = "whole packs" if plan.scenario.column("commodities", "pack_kg").notna().any() else "whole kilograms"
    adds = f", and {units} add {tonnes(dispatch.extra_mt)}" if round(dispatch.extra_mt, 6) else ""
    lost = f" The lists allow for {tonnes(plan.tonnage.lost)} of losses." if plan.tonnage.lost else ""
    finding = f"The plan hands out {tonnes(plan.tonnage.handed_out)}{adds}.{lost} Every hub balances. {verdict(plan)}"
    lacking = [f"{tonnes(mt)} of {food} at {site}" for site, food, mt in dispatch.stock_lacking.to_numpy()]
    too_much = f" {units.capitalize()} need more than the stock holds: {listing(lacking, 4)}." if lacking else ""
    return finding + too_much


def site_notes(plan: Plan) -> dict[str, str]:
    """For each site whose lists do not tell all: a camp that is short, or a store with stock that stays."""
    notes: dict[str, list[str]] = defaultdict(list)
    short = plan.camp_shares.query("is_short")
    periods = short.groupby("camp")["period"].agg(list)
    unfed = short.query("~has_food").groupby("camp")["period"].agg(list)
    for worst in plan.leanest.query("is_short").to_dict("records"):
        camp = worst["camp"]
        when = months((periods if worst["has_food"] else unfed)[camp], plan.whole.periods)
        whose = f" on {worst['ration']}" if plan.camp_shares["ration"].nunique() > 1 else ""
        least = "at worst, " if worst["has_food"] and len(periods[camp]) > 1 else ""
        gets = f"{least}its people{whose} get {Received.of(worst).in_words}"
        notes[camp].append(f"{camp} is short{when and ' in ' + when}: {gets}.")
    for site, rows in expiring(plan).groupby("site"):
        lots = listing(f"{tonnes(mt)} of {food} (use by {month(date)})" for _, food, date, mt in rows.to_numpy())
        notes[str(site)].append(f"Stock expires uneaten at {site}, and is on no list: {lots}.")
    for site, rows in still_in_store(plan).groupby("site"):
        left = listing(f"{tonnes(mt)} of {food}" for food, mt in rows.groupby("commodity")["mt"].sum().items())
        notes[str(site)].append(f"Unused stock stays at {site}, and is on no list: {left}.")
    return {site: " ".join(own) for site, own in notes.items()}


def lists_of(dispatch: Dispatch, plan: Plan) -> dict[str, dict[str, pd.DataFrame]]:
    """By site, its lists by title. A site that has only a note has no lists."""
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
    noted = site_notes(plan)
    return {site: own for site, own in lists.items() if own or site in noted}


def dispatch_bytes(dispatch: Dispatch, plan: Plan) -> bytes:
    target = io.BytesIO()
    taken = set[str]()
    household = f"A household is {number(dispatch.household_size)} people."
    whole = rounding_finding(dispatch, plan)
    fed_in_full = {*plan.camp_shares["camp"]} - {*plan.camp_shares.query("is_short")["camp"]}
    notes = site_notes(plan)
    with new_workbook(target) as workbook:
        for site, lists in lists_of(dispatch, plan).items():
            sheet = workbook.add_worksheet(_sheet_name(site, taken))
            own = [f"{site} is not short."] if site in fed_in_full else []
            note = " ".join([*own, household, f"The rest is about the whole operation, not {site} alone: {whole}"])
            _write_heading(workbook, sheet, f"{site}: {plan.scenario.settings.name}", note, notes.get(site, ""))
            if lists:
                _write_lists(workbook, sheet, lists)
    return target.getvalue()


def _sheet_name(site: str, taken: set[str]) -> str:
    name = re.sub(r"[\[\]:*?/\\']", " ", printable(site)).strip() or "Site"
    endings = ("", *(f" ({number})" for number in range(2, len(taken) + 3)))
    names = (name[: LONGEST_SHEET_NAME - len(ending)] + ending for ending in endings)
    free = next(each for each in names if each.lower() not in {*taken, "history"})
    taken.add(free.lower())
    return free


def _write_heading(workbook: Any, sheet: Any, title: str, note: str, site_note: str) -> None:
    write_cell(sheet, 0, 0, title, workbook.add_format({"bold": True, "font_size": 14}))
    text = f"{site_note} {note}".strip()
    style = workbook.add_format({"font_color": ALERT if site_note else MUTED, "text_wrap": True, "valign": "top"})
    sheet.set_column(0, _NOTE_COLUMNS - 1, _NARROWEST_COLUMN)
    sheet.merge_range(1, 0, 1, _NOTE_COLUMNS - 1, "", style)
    write_cell(sheet, 1, 0, text, style)
    sheet.set_row(1, _LINE_POINTS * math.ceil(len(text) / (_NOTE_COLUMNS * _NARROWEST_COLUMN)))
    sheet.repeat_rows(0, _FIRST_ROW)
    sheet.set_footer("&CPage &P of &N")
    sheet.set_landscape()
    sheet.set_paper(9)
    sheet.fit_to_pages(1, 0)


def _write_lists(workbook: Any, sheet: Any, lists: dict[str, pd.DataFrame]) -> None:
    """The lists share one header, so that it can be repeated on every printed page. Every row is written in full."""
    rows = pd.concat(lists, names=["list"]).reset_index(level=0)
    rows = rows[[name for name in _ORDER if name in rows]]
    sheet.set_row(_FIRST_ROW, 3 * _LINE_POINTS if "kg_per_household" in rows else _LINE_POINTS)
    for column, name in enumerate(rows.columns):
        values = rows[name].map(month, na_action="ignore") if name in _MONTHS else rows[name]
        longest = max((len(value) for value in values if isinstance(value, str)), default=0)
        side = {"align": "left", "indent": 1} if longest else {"align": "right"}
        style = workbook.add_format({"num_format": number_format(_EXACT.get(name, name)), "bottom": 4} | side)
        sheet.set_column(column, column, min(40, max(_NARROWEST_COLUMN, longest + 3)))
        header = workbook.add_format(HEADER_STYLE | side)
        write_cell(sheet, _FIRST_ROW, column, shown(name, "").heading, header)
        for row, value in enumerate(values.tolist(), _FIRST_ROW + 1):
            sheet.write_blank(row, column, None, style)
            write_cell(sheet, row, column, value, style)
    sheet.freeze_panes(_FIRST_ROW + 1, 0)
