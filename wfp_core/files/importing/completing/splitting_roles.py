"""Split a place that has several roles into linked sites, since a site has exactly one."""

from itertools import pairwise

import pandas as pd

from wfp_core.files.importing.draft import Draft, Records
from wfp_core.scenario.paths import join_path, split_path
from wfp_core.scenario.tables import SITES, TABLES
from wfp_core.wording import listing

# By name and role, the first row that declares it.
Places = dict[str, dict[str, Records]]
_SPLIT = "Split them into linked sites"
_SEPARATE = "Leave them, and I will rename them"
# The part of a split place that each column of names means, by preference.
_MEANT = {"from": ("hubs", "suppliers"), "to": ("hubs", "camps"), "supplier": ("suppliers",), "camp": ("camps",)}


def _row(records: Records, name: str) -> pd.DataFrame:
    return records.rows[(records.text("name") == name).to_numpy()].iloc[:1]


def split_roles(draft: Draft) -> None:
    places: Places = {}
    for table in SITES:
        for records in draft.of(table):
            for name in filter(None, records.text("name")):
                places.setdefault(name, {}).setdefault(table, records)
    if "sites" in draft.presets:
        _add_through_hubs(draft, places)
    several = _to_split(draft, {name: roles for name, roles in places.items() if len(roles) > 1})
    if not several:
        return
    parts = {name: {t: f"{name} ({TABLES[t].noun})" for t in SITES if t in roles} for name, roles in several.items()}
    sources = {name: next(iter(roles.values())) for name, roles in several.items()}
    numbers = {name: _row(records, name).index[0] for name, records in sources.items()}

    def renamed(name: str, preferred: tuple[str, ...]) -> str:
        return next((parts[name][table] for table in preferred if table in parts.get(name, ())), name)

    for table, declared in TABLES.items():
        for column in (
            each
            for each in declared.columns
            if set(each.refers_to) & set(SITES) or (table in SITES and each.name == "name")
        ):
            preferred = _MEANT.get(column.name) or column.refers_to or (table,)
            for records in (each for each in draft.of(table) if column.name in each.rows):
                records.rows[column.name] = [renamed(name, preferred) for name in records.rows[column.name]]
    for records in draft.of("paths"):
        records.rows["path"] = [_path(text, places, parts) for text in records.text("path")]
    for name, source in sources.items():
        links = pd.DataFrame(pairwise(parts[name].values()), columns=["from", "to"]).assign(cost_per_mt=0.0)
        draft.add("routes", Records(source.block, links.set_axis([numbers[name]] * len(links)), implied=True))
        draft.dialogue.note(
            source.block.source, f"“{name}” was split into {listing(parts[name].values())}, joined at no cost."
        )


def _path(text: str, places: Places, parts: dict[str, dict[str, str]]) -> str:
    first, *through = split_path(text, places)
    stops = [name for table, name in parts.get(first, {"": first}).items() if table != "camps"]
    stops += [parts.get(stop, {}).get("hubs", stop) for stop in through[:-1]]
    for last in through[-1:]:
        stops += [name for table, name in parts.get(last, {"": last}).items() if table != "suppliers"]
    return join_path(stops)


def _add_through_hubs(draft: Draft, places: Places) -> None:
    """A supplier that receives food, or a camp that sends it on, is a hub as well."""
    senders, receivers = (
        {name for records in draft.of("routes") for name in records.text(end)} for end in ("from", "to")
    )
    for name, roles in places.items():
        if name in receivers and (name in senders or "camps" not in roles) and "hubs" not in roles:
            source = next(iter(roles.values()))
            row = _row(source, name)
            draft.add(
                "hubs",
                source.holding(row[row.columns.intersection(["name", "latitude", "longitude", "open"])], implied=True),
            )
            roles["hubs"] = draft.of("hubs")[-1]


def _to_split(draft: Draft, several: Places) -> Places:
    """The format itself wants names unique, so in its own tables a repeat may be a slip."""
    doubtful = {name: roles for name, roles in several.items() if all(each.block.in_format for each in roles.values())}
    if not doubtful:
        return several
    name, roles = next(iter(doubtful.items()))
    last = list(roles.values())[-1]
    more = f" So are {listing(list(doubtful)[1:])}." if len(doubtful) > 1 else ""
    prompt = f"“{name}” is in both {listing(roles)}, but a site's name must be unique.{more}"
    place = (int(_row(last, name).index[0]), "name")
    remedy = "Rename one, and join them by a route."
    answer = draft.dialogue.choose(
        "names", last.block.place, "roles", prompt, [_SPLIT, _SEPARATE], at=place, remedy=remedy
    )
    return several if answer == _SPLIT else {name: roles for name, roles in several.items() if name not in doubtful}
