"""Capacities, stores and stocks that are too small for a full ration, however much money there is.

The elastic program names the suspects. One is a cause on its own only if it is still short with the other suspects
lifted. Those that could stand in for one another are named together.
"""

from collections.abc import Collection
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from wfp_core.analysis.diagnosis.causes.cause import Cause
from wfp_core.analysis.diagnosis.causes.running_out import first_short_period
from wfp_core.analysis.diagnosis.dates import tonnes_expired
from wfp_core.analysis.diagnosis.elastic import KEPT, LIFTED, Elastic, is_capacity, is_of_kind
from wfp_core.analysis.diagnosis.inquiry import UNDECIDED, Inquiry
from wfp_core.analysis.diagnosis.rounding import rounded
from wfp_core.analysis.diagnosis.shortfalls import Shortfall, shortfalls
from wfp_core.analysis.naming import exact, in_periods
from wfp_core.arrays import Flags
from wfp_core.scenario.priorities import ration_aimed_at
from wfp_core.solver.compiling import Compiled
from wfp_core.wording import listing, month, sentence, tonnes

MOST_NAMED = 6
SETTLE_AFTER = 2.0
MOST_WORK = 8.0
# If the others could make up for more of a suspect's shortfall than this leaves, its own figure would mislead.
MOSTLY = 0.8
_SAME = 1e-6


class Onset(NamedTuple):
    """The `period` in which a shortage of stock is first felt, and that in `words` to follow a phrase."""

    period: int
    words: str


def capacity_causes(
    compiled: Compiled, nutrients_left_out: Collection[str], inquiry: Inquiry, *, is_relaxed: bool
) -> tuple[list[Cause], Flags | None]:
    """The causes, and the capacities to lift before money is judged.

    If any is too small, that is all room and supply, since the cost depends on which is raised. It is None if a stock
    is short, since with no limit on that the food would be free. With `is_relaxed`, part of the scenario is set aside.
    """
    control = inquiry.control(SETTLE_AFTER, MOST_WORK)
    elastic = Elastic(compiled, control)
    is_stock = is_of_kind(compiled, "stocks")
    try:
        overrun = elastic.least_of_all()
    except UNDECIDED:
        overrun = None
    if overrun is None:
        return [], is_capacity(compiled)
    if not (suspects := shortfalls(compiled, overrun.excess)):
        return [], np.zeros(len(is_stock), bool)

    is_suspect = _marked(suspects)
    alone: dict[Shortfall, float] = {}
    together: tuple[list[Shortfall], float] | None = None
    with suppress(*UNDECIDED):
        for suspect in suspects[:MOST_NAMED] if overrun.is_proved else ():
            if (lacking := _lacks_alone(elastic, suspect, is_suspect)) >= suspect.mt * MOSTLY:
                alone[suspect] = lacking
        if rest := [suspect for suspect in suspects if suspect not in alone]:
            lacking = _lacks(elastic, _marked(rest), is_suspect)
            if alone and lacking < sum(suspect.mt for suspect in rest) * MOSTLY:
                rest = suspects
                lacking = _lacks(elastic, is_suspect, is_suspect)
            together = (rest, lacking) if lacking else None

    is_whole_story = all(alone.get(suspect, 0.0) >= suspect.mt * (1 - _SAME) for suspect in suspects)
    is_exact = is_whole_story and not is_relaxed and not compiled.problem.rations.are_whole
    dating = inquiry.control(SETTLE_AFTER, MOST_WORK)

    def onset(group: list[Shortfall]) -> Onset | None:
        if not (_marked(group) & is_stock).any():
            return None
        period, is_first = first_short_period(
            compiled, nutrients_left_out, lambda part: _lacks(Elastic(part, dating), _marked(group), is_suspect) > 0
        )
        is_bound = period > compiled.caseloads.period.min() and not (is_first and is_exact)
        return Onset(period, in_periods(compiled.scenario, [period]) + " at the latest" * bool(is_bound))

    causes = [_alone(suspect, lacking, onset([suspect]), is_exact=is_exact) for suspect, lacking in alone.items()]
    causes += [_together(*together, onset(together[0]))] if together else []
    return causes, None if (is_suspect & is_stock).any() else is_capacity(compiled)


