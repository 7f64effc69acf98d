"""What the limits cost at the margin, from the duals of the least-cost program.

Where limits bind together (a full hub behind a full road), the duals are not unique and may promise a saving that
loosening one limit alone does not give. So each figure is confirmed: loosen that limit by a hair, solve again, and
read the dual there. On large scenarios that would take too long, and the figures are marked as unconfirmed.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from wfp_core.analysis.naming import limit_unit, row_names
from wfp_core.arrays import Floats, rows_where
from wfp_core.plan.model import Plan
from wfp_core.plan.proposal import GRAMS_PER_TONNE
from wfp_core.solver.compiled import Compiled, compile_problem, fastest_equivalent
from wfp_core.solver.control import Control, SolverFailure
from wfp_core.solver.network import LIMITED_TABLES
from wfp_core.solver.ration import Limit, Ration, Stage
from wfp_core.solver.reach import landed_costs
from wfp_core.solver.result import Duals, Result
from wfp_core.solver.solution import Solution

CONFIRMED_UP_TO_ARC_VARIABLES = 50_000
A_HAIR, A_PINCH_GRAMS, NEGLIGIBLE = 1e-6, 1e-3, 1e-7


def has_marginals(result: Result) -> bool:
    """Savings are defined only at a proven least cost, and a plan under 100% minimises something else first."""
    return result.status == "optimal" and result.plan is not None and result.plan.coverage == 1


@dataclass(frozen=True)
class _Optimum:
    plan: Plan
    duals: Duals
    problem: Compiled

    @classmethod
    def of(cls, result: Result) -> "_Optimum":
        if not has_marginals(result) or result.plan is None or result._duals is None:
            raise ValueError("Marginal values need an optimal plan that gives a full ration.")
        choice = fastest_equivalent(result.scenario, result.formulation)
        return cls(result.plan, result._duals, compile_problem(result.scenario, choice, result.goal))

    @property
    def is_small(self) -> bool:
        return self.problem.network.cost.size <= CONFIRMED_UP_TO_ARC_VARIABLES

    @cached_property
    def landed(self) -> Floats:
        return landed_costs(self.problem.network, self.problem.rated, self.duals.tolls)

    def again(self, changed: Compiled) -> tuple[Solution | None, bool]:
        """The changed problem's optimum, and whether it could be established."""
        try:
            return (changed.formulation(Control()).optimise(Stage()), True) if self.is_small else (None, False)
        except SolverFailure:
            return None, False


def bottlenecks(result: Result) -> pd.DataFrame:
    """table, name, capacity_mt, saving_per_mt, confirmed: each capacity where one more tonne would save money."""
    optimum = _Optimum.of(result)
    network, rows = optimum.problem.network, []
    limits, least = network.capacities, NEGLIGIBLE * network.typical_cost
    names = {table: row_names(result.scenario, table) for table in LIMITED_TABLES}
    for at in rows_where(optimum.duals.tolls > least):
        roomier = limits.mt + (np.arange(len(limits)) == at) * A_HAIR * (1 + optimum.plan.tonnes)
        again, _ = optimum.again(
            replace(optimum.problem, network=replace(network, capacities=replace(limits, mt=roomier)))
        )
        saving, table = (again.tolls if again else optimum.duals.tolls)[at], LIMITED_TABLES[limits.table[at]]
        if saving > least:
            rows.append((table, names[table][limits.row[at]], limits.mt[at], saving, again is not None))
    found = pd.DataFrame(rows, columns=["table", "name", "capacity_mt", "saving_per_mt", "confirmed"])
    return found.sort_values("saving_per_mt", ascending=False, kind="stable", ignore_index=True)


