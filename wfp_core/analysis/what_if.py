"""Changed copies of a scenario. Where a list of names or periods is optional, leaving it out means all."""

import math
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from wfp_core.arrays import Flags
from wfp_core.plan.nutrition import macronutrients, nutrient_coverage, priorities
from wfp_core.scenario.caseloads import camp_rations, caseloads_of
from wfp_core.scenario.dated_rows import with_changes
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.paths import route_ends, split_path
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.tables import Goal
from wfp_core.solver.compiling.by_period import ByPeriod, by_period
from wfp_core.wording import listing

Names = Collection[str] | None
Routes = Collection[tuple[str, str]] | None


def _require_known(wanted: Collection[object] | None, known: Collection[object], what: str) -> None:
    if isinstance(wanted, str):
        raise TypeError(f"Give a list of names, such as [{wanted!r}].")
    if unknown := set(wanted or ()) - set(known):
        raise ValueError(f"There is no {what} {listing(sorted(map(repr, unknown)))} in this scenario.")


def _require_factor(factor: float) -> None:
    if not 0 <= factor < math.inf:
        raise ValueError("The factor must be 0 or more, such as 1.2 for a rise of 20%.")


def _among(cells: pd.Series, names: Names) -> Flags:
    return np.ones(len(cells), bool) if names is None else cells.isin(names).to_numpy()


def _on(frame: pd.DataFrame, routes: Routes) -> Flags:
    wanted = set(routes or ())
    return np.array([routes is None or leg in wanted for leg in route_ends(frame)], bool)


def _times(frame: pd.DataFrame, column: str, rows: Flags, factor: float) -> pd.DataFrame:
    return frame.assign(**{column: frame[column] * np.where(rows, factor, 1.0)})


def _chosen(scenario: Scenario, periods: Names) -> tuple[np.ndarray, Flags]:
    """The name of every period, and which are chosen."""
    _require_known(periods, scenario["periods"]["name"].tolist(), "period")
    names = pd.Series(periods_of(scenario).names)
    return names.to_numpy(), _among(names, periods)


def _in_force(scenario: Scenario) -> ByPeriod:
    return by_period(scenario, periods_of(scenario))


def named_after(scenario: Scenario, changes: Sequence[str]) -> Scenario:
    """With the words for what was changed added to its name."""
    return scenario.with_settings(name=f"{scenario.settings.name}, {listing(changes)}") if changes else scenario


def with_goal(scenario: Scenario, goal: Goal) -> Scenario:
    return scenario if goal == scenario.settings.goal else scenario.with_settings(goal=goal)


def close(
    scenario: Scenario, sites: Collection[str] = (), routes: Collection[tuple[str, str]] = (), periods: Names = None
) -> Scenario:
    """Close suppliers and hubs by name, and routes by (from, to)."""
    _require_known(sites, scenario.names(("suppliers", "hubs")).tolist(), "supplier or hub")
    _require_known(routes, route_ends(scenario["routes"]) if routes else (), "route")
    if periods is not None:
        names, is_chosen = _chosen(scenario, periods)
        when = pd.DataFrame({"period": names[is_chosen], "open": "no"})
        scenario = with_changes(scenario, "site_changes", pd.DataFrame({"site": list(sites)}).merge(when, how="cross"))
        ends = pd.DataFrame(list(routes), columns=["from", "to"])
        return with_changes(scenario, "route_changes", ends.merge(when, how="cross"))
    tables = {}
    for table in ("suppliers", "hubs") if sites else ():
        tables[table] = scenario[table].assign(open=scenario[table]["open"] & ~scenario[table]["name"].isin(sites))
    if routes:
        tables["routes"] = scenario["routes"].assign(open=scenario["routes"]["open"] & ~_on(scenario["routes"], routes))
    # A change must not open them again.
    for table in filter(scenario.has, ("site_changes", "route_changes")):
        changes = scenario[table]
        is_closed = _among(changes["site"], sites) if table == "site_changes" else _on(changes, routes)
        tables[table] = changes.assign(open=changes["open"].mask(is_closed & (changes["open"] == "yes"), "no"))
    return scenario.replace(**tables)


