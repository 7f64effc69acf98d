"""Rows with a month go to the table of changes, and what they say for all months to the table itself."""

import pandas as pd

from wfp_core.files.importing.draft import WRITTEN_UNDER, Draft, Records
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.scenario.tables import TABLES
from wfp_core.wording import count

_NAME_IN = {"caseloads": "camp", "price_changes": "commodity", "site_changes": "site"}
_IF_BLANK = {"nobody": "Nobody is fed then", "before": "As many as in the month before"}


def as_tables(preset: Preset, records: Records) -> list[Records]:
    rows = records.rows
    if "period" not in rows or not preset.dated_table:
        return [records]
    own = TABLES[preset.table]
    dated = TABLES[preset.dated_table]
    changing = [name for name in dated.names if name not in dated.key]
    # Months across give one figure. A row with a date of its own gives all of them for that date.
    values = [name for name in records.block.pinned if name in changing and records.block.written_under is not None]
    values = changing if preset.table == "offers" or not values else values
    changes = rows[rows.columns.intersection([*own.key, "ration", *values, "period", WRITTEN_UNDER])]
    tables = [records.into(dated.name, changes.rename(columns={"name": _NAME_IN.get(dated.name, "")}))]
    usual = rows.drop(columns=rows.columns.intersection([*values, WRITTEN_UNDER])).drop_duplicates(list(own.key))
    # An offer that holds only in some months has no usual price, and so no row of its own.
    return tables if preset.table == "offers" else [*tables, records.implying(own.name, usual)]


def camps_as_tables(draft: Draft, preset: Preset, records: Records) -> list[Records]:
    """A camp's own ration and usual people are those of its first row."""
    rows = records.rows
    if "period" in rows:
        rows = rows.assign(people=_with_blanks_filled(draft, records))
        # In the months that this table does not give, the scenario's camps keep their people and new ones have none.
        first = rows.drop_duplicates("name")
        first = first.assign(people=0.0) if draft.base.has_periods and draft.base.has("camps") else first
        is_new = ~first["name"].isin(draft.base["camps"]["name"]).to_numpy()
        usual = records.implying("camps", first.loc[is_new, ["name", "people"]])
        return [*as_tables(preset, records.holding(rows)), usual]
    if "ration" not in rows or records.block.is_complete:
        return [records]
    is_extra = (rows["name"].duplicated() & ~rows.duplicated(["name", "ration"])).to_numpy()  # its further rations
    further = [records.into("caseloads", rows[is_extra].rename(columns={"name": "camp"}))] if is_extra.any() else []
    return [records.holding(rows[~is_extra]), *further]


def _with_blanks_filled(draft: Draft, records: Records) -> pd.Series:
    people = records.rows["people"]
    if not people.isna().any():
        return people
    prompt = f"The caseload is blank in {count(people.isna().sum(), 'month')} of a camp. What does a blank mean?"
    place = int(people.index[people.isna()][0]), ""
    if draft.dialogue.choose("units", records.block.place, "blank months", prompt, _IF_BLANK, at=place) == "before":
        in_time = records.rows.reset_index(drop=True).sort_values("period", kind="stable")
        groups = in_time.groupby(in_time.columns.intersection(["name", "ration"]).tolist(), dropna=False)
        people = groups["people"].ffill().sort_index().set_axis(people.index)
    return people.fillna(0.0)
