"""Camps that no food can reach, and what keeps out the foods that a ration needs."""

import numpy as np

from wfp_core.analysis.diagnosis.access import Survey, way
from wfp_core.analysis.diagnosis.causes.cause import Cause
from wfp_core.analysis.diagnosis.diets import each_has_a_diet
from wfp_core.analysis.diagnosis.openings import closure_name
from wfp_core.analysis.naming import in_periods
from wfp_core.plan.tables.scope import peak
from wfp_core.scenario.caseloads import Caseloads
from wfp_core.solver.compiling import Compiled
from wfp_core.solver.control import Control
from wfp_core.wording import listing, people, sentence


def access_causes(compiled: Compiled, survey: Survey) -> list[Cause]:
    scenario = compiled.scenario
    now = survey.now

    def sites(kind: str) -> str:
        names = (scenario.array(each.table, "name")[each.row] for each in survey.needed if each.kind == kind)
        return listing(dict.fromkeys(names))

    def camps(hit: Caseloads) -> str:
        return listing(scenario.array("camps", "name")[np.unique(hit.camp)])

    reasons = []
    if late := sites("early order"):
        reasons.append(f"an order cannot arrive at {late} in time")
    if bare := sites("store"):
        reasons.append(f"there is no store at {bare} to fill beforehand")
    because = f" {sentence(listing(reasons))}." if reasons else ""

    causes = []
    if len(hit := compiled.caseloads[now.is_cut_off]):
        who = f"{camps(hit)} ({people(peak(hit))}){in_periods(scenario, hit.period)}"
        start = "No food reaches" if late else f"No {way(scenario, compiled.choice)} brings food to"
        causes.append(Cause(f"{start} {who}.{because}", int(hit.period.min())))
        because = ""
    gains_food = (survey.once_opened.reach & ~now.reach).any(axis=0)
    lacks_foods = now.lacks_diet & ~survey.once_opened.lacks_diet & gains_food
    if len(hit := compiled.caseloads[lacks_foods]):
        where = f"{camps(hit)}{in_periods(scenario, hit.period)}"
        lack = f"foods that the ration needs cannot reach {where}."
        if each_has_a_diet(compiled, lacks_foods, Control()):
            steady = " and month" * bool(scenario.settings.steady_ration and scenario.has("periods"))
            lack = f"the ration must be the same in every camp{steady}, but not all its foods can reach {where}."
        closures = listing(closure_name(scenario, each) for each in survey.needed if each.kind == "reopening")
        text = f"With {closures} closed, {lack}" if closures else sentence(lack)
        causes.append(Cause(text + because, int(hit.period.min())))
    return causes
