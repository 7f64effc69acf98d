"""The restricted master program of formulation b.

Food on its usual path is no variable: it is folded into the column of the ration's grams. Only switches are
variables, and only nodes with a switch have a row. So the program grows with what the capacities contest, not with
the number of camps, months or paths.
"""

import copy
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from wfp_core.arrays import Flags, Floats, Ints, totals
from wfp_core.solver.control import Control
from wfp_core.solver.formulations.generated_paths.routing import Routing
from wfp_core.solver.problem import Problem
from wfp_core.solver.problem.network import Flows
from wfp_core.solver.problem.shortest_paths import Trees
from wfp_core.solver.programs.assembly import Assembly, PriceRange, Supply, assemble
from wfp_core.solver.programs.glop import AT_LOWER, BASIC, Basis, Optimum, Program, minimise
from wfp_core.solver.programs.solution import Solution
from wfp_core.solver.programs.stage import Stage


@dataclass(frozen=True, eq=False)
class Columns:
    """What one unit of each column sends over each arc. `is_in_use` marks, by food and node, where any passes."""

    flows: Flows
    column: Ints
    width: int
    is_in_use: Flags


@dataclass(frozen=True, eq=False)
class Round:
    """One solve of the master.

    By food and node, `usual_duals` is what it would save if the usual arc could carry less than nothing. For each
    switch, `switch_mt` is its flow and `usual_mt` what stays on the usual arc beside it.
    """

    assembly: Assembly
    optimum: Optimum
    cost: float
    flows: Flows
    is_in_use: Flags
    usual_duals: Floats
    switch_mt: Floats
    usual_mt: Floats

    @cached_property
    def prices(self) -> Floats:
        return self.assembly.prices(self.optimum)

    @cached_property
    def overflow(self) -> Floats:
        return self.assembly.overflow(self.optimum)


