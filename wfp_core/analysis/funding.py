"""The funding curve: what share of a full ration each budget buys."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from wfp_core.analysis.intake import NOTICEABLE
from wfp_core.arrays import Floats
from wfp_core.plan.model import Plan
from wfp_core.scenario.checks import require_valid
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.money import most_money, without_money_limits
from wfp_core.scenario.periods import fixed_costs
from wfp_core.scenario.reserves import has_reserve
from wfp_core.solver.compiling import Compiled, compile_scenario, fastest_equivalent
from wfp_core.solver.control import Control, SolverFailure, Stopped, Watch
from wfp_core.solver.finishing import audited
from wfp_core.solver.formulations import FormulationName
from wfp_core.solver.goals import WITHIN_THE_TOTAL, pursue
from wfp_core.solver.goals.stages import SAME_SHARE, best_coverage, keeping, raise_shares, short_of_full
from wfp_core.solver.goals.tiers import tiers_of
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.programs.solution import Formulation, Solution
from wfp_core.solver.programs.stage import Stage
from wfp_core.solver.warm_start import WarmStart, formulation_for
from wfp_core.wording import listing, months

STEPS = 10
# With priorities each point takes several programs, and there is one at each bend besides.
STEPS_BY_PRIORITY = 5
MOST_BENDS_IN_A_TIER = 4


class _Point(NamedTuple):
    budget: float
    coverage: float
    kcal: float
    is_full: bool
    is_today: bool
    meets_targets: bool
    shares: dict[str, float]


@dataclass(frozen=True)
class Terms:
    """What else is known of a curve. Costs are full costs, and None where they do not arise.

    There is no plan for less than `least_budget`, of which `fixed_cost` is the fixed costs and the rest is what the
    rules force. `reserve_cost` is what the reserve adds at the top of the curve. Today's money `is_late` if it buys
    less than the same sum would if it were all there from the start, and grants are `is_tied` if they do.
    """

    has_months: bool = False
    has_priorities: bool = False
    fixed_cost: float = 0.0
    least_budget: float = 0.0
    floors_cost: float | None = None
    reserve_cost: float | None = None
    is_late: bool = False
    is_tied: bool = False
    has_plan_today: bool = True


def terms_of(curve: pd.DataFrame) -> Terms:
    return Terms(**curve.attrs.get("terms", {}))


def funding_curve(scenario: Scenario, formulation: FormulationName = "auto") -> pd.DataFrame:
    """budget, coverage, kcal, is_full, is_today, meets_targets, shares, left_out: audited points, from nothing to the
    most that can be given.

    `coverage` is the share of the essential minimums that every ration gets in every period, if the money is there from
    the start, and `shares` has the same for each ration by name. `is_full` and `meets_targets` count the important
    minimums too, and `kcal` is the first ration's mean. `left_out` names the camps and nutrients that no budget
    reaches. The table is empty if no camp can be reached, or if the rules allow no plan.

    Budgets are in full cost, without the reserve, which gives way first. One that is too small for the fixed costs or
    the rules has no plan, and a coverage of 0.

    The row with `is_today` is the scenario's own budget, funding or grants, if it has any. These count with their
    dates and earmarks, so that row may lie under the curve.
    """
    return trace_curve(scenario, formulation, Watch())


def trace_curve(
    scenario: Scenario, formulation: FormulationName, watch: Watch, start: WarmStart | None = None
) -> pd.DataFrame:
    require_valid(scenario)

    def tracing_of(tables: Scenario) -> _Tracing:
        compiled = compile_scenario(tables, fastest_equivalent(tables, formulation), "best-coverage")
        method = formulation_for(compiled, Control(Watch(interrupter=watch.interrupter)), start)
        return _Tracing(compiled, method, watch)

    tracing = tracing_of(without_money_limits(scenario) if scenario.has("grants") else scenario)
    if not tracing.funded.is_served.any() or not tracing.trace():
        flags = dict.fromkeys(("is_full", "is_today", "meets_targets"), bool)
        return pd.DataFrame(columns=[*_Point._fields, "left_out"]).astype(flags)
    if scenario.has("grants"):
        tracing.add_grants(tracing_of(scenario))
    curve = pd.DataFrame(tracing.points).assign(left_out=_left_out(tracing.funded))
    curve = curve.sort_values(["budget", "coverage", "meets_targets"], ignore_index=True)
    curve.attrs["terms"] = asdict(tracing.terms)
    return curve


def _left_out(funded: Compiled) -> str:
    scenario = funded.scenario
    camps = listing(scenario["camps"]["name"].iloc[np.unique(funded.caseloads.camp[~funded.is_served])])
    if camps and scenario.has_periods:
        periods = scenario["periods"]["name"]
        camps += f" in {months(periods.iloc[funded.caseloads.period[~funded.is_served]], periods.tolist())}"
    return listing(filter(None, (camps, *funded.nutrients_left_out)))


def _cheapest(shares: Floats | float) -> Stage:
    return Stage("cost", shares, essentials_only=True, counts_only_money=True)


@dataclass
class _Tracing:
    funded: Compiled
    method: Formulation
    watch: Watch
    points: list[_Point] = field(default_factory=list)
    terms: Terms = field(default_factory=Terms)

    def trace(self) -> bool:
        """Whether there is any plan."""
        scenario = self.funded.scenario
        fixed = float(fixed_costs(scenario).sum() * scenario.settings.markup)
        least = fixed
        if scenario.has("rules"):
            if (forced := self.method.optimise(_cheapest(0.0))) is None:
                return False
            least = forced.cost if forced.cost > fixed * (1 + WITHIN_THE_TOTAL) else fixed
        self.terms = Terms(scenario.size("periods") > 1, scenario.has("ration_shares"), fixed, least)
        self.points += [self._nothing(budget) for budget in {0.0, least}]
        full = self.method.optimise(Stage(counts_only_money=True))
        if full:
            self._add(full)
        top = (self._by_budget if self.terms.has_priorities else self._by_share)(full)
        if has_reserve(scenario):
            with_reserve = keeping(self.method, Stage(shares=top.shares, essentials_only=not full))
            self.terms = replace(self.terms, reserve_cost=max(with_reserve.cost - top.cost, 0.0))
        if self.funded.funds.total is not None:
            self._add_today(self.funded.funds)
        return True

    def _by_share(self, full: Solution | None) -> Solution:
        """The least cost of a share is the same curve as the best share for a budget, and quicker. Returns the top."""
        most = self._found(full or self.method.optimise(Stage("share", essentials_only=True))).lowest_share
        # Food that a rule forces is eaten, so lower shares than it gives cost no less.
        forced = self._add_at(self.terms.least_budget).lowest_share if self._is_food_forced else 0.0
        top = full or self._add(keeping(self.method, _cheapest(most)))
        has_important = self.funded.problem.rations.is_important.any()
        for step in range(STEPS if full and has_important else STEPS - 1, 0, -1):
            if (share := most * step / STEPS) > forced + 1e-9:
                self._add(keeping(self.method, _cheapest(share)))
        return top

    def _by_budget(self, full: Solution | None) -> Solution:
        """With priorities, the lines bend wherever a group reaches its floor or its target. Returns the top."""
        rations = self.funded.problem.rations
        most = rations.target
        if not full:
            raised = [self._found(each).shares for each in raise_shares(self.method, short_of_full(Funds()))]
            most = raised[-1] if raised else most
        top = full or self._add(keeping(self.method, _cheapest(most)))
        bends = [keeping(self.method, _cheapest(shares)) for shares in self._shares_at_bends(most)]
        floors = rations.highest(rations.priorities.floor)
        if floors.any() and (most >= floors - SAME_SHARE).all():
            self.terms = replace(self.terms, floors_cost=keeping(self.method, _cheapest(np.minimum(floors, most))).cost)
        least = self.terms.least_budget
        if self.funded.problem.is_integer:  # best coverage then takes seconds for each budget, so the bends must do
            for bend in bends:
                if bend.cost < top.cost * (1 - SAME_SHARE):
                    self._add(bend)
            return top
        steps = np.linspace(least, top.cost, STEPS_BY_PRIORITY + 1)[0 if self._is_food_forced else 1 : -1]
        for budget in sorted({*steps.tolist(), *(bend.cost for bend in bends if bend.cost > least)}, reverse=True):
            if budget < top.cost * (1 - SAME_SHARE):
                self._add_at(budget)
        return top

    def _shares_at_bends(self, most: Floats) -> Iterator[Floats]:
        rations = self.funded.problem.rations
        shares = np.zeros(len(rations))
        for caps in tiers_of(rations):
            highest = rations.highest(caps)
            reached = np.minimum(highest, most)
            starts = shares[reached > shares]
            levels = np.unique(np.concatenate([starts, highest[reached > shares]]))[1:]
            for level in levels[-MOST_BENDS_IN_A_TIER:]:
                yield np.maximum(shares, np.minimum(reached, level))
            shares = np.maximum(shares, reached)

    @property
    def _is_food_forced(self) -> bool:
        return self.terms.least_budget > self.terms.fixed_cost

    def _add_today(self, funds: Funds) -> None:
        total = float(funds.total or 0.0)
        today = pursue("best-coverage", self.method, funds).solution
        if today is None and not self.watch.cancelled:
            self.points.append(self._nothing(total)._replace(is_today=True))
            self.terms = replace(self.terms, has_plan_today=False, is_late=total >= self.terms.least_budget)
            return
        today = self._add(today, total, is_today=True)
        if len(funds.amounts):
            self.terms = replace(self.terms, is_late=self._would_get_more(today, Funds(total)))

    def add_grants(self, granted: "_Tracing") -> None:
        """Today's point, from the same scenario with its grants. Where they may not feed someone, it is at nothing."""
        total = most_money(granted.funded.scenario) or 0.0
        feeds_all = granted.funded.is_served.sum() == self.funded.is_served.sum()
        today = pursue("best-coverage", granted.method, granted.funded.funds).solution if feeds_all else None
        if today is None and not self.watch.cancelled:
            self.points.append(self._nothing(total)._replace(is_today=True))
            is_tied = total > self.terms.least_budget
            self.terms = replace(self.terms, has_plan_today=not feeds_all, is_tied=is_tied)
            return
        today = granted._add(today, total, is_today=True)
        self.points += granted.points
        self.terms = replace(self.terms, is_tied=self._would_get_more(today, Funds(total)))

    def _would_get_more(self, today: Solution, at_once: Funds) -> bool:
        if self.terms.has_priorities:
            raised = [self._found(each).shares for each in raise_shares(self.method, short_of_full(at_once))]
            return bool(raised and (raised[-1] > today.shares + NOTICEABLE).any())
        best = self.method.optimise(Stage("share", funds=at_once, essentials_only=True))
        return self._found(best).lowest_share > today.lowest_share + SAME_SHARE

    def _nothing(self, budget: float) -> _Point:
        caseloads = self.funded.caseloads[self.funded.is_served]
        shares = {caseloads.rations[ration]: 0.0 for ration in np.unique(caseloads.ration)}
        return _Point(budget, 0.0, 0.0, False, False, False, shares)

    def _add_at(self, budget: float) -> Solution:
        """The plan for best coverage with this money."""
        funds = Funds(budget * (1 + WITHIN_THE_TOTAL))
        return self._add(best_coverage(self.method, short_of_full(funds)), budget)

    def _add(self, solution: Solution | None, budget: float | None = None, *, is_today: bool = False) -> Solution:
        """With no budget, the point is at the plan's cost."""
        solution = self._found(solution)
        scenario = self.funded.scenario
        tables = scenario if is_today else without_money_limits(scenario).with_settings(budget=budget)
        plan = audited(replace(self.funded, scenario=tables), "best-coverage", solution)
        shares = {name: plan.on_ration(name).coverage for name in plan.ration_names}
        cost = plan.total_cost if budget is None else budget
        self.points.append(
            _Point(cost, plan.coverage, plan.kcal, plan.meets_minimums, is_today, plan.fed_meet_targets, shares)
        )
        self.watch.share_done = min(len(self.points) / (STEPS + 3), 1.0)
        return solution

    def _found(self, solution: Solution | None) -> Solution:
        """Integer choices may stop short of a proof. The point is still one that can be had."""
        if self.watch.cancelled:
            raise Stopped
        if solution is None or (solution.gap and not self.funded.problem.is_integer):
            raise SolverFailure("a point of the funding curve could not be proved.")
        return solution


def gives_anything(curve: pd.DataFrame) -> bool:
    """Whether some budget buys a share of some ration."""
    return any(any(shares.values()) for shares in curve["shares"])


def lies_above(plan: Plan, curve: pd.DataFrame) -> bool:
    """Whether a plan gives noticeably more energy than the curve does for today's money, or for the most it can use."""
    if not gives_anything(curve):
        return plan.tonnes > 0
    today = curve[curve["is_today"]] if curve["is_today"].any() else curve
    return bool(plan.kcal > today["kcal"].iat[-1] * (1 + NOTICEABLE))
