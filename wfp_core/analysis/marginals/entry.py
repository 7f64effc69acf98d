"""The price at which a food now left out would enter the ration."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wfp_core.analysis.marginals.optimum import A_HAIR, Optimum
from wfp_core.solver.ration import Limit, Ration
from wfp_core.solver.reach import landed_costs, on_sale
from wfp_core.solver.result import Result

A_PINCH_GRAMS = 1e-3


def entry_prices(result: Result) -> pd.DataFrame:
    """commodity, price_per_mt, entry_price_per_mt, cut_per_mt, remark, confirmed: for each food left out.

    The food enters once every supplier's price falls by `cut_per_mt`. `price_per_mt` is the mean price at the
    suppliers that would deliver it most cheaply.
    """
    optimum = Optimum.of(result)
    network, ration, rows = optimum.problem.network, optimum.problem.ration, []
    tonnes, chosen = network.demand.sum(), set(optimum.plan.ration["commodity"])
    banned = ration.amounts[[limit.amount == 0 for limit in ration.limits]].sum(axis=0) > 0
    delivered, dearer, free = (
        (landed_costs(network, optimum.problem.rated, optimum.duals.tolls, factor) * network.demand).sum(axis=1)
        for factor in (1.0, 1 + A_HAIR, 0.0)
    )
    for food, name in enumerate(network.foods if tonnes else ()):
        if name in chosen:
            continue
        price, cut, confirmed = np.nan, np.nan, True
        if not on_sale(network)[food]:
            remark = "Nobody sells it"
        elif np.isinf(delivered[food]) or banned[food]:
            remark = "A maximum of 0 keeps it out" if banned[food] else "It cannot reach every camp"
        else:
            price = float(f"{(dearer[food] - delivered[food]) / A_HAIR / tonnes:.7g}")
            extra, confirmed = _cost_of_a_gram(optimum, food, delivered[food])
            cut = extra / tonnes
            remark = "" if cut <= price else _why_not(extra, delivered[food] - free[food])
        rows.append((name, price, price - cut if cut <= price else np.nan, cut, remark, confirmed))
    columns = ["commodity", "price_per_mt", "entry_price_per_mt", "cut_per_mt", "remark", "confirmed"]
    found = pd.DataFrame(rows, columns=columns)
    nearness = (found["cut_per_mt"] / found["price_per_mt"]).to_numpy(float)
    return found.iloc[np.argsort(nearness, kind="stable")].reset_index(drop=True)


def _cost_of_a_gram(optimum: Optimum, food: int, delivered: float) -> tuple[float, bool]:
    """What forcing the food into the ration adds to the cost, for each gram; NaN if it cannot be done."""
    ration = optimum.problem.ration
    pinch = Limit("commodities", food, "", "min_g", A_PINCH_GRAMS)
    forced = Ration((*ration.limits, pinch), np.vstack([ration.amounts, np.eye(ration.foods)[food]]))
    again, confirmed = optimum.again(replace(optimum.problem, ration=forced))
    if not confirmed:
        return max(delivered - float(optimum.duals.limits / ration.scale @ ration.amounts[:, food]), 0.0), False
    return max(again.limit_duals[-1] / A_PINCH_GRAMS, 0.0) if again else np.nan, True


def _why_not(extra: float, saved_if_free: float) -> str:
    if np.isnan(extra):
        return "The limits leave no room for it"
    return "Not worth including even if free" if extra >= saved_if_free else "Only with a cut at a nearer supplier"
