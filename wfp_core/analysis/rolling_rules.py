"""What is left of each rule that adds several periods up, once the first of them is over."""

import math

import numpy as np
import pandas as pd

from wfp_core.plan.audit.rules import measured
from wfp_core.plan.model import Plan
from wfp_core.scenario.model import Scenario

# Bounds are rounded outwards, so that what just kept to a rule still does.
_STEPS = 10**6


def rules_under_way(plan: Plan) -> pd.DataFrame:
    """The rows of the rules table that add up the first period and later ones, with the bounds for the later ones.

    Tonnes are less what the first period did. A share is the one that brings the whole span to the rule's own, at the
    tonnes that this plan has for the later periods.
    """
    rules = plan.scenario["rules"]
    first, last = plan.proposal.periods.spans(rules)
    chosen = np.flatnonzero((first == 0) & (last > 0) & ~rules["each_period"].to_numpy(bool))
    left = rules.iloc[chosen].copy()
    for row, end, rule in zip(left.index, last[chosen], left.to_dict("records"), strict=True):
        counted, whole = (mt[: end + 1] for mt in measured(plan.proposal, rule))
        bounds = np.array([rule["min"], rule["max"]])
        if rule["unit"] != "share":
            left.loc[row, ["min", "max"]] = _outwards(bounds - counted[0], math.inf)
        elif later := whole[1:].sum():
            left.loc[row, ["min", "max"]] = _outwards((bounds * whole.sum() - counted[0]) / later, 1.0)
    return left.assign(unit=left["unit"].replace("", "mt"))


def with_rules_left(scenario: Scenario, plan: Plan) -> Scenario:
    """`scenario` is the plan's own, perhaps with rows added at the end of its rules."""
    if (left := rules_under_way(plan)).empty:
        return scenario
    rules = scenario["rules"].copy()
    for column in ("min", "max", "unit"):
        rules.loc[left.index, column] = left[column]
    return scenario.replace(rules=rules)


def _outwards(bounds: np.ndarray, most: float) -> list[float]:
    least, greatest = bounds.clip(0, most) * _STEPS
    return [np.floor(least + 1e-3) / _STEPS, np.ceil(greatest - 1e-3) / _STEPS + 0.0]
