"""Of rows with several dates, keep those of one, or make a month of each."""

import re
from functools import lru_cache

import pandas as pd

from wfp_core.files.importing.block import Block, as_cells
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.steps.reading_months import month_names
from wfp_core.wording import count, listing, month_start

MOST_VALUES = 2_000
_LATEST = "The latest"
_EVERY_MONTH = "Every month, month by month"
_ANY_DATE = "All rows, whatever their date"
_SEASONAL = "Each month of the plan, from the same month in the latest year"


def _dates(draft: Draft, block: Block, found: dict[str, str]) -> pd.Series:
    """Each row's month as `2027-01` where that can be told, and otherwise its date as written."""
    header = found.get("date") or found["year"]
    texts = pd.Series(block.texts(header))
    if "date" in found and "year" in found and texts.str.fullmatch(r"\d\d?|\D+").all():
        texts += "/" + block.texts(found["year"])
    return texts.map(month_names(draft, block, header, list(texts.unique()))).fillna(texts)


@lru_cache(maxsize=10_000)
def _sortable(month: str, written: str) -> str:
    """The month, then whichever other number in the date is the day."""
    if not (start := month_start(month)):
        return month
    numbers = [int(number) for number in re.findall(r"\d+", written)[:3]]
    for known in (start.year if start.year in numbers else start.year % 100, start.month):
        if known in numbers and len(numbers) > 1:
            numbers.remove(known)
    return f"{month} {next(iter(numbers), 0):02}"


def by_date(draft: Draft, block: Block, preset: Preset, found: dict[str, str]) -> Block:
    dates = _dates(draft, block, found)
    header = found.get("date") or found["year"]
    distinct = sorted(filter(None, dates.unique()), reverse=True)
    in_order = as_cells(map(_sortable, dates, block.texts(header)))
    block = block.with_column("date", "Its date", in_order)
    if len(distinct) < 2:
        return block
    are_months = all(map(month_start, distinct))
    plan = [
        *draft.names("periods"),
        *(month for part in draft.of("caseloads") for month in part.text("period").unique()),
    ]
    seasons = {
        month: next((each for each in distinct if each[5:] == month[5:]), "") for month in plan if month_start(month)
    }
    options = [_LATEST] if are_months or all(map(str.isdecimal, distinct)) else []
    if are_months and preset.dated_table:
        options += [_EVERY_MONTH, *([_SEASONAL] if seasons and not set(seasons) <= set(distinct) else [])]
    # A date is labelled with the last one, so that in a later file it is not taken as chosen again.
    labels = {date if date == distinct[0] else f"{date}, not {distinct[0]}": date for date in distinct[:MOST_VALUES]}
    # The last month of an export is often incomplete.
    sizes = listing(f"{date} has {count((dates == date).sum(), 'row')}" for date in distinct[:2])
    prompt = f"The rows are of several dates, from {distinct[-1]} to {distinct[0]}; {sizes}. Which should count?"
    answer = draft.dialogue.choose(
        "rows", block.place, "date", prompt, [*options, *labels, _ANY_DATE], at=(None, header)
    )
    if answer == _ANY_DATE:
        return block
    if answer == _EVERY_MONTH:
        return block.with_column("period", "Its month", dates.to_numpy(object))
    if answer == _SEASONAL:
        pairs = pd.DataFrame({"date": dates, "at": range(len(dates))}).merge(
            pd.DataFrame(seasons.items(), columns=["month", "date"])
        )
        return block.only(pairs["at"].to_numpy()).with_column("period", "Its month", as_cells(pairs["month"]))
    chosen = labels.get(answer or "", distinct[0])
    if answer:
        draft.dialogue.note(block.source, f"Kept the {count((dates == chosen).sum(), 'row')} of {chosen}.", header)
    return block.only((dates == chosen).to_numpy())
