"""The oracle's grants, fixed costs, rents and minimum orders."""

from collections import defaultdict

from tests.support.rulebook import given

MOST_GRAMS = 5000


class Donors:
    def __init__(self, book):
        self.book, self.grants = book, book.by_name("grants")

    def weight(self, grant):
        return given(self.grants[grant]["weight"], 1.0) if grant else 1.0

    def marks(self, grant):
        return [(row["kind"], row["name"]) for row in self.book.rows("earmarks") if row["grant"] == grant]

    def paying(self, **facts):
        """The grants that may pay for a food, supplier, modality, camp, ration or t. A fact of None matches no earmark."""
        return [name for name in self.grants if self.may_pay(name, facts)] if self.grants else [None]

    def may_pay(self, grant, facts):
        book, row = self.book, self.grants[grant]
        first, last = (book.names.index(row[end] or book.names[at]) for end, at in (("first", 0), ("last", -1)))
        if not first <= facts.get("t", first) <= last:
            return False
        lines = [{kind: facts[kind]} for kind in ("camp", "ration", "modality") if kind in facts]
        if "food" in facts:
            lines.append({"commodity": facts["food"], "food_group": book.foods[facts["food"]]["group"]})
        if "supplier" in facts:
            origin = book.suppliers.get(facts["supplier"], {}).get("origin")
            lines.append({"supplier": facts["supplier"], "origin": origin})
        for line in lines:
            named = [(kind, name) for kind, name in self.marks(grant) if kind in line]
            if named and not any(line[kind] == name for kind, name in named):
                return False
        return True


def add_lumps_and_fixed_costs(model):
    book, program = model.book, model.program
    most = 8 * MOST_GRAMS * sum(model.person_days.values()) / 1e6

    def switch(name, counted):
        program.bounds[name] = (0, 1)
        program.whole.add(name)
        program.gates.append(name)
        program.at_most(dict.fromkeys(counted, 1.0) | {name: -most}, 0)

    orders = defaultdict(list)
    for name, ship in model.orders.items():
        orders[ship.origin, ship.food, ship.ordered].append(name)
    for (supplier, food, t), names in orders.items():
        usual = book.cell(book.suppliers[supplier], "min_order_mt")
        if least := book.cell(book.offer(supplier, food, 0), "min_order_mt", usual):
            switch(placed := ("placed", supplier, food, t), names)
            program.at_least(dict.fromkeys(names, 1.0) | {placed: -least}, 0)

    rents = {hub: rent for hub, row in book.hubs.items() if (rent := book.cell(row, "fixed_cost"))}
    for hub in rents:
        switch(("used", hub), model.entering[hub])
    for t, period in enumerate(book.periods):
        paid = {("used", hub): -rent for hub, rent in rents.items() if book.site(hub, t)["open"]}
        for grant in model.donors.paying(t=t):
            if not model.donors.marks(grant):
                model.variable(("fixed", t, grant), [(t, 1.0)], grant=grant)
                paid["fixed", t, grant] = 1.0
        program.equal(paid, book.cell(period, "fixed_cost"))
