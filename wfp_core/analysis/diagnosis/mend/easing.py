"""The fewest bounds of rules that must give way, each to the nearest round figure at which there is a full plan."""

from bisect import bisect_left
from contextlib import suppress
from dataclasses import replace
from typing import Literal, NamedTuple

from wfp_core.analysis.diagnosis.change import Cell, Change
from wfp_core.analysis.diagnosis.inquiry import UNDECIDED, Inquiry
from wfp_core.analysis.diagnosis.openings import fewest
from wfp_core.analysis.diagnosis.trials import Trials
from wfp_core.analysis.rules.rule import Rule, rules_of, with_rules
from wfp_core.scenario.caseloads import caseloads_of
from wfp_core.scenario.model import Scenario
from wfp_core.wording import month

_SHARES = [step / 1000 for step in range(1001)]
# Every figure of three digits, from 0.1 tonnes up.
_TONNES = [0.0, *(float(f"{digits}e{power}") for power in range(-3, 8) for digits in range(100, 1000))]
# No ration comes near it, so a maximum of this much for each person and day is as good as none.
_ENDLESS_MT = 0.2


class Bound(NamedTuple):
    rule: Rule
    side: Literal["min", "max"]

    @property
    def value(self) -> float:
        return float(getattr(self.rule, self.side))


class Easing(NamedTuple):
    """`is_nearest` unless the search was cut short."""

    changes: list[Change]
    is_nearest: bool


def easings(scenario: Scenario, inquiry: Inquiry, *, with_capacities: bool = True) -> Easing:
    """For a scenario that has a full plan without its rules. It has no changes if it has one with them."""
    trials = Trials(inquiry)
    rules = sorted(rules_of(scenario), key=lambda rule: rule.key)
    every = [Bound(rule, "min") for rule in rules if rule.min]
    every += [Bound(rule, "max") for rule in rules if rule.max is not None]
    steps = {bound: own for bound in every if (own := _looser(bound, scenario))}
    eased = {bound: own[-1] for bound, own in steps.items()}

    def gives_plan(values: dict[Bound, float]) -> bool:
        """`eased` is always the last that did, so that a search can stop anywhere."""
        nonlocal eased
        changed = with_rules(scenario, (_with_values(rule, values) for rule in rules))
        if found := trials.has_plan(changed, with_capacities=with_capacities):
            eased = values
        return found

    is_nearest = False
    with suppress(*UNDECIDED):
        chosen = fewest(list(steps), lambda bounds: gives_plan({bound: steps[bound][-1] for bound in bounds}))
        eased = {bound: steps[bound][-1] for bound in chosen}
        for bound in chosen:
            bisect_left(steps[bound], True, key=lambda value, bound=bound: gives_plan(eased | {bound: value}))  # type: ignore[misc]
        is_nearest = True
    return Easing([_easing(bound, value, rules) for bound, value in eased.items()], is_nearest)


def _looser(bound: Bound, scenario: Scenario) -> list[float]:
    """The round figures that it could give way to, the nearest first. The last is as good as no bound."""
    figures = _SHARES if bound.rule.is_share else _TONNES
    if bound.side == "min":
        return [figure for figure in reversed(figures) if figure < bound.value]
    endless = 1.0 if bound.rule.is_share else _ENDLESS_MT * float(caseloads_of(scenario).person_days.sum())
    return [figure for figure in figures if bound.value < figure <= endless]


def _with_values(rule: Rule, values: dict[Bound, float]) -> Rule:
    return replace(rule, min=values.get(Bound(rule, "min"), rule.min), max=values.get(Bound(rule, "max"), rule.max))


def _easing(bound: Bound, value: float, rules: list[Rule]) -> Change:
    rule = bound.rule
    verb = "Lower the minimum" if bound.side == "min" else "Raise the maximum"
    has_namesake = rule.period and sum(other.name == rule.name for other in rules) > 1
    which = f"“{rule.name}”" + (f" that starts in {month(rule.period)}" if has_namesake else "")
    text = f"{verb} of the rule {which} from {rule.amount(bound.value)} to {rule.amount(value)}."
    return Change(text, (Cell("rules", rule.key, bound.side, value),))
