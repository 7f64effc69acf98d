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
from wfp_core.solver.problem.flows import Flows
from wfp_core.solver.problem.thinning import thinned
from wfp_core.solver.programs.solution import Solution

AT_TARGET_WITHIN = 2e-7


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
    flows = flows.times(np.where(labels.step[flows.arcs] == Step.BUY_WITH_CASH, 1 / rations.issued[flows.foods], 1.0))
    food_row = food_rows(compiled.scenario)
    flows = flows[_in_table_order(compiled, flows, food_row)]
    sites = pd.CategoricalDtype(labels.sites)
    foods = pd.CategoricalDtype(compiled.scenario.index(("commodities",)))

    def table(step: Step, **ends: np.ndarray) -> pd.DataFrame:
        own = flows[labels.step[flows.arcs] == step]
        if not len(own) and step != Step.SHIP:
            return NO_STOCK
        is_dated = labels.stream[own.arcs].any()
        columns = {
            name: pd.Categorical.from_codes(labels.site[end[own.arcs]], dtype=sites) for name, end in ends.items()
        }
        columns["commodity"] = pd.Categorical.from_codes(food_row[own.foods], dtype=foods)
        dates = {"use_by": labels.use_by[labels.stream[own.arcs], own.foods]} if is_dated else {}
        return pd.DataFrame({**columns, "period": labels.arc_period[own.arcs], "mt": own.mt, **dates}, copy=False)

    # A steady ration is one basket for each of its targets, since it claims no more than that.
    target = rations.priorities.target
    targets, of_entry = np.unique(target, return_inverse=True)
    _, first, basket = np.unique(rations.ration * len(targets) + of_entry, return_index=True, return_inverse=True)
    shares = solution.shares[rations.ration[first]]
    basket_of = np.full(len(compiled.caseloads), -1)
    basket_of[compiled.caseload_of_entry] = basket
    return Proposal(
        scenario=compiled.scenario,
        goal=goal,
        baskets=grams[rations.ration[first]][:, np.argsort(food_row)],
        shares=np.where(shares > target[first] - AT_TARGET_WITHIN, target[first], np.maximum(shares, 0.0)),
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
