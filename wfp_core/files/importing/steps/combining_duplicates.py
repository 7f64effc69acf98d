"""Make one row of those that are about the same thing, such as two transporters on one road."""

import pandas as pd

from wfp_core.files.importing.block import for_each_distinct
from wfp_core.files.importing.draft import NOTE, WRITTEN_UNDER, Draft, Records
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.words import fold
from wfp_core.files.importing.steps.quantities import quantity_of
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.tables import TABLES
from wfp_core.wording import count, listing

ADD = "Add them up"
CHEAPEST = "Take the cheapest"
LATEST = "Take the latest"
KEEP = "Keep them, and I will mend them"
LAST = "Take the last row"


def combine_duplicates(draft: Draft, records: Records, preset: Preset) -> Records:
    block = records.block
    rows = records.rows
    key = [name for name in dict.fromkeys([*preset.key, "period"]) if name in rows]
    if not key or not len(rows) or block.is_complete or block.sheet.ready or TABLES[preset.table].rows_add_up:
        return records
    folded = [for_each_distinct(rows[name].to_numpy(object), lambda cell: fold(text_of(cell))) for name in key]
    rows = rows.assign(group=pd.MultiIndex.from_arrays(folded).factorize()[0]).reset_index(names="number")
    is_repeat = rows["group"].duplicated(keep=False) & rows[key].notna().any(axis=1)
    if not is_repeat.any() or (rule := _rule(draft, records, rows[is_repeat], key, preset)) == KEEP:
        return records
    combined = pd.concat([rows[~is_repeat], _combined(rows[is_repeat], rule, preset)]).sort_index()
    return records.holding(combined.drop(columns="group").set_index("number").rename_axis(None))


def _rule(draft: Draft, records: Records, repeats: pd.DataFrame, key: list[str], preset: Preset) -> str:
    block = records.block
    measure = preset.measure
    by_group = repeats.groupby("group", sort=False)
    others = [name for name in records.rows.columns if name not in (*key, "date", WRITTEN_UNDER)]
    differing = [name for name in others if by_group[name].nunique().max() > 1]
    is_money = measure.endswith("per_mt") and measure in repeats and repeats[measure].dtype == float
    options = [CHEAPEST] if is_money else [ADD] if _adding_up(repeats, preset) else []
    default = None
    if is_money and preset.is_lenient:
        default = CHEAPEST
    elif block.has_required_columns and not any(name.startswith(NOTE) for name in differing):
        default = KEEP  # a slip in the format's own table, which validation names

    example = repeats[repeats["group"] == repeats["group"].iat[0]]
    what = ", ".join(filter(None, map(text_of, example[key].iloc[0])))
    entries = count(by_group.ngroups, "entry")
    rows = listing(example["number"], 4)
    prompt = f"{entries} on several rows, such as {what} (rows {rows})."
    if apart := listing(records.headers.get(name, name.removeprefix(NOTE)) for name in differing):
        prompt += f" They differ in {apart}."
    remedy = "Keep one row for each, or answer on the dashboard's Import page."
    answer = draft.dialogue.choose(
        "duplicates",
        block.place,
        "rule",
        prompt,
        [*options, LATEST if "date" in repeats else LAST, KEEP],
        default,
        remedy=remedy,
    )
    if answer and answer != KEEP:
        draft.dialogue.note(block.source, f"{prompt} The rule used: {answer.lower()}.")
    return answer or LAST


def _adding_up(rows: pd.DataFrame, preset: Preset) -> list[str]:
    return [column.name for column in preset.fields if column.name in rows and quantity_of(column).adds_up]


def _combined(repeats: pd.DataFrame, rule: str, preset: Preset) -> pd.DataFrame:
    if rule == CHEAPEST:
        # A closed road is no bargain.
        is_closed = repeats["open"] == "no" if "open" in repeats else False
        return (
            repeats.assign(closed=is_closed)
            .sort_values(["closed", preset.measure], kind="stable")
            .drop_duplicates("group")
            .drop(columns="closed")
        )
    if rule in (LATEST, LAST):
        in_order = repeats.sort_values("date", kind="stable", na_position="first") if "date" in repeats else repeats
        return in_order.drop_duplicates("group", keep="last")
    first = repeats.drop_duplicates("group").copy()
    for name in _adding_up(repeats, preset):
        if repeats[name].dtype != float:  # text cannot be added, and stays for validation to name
            return repeats
        first[name] = first["group"].map(repeats.groupby("group")[name].sum(min_count=1))
    return first
