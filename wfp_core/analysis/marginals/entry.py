"""The price at which a food now left out would enter a ration."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wfp_core.analysis.marginals.entry_search import cut_that_enters
from wfp_core.analysis.marginals.prices import prices_on
from wfp_core.analysis.marginals.sensitivity import A_HAIR, Sensitivity
from wfp_core.arrays import Flags, Floats
from wfp_core.solver.problem.rations import Rations, Requirement
from wfp_core.solver.problem.reach import landed_costs, on_sale
from wfp_core.solver.result import Result

A_PINCH_GRAMS = 1e-3
NOT_KNOWN = "Not known, because of the reserve"


def entry_prices(result: Result) -> pd.DataFrame:
    """commodity, price_per_mt, entry_price_per_mt, cut_per_mt, remark, confirmed: for each food left out.

    The food enters once every supplier's price falls by `cut_per_mt`. `price_per_mt` is the mean price at the
    suppliers that would deliver it most cheaply. Both are for the ration and period that it would enter first.
    They are the suppliers' own prices, without other costs or support costs.
    """
    sensitivity = Sensitivity.by_the_gram(result)
    network = sensitivity.problem.network
    rations = sensitivity.problem.rations
    prices = prices_on(sensitivity.compiled)
    as_paid = prices.passed_on * sensitivity.account_weights[network.accounts.account]

    def landed(change: Floats | float) -> Floats:
        return rations.per_gram(landed_costs(sensitivity.problem, sensitivity.surcharge + change))

    def per_gram(amounts: Floats) -> Floats:
        """By ration and food, the sum of these along the cheapest ways."""
        hair = A_HAIR * network.typical_cost / (amounts.max(initial=0.0) or 1.0)
        with np.errstate(invalid="ignore"):
            return (landed(hair * amounts) - delivered) / hair

    delivered = landed(0.0)
    free = landed(-as_paid * prices.quoted)
    tonnes, bill, saved_by_a_cut = map(per_gram, (prices.tonnes, prices.tonnes * prices.quoted, as_paid))
    worth = (rations.shares_of_requirements.T @ sensitivity.duals.requirements).reshape(delivered.shape)
    is_banned = _is_banned(rations)
    chosen = set(sensitivity.plan.foods["commodity"])
    rows = []
    for food, name in enumerate(sensitivity.compiled.labels.foods if len(rations) else ()):
        if name in chosen:
            continue
        lacking = np.where(is_banned[:, food], np.inf, delivered[:, food] - worth[:, food])
        at = int(np.argmin(lacking / rations.size)), food
        price = np.nan
        cut = np.nan
        confirmed = True
        if not on_sale(network)[food]:
            remark = "Nobody sells it"
        elif np.isinf(lacking).all():
            remark = "A maximum of 0 keeps it out" if is_banned[:, food].all() else "It cannot reach every camp"
        else:
            price = float(f"{bill[at] / (tonnes[at] or 1.0):.7g}")
            extra, confirmed = _cost_of_a_gram(sensitivity, *at, max(float(lacking[at[0]]), 0.0))
            cut = extra / (saved_by_a_cut[at] or rations.size[at[0]])
            remark = "" if cut <= price else _why_not(extra, delivered[at] - free[at])
            if sensitivity.has_soft_limits and (confirmed or sensitivity.misses_reserve):
                cut, remark = _with_a_reserve(sensitivity, food, price, cut)
        rows.append((name, price, price - cut if cut <= price else np.nan, cut, remark, confirmed))
    columns = ["commodity", "price_per_mt", "entry_price_per_mt", "cut_per_mt", "remark", "confirmed"]
    found = pd.DataFrame(rows, columns=columns)
    nearness = (found["cut_per_mt"] / found["price_per_mt"]).to_numpy(float)
    return found.iloc[np.argsort(nearness, kind="stable")].reset_index(drop=True)


def _with_a_reserve(sensitivity: Sensitivity, food: int, price: float, guess: float) -> tuple[float, str]:
    """The cut and the remark."""
    cut = cut_that_enters(sensitivity, food, price if np.isnan(guess) else guess) if sensitivity.is_small else np.nan
    if np.isnan(cut):
        return cut, NOT_KNOWN
    if np.isinf(cut):
        return np.nan, _why_not(guess, -np.inf)
    return cut, "" if cut <= price else _why_not(guess, np.inf)


def _is_banned(rations: Rations) -> Flags:
    """By ration and food."""
    against_zero: Floats = rations.shares_of_requirements.T @ rations.is_zero.astype(float)
    return (against_zero > 0).reshape(rations.may_hold.shape) | ~rations.may_hold


def _cost_of_a_gram(sensitivity: Sensitivity, ration: int, food: int, unconfirmed: float) -> tuple[float, bool]:
    """What forcing the food into the ration adds to the cost, for each gram; NaN if it cannot be done."""
    rations = sensitivity.problem.rations
    pinch = Requirement("commodities", food, "min_g", "commodities", "", A_PINCH_GRAMS)
    spec = list(rations.specs)
    spec[ration] = spec[ration].with_requirement(pinch, np.eye(rations.foods)[food])
    forced = replace(rations, specs=tuple(spec))
    again, confirmed = sensitivity.again(replace(sensitivity.problem, rations=forced))
    if not confirmed:
        return unconfirmed, False
    return max(
        again.duals.requirements[forced.requirements.index(pinch)] / A_PINCH_GRAMS, 0.0
    ) if again else np.nan, True


def _why_not(extra: float, saved_if_free: float) -> str:
    if np.isnan(extra):
        return "The limits leave no room for it"
    return "Not worth including even if free" if extra >= saved_if_free else "Only with a cut at a nearer supplier"
