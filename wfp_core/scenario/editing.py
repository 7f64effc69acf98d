"""Changes to one table that must carry through the others: renaming, deleting and adding."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from wfp_core.scenario.model import Scenario
from wfp_core.scenario.paths import join_path, route_ends, split_path
from wfp_core.scenario.tables import SITES, TABLES
from wfp_core.wording import count, listing, route

NEW_ROW = -1


@dataclass(frozen=True)
class Edit:
    """`effects` says in words what else changed."""

    scenario: Scenario
    effects: tuple[str, ...]


def _references(table: str) -> Iterator[tuple[str, str]]:
    """Each (table, column) that holds names from `table`."""
    for name, other in TABLES.items():
        for column in other.columns:
            if table in column.refers_to:
                yield name, column.name


def _stops(scenario: Scenario) -> list[list[str]]:
    paths = scenario["paths"]["path"].tolist()
    sites = set(scenario.names().tolist()) if paths else set()
    return [split_path(path, sites) for path in paths]


def _renamed(scenario: Scenario, table: str, names: Mapping[str, str]) -> dict[str, pd.DataFrame]:
    changed: dict[str, pd.DataFrame] = {}
    for other, column in _references(table):
        frame = changed.get(other, scenario[other])
        if frame[column].isin(names).any():
            changed[other] = frame.assign(**{column: frame[column].replace(names)})
    if table in SITES and any(names.keys() & set(stops) for stops in _stops(scenario)):
        paths = [join_path(names.get(stop, stop) for stop in stops) for stops in _stops(scenario)]
        changed["paths"] = scenario["paths"].assign(path=paths)
    if table == "nutrients":
        nutrition = scenario["nutrition"]
        free = {old: new for old, new in names.items() if new not in nutrition and old != "commodity"}
        changed["nutrition"] = nutrition.rename(columns=free)
    return changed


def _without(
    scenario: Scenario, table: str, keys: Collection[tuple[str, ...]]
) -> tuple[dict[str, pd.DataFrame], list[str]]:
    """The other tables without what depends on these rows, and what that was."""
    names = {key[0] for key in keys}
    if table == "nutrients":
        columns = [name for name in scenario["nutrition"].columns[1:] if name in names]
        return {"nutrition": scenario["nutrition"].drop(columns=columns)}, [
            count(len(columns), "nutrition column")
        ] * bool(columns)
    if table == "food_groups":
        foods = scenario["commodities"]
        members = foods["group"].isin(names)
        lost = [f"the grouping of {count(members.sum(), 'commodity', 'commodities')}"] * bool(members.any())
        return {"commodities": foods.assign(group=foods["group"].mask(members, ""))}, lost
    gone: dict[str, np.ndarray] = {}
    for other, column in _references(table):
        gone[other] = gone.get(other, np.False_) | scenario[other][column].isin(names).to_numpy()
    if table in SITES:
        gone["paths"] = np.array([not names.isdisjoint(stops) for stops in _stops(scenario)], bool)
    if table == "routes":
        gone["route_costs"] = np.array([leg in keys for leg in route_ends(scenario["route_costs"])], bool)
        gone["paths"] = np.array([any(leg in keys for leg in pairwise(stops)) for stops in _stops(scenario)], bool)
    gone = {other: rows for other, rows in gone.items() if rows.any()}
    lost = [count(rows.sum(), TABLES[other].noun) for other, rows in gone.items()]
    return {other: scenario[other][~rows] for other, rows in gone.items()}, lost


def _with_nutrition(scenario: Scenario, table: str, names: list[str]) -> Scenario:
    """A blank nutrition column for each new nutrient, and a blank row for each new commodity."""
    nutrition = scenario["nutrition"]
    if table == "nutrients" and (missing := [name for name in names if name not in nutrition]):
        return scenario.replace(nutrition=nutrition.reindex(columns=[*nutrition.columns, *missing]))
    if table == "commodities" and (missing := [name for name in names if name not in set(nutrition["commodity"])]):
        return scenario.replace(nutrition=pd.concat([nutrition, pd.DataFrame({"commodity": missing})]))
    return scenario


def edit_table(scenario: Scenario, table: str, edited: pd.DataFrame) -> Edit:
    """`edited` is indexed by each row's former position, or NEW_ROW.

    A name counts as renamed only if it has gone and its successor is new. So pasting the same names in
    another order, or typing one that is taken, rewires nothing.
    """
    key, after = list(TABLES[table].key), scenario.replace(**{table: edited})
    old_keys, new_keys = ([tuple(row) for row in each[table][key].to_numpy().tolist()] for each in (scenario, after))
    kept, former = set(new_keys), set(old_keys)
    if table in SITES:
        elsewhere = {(name,) for other in SITES if other != table for name in scenario[other]["name"].tolist()}
        kept, former = kept | elsewhere, former | elsewhere
    effects, carried = [], scenario
    renames: dict[str, str] = {}

    survivors = set(edited.index.tolist())
    deleted = {old: None for at, old in enumerate(old_keys) if at not in survivors and old not in kept and old[0]}
    if deleted:
        changed, lost = _without(carried, table, deleted)
        carried = carried.replace(**changed)
        what = listing(route(*old) if table == "routes" else ", ".join(filter(None, old)) for old in deleted)
        effects.append(f"Deleted {what}" + (f", along with {listing(lost)}." if lost else "."))
    if key == ["name"]:
        for at, new in zip(edited.index.tolist(), new_keys, strict=True):
            is_rename = at != NEW_ROW and new[0] and old_keys[at][0] and new not in former and old_keys[at] not in kept
            if is_rename and new[0] not in renames.values():
                renames[old_keys[at][0]] = new[0]
    if renames:
        carried = carried.replace(**_renamed(carried, table, renames))
        effects.append(f"Renamed {listing(f'{old} to {new}' for old, new in renames.items())} in every table.")
    added = [new[0] for new in dict.fromkeys(new_keys) if new[0] and new not in former]
    result = after if carried is scenario else carried.replace(**{table: edited})
    return Edit(_with_nutrition(result, table, added), tuple(effects))
