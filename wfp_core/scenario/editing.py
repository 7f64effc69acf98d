"""Changes to one table that must carry through the others: renaming, deleting and adding."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice, pairwise

import numpy as np
import pandas as pd

from wfp_core.scenario.caseloads import ration_names
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.paths import join_path, route_ends, split_path
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.tables import DATED, EARMARK_TABLES, LIMIT_KINDS, SITES, TABLES, tables_of
from wfp_core.wording import count, listing, route

NEW_ROW = -1
MOST_REVISIONS_SEARCHED = 100
_NAME_RATIONS = ("camps", "caseloads", "ration_shares")
_TABLES_BY_KIND = {"ration_limits": LIMIT_KINDS, "earmarks": EARMARK_TABLES}


@dataclass(frozen=True)
class Edit:
    """`effects` says in words what else changed."""

    scenario: Scenario
    effects: tuple[str, ...]


def _references(scenario: Scenario, table: str) -> Iterator[tuple[str, str]]:
    """Each (table, column) that holds names from `table`."""
    for name, other in tables_of(scenario.version).items():
        for column in other.columns:
            if table in column.refers_to:
                yield name, column.name


def _stops(scenario: Scenario) -> list[list[str]]:
    paths = scenario["paths"]["path"].tolist()
    sites = set(scenario.names().tolist()) if paths else set()
    return [split_path(path, sites) for path in paths]


def _rows_naming(scenario: Scenario, other: str, table: str, names: Collection[str]) -> np.ndarray:
    """The rows of a table with a kind and a name that are about these names of `table`."""
    rows = scenario[other]
    return ((rows["kind"].map(_TABLES_BY_KIND[other]) == table) & rows["name"].isin(list(names))).to_numpy()


def _renamed(scenario: Scenario, table: str, names: Mapping[str, str]) -> dict[str, pd.DataFrame]:
    changed: dict[str, pd.DataFrame] = {}
    for other, column in _references(scenario, table):
        frame = changed.get(other, scenario[other])
        if frame[column].isin(names).any():
            changed[other] = frame.assign(**{column: frame[column].replace(names)})
    if table in SITES and any(names.keys() & set(stops) for stops in _stops(scenario)):
        paths = [join_path(names.get(stop, stop) for stop in stops) for stops in _stops(scenario)]
        changed["paths"] = scenario["paths"].assign(path=paths)
    for other in _TABLES_BY_KIND:
        if (is_named := _rows_naming(scenario, other, table, names)).any():
            rows = changed.get(other, scenario[other])
            changed[other] = rows.assign(name=rows["name"].mask(is_named, rows["name"].replace(names)))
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
    changed: dict[str, pd.DataFrame] = {}
    lost: list[str] = []
    if table == "nutrients":
        if columns := [name for name in scenario["nutrition"].columns[1:] if name in names]:
            changed["nutrition"] = scenario["nutrition"].drop(columns=columns)
            lost.append(count(len(columns), "nutrition column"))
    elif table == "food_groups":
        foods = scenario["commodities"]
        if (members := foods["group"].isin(names)).any():
            changed["commodities"] = foods.assign(group=foods["group"].mask(members, ""))
            lost.append(f"the grouping of {count(members.sum(), 'commodity')}")
    elif table == "periods":
        changed = {other: _with_dates_moved(scenario, scenario[other], names) for other in filter(scenario.has, DATED)}
        scenario = scenario.replace(**changed)
    for other, rows in _dependants(scenario, table, keys).items():
        if rows.any():
            changed[other] = scenario[other][~rows]
            lost.append(count(rows.sum(), TABLES[other].noun))
    return changed, lost


def without_orphans(before: Scenario, after: Scenario, given: Collection[str]) -> Scenario:
    """Once the `given` tables have been replaced, the others lose what depended on the rows that went."""
    for table in filter(before.has, given):
        key = list(TABLES[table].key)
        old, new = (
            {tuple(row) for row in each[table].reindex(columns=key).to_numpy().tolist()} for each in (before, after)
        )
        if table in SITES:
            new = {(name,) for name in after.names()}
        if deleted := {row for row in old - new if row[0]}:
            changed, _ = _without(after.replace(**{table: before[table]}), table, deleted)
            after = after.replace(**{other: rows for other, rows in changed.items() if other not in given})
    return after


def _dependants(scenario: Scenario, table: str, keys: Collection[tuple[str, ...]]) -> dict[str, np.ndarray]:
    """By table, the rows that mean nothing without these.

    A grant outlives its periods, and an earmark what it names. Dropping either would change the money unasked, so
    they stay, for validation to point at.
    """
    names = {key[0] for key in keys}
    gone: dict[str, np.ndarray] = {}
    for other, column in _references(scenario, table) if table != "food_groups" else ():
        if not TABLES[other][column].may_be_unlisted and other != "grants":
            gone[other] = gone.get(other, np.False_) | scenario[other][column].isin(names).to_numpy()
    gone["ration_limits"] = _rows_naming(scenario, "ration_limits", table, names)
    if table in SITES:
        gone["paths"] = np.array([not names.isdisjoint(stops) for stops in _stops(scenario)], bool)
    if table == "routes":
        for other in ("route_costs", "route_changes"):
            gone[other] = np.array([leg in keys for leg in route_ends(scenario[other])], bool)
        gone["paths"] = np.array([any(leg in keys for leg in pairwise(stops)) for stops in _stops(scenario)], bool)
    return gone


def _with_dates_moved(scenario: Scenario, rows: pd.DataFrame, deleted: Collection[str]) -> pd.DataFrame:
    """A row that starts or ends in a deleted period keeps those of its periods that remain, if it has any."""
    periods = periods_of(scenario)
    row, period = periods.in_force(rows)
    held = pd.Series(np.array(periods.names)[period], row)
    remaining = held[~held.isin(deleted)].groupby(level=0)
    return rows.assign(
        period=rows["period"].mask(rows["period"].isin(deleted), remaining.first()).fillna(rows["period"]),
        until=rows["until"].mask(rows["until"].isin(deleted), remaining.last()).fillna(rows["until"]),
    )


def _with_nutrition(scenario: Scenario, table: str, names: list[str]) -> Scenario:
    """A blank nutrition column for each new nutrient, and a blank row for each new commodity."""
    nutrition = scenario["nutrition"]
    if table == "nutrients" and (missing := [name for name in names if name not in nutrition]):
        return scenario.replace(nutrition=nutrition.reindex(columns=[*nutrition.columns, *missing]))
    if table == "commodities" and (missing := [name for name in names if name not in set(nutrition["commodity"])]):
        return scenario.replace(nutrition=pd.concat([nutrition, pd.DataFrame({"commodity": missing})]))
    return scenario


def _renamed_rations(before: Scenario, former_rows: pd.Index, after: Scenario) -> dict[str, str]:
    """A ration has no row of its own, so it is renamed once all its limits bear one name that nobody is on."""
    old, new = (each["ration_limits"]["ration"].tolist() for each in (before, after))
    pairs = {(old[row], name) for row, name in zip(former_rows, new, strict=True) if row != NEW_ROW}
    taken = set(old) & set(ration_names(before))
    renamed = [(was, now) for was, now in pairs if was and now and was not in new and now not in taken]
    return {was: now for was, now in renamed if sum(other == was for other, _ in pairs) == 1}


def _is_funded(scenario: Scenario) -> bool:
    return bool(scenario["periods"]["funding"].notna().any())


def with_former_names(scenario: Scenario, table: str, rows: Collection[int], earlier: Iterable[Scenario]) -> Scenario:
    """Give those of these rows whose name is blank or repeated the name by which the other tables still know them.

    A name that was cleared, and replaced some revisions later, is then renamed everywhere. `earlier` is latest first.
    """
    if TABLES[table].key != ("name",):
        return scenario
    names = scenario[table]["name"].tolist()
    declared = scenario.names(SITES if table in SITES else (table,)).tolist()
    nameless = {row for row in rows if not names[row] or declared.count(names[row]) > 1}
    for revision in islice(earlier, MOST_REVISIONS_SEARCHED) if nameless else ():
        former = revision[table]["name"].tolist()
        if len(former) > len(names):  # a row has been deleted since, so positions no longer tell
            break
        for row in sorted(nameless):
            if row >= len(former):
                nameless.remove(row)
            elif former[row] and former[row] not in declared:
                names[row] = former[row]
                nameless.remove(row)
        if not nameless:
            break
    return scenario.replace(**{table: scenario[table].assign(name=names)}) if rows else scenario


def edit_table(scenario: Scenario, table: str, edited: pd.DataFrame) -> Edit:
    """`edited` is indexed by each row's former position, or NEW_ROW.

    A name counts as renamed only if it has gone and its successor is new. So pasting the same names in
    another order, or typing one that is taken, rewires nothing.
    """
    key = list(scenario.declared(table).key)
    after = scenario.replace(**{table: edited})
    old_keys, new_keys = ([tuple(row) for row in each[table][key].to_numpy().tolist()] for each in (scenario, after))
    kept = set(new_keys)
    former = set(old_keys)
    if table in SITES:
        elsewhere = {(name,) for other in SITES if other != table for name in scenario[other]["name"].tolist()}
        kept = kept | elsewhere
        former = former | elsewhere
    effects = []
    carried = scenario
    renames: dict[str, str] = {}

    survivors = set(edited.index.tolist())
    deleted = {old: None for at, old in enumerate(old_keys) if at not in survivors and old not in kept and old[0]}
    if deleted:
        changed, lost = _without(carried, table, deleted)
        carried = carried.replace(**changed)
        what = listing(route(*old) if table == "routes" else ", ".join(filter(None, old)) for old in deleted)
        effects.append(f"Deleted {what}" + (f", along with {listing(lost)}." if lost else "."))
        if table == "periods" and _is_funded(scenario) and not _is_funded(after):
            effects.append("That was the only funding, so spending is no longer limited month by month.")
        if table == "grants" and not after.has("grants"):
            effects.append("That was the last grant, so only a budget now limits spending.")
    if key == ["name"]:
        for at, new in zip(edited.index.tolist(), new_keys, strict=True):
            is_rename = at != NEW_ROW and new[0] and old_keys[at][0] and new not in former and old_keys[at] not in kept
            if is_rename and new[0] not in renames.values():
                renames[old_keys[at][0]] = new[0]
    if renames:
        carried = carried.replace(**_renamed(carried, table, renames))
        effects.append(f"Renamed {listing(f'{old} to {new}' for old, new in renames.items())} in every table.")
    if table == "ration_limits" and (rations := _renamed_rations(scenario, edited.index, after)):
        users = {name: carried[name].replace({"ration": rations}) for name in filter(carried.has, _NAME_RATIONS)}
        carried = carried.replace(**users)
        effects.append(f"Renamed {listing(f'{old} to {new}' for old, new in rations.items())} in every table.")
    added = [new[0] for new in dict.fromkeys(new_keys) if new[0] and new not in former]
    result = after if carried is scenario else carried.replace(**{table: edited})
    return Edit(_with_nutrition(result, table, added), tuple(effects))
