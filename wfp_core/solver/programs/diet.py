"""The rations alone, given what a gram of each food costs delivered to all whom a ration feeds."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from wfp_core.arrays import Floats
from wfp_core.solver.control import Control
from wfp_core.solver.programs.glop import Basis, Optimum, Program, minimise


def best_diet(
    ration: Program,
    per_gram: Floats,
    control: Control,
    weight: float = 1.0,
    budget: float | None = None,
    start: Basis | None = None,
) -> Optimum | None:
    """Add weight * per_gram @ R to the objective, and per_gram @ R <= budget. An infinite cost bars a food."""
    price = np.zeros(len(ration.cost))
    price[: per_gram.size] = per_gram.ravel()
    barred = np.isinf(price)
    if ration.low[barred].any():
        return None
    price[barred] = 0.0
    cost = ration.cost + weight * price
    unit = float(np.abs(cost).max()) / 1e5 or 1.0
    program = replace(ration, cost=cost, high=np.where(barred, 0.0, ration.high), cost_unit=unit)
    if budget is not None:
        scale = _budget_scale(per_gram, budget)
        program = replace(
            program,
            matrix=sparse.csr_array(sparse.vstack([ration.matrix, sparse.csr_array(price[None, :] / scale)])),
            row_low=np.append(ration.row_low, -np.inf),
            row_high=np.append(ration.row_high, budget / scale),
        )
    return minimise(program, control, start and start.resized(*program.matrix.shape[::-1]))


def budget_price(diet: Optimum, per_gram: Floats, budget: float) -> float:
    """By how much a unit more of the budget would lower the objective of a `best_diet` that was given one."""
    return max(-float(diet.duals[-1]), 0.0) / _budget_scale(per_gram, budget)


def _budget_scale(per_gram: Floats, budget: float) -> float:
    return abs(budget) or float(per_gram[np.isfinite(per_gram)].max(initial=0.0)) or 1.0
