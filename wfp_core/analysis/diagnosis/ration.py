"""Nutrients that nothing on sale contains, and ration limits that cannot all hold."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from wfp_core.analysis.diagnosis.access import deliverable
from wfp_core.analysis.diagnosis.finding import Finding, rounded, with_values
from wfp_core.analysis.naming import limit_amount, limit_unit
from wfp_core.arrays import Flags, Floats
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiled import Compiled, FormulationName, compile_problem, unobtainable_nutrients
from wfp_core.solver.control import Control, SolverFailure
from wfp_core.solver.diet import best_diet
from wfp_core.solver.ration import Limit, Ration, Stage
from wfp_core.solver.reach import on_sale
from wfp_core.wording import listing, number, percent

MOST_CONFLICTS = 5
# A nutrient minimum is what the ration is for, so it gives way only if no other limit can.
NUTRIENT_RELUCTANCE = 1e4


def examine(scenario: Scenario, choice: FormulationName) -> Finding:
    problem, finding = compile_problem(scenario, choice), Finding(scenario)
    if missing := unobtainable_nutrients(problem.network, problem.ration):
        nutrients, names = scenario["nutrients"], listing(missing, joint="or")
        nutrients["min_per_day"] = nutrients["min_per_day"].mask(nutrients["name"].isin(missing), 0.0)
        mend = f"Until you add a food that does, set the minimum for {listing(missing)} to 0."
        finding = Finding(scenario.replace(nutrients=nutrients), (f"Nothing on sale contains {names}.",), (mend,))
        problem = compile_problem(finding.scenario, choice)
    reach = deliverable(problem)
    barred = np.where(reach.all(axis=1) & on_sale(problem.network) | (reach.shape[1] == 0), 0.0, np.inf)
    if best_diet(problem.ration.program(Stage()), barred, Control()):
        return finding
    mended = _loosen(problem, barred)
    return finding.then(replace(mended, causes=tuple(_conflicts(problem, barred, reach))))


def _conflicts(problem: Compiled, barred: Floats, reach: Flags) -> list[str]:
    """The limits with a dual when the share is maximised are those in conflict. Drop their minimums and look again."""
    ration, causes = problem.ration, []
    for _ in range(MOST_CONFLICTS):
        diet = best_diet(ration.program(Stage("share")), barred, Control())
        if diet is None or (share := float(diet.values[ration.foods])) > 1 - 1e-9:
            break
        weight = np.abs(diet.duals[: len(ration.limits)])
        involved = [row for row in np.argsort(-weight, kind="stable").tolist() if weight[row] > 1e-9]
        minimums = [row for row in involved if ration.limits[row].is_minimum]
        holding = [ration.limits[row] for row in involved if row not in minimums]
        causes.append(
            _describe(problem.scenario, ration, barred, minimums, share) + _held_by(problem.scenario, holding)
        )
        if absent := _absent(problem, (ration.amounts[minimums] > 0).any(axis=0) & np.isinf(barred), reach):
            causes[-1] += f" {absent}"
        ration = _without(ration, minimums)
    return causes


def _without(ration: Ration, dropped: list[int]) -> Ration:
    kept = [row for row in range(len(ration.limits)) if row not in dropped]
    return Ration(tuple(ration.limits[row] for row in kept), ration.amounts[kept])


def _describe(scenario: Scenario, ration: Ration, barred: Floats, minimums: list[int], share: float) -> str:
    """In terms of the minimum that weighs most, if the others can be met without it."""
    limit, *others = (ration.limits[row] for row in minimums)
    most, names = share * limit.amount, listing(other.name for other in others)
    if others:
        rest = _without(ration, minimums[:1]).program(Stage())
        if (diet := best_diet(rest, barred - ration.amounts[minimums[0]], Control())) is None:
            every = listing(each.name for each in (limit, *others))
            return f"The minimums for {every} cannot all be met: at best {percent(share)} of each."
        most = -diet.objective
    given, wanted = f"{number(most)} {limit_unit(scenario, limit)}".strip(), limit_amount(scenario, limit, limit.amount)
    meanwhile = f" while it also gives enough {names}" if others else ""
    return f"The ration needs {wanted} of {limit.name} a day, but can give at most {given}{meanwhile}."


def _held_by(scenario: Scenario, maximums: list[Limit]) -> str:
    limits = listing((f"{limit.name} ({limit_amount(scenario, limit, limit.amount)})" for limit in maximums), 8)
    return f" It is held down by the maximum{'s' * (len(maximums) > 1)} on {limits}." if maximums else ""


def _absent(problem: Compiled, wanted: Flags, reach: Flags) -> str:
    """Why the foods that would help are not to be had."""
    network, sold, parts = problem.network, on_sale(problem.network), []
    if (wanted & ~sold).any():
        parts.append(f"Nobody sells {listing(network.foods[wanted & ~sold], joint='or')}.")
    if (wanted & sold).any():
        missed = network.sites[network.camps[~reach[wanted & sold].all(axis=0)]]
        parts.append(f"{listing(network.foods[wanted & sold])} cannot reach every camp (see {listing(missed)}).")
    return " ".join(parts)


def _loosen(problem: Compiled, barred: Floats) -> Finding:
    """The smallest total change to the limits, each as a share of itself, that lets a ration exist."""
    ration, scenario = problem.ration, problem.scenario
    program, count = ration.program(Stage()), len(ration.limits)
    sign = np.array([1.0 if limit.is_minimum else -1.0 for limit in ration.limits])
    reluctance = np.ones(count)
    reluctance[ration.covered] = NUTRIENT_RELUCTANCE
    elastic = replace(
        program,
        cost=np.append(program.cost, reluctance),
        matrix=sparse.csr_array(sparse.hstack([program.matrix, sparse.diags_array(sign)])),
        low=np.append(program.low, np.zeros(count)),
        high=np.append(program.high, np.full(count, np.inf)),
    )
    diet = best_diet(elastic, barred, Control())
    if diet is None:
        raise SolverFailure("GLOP found no ration even with every limit loosened.")
    changes: list[tuple[str, int, str, object]] = []
    mends = []
    for limit, slack, amount in zip(
        ration.limits, diet.values[-count:], ration.amounts @ diet.values[: ration.foods], strict=True
    ):
        if slack > 1e-10:
            value = rounded(amount, up=not limit.is_minimum)
            changes.append((limit.table, limit.row, limit.column, value))
            verb = "Lower the minimum" if limit.is_minimum else "Raise the maximum"
            old, new = (limit_amount(scenario, limit, each) for each in (limit.amount, value))
            mends.append(f"{verb} for {limit.name} from {old} to {new} a day.")
    return Finding(with_values(scenario, changes), (), tuple(mends))