def scale_prices(
    scenario: Scenario, factor: float, commodities: Names = None, suppliers: Names = None, periods: Names = None
) -> Scenario:
    """Scale list prices and offers. A named supplier that sells at the list price gets offers of its own."""
    foods, sellers, offers, changes = (
        scenario[name] for name in ("commodities", "suppliers", "offers", "price_changes")
    )
    _require_factor(factor)
    _require_known(commodities, foods["name"].tolist(), "commodity")
    _require_known(suppliers, sellers["name"].tolist(), "supplier")
    if periods is not None or (suppliers is not None and len(changes)):
        return _scale_prices_by_period(scenario, factor, commodities, suppliers, periods)
    if suppliers is None:
        foods = _times(foods, "price_per_mt", _among(foods["name"], commodities), factor)
        changes = _times(changes, "price_per_mt", _among(changes["commodity"], commodities), factor)
    else:
        listed = foods[_among(foods["name"], commodities)].dropna(subset="price_per_mt")[["name", "price_per_mt"]]
        named = sellers["name"][_among(sellers["name"], suppliers) & ~sellers["offers_only"]].rename("supplier")
        implied = named.to_frame().merge(listed.rename(columns={"name": "commodity"}), how="cross")
        offers = pd.concat([offers, implied]).drop_duplicates(["supplier", "commodity"])
    chosen = _among(offers["commodity"], commodities) & _among(offers["supplier"], suppliers)
    offers = _times(offers, "price_per_mt", chosen, factor)
    return scenario.replace(commodities=foods, offers=offers, price_changes=changes)


def _scale_prices_by_period(
    scenario: Scenario, factor: float, commodities: Names, suppliers: Names, periods: Names
) -> Scenario:
    foods = scenario["commodities"]["name"]
    sellers = scenario["suppliers"]["name"]
    names, is_chosen = _chosen(scenario, periods)
    price = _in_force(scenario).price
    is_scaled = is_chosen[:, None, None] & _among(sellers, suppliers)[:, None] & _among(foods, commodities)
    period, supplier, food = np.nonzero(is_scaled & ~np.isnan(price))
    changes = {
        "supplier": sellers.to_numpy()[supplier],
        "commodity": foods.to_numpy()[food],
        "period": names[period],
        "price_per_mt": price[period, supplier, food] * factor,
    }
    return with_changes(scenario, "price_changes", pd.DataFrame(changes))


def scale_transport(scenario: Scenario, factor: float, routes: Routes = None, periods: Names = None) -> Scenario:
    """Scale routes' costs, and the whole door-to-door rate of any listed path that uses one of them."""
    _require_factor(factor)
    _require_known(routes, route_ends(scenario["routes"]), "route")
    if periods is not None:
        return _scale_transport_by_period(scenario, factor, routes, periods)
    tables = {
        name: _times(scenario[name], "cost_per_mt", _on(scenario[name], routes), factor)
        for name in ("routes", "route_costs", "route_changes")
    }
    paths = scenario["paths"]
    sites = set(scenario.names().tolist())
    uses = [routes is None or not set(routes).isdisjoint(pairwise(split_path(path, sites))) for path in paths["path"]]
    return scenario.replace(**tables, paths=_times(paths, "cost_per_mt", np.array(uses, bool), factor))


def _scale_transport_by_period(scenario: Scenario, factor: float, routes: Routes, periods: Names) -> Scenario:
    if _on(scenario["route_costs"], routes).any():
        raise ValueError("A cost in route_costs holds in every period, so it cannot be changed for only some.")
    names, is_chosen = _chosen(scenario, periods)
    cost = _in_force(scenario).route_cost
    period, route = np.nonzero(is_chosen[:, None] & _on(scenario["routes"], routes) & ~np.isnan(cost))
    changes = scenario["routes"][["from", "to"]].iloc[route]
    changes = changes.assign(period=names[period], cost_per_mt=cost[period, route] * factor)
    return with_changes(scenario, "route_changes", changes)


