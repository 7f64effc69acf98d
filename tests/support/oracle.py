"""A second opinion: the model written out plainly, one term at a time, and solved by HiGHS.

It reads the tables cell by cell, and uses nothing of the product but `Scenario`.
"""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import product

import networkx as nx

from tests.support.linear_program import Program
from tests.support.oracle_money import Donors, add_lumps_and_fixed_costs
from tests.support.oracle_policy import add_reserves, add_rules
from tests.support.rulebook import Rulebook, given

REWARD = 1e5  # keeps the worth of a tonne above HiGHS's tolerance when the objective is a share
KEPT = 1 - 1e-10
MOST_GRAMS = 5000


class Model:
    """Variables: ("ship", from, to, food, t, *stream), ("keep", site, food, t, *stream), ("take", row, grant),
    ("issue", camp, food, t, ration, *stream), ("cash", camp, food, t, ration, grant), ("grams", ration, food, t) and
    ("gap", place, food, t). A stream is a date and a grant, which is None if there are none.

    `cost` is money. `objective` counts each grant's at its weight, and adds the weight of the gaps in the reserve.
    """

    def __init__(self, scenario, left_out=(), nutrients_left_out=(), enforced=("essential", "important")):
        self.book, self.program = Rulebook(scenario), Program()
        self.cost, self.weights, self.paid = {}, {}, defaultdict(lambda: defaultdict(float))
        self.balance, self.drawn = defaultdict(dict), defaultdict(list)
        self.meals, self.eaten, self.orders = defaultdict(dict), defaultdict(dict), {}
        self.person_days, self.nutrients_left_out = defaultdict(float), nutrients_left_out
        self.enforced = enforced
        self.dates = {food: self.book.dates(food) for food in self.book.foods}
        self.donors, self.payer, self.entering = Donors(self.book), {}, defaultdict(list)
        self.add_shipments()
        self.add_stock()
        self.add_people(left_out)
        self.add_cash()
        add_lumps_and_fixed_costs(self)
        for terms in (*self.balance.values(), *self.meals.values()):
            self.program.equal(terms, 0)
        for (_, limit), names in self.drawn.items():
            self.program.at_most(dict.fromkeys(names, 1.0), limit)
        for ration, t in self.person_days:
            self.add_ration(ration, t)
        add_reserves(self)
        add_rules(self)
        self.add_funding()

    @property
    def objective(self):
        return {name: cost * self.donors.weight(self.payer[name]) for name, cost in self.cost.items()} | self.weights

    def variable(self, name, payments=(), most=None, grant=None):
        self.program.bounds[name], self.payer[name] = (0, most), grant
        self.cost[name] = self.book.markup * sum(amount for _, amount in payments)
        for t, amount in payments:
            self.paid[t][name] += self.book.markup * amount

    def streams(self, food, **facts):
        return list(product(self.dates[food], self.donors.paying(food=food, **facts)))

    def add_shipments(self):
        for ship in self.book.shipments():
            is_bought = ship.origin in self.book.suppliers
            facts = {"supplier": ship.origin, "modality": "food", "t": ship.ordered} if is_bought else {}
            for date, grant in self.streams(ship.food, **facts):
                if is_bought and date < math.inf:
                    continue
                name = ("ship", ship.origin, ship.destination, ship.food, ship.leaves, date, grant)
                self.variable(name, ship.payments, grant=grant)
                self.balance[ship.destination, ship.food, ship.arrives, date, grant][name] = 1.0
                self.entering[ship.destination].append(name)
                if is_bought:
                    self.orders[name] = ship
                else:
                    self.balance[ship.origin, ship.food, ship.leaves, date, grant][name] = -1.0
                for capacity in ship.capacities:
                    self.drawn[capacity].append(name)

    def add_stock(self):
        book = self.book
        for (site, room, rate), food, t in product(book.stores(), book.foods, book.times):
            facts = {} if t + 1 in book.times else {"camp": None, "ration": None}
            for date, grant in (stream for stream in self.streams(food, **facts) if t < stream[0]):
                name = ("keep", site, food, t, date, grant)
                self.variable(name, [(t, rate)], grant=grant)
                self.drawn[("store", site, t), room].append(name)
                self.balance[site, food, t, date, grant][name] = -1.0
                if t + 1 in book.times:
                    self.balance[site, food, t + 1, date, grant][name] = 1.0
        for row, (site, food, t, mt, date) in enumerate(book.stocks()):
            for grant in self.donors.paying(food=food, supplier=None, modality="food", t=t):
                self.variable(name := ("take", row, grant))
                self.drawn[("stock", row), mt].append(name)
                self.entering[site].append(name)
                self.balance[site, food, t, date, grant][name] = 1.0

    def add_people(self, left_out):
        book = self.book
        for (camp, ration, t), people in book.caseloads().items():
            if (camp, t) in left_out:
                continue
            self.person_days[ration, t] += people * book.days[t]
            for food in book.foods:
                grams, mt = ("grams", ration, food, t), people * book.days[t] / 1e6
                self.eaten[camp, food, t][grams] = mt
                self.meals[camp, food, t, ration] = {grams: -mt}
                for date, grant in (each for each in self.streams(food, camp=camp, ration=ration) if t <= each[0]):
                    name = ("issue", camp, food, t, ration, date, grant)
                    self.variable(name, [(t, book.cell(book.camps[camp], "distribution_cost_per_mt"))], grant=grant)
                    self.balance[camp, food, t, date, grant][name] = -1.0
                    self.meals[camp, food, t, ration][name] = 1 - book.cell(book.foods[food], "loss")

    def add_cash(self):
        for camp, food, t, price, on_sale in self.book.markets():
            for _, ration, _, _ in self.eaten.get((camp, food, t), ()):
                for grant in self.donors.paying(
                    food=food, supplier=None, modality="cash", t=t, camp=camp, ration=ration
                ):
                    self.variable(name := ("cash", camp, food, t, ration, grant), [(t, price)], grant=grant)
                    self.drawn[("market", camp, food, t), given(on_sale, math.inf)].append(name)
                    self.meals[camp, food, t, ration][name] = 1.0

    def add_portions(self, ration, t):
        program, settings, chosen = self.program, self.book.scenario.settings, {}
        for food, row in self.book.foods.items():
            grams, switch, steps = ((name, ration, food, t) for name in ("grams", "chosen", "steps"))
            portion = given(row.get("portion_g", ""), 0.0)
            if settings.step_g:
                program.bounds[steps] = (0, None)
                program.whole.add(steps)
                program.equal({grams: 1, steps: -settings.step_g}, 0)
            if portion or settings.max_foods:
                program.bounds[switch], chosen[switch] = (0, 1), 1
                program.whole.add(switch)
                program.at_most({grams: 1, switch: -MOST_GRAMS}, 0)
                program.at_least({grams: 1, switch: -portion}, 0)
        program.at_most(chosen, settings.max_foods or math.inf)

    def terms(self, ration, t, amounts):
        return {("grams", ration, food, t): amount for food, amount in amounts.items()}

    def add_ration(self, ration, t):
        book, program = self.book, self.program
        program.bounds["share", ration, t] = (book.standing(ration, t)[0],) * 2
        first = min(when for name, when in self.person_days if name == ration)
        for food in book.foods:
            program.bounds["grams", ration, food, t] = (0, None if food in book.allowed(ration) else 0)
            if book.is_steady and t != first:
                program.equal({("grams", ration, food, t): 1, ("grams", ration, food, first): -1}, 0)
        self.add_portions(ration, t)
        for limit in book.limits(ration):
            kind, name, amounts, least, most = limit
            if book.priority(limit) in self.enforced and not (kind == "nutrient" and name in self.nutrients_left_out):
                program.at_least(self.terms(ration, t, amounts) | {("share", ration, t): -given(least, 0.0)}, 0)
            program.at_most(self.terms(ration, t, amounts), given(most, math.inf))

    def add_funding(self):
        for grant, row in self.book.by_name("grants").items():
            spent = {name: cost for name, cost in self.cost.items() if self.payer[name] == grant}
            self.program.at_most(spent, row["amount"])
        so_far = defaultdict(float)
        for t, arrived in enumerate(self.book.funding_so_far()):
            for name, amount in self.paid[t].items():
                so_far[name] += amount
            self.program.at_most(so_far, arrived)

    def add_coverage(self):
        """The weight of each nutrient's coverage in the mean."""
        weights = {}
        for (ration, t), person_days in self.person_days.items():
            needed = [limit for limit in self.book.limits(ration) if limit.kind == "nutrient" and limit.least > 0]
            needed = [limit for limit in needed if limit.name not in self.nutrients_left_out]
            needed = [limit for limit in needed if self.book.priority(limit) != "reported"]
            for limit in needed:
                name = ("coverage", ration, t, limit.name)
                weights[name] = person_days / len(needed)
                self.program.bounds[name] = (0, self.book.standing(ration, t)[0])
                self.program.at_least(self.terms(ration, t, limit.amounts) | {name: -limit.least}, 0)
        return {name: weight / sum(weights.values()) for name, weight in weights.items()}


