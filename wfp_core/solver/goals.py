"""A goal as a sequence of stages."""

from contextlib import suppress
from dataclasses import replace

from wfp_core.solver.control import SolverFailure, Stopped
from wfp_core.solver.ration import Ration, Stage
from wfp_core.solver.solution import Formulation, Solution

# A later stage keeps an earlier one's optimum exactly or, if rounding makes that infeasible, to within this.
KEPT_WITHIN = 1e-8


def best_coverage(formulation: Formulation, ration: Ration, budget: float | None) -> Solution | None:
    """The largest share of every minimum, then the best mean coverage of nutrients, then the least cost."""
    best = None
    try:
        full = formulation.optimise(Stage(ceiling=budget))
        if full and (budget is None or full.cost <= budget):
            return full
        if (best := formulation.optimise(Stage("share", budget=budget))) is None:
            return None
        if not best.gap and len(ration.covered):
            best = keeping(formulation, Stage("coverage", max(best.share, 0.0), budget=budget))
        if not best.gap:
            return keeping(formulation, Stage("cost", max(best.share, 0.0), ration.mean_coverage(best.grams), budget))
    except Stopped:
        if best is None and formulation.partial is None:
            raise
    partial = formulation.partial
    if partial and budget is not None and partial.cost > budget:
        partial = partial.scaled(budget / partial.cost)
    return replace(max(filter(None, (best, partial)), key=lambda solution: solution.share), gap=1.0)


def keeping(formulation: Formulation, stage: Stage) -> Solution:
    for kept in (1.0, 1 - KEPT_WITHIN):
        with suppress(SolverFailure):
            if found := formulation.optimise(replace(stage, share=stage.share * kept, coverage=stage.coverage * kept)):
                return found
    raise SolverFailure("GLOP lost a plan that it had already found.")
