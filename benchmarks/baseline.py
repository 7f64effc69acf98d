"""The textbook arc program for a generated scenario, as one sparse matrix. It shares nothing with the solver."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from ortools.linear_solver.python import model_builder_helper
from scipy import sparse
from scipy.optimize import linprog

from wfp_core import Scenario
from wfp_core.arrays import Floats


@dataclass
class Textbook:
    """Minimise cost @ x with low <= matrix @ x <= high and 0 <= x <= most. The flows come first, then the ration."""

    cost: Floats
    most: Floats
    blocks: list[sparse.csr_array] = field(default_factory=list)
    low: list[Floats] = field(default_factory=list)
    high: list[Floats] = field(default_factory=list)

    def require(self, block: sparse.csr_array, low: Floats | float, high: Floats | float) -> None:
        self.blocks.append(sparse.csr_array(block))
        self.low.append(np.broadcast_to(low, block.shape[0]))
        self.high.append(np.broadcast_to(high, block.shape[0]))


def _flows(scenario: Scenario) -> pd.DataFrame:
    flows = scenario["routes"].merge(scenario["commodities"]["name"].rename("commodity"), how="cross")
    if len(scenario["route_costs"]):
        flows = flows.drop(columns="cost_per_mt").merge(scenario["route_costs"])
    offers = scenario["offers"].rename(columns={"supplier": "from"}).drop(columns="capacity_mt")
    price = flows.merge(offers, how="left")["price_per_mt"]
    listed = flows["commodity"].map(scenario["commodities"].set_index("name")["price_per_mt"])
    suppliers = scenario["suppliers"]
    price = price.fillna(listed.where(flows["from"].isin(suppliers["name"][~suppliers["offers_only"]])))
    handling = flows["to"].map(scenario["hubs"].set_index("name")["handling_cost_per_mt"]).fillna(0)
    cost = flows["cost_per_mt"] + handling + price.where(flows["from"].isin(suppliers["name"]), 0)
    return flows.assign(cost=cost).dropna(subset="cost")


def build(scenario: Scenario) -> Textbook:
    flows, foods, camps = _flows(scenario), scenario["commodities"], scenario["camps"]
    width = len(flows) + len(foods)
    program = Textbook(
        np.append(flows["cost"], np.zeros(len(foods))), np.append(np.full(len(flows), np.inf), foods["max_g"])
    )

    def summed(keys: pd.DataFrame, columns: list[str]) -> sparse.csr_array:
        """A row for each key, adding up the flows that match it."""
        row = pd.MultiIndex.from_frame(keys).get_indexer(pd.MultiIndex.from_frame(flows[columns]))
        return sparse.csr_array(
            (np.ones((row >= 0).sum()), (row[row >= 0], np.flatnonzero(row >= 0))), (len(keys), width)
        )

    def on_ration(block: object) -> sparse.csr_array:
        return sparse.csr_array(block) @ sparse.eye_array(len(foods), width, k=len(flows))

    at_hubs, at_camps = (scenario[table][["name"]].merge(foods[["name"]], how="cross") for table in ("hubs", "camps"))
    program.require(summed(at_hubs, ["to", "commodity"]) - summed(at_hubs, ["from", "commodity"]), 0, 0)
    due = sparse.kron(camps[["people"]].to_numpy() * scenario.settings.days / 1e6, sparse.eye_array(len(foods)))
    program.require(summed(at_camps, ["to", "commodity"]) - on_ration(due), 0, np.inf)
    needs = scenario["nutrients"].set_index("name")["min_per_day"]
    program.require(on_ration((scenario["nutrition"][needs.index] / 100 / needs).to_numpy().T), 1, np.inf)
    for table, key, columns in (
        ("suppliers", ["name"], ["from"]),
        ("hubs", ["name"], ["to"]),
        ("routes", ["from", "to"], ["from", "to"]),
        ("offers", ["supplier", "commodity"], ["from", "commodity"]),
    ):
        limited = scenario[table].dropna(subset="capacity_mt")
        if len(limited):
            program.require(-summed(limited[key], columns), -limited["capacity_mt"].to_numpy(), np.inf)
    return program


def optimum(scenario: Scenario, method: str) -> float | None:
    """By `highs-ds`, `highs-ipm` or `glop`; None if no optimum was reached."""
    program = build(scenario)
    matrix, low, high = sparse.vstack(program.blocks, "csr"), np.concatenate(program.low), np.concatenate(program.high)
    least = np.zeros(len(program.cost))
    if method != "glop":
        equal, bounds = low == high, np.column_stack([least, program.most])
        found = linprog(program.cost, -matrix[~equal], -low[~equal], matrix[equal], low[equal], bounds, method)
        return found.fun if found.success else None
    model, solver = model_builder_helper.ModelBuilderHelper(), model_builder_helper.ModelSolverHelper("glop")
    vectors: list[Any] = [least, program.most, program.cost, low, high, sparse.csr_matrix(matrix)]
    model.fill_model_from_sparse_data(*vectors)
    solver.solve(model)
    return solver.objective_value() if solver.status() == model_builder_helper.SolveStatus.OPTIMAL else None
