"""Why there is no plan, and the smallest mend.

Causes are looked for in the order in which they hide one another: access, the ration, its portions, capacities, money.
Each step examines the scenario as the earlier ones mended it, so all the mends together give a plan.
"""

from dataclasses import dataclass

from wfp_core.analysis.diagnosis import access, capacities, money, portions, ration
from wfp_core.analysis.diagnosis.finding import Cause, Finding
from wfp_core.scenario.caseloads import caseloads_of
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import periods_of
from wfp_core.solver.compiling import fastest_equivalent
from wfp_core.solver.control import SolverFailure, Stopped, Watch
from wfp_core.solver.result import Result
from wfp_core.solver.run import lacks_route_costs

_NOTHING_ARRIVES = Cause("Add routes that lead to the camps from a supplier who has something to sell.")
_NO_PRICES = Cause("No food has a price yet. Enter list prices under Commodities, or add offers.")


@dataclass(frozen=True)
class Diagnosis:
    """`mended` is the scenario with all the `mends` applied, or None if there is nothing sensible to change.

    `earliest` is the one of `causes` that bites in the earliest period.
    """

    causes: tuple[str, ...]
    mends: tuple[str, ...]
    mended: Scenario | None
    earliest: str = ""


def diagnose(result: Result) -> Diagnosis:
    """Why a result has no plan, or only one under 100%."""
    return explain(result, Watch())


def explain(result: Result, watch: Watch) -> Diagnosis:
    """As `diagnose`. Raises `Stopped` if `watch` is cancelled."""
    finding = _examine(result, watch)
    if watch.cancelled:
        raise Stopped
    causes = finding.causes or tuple(map(Cause, result.explanation))
    earliest = min(causes, key=lambda cause: cause.period).text if causes else ""
    mended = finding.scenario if finding.mends else None
    return Diagnosis(tuple(cause.text for cause in causes), finding.mends, mended, earliest)


def _examine(result: Result, watch: Watch) -> Finding:
    scenario = result.scenario
    if result._needed is not None and periods_of(scenario).funding is None:
        return money.budget_shortfall(scenario, result._needed, result._needed * (1 - (result.gap or 0)))
    is_short = result.status == "infeasible" or (result.plan and not result.plan.is_full)
    if not is_short or lacks_route_costs(scenario, result.formulation):
        return Finding(scenario)
    has_food = any(map(scenario.has, ("offers", "price_changes", "stocks", "retail_prices")))
    if not has_food and scenario["commodities"]["price_per_mt"].isna().all():
        return Finding(scenario, (_NO_PRICES,))
    finding = Finding(scenario)
    choice = fastest_equivalent(scenario, result.formulation)
    try:
        finding = access.examine(scenario, choice)
        if len(caseloads_of(scenario)) and not len(caseloads_of(finding.scenario)):
            return Finding(scenario, (*finding.causes, _NOTHING_ARRIVES))
        finding = finding.then(ration.examine(finding.scenario, choice))
        finding = finding.then(portions.examine(finding.scenario, choice))
        roomier, spending = capacities.examine(finding.scenario, choice, len(scenario["stocks"]), watch)
        finding = finding.then(roomier)
        return finding.then(money.examine(finding.scenario, choice, spending, watch))
    except SolverFailure:
        return Finding(scenario, finding.causes)
