"""Rough dual prices for all the coupling rows, by subgradient ascent on the Lagrangian relaxation.

Each step sends everything by the shortest paths, raises the price of what overflows and lowers that of what has room.
A whole search costs less than a few rounds of a large master, and leaves it only the close calls. The search proves
nothing and need not converge: a poor estimate costs the rounds time, and never changes their answer.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.solver.control import LostPlan
from wfp_core.solver.formulations.generated_paths.relaxation import Relaxation
from wfp_core.solver.problem.flows import Flows
from wfp_core.solver.programs.diet import best_diet
from wfp_core.solver.programs.glop import Basis, Optimum


class Pace(NamedTuple):
    """The first and last step are in units of a typical tonne's cost. It aims to use `filled` of each limit.

    Up to `most_extra` steps are added while the prices as a whole are still rising.
    """

    steps: int
    first_step: float
    last_step: float
    most_extra: int = 0
    filled: float = 1.0


THOROUGH = Pace(70, 0.09, 0.0012, most_extra=70)
# After a stage that came before, the first rounds have already put the prices roughly right.
FOLLOWING = THOROUGH._replace(steps=45)
HASTY = Pace(20, 0.15, 0.01, filled=0.8)
SHARE_AVERAGED = 0.15
# A price that has come far takes longer steps: this many units more for each unit that it has moved.
STRIDE = 3.0
MOMENTUM = 0.88
STILL_RISING = 0.005  # a step
# As shares of a limit.
MOST_EXCESS = 10.0
LEAST_NOISE = 0.1
# Where money is not the aim, it still counts this much, which keeps paths from flitting between near ties.
STEADYING = 1e-2
# The most by which one step may multiply or divide all the prices.
MOST_RESCALING = 2.0
_A_TRACE_MT = 1e-9


class Estimate(NamedTuple):
    """Means over the last steps: `prices` by limit, and `grams` by ration and food."""

    prices: Floats
    grams: Floats


class _Climb:
    """Gradient ascent with momentum, each price's step divided by its own noise, as in Adam (Kingma and Ba, 2015)."""

    def __init__(self, start: Floats, highest: Floats, unit: float, pace: Pace) -> None:
        self.start = start = np.minimum(start, highest)
        self.highest = highest
        self.unit = unit
        self.pace = pace
        self.prices = start
        self.trend = np.zeros(len(start))
        self.variance = np.zeros(len(start))
        self.steps = 0

    def step(self, excess: Floats, share_done: float) -> None:
        """`excess` is what is used over each limit, as a share of it."""
        pace = self.pace
        is_free = self.prices == 0
        length = pace.first_step * (pace.last_step / pace.first_step) ** share_done**2
        length *= self.unit + STRIDE * np.minimum(np.abs(self.prices - self.start), self.prices)
        self.steps += 1
        self.trend = MOMENTUM * self.trend + (1 - MOMENTUM) * excess
        self.trend[is_free & (self.trend < 0)] = 0.0
        self.variance = MOMENTUM * self.variance + (1 - MOMENTUM) * np.where(is_free & (excess < 0), 0.0, excess) ** 2
        noise = np.sqrt(self.variance / (1 - MOMENTUM**self.steps)) + LEAST_NOISE
        self.prices = (self.prices + length * (self.trend + (1 - MOMENTUM) * excess) / noise).clip(0.0, self.highest)


class SubgradientSearch:
    def __init__(self, relaxed: Relaxation, start: Floats, pace: Pace) -> None:
        self.relaxed = relaxed
        self.pace = pace
        coupling = relaxed.coupling
        self.climb = _Climb(start, coupling.penalty, relaxed.unit, pace)
        self.room = np.where(coupling.most > 0, coupling.most * pace.filled, coupling.most)
        self._basis: Basis | None = None
        self._steadying_cost = 0.0

    def run(self) -> Estimate:
        climb = self.climb
        steps = self.pace.steps
        seen = []
        done = 0
        while done < steps:
            grams, flows = self._respond()
            seen.append((climb.prices, grams))
            takings = climb.prices @ self.room
            climb.step(np.minimum(self._excess(flows), MOST_EXCESS), done / steps)
            # Steps stay long while the prices as a whole are still on their way up.
            is_rising = self.relaxed.stage.aim == "cost" and climb.prices @ self.room > (1 + STILL_RISING) * takings
            if not is_rising or len(seen) - done > self.pace.most_extra:
                done += 1
        last = seen[-round(SHARE_AVERAGED * steps) :]
        return Estimate(*(np.mean(part, axis=0) for part in zip(*last, strict=True)))

    def _excess(self, flows: Flows) -> Floats:
        """The subgradient, each row's as a share of its size. One with both signs is as large as its terms."""
        limits = self.relaxed.network.limits
        size = np.maximum(np.abs(self.room), _A_TRACE_MT)
        if limits.is_signed.any():
            size[: len(limits)] += limits.is_signed * limits.unsigned.used(flows) / 2
        return (self.relaxed.coupling.used(flows) - self.room) / size

    def _respond(self) -> tuple[Floats, Flows]:
        """The best rations and flows at the present prices."""
        relaxed = self.relaxed
        rations = self.relaxed.problem.rations
        prices = self.climb.prices
        trees = relaxed.trees(prices, STEADYING)
        per_gram = rations.per_gram(trees.landed)
        diet = self._most_affordable(per_gram) if relaxed.stage.aim != "cost" else None
        diet = diet or best_diet(relaxed.program, per_gram, relaxed.control, start=self._basis)
        if diet is None:
            raise LostPlan
        self._basis = diet.basis
        grams = np.maximum(diet.values[: per_gram.size], 0.0).reshape(per_gram.shape)
        flows = trees.carrying(rations.tonnes(grams, relaxed.network.points))
        flows = replace(flows, decided=relaxed.coupling.best_decisions(prices)[0])
        if relaxed.stage.aim != "cost":
            added_weight = relaxed.account_weights(prices, STEADYING) - relaxed.account_weights(prices)
            self._steadying_cost = float(added_weight @ relaxed.network.cost_by_account(flows))
        return grams, flows

    def _most_affordable(self, per_gram: Floats) -> Optimum | None:
        """A reward for a share would buy all or nothing. So take the most that the limits' takings would pay for."""
        relaxed = self.relaxed
        climb = self.climb
        takings = float(climb.prices @ self.room)
        if takings <= 0:
            return None
        budget = takings + self._steadying_cost
        weight = 1 / MOST_RESCALING
        diet = best_diet(relaxed.program, per_gram, relaxed.control, weight, budget, self._basis)
        if diet and relaxed.starts_from_nothing:
            # Only the prices' proportions matter here. The budget's dual gives the scale at which they are a bound.
            climb.prices = climb.prices * min(weight - diet.duals[-1] / budget, MOST_RESCALING)
        return diet
