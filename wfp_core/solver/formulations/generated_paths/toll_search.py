"""Rough prices for all the limits, without the master program.

Each step sends everything by the shortest paths, raises the price of what overflows and lowers that of what has room.
A hundred such steps cost less than a few rounds of a large master, and leave it only the close calls. The search proves
nothing and need not converge: a poor estimate costs the rounds time, and never changes their answer.
"""

from dataclasses import dataclass

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.solver.control import SolverFailure
from wfp_core.solver.formulations.generated_paths.relaxation import Relaxation
from wfp_core.solver.problem.network import Flows
from wfp_core.solver.programs.diet import best_diet
from wfp_core.solver.programs.glop import Basis

STEPS, STEPS_AVERAGED = 100, 15
# As shares of a typical tonne's cost. A price that has come far takes longer steps.
FIRST_STEP, LAST_STEP, STRIDE = 0.07, 0.001, 2.0
MOMENTUM = 0.9
MOST_EXCESS, LEAST_NOISE = 10.0, 0.1
# Where money is not the aim, it counts this much, which keeps paths from flitting between near ties.
STEADYING = 1e-2


@dataclass(frozen=True, eq=False)
class Estimate:
    """Means over the last steps: `prices` by limit, `grams` by ration and food, and `mt` by food and arc."""

    prices: Floats
    grams: Floats
    mt: Floats


class _Climb:
    """Gradient ascent with momentum, each price's step divided by its own noise, as in Adam (Kingma and Ba, 2015)."""

    def __init__(self, start: Floats, unit: float) -> None:
        self.start, self.unit = start, unit
        self.prices = start
        self.trend, self.noise = np.zeros(len(start)), np.zeros(len(start))
        self.steps = 0

    def step(self, excess: Floats, share_done: float) -> None:
        """`excess` is what is used over each limit, as a share of it."""
        self.steps += 1
        is_free = self.prices == 0
        self.trend = MOMENTUM * self.trend + (1 - MOMENTUM) * excess
        self.trend[is_free & (self.trend < 0)] = 0.0
        self.noise = MOMENTUM * self.noise + (1 - MOMENTUM) * np.where(is_free & (excess < 0), 0.0, excess) ** 2
        noise = np.sqrt(self.noise / (1 - MOMENTUM**self.steps)) + LEAST_NOISE
        length = FIRST_STEP * (LAST_STEP / FIRST_STEP) ** (share_done**2)
        length *= self.unit + STRIDE * np.minimum(np.abs(self.prices - self.start), self.prices)
        self.prices = np.maximum(self.prices + length * (self.trend + (1 - MOMENTUM) * excess) / noise, 0.0)


class TollSearch:
    def __init__(self, relaxed: Relaxation, start: Floats) -> None:
        self.relaxed = relaxed
        self.climb = _Climb(start, relaxed.unit)
        self._basis: Basis | None = None
        self._spent = 0.0

    def run(self) -> Estimate:
        relaxed, climb = self.relaxed, self.climb
        prices, grams = np.zeros(len(relaxed.limits)), np.zeros(relaxed.problem.rations.may_hold.shape)
        mt, room = np.zeros(relaxed.network.cost.shape), np.maximum(relaxed.limits, 1e-9)
        for step in range(STEPS):
            own_grams, flows = self._respond()
            if step >= STEPS - STEPS_AVERAGED:
                prices += climb.prices
                grams += own_grams
                mt[flows.foods, flows.arcs] += flows.mt
            climb.step(np.minimum(relaxed.used(flows) / room - 1, MOST_EXCESS), step / STEPS)
        return Estimate(prices / STEPS_AVERAGED, grams / STEPS_AVERAGED, mt / STEPS_AVERAGED)

    def _respond(self) -> tuple[Floats, Flows]:
        """The best rations and flows at the present prices."""
        relaxed, rations = self.relaxed, self.relaxed.problem.rations
        trees = relaxed.trees(self.climb.prices, STEADYING)
        per_gram = rations.per_gram(trees.landed)
        values = self._most_affordable(per_gram) if relaxed.stage.aim != "cost" else None
        if values is None:
            diet = best_diet(relaxed.program, per_gram, relaxed.control, start=self._basis)
            if diet is None:
                raise SolverFailure("GLOP lost a ration that it had already found.")
            self._basis, values = diet.basis, diet.values
        grams = np.maximum(values[: per_gram.size], 0.0).reshape(per_gram.shape)
        flows = trees.carrying(rations.tonnes(grams, relaxed.network.points))
        if relaxed.stage.aim != "cost":
            weights = relaxed.account_weights(self.climb.prices, STEADYING) - relaxed.account_weights(self.climb.prices)
            self._spent = float(weights @ relaxed.network.spent(flows))
        return grams, flows

    def _most_affordable(self, per_gram: Floats) -> Floats | None:
        """A reward for a share would buy all or nothing. So take the most that the limits' takings would pay for."""
        relaxed, climb = self.relaxed, self.climb
        takings = float(climb.prices @ relaxed.limits)
        if not takings:
            return None
        budget = takings + self._spent
        diet = best_diet(relaxed.program, per_gram, relaxed.control, 0.5, budget, self._basis)
        if diet is None:
            return None
        self._basis = diet.basis
        climb.prices = climb.prices * min(0.5 - diet.duals[-1] / budget, 2.0)
        return diet.values
