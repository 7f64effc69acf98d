"""Camps that no food can reach, and what keeps out the foods that a ration needs."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from wfp_core.analysis.diagnosis.connecting import connect, way
from wfp_core.analysis.diagnosis.finding import Cause, Finding
from wfp_core.analysis.diagnosis.openings import Opening, closure_name, opened, openings
from wfp_core.analysis.naming import in_periods
from wfp_core.arrays import Flags
from wfp_core.plan.tables.scope import peak
from wfp_core.scenario.caseloads import Caseloads
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiling import Compiled, compile_scenario
from wfp_core.solver.control import Control
from wfp_core.solver.formulations import FormulationName
from wfp_core.solver.problem.reach import landed_costs, on_sale
from wfp_core.solver.programs.diet import best_diet
from wfp_core.solver.programs.stage import Stage, ration_program
from wfp_core.wording import listing, people, sentence


class Access(NamedTuple):
    """`reach` is by food and caseload, whatever the capacities. `has_ration` leaves aside those that are cut off."""

    reach: Flags
    has_ration: bool

    @property
    def is_cut_off(self) -> Flags:
        return self.reach.sum(axis=0) == 0


def _access(compiled: Compiled) -> Access:
    rations = compiled.problem.rations
    reach = np.isfinite(landed_costs(compiled.problem))
    barred = rations.per_gram(np.where(reach | ~reach.any(axis=0), 1.0, np.inf))
    diet = best_diet(ration_program(rations, Stage()), barred, Control())
    return Access(reach[:, rations.point], diet is not None)


def _fewest(items: list[Opening], suffices: Callable[[list[Opening]], bool], fixed: list[Opening]) -> list[Opening]:
    """A subset that suffices together with `fixed`, from which nothing can be dropped, and which favours the first."""
    if suffices(fixed):
        return []
    if len(items) <= 1:
        return items
    first = items[: len(items) // 2]
    second = items[len(items) // 2 :]
    second = _fewest(second, suffices, fixed + first)
    return _fewest(first, suffices, fixed + second) + second


def examine(scenario: Scenario, choice: FormulationName) -> Finding:
    compiled = compile_scenario(scenario, choice)
    now = _access(compiled)
    caseloads = compiled.caseloads
    if now.has_ration and not now.is_cut_off.any():
        return Finding(scenario)
    foods = compiled.labels.foods[on_sale(compiled.problem.network)]

    def access_with(chosen: list[Opening]) -> Access:
        return _access(compile_scenario(opened(scenario, chosen, foods), choice)) if chosen else now

    def suffices(chosen: list[Opening]) -> bool:
        access = access_with(chosen)
        return bool((access.is_cut_off == best.is_cut_off).all()) and access.has_ration >= best.has_ration

    every = openings(scenario)
    best = access_with(every)
    needed = _fewest(every, suffices, [])
    closures = listing(closure_name(scenario, each) for each in needed if each.kind == "reopening")
    causes = _causes(scenario, choice, caseloads, now, access_with(needed), needed, closures)
    finding = Finding(opened(scenario, needed, foods), causes, (f"Reopen {closures}.",) if closures else ())
    if best.is_cut_off.any():
        return finding.then(connect(finding.scenario, choice, caseloads[best.is_cut_off]))
    return finding


def _causes(
    scenario: Scenario,
    choice: FormulationName,
    caseloads: Caseloads,
    now: Access,
    mended: Access,
    needed: list[Opening],
    closures: str,
) -> tuple[Cause, ...]:
    def sites(kind: str) -> str:
        names = (scenario[each.table]["name"].iat[each.row] for each in needed if each.kind == kind)
        return listing(dict.fromkeys(names))

    def camps(hit: Caseloads) -> str:
        return listing(scenario["camps"]["name"].iloc[np.unique(hit.camp)])

    reasons = []
    if late := sites("early order"):
        reasons.append(f"an order cannot arrive at {late} in time")
    if bare := sites("store"):
        reasons.append(f"there is no store at {bare} to fill beforehand")
    because = f" {sentence(listing(reasons))}." if reasons else ""

    causes = []
    if len(hit := caseloads[now.is_cut_off]):
        who = f"{camps(hit)} ({people(peak(hit))}){in_periods(scenario, hit.period)}"
        start = "No food reaches" if late else f"No {way(scenario, choice)} brings food to"
        causes.append(Cause(f"{start} {who}.{because}", int(hit.period.min())))
        because = ""
    if (
        needed
        and not now.has_ration
        and len(hit := caseloads[(mended.reach & ~now.reach).any(axis=0) & ~now.is_cut_off])
    ):
        lack = f"foods that the ration needs cannot reach {camps(hit)}{in_periods(scenario, hit.period)}."
        text = f"With {closures} closed, {lack}" if closures else sentence(lack)
        causes.append(Cause(text + because, int(hit.period.min())))
    return tuple(causes)
