"""Try a mend by solving the mended scenario, and drop the parts that it can do without."""

from dataclasses import replace

from wfp_core.analysis.diagnosis.change import Change, applied
from wfp_core.analysis.diagnosis.inquiry import Inquiry
from wfp_core.analysis.diagnosis.mend.sizing import Draft
from wfp_core.analysis.diagnosis.trials import Trials
from wfp_core.scenario.model import Scenario

MOST_WORK_FOR_ONE = 1.5
MOST_WORK_FOR_ALL = 4.0
# Shares to spare on each limit that is raised. The second is for when the solver's rounding defeats the first.
MARGINS = (0.0, 1e-5)
# Whole rations that were hard to find once would be as hard to find again, if only they fitted.
ROOMY_MARGINS = (0.02, 0.5)


def sufficient(scenario: Scenario, earlier: list[Change], draft: Draft, inquiry: Inquiry) -> list[Change] | None:
    """The `earlier` changes and the draft's, with the first margin at which the mended scenario has a plan.

    The draft's own whole rations are tried, which saves searching for them again. But if that search was hard, a
    mend is preferred in which the solver finds some unaided, as it will have to for the planner.
    """
    overrun = draft.overrun
    for margin in ROOMY_MARGINS if overrun.grams and not overrun.is_proved else ():
        changes = earlier + draft.changes(margin)
        if Trials(inquiry, inquiry.control(MOST_WORK_FOR_ONE, MOST_WORK_FOR_ONE)).verdict(applied(scenario, changes)):
            return changes
    for margin in MARGINS:
        changes = earlier + draft.changes(margin)
        control = inquiry.control(MOST_WORK_FOR_ALL, MOST_WORK_FOR_ALL)
        # On a large network this may end undecided, and then the draft's own plan shows that there is one.
        if Trials(inquiry, control, overrun.grams).verdict(applied(scenario, changes)) is not False:
            return changes
    return None


def irreducible(scenario: Scenario, changes: list[Change], inquiry: Inquiry) -> tuple[list[Change], bool]:
    """A deletion filter: what is left of `changes`, and whether each of those is proved to be needed.

    Money is tried first, and then the smallest changes.
    """
    control = inquiry.control(MOST_WORK_FOR_ALL, MOST_WORK_FOR_ALL)
    is_proved = True
    for change in sorted(changes, key=lambda change: (not change.is_money, change.mt)):
        if control.must_stop:
            return changes, False
        others = [other for other in changes if other is not change]
        own = replace(control, effort=control.effort.part(stop_after=MOST_WORK_FOR_ONE))
        verdict = Trials(inquiry, own).verdict(applied(scenario, others))
        changes = others if verdict else changes
        is_proved = is_proved and verdict is not None
    return changes, is_proved
