"""One table of all sites, typed by word or code."""

from itertools import combinations

import pandas as pd

from wfp_core.files.importing.draft import Draft, Records
from wfp_core.files.importing.presets import fields
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.choices import origin_in, roles_in
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.scenario.tables import SITES, TABLES
from wfp_core.wording import count, listing

_DECLARED = {column.name: column for table in reversed(SITES) for column in TABLES[table].columns[1:]}
FIELDS = (fields.SITE_NAME, fields.SITE_TYPE, *map(fields.optional, _DECLARED.values()), fields.CURRENCY)
_ROLES = {
    listing(TABLES[table].noun for table in tables).capitalize(): tables
    for size in (1, 2, 3)
    for tables in combinations(SITES, size)
}
_LEAVE_OUT = "Leave out"
_FED = "Yes, feed them"
_NOT_FED = "No, that is only the town's population"


def deliver(_: Preset, draft: Draft, records: Records) -> None:
    for site_type, rows in records.rows.groupby(records.text("type").to_numpy(), sort=False):
        _add_type(draft, records.holding(rows), str(site_type))


def _add_type(draft: Draft, records: Records, site_type: str) -> None:
    dialogue = draft.dialogue
    block = records.block
    rows = records.rows
    header = records.headers["type"]
    names = listing(records.text("name"), 4)
    place = (int(rows.index[0]), header)
    guess = next((label for label, tables in _ROLES.items() if set(tables) == set(roles_in(site_type))), _LEAVE_OUT)
    prompt = f"Sites of type “{site_type}” ({names})" if site_type else f"{names}: no type is given."
    options = [*_ROLES, _LEAVE_OUT]
    remedy = "Enter supplier, hub or camp."
    answer = dialogue.choose(
        "rows", block.place, f"type {site_type}", prompt, options, guess if site_type else None, at=place, remedy=remedy
    )
    if answer not in _ROLES:
        message = f"Left out {count(len(rows), 'site')} of type “{site_type}”: {names}."
        dialogue.warn(block.source, message, "To use them, type them as supplier, hub or camp.", header)
        return
    tables = _ROLES[answer]
    if origin := origin_in(site_type) if "suppliers" in tables and "origin" not in rows else "":
        rows = rows.assign(origin=origin)
    dialogue.note(block.source, f"Type “{site_type}” was read as {f'{origin} {answer}'.strip().lower()}.", header)
    for order, table in enumerate(tables):
        # A place's one capacity belongs to its first role.
        draft.add(table, records.holding(rows.drop(columns="capacity_mt", errors="ignore") if order else rows))
    if "hubs" not in tables and _is_given(rows, "handling_cost_per_mt").any():
        message = f"The handling cost of sites of type “{site_type}” was left out: only hubs have one."
        dialogue.warn(block.source, message, "Add it to their routes.", records.headers["handling_cost_per_mt"])
    peopled = records.holding(rows[_is_given(rows, "people")])
    if "camps" not in tables and len(peopled.rows) and _are_fed(draft, peopled, site_type):
        draft.add("camps", peopled)


def _is_given(rows: pd.DataFrame, column: str) -> pd.Series:
    return rows[column].fillna(0) != 0 if column in rows else pd.Series(False, rows.index)


def _are_fed(draft: Draft, records: Records, site_type: str) -> bool:
    header = records.headers["people"]
    names = listing(records.text("name"), 4)
    is_census = parse_heading(header).key in ("population", "pop") and origin_in(site_type) != "local"
    prompt = (
        f"{names}: typed “{site_type}”, which is no camp, but with a figure under {header}. Are these people to be fed?"
    )
    remedy = "Add “camp” to the type if they are to be fed, or clear the figure."
    place = (int(records.rows.index[0]), header)
    default = None if is_census else _FED
    return (
        draft.dialogue.choose(
            "rows",
            records.block.place,
            f"people at {site_type}",
            prompt,
            [_FED, _NOT_FED],
            default,
            at=place,
            remedy=remedy,
        )
        == _FED
    )
