"""Which foods can get to whom, whatever the capacities, and the fewest openings that would let enough of them in."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from wfp_core.analysis.diagnosis.dates import without_dates
from wfp_core.analysis.diagnosis.diets import asking_less, diets_of, reach_of
from wfp_core.analysis.diagnosis.inquiry import UNDECIDED, Inquiry
from wfp_core.analysis.diagnosis.openings import Opening, fewest, opened, openings
from wfp_core.arrays import Flags
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiling import Compiled, unobtainable_nutrients
from wfp_core.solver.control import Control
from wfp_core.solver.formulations import FormulationName
from wfp_core.solver.problem.reach import on_sale

MOST_WORK = 6.0


class Access(NamedTuple):
    """`reach` is by food and caseload. A caseload `lacks_diet` if food reaches it, but none that makes its ration.

    One whose target is 0 has no need of food, and is never cut off.
    """

    reach: Flags
    lacks_diet: Flags
    needs_food: Flags

    @property
    def is_cut_off(self) -> Flags:
        return np.asarray(~self.reach.any(axis=0) & self.needs_food)

    def is_as_good_as(self, other: "Access") -> bool:
        return bool((self.is_cut_off <= other.is_cut_off).all() and (self.lacks_diet <= other.lacks_diet).all())


@dataclass(frozen=True, eq=False)
class Survey:
    """Access `now`, and with the `needed` openings, which give as much as all would. An early order holds `foods`.

    No opening would bring the `unobtainable` nutrients, so diets are judged without them.

    `compiled` has no dates on its stock. A date limits how much there is in a period, and not where it could go.
    """

    compiled: Compiled
    now: Access
    once_opened: Access
    needed: list[Opening]
    foods: pd.Index
    unobtainable: tuple[str, ...] = ()


def survey(compiled: Compiled, inquiry: Inquiry) -> Survey:
    scenario = without_dates(compiled.scenario)
    compiled = compiled if scenario is compiled.scenario else inquiry.compile(scenario)
    unbounded = Control(inquiry.watch)
    now = _access(compiled, (), unbounded)
    if not (now.is_cut_off | now.lacks_diet).any():
        return Survey(compiled, now, now, [], pd.Index([]))

    every = openings(scenario)
    foods = compiled.labels.foods[on_sale(compiled.problem.network)]
    wide_open = inquiry.compile(opened(scenario, every, foods))
    unobtainable = unobtainable_nutrients(wide_open.problem)
    best = _access(wide_open, unobtainable, unbounded)
    control = inquiry.control(MOST_WORK, MOST_WORK)

    def access_with(chosen: list[Opening], control: Control) -> Access:
        return _access(inquiry.compile(opened(scenario, chosen, foods), control), unobtainable, control)

    def suffices(chosen: list[Opening]) -> bool:
        try:
            return not control.must_stop and access_with(chosen, control).is_as_good_as(best)
        except UNDECIDED:
            return False

    needed = fewest(every, suffices)
    now = _access(compiled, unobtainable, unbounded)
    return Survey(compiled, now, access_with(needed, unbounded), needed, foods, unobtainable)


def _access(compiled: Compiled, nutrients_left_out: tuple[str, ...], control: Control) -> Access:
    lacks_diet = np.zeros(len(compiled.caseloads), bool)
    for diet in diets_of(asking_less(compiled, nutrients_left_out)):
        if not diet.exists(control):
            lacks_diet |= diet.feeds
    rations = compiled.problem.rations
    return Access(reach_of(compiled), lacks_diet, rations.target[rations.ration] > 0)


def way(scenario: Scenario, choice: FormulationName) -> str:
    """What a camp that is cut off does not have."""
    if not scenario.has("paths"):
        return "open route"
    return "open route with a cost of its own" if choice == "arc" else "open path in the paths table"
