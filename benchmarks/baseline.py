"""The textbook arc program for a generated scenario, as one sparse matrix. It shares nothing with the solver."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.optimize import linprog

from wfp_core import Scenario
from wfp_core.arrays import Floats

# Variables, the columns that say which row each belongs to, and their coefficient there.
Term = tuple[pd.DataFrame, list[str], Any]


class Textbook:
    """Minimise cost @ x with low <= matrix @ x <= high and 0 <= x <= most."""

    def __init__(self) -> None:
        self.cost = np.zeros(0)
        self.most = np.zeros(0)
        self.blocks: list[sparse.csr_array] = []
        self.low: list[Floats] = []
        self.high: list[Floats] = []

    def variables(self, rows: pd.DataFrame, cost: Any = 0.0, most: Any = np.inf) -> pd.DataFrame:
        """All variables must be made before the first row."""
        numbered = rows.assign(column=len(self.cost) + np.arange(len(rows)))
        self.cost = np.append(self.cost, np.broadcast_to(cost, len(rows)))
        self.most = np.append(self.most, np.broadcast_to(most, len(rows)))
        return numbered

    def require(self, keys: pd.DataFrame, terms: list[Term], low: Any, high: Any) -> None:
        """A row for each key, adding up the variables that match it."""
        block = sparse.csr_array((len(keys), len(self.cost)))
        for variables, columns, factor in terms if len(keys) else ():
            row = pd.MultiIndex.from_frame(keys).get_indexer(pd.MultiIndex.from_frame(variables[columns]))
            entries = np.broadcast_to(factor, len(row))[row >= 0], (row[row >= 0], variables["column"][row >= 0])
            block += sparse.csr_array(entries, block.shape)
        self.blocks.append(block)
        self.low.append(np.broadcast_to(low, len(keys)))
        self.high.append(np.broadcast_to(high, len(keys)))


def _monthly(scenario: Scenario, rows: pd.DataFrame) -> pd.DataFrame:
    return rows.merge(pd.DataFrame({"month": range(max(len(scenario["periods"]), 1))}), how="cross")


def _dated(scenario: Scenario, table: str, *columns: str) -> pd.DataFrame:
    """The generator gives each change for one month."""
    rows = scenario[table]
    return rows[list(columns)].assign(month=pd.Index(scenario["periods"]["name"]).get_indexer(rows["period"]))


def _flows(scenario: Scenario) -> pd.DataFrame:
    """`month` is that of the order, and `arrives` that of the delivery."""
    suppliers = scenario["suppliers"].set_index("name")
    legs = _monthly(scenario, scenario["routes"][["from", "to", "cost_per_mt"]])
    legs = legs.merge(_dated(scenario, "route_changes", "from", "to"), how="left", indicator=True)
    legs = legs[legs["_merge"] == "left_only"].assign(arrives=legs["month"])
    legs["month"] -= legs["from"].map(suppliers["lead_periods"]).fillna(0).astype(int)
    flows = legs[legs["month"] >= 0].merge(scenario["commodities"]["name"].rename("commodity"), how="cross")
    if len(scenario["route_costs"]):
        flows = flows.drop(columns="cost_per_mt").merge(
            scenario["route_costs"][["from", "to", "commodity", "cost_per_mt"]]
        )
    offers = _monthly(scenario, scenario["offers"][["supplier", "commodity", "price_per_mt"]])
    if len(scenario["price_changes"]):
        offers = _dated(scenario, "price_changes", "supplier", "commodity", "price_per_mt")
    price = flows.merge(offers.rename(columns={"supplier": "from"}), how="left")["price_per_mt"]
    listed = flows["commodity"].map(scenario["commodities"].set_index("name")["price_per_mt"])
    price = price.fillna(listed.where(flows["from"].isin(suppliers.index[~suppliers["offers_only"]])))
    handling = flows["to"].map(scenario["hubs"].set_index("name")["handling_cost_per_mt"]).fillna(0)
    cost = flows["cost_per_mt"] + handling + price.where(flows["from"].isin(suppliers.index), 0)
    return flows.assign(cost=cost).dropna(subset="cost")


def build(scenario: Scenario) -> Textbook:
    program = Textbook()
    scenario = scenario.in_format_2()
    foods = scenario["commodities"][["name", "max_g"]].rename(columns={"name": "commodity"})
    sites = pd.concat([scenario[table][["name", "storage_mt", "storage_cost_per_mt"]] for table in ("hubs", "camps")])
    stores = sites.dropna(subset="storage_mt")

    flows = _flows(scenario)
    flows = program.variables(flows, flows["cost"])
    grams = _monthly(scenario, foods)
    grams = program.variables(grams, most=grams["max_g"])
    kept = _monthly(scenario, stores.merge(foods, how="cross"))
    kept = program.variables(kept.assign(next=kept["month"] + 1), kept["storage_cost_per_mt"])
    stocks = program.variables(scenario["stocks"].assign(month=0), most=scenario["stocks"]["mt"])

    people = _monthly(scenario, scenario["camps"][["name", "people"]].rename(columns={"name": "camp"}))
    eaten = (_dated(scenario, "caseloads", "camp", "people") if len(scenario["caseloads"]) else people).merge(grams)
    balance: list[Term] = [
        (flows, ["to", "commodity", "arrives"], 1.0),
        (stocks, ["site", "commodity", "month"], 1.0),
        (kept, ["name", "commodity", "next"], 1.0),
        (flows, ["from", "commodity", "month"], -1.0),
        (kept, ["name", "commodity", "month"], -1.0),
        (eaten, ["camp", "commodity", "month"], -eaten["people"] * scenario.settings.days / 1e6),
    ]
    program.require(_monthly(scenario, sites[["name"]].merge(foods[["commodity"]], how="cross")), balance, 0, 0)

    needs = scenario["nutrients"].set_index("name")["min_per_day"]
    shares = scenario["nutrition"].set_index("commodity")[needs.index] / 100 / needs
    gives = grams.merge(shares.melt(var_name="nutrient", ignore_index=False).reset_index())
    nutrients = _monthly(scenario, needs.index.to_frame(index=False))
    program.require(nutrients, [(gives, ["nutrient", "month"], gives["value"])], 1, np.inf)

    for rows, key, variables, columns in (
        (scenario["suppliers"], ["name"], flows, ["from", "month"]),
        (scenario["hubs"], ["name"], flows, ["to", "arrives"]),
        (scenario["routes"], ["from", "to"], flows, ["from", "to", "arrives"]),
        (scenario["offers"], ["supplier", "commodity"], flows, ["from", "commodity", "month"]),
        (stores.rename(columns={"storage_mt": "capacity_mt"}), ["name"], kept, ["name", "month"]),
    ):
        limited = _monthly(scenario, rows.dropna(subset="capacity_mt"))
        program.require(limited[[*key, "month"]], [(variables, columns, -1.0)], -limited["capacity_mt"], np.inf)
    return program


def optimum(scenario: Scenario, method: str, seconds: float = np.inf) -> float | None:
    """By `highs-ds` or `highs-ipm`; None if there is none, or it is not reached within `seconds`."""
    program = build(scenario)
    matrix = sparse.vstack(program.blocks, "csr")
    low = np.concatenate(program.low)
    high = np.concatenate(program.high)
    equal = low == high
    bounds = np.column_stack([np.zeros(len(program.cost)), program.most])
    rows = -matrix[~equal], -low[~equal], matrix[equal], low[equal]
    found = linprog(program.cost, *rows, bounds, method, options={"time_limit": seconds})
    return found.fun if found.success else None
