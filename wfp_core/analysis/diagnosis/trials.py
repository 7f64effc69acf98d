"""Whether a scenario has a full plan, for searches that ask it of many scenarios."""

from dataclasses import replace

from wfp_core.analysis.diagnosis.elastic import is_capacity, without_limits
from wfp_core.analysis.diagnosis.inquiry import UNDECIDED, Inquiry
from wfp_core.arrays import Floats
from wfp_core.scenario.model import Scenario
from wfp_core.solver.control import Control, Stopped
from wfp_core.solver.goals import WITHIN_THE_TOTAL
from wfp_core.solver.programs.stage import Stage
from wfp_core.solver.warm_start import formulation_for

MOST_WORK = 20.0
_ANY_PLAN = 1.0  # as a gap


class Trials:
    """One search. Its trials share a bound on their work, and none is made twice."""

    def __init__(self, inquiry: Inquiry, most_work: float = MOST_WORK) -> None:
        self._inquiry = inquiry
        self._control = inquiry.control(most_work, most_work)
        self._known: dict[tuple[Scenario, bool], bool | None] = {}

    def verdict(self, scenario: Scenario, *, with_capacities: bool = True) -> bool | None:
        key = scenario, with_capacities
        if key not in self._known:
            self._known[key] = has_plan(scenario, self._inquiry, self._control, with_capacities=with_capacities)
        return self._known[key]

    def has_plan(self, scenario: Scenario, *, with_capacities: bool = True) -> bool:
        """Raises `Stopped` if that is not decided."""
        if (verdict := self.verdict(scenario, with_capacities=with_capacities)) is None:
            raise Stopped
        return verdict


def has_plan(
    scenario: Scenario,
    inquiry: Inquiry,
    control: Control,
    grams: tuple[Floats, Floats] | None = None,
    *,
    with_capacities: bool = True,
) -> bool | None:
    """None if the search ended first. With `grams`, the rations must lie between those two."""
    try:
        compiled = inquiry.compile(scenario, control)
        compiled = compiled if with_capacities else without_limits(compiled, is_capacity(compiled))
        total = compiled.funds.total
        fixed = compiled.problem.network.fixed_cost
        ceiling = None if total is None else total - fixed
        stage = Stage(funds=compiled.funds.without_total, ceiling=ceiling, bounds=grams, counts_only_money=True)
        plan = formulation_for(compiled, replace(control, gap=_ANY_PLAN)).optimise(stage)
    except UNDECIDED:
        return None
    if plan is None:
        return False
    if total is None or plan.cost <= total * (1 + WITHIN_THE_TOTAL):
        return True
    return False if fixed + (plan.cost - fixed) * (1 - plan.gap) > total else None
