"""Nutrients that nothing on sale contains, and ration limits that cannot all hold."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from wfp_core.analysis.diagnosis.finding import Cause, Finding, rounded, with_values
from wfp_core.analysis.naming import in_periods, limit_amount, limit_unit
from wfp_core.arrays import Flags, Floats
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiling import Compiled, compile_scenario, unobtainable_nutrients
from wfp_core.solver.control import Control, SolverFailure
from wfp_core.solver.formulations import FormulationName
from wfp_core.solver.problem.rations import Limit, Rations, Rules
from wfp_core.solver.problem.reach import landed_costs, on_sale
from wfp_core.solver.programs.diet import best_diet
from wfp_core.solver.programs.glop import Optimum
from wfp_core.solver.programs.stage import Stage, ration_program
from wfp_core.wording import listing, number, percent, sentence

MOST_CONFLICTS = 5
# A nutrient minimum is what the ration is for, so it gives way only if no other limit can.
NUTRIENT_RELUCTANCE = 1e4


def examine(scenario: Scenario, choice: FormulationName) -> Finding:
    compiled = compile_scenario(scenario, choice)
    finding = _without_unobtainable(compiled)
    reach = np.isfinite(landed_costs(compiled.problem))
    # Mending one ration's limits may mend others that share them.
    for ration in range(len(compiled.problem.rations)):
        if compiled.scenario is not finding.scenario:
            compiled = compile_scenario(finding.scenario, choice)
        finding = finding.then(_examine_one(compiled, ration, reach))
    return finding


def _without_unobtainable(compiled: Compiled) -> Finding:
    if not (missing := unobtainable_nutrients(compiled.problem)):
        return Finding(compiled.scenario)
    minimums = (limit for limit in compiled.problem.rations.limits if limit.is_minimum and limit.about == "nutrients")
    cells = {(limit.table, limit.row, limit.column, 0.0) for limit in minimums if limit.name in missing}
    cause = Cause(f"Nothing on sale contains {listing(missing, joint='or')}.")
    mend = f"Until you add a food that does, set the minimum for {listing(missing)} to 0."
    return Finding(with_values(compiled.scenario, list(cells)), (cause,), (mend,))


def _examine_one(compiled: Compiled, ration: int, reach: Flags) -> Finding:
    """`reach` is by food and point."""
    scenario = compiled.scenario
    rations = compiled.problem.rations
    rules = rations.rules[ration]
    is_own = rations.ration == ration
    reach = reach[:, rations.point[is_own]]
    barred = np.where(reach.all(axis=1) & rules.may_hold, 0.0, np.inf)
    if _diet(rules, barred):
        return Finding(scenario)
    fed = compiled.caseloads[is_own]
    whose = f"for {rules.name}" if len(fed.rations) > 1 else ""
    when = (
        in_periods(scenario, fed.period)
        if (barred[on_sale(compiled.problem.network) & rules.may_hold] > 0).any()
        else ""
    )
    where = sentence(f"{whose}{when}: ".lstrip()) if whose or when else ""
    causes = []
    for conflict, helpful in _conflicts(scenario, rules, barred):
        absent = _absent(compiled, rules, helpful & np.isinf(barred), reach, fed.camp)
        causes.append(Cause(f"{where}{conflict} {absent}".strip(), int(fed.period.min())))
    return replace(_loosen(scenario, rules, barred, f" {whose}".rstrip()), causes=tuple(causes))


def _diet(rules: Rules, per_gram: Floats, stage: Stage | None = None) -> Optimum | None:
    return best_diet(ration_program(Rations.alone(rules), stage or Stage()), per_gram, Control())


def _conflicts(scenario: Scenario, rules: Rules, barred: Floats) -> list[tuple[str, Flags]]:
    """Each in words, with the foods that would help.

    The limits with a dual when the share is maximised are those in conflict. Drop their minimums and look again.
    """
    found = []
    for _ in range(MOST_CONFLICTS):
        diet = _diet(rules, barred, Stage("share"))
        if diet is None or (share := float(diet.values[len(barred)])) > 1 - 1e-9:
            break
        weight = np.abs(diet.duals[: len(rules.limits)])
        involved = [row for row in np.argsort(-weight, kind="stable").tolist() if weight[row] > 1e-9]
        minimums = [row for row in involved if rules.limits[row].is_minimum]
        holding = [rules.limits[row] for row in involved if row not in minimums]
        words = _describe(scenario, rules, barred, minimums, share) + _held_by(scenario, holding)
        found.append((words, rules.amounts[minimums].sum(axis=0) > 0))
        rules = rules.without(minimums)
    return found


def _describe(scenario: Scenario, rules: Rules, barred: Floats, minimums: list[int], share: float) -> str:
    """In terms of the minimum that weighs most, if the others can be met without it."""
    limit, *others = (rules.limits[row] for row in minimums)
    most = share * limit.amount
    names = listing(other.name for other in others)
    if others:
        if (diet := _diet(rules.without(minimums[:1]), barred - rules.amounts[minimums[0]])) is None:
            every = listing(each.name for each in (limit, *others))
            return f"The minimums for {every} cannot all be met: at best {percent(share)} of each."
        most = -diet.objective
    given = f"{number(most)} {limit_unit(scenario, limit)}".strip()
    wanted = limit_amount(scenario, limit, limit.amount)
    meanwhile = f" while it also gives enough {names}" if others else ""
    return f"The ration needs {wanted} of {limit.name} a day, but can give at most {given}{meanwhile}."


def _held_by(scenario: Scenario, maximums: list[Limit]) -> str:
    limits = listing((f"{limit.name} ({limit_amount(scenario, limit, limit.amount)})" for limit in maximums), 8)
    return f" It is held down by the maximum{'s' * (len(maximums) > 1)} on {limits}." if maximums else ""


def _absent(compiled: Compiled, rules: Rules, wanted: Flags, reach: Flags, camps: np.ndarray) -> str:
    """Why the foods that would help are not to be had. `reach` is by food and by each of `camps`."""
    foods = compiled.labels.foods
    sold = on_sale(compiled.problem.network)
    parts = []
    if (wanted & ~rules.may_hold).any():
        parts.append(f"Its rows in ration_limits do not name {listing(foods[wanted & ~rules.may_hold], joint='or')}.")
    wanted = wanted & rules.may_hold
    if (wanted & ~sold).any():
        parts.append(f"Nobody sells {listing(foods[wanted & ~sold], joint='or')}.")
    if (wanted & sold).any():
        missed = compiled.scenario["camps"]["name"].iloc[np.unique(camps[~reach[wanted & sold].all(axis=0)])]
        parts.append(f"{listing(foods[wanted & sold])} cannot reach every camp (see {listing(missed)}).")
    return " ".join(parts)


def _loosen(scenario: Scenario, rules: Rules, barred: Floats, whose: str) -> Finding:
    """The smallest total change to the limits, each as a share of itself, that lets a ration exist."""
    program = ration_program(Rations.alone(rules), Stage())
    count = len(rules.limits)
    sign = np.where(rules.is_minimum, 1.0, -1.0)
    elastic = replace(
        program,
        cost=np.append(program.cost, np.where(rules.is_nutrient_minimum, NUTRIENT_RELUCTANCE, 1.0)),
        matrix=sparse.csr_array(sparse.hstack([program.matrix, sparse.diags_array(sign)])),
        low=np.append(program.low, np.zeros(count)),
        high=np.append(program.high, np.full(count, np.inf)),
    )
    diet = best_diet(elastic, barred, Control())
    if diet is None:
        raise SolverFailure("GLOP found no ration even with every limit loosened.")
    changes: list[tuple[str, int, str, object]] = []
    mends = []
    amounts = rules.amounts @ diet.values[: len(barred)]
    for limit, slack, amount in zip(rules.limits, diet.values[-count:], amounts, strict=True):
        if slack > 1e-10:
            value = rounded(amount, up=not limit.is_minimum)
            changes.append((limit.table, limit.row, limit.column, value))
            verb = "Lower the minimum" if limit.is_minimum else "Raise the maximum"
            old, new = (limit_amount(scenario, limit, each) for each in (limit.amount, value))
            own = whose if limit.table == "ration_limits" else ""
            mends.append(f"{verb} for {limit.name} from {old} to {new} a day{own}.")
    return Finding(with_values(scenario, changes), (), tuple(mends))