class Master:
    """`is_active` says, by ration and food, which grams are let in so far.

    `prices` holds those that each kind of stage last ended with, the latest last.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.routing = Routing(problem.network)
        self.is_active = np.zeros(problem.rations.may_hold.shape, bool)
        self.largest = (0, 0)
        self.prices: dict[object, Floats] = {}
        self.ration_basis: Basis | None = None
        self.limit_basis = Basis(np.zeros(0, np.int64), np.zeros(0, np.int64))

    def regrouped(self, problem: Problem) -> "Master":
        """The same paths, for the same entries grouped into other rations."""
        twin = copy.deepcopy(self, {id(self.problem): problem, id(problem.network): problem.network})
        twin.is_active = np.zeros(problem.rations.may_hold.shape, bool)
        np.logical_or.at(twin.is_active, problem.rations.ration, self.is_active[self.problem.rations.ration])
        twin.ration_basis = None
        return twin

    def restart(self, trees: Trees, is_active: Flags) -> None:
        """Start afresh, with these trees as the usual paths."""
        self.is_active = is_active
        self.ration_basis = None
        self.routing = Routing(self.problem.network)
        self.routing.follow(trees, self.active_foods)

    def admit(self, plan: Solution, trees: Trees) -> None:
        """Let in the foods and arcs of a plan that a restart has dropped. Foods that are new take these trees."""
        known = self.active_foods
        self.is_active = self.is_active | (plan.grams > 0)
        self.routing.follow(trees, np.setdiff1d(self.active_foods, known))
        carried = plan.flows[(plan.flows.mt > 0) & np.isin(plan.flows.foods, self.active_foods)]
        self.routing.open(carried.foods, carried.arcs)

    def remember(self, stage: Stage, prices: Floats) -> None:
        if not stage.counts_tonnes:
            self.prices.pop(self._kind(stage), None)
            self.prices[self._kind(stage)] = prices

    def recall(self, stage: Stage) -> Floats | None:
        """The first choice of whole rations starts from the prices by the gram."""
        return self.prices.get(self._kind(stage), self.prices.get(self._kind(replace(stage, bounds=None))))

    def _kind(self, stage: Stage) -> object:
        """Stages of one kind are likely to end with about the same prices."""
        rising = stage.is_rising(self.problem.rations)
        return stage.aim, rising.tobytes(), bool(stage.coverage), len(stage.funds), stage.bounds is None

    @property
    def active_foods(self) -> Ints:
        return np.flatnonzero(self.is_active.any(axis=0))

    def usual_flows(self) -> tuple[Flows, Ints]:
        """One gram of each active food to all whom its ration feeds, by the usual paths, and each entry's column."""
        network = self.problem.network
        rations = self.problem.rations
        active = self.active_foods
        food, entry = np.nonzero(self.is_active[:, active].T[:, rations.ration])
        food = active[food]
        legs = Flows(food, self.routing.usual[food, network.depots + rations.point[entry]], rations.mt_per_gram[entry])
        column = rations.ration[entry] * network.foods + food

        columns = np.flatnonzero(self.is_active)
        rank = (np.cumsum(self.is_active) - 1)[column]
        loads = totals(rank * network.depots + network.tail[legs.arcs], legs.mt, len(columns) * network.depots)
        loaded = np.flatnonzero(loads)
        load_column = columns[loaded // network.depots]
        load, arcs = self.routing.paths_to(load_column % network.foods, loaded % network.depots)
        trunk = Flows(load_column[load] % network.foods, arcs, loads[loaded][load])
        return legs + trunk, np.concatenate([column, load_column[load]])

    def written_out(self, rations: Program, stage: Stage) -> tuple[Columns, Assembly]:
        """The program under hard limits, with what its columns stand for."""
        columns = self._columns()
        return columns, self._assembled(rations, self._supply(columns, self._contested()[0]), stage, None)

    def _contested(self) -> tuple[Ints, Ints]:
        """Each food and node that has a switch, and for each switch its place among them."""
        routing = self.routing
        return np.unique(routing.switches.food * self.problem.network.nodes + routing.switch_heads, return_inverse=True)

    def _assembled(self, rations: Program, supply: Supply, stage: Stage, prices: PriceRange | None) -> Assembly:
        assembly = assemble(self.problem, rations, supply, stage, prices)
        assembly.program.high[: self.is_active.size][~self.is_active.ravel()] = 0.0
        return assembly

    def solve(self, rations: Program, stage: Stage, prices: PriceRange | None, control: Control) -> Round | None:
        routing = self.routing
        contested, row_of_switch = self._contested()
        columns = self._columns()
        supply = self._supply(columns, contested)
        assembly = self._assembled(rations, supply, stage, prices)
        self.largest = max(self.largest, assembly.program.matrix.shape)
        optimum = minimise(assembly.program, control, self._basis(assembly, contested), rough_duals=True)
        if optimum is None:
            return None
        self._keep_basis(assembly, optimum.basis, contested)

        usual_duals = np.zeros(routing.usual.shape)
        usual_duals.flat[contested] = optimum.duals[assembly.first_balance_row :]
        switch_mt = assembly.own(optimum)
        values = np.concatenate([assembly.grams(optimum).ravel(), switch_mt])
        return Round(
            assembly=assembly,
            optimum=optimum,
            cost=float(supply.cost @ values),
            flows=columns.flows.times(values[columns.column]),
            is_in_use=columns.is_in_use,
            usual_duals=usual_duals,
            switch_mt=switch_mt,
            usual_mt=(supply.balance @ values)[row_of_switch],
        )

    def _columns(self) -> Columns:
        """A switch sends a tonne by the usual path to its tail and over itself, and one less by that to its head."""
        network = self.problem.network
        routing = self.routing
        switches = self.routing.switches
        usual, column = self.usual_flows()
        gains, gained = routing.paths_to(switches.food, network.tail[switches.arc])
        loses, lost = routing.paths_to(switches.food, routing.switch_heads)
        switch = np.concatenate([np.arange(len(switches)), gains, loses])
        arcs = np.concatenate([switches.arc, gained, lost])
        signs = np.repeat([1.0, -1.0], [len(switch) - len(lost), len(lost)])

        is_in_use = np.zeros(routing.usual.shape, bool)
        is_in_use[usual.foods, network.head[usual.arcs]] = True
        is_in_use[switches.food[switch], network.head[arcs]] = True
        # The two paths start alike, and that part cancels.
        net = sparse.csr_array((signs, (switch, arcs)), shape=(len(switches), network.arcs))
        net.eliminate_zeros()
        net = net.tocoo()
        flows = usual + Flows(switches.food[net.row], net.col, net.data)
        grams = self.is_active.size
        return Columns(flows, np.concatenate([column, grams + net.row]), grams + len(switches), is_in_use)

    def _supply(self, columns: Columns, contested: Ints) -> Supply:
        """For each food and node with a switch into it:  the flow on the usual arc >= 0."""
        network = self.problem.network
        flows = columns.flows
        row_of = np.full(self.routing.usual.size, -1)
        row_of[contested] = np.arange(len(contested))
        node = flows.foods * network.nodes + network.head[flows.arcs]
        kept = np.flatnonzero(row_of[node] >= 0)
        kept = kept[self.routing.usual.flat[node[kept]] == flows.arcs[kept]]
        balance = flows.mt[kept], (row_of[node[kept]], columns.column[kept])
        capacity, entry = network.draws(flows.foods, flows.arcs)
        usage = flows.mt[entry], (capacity, columns.column[entry])
        return Supply(
            network.spending(flows, columns.column, columns.width),
            sparse.csr_array(usage, shape=(len(network.capacities), columns.width)),
            sparse.csr_array(balance, shape=(len(contested), columns.width)),
            may_exceed=True,
        )

    def _basis(self, assembly: Assembly, contested: Ints) -> Basis | None:
        if self.ration_basis is None:
            return None
        rations = self.ration_basis.resized(assembly.ration_columns, assembly.ration_rows)
        limits = self.limit_basis.resized(assembly.limits, assembly.limits)
        return Basis(
            np.concatenate([rations.columns, limits.columns[assembly.present], self.routing.switches.status]),
            np.concatenate([rations.rows, limits.rows[assembly.present], self.routing.usual_status.flat[contested]]),
        )

    def _keep_basis(self, assembly: Assembly, basis: Basis, contested: Ints) -> None:
        columns = np.split(basis.columns, [assembly.ration_columns, assembly.first_own_column])
        rows = np.split(basis.rows, [assembly.ration_rows, assembly.first_balance_row])
        self.ration_basis = Basis(columns[0], rows[0])
        self.limit_basis = Basis(np.full(assembly.limits, AT_LOWER), np.full(assembly.limits, BASIC))
        self.limit_basis.columns[assembly.present] = columns[1]
        self.limit_basis.rows[assembly.present] = rows[1]
        switches = self.routing.switches
        switches.status = columns[2].copy()
        switches.idle = np.where(switches.status == BASIC, 0, switches.idle + 1)
        self.routing.usual_status.flat[contested] = rows[2]
