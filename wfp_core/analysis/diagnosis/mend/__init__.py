"""The changes that together give a full plan, none of which can be dropped."""

from dataclasses import dataclass

from wfp_core.analysis.diagnosis.access import Survey
from wfp_core.analysis.diagnosis.change import Change, applied
from wfp_core.analysis.diagnosis.diets import diets_of
from wfp_core.analysis.diagnosis.inquiry import Inquiry
from wfp_core.analysis.diagnosis.mend.checking import irreducible, sufficient
from wfp_core.analysis.diagnosis.mend.connecting import connections
from wfp_core.analysis.diagnosis.mend.loosening import loosenings
from wfp_core.analysis.diagnosis.mend.sizing import size
from wfp_core.analysis.diagnosis.openings import opened
from wfp_core.analysis.diagnosis.portions import portion_obstacle
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiling import Compiled
from wfp_core.solver.control import Control
from wfp_core.wording import count, tonnes

MOST_NAMED = 6
CUT_SHORT = "This is enough, but the search was cut short and a smaller mend may exist."


@dataclass(frozen=True)
class Mend:
    """`is_irreducible` if each change is proved to be needed, and `is_least` if no search was cut short."""

    changes: tuple[Change, ...] = ()
    is_irreducible: bool = True
    is_least: bool = True

    @property
    def asks_for_money(self) -> bool:
        return any(change.is_money for change in self.changes)

    @property
    def sentences(self) -> tuple[str, ...]:
        """One for each change, but for the smaller ones of very many capacities."""
        lesser = sorted((change for change in self.changes if change.mt), key=lambda change: -change.mt)[MOST_NAMED:]
        lines = [change.text for change in self.changes if change not in lesser]
        if lesser:
            mt = sum(change.mt for change in lesser)
            lines.append(f"Raise {count(len(lesser), 'other capacity')} by {tonnes(mt)} in all.")
        is_cut_short = self.changes and not (self.is_least and self.is_irreducible)
        return (*lines, CUT_SHORT) if is_cut_short else tuple(lines)


def find_mend(scenario: Scenario, survey: Survey, inquiry: Inquiry, *, lacks_only_money: bool) -> Mend:
    """It keeps the rules. It has no changes if there is nothing sensible to change."""
    for_diets = _making_diets_exist(survey, inquiry)
    if for_diets is None:
        return Mend()
    draft = size(applied(scenario, for_diets), survey, inquiry, lacks_only_money=lacks_only_money)
    if draft is None or (enough := sufficient(scenario, for_diets, draft, inquiry)) is None:
        return Mend()
    needed, is_irreducible = irreducible(scenario, enough, inquiry)
    return Mend(tuple(needed), is_irreducible, draft.is_least)


def _making_diets_exist(survey: Survey, inquiry: Inquiry) -> list[Change] | None:
    """What the survey's openings leave to do before everyone has a ration. None if nobody would be left to feed."""
    compiled = survey.compiled
    changes: list[Change] = []

    def so_far() -> Compiled:
        if not changes and not survey.needed:
            return compiled
        return inquiry.compile(opened(applied(compiled.scenario, changes), survey.needed, survey.foods))

    if (is_cut_off := survey.once_opened.is_cut_off).any():
        changes += connections(so_far(), compiled.caseloads[is_cut_off])
    if not len((connected := so_far()).caseloads):
        return None
    changes += loosenings(connected, Control(inquiry.watch))
    if connected.problem.rations.are_whole:
        obstacle = portion_obstacle(compiled.scenario, diets_of(so_far()), inquiry)
        changes += [obstacle.change] if obstacle else []
    return changes
