"""One table of all sites, typed by word or code."""

from itertools import combinations

import pandas as pd

from wfp_core.files.importing.dialogue import NONE, Dialogue
from wfp_core.files.importing.draft import Records
from wfp_core.files.importing.spelling.choices import origin_in, roles_in
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.scenario.tables import SITES, TABLES
from wfp_core.wording import count, listing

_ROLES = {
    "+".join(tables): listing(TABLES[table].noun for table in tables).capitalize()
    for size in (1, 2, 3)
    for tables in combinations(SITES, size)
} | {NONE: "Leave out"}
_IF_PEOPLED = {"yes": "Yes, feed them", "no": "No, that is only the town's population"}


def as_tables(dialogue: Dialogue, records: Records) -> list[Records]:
    by_type = records.rows.groupby(records.text("type").to_numpy(), sort=False)
    return [each for name, rows in by_type for each in _of_type(dialogue, records.holding(rows), str(name))]


def _of_type(dialogue: Dialogue, records: Records, site_type: str) -> list[Records]:
    block = records.block
    rows = records.rows
    header = records.headers["type"]
    names = listing(records.text("name"), 4)
    at = int(rows.index[0]), header
    guess = "+".join(table for table in SITES if table in roles_in(site_type)) or (NONE if site_type else None)
    prompt = f"Sites of type “{site_type}” ({names})" if site_type else f"{names}: no type is given."
    remedy = "Enter supplier, hub or camp."
    answer = dialogue.choose("rows", block.place, f"type {site_type}", prompt, _ROLES, guess, at=at, remedy=remedy)
    if answer is None or answer == NONE:
        message = f"Left out {count(len(rows), 'site')} of type “{site_type}”: {names}."
        dialogue.warn(block.source, message, "To use them, type them as supplier, hub or camp.", header)
        return []
    first, *others = roles = answer.split("+")
    if origin := origin_in(site_type) if "suppliers" in roles and "origin" not in rows else "":
        rows = rows.assign(origin=origin)
    read_as = f"{origin} {_ROLES[answer]}".strip().lower()
    dialogue.note(block.source, f"Type “{site_type}” was read as {read_as}.", header)
    if "hubs" not in roles and _is_given(rows, "handling_cost_per_mt").any():
        message = f"The handling cost of sites of type “{site_type}” was left out: only hubs have one."
        dialogue.warn(block.source, message, "Add it to their routes.", records.headers["handling_cost_per_mt"])
    uncapped = rows.drop(columns="capacity_mt", errors="ignore")  # a place's one capacity belongs to its first role
    tables = [records.into(first, rows), *(records.into(table, uncapped) for table in others)]
    peopled = records.into("camps", rows[_is_given(rows, "people")])
    is_fed = "camps" not in roles and len(peopled.rows) and _are_fed(dialogue, peopled, site_type)
    return [*tables, peopled] if is_fed else tables


def _is_given(rows: pd.DataFrame, column: str) -> pd.Series:
    return rows[column].fillna(0) != 0 if column in rows else pd.Series(False, rows.index)


def _are_fed(dialogue: Dialogue, records: Records, site_type: str) -> bool:
    header = records.headers["people"]
    names = listing(records.text("name"), 4)
    is_census = parse_heading(header).key in ("population", "pop") and origin_in(site_type) != "local"
    prompt = f"{names}: typed “{site_type}”, which is no camp, but with a figure under {header}. Are they to be fed?"
    remedy = "Add “camp” to the type if they are to be fed, or clear the figure."
    at = int(records.rows.index[0]), header
    default = None if is_census else "yes"
    subject = f"people at {site_type}"
    answer = dialogue.choose("rows", records.block.place, subject, prompt, _IF_PEOPLED, default, at=at, remedy=remedy)
    return answer == "yes"
