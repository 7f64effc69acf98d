"""Column generation for one stage: solve the master, price paths at its duals, and repeat.

Put a toll on each capacity and fund, and drop them. What is left is again shortest paths and a diet problem, and its
optimum, less the tolls on all that is available, is a bound that no plan can beat. The rounds end when the master's
plan meets that bound, so an optimum is one over all simple paths.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.solver.control import Control, Progress, SolverFailure, Stopped, relative_gap
from wfp_core.solver.formulations.generated_paths.master import Master, Round
from wfp_core.solver.formulations.generated_paths.pricing import add_foods, add_paths
from wfp_core.solver.formulations.generated_paths.shortage_proofs import proves_shortage
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.problem.shortest_paths import Trees, shortest_paths
from wfp_core.solver.programs.diet import best_diet
from wfp_core.solver.programs.glop import BASIC
from wfp_core.solver.programs.solution import Duals, Solution
from wfp_core.solver.programs.stage import Stage, ration_program

# The next five are in units of a typical tonne's cost. Overflowing a capacity starts cheap, which prices all
# the bottlenecks at once and keeps early tolls modest, and grows dearer each round until nothing overflows.
FIRST_PENALTY, SUSPICIOUS_PENALTY, LAST_PENALTY = 0.02, 0.3, 5.0
WORTH_ADDING = 1e-9
TIE_BREAK = 1e-10

PENALTY_GROWTH = 2.0
PROVEN_GAP = 1e-9
# When no path prices in, the master is optimal, and a gap this small is rounding in the bound.
ROUNDING_GAP = 1e-6
NO_OVERFLOW_MT = 1e-9
IDLE_ROUNDS = 3


@dataclass
class Rounds:
    """`bound` is the best so far, and `duals` the prices that prove it.

    `on_round` is shown each of the master's plans, with the tonnes by which it overflows each capacity.
    """

    master: Master
    control: Control
    stage: Stage
    bound: float
    duals: Duals
    on_round: Callable[[Solution, Floats], None]

    def __post_init__(self) -> None:
        self.problem = self.master.problem
        self.network = self.problem.network
        self.unit = 1.0 if self.stage.counts_tonnes else self.network.typical_cost
        self.size = self.problem.typical_tonnes * self.unit
        self.program = ration_program(self.problem.rations, self.stage, self.size)
        self.latest = self.duals
        self.is_hopeless = False
        self.best: Solution | None = None
        self.value = self.previous = math.inf

    @property
    def gap(self) -> float:
        return 0.0 if self._is_within(PROVEN_GAP) else relative_gap(self.value, self.bound)

    def _is_within(self, share: float) -> bool:
        """An objective near 0 is measured against the size it typically has."""
        size = max(abs(self.value), self.size * (1e-3 if self.stage.aim == "cost" else 1.0))
        return math.isfinite(self.value) and self.value - self.bound <= share * size

    def run(self, is_resumed: bool = False) -> Solution | None:
        """The optimum, the best plan when stopped, or None if the stage has no feasible point."""
        try:
            # A goal's later stage starts from the earlier one's plan, which already fits.
            fits = is_resumed and not self._starts_from_nothing and self._solve(math.inf) is not None
            if not (fits or self.stage.aim == "overflow" or self._price_out_overflow() or self._can_fit()):
                return None
            while not self._is_near_enough():
                if not self._round(math.inf) and not self._is_near_enough():
                    self._accept_rounding()
                    break
        except Stopped:
            if self.best is None:
                raise
        return self.best and replace(self.best, gap=self.gap, duals=self.duals)

    @property
    def _starts_from_nothing(self) -> bool:
        stage = self.stage
        return stage.aim == "share" and not stage.bounds and not stage.shares_at(self.problem.rations, 0.0).any()

    def _accept_rounding(self) -> None:
        if self._is_within(ROUNDING_GAP):
            self.bound, self.duals = self.value, self.latest

    def _price_out_overflow(self) -> bool:
        penalty = FIRST_PENALTY
        while self.best is None and penalty <= LAST_PENALTY and not self.stage.counts_tonnes:
            self._round(penalty * self.unit)
            penalty *= PENALTY_GROWTH
            if self.best is None and self.stage.aim == "cost" and penalty > SUSPICIOUS_PENALTY:
                self.is_hopeless = proves_shortage(self.problem, self.program, self.latest.tolls, self.control)
                if self.is_hopeless:
                    break
        return self.best is not None

    def _can_fit(self) -> bool:
        """A first phase: minimise the overflow alone, until it is none or the bound proves that some must remain."""
        if self.is_hopeless:
            return False
        if self._starts_from_nothing:
            return self._solve(math.inf) is not None
        stage = self.stage
        funds = Funds() if stage.aim == "borrowing" else stage.funds
        least = stage.keeping("overflow", stage.shares_at(self.problem.rations, 0.0), funds=funds)
        phase = Rounds(self.master, self.control, least, 0.0, self.duals, self.on_round)
        rounding = ROUNDING_GAP * self.problem.typical_tonnes
        while phase._round(math.inf) and phase.value > NO_OVERFLOW_MT and phase.bound <= rounding:
            pass
        return phase.value <= rounding and self._solve(math.inf) is not None

    def _is_near_enough(self) -> bool:
        if self.best and time.perf_counter() > self.control.settle_at:
            return True
        ceiling = self.stage.ceiling
        may_settle = self.stage.aim == "cost" and (ceiling is None or not self.bound <= ceiling < self.value)
        return self.gap <= (self.control.gap if may_settle else 0.0)

    def _round(self, penalty: float) -> int:
        """Returns how many columns priced in."""
        last = self._solve(penalty)
        if last is None:
            raise SolverFailure("GLOP lost a plan that it had already found.")
        trees = self._price(self.latest)
        if self.stage.aim == "cost":
            self.control.watch.report(Progress(self.value, self.bound))
        return self._extend(last, trees)

    def _solve(self, penalty: float) -> Round | None:
        last = self.master.solve(self.program, self.stage, penalty, self.control)
        if last is None:
            return None
        assembly, optimum = last.assembly, last.optimum
        self.latest, overflow = assembly.duals(optimum), assembly.overflow(optimum)
        shares = self.stage.shares_at(self.problem.rations, assembly.level(optimum))
        found = Solution(assembly.grams(optimum), shares, last.cost, last.flows, self.latest)
        self.on_round(found, overflow[: len(self.network.capacities)])
        if penalty == math.inf or overflow.max(initial=0) <= NO_OVERFLOW_MT:
            self.best, self.value = found, optimum.objective
        return last

    def _price(self, duals: Duals) -> Trees:
        """Shortest paths under these tolls, and the bound that they give."""
        network, rations, funds = self.network, self.problem.rations, self.stage.funds
        weights = self.stage.cost_weight + funds.account_prices(duals.funds, network.accounts.count)
        weights = np.maximum(weights, TIE_BREAK * self.unit / network.typical_cost)
        trees = shortest_paths(network, network.with_tolls(network.weighted_cost(weights), duals.tolls))
        diet = best_diet(self.program, rations.per_gram(trees.landed), self.control)
        if diet is None:
            raise SolverFailure("GLOP lost a ration that it had already found.")
        bound = diet.objective - float(duals.tolls @ network.capacities.mt + duals.funds @ funds.limits)
        if bound > self.bound:
            self.bound, self.duals = bound, replace(duals, limits=diet.duals[: len(rations.limits)])
        return trees

    def _extend(self, last: Round, trees: Trees) -> int:
        master, tolerance, objective = self.master, WORTH_ADDING * self.unit, last.optimum.objective
        rows, shape = self.program.matrix, master.is_active.shape
        worth = (rows.T @ last.optimum.duals[: rows.shape[0]])[: master.is_active.size].reshape(shape)
        is_basic = master.routing.switches.status == BASIC
        added = add_foods(master, trees, worth, tolerance) + add_paths(master, trees, last, tolerance)

        # The arc that carries most becomes the usual one, so that the others can fall idle.
        ahead = np.flatnonzero((last.switch_mt > last.usual_mt) & is_basic)
        master.routing.make_usual(ahead[np.argsort(-last.switch_mt[ahead], kind="stable")])
        # Switches are forgotten only after progress, so the rounds cannot cycle.
        if objective < self.previous - PROVEN_GAP * abs(objective):
            master.routing.forget_idle(IDLE_ROUNDS)
        self.previous = objective
        return added
