"""Put a solution into the scenario's own names, ready for the audit."""

import numpy as np
import pandas as pd

from wfp_core.arrays import Floats, Ints
from wfp_core.plan.proposal import NO_MEALS, NO_STOCK, Proposal
from wfp_core.scenario.tables import Goal
from wfp_core.solver.compiling import Compiled
from wfp_core.solver.compiling.labels import ANY_RATION, KINDS_OF_DECISION, Step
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
    flows = eaten_flows = without_dust(rations, flows, grams)
    flows = flows.times(np.where(labels.step[flows.arcs] == Step.BUY_WITH_CASH, 1 / rations.issued[flows.foods], 1.0))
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
        stream = labels.stream[own.arcs]
        streams = {"use_by": labels.use_by[stream, own.foods]} if labels.lot[stream].any() else {}
        streams |= {} if labels.grant is None else {"grant": labels.grant[stream]}
        rows = pd.DataFrame({**columns, "period": labels.arc_period[own.arcs], "mt": own.mt, **streams}, copy=False)
        return _added_up(rows) if labels.ration.max() > ANY_RATION else rows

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
        earmarked_meals=_earmarked_meals(compiled, eaten_flows, food_row),
        fixed_costs_paid=_fixed_costs_paid(compiled, flows.decided),
    )


def _added_up(rows: pd.DataFrame) -> pd.DataFrame:
    """Where a camp has a point for each of several rations, each has had a row."""
    return rows.groupby(rows.columns.drop("mt").tolist(), sort=False, as_index=False)[["mt"]].sum()[rows.columns]


def _earmarked_meals(compiled: Compiled, flows: Flows, food_row: Ints) -> pd.DataFrame:
    labels = compiled.labels
    network = compiled.problem.network
    if labels.grant is None:
        return NO_MEALS
    own = flows[labels.ration[network.head[flows.arcs]] != ANY_RATION]
    point = network.head[own.arcs]
    rows = {"site": labels.site[point], "ration": labels.ration[point], "period": labels.period[point]}
    rows |= {"commodity": food_row[own.foods], "grant": labels.grant[labels.stream[own.arcs]]}
    return _added_up(pd.DataFrame(rows).assign(mt=own.mt / compiled.problem.rations.issued[own.foods]))


def _fixed_costs_paid(compiled: Compiled, decided: Floats) -> Floats | None:
    labels = compiled.labels
    if labels.grant is None:
        return None
    kind, grant, _, period = labels.decisions
    is_payment = kind == KINDS_OF_DECISION.index("payments")
    paid = np.zeros((compiled.scenario.size("grants"), len(labels.periods)))
    paid[grant[is_payment], period[is_payment]] = (compiled.problem.network.decisions.spending.sum(axis=0) * decided)[
        is_payment
    ]
    return paid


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
