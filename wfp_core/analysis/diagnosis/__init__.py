"""Why there is no plan, and the smallest mend.

Causes are looked for in the order in which they hide one another: access, the ration, capacities, the budget.
Each step examines the scenario as the earlier ones mended it, so all the mends together give a plan.
"""

from dataclasses import dataclass

from wfp_core.analysis.diagnosis import access, means, ration
from wfp_core.analysis.diagnosis.finding import Finding
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiled import fastest_equivalent
from wfp_core.solver.control import SolverFailure
from wfp_core.solver.result import Result
from wfp_core.solver.run import lacks_route_costs

_NOTHING_ARRIVES = "Add routes that lead to the camps from a supplier who has something to sell."


@dataclass(frozen=True)
class Diagnosis:
    """`mended` is the scenario with all the `mends` applied, or None if there is nothing sensible to change."""

    causes: tuple[str, ...]
    mends: tuple[str, ...]
    mended: Scenario | None


def diagnose(result: Result) -> Diagnosis:
    """Why a result has no plan, or only one under 100%."""
    scenario, is_short = result.scenario, result.status == "infeasible" or (result.plan and not result.plan.is_full)
    finding, choice = Finding(scenario), fastest_equivalent(scenario, result.formulation)
    if result._needed is not None:
        finding = means.budget_shortfall(scenario, result._needed, result._needed * (1 - (result.gap or 0)))
    elif is_short and scenario["offers"].empty and scenario["commodities"]["price_per_mt"].isna().all():
        finding = Finding(scenario, ("No food has a price yet. Enter list prices under Commodities, or add offers.",))
    elif is_short and not lacks_route_costs(scenario, result.formulation):
        try:
            for step in (access, ration, means):
                finding = finding.then(step.examine(finding.scenario, choice))
                if scenario["camps"]["people"].any() and not finding.scenario["camps"]["people"].any():
                    return Diagnosis((*finding.causes, _NOTHING_ARRIVES), (), None)
        except SolverFailure:
            finding = Finding(scenario, finding.causes)
    return Diagnosis(finding.causes or result.explanation, finding.mends, finding.scenario if finding.mends else None)
