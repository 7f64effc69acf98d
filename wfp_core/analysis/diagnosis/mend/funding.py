"""The changes to the funding and the budget that pay for a given plan."""

import math

import numpy as np

from wfp_core.analysis.diagnosis.change import Cell, Change
from wfp_core.analysis.diagnosis.elastic import excess_over
from wfp_core.arrays import Floats, rows_where
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import periods_of
from wfp_core.wording import money, month


def more_money(scenario: Scenario, spent: Floats, margin: float) -> list[Change]:
    """`spent` is by the end of each period. Where it is too much, a `margin` is added, as a share of it."""
    changes = []
    enough = np.ceil(spent * (1 + margin - 1e-12))
    if (funding := periods_of(scenario).funding) is not None:
        arrived = np.cumsum(funding)
        if (is_short := excess_over(arrived, spent) > 0).any():
            needed = np.maximum(arrived, np.maximum.accumulate(np.where(is_short, enough, 0.0)))
            changes.append(_funding(scenario, needed, needed - arrived))
    budget = scenario.settings.budget
    if budget is not None and excess_over(np.array([budget]), spent[-1:]).any():
        total = math.ceil(enough[-1])
        text = f"Raise the budget to {money(total, scenario.settings.currency)}."
        changes.append(Change(text, settings={"budget": total}, subject="the budget", is_money=True))
    return changes


def _funding(scenario: Scenario, needed: Floats, extra: Floats) -> Change:
    """`needed` is the funding so far in each period, of which `extra` is more than today's."""
    amounts = np.diff(needed, prepend=0.0)
    changed = rows_where(np.diff(extra, prepend=0.0) != 0)
    cells = tuple(Cell.at(scenario, "periods", period, "funding", float(amounts[period])) for period in changed)
    steps = _steps(scenario, extra)
    if not extra[-1]:
        text = f"Bring funding forward: {steps}."
    elif extra[-1] < extra.max():
        new = money(extra[-1], scenario.settings.currency)
        text = f"Find more funding: {steps}. Only {new} of it is new money, and the rest can be brought forward."
    else:
        text = f"Find more funding: {steps}."
    return Change(text, cells, subject="the funding", is_money=True)


def _steps(scenario: Scenario, extra: Floats) -> str:
    """When the need starts, and every peak that it reaches before a later payment eases it."""
    names = periods_of(scenario).names

    def step(period: int, by: str = "by") -> str:
        return f"{money(extra[period], scenario.settings.currency)} {by} {month(names[period])}"

    change = np.diff(extra, prepend=0.0)
    moves = np.flatnonzero(change)
    is_rise = change[moves] > 0
    first_peak, *later = moves[is_rise & ~np.append(is_rise[1:], False)].tolist()
    start = ", rising to ".join(map(step, dict.fromkeys([int(moves[0]), first_peak])))
    return ", and ".join([start, *(step(period, "in all by") for period in later)])