def least_cost(scenario):
    """The optimum within any funding, ignoring any budget; None if there is no plan."""
    model = Model(scenario)
    return model.program.minimise(model.cost)


def least_objective(scenario):
    """The same with the weight of missing reserves, and within the budget."""
    model = Model(scenario)
    model.program.at_most(model.cost, given(scenario.settings.budget, math.inf))
    return model.program.minimise(model.objective)


def objective_of(plan):
    """What a plan's cost and its stated gaps come to."""
    book = Rulebook(plan.scenario)
    gaps = sum(book.missing_tonne(food) * mt for food, mt in plan.reserves[["commodity", "gap_mt"]].to_numpy())
    spared = sum((1 - Donors(book).weight(name)) * spent for name, spent in plan.grants[["name", "spent"]].to_numpy())
    return plan.total_cost - spared + gaps


def cut_off(scenario):
    """Each (camp, period) with people that no food can reach."""
    book, graph = Rulebook(scenario), nx.DiGraph()
    graph.add_node("start")
    ships = [ship for ship in book.shipments() if all(limit > 0 for _, limit in ship.capacities)]
    for food in book.foods:
        for date in book.dates(food):
            for ship in (
                ship for ship in ships if ship.food == food and (ship.origin in book.hubs or date == math.inf)
            ):
                start = (ship.origin, food, ship.leaves, date) if ship.origin in book.hubs else "start"
                graph.add_edge(start, (ship.destination, food, ship.arrives, date))
            for site, _, _ in book.stores():
                graph.add_edges_from(((site, food, t, date), (site, food, t + 1, date)) for t in book.times)
    graph.add_edges_from(("start", (site, food, t, date)) for site, food, t, mt, date in book.stocks() if mt)
    reached = {(site, t) for site, _, t, date in nx.descendants(graph, "start") if t <= date}
    reached |= {(camp, t) for camp, _, t, _, on_sale in book.markets() if on_sale != 0}
    return {(camp, t) for camp, _, t in book.caseloads()} - reached


