"""How much more of each capacity, and how much more money: one full plan, found in one elastic program."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from wfp_core.analysis.diagnosis.access import Survey
from wfp_core.analysis.diagnosis.change import Change, applied
from wfp_core.analysis.diagnosis.elastic import (
    KEPT,
    LIFTED,
    ROOM,
    SUPPLY,
    Elastic,
    Overrun,
    funding_and_budget,
    is_of_kind,
    usual_penalties,
)
from wfp_core.analysis.diagnosis.inquiry import UNDECIDED, Inquiry
from wfp_core.analysis.diagnosis.mend.borrowing import loans_in, penalties_with_loans, with_later_loans
from wfp_core.analysis.diagnosis.mend.funding import more_money
from wfp_core.analysis.diagnosis.mend.raising import raising
from wfp_core.analysis.diagnosis.openings import Opening, fewest, opened, openings, reopenings
from wfp_core.analysis.diagnosis.shortfalls import shortfalls
from wfp_core.arrays import Floats
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiling import Compiled
from wfp_core.solver.control import Stopped

# On a large network the very smallest mend can take minutes, and one that works is more use sooner.
SETTLE_AFTER = 2.0
MOST_WORK = 20.0
MOST_WORK_FOR_AN_ALTERNATIVE = 3.0
MOST_MONEY_TO_SPARE = 0.02


@dataclass(frozen=True, eq=False)
class Draft:
    """A full plan for `compiled`, which has the `given` changes already. `is_least` if no search was cut short."""

    given: list[Change]
    compiled: Compiled
    overrun: Overrun
    is_least: bool

    def changes(self, margin: float = 0.0) -> list[Change]:
        """All that the plan needs, with a `margin` to spare on each limit that it passes."""
        raised = [raising(shortfall, margin) for shortfall in shortfalls(self.compiled, self.overrun.excess)]
        money = more_money(self.compiled.scenario, self.overrun.spent, min(margin, MOST_MONEY_TO_SPARE))
        return self.given + raised + money


def size(scenario: Scenario, survey: Survey, inquiry: Inquiry, *, lacks_only_money: bool) -> Draft | None:
    """The plan with the least penalty or, if that overdraws, one that does not. Every diet must exist once opened.

    Where money alone would give a plan, ever more food from the cheapest suppliers is only money by another name. So
    then it is just room that may grow without end to spare the money.
    """
    compiled = inquiry.compile(opened(scenario, survey.needed, survey.foods))
    elastic = Elastic(compiled, inquiry.control(SETTLE_AFTER, MOST_WORK), whole=True)
    overrun = elastic.least_of_all(funding_and_budget(compiled, scenario.settings.budget))
    if overrun is None:
        return None
    draft = Draft(reopenings(scenario, survey.needed), compiled, overrun, overrun.is_proved)
    draft = _with_loans_resized(draft, inquiry)
    if not more_money(scenario, draft.overrun.spent, 0.0):
        return draft
    try:
        if within := _within_the_money(scenario, survey, draft, ROOM if lacks_only_money else ROOM + SUPPLY, inquiry):
            return within
    except UNDECIDED:
        draft = replace(draft, is_least=False)
    return _money_alone(draft, inquiry) if lacks_only_money and draft.overrun.excess.any() else draft


def _with_loans_resized(draft: Draft, inquiry: Inquiry) -> Draft:
    """`draft` borrows the least that it can, whatever that takes. This weighs the loans against the rest.

    Only the stocks that the causes name, by the gram and whatever the money, are borrowed if they will do. Otherwise
    another food could stand in for one, and the mend would ask for less of it than its cause says is lacking.
    """
    if not (borrowed := loans_in(draft.compiled, draft.overrun)):
        return draft
    funds = funding_and_budget(draft.compiled, draft.compiled.scenario.settings.budget)
    control = inquiry.control(SETTLE_AFTER, MOST_WORK)
    with suppress(*UNDECIDED):
        least = Elastic(draft.compiled, control).least_of_all()
        named = loans_in(draft.compiled, least) if least else []
        for loans in filter(None, (named, borrowed)):
            compiled = inquiry.compile(with_later_loans(draft.compiled, loans))
            elastic = Elastic(compiled, inquiry.control(SETTLE_AFTER, MOST_WORK), whole=True)
            if overrun := elastic.least(penalties_with_loans(compiled, loans), funds, on_money=1.0):
                return Draft(draft.given, compiled, overrun, draft.is_least and overrun.is_proved)
    return replace(draft, is_least=False)


def _money_alone(draft: Draft, inquiry: Inquiry) -> Draft:
    """One change is simpler than several, so they stay beside the money only if they spare most of it."""
    compiled = draft.compiled
    elastic = Elastic(compiled, inquiry.control(SETTLE_AFTER, MOST_WORK_FOR_AN_ALTERNATIVE), whole=True)
    funds = funding_and_budget(compiled, compiled.scenario.settings.budget)
    with suppress(*UNDECIDED):
        overrun = elastic.least(np.full(len(draft.overrun.excess), KEPT), funds, on_money=1.0)
        if overrun and overrun.value <= 2 * draft.overrun.value:
            return replace(draft, overrun=overrun, is_least=draft.is_least and overrun.is_proved)
    return draft


def _within_the_money(
    scenario: Scenario, survey: Survey, draft: Draft, kinds: tuple[str, ...], inquiry: Inquiry
) -> Draft | None:
    """By raising only these `kinds` of capacity, with new stores if need be. It borrows no more stock than `draft`.

    If some closure has to be lifted anyway, it may be another.
    """
    loans = [raising(loan, 0.0) for loan in loans_in(draft.compiled, draft.overrun)]
    lent = applied(scenario, loans)
    may_reopen = any(each.kind == "reopening" for each in survey.needed)
    every = [each for each in openings(scenario) if each.kind == "store" or (may_reopen and each.kind == "reopening")]
    funds = funding_and_budget(draft.compiled, scenario.settings.budget)
    control = inquiry.control(MOST_WORK_FOR_AN_ALTERNATIVE, MOST_WORK_FOR_AN_ALTERNATIVE)

    def penalties(compiled: Compiled, on_these_kinds: Floats | float) -> Floats:
        return np.where(is_of_kind(compiled, *kinds), on_these_kinds, KEPT)

    def is_affordable(chosen: list[Opening]) -> bool:
        if control.must_stop:
            raise Stopped
        compiled = inquiry.compile(opened(lent, chosen, survey.foods), control)
        return Elastic(compiled, control).least(penalties(compiled, LIFTED), funds) is not None

    if not is_affordable(every):
        return None
    chosen = fewest(every, is_affordable)
    compiled = inquiry.compile(opened(lent, chosen, survey.foods))
    elastic = Elastic(compiled, inquiry.control(SETTLE_AFTER, MOST_WORK_FOR_AN_ALTERNATIVE), whole=True)
    overrun = elastic.least(penalties(compiled, usual_penalties(compiled)), funds)
    return Draft(reopenings(scenario, chosen) + loans, compiled, overrun, overrun.is_proved) if overrun else None
