"""Why there is no full plan, and what would mend it.

`causes/` says what is true of the scenario as it is, and `mend/` finds changes that together give a plan. Both start
from one survey of `access`, and size what is lacking with the `elastic` program. Rules and dates are judged by
`trials` of the scenario with and without them, and `grants_and_lumps` last.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from weakref import WeakKeyDictionary

import pandas as pd

from wfp_core.analysis.diagnosis.access import survey
from wfp_core.analysis.diagnosis.causes import Cause, find_causes
from wfp_core.analysis.diagnosis.causes.expiry import expiry_causes
from wfp_core.analysis.diagnosis.causes.money import FullCost, budget_causes, fixed_cost_causes
from wfp_core.analysis.diagnosis.causes.money_left import money_still_short
from wfp_core.analysis.diagnosis.causes.rules import rule_causes
from wfp_core.analysis.diagnosis.change import Change, applied
from wfp_core.analysis.diagnosis.grants_and_lumps import what_else
from wfp_core.analysis.diagnosis.inquiry import UNDECIDED, Inquiry
from wfp_core.analysis.diagnosis.mend import Mend, find_mend
from wfp_core.analysis.diagnosis.mend.with_rules import by_easing, keeping_rules
from wfp_core.analysis.diagnosis.trials import Trials
from wfp_core.analysis.rules.rule import with_rules
from wfp_core.scenario.lumps import has_lumps, without_lumps
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.money import most_money, without_money_limits
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.portions import has_whole_rations
from wfp_core.scenario.priorities import has_reduced_targets
from wfp_core.scenario.tables import TABLES
from wfp_core.solver.compiling import fastest_equivalent
from wfp_core.solver.control import SolverFailure, Stopped, Watch
from wfp_core.solver.result import Result
from wfp_core.solver.run import lacks_route_costs
from wfp_core.wording import listing, rounded_money, sentence

_NOTHING_ARRIVES = Cause("Add routes that lead to the camps from a supplier who has something to sell.")
_NO_PRICES = Cause("No food has a price yet. Enter list prices under Commodities, or add offers.")


@dataclass(frozen=True)
class Diagnosis:
    """`mended` is the scenario with all the `mends` applied, or None if there is nothing sensible to change.

    `earliest` is what to blame for the first shortage: the one of `causes` that bites in the earliest period and, if
    the mend needs money, the one about that.
    """

    causes: tuple[str, ...]
    mends: tuple[str, ...]
    mended: Scenario | None
    earliest: str = ""
    _changes: tuple[Change, ...] = field(default=(), repr=False, compare=False)


# Several pages and every part of a report ask about the same result.
_known: WeakKeyDictionary[Result, Diagnosis] = WeakKeyDictionary()


def diagnose(result: Result) -> Diagnosis:
    """Why a result has no plan, or only one under its targets."""
    return explain(result, Watch())


def explain(result: Result, watch: Watch) -> Diagnosis:
    """As `diagnose`. Raises `Stopped` if `watch` is cancelled."""
    if watch.cancelled:
        raise Stopped
    if result not in _known:
        # Every page gets these sentences, even if a report with rounded figures asked first.
        with rounded_money(is_rounded=False):
            *_, _known[result] = diagnoses(result, watch)
    return _known[result]


def diagnoses(result: Result, watch: Watch) -> Iterator[Diagnosis]:
    """The causes as soon as they are known, and last the whole diagnosis. Raises `Stopped` if `watch` is cancelled."""
    inquiry = Inquiry(fastest_equivalent(result.scenario, result.formulation), watch)
    found: list[Cause] = []
    mend = Mend()
    with suppress(SolverFailure):
        for found, mend in _findings(result, inquiry):
            inquiry.raise_if_cancelled()
            yield _diagnosis(result, found, mend)
    if not found:
        yield _diagnosis(result, found, mend)


def _findings(result: Result, inquiry: Inquiry) -> Iterator[tuple[list[Cause], Mend]]:
    scenario = result.scenario
    is_short = result.status == "infeasible" or (result.plan and not result.plan.meets_targets)
    if not is_short or lacks_route_costs(scenario, result.formulation):
        return
    has_food = any(map(scenario.has, ("offers", "price_changes", "stocks", "retail_prices")))
    if not has_food and scenario["commodities"]["price_per_mt"].isna().all():
        yield [_NO_PRICES], Mend()
        return

    scenario = _in_name_order(scenario)
    if not scenario.has("grants") and not has_lumps(scenario):
        yield from _of_the_flows(scenario, result, inquiry)
        return

    # Whatever stands in the way without lumps or limits on money, does so with them too.
    plain = without_lumps(without_money_limits(scenario))
    causes: list[Cause] = []
    mend = Mend()
    if (has_plan := Trials(inquiry).verdict(plain)) is False:
        for causes, mend in _of_the_flows(plain, replace(result, scenario=plain, needed=None), inquiry):  # noqa: B007
            yield causes, Mend()
    if has_plan or mend.changes:
        further, mend = what_else(scenario, mend, inquiry)
        yield causes + further, mend


def _of_the_flows(scenario: Scenario, result: Result, inquiry: Inquiry) -> Iterator[tuple[list[Cause], Mend]]:
    trials = Trials(inquiry)
    if scenario.has("rules") and trials.verdict(with_rules(scenario, ())):
        if causes := rule_causes(scenario, inquiry):
            yield causes, Mend()
            yield causes + expiry_causes(scenario, inquiry), by_easing(scenario, inquiry)
        return

    # If money is all that is lacking, its figures are for a plan that keeps the rules.
    sets_rules_aside = scenario.has("rules") and not trials.verdict(without_money_limits(scenario))
    compiled = inquiry.compile(with_rules(scenario, ()) if sets_rules_aside else scenario)
    access = survey(compiled, inquiry)
    causes = _over_budget(result) or find_causes(compiled, access, inquiry, is_relaxed=sets_rules_aside)
    lacks_only_money = bool(causes) and all(cause.is_money for cause in causes)
    if sets_rules_aside and trials.verdict(without_money_limits(compiled.scenario)):
        causes = rule_causes(without_money_limits(scenario), inquiry) + causes
    unavoidable = fixed_cost_causes(scenario)
    yield unavoidable + causes, Mend()

    mend = Mend()
    with suppress(*UNDECIDED):
        mending = keeping_rules if sets_rules_aside else find_mend
        mend = mending(scenario, access, inquiry, lacks_only_money=lacks_only_money)
    if not mend.changes and access.once_opened.is_cut_off.all():
        causes = [*causes, _NOTHING_ARRIVES]
    causes = unavoidable + _in_the_light_of(mend, causes, result)
    yield causes + _still_at_fault(scenario, mend, causes, inquiry) + expiry_causes(scenario, inquiry), mend


def _still_at_fault(scenario: Scenario, mend: Mend, causes: list[Cause], inquiry: Inquiry) -> list[Cause]:
    """Rules that the mend eases and money that it asks for, where another cause has hidden them."""
    found = []
    others = [change for change in mend.changes if not change.eases_rule]
    if len(others) < len(mend.changes) and not any(cause.is_rule for cause in causes):
        found += rule_causes(applied(scenario, others), inquiry, ", even once the rest is mended")
    if mend.asks_for_money and not any(cause.is_money for cause in causes):
        found += money_still_short(scenario, mend.changes, inquiry, is_irreducible=mend.is_irreducible)
    return found


def _in_name_order(scenario: Scenario) -> Scenario:
    """The solver breaks ties by position, so sorted rows give the same answer in whatever order they were typed."""
    tables: dict[str, pd.DataFrame] = {}
    for name in TABLES.keys() - {"settings", "periods"}:
        if scenario.size(name) > 1:
            rows = scenario[name].sort_values([*scenario.declared(name).key, *["mt"] * (name == "stocks")])
            tables |= {} if rows.index.is_monotonic_increasing else {name: rows}
    return scenario.replace(**tables)


def _over_budget(result: Result) -> list[Cause]:
    """If the solve has found a full plan that only the budget rules out, that need not be done again.

    An unproved cost of whole rations is not used, since another goal's result would lead to another figure.
    """
    scenario = result.scenario
    if result.needed is None or periods_of(scenario).funding is not None:
        return []
    if result.gap and has_whole_rations(scenario):
        return []
    return budget_causes(scenario, FullCost(result.needed * (1 - (result.gap or 0)), result.needed))


def _in_the_light_of(mend: Mend, causes: list[Cause], result: Result) -> list[Cause]:
    """Money is not blamed where a mend does without. And if no single limit is at fault, the mend's are together."""
    others = [cause for cause in causes if not cause.is_money]
    if not mend.changes or (causes and mend.asks_for_money):
        return causes
    if others:
        return others
    subjects = [change.subject for change in mend.changes]
    is_proved_short = causes or result.status != "feasible" or mend.is_irreducible
    if not is_proved_short or not all(subjects):
        return causes
    scenario = result.scenario
    has_limit = most_money(scenario) is not None
    portions = " in these portions" if has_whole_rations(scenario) else ""
    paid = " that the money can pay for" if has_limit and not mend.asks_for_money else ""
    verb = "is" if len(subjects) == 1 else "are"
    ration = "the planned ration" if has_reduced_targets(scenario) else "any full ration"
    text = sentence(f"{listing(subjects)} {verb} not enough for {ration}{portions}{paid}.")
    return [Cause(text, is_money=mend.asks_for_money), *causes]


def _earliest(causes: list[Cause], mend: Mend) -> str:
    """A lack of money is felt from the start, since a plan shares it among all the periods before it runs out."""
    first = sorted(causes, key=lambda cause: cause.period)[:1]
    money = [cause for cause in causes if cause.is_money and mend.asks_for_money][:1]
    felt = sorted(dict.fromkeys(first + money), key=lambda cause: 0 if cause.is_money else cause.period)
    return " ".join(cause.text for cause in felt)


def _diagnosis(result: Result, causes: list[Cause], mend: Mend) -> Diagnosis:
    causes = causes or list(map(Cause, result.explanation))
    mended = applied(result.scenario, mend.changes) if mend.changes else None
    return Diagnosis(
        tuple(cause.text for cause in causes), mend.sentences, mended, _earliest(causes, mend), mend.changes
    )
