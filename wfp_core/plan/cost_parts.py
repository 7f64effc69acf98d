"""The parts of a plan's cost, and the support costs that are charged on them."""

from dataclasses import astuple, dataclass, fields

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import fixed_costs


@dataclass(frozen=True)
class CostSplit:
    procurement: float
    transport: float
    handling: float
    storage: float = 0.0
    cash: float = 0.0
    other: float = 0.0
    distribution: float = 0.0
    fixed: float = 0.0
    direct_support: float = 0.0
    indirect_support: float = 0.0

    @property
    def total(self) -> float:
        return float(sum(astuple(self)))


PARTS = tuple(part.name for part in fields(CostSplit))
BASIC_PARTS = PARTS[:3]
FULL_COST_PARTS = PARTS[PARTS.index("other") :]
PART_LABELS = {part: part.replace("_", " ").capitalize() for part in PARTS} | {
    "other": "Other costs",
    "fixed": "Fixed costs",
}


def by_part(scenario: Scenario, rows: int, **costs: Floats) -> Floats:
    """A column for each of `PARTS`, from those that arise before support costs."""
    settings = scenario.settings
    table = np.zeros((rows, len(PARTS)))
    for part, amounts in costs.items():
        table[:, PARTS.index(part)] = amounts
    for part, share in (("direct_support", settings.direct_support), ("indirect_support", settings.indirect_support)):
        if share:
            table[:, PARTS.index(part)] = share * table.sum(axis=1)
    return table


def parts_that_arise(scenario: Scenario, *, can_store: bool) -> list[str]:
    settings = scenario.settings
    can_arise = {
        "storage": can_store,
        "cash": scenario.has("retail_prices"),
        "other": settings.other_cost_per_mt,
        "distribution": scenario.figures("camps", "distribution_cost_per_mt").any(),
        "fixed": fixed_costs(scenario).any() or scenario.figures("hubs", "fixed_cost").any(),
        "direct_support": settings.direct_support,
        "indirect_support": settings.indirect_support,
    }
    return [part for part in PARTS if can_arise.get(part, True)]
