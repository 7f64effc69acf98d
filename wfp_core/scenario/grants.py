"""What each grant may pay for, and when."""

from dataclasses import dataclass

import numpy as np

from wfp_core.arrays import Flags, Floats, Ints
from wfp_core.scenario.caseloads import ration_names
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.tables import EARMARK_LINES, MODALITIES


@dataclass(frozen=True, eq=False)
class Grants:
    """A row for each grant. The wide flags are by the rows of their table, and `rations` by `ration_names`."""

    amount: Floats
    weight: Floats
    first: Ints
    last: Ints
    suppliers: Flags
    foods: Flags
    camps: Flags
    rations: Flags
    pays_for_stock: Flags
    pays_for_cash: Flags
    pays_for_reserve: Flags
    is_earmarked: Flags

    def __len__(self) -> int:
        return len(self.amount)

    def are_in_force(self, grant: Ints | int, period: Ints) -> Flags:
        return np.asarray((self.first[grant] <= period) & (period <= self.last[grant]))


def grants_of(scenario: Scenario) -> Grants:
    """For a valid scenario."""
    periods = periods_of(scenario)
    count = scenario.size("grants")
    grant = scenario.rows_named("earmarks", "grant")
    kinds, names = (scenario.array("earmarks", column) for column in ("kind", "name"))
    lines = np.array([EARMARK_LINES[kind] for kind in kinds], object)

    def is_tied(*chosen: str) -> Flags:
        return np.bincount(grant[np.isin(lines, chosen)], minlength=count) > 0

    def allowed(line: str, **facts: np.ndarray) -> Flags:
        found = np.tile(~is_tied(line)[:, None], len(next(iter(facts.values()))))
        for row in np.flatnonzero(lines == line):
            found[grant[row]] |= facts[kinds[row]] == names[row]
        return found

    in_kind, as_cash = allowed("modality", modality=np.array(MODALITIES)).T
    sellers = {"supplier": scenario.array("suppliers", "name"), "origin": scenario.array("suppliers", "origin")}
    foods = {"commodity": scenario.array("commodities", "name"), "food_group": scenario.array("commodities", "group")}
    last = periods.position_of(scenario.array("grants", "last"))
    return Grants(
        amount=scenario.figures("grants", "amount"),
        weight=scenario.figures("grants", "weight", 1.0),
        first=periods.position_of(scenario.array("grants", "first")).clip(0),
        last=np.where(last < 0, len(periods) - 1, last),
        suppliers=allowed("source", **sellers) & in_kind[:, None],
        foods=allowed("food", **foods),
        camps=allowed("camp", camp=scenario.array("camps", "name")),
        rations=allowed("ration", ration=np.array(ration_names(scenario), object)),
        pays_for_stock=in_kind & ~is_tied("source"),
        pays_for_cash=as_cash & ~is_tied("source"),
        pays_for_reserve=~is_tied("camp", "ration"),
        is_earmarked=is_tied(*EARMARK_LINES.values()),
    )
