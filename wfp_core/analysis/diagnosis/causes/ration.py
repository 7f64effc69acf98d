"""Nutrients that nothing on sale contains, and ration limits that cannot all hold."""

import numpy as np

from wfp_core.analysis.diagnosis.access import Survey
from wfp_core.analysis.diagnosis.causes.cause import Cause
from wfp_core.analysis.diagnosis.diets import Diet, asking_less, best_alone, diets_of
from wfp_core.analysis.diagnosis.inquiry import Inquiry
from wfp_core.analysis.naming import in_periods, limit_amount, limit_unit
from wfp_core.arrays import Flags, Floats
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiling import Compiled
from wfp_core.solver.control import Control
from wfp_core.solver.problem.rations import Requirement, Specification
from wfp_core.solver.problem.reach import on_sale
from wfp_core.solver.programs.stage import Stage
from wfp_core.wording import listing, number, percent, sentence

MOST_CONFLICTS = 5


def ration_causes(compiled: Compiled, survey: Survey, inquiry: Inquiry) -> list[Cause]:
    """For the diets that no opening would make possible. The others are a matter of access."""
    causes = []
    if survey.unobtainable:
        causes.append(Cause(f"Nothing on sale contains {listing(survey.unobtainable, joint='or')}."))
    is_hopeless = survey.now.lacks_diet & survey.once_opened.lacks_diet
    if not is_hopeless.any():
        return causes

    # One sentence for all the periods in which a ration has the same conflict.
    feeds: dict[tuple[str, str], Flags] = {}
    for diet in diets_of(asking_less(compiled, survey.unobtainable)):
        for words in _in_words(compiled, diet, survey, inquiry) if is_hopeless[diet.feeds].any() else ():
            key = diet.spec.name, words
            feeds[key] = feeds.get(key, False) | diet.feeds
    return causes + [_placed(compiled, name, words, own) for (name, words), own in feeds.items()]


def _in_words(compiled: Compiled, diet: Diet, survey: Survey, inquiry: Inquiry) -> list[str]:
    reach = survey.now.reach[:, diet.feeds]
    camps = compiled.caseloads.camp[diet.feeds]
    aim = "" if diet.target == 1 else f"The target is {percent(diet.target)} of a full ration. "
    return [
        f"{aim}{conflict} {_absent(compiled, diet.spec, helpful & np.isinf(diet.barred), reach, camps)}".strip()
        for conflict, helpful in _conflicts(compiled.scenario, diet.needs, diet.barred, Control(inquiry.watch))
    ]


def _placed(compiled: Compiled, ration: str, words: str, feeds: Flags) -> Cause:
    """With the ration's name if there are several, and the periods unless it holds in all."""
    caseloads = compiled.caseloads
    periods = np.unique(caseloads.period[feeds])
    whose = f"for {ration}" if len(caseloads.rations) > 1 else ""
    when = in_periods(compiled.scenario, periods) if len(periods) < len(compiled.labels.periods) else ""
    where = sentence(f"{whose}{when}: ".lstrip()) if whose or when else ""
    return Cause(where + words, int(periods[0]))


def _conflicts(scenario: Scenario, spec: Specification, barred: Floats, control: Control) -> list[tuple[str, Flags]]:
    """Each in words, with the foods that would help.

    The limits with a dual when the share is maximised are those in conflict. Drop their minimums and look again.
    """
    found = []
    for _ in range(MOST_CONFLICTS):
        diet = best_alone(spec, barred, control, Stage("share"))
        if diet is None or (share := float(diet.values[len(barred)])) > 1 - 1e-9:
            break
        weight = np.abs(diet.duals[: len(spec.requirements)])
        involved = [row for row in np.argsort(-weight, kind="stable").tolist() if weight[row] > 1e-9]
        minimums = [row for row in involved if spec.requirements[row].is_minimum]
        holding = [spec.requirements[row] for row in involved if row not in minimums]
        words = _describe(scenario, spec, barred, minimums, share, control) + _held_by(scenario, holding)
        found.append((words, spec.amounts[minimums].sum(axis=0) > 0))
        spec = spec.without(minimums)
    return found


def _describe(
    scenario: Scenario, spec: Specification, barred: Floats, minimums: list[int], share: float, control: Control
) -> str:
    """In terms of the minimum that weighs most, if the others can be met without it."""
    limit, *others = (spec.requirements[row] for row in minimums)
    most = share * limit.amount
    names = listing(other.name for other in others)
    if others:
        if (diet := best_alone(spec.without(minimums[:1]), barred - spec.amounts[minimums[0]], control)) is None:
            every = listing(each.name for each in (limit, *others))
            return f"The minimums for {every} cannot all be met: at best {percent(share)} of each."
        most = -diet.objective
    given = f"{number(most)} {limit_unit(scenario, limit)}".strip()
    wanted = limit_amount(scenario, limit, limit.amount)
    meanwhile = f" while it also gives enough {names}" if others else ""
    return f"The ration needs {wanted} of {limit.name} a day, but can give at most {given}{meanwhile}."


def _held_by(scenario: Scenario, maximums: list[Requirement]) -> str:
    limits = listing((f"{limit.name} ({limit_amount(scenario, limit, limit.amount)})" for limit in maximums), 8)
    return f" It is held down by the maximum{'s' * (len(maximums) > 1)} on {limits}." if maximums else ""


def _absent(compiled: Compiled, spec: Specification, wanted: Flags, reach: Flags, camps: np.ndarray) -> str:
    """Why the foods that would help are not to be had. `reach` is by food and by each of `camps`."""
    foods = compiled.labels.foods
    sold = on_sale(compiled.problem.network)
    parts = []
    if (wanted & ~spec.may_hold).any():
        parts.append(f"Its rows in ration_limits do not name {listing(foods[wanted & ~spec.may_hold], joint='or')}.")
    wanted = wanted & spec.may_hold
    if (wanted & ~sold).any():
        parts.append(f"Nobody sells {listing(foods[wanted & ~sold], joint='or')}.")
    if (wanted & sold).any():
        missed = compiled.scenario["camps"]["name"].iloc[np.unique(camps[~reach[wanted & sold].all(axis=0)])]
        parts.append(f"{listing(foods[wanted & sold])} cannot reach every camp (see {listing(missed)}).")
    return " ".join(parts)
