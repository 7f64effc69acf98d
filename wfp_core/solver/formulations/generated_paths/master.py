"""The restricted master program of formulation b.

Food on its key path is no variable: it is folded into the column of the ration's grams (Barnhart, Hane, Johnson and
Sigismondi, 1995). Only non-key arcs are variables, and only the nodes that they enter have a row. So the program grows
with what the limits contest, not with the number of camps, months or paths. docs/model.md has its equations.
"""

import copy
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from wfp_core.arrays import Flags, Floats, Ints, totals
from wfp_core.solver.control import Control
from wfp_core.solver.formulations.generated_paths.routing import Routing
from wfp_core.solver.problem import FlowProblem
from wfp_core.solver.problem.flows import Flows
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

    By food and node, `key_duals` is what it would save if the key arc could carry less than nothing. For each
    non-key arc, `non_key_mt` is its flow and `key_mt` what stays on the key arc beside it.
    `cost` is that of the flows alone.
    """

    assembly: Assembly
    optimum: Optimum
    cost: float
    flows: Flows
    is_in_use: Flags
    key_duals: Floats
    non_key_mt: Floats
    key_mt: Floats

    @cached_property
    def prices(self) -> Floats:
        return self.assembly.prices(self.optimum)

    @cached_property
    def overflow(self) -> Floats:
        """Over each coupling row. It is 0 for a soft limit, which a plan may miss."""
        limits = self.assembly.problem.network.limits
        overflow = self.assembly.overflow(self.optimum)
        overflow[: len(limits)][limits.is_soft] = 0.0
        return overflow


class Master:
    """`is_active` says, by ration and food, which grams are let in so far.

    `prices` holds those that each kind of stage last ended with, the latest last.
    """

    def __init__(self, problem: FlowProblem) -> None:
        self.problem = problem
        self.routing = Routing(problem.network)
        self.is_active = np.zeros(problem.rations.may_hold.shape, bool)
        self.largest = (0, 0)
        self.prices: dict[object, Floats] = {}
        self.ration_basis: Basis | None = None
        self.coupling_basis = Basis(np.zeros(0, np.int64), np.zeros(0, np.int64))
        self.decision_status = np.full(len(problem.network.decisions), AT_LOWER)

    def regrouped(self, problem: FlowProblem) -> "Master":
        """The same paths, for the same entries grouped into other rations."""
        twin = copy.deepcopy(self, {id(self.problem): problem, id(problem.network): problem.network})
        twin.is_active = np.zeros(problem.rations.may_hold.shape, bool)
        np.logical_or.at(twin.is_active, problem.rations.ration, self.is_active[self.problem.rations.ration])
        twin.ration_basis = None
        return twin

    def restart(self, trees: Trees, is_active: Flags) -> None:
        """Start afresh, with these trees as the key paths."""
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
        return self.prices.get(
            self._kind(stage), self.prices.get(self._kind(replace(stage, bounds=None, decided=None)))
        )

    def _kind(self, stage: Stage) -> object:
        """Stages of one kind are likely to end with about the same prices."""
        rising = stage.is_rising(self.problem.rations)
        return (
            stage.aim,
            rising.tobytes(),
            bool(stage.coverage),
            len(stage.funds),
            stage.is_pinned,
            stage.weighs_misses,
        )

    @property
    def active_foods(self) -> Ints:
        return np.flatnonzero(self.is_active.any(axis=0))

    def key_path_flows(self) -> tuple[Flows, Ints]:
        """One gram of each active food to all whom its ration feeds, by the key paths, and each entry's column."""
        network = self.problem.network
        rations = self.problem.rations
        active = self.active_foods
        demand = rations.demand
        ration = np.repeat(np.arange(len(rations)), np.diff(demand.indptr))
        food, need = np.nonzero(self.is_active[:, active].T[:, ration])
        food = active[food]
        last_leg = self.routing.key_arc[food, network.depots + demand.indices[need]]
        legs = Flows(food, last_leg, demand.data[need] * rations.issued[food])
        column = ration[need] * network.foods + food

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
        """Each food and node that a non-key arc enters, and for each such arc its place among them."""
        routing = self.routing
        return np.unique(routing.non_key.food * self.problem.network.nodes + routing.non_key_heads, return_inverse=True)

    def _assembled(self, rations: Program, supply: Supply, stage: Stage, prices: PriceRange | None) -> Assembly:
        assembly = assemble(self.problem, rations, supply, stage, prices)
        assembly.program.high[: self.is_active.size][~self.is_active.ravel()] = 0.0
        return assembly

    def solve(self, rations: Program, stage: Stage, prices: PriceRange | None, control: Control) -> Round | None:
        routing = self.routing
        contested, row_of_non_key = self._contested()
        columns = self._columns()
        supply = self._supply(columns, contested)
        assembly = self._assembled(rations, supply, stage, prices)
        self.largest = max(self.largest, assembly.program.matrix.shape)
        optimum = minimise(assembly.program, control, self._basis(assembly, contested), rough_duals=True)
        if optimum is None:
            return None
        self._keep_basis(assembly, optimum.basis, contested)

        key_duals = np.zeros(routing.key_arc.shape)
        key_duals.flat[contested] = optimum.duals[assembly.first_balance_row :]
        non_key_mt = assembly.own(optimum)
        values = np.concatenate([assembly.grams(optimum).ravel(), non_key_mt])
        return Round(
            assembly=assembly,
            optimum=optimum,
            cost=float(supply.cost @ values),
            flows=replace(columns.flows.times(values[columns.column]), decided=assembly.decided(optimum)),
            is_in_use=columns.is_in_use,
            key_duals=key_duals,
            non_key_mt=non_key_mt,
            key_mt=(supply.balance @ values)[row_of_non_key],
        )

    def _columns(self) -> Columns:
        """A non-key arc sends a tonne by the key path to its tail and on, and one less by the key path to its head."""
        network = self.problem.network
        routing = self.routing
        non_key = self.routing.non_key
        on_key_paths, column = self.key_path_flows()
        gains, gained = routing.paths_to(non_key.food, network.tail[non_key.arc])
        loses, lost = routing.paths_to(non_key.food, routing.non_key_heads)
        cycle = np.concatenate([np.arange(len(non_key)), gains, loses])
        arcs = np.concatenate([non_key.arc, gained, lost])
        signs = np.repeat([1.0, -1.0], [len(cycle) - len(lost), len(lost)])

        is_in_use = np.zeros(routing.key_arc.shape, bool)
        is_in_use[on_key_paths.foods, network.head[on_key_paths.arcs]] = True
        is_in_use[non_key.food[cycle], network.head[arcs]] = True
        # The two paths start alike, and that part cancels.
        net = sparse.csr_array((signs, (cycle, arcs)), shape=(len(non_key), network.arcs))
        net.eliminate_zeros()
        net = net.tocoo()
        flows = on_key_paths + Flows(non_key.food[net.row], net.col, net.data)
        grams = self.is_active.size
        return Columns(flows, np.concatenate([column, grams + net.row]), grams + len(non_key), is_in_use)

    def _supply(self, columns: Columns, contested: Ints) -> Supply:
        """For each food and node that a non-key arc enters:  the flow on the key arc >= 0."""
        network = self.problem.network
        flows = columns.flows
        row_of = np.full(self.routing.key_arc.size, -1)
        row_of[contested] = np.arange(len(contested))
        node = flows.foods * network.nodes + network.head[flows.arcs]
        kept = np.flatnonzero(row_of[node] >= 0)
        kept = kept[self.routing.key_arc.flat[node[kept]] == flows.arcs[kept]]
        balance = flows.mt[kept], (row_of[node[kept]], columns.column[kept])
        return Supply(
            network.spending(flows, columns.column, columns.width),
            network.limits.usage(flows, columns.column, columns.width),
            sparse.csr_array(balance, shape=(len(contested), columns.width)),
            may_exceed=True,
        )

    def _basis(self, assembly: Assembly, contested: Ints) -> Basis | None:
        if self.ration_basis is None:
            return None
        rations = self.ration_basis.resized(assembly.ration_columns, assembly.ration_rows)
        coupling = self.coupling_basis.resized(assembly.coupling_rows, assembly.coupling_rows)
        others = self.routing.non_key.status, self.decision_status
        return Basis(
            np.concatenate([rations.columns, coupling.columns[assembly.present], *others]),
            np.concatenate([rations.rows, coupling.rows[assembly.present], self.routing.key_status.flat[contested]]),
        )

    def _keep_basis(self, assembly: Assembly, basis: Basis, contested: Ints) -> None:
        columns = np.split(
            basis.columns, [assembly.ration_columns, assembly.first_own_column, assembly.first_decision_column]
        )
        rows = np.split(basis.rows, [assembly.ration_rows, assembly.first_balance_row])
        self.ration_basis = Basis(columns[0], rows[0])
        self.coupling_basis = Basis(np.full(assembly.coupling_rows, AT_LOWER), np.full(assembly.coupling_rows, BASIC))
        self.coupling_basis.columns[assembly.present] = columns[1]
        self.coupling_basis.rows[assembly.present] = rows[1]
        non_key = self.routing.non_key
        non_key.status = columns[2].copy()
        self.decision_status = columns[3]
        non_key.idle = np.where(non_key.status == BASIC, 0, non_key.idle + 1)
        self.routing.key_status.flat[contested] = rows[2]
