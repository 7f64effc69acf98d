"""What every step of one diagnosis shares: the formulation, the way to cancel it, and the bounds on its work."""

from dataclasses import dataclass

from wfp_core.scenario.model import Scenario
from wfp_core.scenario.reserves import has_reserve, without_reserve
from wfp_core.solver.compiling import Compiled, compile_scenario
from wfp_core.solver.control import Control, Effort, SolverFailure, Stopped, Watch
from wfp_core.solver.formulations import FormulationName

# A search that ends in one of these has proved nothing, either way.
UNDECIDED = (Stopped, SolverFailure)

_WORK_PER_COMPILATION = 0.02
_WORK_PER_FOOD_AND_ARC = 1e-7


@dataclass(frozen=True)
class Inquiry:
    """No step looks at the clock, so a busy machine reaches the same answer as an idle one."""

    choice: FormulationName
    watch: Watch

    def control(self, settle_after: float, stop_after: float) -> Control:
        """For one step, with bounds as in `Effort`."""
        self.raise_if_cancelled()
        return Control(self.watch, effort=Effort(settle_after, stop_after))

    def compile(self, scenario: Scenario, control: Control | None = None) -> Compiled:
        """A step that compiles many scenarios passes its `control`, so that this work counts too."""
        self.raise_if_cancelled()
        if control and control.must_stop:
            raise Stopped
        # A reserve is never why a ration is short. Only a rule may need it, to take the food that must be bought.
        if has_reserve(scenario) and not scenario.has("rules"):
            scenario = without_reserve(scenario)
        compiled = compile_scenario(scenario, self.choice)
        if control:
            control.effort.spend(_WORK_PER_COMPILATION + _WORK_PER_FOOD_AND_ARC * compiled.problem.network.cost.size)
        return compiled

    def raise_if_cancelled(self) -> None:
        if self.watch.cancelled:
            raise Stopped
