"""What a solver hands to the audit."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd

from wfp_core.arrays import Floats
from wfp_core.scenario.model import Scenario

Goal = Literal["least-cost", "best-coverage"]
GRAMS_PER_TONNE = 1e6


@dataclass(frozen=True, eq=False)
class Proposal:
    """An unchecked answer.

    `grams` follows the commodities table. `flows` has from, to, commodity and mt. `rated_paths` has
    path, commodity and mt, and is given only when transport is charged at the paths table's rates.
    """

    scenario: Scenario
    goal: Goal
    grams: Floats
    flows: pd.DataFrame
    claimed_cost: float
    rated_paths: pd.DataFrame | None = None
    share: float = 1.0
    camps_left_out: tuple[str, ...] = ()
    nutrients_left_out: tuple[str, ...] = ()

    @property
    def people_fed(self) -> Floats:
        """For each row of the camps table."""
        camps = self.scenario["camps"]
        people = camps["people"].mask(camps["name"].isin(self.camps_left_out), 0.0)
        return people.to_numpy(float)
