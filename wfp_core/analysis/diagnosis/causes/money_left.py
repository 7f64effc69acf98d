"""Money that is short behind another cause, and so can be judged only once that one is mended."""

from collections.abc import Sequence
from contextlib import suppress

from wfp_core.analysis.diagnosis.causes.cause import Cause
from wfp_core.analysis.diagnosis.causes.money import money_causes
from wfp_core.analysis.diagnosis.change import Change, applied
from wfp_core.analysis.diagnosis.elastic import is_capacity
from wfp_core.analysis.diagnosis.inquiry import UNDECIDED, Inquiry
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.priorities import has_reduced_targets
from wfp_core.wording import listing


def money_still_short(
    scenario: Scenario, changes: Sequence[Change], inquiry: Inquiry, *, is_irreducible: bool
) -> list[Cause]:
    """At least one cause, for a mend whose `changes` ask for money. Its loans are free, and other stock is as it is.

    If it raises any capacity, all are lifted, so that the figures do not depend on which it chose.
    """
    others = [change for change in changes if not change.is_money]
    raises_capacity = any(change.mt and "stocks" not in change.added for change in others)
    causes = []
    with suppress(*UNDECIDED):
        compiled = inquiry.compile(applied(scenario, others))
        causes = money_causes(compiled, is_capacity(compiled) & raises_capacity, inquiry, is_relaxed=True)
    if not causes:
        money = listing(change.subject for change in changes if change.is_money)
        ration, plan = (
            ("ration at its target", "plan") if has_reduced_targets(scenario) else ("full ration", "full plan")
        )
        text = f"No {ration} fits within {money}." if is_irreducible else f"No {plan} was found within {money}."
        causes = [Cause(text, is_money=True)]
    ending = ", even once the rest is mended." if others else "."
    return [cause._replace(text=cause.text.removesuffix(".") + ending) for cause in causes]
