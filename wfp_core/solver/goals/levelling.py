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
from wfp_core.solver.goals.stages import MANY_CASELOADS, best_coverage, holds_down, keeping
from wfp_core.solver.goals.standing import Standing, members
from wfp_core.solver.goals.tiers import FULL_WITHIN, Tier, tiers_of
from wfp_core.solver.goals.wishes import ROUNDING, Wish, Wishes, lacks_money, limits_in_the_way, wish_of, wishes_at
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.problem.rations import Rations, Specification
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
        self.standing.split(*rations.priorities)  # a steady ration gives way where its priorities change
        self.target = rations.priorities.target
        self.reach = reaches(flows.problem).T[rations.point] & rations.may_hold[rations.ration]
        self.latest: tuple[Rations, Solution] | None = None
        self._most_baskets = BASKETS_FOR_MANY if len(group) > MANY_CASELOADS else None

    def raise_shares(self) -> None:
        standing = self.standing
        self._give_way_where_foods_never_come()
        self._raise(np.ones(len(standing.group), bool), may_give_way=True)

    def raise_the_rest(self) -> None:
        """Those who lack foods keep their energy, and share out what there is for their other minimums."""
        standing = self.standing
        is_rising = standing.lacks_foods & np.array([spec.has_floor.any() for spec in standing.specs], bool)
        standing.split(*(self.reach & is_rising[:, None]).T)
        for own in members(standing.group, is_rising):
            standing.specs[own] = giving_way.by_the_rest(standing.specs[own[0]], self.reach[own[0]])
            standing.floor[own] = standing.level[own].min()
        self._raise(is_rising)

    def split_by_important(self) -> None:
        """So that one caseload's lack of an important nutrient withholds it from no other. No level is kept."""
        before = self.standing
        trial = self.trial()
        standing = trial.standing
        is_rising = (before.level > self.target - ROUNDING) & ~before.lacks_foods & ~before.topped_up
        is_rising &= np.array([spec.is_important.any() for spec in standing.specs], bool)
        for own in members(standing.group, is_rising):
            standing.specs[own] = giving_way.by_important(standing.specs[own[0]])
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
        solved, solution = self.latest or (flows.problem.rations, keeping(flows, terms))  # if every target is 0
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
        if wanted.specs != now.specs or (wanted.ration != now.ration).any():
            self.flows = self.flows.with_rations(wanted)
        return self.flows

    def _raise(self, is_chosen: Flags, *, may_give_way: bool = False) -> None:
        """These entries start again from 0."""
        self.standing.level = np.where(is_chosen, 0.0, self.standing.level)
        for caps in tiers_of(self.flows.problem.rations):
            tier = Tier(caps * is_chosen, self.standing.level)
            while tier.is_open.any():
                self._raise_lowest(tier, may_give_way)

    def _raise_lowest(self, tier: Tier, may_give_way: bool) -> None:
        standing = self.standing
        flows = self.formulation()
        group = standing.group
        rising = tier.rising[first_of_each(group)]
        stage = replace(standing.stage(self.funds), aim="share", rising=rising, levels=tier.levels)
        solution = keeping(flows, stage)
        self.latest = flows.problem.rations, solution
        self.on_plan(flows, solution)
        if solution.gap:
            raise Stopped
        standing.level = solution.shares[group]
        if tier.reach(solution.shares[rising][0]):
            return
        is_holding = holds_down(flows.problem, solution, rising)
        wishes = wishes_at(flows.problem, stage, solution, is_holding, self.reach)
        is_held = self._regroup(wishes, is_holding[group], lacks_money(solution))
        if may_give_way:
            self._note_causes(solution, is_held)
            if self._give_way(wishes, is_held):
                return  # what they give up may raise the level for all
        # Those who stay share a basket only if the same foods are left over for them.
        standing.split(is_held, *((wishes.prices[wishes.kind] == 0) & is_held[:, None]).T)
        tier.hold(is_held)

    def _regroup(self, wishes: Wishes, is_holding: Flags, is_money_short: bool) -> Flags:
        """Grant the wishes. Returns who can go no higher under its present specification."""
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
            held_by |= limits_in_the_way(self.flows.problem, solution, is_held)

    def _give_way_where_foods_never_come(self) -> None:
        """A basket that makes up for a missing food with much more of the others would take them from other camps."""
        standing = self.standing
        kind = grouped(standing.group, *self.reach.T)
        shares: dict[tuple[Specification, bytes], float] = {}
        for own in members(kind, self.reach.sum(axis=1) < self.reach.shape[1]):
            spec = standing.specs[own[0]]
            key = spec, self.reach[own[0]].tobytes()
            if key not in shares:
                shares[key] = giving_way.highest_share(spec, self.reach[own[0]])
            if shares[key] < self.target[own[0]] - ROUNDING and (by_energy := giving_way.by_energy(spec)):
                self._level_by_energy(own, by_energy, 1.0)
                standing.held_by |= dict.fromkeys(own.tolist(), ())
        standing.split(standing.lacks_foods)

    def _give_way(self, wishes: Wishes, is_held: Flags) -> bool:
        """Returns whether anyone goes on by energy."""
        standing = self.standing
        goes_on = False
        for own in members(wishes.kind, is_held & ~standing.lacks_foods & ~standing.topped_up):
            kind = wishes.kind[own[0]]
            spec = standing.specs[own[0]]
            prices = wishes.prices[kind]
            level = float(standing.level[own[0]])
            if wishes.pays_for_room[kind] and prices.all():
                continue
            if (by_energy := giving_way.by_energy(spec)) is None:
                standing.specs[own] = giving_way.with_foods_covered(spec)
                standing.lacks_foods[own] = True
            elif not wishes.pays_for_room[kind] or _rises_freely(by_energy, prices, level):
                self._level_by_energy(own, by_energy, level)
                goes_on = True
            elif _has_room_for_more(by_energy, wishes.given[kind], prices == 0):
                standing.specs[own] = by_energy
                standing.floor[own] = level
                standing.topped_up[own] = True
                goes_on = True
        standing.split(standing.lacks_foods, standing.topped_up)
        return goes_on

    def _level_by_energy(self, own: Ints, spec: Specification, most_floor: float) -> None:
        """Those of a higher priority may have left them less than best coverage would, and that is then their floor."""
        self.standing.specs[own] = spec
        self.standing.floor[own] = min(self.alike().lowest_share, most_floor)
        self.standing.lacks_foods[own] = True


def _rises_freely(by_energy: Specification, prices: Floats, level: float) -> bool:
    return wish_of(by_energy, prices, np.zeros(len(prices)), level, 0.0)[0] == Wish.RISE


def _has_room_for_more(by_energy: Specification, grams: Floats, is_free: Flags) -> bool:
    """Whether a basket is short of energy, and its maximums would take more of a free food that has some."""
    amounts = by_energy.amounts
    most = np.array([requirement.amount for requirement in by_energy.requirements])
    is_reached = ~by_energy.is_minimum & (amounts @ grams >= most - ROUNDING)
    helps = amounts[giving_way.is_essential(by_energy)].any(axis=0) & ~amounts[is_reached].any(axis=0)
    return bool((helps & is_free).any()) and by_energy.share_given(grams) < 1 - ROUNDING
