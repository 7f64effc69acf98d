"""A second opinion: the model written out plainly, one term at a time, and solved by HiGHS."""

import math
from collections import defaultdict
from dataclasses import dataclass

import networkx as nx
import numpy as np
from scipy.optimize import linprog

REWARD = 1e5  # keeps the worth of a tonne above HiGHS's tolerance when the objective is a share


def given(value, default):
    return default if math.isnan(value) else value


class Program:
    def __init__(self):
        self.bounds, self.rows = {}, []

    def at_most(self, terms, limit):
        if limit < math.inf:
            self.rows.append((dict(terms), limit))

    def at_least(self, terms, limit):
        self.at_most({name: -value for name, value in terms.items()}, -limit)

    def minimise(self, objective):
        def dense(terms):
            return [terms.get(name, 0.0) for name in self.bounds]

        matrix = np.array([dense(terms) for terms, _ in self.rows]).reshape(len(self.rows), len(self.bounds))
        found = linprog(dense(objective), matrix, [limit for _, limit in self.rows], bounds=list(self.bounds.values()))
        assert found.status in (0, 2), found.message
        return found.fun if found.status == 0 else None


def rows(scenario, table):
    return scenario[table].to_dict("records")


def prices(scenario):
    """By (supplier, commodity), for all that an open supplier sells."""
    offers = {(row["supplier"], row["commodity"]): row["price_per_mt"] for row in rows(scenario, "offers")}
    found = {
        (supplier["name"], food["name"]): offers.get(
            (supplier["name"], food["name"]), math.nan if supplier["offers_only"] else food["price_per_mt"]
        )
        for supplier in rows(scenario, "suppliers")
        for food in rows(scenario, "commodities")
        if supplier["open"]
    }
    return {key: price for key, price in found.items() if not math.isnan(price)}


def arcs(scenario):
    """The cost of a tonne for each (from, to, commodity) that can flow."""
    sold, hubs = prices(scenario), {row["name"]: row for row in rows(scenario, "hubs") if row["open"]}
    own = {(row["from"], row["to"], row["commodity"]): row["cost_per_mt"] for row in rows(scenario, "route_costs")}
    camps, costs = set(scenario["camps"]["name"]), {}
    for route in rows(scenario, "routes"):
        origin, destination = route["from"], route["to"]
        if route["open"] and origin != destination and (destination in hubs or destination in camps):
            for food in scenario["commodities"]["name"]:
                price = 0.0 if origin in hubs else sold.get((origin, food), math.nan)
                handling = given(hubs[destination]["handling_cost_per_mt"], 0.0) if destination in hubs else 0.0
                cost = price + own.get((origin, destination, food), route["cost_per_mt"]) + handling
                if not math.isnan(cost):
                    costs[origin, destination, food] = cost
    return costs


def capacities(scenario, flows):
    """Each capacity with the flows that draw on it."""
    for table, draws in {
        "suppliers": lambda row, arc: arc[0] == row["name"],
        "hubs": lambda row, arc: arc[1] == row["name"],
        "routes": lambda row, arc: arc[:2] == (row["from"], row["to"]),
        "offers": lambda row, arc: (arc[0], arc[2]) == (row["supplier"], row["commodity"]),
    }.items():
        for row in rows(scenario, table):
            if not math.isnan(row["capacity_mt"]):
                yield [arc for arc in flows if draws(row, arc)], row["capacity_mt"]


def contents(scenario):
    """By nutrient and commodity, per gram."""
    return {
        name: {row["commodity"]: given(row[name], 0.0) / 100 for row in rows(scenario, "nutrition")}
        for name in scenario["nutrients"]["name"]
    }


def build(scenario, camps_left_out=(), nutrients_left_out=()):
    program, cost, foods = Program(), arcs(scenario), rows(scenario, "commodities")
    program.bounds = dict.fromkeys([*cost, *(food["name"] for food in foods)], (0, None)) | {"share": (1, 1)}
    balance = defaultdict(dict)
    for arc in cost:
        balance[arc[1], arc[2]][arc] = 1.0
        if arc[0] in set(scenario["hubs"]["name"]):
            balance[arc[0], arc[2]][arc] = -1.0
    for camp in rows(scenario, "camps"):
        for food in foods:
            people = 0 if camp["name"] in camps_left_out else camp["people"]
            balance[camp["name"], food["name"]][food["name"]] = -people * scenario.settings.days / 1e6
    for terms in balance.values():
        program.at_most(terms, 0)
        program.at_least(terms, 0)
    for flows, limit in capacities(scenario, cost):
        program.at_most(dict.fromkeys(flows, 1.0), limit)

    content = contents(scenario)
    limits = [({food["name"]: 1.0}, food["min_g"], food["max_g"]) for food in foods]
    for group in rows(scenario, "food_groups"):
        members = {food["name"]: 1.0 for food in foods if food["group"] == group["name"]}
        limits.append((members, group["min_g"], group["max_g"]))
    for row in rows(scenario, "nutrients"):
        least = 0 if row["name"] in nutrients_left_out else row["min_per_day"]
        limits.append((content[row["name"]], least, row["max_per_day"]))
    for terms, least, most in limits:
        program.at_least(terms | {"share": -given(least, 0.0)}, 0)
        program.at_most(terms, given(most, math.inf))
    return program, cost


def least_cost(scenario):
    """The optimum, ignoring any budget; None if there is no plan."""
    program, cost = build(scenario)
    return program.minimise(cost)


def cut_off_camps(scenario):
    flows = arcs(scenario)
    blocked = {arc for drawn, limit in capacities(scenario, flows) if limit == 0 for arc in drawn}
    graph = nx.DiGraph([((a, food), (b, food)) for a, b, food in flows if (a, b, food) not in blocked])
    reached = {site for start in prices(scenario) if start in graph for site, _ in nx.descendants(graph, start)}
    return [row["name"] for row in rows(scenario, "camps") if row["people"] and row["name"] not in reached]


@dataclass
class Coverage:
    share: float
    mean: float
    cost: float
    camps_left_out: list
    nutrients_left_out: list


def best_coverage(scenario):
    content, sold = contents(scenario), {food for _, food in prices(scenario)}
    needed = {row["name"]: row["min_per_day"] for row in rows(scenario, "nutrients") if row["min_per_day"]}
    missing, cut_off = (
        [name for name in needed if not any(content[name][food] for food in sold)],
        cut_off_camps(scenario),
    )
    program, cost = build(scenario, cut_off, missing)
    if scenario.settings.budget is not None:
        program.at_most(cost, scenario.settings.budget)
    program.bounds["share"] = (0, 1)
    share = -program.minimise({"share": -REWARD}) / REWARD
    program.bounds["share"] = (share * (1 - 1e-11), 1)
    mean = {("coverage", name): 1 / (len(needed) - len(missing)) for name in needed if name not in missing}
    for key in mean:
        program.bounds[key] = (0, 1)
        program.at_least(content[key[1]] | {key: -needed[key[1]]}, 0)
    best = -program.minimise({key: -REWARD * weight for key, weight in mean.items()}) / REWARD
    program.at_least(mean, best * (1 - 1e-11))
    return Coverage(share, best, program.minimise(cost), cut_off, missing)
