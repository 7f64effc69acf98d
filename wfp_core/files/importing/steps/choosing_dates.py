"""Of rows with several dates, keep those of one, or make a month of each."""

import re
from functools import lru_cache

import pandas as pd

from wfp_core.files.importing.block import Block, as_cells
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.presets.fields import DATE, YEAR
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.months import parse_month
from wfp_core.files.importing.spelling.words import tokens
from wfp_core.files.importing.steps.assigning_columns import best_columns
from wfp_core.files.importing.steps.reading_months import month_names
from wfp_core.scenario.tables import TABLES
from wfp_core.wording import count, listing, month_start

MOST_VALUES = 2_000
_DATE_WORDS = {"date", "month", "period", "mois", "periode"}
_RULES = {
    "latest": "The latest",
    "monthly": "Every month, month by month",
    "seasonal": "Each month of the plan, from the same month in the latest year",
    "any": "All rows, whatever their date",
}


def _date_headers(block: Block, preset: Preset, key: list[str], spare: list[str]) -> dict[str, str]:
    """Dates under another header, such as Updated, count only if they tell a thing's rows apart."""
    found = best_columns(block, [DATE, YEAR], skip=set(block.headers) - set(spare))
    for header in () if found else (each for each in spare if each in block.labels and block.sample(each)):
        may_matter = not TABLES[preset.table].rows_add_up and block.tells_apart(header, key)
        if all(map(parse_month, block.distinct(header)[:20])) and (may_matter or _DATE_WORDS & set(tokens(header))):
            return {"date": header}
    return found


@lru_cache(maxsize=10_000)
def _sortable(month: str, written: str) -> str:
    """The month, then whichever other number in the date is the day."""
    if not (start := month_start(month)):
        return month
    numbers = [int(number) for number in re.findall(r"\d+", written)[:3]]
    for known in (start.year if start.year in numbers else start.year % 100, start.month):
        if known in numbers and len(numbers) > 1:
            numbers.remove(known)
    return f"{month}-{next(iter(numbers), 0):02}"


def by_date(draft: Draft, block: Block, preset: Preset, key: list[str], spare: list[str]) -> Block:
    if not len(block) or not (found := _date_headers(block, preset, key, spare)):
        return block
    header = found.get("date") or found["year"]
    written = pd.Series(block.texts(header))
    if len(found) == 2 and written.str.fullmatch(r"\d\d?|\D+").all():
        written += "/" + block.texts(found["year"])
    months = written.map(month_names(draft, block, header, list(written.unique()))).fillna(written)
    days = pd.Series(as_cells(map(_sortable, months, block.texts(header))))
    block = block.with_column("date", "Its date", days.to_numpy(object))
    dates = months if days.nunique() == months.nunique() else days
    distinct = sorted(filter(None, dates.unique()), reverse=True)
    if len(distinct) < 2:
        draft.dialogue.note(block.source, f"The rows are of {listing(distinct) or 'no date'}.", header)
        return block
    known = sorted(filter(None, months.unique()), reverse=True)
    plan = {*draft.names("periods"), *(month for part in draft.of("caseloads") for month in part.text("period"))}
    in_latest_year = {month[5:]: month for month in reversed(known)}
    seasons = {month: in_latest_year.get(month[5:], "") for month in sorted(filter(month_start, plan))}
    is_monthly = all(map(month_start, known)) and bool(preset.dated_table)
    possible = {
        "latest": all(map(month_start, known)) or all(map(str.isdecimal, known)),
        "monthly": is_monthly,
        "seasonal": is_monthly and not set(seasons) <= set(known),
        "any": True,
    }
    # A date's id has the last one in it, so that in a later file it is not taken as chosen again.
    each_date = {
        date if date == distinct[0] else f"{date} < {distinct[0]}".lower(): date for date in distinct[:MOST_VALUES]
    }
    options = {rule: wording for rule, wording in _RULES.items() if possible[rule]} | each_date
    # The last date of an export is often incomplete.
    sizes = listing(f"{date} has {count((dates == date).sum(), 'row')}" for date in distinct[:2])
    prompt = f"The rows are of several dates, from {distinct[-1]} to {distinct[0]}; {sizes}. Which should count?"
    answer = draft.dialogue.choose("rows", block.place, "date", prompt, options, at=(None, header))
    if answer == "any":
        return block
    if answer in ("monthly", "seasonal"):
        last = days.groupby([months, *map(block.texts, key)]).transform("max")
        if (days != last).any():
            draft.dialogue.note(block.source, "Of several dates in one month, the latest counts.", header)
        sources = seasons if answer == "seasonal" else {month: month for month in months.unique()}
        rows = pd.DataFrame({"source": months, "at": range(len(block))})[days == last]
        rows = rows.merge(pd.DataFrame(sources.items(), columns=["month", "source"]))
        return block.only(rows["at"].to_numpy()).with_column("period", "Its month", as_cells(rows["month"]))
    chosen = each_date.get(answer or "", distinct[0])
    if answer:
        draft.dialogue.note(block.source, f"Kept the {count((dates == chosen).sum(), 'row')} of {chosen}.", header)
    return block.only((dates == chosen).to_numpy())
