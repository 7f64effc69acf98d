"""The ration's variables and rows, shared by every formulation.

Variables: grams R_k of each commodity; the share s of every minimum; and, for each nutrient that has a
minimum, its coverage c_l. Each row is divided by its limit, which keeps GLOP's numbers near 1.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from scipy import sparse

from wfp_core.arrays import Floats, Ints, positions
from wfp_core.scenario.model import Scenario
from wfp_core.solver.glop import Program

Aim = Literal["cost", "share", "coverage", "overflow"]


@dataclass(frozen=True)
class Stage:
    """One linear program: what it optimises, and what it must keep.

    `budget` is a row of the program. `ceiling` is not: it only stops a plan that costs more from
    being accepted as near enough while a cheaper one may exist.
    """

    aim: Aim = "cost"
    share: float = 1.0
    coverage: float = 0.0
    budget: float | None = None
    ceiling: float | None = None

    @property
    def cost_weight(self) -> float:
        return float(self.aim == "cost")


class Limit(NamedTuple):
    """The cell of the scenario that a row enforces."""

    table: str
    row: int
    name: str
    column: str
    amount: float

    @property
    def is_minimum(self) -> bool:
        return self.column.startswith("min")


@dataclass(frozen=True, eq=False)
class Ration:
    """`amounts` has a row for each of `limits`: what one gram of each commodity counts towards it."""

    limits: tuple[Limit, ...]
    amounts: Floats

    @property
    def foods(self) -> int:
        return int(self.amounts.shape[1])

    @cached_property
    def scale(self) -> Floats:
        return np.array([limit.amount or 1.0 for limit in self.limits])

    @cached_property
    def covered(self) -> Ints:
        """The limits that are nutrient minimums."""
        return np.flatnonzero([limit.table == "nutrients" and limit.is_minimum for limit in self.limits])

    def program(self, stage: Stage, reward: float = 1.0) -> Program:
        """The rows over (R, s, c), with `reward` as the worth of a whole share or of full coverage.

        minimums:  amounts @ R / minimum - s >= 0
        maximums:  amounts @ R <= maximum
        coverage:  amounts @ R / minimum - c_l >= 0,  and  mean(c) >= stage.coverage
        """
        is_minimum = np.array([limit.is_minimum for limit in self.limits], bool)
        tracked = self.covered if stage.aim == "coverage" or stage.coverage else self.covered[:0]
        foods, count, extra = self.foods, len(self.limits), len(tracked)
        matrix = np.zeros((count + extra + bool(extra), foods + 1 + extra))
        matrix[:count, :foods] = self.amounts / self.scale[:, None]
        matrix[:count, foods] = -1.0 * is_minimum
        row_low, row_high = np.zeros(len(matrix)), np.full(len(matrix), np.inf)
        row_low[:count][~is_minimum] = -np.inf
        row_high[:count][~is_minimum] = [float(limit.amount > 0) for limit in self.limits if not limit.is_minimum]

        cost, low = np.zeros((2, matrix.shape[1]))
        high = np.concatenate([np.full(foods, np.inf), np.ones(1 + extra)])
        if stage.aim == "share":
            cost[foods] = -reward
        else:
            low[foods] = high[foods] = stage.share
        if extra:
            matrix[count:-1, :foods] = matrix[tracked, :foods]
            matrix[count:-1, foods + 1 :] = -np.eye(extra)
            matrix[-1, foods + 1 :], row_low[-1] = 1 / extra, stage.coverage
            cost[foods + 1 :] = -reward / extra * (stage.aim == "coverage")
        return Program(cost, sparse.csr_array(matrix), row_low, row_high, low, high)

    def mean_coverage(self, grams: Floats) -> float:
        coverage = self.amounts[self.covered] @ grams / self.scale[self.covered]
        return float(np.minimum(coverage, 1).mean()) if len(coverage) else 0.0


def compile_ration(scenario: Scenario, nutrients_left_out: tuple[str, ...] = ()) -> Ration:
    foods, nutrients, groups = (scenario[table] for table in ("commodities", "nutrients", "food_groups"))
    nutrition = scenario["nutrition"]
    per_100g = np.array([nutrition[name].to_numpy() for name in nutrients["name"].tolist()])
    content = np.nan_to_num(per_100g[:, positions(foods["name"], nutrition["commodity"])]) / 100
    members = positions(foods["group"], groups["name"]) == np.arange(len(groups))[:, None]

    limits, amounts = [], []
    for table, suffix, rows in (
        ("nutrients", "per_day", content),
        ("commodities", "g", np.eye(len(foods))),
        ("food_groups", "g", members),
    ):
        if scenario.settings.fixed_ration and table != "commodities":
            continue
        frame = scenario[table]
        names, low, high = frame["name"].tolist(), f"min_{suffix}", f"max_{suffix}"
        for row, (name, least, most) in enumerate(zip(names, frame[low].tolist(), frame[high].tolist(), strict=True)):
            if least > 0 and not (table == "nutrients" and name in nutrients_left_out):
                limits.append(Limit(table, row, name, low, least))
                amounts.append(rows[row])
            if most >= 0:
                limits.append(Limit(table, row, name, high, most))
                amounts.append(rows[row])
    return Ration(tuple(limits), np.array(amounts, float).reshape(len(limits), len(foods)))
