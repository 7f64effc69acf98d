"""What the plan places ahead of each closure, and where."""

import networkx as nx
import numpy as np
import pandas as pd

from wfp_core.plan.model import Plan
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.paths import route_ends
from wfp_core.scenario.periods import periods_of
from wfp_core.solver.compiling.by_period import by_period
from wfp_core.wording import listing, months, route


def closures(scenario: Scenario) -> pd.DataFrame:
    """name, cuts_at, first, last: each run of periods in which a route or site is closed after having been open."""
    periods = periods_of(scenario)
    sites = scenario.index()
    routes = scenario["routes"]
    tables = by_period(scenario, periods)
    names = np.array([*(route(*ends) for ends in route_ends(routes)), *sites], object)
    cuts_at = np.array([*routes["to"], *sites], object)
    is_closed = ~np.hstack([tables.route_open, tables.site_open]).T
    steps = np.diff(is_closed.astype(int), prepend=0, append=0)
    (subject, first) = np.nonzero(steps == 1)
    (_, after) = np.nonzero(steps == -1)
    found = pd.DataFrame({"name": names[subject], "cuts_at": cuts_at[subject], "first": first, "last": after - 1})
    return found.assign(is_site=subject >= len(routes))[first > 0]


def prepositioning(plan: Plan) -> pd.DataFrame:
    """closed_in, closed, site, commodity, period, mt: the stock behind each closure at the end of the `period` before.

    Closures with the same dates are taken together. A site is behind one if routes lead to it from there. Its stock
    includes any reserve that it keeps.
    """
    scenario = plan.scenario
    stocks = plan.whole.closing_stocks
    names = plan.whole.periods
    roads: nx.DiGraph[str] = nx.DiGraph(route_ends(scenario["routes"]))
    roads.add_nodes_from(scenario.names())
    found = [stocks.iloc[:0].assign(closed_in="", closed="")]
    for _, same in closures(scenario).groupby(["first", "last"]):
        first = int(same["first"].iat[0])
        last = int(same["last"].iat[0])
        behind = {site for layer in nx.bfs_layers(roads, same["cuts_at"].unique().tolist()) for site in layer}
        # A closed hub's own stock is locked in with it.
        behind -= set(same["name"][same["is_site"]])
        placed = stocks[stocks["site"].isin(behind) & (stocks["period"] == names[first - 1])]
        found.append(placed.assign(closed_in=months(names[first : last + 1], names), closed=listing(same["name"], 4)))
    return pd.concat(found, ignore_index=True)[["closed_in", "closed", "site", "commodity", "period", "mt"]]
