"""Split a place that has several roles into linked sites, since a site has exactly one."""

from itertools import pairwise

import pandas as pd

from wfp_core.files.importing.draft import Draft, Records
from wfp_core.scenario.paths import join_path, split_path
from wfp_core.scenario.tables import SITES, TABLES
from wfp_core.wording import listing

# By name and role, the first row that declares it.
Places = dict[str, dict[str, Records]]
_IF_SEVERAL = {"yes": "Split them into linked sites", "no": "Leave them, and I will rename them"}
# The part of a split place that each column of names means, by preference.
_MEANT = {"from": ("hubs", "suppliers"), "to": ("hubs", "camps"), "supplier": ("suppliers",), "camp": ("camps",)}


def _row(records: Records, name: str) -> pd.DataFrame:
    return records.rows[(records.text("name") == name).to_numpy()].iloc[:1]


def _places(draft: Draft) -> Places:
    places: Places = {}
    for records in draft.of(*SITES):
        for name in filter(None, records.text("name")):
            places.setdefault(name, {}).setdefault(records.table, records)
    return places


def split_roles(draft: Draft) -> Draft:
    draft = _with_through_hubs(draft) if draft.has_kind("sites") else draft
    places = _places(draft)
    if not (several := _to_split(draft, {name: roles for name, roles in places.items() if len(roles) > 1})):
        return draft
    parts = {name: {table: f"{name} ({TABLES[table].noun})" for table in roles} for name, roles in several.items()}
    links = []
    for name, (source, *_) in ((name, roles.values()) for name, roles in several.items()):
        rows = pd.DataFrame(pairwise(parts[name].values()), columns=["from", "to"]).assign(cost_per_mt=0.0)
        links.append(source.implying("routes", rows.set_axis([_row(source, name).index[0]] * len(rows))))
        message = f"“{name}” was split into {listing(parts[name].values())}, joined at no cost."
        draft.dialogue.note(source.block.source, message)
    return draft.holding(_renamed(each, places, parts) for each in draft.records).adding(links)


def _renamed(records: Records, places: Places, parts: dict[str, dict[str, str]]) -> Records:
    rows = records.rows.copy()
    for column in (each for each in TABLES[records.table].columns if each.name in rows):
        if column.name == "path":
            rows["path"] = [_path(text, places, parts) for text in records.text("path")]
        elif set(column.refers_to) & set(SITES) or (records.table in SITES and column.name == "name"):
            preferred = _MEANT.get(column.name) or column.refers_to or (records.table,)
            meant = {name: own[table] for table in reversed(preferred) for name, own in parts.items() if table in own}
            rows[column.name] = [meant.get(name, name) for name in rows[column.name]]
    return records.holding(rows)


def _path(text: str, places: Places, parts: dict[str, dict[str, str]]) -> str:
    first, *through = split_path(text, places)
    stops = [name for table, name in parts.get(first, {"": first}).items() if table != "camps"]
    stops += [parts.get(stop, {}).get("hubs", stop) for stop in through[:-1]]
    for last in through[-1:]:
        stops += [name for table, name in parts.get(last, {"": last}).items() if table != "suppliers"]
    return join_path(stops)


def _with_through_hubs(draft: Draft) -> Draft:
    """A supplier that receives food, or a camp that sends it on, is a hub as well."""
    senders, receivers = ({name for each in draft.of("routes") for name in each.text(end)} for end in ("from", "to"))
    hubs = []
    for name, roles in _places(draft).items():
        if name in receivers and (name in senders or "camps" not in roles) and "hubs" not in roles:
            source = next(iter(roles.values()))
            hubs.append(source.implying("hubs", _row(source, name).filter(["name", "latitude", "longitude", "open"])))
    return draft.adding(hubs)


def _to_split(draft: Draft, several: Places) -> Places:
    """The format itself wants names unique, so in its own tables a repeat may be a slip."""
    doubtful = {name: roles for name, roles in several.items() if all(each.block.in_format for each in roles.values())}
    if not doubtful:
        return several
    name, roles = next(iter(doubtful.items()))
    last = list(roles.values())[-1]
    more = f" So are {listing(list(doubtful)[1:])}." if len(doubtful) > 1 else ""
    prompt = f"“{name}” is in both {listing(roles)}, but a site's name must be unique.{more} Rename one, or split it."
    at = (int(_row(last, name).index[0]), "name")
    answer = draft.dialogue.choose("names", last.block.place, "roles", prompt, _IF_SEVERAL, at=at, seen=doubtful)
    return several if answer == "yes" else {name: roles for name, roles in several.items() if name not in doubtful}