def limit_costs(result: Result) -> pd.DataFrame:
    """table, name, limit, amount, unit, saving_per_unit, saving_per_percent, confirmed.

    A row for every nutrient minimum, and for each other ration limit that costs money. The savings are for the whole
    period, from loosening the limit by one unit a day, or by 1% of itself.
    """
    optimum = _Optimum.of(result)
    ration, rows, least = optimum.problem.ration, [], NEGLIGIBLE * optimum.plan.total_cost
    for at, limit in enumerate(ration.limits):
        dual, confirmed = abs(optimum.duals.limits[at]), True
        if dual > least:
            looser = limit._replace(
                amount=limit.amount + 10 * A_HAIR * ration.scale[at] * (-1 if limit.is_minimum else 1)
            )
            changed = Ration((*ration.limits[:at], looser, *ration.limits[at + 1 :]), ration.amounts)
            again, _ = optimum.again(replace(optimum.problem, ration=changed))
            if confirmed := again is not None:
                dual = abs(again.limit_duals[at]) * ration.scale[at] / changed.scale[at]
        if dual > least or at in ration.covered:
            per_unit = dual / ration.scale[at] * (dual > least)
            kind, unit = "minimum" if limit.is_minimum else "maximum", limit_unit(result.scenario, limit)
            rows.append(
                (limit.table, limit.name, kind, limit.amount, unit, per_unit, per_unit * limit.amount / 100, confirmed)
            )
    columns = ["table", "name", "limit", "amount", "unit", "saving_per_unit", "saving_per_percent", "confirmed"]
    return pd.DataFrame(rows, columns=columns).sort_values(
        "saving_per_percent", ascending=False, kind="stable", ignore_index=True
    )


def entry_prices(result: Result) -> pd.DataFrame:
    """commodity, price_per_mt, entry_price_per_mt, cut_per_mt, remark, confirmed: for each food left out.

    The food enters once every supplier's price falls by `cut_per_mt`. The prices shown are the cheapest supplier's.
    """
    optimum = _Optimum.of(result)
    network, ration, rows = optimum.problem.network, optimum.problem.ration, []
    tonnes_per_gram, chosen = network.demand.sum(), set(optimum.plan.ration["commodity"])
    worth = optimum.duals.limits / ration.scale @ ration.amounts
    banned = ration.amounts[[limit.amount == 0 for limit in ration.limits]].sum(axis=0) > 0
    for food, name in enumerate(network.foods if tonnes_per_gram else ()):
        if name in chosen:
            continue
        price, delivered = network.price[food, : network.suppliers].min(), optimum.landed[food] @ network.demand
        cut, confirmed = np.nan, True
        if np.isinf(price):
            price, remark = np.nan, "Nobody sells it"
        elif np.isinf(delivered) or banned[food]:
            remark = "A maximum of 0 keeps it out" if banned[food] else "It cannot reach every camp"
        else:
            pinch = Limit("commodities", food, name, "min_g", A_PINCH_GRAMS)
            forced = Ration((*ration.limits, pinch), np.vstack([ration.amounts, np.eye(ration.foods)[food]]))
            again, confirmed = optimum.again(replace(optimum.problem, ration=forced))
            if again or not confirmed:
                cut = (
                    max(again.limit_duals[-1] / A_PINCH_GRAMS if again else delivered - worth[food], 0)
                    / tonnes_per_gram
                )
            remark = (
                ""
                if cut <= price
                else "Not worth including even if free"
                if cut > price
                else "The limits leave no room for it"
            )
        rows.append((name, price, price - cut if cut <= price else np.nan, cut, remark, confirmed))
    found = pd.DataFrame(
        rows, columns=["commodity", "price_per_mt", "entry_price_per_mt", "cut_per_mt", "remark", "confirmed"]
    )
    return found.iloc[
        np.argsort((found["cut_per_mt"] / found["price_per_mt"]).to_numpy(float), kind="stable")
    ].reset_index(drop=True)


def camp_costs(result: Result) -> pd.DataFrame:
    """`plan.camps`, dearest per person first, with `marginal_per_person_day`: the cost of one more person there."""
    optimum = _Optimum.of(result)
    network, grams = optimum.problem.network, optimum.plan.ration.set_index("commodity")["grams"]
    per_person = grams.to_numpy() @ optimum.landed[network.foods.get_indexer(grams.index)] / GRAMS_PER_TONNE
    camps = optimum.plan.camps
    camps["marginal_per_person_day"] = camps["camp"].map(pd.Series(per_person, network.sites[network.camps]))
    return camps.sort_values("cost_per_person_day", ascending=False, kind="stable", ignore_index=True)
