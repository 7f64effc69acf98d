"""Make one row of those that are about the same thing, such as two transporters on one road."""

import pandas as pd

from wfp_core.files.importing.block import for_each_distinct
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.draft import NOTE, WRITTEN_UNDER, Records
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.words import fold
from wfp_core.files.importing.units.quantities import quantity_of
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.tables import SITES, TABLES
from wfp_core.wording import count, listing

MOST_VALUES_OFFERED = 6
_RULES = {
    "cheapest": "Take the cheapest",
    "add": "Add them up",
    "latest": "Take the latest",
    "first": "Take the first row",
    "last": "Take the last row",
    "keep": "Keep them, and I will mend them",
}


def combine_duplicates(dialogue: Dialogue, records: Records, preset: Preset) -> Records:
    block = records.block
    key = [name for name in dict.fromkeys([*preset.key, "period"]) if name in records.rows]
    if not key or not len(block) or block.is_complete or block.sheet.ready or TABLES[preset.table].rows_add_up:
        return records
    rows = records.rows.reset_index(names="number")
    folded = [for_each_distinct(rows[name].to_numpy(object), lambda cell: fold(text_of(cell))) for name in key]
    rows["group"] = pd.MultiIndex.from_arrays(folded).factorize()[0]
    repeats = rows[rows["group"].duplicated(keep=False) & rows[key].notna().any(axis=1)]
    if repeats.empty:
        return records
    outcomes = _outcomes(records, repeats, preset)
    by_group = repeats.groupby("group", sort=False)
    others = (name for name in records.rows.columns if name not in (*key, "date", WRITTEN_UNDER))
    differing = [name for name in others if by_group[name].nunique().max() > 1]
    # In the format's own table, validation names the repeat.
    is_a_slip = block.has_required_columns and not any(name.startswith(NOTE) for name in differing)
    default = "cheapest" if preset.is_lenient and "cheapest" in outcomes else "keep" if is_a_slip else None

    example = repeats[repeats["group"] == repeats["group"].iat[0]]
    what = ", ".join(filter(None, map(text_of, example[key].iloc[0])))
    numbers = listing(example["number"], 4)
    prompt = f"{count(by_group.ngroups, 'entry')} on several rows, such as {what} (rows {numbers})."
    if apart := listing(records.headers.get(name, name.removeprefix(NOTE)) for name in differing):
        prompt += f" They differ in {apart}."
    options = {rule: wording for rule, (wording, _) in outcomes.items()}
    seen = options if "add" in options else differing  # a new source's count is not to be added unasked
    remedy = "Keep one row for each."
    rule = dialogue.choose("duplicates", block.place, "rule", prompt, options, default, remedy=remedy, seen=seen)
    if rule and rule != "keep":
        dialogue.note(block.source, f"{prompt} The rule used: {options[rule][0].lower()}{options[rule][1:]}.")
    combined = pd.concat([rows.drop(repeats.index), outcomes[rule or "first"][1]]).sort_index()
    return records.holding(combined.drop(columns="group").set_index("number").rename_axis(None))


def _outcomes(records: Records, repeats: pd.DataFrame, preset: Preset) -> dict[str, tuple[str, pd.DataFrame]]:
    """By the id of each rule that can apply: its wording, and the rows that it leaves."""
    figures = [each for each in preset.fields if each.name in repeats and repeats[each.name].dtype == float]
    first = repeats.drop_duplicates("group")
    left = {"first": first, "last": repeats.drop_duplicates("group", keep="last"), "keep": repeats}
    if any(each.name == preset.measure and quantity_of(each).is_money for each in figures):
        is_closed = repeats["open"] == "no" if "open" in repeats else False  # a closed road is no bargain
        in_order = repeats.assign(closed=is_closed).sort_values(["closed", preset.measure], kind="stable")
        left["cheapest"] = in_order.drop_duplicates("group").drop(columns="closed")
    elif adding := [each.name for each in figures if quantity_of(each).adds_up]:
        sums = repeats.groupby("group")[adding].sum(min_count=1)
        left["add"] = first.assign(**{name: first["group"].map(sums[name]) for name in adding})
    if "date" in repeats:
        in_time = repeats.sort_values("date", kind="stable", na_position="first")
        left["latest"] = in_time.drop_duplicates("group", keep="last")
    outcomes = {rule: (wording, left[rule]) for rule, wording in _RULES.items() if rule in left}
    for header in (each for each in records.block.labels if each not in records.headers.values()):
        texts = pd.Series(records.block.texts(header))[repeats.index]
        if (texts == "").any() or repeats.assign(text=texts).duplicated(["group", "text"]).any():
            continue
        if preset.table in SITES:
            named = repeats.assign(name=repeats["name"] + " (" + texts + ")")
            outcomes[f"apart by {header}"] = f"Keep them apart, with their {header} in the name", named
        for text in texts.unique() if texts.nunique() <= MOST_VALUES_OFFERED else ():
            is_kept = (texts == text) | ~repeats["group"].isin(repeats["group"][texts == text])
            outcomes[f"only {header}: {text}"] = f"Take the rows where {header} is {text}", repeats[is_kept]
    return outcomes
