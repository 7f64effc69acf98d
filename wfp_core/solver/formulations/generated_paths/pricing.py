"""What to add to the master, given the shortest paths under its dual prices."""

import numpy as np

from wfp_core.arrays import Flags, Floats, Ints
from wfp_core.solver.formulations.generated_paths.master import Master, Round
from wfp_core.solver.formulations.generated_paths.routing import NonKeyArcs
from wfp_core.solver.problem.shortest_paths import Trees

MOST_NEW_FOODS = 4
# A round takes the best last legs that together hold this share of the saving in sight, within these numbers.
SAVING_TAKEN = 0.8
FEW_LAST_LEGS = 1_000
MOST_LAST_LEGS = 4_000


def add_foods(master: Master, trees: Trees, worth: Floats, tolerance: float) -> int:
    """Let into each ration the few foods whose gram is `worth` most above its delivered cost."""
    rations = master.problem.rations
    saving = np.where(master.is_active | ~rations.may_hold, -np.inf, worth - rations.per_gram(trees.landed))
    best = np.argsort(-saving, axis=1, kind="stable")[:, :MOST_NEW_FOODS]
    ration, rank = np.nonzero(np.take_along_axis(saving, best, axis=1) > tolerance * rations.size[:, None])
    master.is_active[ration, best[ration, rank]] = True
    return len(ration)


def add_paths(master: Master, trees: Trees, last: Round, tolerance: float) -> int:
    """Open the shortest path to each point that pays more than that. Returns how many non-key arcs it took."""
    network = master.problem.network
    routing = master.routing
    foods = master.active_foods
    shortest = routing.follow(trees, foods, last.is_in_use)
    key_arc = routing.key_arc[foods]
    distance = np.hstack([trees.distance[foods], trees.landed[foods]])
    step = np.where(key_arc >= 0, trees.weight[foods[:, None], key_arc], np.inf) - last.key_duals[foods]
    paid = routing.sums_along(foods, step)
    pays_more = paid > distance + tolerance

    tonnes = _tonnes(master, last, foods)
    row, point = np.nonzero(pays_more[:, network.depots :] & (tonnes > 0))
    node = network.depots + point
    leg = shortest[row, node]
    is_new = routing.lacks(foods[row], leg)
    # What the leg would save even if the key one, too, were reached by the shortest path.
    own_saving = distance[row, network.tail[key_arc[row, node]]] + step[row, node] - distance[row, node]
    is_chosen = _largest(np.where(is_new, np.maximum(own_saving, 0.0) * tonnes[row, point], -1.0)) & is_new
    last_legs = NonKeyArcs.onto(foods[row[is_chosen]], leg[is_chosen])

    leg = np.where(is_new & ~is_chosen, key_arc[row, node], leg)
    row, depot = np.nonzero(_on_the_way(network.tail, shortest, pays_more[:, : network.depots], row, leg))
    is_new = routing.lacks(foods[row], shortest[row, depot])
    trunk = NonKeyArcs.onto(foods[row[is_new]], shortest[row, depot][is_new])
    routing.non_key += last_legs + trunk
    return len(last_legs) + len(trunk)


def _tonnes(master: Master, last: Round, foods: Ints) -> Floats:
    """By food and point, what the master delivers. An active food counts for at least a gram."""
    grams = np.where(master.is_active, np.maximum(last.assembly.grams(last.optimum), 1.0), 0.0)
    return master.problem.rations.tonnes(grams, master.problem.network.points)[foods]


def _largest(savings: Floats) -> Flags:
    order = np.argsort(-savings, kind="stable")
    so_far = np.cumsum(np.maximum(savings[order], 0.0))
    enough = int(np.searchsorted(so_far, SAVING_TAKEN * so_far.max(initial=0.0))) + 1
    is_chosen = np.zeros(len(savings), bool)
    is_chosen[order[: min(max(enough, FEW_LAST_LEGS), MOST_LAST_LEGS)]] = True
    return is_chosen


def _on_the_way(tail: Ints, shortest: Ints, pays_more: Flags, row: Ints, arcs: Ints) -> Flags:
    """The depots on the shortest paths that lead to these arcs, as far back as they pay more than they need."""
    is_reached = np.zeros(pays_more.shape, bool)
    while len(row):
        is_next = np.zeros(pays_more.shape, bool)
        is_next[row, tail[arcs]] = True
        row, depot = np.nonzero(is_next & pays_more & ~is_reached)
        is_reached[row, depot] = True
        arcs = shortest[row, depot]
    return is_reached
