"""What a scenario's tables say, read cell by cell for the oracle. A period is a number `t` from 0."""

import math
from collections import namedtuple
from itertools import accumulate

Shipment = namedtuple("Shipment", "origin destination food ordered leaves arrives payments capacities")
Limit = namedtuple("Limit", "kind name amounts least most")


def given(value, default):
    return default if value in ("", None) or (isinstance(value, float) and math.isnan(value)) else value


class Rulebook:
    def __init__(self, scenario):
        self.scenario, self.tables = scenario, {}
        periods = self.rows("periods") or [{"name": "", "days": "", "funding": ""}]
        self.periods, self.names, self.times = periods, [row["name"] for row in periods], range(len(periods))
        self.days = [given(row["days"], scenario.settings.days) for row in periods]
        self.suppliers, self.hubs, self.camps, self.foods = map(
            self.by_name, ("suppliers", "hubs", "camps", "commodities")
        )
        self.is_steady = scenario.settings.steady_ration
        self.markup = (1 + self.setting("direct_support")) * (1 + self.setting("indirect_support"))

    def setting(self, name, blank=0.0):
        """One of format 3."""
        found = [row["value"] for row in self.rows("settings") if row["setting"] == name and row["value"]]
        return float(found[0]) if found and self.scenario.version > 2 else blank

    def cell(self, row, column, blank=0.0):
        """One of format 3."""
        return given(row.get(column, ""), blank) if self.scenario.version > 2 else blank

    def rows(self, table):
        if table not in self.tables:
            columns = {name: cells.tolist() for name, cells in self.scenario[table].items()}
            self.tables[table] = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
        return self.tables[table]

    def by_name(self, table):
        return {row["name"]: row for row in self.rows(table)}

    def holds(self, row, t):
        if not row["period"]:
            return True
        return self.names.index(row["period"]) <= t <= self.names.index(row["until"] or row["period"])

    def changed(self, base, table, t, **key):
        """`base` with the filled cells of the row of `table` that holds for this key in period t."""
        for row in self.rows(table):
            if all(row[column] == name for column, name in key.items()) and self.holds(row, t):
                cells = {column: cell for column, cell in row.items() if given(cell, None) is not None}
                return base | cells | ({"open": cells["open"] == "yes"} if "open" in cells else {})
        return base

    def site(self, name, t):
        return self.changed(self.suppliers.get(name) or self.hubs[name], "site_changes", t, site=name)

    def offer(self, supplier, food, t):
        own = [row for row in self.rows("offers") if (row["supplier"], row["commodity"]) == (supplier, food)]
        base = own[0] if own else {"price_per_mt": math.nan, "capacity_mt": math.nan}
        return self.changed(base, "price_changes", t, supplier=supplier, commodity=food)

    def price(self, supplier, food, t):
        listed = self.changed(self.foods[food], "price_changes", t, supplier="", commodity=food)["price_per_mt"]
        return given(
            self.offer(supplier, food, t)["price_per_mt"],
            math.nan if self.suppliers[supplier]["offers_only"] else listed,
        )

    def lead(self, row):
        return int(given(row["lead_periods"], 0)) if self.rows("periods") else 0

    def shipments(self):
        for row in self.rows("routes"):
            if row["from"] not in self.camps and row["to"] not in self.suppliers and row["from"] != row["to"]:
                for t in self.times:
                    route = self.changed(row, "route_changes", t, **{"from": row["from"], "to": row["to"]})
                    yield from filter(None, (self.on_route(route, food, t) for food in self.foods))

    def order_lead(self, supplier, food):
        own = self.cell(self.offer(supplier, food, 0), "lead_periods", None)
        return self.lead(self.suppliers[supplier] if own is None else {"lead_periods": own})

    def on_route(self, route, food, t):
        origin, destination = route["from"], route["to"]
        is_bought = origin in self.suppliers
        ordered, arrives = t - (self.order_lead(origin, food) if is_bought else 0), t + self.lead(route)
        if ordered < 0 or arrives not in self.times:
            return None
        start = self.site(origin, ordered)
        end = self.site(destination, arrives) if destination in self.hubs else {"open": True, "capacity_mt": math.nan}
        if not (route["open"] and start["open"] and end["open"]):
            return None
        own = [
            row["cost_per_mt"]
            for row in self.rows("route_costs")
            if (row["from"], row["to"], row["commodity"]) == (origin, destination, food)
        ]
        payments = [
            (t, own[0] if own else route["cost_per_mt"]),
            (arrives, given(end.get("handling_cost_per_mt", 0.0), 0.0)),
        ]
        limits = {("route", origin, destination, t): route, ("hub", destination, arrives): end}
        if is_bought:
            payments.append((ordered, self.price(origin, food, ordered) + self.setting("other_cost_per_mt")))
            limits |= {
                ("supplier", origin, ordered): start,
                ("offer", origin, food, ordered): self.offer(origin, food, ordered),
            }
        if any(math.isnan(amount) for _, amount in payments):
            return None
        capacities = [(key, row["capacity_mt"]) for key, row in limits.items() if not math.isnan(row["capacity_mt"])]
        return Shipment(origin, destination, food, ordered, t, arrives, payments, capacities)

    def stores(self):
        sites = (self.hubs | self.camps).values() if self.scenario.version > 1 else ()
        return [
            (row["name"], row["storage_mt"], given(row["storage_cost_per_mt"], 0.0))
            for row in sites
            if row["storage_mt"] > 0
        ]

    def stocks(self):
        """(site, food, t, tonnes, the last t in which it may be eaten)."""
        return [
            (
                row["site"],
                row["commodity"],
                self.names.index(row["period"] or self.names[0]),
                row["mt"],
                self.use_by(row),
            )
            for row in self.rows("stocks")
        ]

    def use_by(self, row):
        name = self.cell(row, "use_by", "")
        return self.names.index(name) if name and name in self.names else math.inf

    def dates(self, food):
        return sorted({math.inf, *(use_by for _, own, _, _, use_by in self.stocks() if own == food)})

    def reserve_days(self, place, t):
        """`place` is a camp, or None for the hubs."""
        if place:
            return self.cell(self.camps[place], "reserve_days")
        return self.cell(self.periods[t], "reserve_days", self.setting("reserve_days"))

    def missing_tonne(self, food):
        quotes = [
            self.foods[food],
            *(row for row in self.rows("offers") + self.rows("price_changes") if row["commodity"] == food),
        ]
        return self.setting("reserve_weight", 3.0) * max(given(row["price_per_mt"], 0.0) for row in quotes)

    def standing(self, ration, t):
        """The target, the floor and the priority."""
        row = self.changed({}, "ration_shares", t, ration=ration)
        return row.get("target", 1.0), row.get("floor", 0.0), row.get("priority", 1.0)

    def markets(self):
        """(camp, food, t, the price with the fee, the tonnes on sale or None)."""
        fee = 1 + self.scenario.settings.cash_fee
        return [
            (row["camp"], row["commodity"], t, row["price_per_mt"] * fee, given(row["capacity_mt"], None))
            for row in self.rows("retail_prices")
            for t in self.times
            if self.holds(row, t) and any((camp, when) == (row["camp"], t) for camp, _, when in self.caseloads())
        ]

    def priority(self, limit):
        rows = self.by_name("nutrients") if limit.kind == "nutrient" else {}
        return rows.get(limit.name, {}).get("priority") or "essential"

    def caseloads(self):
        """People by camp, ration and period."""
        own = {
            name: (row["ration"] if self.scenario.version > 1 else "") or "General" for name, row in self.camps.items()
        }
        people = {(name, own[name], t): row["people"] for name, row in self.camps.items() for t in self.times}
        for row in self.rows("caseloads"):
            people |= {
                (row["camp"], row["ration"] or own[row["camp"]], t): row["people"]
                for t in self.times
                if self.holds(row, t)
            }
        return {key: count for key, count in people.items() if count}

    def amounts(self, kind, name):
        """What a gram of each food counts towards a limit."""
        if kind == "nutrient":
            return {row["commodity"]: given(row[name], 0.0) / 100 for row in self.rows("nutrition")}
        return {
            food: 1.0 for food, row in self.foods.items() if row["name" if kind == "commodity" else "group"] == name
        }

    def own_limits(self, ration):
        return [
            (row["kind"], row["name"], row["min"], row["max"])
            for row in self.rows("ration_limits")
            if row["ration"] == ration
        ]

    def limits(self, ration):
        general = [("nutrient", row["name"], row["min_per_day"], row["max_per_day"]) for row in self.rows("nutrients")]
        for kind, table in (("commodity", "commodities"), ("food_group", "food_groups")):
            general += [(kind, row["name"], row["min_g"], row["max_g"]) for row in self.rows(table)]
        return [
            Limit(kind, name, self.amounts(kind, name), *figures)
            for kind, name, *figures in self.own_limits(ration) or general
        ]

    def allowed(self, ration):
        own = self.own_limits(ration)
        return (
            {food for kind, name, *_ in own if kind != "nutrient" for food in self.amounts(kind, name)}
            if own
            else set(self.foods)
        )

    def unobtainable_nutrients(self):
        sold = {food for _, food, *_ in self.stocks() + self.markets()}
        for supplier in self.suppliers:
            for t in (t for t in self.times if self.site(supplier, t)["open"]):
                sold |= {food for food in self.foods if not math.isnan(self.price(supplier, food, t))}
        needed = (
            limit
            for _, ration, _ in self.caseloads()
            for limit in self.limits(ration)
            if limit.kind == "nutrient" and limit.least > 0 and self.priority(limit) != "reported"
        )
        return sorted({limit.name for limit in needed if not any(limit.amounts[food] for food in sold)})

    def funding_so_far(self):
        """Empty if no period has funding."""
        funding = [given(row["funding"], None) for row in self.periods]
        return [] if set(funding) == {None} else list(accumulate(amount or 0.0 for amount in funding))
