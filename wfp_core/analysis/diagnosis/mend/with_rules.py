"""The mend of a scenario that has rules. A rule is a decision, so it is not eased to make up for another fault."""

from wfp_core.analysis.diagnosis.access import Survey
from wfp_core.analysis.diagnosis.change import applied
from wfp_core.analysis.diagnosis.inquiry import Inquiry
from wfp_core.analysis.diagnosis.mend import Mend, find_mend
from wfp_core.analysis.diagnosis.mend.checking import irreducible
from wfp_core.analysis.diagnosis.mend.easing import easings
from wfp_core.analysis.diagnosis.trials import Trials
from wfp_core.analysis.rules.rule import with_rules
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.money import without_money_limits


def by_easing(scenario: Scenario, inquiry: Inquiry, earlier: Mend | None = None) -> Mend:
    """For a scenario that, after the `earlier` mend, has a full plan without its rules."""
    earlier = earlier or Mend()
    easing = easings(applied(scenario, earlier.changes), inquiry)
    changes = [*earlier.changes, *easing.changes]
    if not easing.is_nearest and not Trials(inquiry).verdict(applied(scenario, changes)):
        return Mend()
    return Mend(tuple(changes), earlier.is_irreducible and easing.is_nearest, earlier.is_least)


def keeping_rules(scenario: Scenario, survey: Survey, inquiry: Inquiry, *, lacks_only_money: bool) -> Mend:
    """For a scenario that has no full plan even without its rules.

    The mend without them shows which rules money could not keep, nor more capacity if it is short anyway. Those are
    eased, and the rest is sized for the rules as they then are.
    """
    unruled = find_mend(with_rules(scenario, ()), survey, inquiry, lacks_only_money=lacks_only_money)
    if not unruled.changes:
        return unruled
    others = [] if lacks_only_money else [change for change in unruled.changes if not change.is_money]
    easing = easings(without_money_limits(applied(scenario, others)), inquiry, with_capacities=lacks_only_money)
    rest = find_mend(applied(scenario, easing.changes), survey, inquiry, lacks_only_money=lacks_only_money)
    if not rest.changes:
        return by_easing(scenario, inquiry, unruled)
    if not easing.changes:
        return rest
    needed, is_irreducible = irreducible(scenario, [*rest.changes, *easing.changes], inquiry)
    return Mend(tuple(needed), is_irreducible, rest.is_least and easing.is_nearest)
