"""Why the scenario, as it is, has no full plan.

Once a cause is found, what it explains is set aside: the caseloads that have no ration, or the capacities that are too
small. What is left is a relaxation of the scenario, so whatever it lacks, the scenario lacks too. Only `money_left`
sees a mend, and its sentences say so.

With fewer people a rule can be harder to meet. So rules are set aside before anything else is, and judged in `rules`.
"""

from wfp_core.analysis.diagnosis.access import Survey
from wfp_core.analysis.diagnosis.causes.access import access_causes
from wfp_core.analysis.diagnosis.causes.capacities import capacity_causes
from wfp_core.analysis.diagnosis.causes.cause import Cause
from wfp_core.analysis.diagnosis.causes.money import FullCost, money_causes
from wfp_core.analysis.diagnosis.causes.ration import ration_causes
from wfp_core.analysis.diagnosis.diets import asking_less, diets_of
from wfp_core.analysis.diagnosis.inquiry import Inquiry
from wfp_core.analysis.diagnosis.portions import portion_obstacle
from wfp_core.solver.compiling import Compiled

__all__ = ["Cause", "FullCost", "find_causes"]


def find_causes(compiled: Compiled, survey: Survey, inquiry: Inquiry, *, is_relaxed: bool = False) -> list[Cause]:
    """With `is_relaxed`, the scenario's rules are set aside already."""
    causes = access_causes(survey.compiled, survey) + ration_causes(survey.compiled, survey, inquiry)
    has_diet = ~(survey.now.is_cut_off | survey.now.lacks_diet)
    if not has_diet.any():
        return causes
    rest = asking_less(compiled, survey.unobtainable, has_diet)
    if obstacle := portion_obstacle(compiled.scenario, diets_of(rest), inquiry):
        causes.append(Cause(obstacle.cause))
    too_small, lifted = capacity_causes(rest, survey.unobtainable, inquiry, is_relaxed=is_relaxed or bool(causes))
    causes += too_small
    if lifted is None:
        return causes
    return causes + money_causes(rest, lifted, inquiry, is_relaxed=is_relaxed or bool(causes))