def _marked(suspects: list[Shortfall]) -> Flags:
    return np.asarray(np.logical_or.reduce([suspect.is_own for suspect in suspects]))


def _lacks(elastic: Elastic, counted: Flags, lifted: Flags) -> float:
    """The fewest tonnes by which the `counted` capacities must grow, even if the other `lifted` ones had no limit."""
    overrun = elastic.least(np.select([counted, lifted], [1.0, LIFTED], KEPT))
    return overrun.bound if overrun else 0.0


def _lacks_alone(elastic: Elastic, suspect: Shortfall, is_suspect: Flags) -> float:
    """A store is judged at its fullest. A stock is short only if no other kind of capacity could make up for it."""
    compiled = elastic.compiled
    if suspect.capacity.kind == "stores":
        return _lacks(elastic, suspect.is_own & (compiled.labels.limits[3] == suspect.worst), is_suspect)
    if suspect.capacity.kind == "stocks":
        return _lacks(elastic, suspect.is_own, is_suspect | is_capacity(compiled))
    return _lacks(elastic, suspect.is_own, is_suspect)


def _alone(suspect: Shortfall, lacking: float, onset: Onset | None, *, is_exact: bool) -> Cause:
    at_least = "" if is_exact else "at least "
    if suspect.capacity.kind == "stores":
        has = suspect.has[suspect.worst]
        figures = (rounded(has + lacking, up=is_exact, digits=digits) for digits in range(3, 8))
        needs = next((figure for figure in figures if figure > has), has + lacking)
        when = month(suspect.compiled.labels.periods.names[suspect.worst])
        held = f"must hold {at_least}{exact(needs)} tonnes at the end of {when} to last the time after"
        room = f"has room for {exact(has)} tonnes" if has else "has no room"
        return Cause(sentence(f"{suspect.title} is too small: it {held}, and {room}."), _bites(suspect))
    amount = at_least + tonnes(rounded(lacking, up=is_exact))
    if onset:
        lack = f"it is short by {amount}, and no order can bring more in time"
        text = f"{suspect.title} runs out{onset.words}: {lack}.{_expired([suspect], onset)}"
        return Cause(sentence(text), onset.period)
    when = in_periods(suspect.compiled.scenario, suspect.lacks)
    return Cause(sentence(f"{suspect.title} is short by {amount}{when}."), _bites(suspect))


def _together(suspects: list[Shortfall], lacking: float, onset: Onset | None) -> Cause:
    """Tonnes in store are counted in every period, so a sum that includes them would mean nothing to a planner."""
    names = listing(suspect.title for suspect in suspects)
    when = in_periods(suspects[0].compiled.scenario, (period for suspect in suspects for period in suspect.lacks))
    verb = "are together" if len(suspects) > 1 else "is"
    has_store = any(suspect.capacity.kind == "stores" for suspect in suspects)
    too_small = f"too small for {ration_aimed_at(suspects[0].compiled.scenario)}"
    lack = too_small if has_store else f"short by at least {tonnes(rounded(lacking, up=False))}"
    if onset:
        text = f"{names} {verb} {lack}, so food runs short{onset.words}.{_expired(suspects, onset)}"
        return Cause(sentence(text), onset.period)
    return Cause(sentence(f"{names} {verb} {lack}{when}."), min(map(_bites, suspects)))


def _expired(suspects: list[Shortfall], onset: Onset) -> str:
    """Why a stock that looks ample in its table can be short."""
    compiled = suspects[0].compiled
    labels = compiled.labels
    stocks = (suspect.capacity for suspect in suspects if suspect.capacity.kind == "stocks")
    named = ((labels.sites[stock.subject], labels.foods[stock.food]) for stock in stocks)
    mt = sum(tonnes_expired(compiled.scenario, site, food, onset.period) for site, food in named)
    return f" By then, the date has passed on {tonnes(mt)} of that stock." if mt else ""


def _bites(suspect: Shortfall) -> int:
    """A store that is too small is felt in the period after it is full."""
    return suspect.worst + 1 if suspect.capacity.kind == "stores" else min(suspect.lacks)
