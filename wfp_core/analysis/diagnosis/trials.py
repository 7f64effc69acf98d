"""Whether a scenario has a full plan, for searches that ask it of many scenarios."""

from contextlib import suppress
from dataclasses import replace

from wfp_core.analysis.diagnosis.elastic import is_capacity, without_limits
from wfp_core.analysis.diagnosis.inquiry import UNDECIDED, Inquiry
from wfp_core.arrays import Floats
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiling import Compiled
from wfp_core.solver.control import Control, Stopped
from wfp_core.solver.goals import WITHIN_THE_TOTAL
from wfp_core.solver.programs.stage import Stage
from wfp_core.solver.warm_start import WarmStart, formulation_for

MOST_WORK = 30.0
_ANY_PLAN = 1.0  # as a gap


class Trials:
    """One search. Its trials share the work of one `control`, none is made twice, and each starts from the last plan.

    With `grams`, the rations must lie between those two.
    """

    def __init__(
        self, inquiry: Inquiry, control: Control | None = None, grams: tuple[Floats, Floats] | None = None
    ) -> None:
        self._inquiry = inquiry
        self._control = replace(control or inquiry.control(MOST_WORK, MOST_WORK), gap=_ANY_PLAN)
        self._grams = grams
        self._known: dict[tuple[Scenario, bool], bool | None] = {}
        self._start: WarmStart | None = None

    def verdict(self, scenario: Scenario, *, with_capacities: bool = True) -> bool | None:
        """Whether it has a full plan. None if the search ended first."""
        key = scenario, with_capacities
        if key not in self._known:
            self._known[key] = None
            with suppress(*UNDECIDED):
                compiled = self._inquiry.compile(scenario, self._control)
                lifted = compiled if with_capacities else without_limits(compiled, is_capacity(compiled))
                self._known[key] = self._solve(lifted)
        return self._known[key]

    def has_plan(self, scenario: Scenario, *, with_capacities: bool = True) -> bool:
        """Raises `Stopped` if that is not decided."""
        if (verdict := self.verdict(scenario, with_capacities=with_capacities)) is None:
            raise Stopped
        return verdict

    def _solve(self, compiled: Compiled) -> bool | None:
        funds = compiled.funds
        fixed = compiled.problem.network.fixed_cost
        ceiling = None if funds.total is None else funds.total - fixed
        stage = Stage(funds=funds.without_total, ceiling=ceiling, bounds=self._grams, counts_only_money=True)
        formulation = formulation_for(compiled, self._control, self._start)
        if (plan := formulation.optimise(stage)) is None:
            return False
        self._start = WarmStart.after(formulation, compiled)
        if funds.total is None or plan.cost <= funds.total * (1 + WITHIN_THE_TOTAL):
            return True
        return False if fixed + (plan.cost - fixed) * (1 - plan.gap) > funds.total else None
