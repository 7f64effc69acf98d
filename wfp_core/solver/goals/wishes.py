"""What each caseload would do with a ration of its own, at the tolls of a stage that raised the shares."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from wfp_core.arrays import Flags, Floats, Ints, first_of_each, grouped, totals
from wfp_core.solver.control import Control
from wfp_core.solver.problem import Problem
from wfp_core.solver.problem.rations import Rations, Rules
from wfp_core.solver.problem.reach import tolled_costs
from wfp_core.solver.programs.diet import best_diet
from wfp_core.solver.programs.solution import Solution
from wfp_core.solver.programs.stage import Stage, ration_program

A_LITTLE_MORE = 1e-4
A_LITTLE_LESS = 1e-9
ROUNDING = 1e-6
_OUT_OF_REACH = 1e6


class Wish(IntEnum):
    RISE = 0
    STAY = 1
    OTHER_FOODS = 2


@dataclass(frozen=True, eq=False)
class Wishes:
    """Entries of one ration whose tolls are in proportion are of one `kind`, and wish alike. The rest is by kind.

    `tolls` are relative, by food, and `weight` turns them into what a gram for the whole kind pays. `given` is the
    basket that it has, and `wanted` the one that would pay least.
    """

    kind: Ints
    ration: Ints
    wish: Ints
    tolls: Floats
    weight: Floats
    given: Floats
    wanted: Floats

    def granted(self, most_baskets: int | None) -> tuple[Ints, Ints]:
        """For each entry, its wish, and the new basket that it joins if it wants other foods (else -1).

        Each ration gains at most `most_baskets`. A kind that none of them suits stays as it is.
        """
        differs = self.wish == Wish.OTHER_FOODS
        basket = np.where(differs, np.arange(len(differs)), -1)
        if most_baskets is not None:
            for ration in np.unique(self.ration[differs]):
                own = np.flatnonzero(differs & (self.ration == ration))
                basket[own] = self._most_useful(own, most_baskets)
        wish = np.where(differs & (basket < 0), Wish.STAY, self.wish)
        return wish[self.kind], basket[self.kind]

    def _most_useful(self, kinds: Ints, count: int) -> Ints:
        """Choose in turn the wanted basket that saves most in tolls. Returns the kind whose basket each one takes."""
        tolls = np.minimum(self.tolls[kinds], _OUT_OF_REACH) * self.weight[kinds, None]
        would_pay = tolls @ self.wanted[kinds].T
        pays = (tolls * self.given[kinds]).sum(axis=1)
        taken = np.full(len(kinds), -1)
        for _ in range(count):
            best = np.maximum(pays[:, None] - would_pay, 0.0).sum(axis=0).argmax()
            taken[would_pay[:, best] < pays] = kinds[best]
            pays = np.minimum(pays, would_pay[:, best])
        return taken


def wishes_at(problem: Problem, solution: Solution, is_holding: Flags, essentials_only: bool) -> Wishes:
    """Only the rations that hold the level down are asked. The others can rise as they are."""
    rations = problem.rations
    tolls = tolled_costs(problem, np.zeros(problem.network.accounts.count), solution.duals.tolls).T[rations.point]
    largest = np.where(np.isfinite(tolls), tolls, 0.0).max(axis=1, keepdims=True, initial=0.0)
    # Tolls below this are left by breaking ties.
    is_tolled = largest > ROUNDING * problem.network.typical_cost
    relative = np.where(np.isfinite(tolls), tolls / np.where(is_tolled, largest, np.inf).clip(max=1e300), np.inf)
    kind = grouped(rations.ration, *relative.round(6).T)
    first = first_of_each(kind)
    ration = rations.ration[first]
    relative = relative[first]
    given = solution.grams[ration]
    wish = np.full(len(first), Wish.RISE)
    wanted = given.copy()
    for at in np.flatnonzero(is_holding[ration]):
        rules = rations.rules[ration[at]]
        share = float(solution.shares[ration[at]])
        wish[at], wanted[at] = _wish(rules, relative[at], given[at], share, essentials_only)
    weight = totals(kind, rations.mt_per_gram * largest[:, 0], len(first))
    return Wishes(kind, ration, wish, relative, weight, given, wanted)


def _wish(rules: Rules, tolls: Floats, grams: Floats, share: float, essentials_only: bool) -> tuple[Wish, Floats]:
    def least_toll(level: float) -> tuple[float, Floats]:
        program = ration_program(Rations.alone(rules), Stage("cost", level, essentials_only=essentials_only))
        diet = best_diet(program, tolls, Control())
        return (diet.objective, diet.values[: len(grams)]) if diet else (np.inf, grams)

    now, wanted = least_toll(share * (1 - A_LITTLE_LESS))
    if least_toll(share + A_LITTLE_MORE)[0] <= now + ROUNDING:
        return Wish.RISE, wanted
    is_given = (grams > 0) & np.isfinite(tolls)
    pays_more = grams[is_given] @ tolls[is_given] > now * (1 + A_LITTLE_MORE) + ROUNDING
    return Wish.OTHER_FOODS if pays_more else Wish.STAY, wanted