def cut_off_camps(scenario):
    missed = {camp for camp, _ in cut_off(scenario)}
    return [name for name in scenario["camps"]["name"] if name in missed]


@dataclass
class Coverage:
    """`shares` is by ration and period name."""

    shares: dict
    mean: float
    cost: float
    camps_left_out: list
    nutrients_left_out: list

    @property
    def share(self):
        return min(self.shares.values(), default=1.0)


def raise_shares(program, caps):
    """Raise all together. Hold those at their cap, those with a dual, and those that cannot pass the others alone.

    Trying alone would not do for a share that costs almost nothing: the others' rounding would pay for it.
    """
    rising = [name for name, cap in caps.items() if cap]
    while rising:
        cap = min(caps[name] for name in rising)
        program.bounds["level"] = (0, cap)
        rows = len(program.rows)
        for name in rising:
            program.at_least({name: 1, "level": -1}, 0)
        level = -program.minimise({"level": -REWARD}) / REWARD
        has_dual = {name for name, dual in zip(rising, program.duals[rows:], strict=True) if dual > 1e-11 * REWARD}
        del program.rows[rows:]
        for name in rising:
            least, most = program.bounds[name]
            program.bounds[name] = (max(least, level * KEPT), most)
        if level > cap - 1e-9 or len(rising) == 1:
            rising = [name for name in rising if level > cap - 1e-9 and caps[name] > cap]
            continue
        highest = {name: -program.minimise({name: -REWARD}) / REWARD for name in rising}
        rising = [name for name in rising if highest[name] > max(level + 1e-6, min(highest.values()))]
        rising = [name for name in rising if name not in has_dual]


def best_coverage(scenario):
    """None if the rules or the fixed costs leave no plan at all. Its `cost` has the weight of missing reserves."""
    book = Rulebook(scenario)
    missing = book.unobtainable_nutrients()
    model = Model(scenario, cut_off(scenario), missing, ["essential"])
    program = model.program
    if scenario.settings.budget is not None:
        program.at_most(model.cost, scenario.settings.budget)
    standings = {("share", *key): book.standing(*key) for key in model.person_days}
    program.bounds |= {name: (0, target) for name, (target, _, _) in standings.items()}
    if scenario.version > 2 and program.minimise({}) is None:
        return None
    raise_shares(program, {name: floor for name, (_, floor, _) in standings.items()})
    for rank in sorted({priority for _, _, priority in standings.values()}):
        raise_shares(program, {name: target for name, (target, _, priority) in standings.items() if priority == rank})
    shares = {(ration, book.names[t]): program.bounds["share", ration, t][0] for ration, t in model.person_days}
    weights = model.add_coverage()
    mean = -program.minimise({name: -REWARD * weight for name, weight in weights.items()}) / REWARD
    program.at_least(weights, mean * KEPT)
    return Coverage(shares, mean, program.minimise(model.objective), cut_off_camps(scenario), missing)
