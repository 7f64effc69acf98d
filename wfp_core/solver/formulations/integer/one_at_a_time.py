"""Whole rations near a plan by the gram, chosen one at a time. It proves nothing, and its work is bounded.

Each ration in turn, the lowest first, takes the best whole basket that can be delivered while the others keep theirs.
At first none may pass its share in the plan by the gram, so that it takes nothing meant for a later one. A last pass
hands out what is left. The limits must allow less.
"""

from dataclasses import replace

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.solver.control import LostPlan
from wfp_core.solver.formulations.integer.choosing import Cut, RationChoice
from wfp_core.solver.formulations.integer.rounding_down import best_within
from wfp_core.solver.problem.rations import Rations
from wfp_core.solver.programs.solution import Formulation, Solution
from wfp_core.solver.programs.stage import Stage, ration_program

# A whole share, full coverage and the price of the basket by the gram, each far above the next.
WORTH_OF_SHARE = 1e3
WORTH_OF_COVERAGE = 1.0
WORTH_OF_PRICE = 0.05
MOST_TRIES = 12
ROOM_TO_ROUND_UP = 0.02
PARTS_OF_THE_WAY = (0.5, 0.8, 0.95, 1.0)
# Grams that come in no steps stay this far within each cut, which GLOP's rounding then cannot break.
MARGIN = 1e-7


class OneAtATime:
    """`model` is the plan by the gram, and `terms` has the funds and the floors. `grams` can always be delivered."""

    def __init__(self, flows: Formulation, terms: Stage, model: Solution) -> None:
        self.flows = flows
        self.terms = terms
        self.model = model
        self.rations = flows.problem.rations
        self.grams = model.grams
        self.prices = Cut.at(model.duals, flows.problem, terms.keeping("cost", model.shares)).per_gram
        self.cuts: list[Cut] = []

    def from_the_model(self) -> Floats:
        """Those still to choose keep nearly all of their basket by the gram. The rest lets the others round up."""
        has_portions = np.array([spec.portions is not None for spec in self.rations.specs])
        self.grams = self.model.grams * np.where(has_portions, 1 - ROOM_TO_ROUND_UP, 1.0)[:, None]
        for ration in self._lowest_first(self.model.shares):
            floor = float(self.terms.floors)
            most = float(self.model.shares[ration])
            if not self._choose(ration, 0.0, most, floor) and not self._choose(ration, 0.0, most, 0.0):
                self.grams[ration] = best_within(self.rations.specs[ration], self.grams[ration])
        return self.grams

    def from_whole(self, grams: Floats) -> Floats:
        """From whole rations that keep the floors. All rise towards the model's shares together, a part at a time."""
        self.grams = grams
        start = self.rations.shares_given(grams)
        for part in PARTS_OF_THE_WAY:
            self._raise(start + part * (self.model.shares - start))
        return self.grams

    def handing_out_the_rest(self, grams: Floats) -> Floats:
        """From whole rations. Each chooses at the prices of the plan as it then is, in which leftovers are free."""
        self.grams = grams
        self._raise(None)
        return self.grams

    def _raise(self, most: Floats | None) -> None:
        now = self.rations.shares_given(self.grams)
        for ration in self._lowest_first(now):
            if most is None:
                self._reprice()
                self._choose(ration, now[ration], None, float(self.terms.floors))
            elif most[ration] > now[ration] + MARGIN:
                self._choose(ration, now[ration], most[ration], float(self.terms.floors))

    def _reprice(self) -> None:
        stage = replace(self.terms, aim="cost", shares=0.0, floors=0.0, bounds=(self.grams, self.grams))
        if cheapest := self.flows.optimise(stage):
            self.prices = Cut.at(cheapest.duals, self.flows.problem, stage).per_gram

    def _lowest_first(self, shares: Floats) -> list[int]:
        order = np.argsort(shares.round(6), kind="stable").tolist()
        return [ration for ration in order if self.rations.specs[ration].portions]

    def _choose(self, ration: int, least: float, most: float | None, floor: float) -> bool:
        """Whether it found a basket. With `most` for its share, no more coverage counts than it has now."""
        alone = Rations.alone(self.rations.specs[ration], self.rations.target[ration])
        stage = Stage("share", 0.0, coverage=-1.0, essentials_only=True, floors=floor * (1 - MARGIN))
        program = ration_program(alone, stage, WORTH_OF_SHARE)
        share = alone.foods
        program.cost[share + 1 :] = -WORTH_OF_COVERAGE * alone.coverage.weight
        program.low[share] = max(least - MARGIN, 0.0)
        if most is not None:
            program.high[share] = most
            program.high[share + 1 :] = np.minimum(
                (alone.shares_of_requirements @ self.grams[ration])[alone.coverage.requirement], alone.target
            )
        for _ in range(MOST_TRIES):
            cuts = [self._price(ration), *(self._left_for(ration, cut) for cut in self.cuts)]
            choice = RationChoice(alone, program, WORTH_OF_SHARE, cuts).best(self.flows.control, work=0.0)
            if choice is None:
                break
            tried = self.grams.copy()
            tried[ration] = choice.grams[0]
            if (tried[ration] <= self.grams[ration]).all() or self._fits(tried):
                self.grams = tried
                return True
        return False

    def _price(self, ration: int) -> Cut:
        prices = self.prices[ration]
        grams = self.model.grams[ration]
        typical = max(prices[grams > 0] @ grams[grams > 0], prices[np.isfinite(prices)].max(initial=0.0)) or 1.0
        return Cut(WORTH_OF_PRICE * prices / typical, 0.0)

    def _left_for(self, ration: int, cut: Cut) -> Cut:
        used = (np.where(self.grams > 0, cut.per_gram, 0.0) * self.grams).sum(axis=1)
        left = cut.credit - used.sum() + used[ration]
        portions = self.rations.specs[ration].portions
        margin = 0.0 if portions and portions.step else MARGIN
        return Cut(cut.per_gram[ration], max(left * (1 - margin), used[ration]), is_limit=True)

    def _fits(self, grams: Floats) -> bool:
        """If not, a cut is learnt."""
        problem = self.flows.problem
        stage = replace(self.terms, aim="overflow", shares=0.0, floors=0.0, bounds=(grams, grams))
        if (nearest := self.flows.optimise(stage)) is None:
            raise LostPlan
        if nearest.fits(problem, self.terms.funds):
            return True
        self.cuts.append(Cut.at(nearest.duals, problem, stage))
        return False
