"""Cash and vouchers beside food: who gets which, and the prices at which that would change."""

import numpy as np
import pandas as pd

from wfp_core.analysis.marginals.prices import prices_on
from wfp_core.analysis.marginals.sensitivity import Sensitivity
from wfp_core.arrays import Floats
from wfp_core.plan.audit.balances import in_kind
from wfp_core.plan.model import Plan
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiling.labels import KINDS_OF_LIMIT, Step
from wfp_core.solver.result import Result


def food_alone(scenario: Scenario) -> Scenario:
    """A copy with no markets to spend cash in."""
    return scenario.replace(retail_prices=scenario["retail_prices"].iloc[:0])


def transfers(plan: Plan) -> pd.DataFrame:
    """camp, period, people, in_kind_mt, cash_mt, transfer_per_person, cash: for each camp and period with people.

    The transfer is what a person has to spend in the period, over all the camp's rations. `cash` includes the fee.
    """
    scenario = plan.scenario
    periods = plan.proposal.periods.names
    index = pd.MultiIndex.from_product([scenario["camps"]["name"], periods], names=["camp", "period"])
    handed_out = pd.Series(in_kind(plan.proposal).sum(axis=2).ravel(), index)
    table = plan.camp_shares.query("~is_left_out").groupby(["camp", "period"], sort=False)[["people"]].sum()
    bought = plan.cash.groupby(["camp", "period"])[["mt", "cost"]].sum().reindex(table.index, fill_value=0.0)
    value = bought["cost"] / (1 + scenario.settings.cash_fee) / table["people"]
    table = table.assign(in_kind_mt=handed_out, cash_mt=bought["mt"], transfer_per_person=value, cash=bought["cost"])
    return table.reset_index()


def flip_prices(result: Result) -> pd.DataFrame:
    """camp, period, commodity, price_per_mt, flip_price_per_mt, cash_mt: for each market price of a food eaten there.

    Below `flip_price_per_mt` the next tonne is cheaper by cash, and above it in kind. It is NaN where the food cannot
    come in kind, or where it depends on a reserve that is missed. It is a marginal value, with the ration held as it
    is. Both prices are the market's own, without the fee or support costs.
    """
    sensitivity = Sensitivity.of(result)
    network = sensitivity.problem.network
    labels = sensitivity.compiled.labels
    prices = prices_on(sensitivity.compiled)
    is_market = labels.step == Step.BUY_WITH_CASH
    food, arc = np.nonzero(np.isfinite(network.cost) & is_market)
    node = network.head[arc]
    is_rule = labels.limits[0] == KINDS_OF_LIMIT.index("rules")

    def flip_at(each: Sensitivity) -> Floats:
        """Where the market's full cost, with what the rules add to it, equals that of the same food in kind."""
        landed = each.landed(np.where(is_market, np.inf, 0.0))[food, node - network.depots]
        for_rules = network.limits.charged(np.zeros(network.cost.shape), each.duals.limits * is_rule)[food, arc]
        return (landed - for_rules) / each.account_weights[labels.period[node]] / prices.passed_on[food, arc]

    flip = sensitivity.in_money(flip_at)
    table = pd.DataFrame(
        {
            "camp": labels.sites[labels.site[node]],
            "period": np.array(labels.periods.names)[labels.period[node]],
            "commodity": labels.foods[food],
            "price_per_mt": prices.quoted[food, arc].round(6),
            "flip_price_per_mt": np.where(np.isfinite(flip), flip.clip(0), np.nan),
        }
    )
    plan = sensitivity.plan
    keys = ["camp", "period", "commodity"]
    eaten = plan.camp_shares.merge(plan.baskets[["basket", "period", "grams"]])
    eaten = eaten.assign(commodity=eaten["grams"].map(list)).explode("commodity")[keys].drop_duplicates()
    table = eaten.astype("str").merge(table).merge(plan.cash[[*keys, "mt"]], "left")
    return table.rename(columns={"mt": "cash_mt"}).fillna({"cash_mt": 0.0})
