"""Leximin over caseloads, with a ration of its own only for a caseload that needs one.

All who are rising get one level. Its duals show who holds it down. Those who would do better on other foods are given
another basket, those who lack particular foods go on by energy, and the rest are held. Then the level rises again.
"""

import copy
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from wfp_core.arrays import Flags, Floats, Ints, first_of_each, grouped
from wfp_core.solver.control import Stopped
from wfp_core.solver.goals import giving_way
from wfp_core.solver.goals.stages import FULL_WITHIN, MANY_CASELOADS, best_coverage, holds_down, keeping
from wfp_core.solver.goals.standing import Standing, members
from wfp_core.solver.goals.wishes import ROUNDING, Wish, Wishes, capacities_in_the_way, lacks_money, wish_of, wishes_at
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.problem.rations import Rations, Rules
from wfp_core.solver.problem.reach import reaches
from wfp_core.solver.programs.solution import Formulation, Solution

# Among many caseloads, a basket for each would be of no use to hand out, and take minutes to find.
# Each distribution then gains only a few for those who want other foods, and only once.
BASKETS_FOR_MANY = 3

OnPlan = Callable[[Formulation, Solution], None]


class Levelling:
    """`flows` has the scenario's own rations, and `alike` gives its first plan under best coverage.

    Nobody gets less of an essential minimum than in that plan. `on_plan` is shown each plan on the way.
    """

    def __init__(
        self, flows: Formulation, funds: Funds, group: Ints, alike: Callable[[], Solution], on_plan: OnPlan
    ) -> None:
        self.alike = alike
        self.flows = flows
        self.funds = funds
        self.on_plan = on_plan
        rations = flows.problem.rations
        self.standing = Standing.at_nothing(rations, group)
        self.reach = reaches(flows.problem).T[rations.point] & rations.may_hold[rations.ration]
        self.latest: tuple[Rations, Solution]
        self._most_baskets = BASKETS_FOR_MANY if len(group) > MANY_CASELOADS else None

    def raise_shares(self) -> None:
        standing = self.standing
        self._give_way_where_foods_never_come()
        self._raise(np.ones(len(standing.group), bool), may_give_way=True)

    def raise_the_rest(self) -> None:
        """Those who lack foods keep their energy, and share out what there is for their other minimums."""
        standing = self.standing
        is_rising = standing.lacks_foods & np.array([rules.has_floor.any() for rules in standing.rules], bool)
        standing.split(*(self.reach & is_rising[:, None]).T)
        for own in members(standing.group, is_rising):
            standing.rules[own] = giving_way.by_the_rest(standing.rules[own[0]], self.reach[own[0]])
            standing.floor[own] = standing.level[own].min()
        self._raise(is_rising)

    def split_by_important(self) -> None:
        """So that one caseload's lack of an important nutrient withholds it from no other. No level is kept."""
        before = self.standing
        trial = self.trial()
        standing = trial.standing
        is_rising = (before.level > 1 - ROUNDING) & ~before.lacks_foods & ~before.topped_up
        is_rising &= np.array([rules.is_important.any() for rules in standing.rules], bool)
        for own in members(standing.group, is_rising):
            standing.rules[own] = giving_way.by_important(standing.rules[own[0]])
            standing.floor[own] = standing.level[own].min()
        trial.funds = Funds()
        trial._raise(is_rising)
        before.group = standing.group

    def is_funded_by(self, funds: Funds) -> bool:
        """Whether these funds pay for every level. If so, they are its funds from now on."""
        stage = self.standing.stage(funds)
        nearly = replace(stage, shares=stage.shares * (1 - FULL_WITHIN), floors=stage.floors * (1 - FULL_WITHIN))
        if self.formulation().optimise(nearly) is None:
            return False
        self.funds = funds
        return True

    def covered(self) -> Solution:
        """Keeping the levels, the best coverage and then the least cost."""
        flows = self.formulation()
        terms = self.standing.stage(self.funds)
        solved, solution = self.latest
        grams = solution.grams[solved.ration[first_of_each(self.standing.group)]]
        return best_coverage(flows, terms, replace(solution, grams=grams, shares=np.asarray(terms.shares)))

    def trial(self) -> "Levelling":
        """A copy whose plans nobody is shown."""
        trial = copy.copy(self)
        trial.standing = self.standing.copy()
        trial.on_plan = lambda *_: None
        return trial

    def formulation(self) -> Formulation:
        """With the rations as they now stand."""
        now = self.flows.problem.rations
        wanted = self.standing.rations(now)
        if wanted.rules != now.rules or (wanted.ration != now.ration).any():
            self.flows = self.flows.with_rations(wanted)
        return self.flows

    def _raise(self, is_rising: Flags, *, may_give_way: bool = False) -> None:
        standing = self.standing
        while is_rising.any():
            flows = self.formulation()
            group = standing.group
            rising = is_rising[first_of_each(group)]
            kept = standing.stage(self.funds)
            stage = replace(kept, aim="share", shares=np.where(rising, 0.0, kept.shares), rising=rising)
            solution = keeping(flows, stage)
            self.latest = flows.problem.rations, solution
            self.on_plan(flows, solution)
            if solution.gap:
                raise Stopped
            standing.level = solution.shares[group]
            if standing.level[is_rising].min() > 1 - FULL_WITHIN:
                return
            is_holding = holds_down(flows.problem, solution, rising)
            wishes = wishes_at(flows.problem, stage, solution, is_holding, self.reach)
            is_held = self._regroup(wishes, is_holding[group], lacks_money(solution))
            if may_give_way:
                self._note_causes(solution, is_held)
                if self._give_way(wishes, is_held):
                    continue  # what they give up may raise the level for all
            # Those who stay share a basket only if the same foods are left over for them.
            standing.split(is_held, *((wishes.tolls[wishes.kind] == 0) & is_held[:, None]).T)
            is_rising = is_rising & ~is_held

    def _regroup(self, wishes: Wishes, is_holding: Flags, is_money_short: bool) -> Flags:
        """Grant the wishes. Returns who can go no higher under its present rules."""
        standing = self.standing
        before = standing.group
        wish, basket = wishes.granted(0 if is_money_short else self._most_baskets)
        if self._most_baskets and (basket >= 0).any():
            self._most_baskets = 0
        standing.split(wish, basket)
        is_undivided = np.bincount(before[first_of_each(standing.group)])[before] == 1
        # Where each could rise alone, no one basket suits them all.
        standing.split(np.where(is_holding & is_undivided & (wish != Wish.STAY), wishes.kind, -1))
        if standing.groups == before.max() + 1:
            return is_holding
        # A caseload that would choose other foods may raise the level for all, so none is held until it has.
        return (wish == Wish.STAY) & (basket < 0).all() & (wish != Wish.MAKE_ROOM).all()

    def _note_causes(self, solution: Solution, is_held: Flags) -> None:
        held_by = self.standing.held_by
        self.standing.lacks_money[is_held] = lacks_money(solution)
        if lacks_money(solution):
            self.standing.held_by = {entry: own for entry, own in held_by.items() if not is_held[entry]}
        elif is_held.any():
            held_by |= capacities_in_the_way(self.flows.problem, solution, is_held)

    def _give_way_where_foods_never_come(self) -> None:
        """A basket that makes up for a missing food with much more of the others would take them from other camps."""
        standing = self.standing
        kind = grouped(standing.group, *self.reach.T)
        shares: dict[tuple[Rules, bytes], float] = {}
        for own in members(kind, self.reach.sum(axis=1) < self.reach.shape[1]):
            rules = standing.rules[own[0]]
            key = rules, self.reach[own[0]].tobytes()
            if key not in shares:
                shares[key] = giving_way.highest_share(rules, self.reach[own[0]])
            if shares[key] < 1 - ROUNDING and (by_energy := giving_way.by_energy(rules)):
                self._level_by_energy(own, by_energy)
                standing.held_by |= dict.fromkeys(own.tolist(), ())
        standing.split(standing.lacks_foods)

    def _give_way(self, wishes: Wishes, is_held: Flags) -> bool:
        """Returns whether anyone goes on by energy."""
        standing = self.standing
        goes_on = False
        for own in members(wishes.kind, is_held & ~standing.lacks_foods & ~standing.topped_up):
            kind = wishes.kind[own[0]]
            rules = standing.rules[own[0]]
            tolls = wishes.tolls[kind]
            level = float(standing.level[own[0]])
            if wishes.pays_for_room[kind] and tolls.all():
                continue
            if (by_energy := giving_way.by_energy(rules)) is None:
                standing.rules[own] = giving_way.with_foods_covered(rules)
                standing.lacks_foods[own] = True
            elif not wishes.pays_for_room[kind] or _rises_freely(by_energy, tolls, level):
                self._level_by_energy(own, by_energy)
                goes_on = True
            elif _has_room_for_more(by_energy, wishes.given[kind], tolls == 0):
                standing.rules[own] = by_energy
                standing.floor[own] = level
                standing.topped_up[own] = True
                goes_on = True
        standing.split(standing.lacks_foods, standing.topped_up)
        return goes_on

    def _level_by_energy(self, own: Ints, rules: Rules) -> None:
        self.standing.rules[own] = rules
        self.standing.floor[own] = self.alike().lowest_share
        self.standing.lacks_foods[own] = True


def _rises_freely(by_energy: Rules, tolls: Floats, level: float) -> bool:
    return wish_of(by_energy, tolls, np.zeros(len(tolls)), level, 0.0)[0] == Wish.RISE


def _has_room_for_more(by_energy: Rules, grams: Floats, is_free: Flags) -> bool:
    """Whether a basket is short of energy, and its maximums would take more of a free food that has some."""
    amounts = by_energy.amounts
    most = np.array([limit.amount for limit in by_energy.limits])
    is_reached = ~by_energy.is_minimum & (amounts @ grams >= most - ROUNDING)
    helps = amounts[giving_way.is_essential(by_energy)].any(axis=0) & ~amounts[is_reached].any(axis=0)
    return bool((helps & is_free).any()) and by_energy.share_given(grams) < 1 - ROUNDING
