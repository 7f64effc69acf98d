"""Food that best coverage leaves unused beside hungry people, and the rules of the ration that hold it back.

A rule is blamed only after a trial: best coverage is planned again without it, and must then feed people better.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, reduce

from wfp_core.analysis import ration_rules
from wfp_core.analysis.intake import NOTICEABLE, Intake, intake_of
from wfp_core.analysis.ration_rules import RationRule
from wfp_core.plan.measures.verdict import need_met
from wfp_core.plan.model import Plan
from wfp_core.scenario.portions import has_whole_rations, without_portions
from wfp_core.solver.compiling import fastest_equivalent
from wfp_core.solver.control import Stopped, Watch
from wfp_core.solver.result import Result
from wfp_core.solver.run import Options, solve_valid

# A rule is at fault if lifting it wins at least this much of what fair shares gains.
SHARE_OF_THE_GAIN = 0.5

Rules = tuple[RationRule, ...]


@dataclass(frozen=True)
class Fault:
    """Rules that must all be lifted, and what people then get under best coverage with portions set aside."""

    rules: Rules
    intake: Intake


def hungry_people(result: Result) -> float:
    """Under best coverage, those whom food reaches and who get less than their target, in the period with most."""
    if result.plan is None or result.goal != "best-coverage":
        return 0.0
    fed = result.plan.camp_shares.query("not is_left_out")
    hungry = fed[need_met(fed) < fed["target"] - NOTICEABLE]
    return float(hungry.groupby("period")["people"].sum().to_numpy().max(initial=0.0))


def idle_stock(plan: Plan) -> float:
    """The tonnes of its own stock that the plan leaves unused; 0 if they are too few to matter."""
    unused = plan.tonnage.unused + plan.tonnage.expired
    return unused if unused > NOTICEABLE * plan.tonnes else 0.0


def under_fair_shares(result: Result, watch: Watch) -> Result | None:
    """The same tables planned for fair shares. None, at once, unless best coverage leaves people hungry."""
    if not hungry_people(result):
        return None
    options = Options(fastest_equivalent(result.scenario, result.formulation), "fair-shares")
    return solve_valid(result.scenario, options, watch, start=result.start)


def feeds_better(fair: Plan, plan: Plan) -> bool:
    """Whether people get noticeably more on average, or the worst off do."""
    before, after = intake_of(plan), intake_of(fair)
    return max(after.mean - before.mean, after.lowest - before.lowest) > NOTICEABLE


def find_faults(result: Result, fair: Plan, watch: Watch) -> tuple[Fault, ...]:
    """Why a result for best coverage feeds people worse than `fair`. Each fault is enough alone, the greatest first.

    Empty if no rules prove to be at fault. Raises `Stopped` if cancelled.
    """
    if result.plan is None or not feeds_better(fair, result.plan):
        return ()
    before, target = intake_of(result.plan), intake_of(fair)
    scenario = without_portions(result.scenario)
    formulation = fastest_equivalent(scenario, result.formulation)

    @cache
    def intake_without(rules: Rules) -> Intake:
        lifted = reduce(lambda changed, rule: rule.lift(changed), rules, scenario)
        trial = solve_valid(lifted, Options(formulation, "best-coverage"), Watch(interrupter=watch.interrupter))
        if watch.cancelled:
            raise Stopped
        return intake_of(trial.plan) if trial.plan else before

    def gain_without(rules: Rules) -> float:
        """As a share of what fair shares gains: on average or, if that does not rise, for the worst off."""
        if target.mean - before.mean > NOTICEABLE:
            return (intake_without(rules).mean - before.mean) / (target.mean - before.mean)
        return (intake_without(rules).lowest - before.lowest) / (target.lowest - before.lowest)

    def is_enough(rules: Rules) -> bool:
        return gain_without(rules) >= SHARE_OF_THE_GAIN

    kinds = [ration_rules.minimums(scenario), ration_rules.steady_ration(scenario), ration_rules.one_basket(fair)]
    if has_whole_rations(result.scenario) and is_enough(()):
        return (Fault((RationRule("portions", without_portions),), intake_without(())),)
    enough = [rules for rules in map(tuple, kinds) if rules and is_enough(rules)]
    every = tuple(rule for rules in kinds for rule in rules)
    if not enough and every and is_enough(every):
        enough = [every]
    needed = [_irreducible(rules, is_enough) for rules in enough]
    return tuple(Fault(rules, intake_without(rules)) for rules in sorted(needed, key=gain_without, reverse=True))


def _irreducible(rules: Rules, is_enough: Callable[[Rules], bool]) -> Rules:
    """A deletion filter: each rule in turn is dropped, if the others are enough without it."""
    for rule in rules:
        others = tuple(other for other in rules if other is not rule)
        if others and is_enough(others):
            rules = others
    return rules
