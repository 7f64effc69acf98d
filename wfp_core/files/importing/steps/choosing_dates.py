"""Of rows with several dates, keep those of one, or give each the months that it holds in."""

import re
from functools import lru_cache
from itertools import combinations

import numpy as np
import pandas as pd

from wfp_core.files.importing.block import Block, as_cells
from wfp_core.files.importing.dialogue import NONE, worded
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.presets.fields import DATE, OPEN, YEAR
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.months import parse_month
from wfp_core.files.importing.spelling.words import fold, tokens
from wfp_core.files.importing.steps.assigning_columns import best_columns
from wfp_core.files.importing.steps.months_across import CLOSURES
from wfp_core.files.importing.steps.reading_months import STAMP, month_names
from wfp_core.scenario.calendar import months_between
from wfp_core.scenario.tables import TABLES
from wfp_core.wording import count, listing, month_start

MOST_VALUES = 2_000
_SEASONAL = "Each month of the plan, from the same month in the latest year"
_DATE_WORDS = {"date", "month", "period", "mois", "periode"}


def _months(draft: Draft, block: Block, header: str, year: str | None = None) -> pd.Series:
    written = pd.Series(block.texts(header))
    if year and written.str.fullmatch(r"\d\d?|\D+").all():
        written += "/" + block.texts(year)
    return written.map(month_names(draft, block, header, list(written.unique()))).astype("str").fillna(written)


def _plan(draft: Draft) -> list[str]:
    given = (month for part in draft.of("caseloads") for month in part.text("period"))
    return sorted(filter(month_start, {*draft.names("periods"), *given}))


def _of_dates(block: Block, spare: list[str]) -> dict[str, str]:
    """The columns that hold mostly dates, each with the last month in it. One with no year may be in any."""
    last = {}
    for header in (each for each in spare if each in block.labels):
        dates = [date for date in map(parse_month, block.distinct(header)) if date and (date.year or not date.rest)]
        if 2 * len(dates) >= len(block.distinct(header)) > 0:
            last[header] = max(f"{date.year or 9999}-{max(date.day_first, date.month_first):02}" for date in dates)
    return last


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
    plan = _plan(draft)
    dated = _of_dates(block, spare) if plan else {}
    # These may say when a row holds. A date before the plan says only when it was written.
    reaching = [each for each in dated if dated[each] >= plan[0] and not STAMP.search(each)]
    if reaching and preset.table == "stocks":
        prompt = "Some dates fall in the plan's months or later. Which column says when the food arrives?"
        options = worded(reaching) | {NONE: "None: it is all on hand"}
        arrival = draft.dialogue.choose("rows", block.place, "arrival", prompt, options, seen=reaching)
        if arrival != NONE:
            return block.with_column("period", "Its month", as_cells(_months(draft, block, arrival or reaching[0])))
    reaching = reaching if preset.dated_table else []
    found = _date_headers(block, preset, key, spare) or dict(zip(["date"], reaching, strict=False))
    if not len(block) or not found:
        return block
    if preset.table == "routes" and any(map(CLOSURES.search, map(fold, reaching))) and not best_columns(block, [OPEN]):
        block = block.with_column("open", "Open", as_cells(["no"] * len(block)))  # as under Closed from
    header = found.get("date") or found["year"]
    months = _months(draft, block, header, found.get("year") if len(found) == 2 else None)
    days = pd.Series(as_cells(map(_sortable, months, block.texts(header))))
    block = block.with_column("date", "Its date", days.to_numpy(object))
    dates = months if days.nunique() == months.nunique() else days
    distinct = sorted(filter(None, dates.unique()), reverse=True)
    if len(distinct) < 2 and not (distinct and reaching):
        draft.dialogue.note(block.source, f"The rows are of {listing(distinct) or 'no date'}.", header)
        return block
    known = sorted(filter(None, months.unique()), reverse=True)
    is_monthly = all(map(month_start, known)) and bool(preset.dated_table)
    spans = {" > ".join(pair): pair for pair in combinations(["", *dated, ""], 2) if reaching and any(pair)}
    # A date's id has the last one in it, so that in a later file it is not taken as chosen again.
    each_date = {
        date if date == distinct[0] else f"{date} < {distinct[0]}".lower(): date for date in distinct[:MOST_VALUES]
    }
    rules = {
        "latest": (all(map(month_start, known)) or all(map(str.isdecimal, known))) and "The latest",
        "monthly": is_monthly and "Every month, month by month",
        "seasonal": is_monthly and not set(plan) <= set(known) and _SEASONAL,
    }
    # The last date of an export is often incomplete.
    sizes = listing(f"{date} has {count((dates == date).sum(), 'row')}" for date in distinct[:2])
    prompt = f"The rows are of several dates, from {distinct[-1]} to {distinct[0]}; {sizes}. Which should count?"
    if len(distinct) == 1:
        prompt, each_date = f"The rows have {distinct[0]} under {header}. When do they hold?", {}
        rules = {"monthly": is_monthly and "In that month only", "latest": "The date does not say when"}
    options = {rule: wording for rule, wording in rules.items() if wording}
    for span, (since, until) in spans.items():
        options[span] = f"From {f'“{since}”' if since else 'the start'} to {f'“{until}”' if until else 'the end'}"
    options |= {"any": "All rows, whatever their date", **each_date} if each_date else {}
    answer = draft.dialogue.choose("rows", block.place, "date", prompt, options, at=(None, header))
    if answer == "any":
        return block
    if answer in spans:
        first, last = (_months(draft, block, each) if each else pd.Series("", days.index) for each in spans[answer])
        rows = months_between(plan, first, last)
        for row in np.delete(block.numbers, rows["at"].to_numpy(int)).tolist():
            remedy = "Give two dates in order, or leave one blank for no limit."
            draft.dialogue.error(block.source, row, spans[answer][1] or header, "Its months are unclear.", remedy)
        return _in_months(draft, block, key, rows, days)
    if answer in ("monthly", "seasonal"):
        in_latest_year = {month[5:]: month for month in reversed(known)}
        seasons = {month: in_latest_year.get(month[5:], "") for month in plan}
        sources = seasons if answer == "seasonal" else {month: month for month in months.unique()}
        rows = pd.DataFrame({"source": months, "at": range(len(block))})
        return _in_months(
            draft, block, key, rows.merge(pd.DataFrame(sources.items(), columns=["month", "source"])), days
        )
    chosen = each_date.get(answer or "", distinct[0])
    if answer and each_date:
        draft.dialogue.note(block.source, f"Kept the {count((dates == chosen).sum(), 'row')} of {chosen}.", header)
    return block.only((dates == chosen).to_numpy()) if each_date else block


def _in_months(draft: Draft, block: Block, key: list[str], rows: pd.DataFrame, days: pd.Series) -> Block:
    """`rows` pairs each position, `at`, with every `month` that it holds in."""
    block = block.only(rows["at"].to_numpy(int)).with_column("period", "Its month", as_cells(rows["month"]))
    days = days.iloc[rows["at"].to_numpy(int)].reset_index(drop=True)
    is_last = days == days.groupby(list(map(block.texts, ["Its month", *key]))).transform("max")
    if not is_last.all():
        draft.dialogue.note(block.source, "Of several dates for one month, the latest counts.")
    return block.only(is_last.to_numpy())
