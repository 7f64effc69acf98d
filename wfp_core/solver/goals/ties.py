"""Of the plans that are equally cheap, the one that a fixed rule prefers.

Every cheapest plan uses only arcs and foods whose reduced cost is 0, whichever optimal duals measure it. Those few make
a small master program. It is solved for cost, held to its optimal face, and solved again for the rule's weights:

    minimise  weights @ x    with  x_j at its bound where its reduced cost is not 0,  and row i where its dual is not 0
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from wfp_core.arrays import Flags, Floats, Ints, totals
from wfp_core.solver.control import Control, SolverFailure
from wfp_core.solver.formulations.generated_paths.master import Master
from wfp_core.solver.formulations.generated_paths.relaxation import Relaxation
from wfp_core.solver.problem import FlowProblem
from wfp_core.solver.problem.flows import Flows
from wfp_core.solver.problem.shortest_paths import Trees, shortest_paths
from wfp_core.solver.programs.diet import best_diet
from wfp_core.solver.programs.glop import Optimum, Program, minimise, reduced_costs
from wfp_core.solver.programs.solution import Solution
from wfp_core.solver.programs.stage import Stage

# As shares of the cost of a tonne. An arc this near may be in a cheapest plan, and the small program then settles it.
NEARLY_TIED = 1e-6
TIED = 1e-9
MOST_TIED_AMONG_ACCOUNTS = 20_000

Weights = Callable[[Flows], Floats]


def preferred(problem: FlowProblem, stage: Stage, cheapest: Solution, weights: Weights, control: Control) -> Solution:
    """`cheapest` is the optimum of `stage`. Its duals hold for the result too."""
    relaxed = Relaxation(problem, stage, control)
    prices = relaxed.prices_of(cheapest.duals)
    is_plain = not (prices.any() or problem.network.accounts.are_weighted or len(problem.network.decisions))
    trees = problem.cheapest if is_plain else relaxed.trees(prices)
    is_tied, is_only_diet = _tied_foods(relaxed, trees, cheapest)
    if is_only_diet and is_plain:
        flows = _without_limits(problem, cheapest, weights)
        if (relaxed.coupling.used(flows) <= relaxed.coupling.most).all():
            return replace(cheapest, flows=flows, cost=float(problem.network.spent(flows).sum()))

    master = Master(problem)
    master.is_active = is_tied
    master.routing.follow(trees, master.active_foods)
    tied = _tied_arcs(master, trees)
    # Which grant pays for which tonne is mostly a tie. Among very many, the plan keeps the arcs that it has.
    if problem.network.accounts.are_weighted and len(tied) > MOST_TIED_AMONG_ACCOUNTS:
        return cheapest
    tied += cheapest.flows[cheapest.flows.mt > 0]
    tied = tied[np.isin(tied.foods, master.active_foods)]
    master.routing.open(tied.foods, tied.arcs)
    if is_only_diet and not len(master.routing.non_key):
        return cheapest

    columns, assembly = master.written_out(relaxed.program, stage)
    program = assembly.program
    if (first := minimise(program, control)) is None:
        raise SolverFailure("the cheapest plan was lost among its ties.")
    by_column = totals(columns.column, weights(columns.flows) * columns.flows.mt, columns.width)
    cost = np.zeros(len(program.cost))
    cost[: cheapest.grams.size] = by_column[: cheapest.grams.size]
    cost[assembly.first_own_column : assembly.first_decision_column] = by_column[cheapest.grams.size :]
    best = minimise(replace(_optimal_face(program, first), cost=cost, cost_unit=1.0), control, first.basis)
    if best is None:
        raise SolverFailure("the cheapest plan was lost among its ties.")
    grams = assembly.grams(best)
    flows = columns.flows.times(np.concatenate([grams.ravel(), assembly.own(best)])[columns.column])
    flows = replace(flows, decided=assembly.decided(best))
    return replace(cheapest, grams=grams, flows=flows, cost=float(problem.network.spent(flows).sum()))


def _without_limits(problem: FlowProblem, cheapest: Solution, weights: Weights) -> Flows:
    """Where no limit has a price, the rule is one more search for shortest paths, among the cheapest."""
    network = problem.network
    foods = np.flatnonzero(cheapest.grams.any(axis=0))
    is_tied = _is_tied(problem.cheapest, foods, TIED)
    row, arcs = np.nonzero(is_tied)
    if np.bincount(row * network.nodes + network.head[arcs]).max(initial=0) < 2:
        return cheapest.flows
    weight = np.full(is_tied.shape, np.inf)
    weight[row, arcs] = weights(Flows(foods[row], arcs, np.ones(len(arcs))))
    flows = shortest_paths(network, weight).carrying(problem.rations.tonnes(cheapest.grams, network.points)[foods])
    return replace(flows, foods=foods[flows.foods])


def _is_tied(trees: Trees, foods: Ints, within: float) -> Flags:
    """By each of `foods` and each arc, whether it is on a shortest path to its head."""
    network = trees.network
    distance = np.hstack([trees.distance[foods], trees.landed[foods]])
    most = distance + within * (np.abs(distance) + network.typical_cost)
    by_this_arc = distance.take(network.tail, axis=1) + trees.weight[foods]
    return np.asarray(by_this_arc <= np.nan_to_num(most, posinf=-1.0).take(network.head, axis=1))


def _tied_foods(relaxed: Relaxation, trees: Trees, cheapest: Solution) -> tuple[Flags, bool]:
    """By ration and food, what a cheapest plan may hold; and whether the rows that bind leave no choice of grams."""
    rations = relaxed.problem.rations
    per_gram = rations.per_gram(trees.landed)
    is_given = cheapest.grams > 0
    bounds = relaxed.stage.bounds
    if bounds and (bounds[0] == bounds[1]).all():
        return is_given, True
    if relaxed.stage.coverage or bounds:
        diet = best_diet(relaxed.program, per_gram, relaxed.control)
        duals = diet.duals if diet else np.zeros(relaxed.program.matrix.shape[0])
    else:
        duals = cheapest.duals.requirements
    worth = (duals @ relaxed.program.matrix)[: per_gram.size].reshape(per_gram.shape)
    tolerance = NEARLY_TIED * (relaxed.unit * rations.size[:, None] + np.abs(worth))
    may_hold = relaxed.program.high[: per_gram.size].reshape(per_gram.shape) > 0
    is_tied = is_given | (may_hold & (per_gram - worth <= tolerance))
    binds = (
        np.abs(duals[: len(rations.requirements)])
        > NEARLY_TIED * relaxed.unit * rations.size[rations.ration_of_requirement]
    )
    binding = totals(rations.ration_of_requirement, binds.astype(float), len(rations))
    is_fixed = (is_tied == is_given).all() and (is_tied.sum(axis=1) <= binding).all()
    return is_tied, bool(is_fixed) and not relaxed.stage.coverage


def _tied_arcs(master: Master, trees: Trees) -> Flows:
    """Those on some shortest path to a point whose ration may hold the food."""
    network = master.problem.network
    foods = master.active_foods
    row, arcs = np.nonzero(_is_tied(trees, foods, NEARLY_TIED))
    is_needed = np.zeros((len(foods), network.nodes), bool)
    is_needed[:, network.depots :] = master.problem.rations.tonnes(master.is_active * 1.0, network.points)[foods] > 0
    leads_on = is_needed[row, network.head[arcs]]
    while not is_needed[row[leads_on], network.tail[arcs[leads_on]]].all():
        is_needed[row[leads_on], network.tail[arcs[leads_on]]] = True
        leads_on = is_needed[row, network.head[arcs]]
    return Flows(foods[row[leads_on]], arcs[leads_on], np.zeros(leads_on.sum()))


def _optimal_face(program: Program, optimum: Optimum) -> Program:
    reduced, size = reduced_costs(program, optimum)
    largest_entry = abs(program.matrix).max(axis=1).toarray().ravel()
    unit = 100 * program.cost_unit
    stays = np.abs(reduced) > TIED * (unit + size)
    binds = np.abs(optimum.duals) * np.minimum(largest_entry, 1.0) > TIED * unit
    at = optimum.values.clip(program.low, program.high)
    rows = (program.matrix @ optimum.values).clip(program.row_low, program.row_high)
    return replace(
        program,
        low=np.where(stays, at, program.low),
        high=np.where(stays, at, program.high),
        row_low=np.where(binds, rows, program.row_low),
        row_high=np.where(binds, rows, program.row_high),
    )
