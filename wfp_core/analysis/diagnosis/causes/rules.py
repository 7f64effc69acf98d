"""Rules that cannot be met: with each other or the ration, within the capacities, or within the money.

Each set that is named is irreducible: its rules cannot all be met, and with any one of them dropped they can.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress

from wfp_core.analysis.diagnosis.causes.capacities import capacity_causes
from wfp_core.analysis.diagnosis.causes.cause import Cause
from wfp_core.analysis.diagnosis.causes.money import money_causes
from wfp_core.analysis.diagnosis.elastic import is_of_kind
from wfp_core.analysis.diagnosis.inquiry import UNDECIDED, Inquiry
from wfp_core.analysis.diagnosis.openings import fewest
from wfp_core.analysis.diagnosis.trials import Trials
from wfp_core.analysis.rules.rule import Rule, rules_of, titled_in_words, with_rules
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.money import without_money_limits
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.priorities import ration_aimed_at
from wfp_core.wording import listing

_TOGETHER = "No full plan was found that meets all the rules, though there is one without them."


def rule_causes(scenario: Scenario, inquiry: Inquiry, ending: str = "") -> list[Cause]:
    """For a scenario that has a full plan without its rules. `ending` closes each sentence that names some.

    The most basic conflicts come first, and their rules are set aside before the next are looked for.
    """
    trials = Trials(inquiry)
    ration = ration_aimed_at(scenario)
    unfunded = without_money_limits(scenario)
    left = sorted(rules_of(scenario), key=lambda rule: rule.key)
    causes = []

    def conflicts(within: Scenario, *, with_capacities: bool = True) -> Iterator[list[Rule]]:
        return _conflicts(left, lambda own: trials.has_plan(with_rules(within, own), with_capacities=with_capacities))

    def named(rules: list[Rule], how: str, more: str = "") -> Cause:
        periods = periods_of(scenario)
        first = int(periods.spans(with_rules(scenario, rules)["rules"])[0].max())
        return Cause(f"{_cannot_be_met(rules, scenario)} {how}{ending}. {more}".strip(), first, is_rule=True)

    with suppress(*UNDECIDED):
        for rules in conflicts(unfunded, with_capacities=False):
            how = f"with {ration}, whatever the capacities and the money"
            causes.append(named(rules, how, _counts_nothing(rules, scenario)))
        for rules in conflicts(unfunded):
            compiled = inquiry.compile(with_rules(unfunded, rules))
            short, _ = capacity_causes(compiled, (), inquiry, is_relaxed=False)
            causes.append(named(rules, f"with {ration} within the capacities", _with_these(rules, short)))
        for rules in conflicts(scenario):
            compiled = inquiry.compile(with_rules(scenario, rules))
            short = money_causes(compiled, is_of_kind(compiled), inquiry, is_relaxed=False)
            causes.append(named(rules, f"with {ration} within the money", _with_these(rules, short)))
        return causes
    return causes or [Cause(_TOGETHER, is_rule=True)]


def _conflicts(left: list[Rule], can_be_met: Callable[[list[Rule]], bool]) -> Iterator[list[Rule]]:
    """Each is taken out of `left`, until what is left can be met."""

    def is_conflict(rules: list[Rule]) -> bool:
        return bool(rules) and not can_be_met(rules)

    while is_conflict(left):
        conflict = fewest(left[:], is_conflict)
        left[:] = [rule for rule in left if rule not in conflict]
        yield conflict


def _cannot_be_met(rules: list[Rule], scenario: Scenario) -> str:
    names = listing((titled_in_words(rule, scenario) for rule in rules), len(rules))
    if len(rules) == 1:
        return f"The rule {names} cannot be met"
    return f"The rules {names} cannot {'both' if len(rules) == 2 else 'all'} be met"


def _with_these(rules: list[Rule], causes: list[Cause]) -> str:
    """Figures that were found with only these rules."""
    which = "these rules" if rules[1:] else "this rule"
    return f"With {which} alone: {' '.join(cause.text for cause in causes)}" if causes else ""


def _counts_nothing(rules: list[Rule], scenario: Scenario) -> str:
    asking = [rule for rule in rules if rule.min]
    origins = dict.fromkeys(rule.origin for rule in asking if rule.origin)
    absent = [origin for origin in origins if origin not in scenario.array("suppliers", "origin")]
    reasons = [f"No supplier is marked {listing(absent, joint='or')}."] if absent else []
    if any(rule.measure == "cash" for rule in asking) and not scenario.has("retail_prices"):
        reasons.append("No camp has retail prices.")
    return " ".join(reasons)
