"""What each caseload would do with a ration of its own, at the dual prices of a stage that raised the shares."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from wfp_core.arrays import Flags, Floats, Ints, first_of_each, grouped, totals
from wfp_core.solver.control import Control
from wfp_core.solver.problem import FlowProblem
from wfp_core.solver.problem.rations import Rations, Specification
from wfp_core.solver.problem.reach import landed_costs, priced_costs
from wfp_core.solver.programs.diet import best_diet
from wfp_core.solver.programs.solution import Solution
from wfp_core.solver.programs.stage import Stage, ration_program

A_LITTLE_MORE = 1e-4
A_LITTLE_LESS = 1e-9
ROUNDING = 1e-6
_OUT_OF_REACH = 1e6
MOST_LIMITS_TRIED = 8
MOST_LIMITS_NAMED = 3


class Wish(IntEnum):
    """MAKE_ROOM is to rise as well, but on other foods, which would leave more for the rest."""

    RISE = 0
    STAY = 1
    OTHER_FOODS = 2
    MAKE_ROOM = 3


@dataclass(frozen=True, eq=False)
class Wishes:
    """Entries of one ration whose prices are in proportion are of one `kind`, and wish alike. The rest is by kind.

    `prices` are relative, by food, and `weight` turns them into what a gram for the whole kind pays. `given` is the
    basket that it has, and `wanted` the one that would pay least. A kind `pays_for_room` if any of its prices is for
    money, or for a capacity that all foods share.
    """

    kind: Ints
    distribution: Ints
    wish: Ints
    prices: Floats
    pays_for_room: Flags
    weight: Floats
    given: Floats
    wanted: Floats

    def granted(self, most_baskets: int | None) -> tuple[Ints, Ints]:
        """For each entry, its wish, and the new basket that it joins if it wants other foods (else -1).

        Each distribution gains at most `most_baskets`. A kind that none of them suits stays as it is.
        """
        differs = self.wish == Wish.OTHER_FOODS
        basket = np.where(differs, np.arange(len(differs)), -1)
        if most_baskets is not None:
            for distribution in np.unique(self.distribution[differs]):
                own = np.flatnonzero(differs & (self.distribution == distribution))
                basket[own] = self._most_useful(own, most_baskets)
        wish = np.where(differs & (basket < 0), Wish.STAY, self.wish)
        return wish[self.kind], basket[self.kind]

    def _most_useful(self, kinds: Ints, count: int) -> Ints:
        """Choose in turn the wanted basket that saves most in prices. Returns the kind whose basket each one takes."""
        taken = np.full(len(kinds), -1)
        if not count:
            return taken
        prices = np.minimum(self.prices[kinds], _OUT_OF_REACH) * self.weight[kinds, None]
        would_pay = prices @ self.wanted[kinds].T
        pays = (prices * self.given[kinds]).sum(axis=1)
        for _ in range(count):
            best = np.maximum(pays[:, None] - would_pay, 0.0).sum(axis=0).argmax()
            taken[would_pay[:, best] < pays] = kinds[best]
            pays = np.minimum(pays, would_pay[:, best])
        return taken


def wishes_at(problem: FlowProblem, stage: Stage, solution: Solution, is_holding: Flags, reach: Flags) -> Wishes:
    """Only the rations that hold the level down are asked. The others can rise as they are.

    `reach` is by entry and food. Where money holds the level, nobody is offered other foods, so a kind that pays for
    every food is not asked either, and stays.
    """
    rations = problem.rations
    network = problem.network
    prices, for_room = _prices_paid(problem, stage, solution, reach)
    largest = np.where(np.isfinite(prices), prices, 0.0).max(axis=1, keepdims=True, initial=0.0)
    # Prices below this are left by breaking ties.
    is_priced = largest > ROUNDING * network.typical_cost
    scale = np.where(is_priced, largest, 1e300)
    relative = prices / scale
    relative[relative < ROUNDING] = 0.0
    pays_for_room = (for_room / scale).max(axis=1) > ROUNDING
    kind = grouped(rations.ration, pays_for_room, *relative.round(6).T)
    first = first_of_each(kind)
    ration = rations.ration[first]
    relative = relative[first]
    given = solution.grams[ration]
    wish = np.where(is_holding[ration], Wish.STAY, Wish.RISE)
    wanted = given.copy()
    floors = np.broadcast_to(stage.floors, len(rations))
    for at in np.flatnonzero(is_holding[ration] & ((relative == 0).any(axis=1) | (not lacks_money(solution)))):
        own = ration[at]
        share = float(solution.shares[own])
        wish[at], wanted[at] = wish_of(rations.specs[own], relative[at], given[at], share, float(floors[own]))
    weight = totals(kind, rations.mt_per_gram * largest[:, 0], len(first))
    distribution = grouped(ration, rations.distribution[first])
    return Wishes(kind, distribution, wish, relative, pays_for_room[first], weight, given, wanted)


def lacks_money(solution: Solution) -> bool:
    return bool(solution.duals.funds.sum() > ROUNDING)


def limits_in_the_way(problem: FlowProblem, solution: Solution, is_held: Flags) -> dict[int, tuple[int, ...]]:
    """For each held entry, the few dearest limits whose prices its own basket pays."""
    rations = problem.rations
    prices = solution.duals.limits
    entries = np.flatnonzero(is_held)
    grams = solution.grams[rations.ration[entries]]
    no_money = np.zeros(problem.network.accounts.count)

    def paid(at: Floats) -> Floats:
        return np.where(grams > 0, priced_costs(problem, no_money, at).T[rations.point[entries]], 0.0) * grams

    limits = problem.network.limits
    # A rule that lets nothing through has no tonnes to its name, yet is in the way.
    counted = np.maximum(limits.unsigned.used(solution.flows), problem.typical_tonnes)
    size = np.where(limits.is_signed, counted, limits.most)
    borne = prices * np.maximum(size, ROUNDING)
    dearest = np.argsort(-borne, kind="stable")[:MOST_LIMITS_TRIED]
    found: dict[int, tuple[int, ...]] = dict.fromkeys(entries.tolist(), ())
    now = paid(prices).sum(axis=1)
    for limit in dearest[borne[dearest] > 1e-3 * borne.sum()].tolist():
        without = paid(np.where(np.arange(len(prices)) == limit, 0.0, prices)).sum(axis=1)
        for entry in entries[without < now * (1 - 1e-3)].tolist():
            found[entry] = (*found[entry], limit)[:MOST_LIMITS_NAMED]
    others = tuple(dearest[:1][borne[dearest[:1]] > 0].tolist())
    return {
        entry: own or (others if pays else ()) for (entry, own), pays in zip(found.items(), now > ROUNDING, strict=True)
    }


def leftovers_within_reach(problem: FlowProblem, solution: Solution) -> Flags:
    """By food and entry: whether food that costs nothing, and that the plan leaves, could get there at no price."""
    network = problem.network
    limits = network.limits
    left = np.where(limits.counts_all_foods, 0.0, limits.most - limits.used(solution.flows))
    has_some_left = limits.drawn_on(left > ROUNDING * problem.typical_tonnes, network.cost.shape)
    sources = network.sources
    barred = network.barriers(solution.duals.limits > ROUNDING * network.typical_cost)
    barred[:, sources] += np.where((network.cost[:, sources] == 0) & has_some_left[:, sources], 0.0, np.inf)
    return np.isfinite(landed_costs(problem, barred))[:, problem.rations.point]


def _prices_paid(problem: FlowProblem, stage: Stage, solution: Solution, reach: Flags) -> tuple[Floats, Floats]:
    """By entry and food: what a tonne pays, and how much less it would if only single foods were limited."""
    network = problem.network
    duals = solution.duals
    weights = stage.funds.account_prices(duals.funds, network.accounts.count)
    of_single_foods = np.where(network.limits.counts_all_foods | network.limits.is_signed, 0.0, duals.limits)
    prices = priced_costs(problem, weights, duals.limits)
    without_room = priced_costs(problem, 0 * weights, of_single_foods)
    for_room = np.subtract(prices, without_room, out=np.zeros(prices.shape), where=np.isfinite(prices))
    point = problem.rations.point
    return np.where(reach, prices.T[point], np.inf), np.where(reach, for_room.T[point], 0.0)


def wish_of(spec: Specification, prices: Floats, grams: Floats, share: float, floor: float) -> tuple[Wish, Floats]:
    """The wish, and the basket that would pay least for this share."""

    def least_price(level: float) -> tuple[float, Floats]:
        stage = Stage("cost", level, essentials_only=True, floors=floor * (1 - A_LITTLE_LESS))
        diet = best_diet(ration_program(Rations.alone(spec), stage), prices, Control())
        return (diet.objective, diet.values[: len(grams)]) if diet else (np.inf, grams)

    now, wanted = least_price(share * (1 - A_LITTLE_LESS))
    is_given = (grams > 0) & np.isfinite(prices)
    pays_more = grams[is_given] @ prices[is_given] > now * (1 + A_LITTLE_MORE) + ROUNDING
    if least_price(share + A_LITTLE_MORE)[0] <= now + ROUNDING < np.inf:
        return Wish.MAKE_ROOM if pays_more else Wish.RISE, wanted
    return Wish.OTHER_FOODS if pays_more else Wish.STAY, wanted
