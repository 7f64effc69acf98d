"""The target, floor and priority of each caseload's ration."""

from typing import NamedTuple

import numpy as np

from wfp_core.arrays import Floats, positions
from wfp_core.scenario.caseloads import Caseloads
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import periods_of


class Priorities(NamedTuple):
    """By caseload. No floor is above its target."""

    target: Floats
    floor: Floats
    rank: Floats


def has_reduced_targets(scenario: Scenario) -> bool:
    """Whether any ration is planned at less than a full one."""
    return scenario.has("ration_shares") and bool((scenario.figures("ration_shares", "target", 1.0) < 1).any())


def ration_aimed_at(scenario: Scenario) -> str:
    """What to call the ration that meets every target, in a sentence."""
    return "the planned ration" if has_reduced_targets(scenario) else "a full ration"


def priorities_of(scenario: Scenario, caseloads: Caseloads) -> Priorities:
    """For a valid scenario."""
    blanks = {"target": 1.0, "floor": 0.0, "priority": 1.0}
    if not scenario.has("ration_shares"):
        return Priorities(*(np.full(len(caseloads), blank) for blank in blanks.values()))
    periods = periods_of(scenario)
    row, period = periods.in_force(scenario["ration_shares"])
    ration = positions(scenario.array("ration_shares", "ration"), caseloads.rations)[row]
    found = []
    for column, blank in blanks.items():
        # The last row takes what is written for rations that nobody is on.
        table = np.full((len(caseloads.rations) + 1, len(periods)), blank)
        table[ration, period] = scenario.figures("ration_shares", column, blank)[row]
        found.append(table[caseloads.ration, caseloads.period])
    return Priorities(*found)
