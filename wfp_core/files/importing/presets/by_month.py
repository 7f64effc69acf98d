"""Rows with a month go to the table of changes, and what they say for all months to the table itself."""

import numpy as np
import pandas as pd

from wfp_core.files.importing.draft import WRITTEN_UNDER, Draft, Records
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.words import fold
from wfp_core.scenario.tables import TABLES
from wfp_core.wording import count

_NAME_IN = {"caseloads": "camp", "price_changes": "commodity", "site_changes": "site"}
_NOBODY = "Nobody is fed then"
_AS_BEFORE = "As many as in the month before"


def deliver(preset: Preset, draft: Draft, records: Records) -> None:
    rows = records.rows
    if "period" not in rows:
        draft.add(preset.table, records)
        return
    own = TABLES[preset.table]
    dated = TABLES[preset.dated_table]
    values = [name for name in records.block.pinned if name in dated.names and name not in dated.key]
    # An offer that holds only in some months has no usual price, and so no row of its own.
    values = ["price_per_mt", "capacity_mt"] if preset.table == "offers" else values or [preset.measure]
    changes = rows[rows.columns.intersection([*own.key, "ration", *values, "period", WRITTEN_UNDER])]
    draft.add(dated.name, records.holding(changes.rename(columns={"name": _NAME_IN.get(dated.name, "")})))
    if preset.table != "offers":
        usual = rows.drop(columns=rows.columns.intersection([*values, WRITTEN_UNDER])).drop_duplicates(list(own.key))
        draft.add(preset.table, records.holding(usual, implied=True))


def deliver_camps(preset: Preset, draft: Draft, records: Records) -> None:
    """A camp's own ration and usual people are those of its first row."""
    rows = records.rows
    if "period" not in rows:
        is_extra = np.zeros(len(rows), bool)  # a camp's further rations
        if "ration" in rows and not records.block.is_complete:
            is_extra = (rows["name"].duplicated() & ~rows.duplicated(["name", "ration"])).to_numpy()
        draft.add("camps", records.holding(rows[~is_extra]))
        if is_extra.any():
            draft.add("caseloads", records.holding(rows[is_extra].rename(columns={"name": "camp"})))
        return
    rows = rows.assign(people=_with_blanks_filled(draft, records))
    deliver(preset, draft, records.holding(rows))
    # A camp that the scenario has keeps its people, which hold in the months that this table does not give.
    first = rows.drop_duplicates("name")
    is_new = ~first["name"].fillna("").map(fold).isin(draft.base["camps"]["name"].map(fold))
    draft.add("camps", records.holding(first.loc[is_new.to_numpy(), ["name", "people"]], implied=True))


def _with_blanks_filled(draft: Draft, records: Records) -> pd.Series:
    people = records.rows["people"]
    if not people.isna().any():
        return people
    prompt = f"The caseload is blank in {count(people.isna().sum(), 'month')} of a camp. What does a blank mean?"
    place = int(people.index[people.isna()][0]), ""
    answer = draft.dialogue.choose(
        "units",
        records.block.place,
        "blank months",
        prompt,
        [_NOBODY, _AS_BEFORE],
        at=place,
        remedy="Fill in every month.",
    )
    if answer == _AS_BEFORE:
        in_time = records.rows.reset_index(drop=True).sort_values("period", kind="stable")
        groups = in_time.groupby(in_time.columns.intersection(["name", "ration"]).tolist(), dropna=False)
        people = groups["people"].ffill().sort_index().set_axis(people.index)
    return people.fillna(0.0)
