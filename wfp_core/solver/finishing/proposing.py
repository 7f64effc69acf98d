"""Put a solution into the scenario's own names, ready for the audit."""

import numpy as np
import pandas as pd

from wfp_core.arrays import Floats, Ints
from wfp_core.plan.proposal import NO_STOCK, Proposal
from wfp_core.scenario.tables import Goal
from wfp_core.solver.compiling import Compiled
from wfp_core.solver.compiling.labels import Step
from wfp_core.solver.compiling.name_order import food_rows
from wfp_core.solver.finishing.clean_flows import DUST_GRAMS, merged, without_cycles, without_dust, without_traces
from wfp_core.solver.problem.network import Flows
from wfp_core.solver.problem.thinning import thinned
from wfp_core.solver.programs.solution import Solution

FULL_WITHIN = 2e-7


def propose(compiled: Compiled, goal: Goal, solution: Solution) -> Proposal:
    network = compiled.problem.network
    rations = compiled.problem.rations
    labels = compiled.labels
    grams = np.where(solution.grams > DUST_GRAMS, solution.grams, 0.0)
    flows = merged(network, solution.flows)
    cost = solution.cost
    rated = None
    if solution.path_flows is None:
        looped = flows
        flows = without_cycles(network, flows)
        if ((eaten := without_traces(rations, grams)) < grams).any():
            grams = eaten
            flows = merged(network, thinned(compiled.problem, flows, grams))
        cost -= float(network.spent(looped).sum() - network.spent(flows).sum()) if flows is not looped else 0.0
    else:
        rated = _rated_paths(compiled, solution.path_flows, grams)
    flows = without_dust(rations, flows, grams)
    food_row = food_rows(compiled.scenario)
    flows = flows[_in_table_order(compiled, flows, food_row)]
    sites = pd.CategoricalDtype(labels.sites)
    foods = pd.CategoricalDtype(compiled.scenario.index(("commodities",)))

    def table(step: Step, **ends: np.ndarray) -> pd.DataFrame:
        own = flows[labels.step[flows.arcs] == step]
        if not len(own) and step != Step.SHIP:
            return NO_STOCK
        columns = {
            name: pd.Categorical.from_codes(labels.site[end[own.arcs]], dtype=sites) for name, end in ends.items()
        }
        columns["commodity"] = pd.Categorical.from_codes(food_row[own.foods], dtype=foods)
        return pd.DataFrame({**columns, "period": network.accounts.account[own.arcs], "mt": own.mt}, copy=False)

    basket_of = np.full(len(compiled.caseloads), -1)
    basket_of[compiled.caseload_of_entry] = rations.ration
    return Proposal(
        scenario=compiled.scenario,
        goal=goal,
        baskets=grams[:, np.argsort(food_row)],
        shares=np.where(solution.shares > 1 - FULL_WITHIN, 1.0, np.maximum(solution.shares, 0.0)),
        basket_of=basket_of,
        flows=table(Step.SHIP, **{"from": network.tail, "to": network.head}),
        closing_stocks=table(Step.KEEP, site=network.tail),
        stocks_used=table(Step.TAKE_STOCK, site=network.head),
        claimed_cost=cost,
        cash=table(Step.BUY_WITH_CASH, site=network.head),
        rated_paths=rated,
        nutrients_left_out=compiled.nutrients_left_out,
    )


def _in_table_order(compiled: Compiled, flows: Flows, food_row: Ints) -> Ints:
    """By period, destination, origin and food."""
    network = compiled.problem.network
    labels = compiled.labels
    sites = len(labels.sites) + 1
    arcs = (labels.period[network.head] * sites + labels.site[network.head]) * sites + labels.site[network.tail]
    return np.argsort(arcs[flows.arcs] * network.foods + food_row[flows.foods], kind="stable")


def _rated_paths(compiled: Compiled, by_path: Flows, grams: Floats) -> pd.DataFrame:
    used = without_dust(compiled.problem.rations, by_path[by_path.arcs < len(compiled.rated_texts)], grams)
    texts = pd.Series([compiled.rated_texts[path] for path in used.arcs], dtype="str")
    return pd.DataFrame({"path": texts, "commodity": compiled.labels.foods[used.foods], "mt": used.mt})
