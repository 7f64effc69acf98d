"""What one solve leaves for the next: its paths, basis and prices. They change its speed, and never its optimum."""

from dataclasses import dataclass

from wfp_core.solver.compiling import Compiled
from wfp_core.solver.compiling.layout import Layout
from wfp_core.solver.control import Control
from wfp_core.solver.formulations import formulate, master_of
from wfp_core.solver.formulations.generated_paths.carrying_over import Snapshot
from wfp_core.solver.formulations.generated_paths.master import Master
from wfp_core.solver.programs.solution import Formulation


@dataclass(frozen=True, eq=False)
class WarmStart:
    layout: Layout
    snapshot: Snapshot

    @classmethod
    def after(cls, formulation: Formulation, compiled: Compiled) -> "WarmStart | None":
        """There is none if no paths had to be generated."""
        master = master_of(formulation)
        return cls(Layout.of(master.problem, compiled.labels), Snapshot.of(master)) if master else None

    def master_for(self, compiled: Compiled) -> Master:
        """For any scenario. Whatever it has in common with the earlier one is carried over."""
        renumbering = self.layout.renumbered_as(Layout.of(compiled.problem, compiled.labels))
        return self.snapshot.master_for(compiled.problem, renumbering)


def formulation_for(compiled: Compiled, control: Control, start: WarmStart | None = None) -> Formulation:
    return formulate(compiled.problem, compiled.choice, control, lambda: start.master_for(compiled) if start else None)
