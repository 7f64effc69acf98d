"""Column generation for one stage: solve the master, price paths at its duals, and repeat.

Put a toll on each capacity and drop the capacities. What is left is again shortest paths and a diet problem,
and its optimum, less the tolls on the full capacities, is a bound that no plan can beat. The rounds end when
the master's plan meets that bound, so an optimum is one over all simple paths.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.solver.control import Control, Progress, SolverFailure, Stopped, relative_gap
from wfp_core.solver.diet import best_diet
from wfp_core.solver.master import Master, Round
from wfp_core.solver.pricing import Trees, shortest_paths
from wfp_core.solver.ration import Ration, Stage
from wfp_core.solver.shortage import proves_shortage
from wfp_core.solver.solution import Solution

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
MOST_NEW_FOODS = 4


@dataclass
class Rounds:
    """`on_round` is shown each of the master's plans, with the tonnes by which it overflows each capacity."""

    master: Master
    ration: Ration
    control: Control
    stage: Stage
    bound: float
    on_round: Callable[[Solution, Floats], None]

    def __post_init__(self) -> None:
        self.network = self.master.network
        self.program = self.ration.program(self.stage, self.network.typical_total)
        self.unit = 1.0 if self.stage.aim == "overflow" else self.network.typical_cost
        self.tolls, self.is_hopeless = np.zeros(0), False
        self.best: Solution | None = None
        self.value = self.previous = math.inf

    @property
    def gap(self) -> float:
        return 0.0 if self._is_within(PROVEN_GAP) else relative_gap(self.value, self.bound)

    def _is_within(self, share: float) -> bool:
        """An objective near 0 is measured against the size it typically has."""
        typical = self.network.typical_total * self.unit / self.network.typical_cost
        size = max(abs(self.value), typical * (1e-3 if self.stage.aim == "cost" else 1.0))
        return math.isfinite(self.value) and self.value - self.bound <= share * size

    def run(self, is_resumed: bool = False) -> Solution | None:
        """The optimum, the best plan when stopped, or None if the stage has no feasible point."""
        try:
            # A goal's later stage starts from the earlier one's plan, which already fits.
            fits = is_resumed and self.stage.aim != "share" and self._solve(math.inf) is not None
            if not (fits or self.stage.aim == "overflow" or self._price_out_overflow() or self._can_fit()):
                return None
            while not self._is_near_enough():
                if not self._round(math.inf) and not self._is_near_enough():
                    self.bound = self.value if self._is_within(ROUNDING_GAP) else self.bound
                    break
        except Stopped:
            if self.best is None:
                raise
        return self.best and replace(self.best, gap=self.gap)

    def _price_out_overflow(self) -> bool:
        penalty = FIRST_PENALTY
        while self.best is None and penalty <= LAST_PENALTY:
            self._round(penalty * self.unit)
            penalty *= PENALTY_GROWTH
            if self.best is None and self.stage.aim == "cost" and penalty > SUSPICIOUS_PENALTY:
                self.is_hopeless = proves_shortage(self.network, self.program, self.tolls, self.control)
                if self.is_hopeless:
                    break
        return self.best is not None

    def _can_fit(self) -> bool:
        """A first phase: minimise the overflow alone, until it is none or the bound proves that some must remain."""
        if self.is_hopeless:
            return False
        if self.stage.aim == "share":  # a share of 0 always fits
            return self._solve(math.inf) is not None
        phase = Rounds(self.master, self.ration, self.control, replace(self.stage, aim="overflow"), 0.0, self.on_round)
        rounding = ROUNDING_GAP * self.network.typical_total / self.network.typical_cost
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
        trees = self._price(last)
        if self.stage.aim == "cost":
            self.control.watch.report(Progress(self.value, self.bound))
        return self._extend(last, trees)

    def _solve(self, penalty: float) -> Round | None:
        last = self.master.solve(self.program, self.stage, penalty, self.control)
        if last is None:
            return None
        assembly, optimum = last.assembly, last.optimum
        tolls, overflow = assembly.prices(optimum)[0], assembly.overflow(optimum)
        duals = optimum.duals[: len(self.ration.limits)]
        found = Solution(assembly.grams(optimum), assembly.share(optimum), last.cost, last.flows, tolls, duals)
        self.on_round(found, overflow[: len(tolls)])
        if penalty == math.inf or overflow.max(initial=0) <= NO_OVERFLOW_MT:
            self.best, self.value = found, optimum.objective
        return last

    def _price(self, last: Round) -> Trees:
        """Shortest paths under the master's tolls, and the bound that they give."""
        network, stage = self.network, self.stage
        tolls, budget_price = last.assembly.prices(last.optimum)
        self.tolls = tolls
        weight = max(stage.cost_weight + budget_price, TIE_BREAK * self.unit / network.typical_cost)
        trees = shortest_paths(network, weight * network.cost + network.tolls(tolls))
        diet = best_diet(self.program, trees.per_gram, self.control)
        if diet is None:
            raise SolverFailure("GLOP lost a ration that it had already found.")
        rent = float(tolls @ network.capacities.mt) + budget_price * (stage.budget or 0.0)
        self.bound = max(self.bound, diet.objective - rent)
        return trees

    def _extend(self, last: Round, trees: Trees) -> int:
        master, tolerance, objective = self.master, WORTH_ADDING * self.unit, last.optimum.objective
        added = master.add_switches(trees, last, tolerance)
        master.rekey(last)
        # Columns are forgotten only after progress, so the rounds cannot cycle.
        if objective < self.previous - PROVEN_GAP * abs(objective):
            master.prune()
        self.previous = objective
        rows = self.program.matrix
        worth = (rows.T @ last.optimum.duals[: rows.shape[0]])[: self.ration.foods]
        saving = np.where(master.is_active, -np.inf, worth - trees.per_gram)
        entering = np.argsort(-saving, kind="stable")[:MOST_NEW_FOODS]
        entering = entering[saving[entering] > tolerance * self.network.demand.sum()]
        master.activate(trees, entering)
        return added + len(entering) + master.add_paths(trees, last.depot_duals - tolerance)
