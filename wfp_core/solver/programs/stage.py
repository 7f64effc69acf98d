"""One linear program of a goal, and its rows for the rations, which every formulation shares.

Variables: the grams R_rk of each food k in each ration r; one level s, to which shares are raised; and, where
coverage counts, c_l for each nutrient minimum. Each row is divided by its requirement, to keep GLOP's numbers near 1.
"""

from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
from scipy import sparse

from wfp_core.arrays import Flags, Floats
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.problem.rations import Rations
from wfp_core.solver.programs.glop import Program

Aim = Literal["cost", "share", "coverage", "overflow", "elastic"]


@dataclass(frozen=True, eq=False)
class Stage:
    """What to optimise, and what to keep.

    cost:       the least cost, with accounts' weights and soft limits' penalties unless it `counts_only_money`
    share:      the highest level, within `levels`, that all `rising` rations reach; None stands for every ration
    coverage:   the highest mean coverage of nutrients
    overflow:   a first phase: the fewest tonnes over the limits, each at its figure in `penalties` if that is given
    elastic:    the same, but a limit whose penalty is infinite must hold, so there may be no feasible point

    Every other ration keeps its share in `shares`, up to its target. `funds` are rows of the program. `ceiling` is not:
    it only stops a plan whose objective is higher from being accepted as near enough while a better one may exist.

    `penalties` has a figure for each limit and then each fund, whose money counts in typical tonnes.

    With `essentials_only`, important minimums count only towards coverage, and those that have a floor hold at their
    ration's share in `floors`. `bounds` holds the least and the most grams of each ration's foods.
    `decided` pins each of the network's decisions that is not NaN in it.
    """

    aim: Aim = "cost"
    shares: Floats | float = 1.0
    rising: Flags | None = None
    coverage: float = 0.0
    funds: Funds = field(default_factory=Funds)
    ceiling: float | None = None
    penalties: Floats | None = None
    essentials_only: bool = False
    bounds: tuple[Floats, Floats] | None = None
    floors: Floats | float = 0.0
    levels: tuple[float, float] = (0.0, 1.0)
    counts_only_money: bool = False
    decided: Floats | None = None

    def keeping(self, aim: Aim, shares: Floats, **changes: Any) -> "Stage":
        """Another aim for the same rations, which keep these shares. A first phase counts only the hard limits."""
        penalties = np.isinf(self.penalties).astype(float) if aim == "overflow" and self.penalties is not None else None
        unset: dict[str, Any] = {"rising": None, "ceiling": None, "levels": (0.0, 1.0)}
        return replace(self, aim=aim, shares=shares, penalties=penalties, **unset, **changes)

    @property
    def weighs_misses(self) -> bool:
        return self.aim == "cost" and not self.counts_only_money

    @property
    def is_pinned(self) -> bool:
        """Whether it is for one choice of whole rations or lumps."""
        return self.bounds is not None or self.decided is not None

    @property
    def cost_weight(self) -> float:
        return float(self.aim == "cost")

    @property
    def counts_tonnes(self) -> bool:
        """Whether the objective is in tonnes. Otherwise it is in money."""
        return self.aim in ("overflow", "elastic")

    @property
    def bounds_every_plan(self) -> bool:
        """Whether a bound on its objective is one on the cost of any plan, and not just for one choice of rations."""
        return self.aim == "cost" and not self.is_pinned

    @property
    def starts_from_nothing(self) -> bool:
        """Whether every ration rises from 0, so that no ration asks for any food."""
        are_all_rising = self.rising is None or bool(self.rising.all())
        return (
            self.aim == "share"
            and are_all_rising
            and not self.is_pinned
            and not np.any(self.floors)
            and not self.levels[0]
        )

    def is_rising(self, rations: Rations) -> Flags:
        return np.full(len(rations), self.aim == "share") if self.rising is None else self.rising

    def shares_at(self, rations: Rations, level: float) -> Floats:
        return np.where(self.is_rising(rations), level, np.minimum(self.shares, rations.target))

    def least_shares(self, rations: Rations) -> Floats:
        return self.shares_at(rations, self.levels[0])

    def highest_level(self, rations: Rations) -> float:
        return float(rations.target[self.is_rising(rations)].min(initial=self.levels[1]))


def ration_program(rations: Rations, stage: Stage, reward: float = 1.0) -> Program:
    """The rows over (R, s, c), with `reward` as the worth of a whole share or of full coverage.

    minimums:  amounts @ R / minimum >= s if the ration is rising, else its share, or its floor if it is waived
    maximums:  amounts @ R <= maximum
    coverage:  amounts @ R / minimum >= c_l,  c_l <= the target,  and  weights @ c >= stage.coverage
    """
    grams = len(rations) * rations.foods
    requirements = len(rations.requirements)
    is_tracked = stage.aim == "coverage" or stage.coverage
    tracked, weights, caps = rations.coverage if is_tracked else (np.zeros(0, np.int64), np.zeros(0), np.zeros(0))
    own = rations.shares_of_requirements.tocoo()
    is_waived = rations.is_important & stage.essentials_only
    raised = np.flatnonzero(rations.is_minimum & ~is_waived & stage.is_rising(rations)[rations.ration_of_requirement])
    blocks = [(own.row, own.col, own.data), (raised, np.full(len(raised), grams), -np.ones(len(raised)))]
    row_low = np.where(rations.is_minimum, stage.shares_at(rations, 0.0)[rations.ration_of_requirement], -np.inf)
    floors = np.where(
        rations.has_floor, np.broadcast_to(stage.floors, len(rations))[rations.ration_of_requirement], 0.0
    )
    row_low[is_waived] = np.where(floors > 0, floors, -1.0)[is_waived]
    row_high = np.where(rations.is_minimum, np.inf, np.where(rations.is_zero, 0.0, 1.0))
    cost = np.zeros(grams + 1 + len(tracked))
    cost[grams] = -reward if stage.aim == "share" else 0.0

    if len(tracked):
        given = rations.shares_of_requirements[tracked].tocoo()
        each = np.arange(len(tracked))
        blocks.append((requirements + given.row, given.col, given.data))
        blocks.append((requirements + each, grams + 1 + each, -np.ones(len(each))))
        blocks.append((np.full(len(each), requirements + len(each)), grams + 1 + each, weights))
        row_low = np.concatenate([row_low, np.zeros(len(each)), [stage.coverage]])
        row_high = np.concatenate([row_high, np.full(len(each) + 1, np.inf)])
        if stage.aim == "coverage":
            cost[grams + 1 :] = -reward * weights

    rows, columns, entries = (np.concatenate(part) for part in zip(*blocks, strict=True))
    matrix = sparse.csr_array((entries, (rows, columns)), shape=(len(row_low), len(cost)))
    high = np.concatenate([np.where(rations.may_hold.ravel(), np.inf, 0.0), [stage.highest_level(rations)], caps])
    low = np.zeros(len(cost))
    low[grams] = min(stage.levels[0], high[grams])
    if stage.bounds:
        low[:grams] = stage.bounds[0].ravel()
        high[:grams] = np.minimum(high[:grams], stage.bounds[1].ravel())
    return Program(cost, matrix, row_low, row_high, low, high)