def scale_people(scenario: Scenario, factor: float, camps: Names = None, periods: Names = None) -> Scenario:
    """Scale caseloads, to whole people."""
    _require_factor(factor)
    _require_known(camps, scenario["camps"]["name"].tolist(), "camp")
    if periods is not None:
        return _scale_people_by_period(scenario, factor, camps, periods)
    tables = {}
    for name, column in (("camps", "name"), ("caseloads", "camp")):
        table = scenario[name]
        scaled = table["people"].mask(_among(table[column], camps), (table["people"] * factor).round())
        tables[name] = table.assign(people=scaled)
    return scenario.replace(**tables)


def _scale_people_by_period(scenario: Scenario, factor: float, camps: Names, periods: Names) -> Scenario:
    names, is_chosen = _chosen(scenario, periods)
    every = caseloads_of(scenario)
    table = scenario["camps"]
    chosen = every[is_chosen[every.period] & _among(table["name"], camps)[every.camp]]
    ration = np.array(chosen.rations)[chosen.ration]
    changes = {
        "camp": table["name"].to_numpy()[chosen.camp],
        "ration": np.where(ration == camp_rations(scenario).to_numpy()[chosen.camp], "", ration),
        "period": names[chosen.period],
        "people": np.round(chosen.people * factor),
    }
    return with_changes(scenario, "caseloads", pd.DataFrame(changes))


def ban(scenario: Scenario, commodities: Collection[str]) -> Scenario:
    """From every ration."""
    foods = scenario["commodities"]
    limits = scenario["ration_limits"]
    _require_known(commodities, foods["name"].tolist(), "commodity")
    foods.loc[foods["name"].isin(commodities), ["min_g", "max_g"]] = [np.nan, 0.0]
    kept = limits[(limits["kind"] != "commodity") | ~limits["name"].isin(commodities)]
    bans = pd.DataFrame({"kind": "commodity", "name": list(commodities), "max": 0.0})
    limits = pd.concat([kept, limits[["ration"]].drop_duplicates().merge(bans, how="cross")])
    return scenario.replace(commodities=foods, ration_limits=limits)


def _grams(scenario: Scenario, basket: Mapping[str, float]) -> pd.Series:
    names = scenario["commodities"]["name"]
    _require_known(basket.keys(), names.tolist(), "commodity")
    if not all(0 <= grams < math.inf for grams in basket.values()):
        raise ValueError("A basket's grams must be 0 or more.")
    return pd.Series([float(basket.get(name, 0.0)) for name in names])


def can_protect_energy(scenario: Scenario) -> bool:
    """Whether it has no priorities of its own yet, and both energy and a nutrient that could give way to it."""
    first = macronutrients(scenario)
    has_priorities = (priorities(scenario) != "essential").any()
    return "energy" in first and len(first) < scenario.size("nutrients") and not has_priorities


def protect_energy(scenario: Scenario) -> Scenario:
    """Make energy, protein and fat essential, and every other essential nutrient important."""
    scenario = scenario.in_format_2()
    priority = np.where(priorities(scenario) == "reported", "reported", "important")
    priority[list(macronutrients(scenario).values())] = "essential"
    return scenario.replace(nutrients=scenario["nutrients"].assign(priority=priority))


def basket_nutrition(scenario: Scenario, basket: Mapping[str, float]) -> pd.DataFrame:
    """As `plan.nutrition`, for a basket in grams per person per day, against the nutrients table."""
    return nutrient_coverage(scenario, "", _grams(scenario, basket).to_numpy())


def hold_ration(scenario: Scenario, basket: Mapping[str, float]) -> Scenario:
    """Fix the ration at a basket, so that solving finds the cheapest way to deliver it.

    The requirements stay as they are, and the plan reports how far the basket meets them. A ration with limits of its
    own is not held.
    """
    grams = _grams(scenario, basket)
    foods = scenario["commodities"].assign(min_g=grams, max_g=grams)
    return scenario.replace(commodities=foods).with_settings(fixed_ration=True)
