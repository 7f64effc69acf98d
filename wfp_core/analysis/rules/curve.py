"""The cost of a full ration at each share of local purchase, or of cash.

The shares that can be had are one range. The search starts at the share of the cheapest plan and goes each way in
tenths, with a rule that asks for at least, or at most, that much. It then finds each end of the range to a point.
"""

from bisect import bisect_left
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from wfp_core.analysis.rules.rule import Rule, rules_of, with_rules
from wfp_core.plan.model import Plan
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.money import without_money_limits
from wfp_core.scenario.portions import has_whole_rations, without_portions
from wfp_core.solver.control import SolverFailure, Stopped, Watch
from wfp_core.solver.formulations import FormulationName
from wfp_core.solver.run import Options, solve_valid
from wfp_core.solver.warm_start import WarmStart

Share = Literal["local", "cash"]
_RULES: dict[Share, Rule] = {"local": Rule("Curve", "bought", origin="local"), "cash": Rule("Curve", "cash")}
STEP_POINTS = 10
_USUAL_SOLVES = 16
_SAME = 1e-6


class Point(NamedTuple):
    share: float
    cost: float


@dataclass(frozen=True)
class ShareCurve:
    """Audited plans, by rising share. There are none if no share gives a full ration, or nothing is counted.

    No share of `too_low` or less can be had, nor any of `too_high` or more. They are None if 0% or 100% can.
    `set_aside` names the scenario's own rules on this share.
    """

    of: Share
    points: tuple[Point, ...]
    too_low: float | None
    too_high: float | None
    set_aside: tuple[str, ...]
    is_by_the_gram: bool
    has_full_plan: bool = True

    @property
    def cheapest(self) -> Point:
        return min(self.points, key=lambda point: round(point.cost, 2))


def shares_on_offer(scenario: Scenario) -> list[Share]:
    is_there: dict[Share, bool] = {
        "local": "local" in scenario.array("suppliers", "origin"),
        "cash": scenario.has("retail_prices"),
    }
    return [share for share in is_there if is_there[share]]


def point_of(plan: Plan, of: Share) -> Point | None:
    """The share as a rule counts it: of the tonnes ordered, or of those eaten. None if there are none."""
    purchases = plan.purchases
    local = float(purchases["mt"][purchases["origin"] == "local"].sum())
    part, whole = (local, plan.tonnage.ordered) if of == "local" else (plan.tonnage.by_cash, plan.tonnage.eaten)
    return Point(min(part / whole, 1.0), plan.total_cost) if whole > _SAME else None


def share_curve(
    scenario: Scenario, of: Share, formulation: FormulationName, watch: Watch, start: WarmStart | None = None
) -> ShareCurve:
    """With no limit on money, and no portions. Raises `Stopped` if `watch` is cancelled."""
    own = [rule for rule in rules_of(scenario) if replace(rule, name="Curve", min=None, max=None) == _RULES[of]]
    others = [rule for rule in rules_of(scenario) if rule not in own]
    search = _Search(without_money_limits(without_portions(scenario)), of, others, formulation, watch, start)
    curve = ShareCurve(of, (), None, None, tuple(rule.name for rule in own), has_whole_rations(scenario))
    if not search.has_plan(None) or not search.points:
        return replace(curve, has_full_plan=search.has_any_plan)

    cheapest = 100 * search.points[0].share
    at_cheapest = search.start
    too_high = search.first_out_of_reach("min", [at for at in range(101) if at > cheapest + _SAME])
    search.start = at_cheapest
    too_low = search.first_out_of_reach("max", [at for at in range(100, -1, -1) if at < cheapest - _SAME])
    points = {round(point.share, 6): point for point in reversed(search.points)}
    return replace(curve, points=tuple(sorted(points.values())), too_low=too_low, too_high=too_high)


class _Search:
    """Each solve starts from the last that had a plan."""

    def __init__(
        self,
        scenario: Scenario,
        of: Share,
        others: list[Rule],
        formulation: FormulationName,
        watch: Watch,
        start: WarmStart | None,
    ) -> None:
        self.scenario = scenario
        self.of = of
        self.others = others
        self.options = Options(formulation)
        self.watch = watch
        self.start = start
        self.points: list[Point] = []
        self.has_any_plan = False

    def has_plan(self, rule: Rule | None) -> bool:
        """A plan that meets a share by ordering nothing at all has no point on the curve."""
        scenario = with_rules(self.scenario, [*self.others, *filter(None, [rule])])
        result = solve_valid(scenario, self.options, Watch(interrupter=self.watch.interrupter), (), self.start)
        if self.watch.cancelled:
            raise Stopped
        if result.status not in ("optimal", "infeasible"):
            raise SolverFailure("a point of the curve could not be proved.")
        self.watch.share_done = min(self.watch.share_done + 1 / _USUAL_SOLVES, 0.99)
        if result.plan is None:
            return False
        self.has_any_plan = True
        self.start = result.start
        self.points += filter(None, [point_of(result.plan, self.of)])
        return True

    def first_out_of_reach(self, side: Literal["min", "max"], points: list[int]) -> float | None:
        """`points` are percentages, ever further from the cheapest plan's."""

        def is_out_of_reach(at: int) -> bool:
            asked = replace(_RULES[self.of], min=at / 100) if side == "min" else replace(_RULES[self.of], max=at / 100)
            return not self.has_plan(asked)

        reached = 0
        for place in (place for place, at in enumerate(points) if at % STEP_POINTS == 0):
            if is_out_of_reach(points[place]):
                return points[bisect_left(points, True, reached, place, key=is_out_of_reach)] / 100
            reached = place + 1
        return None
