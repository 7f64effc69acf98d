"""The restricted master program of formulation b.

Each camp takes each commodity over one usual last leg. That flow is no variable: it is folded into the
ration's column as demand_j * R_k. Only trunk paths, and switches to other last legs, are variables, so
the program grows with the number of hubs and of contested camps, not with the number of paths.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from wfp_core.arrays import Floats, Ints, totals
from wfp_core.solver.assembly import Assembly, Supply, assemble
from wfp_core.solver.columns import Switches, TrunkPaths
from wfp_core.solver.control import Control
from wfp_core.solver.glop import AT_LOWER, BASIC, Basis, Optimum, Program, minimise
from wfp_core.solver.pricing import Trees
from wfp_core.solver.ration import Stage
from wfp_core.solver.solution import Flows

# A round takes the best switches that together hold this share of the saving in sight, within these numbers.
SAVING_TAKEN = 0.8
FEW_SWITCHES, MOST_NEW_SWITCHES = 1_000, 4_000
IDLE_ROUNDS = 3


@dataclass(frozen=True, eq=False)
class Round:
    """One solve of the master.

    The duals are by commodity and depot, and by commodity and camp. For each switch, `switch_mt` is its
    flow and `usual_mt` what stays on the camp's usual last leg.
    """

    assembly: Assembly
    optimum: Optimum
    cost: float
    flows: Flows
    depot_duals: Floats
    split_duals: Floats
    switch_mt: Floats
    usual_mt: Floats


class Master:
    def __init__(self, trees: Trees, foods: Ints) -> None:
        network = self.network = trees.network
        none = np.zeros(0, np.int64)
        self.is_active = np.zeros(len(network.foods), bool)
        self.usual = np.zeros((len(network.foods), len(network.camps)), np.int64)
        self.paths = TrunkPaths.shortest(trees, none, none)
        self.switches = Switches.onto(none, none, none)
        self.hub_status = np.full((len(network.foods), network.depots), BASIC)
        self.split_status = np.full(self.usual.shape, BASIC)
        self.shared: Basis | None = None
        self.largest = (0, 0)
        self.activate(trees, foods)
        self.add_paths(trees)

    def activate(self, trees: Trees, foods: Ints) -> None:
        """Let `foods` into the ration, each camp taking them over its best last leg."""
        foods = foods[~self.is_active[foods]]
        self.is_active[foods] = True
        self.usual[foods] = trees.last_legs(foods)

    def add_paths(self, trees: Trees, to_beat: Floats | float = -np.inf) -> int:
        """Give each hub in use its shortest path, if it has none or this one is shorter than `to_beat`."""
        network, active = self.network, np.flatnonzero(self.is_active)
        wanted, served = np.zeros((2, *self.hub_status.shape), bool)
        wanted[active[:, None], network.tail[self.usual[active]]] = True
        wanted[self.switches.food, network.tail[self.switches.route]] = True
        wanted[:, : network.suppliers] = False
        served[self.paths.food, self.paths.hub] = True
        food, hub = np.nonzero(wanted & (~served | (trees.distance < to_beat)))
        fresh = TrunkPaths.shortest(trees, food, hub)
        # A hub's first path takes the place of its balance row in the basis.
        first = ~served[food, hub]
        fresh.status[first], self.hub_status[food[first], hub[first]] = BASIC, AT_LOWER
        self.paths += fresh
        return len(fresh)

    def add_switches(self, trees: Trees, last: Round, tolerance: float) -> int:
        """Offer its best last leg to each camp that it would serve better, the largest savings first."""
        network, active = self.network, np.flatnonzero(self.is_active)
        usual, food = self.usual[active], active[:, None]
        paid = last.depot_duals[food, network.tail[usual]] + trees.weight[food, usual] + last.split_duals[active]
        best, saving = trees.last_legs(active), paid - trees.landed[active]
        row, camp = np.nonzero((saving > tolerance) & (best != usual))
        routes, width = best[row, camp], len(network.tail)
        new = np.flatnonzero(~np.isin(active[row] * width + routes, self.switches.food * width + self.switches.route))
        worth = (saving[row, camp] * network.demand[camp])[new]
        order = np.argsort(-worth, kind="stable")
        enough = np.searchsorted(np.cumsum(worth[order]), SAVING_TAKEN * worth.sum()) + 1
        chosen = new[order[: min(max(enough, FEW_SWITCHES), MOST_NEW_SWITCHES)]]
        self.switches += Switches.onto(active[row[chosen]], camp[chosen], routes[chosen])
        return len(chosen)

    def prune(self) -> None:
        """Forget the columns that have long been out of the basis, but no row that the basis rests on."""
        paths, switches = self.paths, self.switches
        is_served = np.zeros(self.hub_status.shape, bool)
        is_served[paths.food[paths.status == BASIC], paths.hub[paths.status == BASIC]] = True
        is_tight = self.split_status[switches.food, switches.camp] != BASIC
        self.paths = paths[(paths.idle < IDLE_ROUNDS) | ~is_served[paths.food, paths.hub]]
        self.switches = switches[(switches.idle < IDLE_ROUNDS) | is_tight]

    def usual_flows(self, grams: Floats) -> Flows:
        """Each active commodity to each camp, all on the usual last leg."""
        active = np.flatnonzero(self.is_active)
        mt = np.outer(grams[active], self.network.demand).ravel()
        return Flows(np.repeat(active, len(self.network.camps)), self.usual[active].ravel(), mt)

    def unsplit_flows(self, grams: Floats) -> Flows:
        """The flows of a new master, in which each hub has one path and each camp one last leg."""
        network, legs = self.network, self.usual_flows(grams)
        load = totals(legs.foods * network.depots + network.tail[legs.routes], legs.mt, self.hub_status.size)
        return self.paths.flows(load[self.paths.food * network.depots + self.paths.hub]) + legs

    def solve(self, ration: Program, stage: Stage, penalty: float, control: Control) -> Round | None:
        network, paths, switches = self.network, self.paths, self.switches
        splits, split = np.unique(switches.food * len(network.camps) + switches.camp, return_inverse=True)
        hub_rows = np.unique(paths.food * network.depots + paths.hub)
        supply = self._supply(hub_rows, splits, split)
        assembly = assemble(network, ration, supply, stage, penalty)
        assembly.program.high[: len(network.foods)][~self.is_active] = 0.0
        self.largest = max(self.largest, assembly.program.matrix.shape)
        optimum = minimise(assembly.program, control, self._basis(assembly, hub_rows, splits))
        if optimum is None:
            return None

        columns = np.split(optimum.basis.columns, assembly.first_own_column + np.array([0, len(paths)]))
        cuts = assembly.first_balance_row + np.array([0, len(hub_rows)])
        rows, duals = np.split(optimum.basis.rows, cuts), np.split(optimum.duals, cuts)
        self.shared = Basis(columns[0], rows[0])
        for own, status in zip((paths, switches), columns[1:], strict=True):
            own.status, own.idle = status, np.where(status == BASIC, 0, own.idle + 1)
        self.hub_status.flat[hub_rows], self.split_status.flat[splits] = rows[1:]
        depot_duals, split_duals = np.zeros(self.hub_status.shape), np.zeros(self.usual.shape)
        depot_duals.flat[hub_rows], split_duals.flat[splits] = duals[1], -duals[2]

        grams, own_mt = assembly.grams(optimum), assembly.own(optimum)
        path_mt, switch_mt = np.split(own_mt, [len(paths)])
        usual, usual_leg = self.usual_flows(grams), self.usual[switches.food, switches.camp]
        flows = paths.flows(path_mt) + usual + Flows(switches.food, switches.route, switch_mt)
        flows += Flows(switches.food, usual_leg, -switch_mt)
        cost = float(supply.cost @ np.concatenate([grams, own_mt]))
        usual_mt = grams[switches.food] * network.demand[switches.camp] - totals(split, switch_mt, len(splits))[split]
        return Round(assembly, optimum, cost, flows, depot_duals, split_duals, switch_mt, usual_mt)

    def rekey(self, last: Round) -> None:
        """Make the last leg that carries most the usual one. The basis stays the same; only its wording changes."""
        switches, mt = self.switches, last.switch_mt
        food, camp = switches.food, switches.camp
        ahead = np.flatnonzero((mt > last.usual_mt) & (switches.status[: len(mt)] == BASIC))
        ahead = ahead[np.argsort(-mt[ahead], kind="stable")]
        ahead = ahead[np.unique((food * len(self.network.camps) + camp)[ahead], return_index=True)[1]]
        at = food[ahead], camp[ahead]
        switches.route[ahead], self.usual[at] = self.usual[at], switches.route[ahead]
        switches.status[ahead] = np.where(self.split_status[at] == BASIC, BASIC, AT_LOWER)
        self.split_status[at] = BASIC

    def _supply(self, hub_rows: Ints, splits: Ints, split: Ints) -> Supply:
        """hub rows:    what trunk paths bring - what last legs take == 0
        split rows:  what a camp switches - demand_j * R_k <= 0
        """
        network, paths, switches = self.network, self.paths, self.switches
        foods, camps = len(network.foods), len(network.camps)
        path, trunk_route = paths.entries()
        switch = foods + len(paths) + np.arange(len(switches))
        usual = self.usual_flows(np.ones(foods))
        last = usual + Flows(switches.food, switches.route, np.ones(len(switches)))
        last += Flows(switches.food, self.usual[switches.food, switches.camp], -np.ones(len(switches)))
        last_column = np.concatenate([usual.foods, switch, switch])
        legs = last + Flows(paths.food[path], trunk_route, np.ones(len(path)))
        column, width = np.concatenate([last_column, foods + path]), foods + len(paths) + len(switches)

        spread = sparse.csr_array((legs.mt, (np.arange(len(column)), column)), shape=(len(column), width))
        row_of = np.full(self.hub_status.size, -1)
        row_of[hub_rows] = np.arange(len(hub_rows))
        drawn = row_of[last.foods * network.depots + network.tail[last.routes]]
        blocks = (
            (drawn[drawn >= 0], last_column[drawn >= 0], -last.mt[drawn >= 0]),
            (row_of[paths.food * network.depots + paths.hub], foods + np.arange(len(paths)), np.ones(len(paths))),
            (len(hub_rows) + split, switch, np.ones(len(switches))),
            (len(hub_rows) + np.arange(len(splits)), splits // camps, -network.demand[splits % camps]),
        )
        rows, columns, entries = (np.concatenate(part) for part in zip(*blocks, strict=True))
        height = len(hub_rows) + len(splits)
        return Supply(
            totals(column, legs.mt * network.cost[legs.foods, legs.routes], width),
            network.usage(legs.foods, legs.routes) @ spread,
            sparse.csr_array((entries, (rows, columns)), shape=(height, width)),
            np.arange(height) >= len(hub_rows),
        )

    def _basis(self, assembly: Assembly, hub_rows: Ints, splits: Ints) -> Basis | None:
        shared = self.shared
        if not shared or (len(shared.columns), len(shared.rows)) != (
            assembly.first_own_column,
            assembly.first_balance_row,
        ):
            return None
        columns = np.concatenate([shared.columns, self.paths.status, self.switches.status])
        return Basis(
            columns, np.concatenate([shared.rows, self.hub_status.flat[hub_rows], self.split_status.flat[splits]])
        )
