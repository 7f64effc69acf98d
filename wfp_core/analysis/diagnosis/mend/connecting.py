"""The last resort for camps that nothing would reach: a new route, or leaving them out."""

import numpy as np
import pandas as pd

from wfp_core.analysis.diagnosis.access import way
from wfp_core.analysis.diagnosis.change import Cell, Change
from wfp_core.analysis.naming import in_periods
from wfp_core.arrays import rows_where
from wfp_core.scenario.caseloads import Caseloads
from wfp_core.scenario.paths import route_ends
from wfp_core.scenario.periods import order_leads
from wfp_core.scenario.routing import kilometres, kilometres_between, located
from wfp_core.scenario.tables import SITES
from wfp_core.solver.compiling import Compiled
from wfp_core.solver.problem.shortest_paths import shortest_paths
from wfp_core.wording import listing, money, route


def connections(compiled: Compiled, cut_off: Caseloads) -> list[Change]:
    """Add a route where the coordinates give grounds for its cost. Otherwise the camp can only be left out."""
    scenario = compiled.scenario
    names = scenario["camps"]["name"]
    added = _new_routes(compiled, names.iloc[np.unique(cut_off.camp)].tolist())
    changes = [
        Change(
            f"Add the route {route(origin, camp)}, at {money(cost, scenario.settings.currency)} a tonne, "
            "estimated from your other routes.",
            added={"routes": [{"from": origin, "to": camp, "cost_per_mt": cost}]},
        )
        for origin, camp, cost in added
    ]
    dropped = cut_off[~names.isin([camp for _, camp, _ in added]).to_numpy()[cut_off.camp]]
    return [*changes, _leaving_out(compiled, dropped)] if len(dropped) else changes


def _new_routes(compiled: Compiled, camps: list[str]) -> list[tuple[str, str, float]]:
    """From the nearest of the sites that have most foods in every period, at the routes' median rate per km."""
    scenario = compiled.scenario
    network = compiled.problem.network
    labels = compiled.labels
    routes = scenario["routes"]
    places = located(scenario, *SITES)
    km = kilometres_between(places.reindex(routes["from"]), places.reindex(routes["to"]))
    rate = (routes["cost_per_mt"][km > 1] / km[km > 1]).median()
    if not np.isfinite(rate) or compiled.problem.rated is not None:
        return []
    # What can be sent on from a depot. A supplier with a lead has nothing to send in the first period.
    foods = np.isfinite(shortest_paths(network, network.cost).distance).sum(axis=0)[1:]
    fewest = pd.Series(foods).groupby(labels.sites[labels.site[1 : network.depots]]).min()
    slow = scenario.array("suppliers", "name")[order_leads(scenario).any(axis=1)]
    changing = scenario["site_changes"]["site"][scenario["site_changes"]["open"] == "no"]
    closed = scenario["hubs"]["name"][~scenario["hubs"]["open"]]
    fewest = fewest.drop([*scenario["camps"]["name"], *slow, *changing, *closed], errors="ignore")
    sources = places[places.index.isin(fewest.index[(fewest == fewest.max()) & (fewest > 0)])]
    existing = set(route_ends(routes))
    added = []
    for camp in camps:
        free = sources[[(source, camp) not in existing for source in sources.index]] if len(sources) else sources
        if camp in places.index and len(free):
            distances = kilometres(free, places.loc[[camp]])[:, 0]
            added.append((free.index[int(distances.argmin())], camp, round(float(distances.min() * rate), 2)))
    return added


def _leaving_out(compiled: Compiled, dropped: Caseloads) -> Change:
    """A camp that is dropped in every period gets no people, and any other a caseload of 0 when it is."""
    scenario = compiled.scenario
    names = scenario.array("camps", "name")
    entries = [np.bincount(each.camp, minlength=len(names)) for each in (dropped, compiled.caseloads)]
    is_gone = (entries[0] == entries[1]) & (entries[0] > 0)
    gone = {"camps": is_gone, "caseloads": scenario["caseloads"]["camp"].isin(names[is_gone])}
    cells = tuple(Cell.at(scenario, table, row, "people", 0.0) for table in gone for row in rows_where(gone[table]))
    rest = dropped[~is_gone[dropped.camp]]
    periods = compiled.labels.periods.names
    emptied = [
        {"camp": names[camp], "ration": rest.rations[ration], "period": periods[period], "people": 0.0}
        for camp, ration, period in zip(rest.camp, rest.ration, rest.period, strict=True)
    ]
    who = listing(names[np.unique(dropped.camp)]) + in_periods(scenario, dropped.period)
    text = f"Until an {way(scenario, compiled.choice)} leads there, leave out {who} by setting its people to 0."
    return Change(text, cells, dated={"caseloads": emptied})
