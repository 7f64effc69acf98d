"""What may be said of a solve while it runs."""

import math

from wfp_core.scenario.tables import Goal
from wfp_core.solver.control import Progress, Watch
from wfp_core.wording import money, percent

# A smaller gap would read 0%.
_CLOSED = 1e-6


def watch_for(goal: Goal, watch: Watch) -> Watch:
    """Sharing a shortage takes many searches, and one's cost and bound say nothing of the whole. So none is shown."""
    return watch if goal == "least-cost" else Watch(interrupter=watch.interrupter)


def progress_line(progress: Progress, currency: str) -> str:
    """Once a gap has closed, its figures are those of a step that is over."""
    if progress.gap <= _CLOSED:
        return "Solving"
    if not progress.is_money:
        return f"Solving: gap {percent(progress.gap)}" if math.isfinite(progress.cost) else "Solving"
    bound = money(progress.bound, currency)
    if math.isfinite(progress.cost):
        cost = money(progress.cost, currency)
        return f"Best cost so far {cost}; no plan can cost under {bound}; gap {percent(progress.gap)}"
    return f"Solving: no plan can cost under {bound}" if progress.bound else "Solving"
