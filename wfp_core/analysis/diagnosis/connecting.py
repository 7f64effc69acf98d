"""The last resort for camps that nothing would reach: a new route, or leaving them out."""

import numpy as np
import pandas as pd

from wfp_core.analysis.diagnosis.finding import Finding
from wfp_core.analysis.naming import in_periods
from wfp_core.scenario.caseloads import Caseloads, caseloads_of
from wfp_core.scenario.dated_rows import with_changes
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.paths import route_ends
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.routing import kilometres, kilometres_between, located
from wfp_core.scenario.tables import SITES
from wfp_core.solver.compiling import Compiled, compile_scenario
from wfp_core.solver.formulations import FormulationName
from wfp_core.solver.problem.shortest_paths import shortest_paths
from wfp_core.wording import listing, money, route


def way(scenario: Scenario, choice: FormulationName) -> str:
    if not scenario.has("paths"):
        return "open route"
    return "open route with a cost of its own" if choice == "arc" else "open path in the paths table"


def connect(scenario: Scenario, choice: FormulationName, cut_off: Caseloads) -> Finding:
    """Add a route where the coordinates give grounds for its cost. Otherwise the camp can only be left out."""
    names = scenario["camps"]["name"]
    routes = scenario["routes"]
    added = _new_routes(compile_scenario(scenario, choice), names.iloc[np.unique(cut_off.camp)].tolist())
    mends = [
        f"Add the route {route(origin, camp)}, at {money(cost, scenario.settings.currency)} a tonne, "
        "estimated from your other routes."
        for origin, camp, cost in added
    ]
    if added:
        scenario = scenario.replace(
            routes=pd.concat([routes, pd.DataFrame(added, columns=["from", "to", "cost_per_mt"])])
        )
    if len(dropped := cut_off[~names.isin([camp for _, camp, _ in added]).to_numpy()[cut_off.camp]]):
        who = listing(names.iloc[np.unique(dropped.camp)]) + in_periods(scenario, dropped.period)
        mends.append(f"Until an {way(scenario, choice)} leads there, leave out {who} by setting its people to 0.")
        scenario = _without(scenario, dropped)
    return Finding(scenario, (), tuple(mends))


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
    slow = scenario["suppliers"]["name"][scenario.column("suppliers", "lead_periods") > 0]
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


def _without(scenario: Scenario, dropped: Caseloads) -> Scenario:
    """A camp that is dropped in every period gets no people, and any other a caseload of 0 when it is."""
    camps = scenario["camps"]
    caseloads = scenario["caseloads"]
    entries = [np.bincount(each.camp, minlength=len(camps)) for each in (dropped, caseloads_of(scenario))]
    is_gone = (entries[0] == entries[1]) & (entries[0] > 0)
    camps["people"] = camps["people"].mask(is_gone, 0.0)
    caseloads["people"] = caseloads["people"].mask(caseloads["camp"].isin(camps["name"][is_gone]), 0.0)
    rest = dropped[~is_gone[dropped.camp]]
    changes = {
        "camp": camps["name"].to_numpy()[rest.camp],
        "ration": np.array(rest.rations)[rest.ration],
        "period": np.array(periods_of(scenario).names)[rest.period],
    }
    scenario = scenario.replace(camps=camps, caseloads=caseloads)
    return with_changes(scenario, "caseloads", pd.DataFrame(changes).assign(people=0.0))
