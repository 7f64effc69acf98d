"""Random small scenarios in format 3: any mixture of reserves, losses, dates, full cost, rules and priorities."""

import random

import pandas as pd

from tests.support.months import random_months
from wfp_core.scenario.caseloads import ration_names
from wfp_core.scenario.tables import EARMARK_TABLES

FEATURES = ("reserve", "losses", "dates", "leads", "full_cost", "rules", "priorities", "cash")


def random_policies(seed, tightness=0.1, features=FEATURES, always=()):
    maker = _Maker(seed, random_months(seed, tightness).in_format(3))
    for feature in features:
        if maker.draw.random() < 0.55 or len(features) == 1:
            getattr(maker, feature)()
    for feature in always:
        getattr(maker, feature)()
    return maker.scenario


class _Maker:
    def __init__(self, seed, scenario):
        self.draw, self.scenario = random.Random(f"policies {seed}"), scenario
        self.periods = self.names("periods")
        self.tonnes = float(scenario["camps"]["people"].sum()) * scenario.settings.days * 5e-4

    def names(self, table):
        return self.scenario[table]["name"].tolist()

    def maybe(self, chance, *choices):
        return self.draw.choice(choices) if choices and self.draw.random() < chance else None

    def fill(self, table, column, chance, *choices):
        cells = [self.maybe(chance, *choices) for _ in range(self.scenario.size(table))]
        self.scenario = self.scenario.replace(**{table: self.scenario[table].assign(**{column: cells})})

    def set(self, **settings):
        self.scenario = self.scenario.with_settings(**settings)

    def when(self):
        if not self.periods or self.draw.random() < 0.6:
            return {}
        first, last = sorted(self.draw.choices(range(len(self.periods)), k=2))
        return {"period": self.periods[first], "until": self.periods[last]}

    def reserve(self):
        days = [share * self.scenario.settings.days for share in (0, 0.3, 1, 2)]
        self.set(reserve_days=self.maybe(0.8, *days[1:]), reserve_weight=self.maybe(0.4, 0, 0.05, 0.5, 10))
        self.fill("periods", "reserve_days", 0.3, *days)
        self.fill("camps", "reserve_days", 0.3, *days)

    def losses(self):
        self.fill("commodities", "loss", 0.7, 0.01, 0.1, 0.5)

    def dates(self):
        self.fill("stocks", "use_by", 0.7, *self.periods)

    def leads(self):
        self.fill("offers", "lead_periods", 0.5, 0, 1, 2)

    def full_cost(self):
        self.set(
            other_cost_per_mt=self.maybe(0.5, 15, 80),
            direct_support=self.maybe(0.5, 0.05, 0.3),
            indirect_support=self.maybe(0.5, 0.07),
        )
        self.fill("camps", "distribution_cost_per_mt", 0.6, 5, 120)
        self.fill("periods", "fixed_cost", 0.6, round(2 * self.tonnes, 2), round(40 * self.tonnes, 2))

    def cash(self):
        rows = [
            {"camp": camp, "commodity": food, "price_per_mt": self.draw.randint(200, 1500)}
            | {"capacity_mt": self.maybe(0.3, round(self.tonnes / 10, 4))}
            | self.when()
            for camp in self.names("camps")
            for food in self.names("commodities")
            if self.draw.random() < 0.5
        ]
        self.scenario = self.scenario.replace(retail_prices=pd.DataFrame(rows)).with_settings(cash_fee=0.03)

    def rules(self):
        self.fill("suppliers", "origin", 0.8, "local", "international")
        rows = [self.rule(f"Rule {number}") for number in range(self.draw.randint(1, 3))]
        self.scenario = self.scenario.replace(rules=pd.DataFrame(rows))

    def rule(self, name):
        draw = self.draw
        who = draw.choice(
            [
                {"measure": "bought", "supplier": draw.choice(self.names("suppliers"))},
                {"measure": "bought", "origin": "local"},
                {"measure": "cash", "camp": self.maybe(0.5, *self.names("camps"))},
            ]
        )
        groups = sorted(set(self.scenario["commodities"]["group"]) - {""})
        what = draw.choice([{}, {}, {"commodity": draw.choice(self.names("commodities"))}])
        what = what or {"food_group": self.maybe(0.2, *groups)}
        unit, whole = draw.choice([("share", 1), ("share", 1), ("mt", self.tonnes)])
        least, most = (round(whole * share, 4) for share in sorted(draw.choices([0, 0.05, 0.2, 0.5, 0.9], k=2)))
        bounds = draw.choice([{"min": least}, {"max": most}, {"max": most}, {"min": least, "max": most}])
        return {"name": name, "unit": unit, "each_period": draw.random() < 0.3} | who | what | bounds | self.when()

    def priorities(self):
        rows = []
        for ration in ration_names(self.scenario):
            target = self.maybe(0.5, 0.4, 0.7, 0.9)
            floor = self.maybe(0.5, 0.1, 0.3, 0.4)
            rows.append({"ration": ration, "target": target, "floor": floor, "priority": self.maybe(0.7, 1, 2, 3)})
        self.scenario = self.scenario.replace(ration_shares=pd.DataFrame([row | self.when() for row in rows]))

    def lumps(self):
        self.fill("hubs", "fixed_cost", 0.7, round(3 * self.tonnes, 2), round(60 * self.tonnes, 2))
        self.fill("suppliers", "min_order_mt", 0.4, round(self.tonnes / 10, 4), round(self.tonnes, 4))
        self.fill("offers", "min_order_mt", 0.2, 0, round(self.tonnes / 2, 4))

    def grants(self):
        """The first has no earmarks, and often enough for all the rest."""
        draw = self.draw
        self.fill("suppliers", "origin", 0.8, "local", "international")
        money = self.tonnes * max(len(self.periods), 1)
        grants = [{"name": "Core", "amount": round(money * draw.choice([300, 1e4, 1e5]), 2)}]
        things = {kind: self.names(table) for kind, table in EARMARK_TABLES.items() if self.names(table)}
        things |= {"origin": ["local"], "modality": ["food", "cash"], "ration": ration_names(self.scenario)}
        earmarks = []
        for name in ("A", "B", "C")[: draw.randint(1, 3)]:
            when = self.when()
            terms = {"first": when.get("period"), "last": when.get("until"), "weight": self.maybe(0.6, 0.5, 0.9)}
            grants.append({"name": name, "amount": round(money * draw.choice([20, 200, 2000]), 2)} | terms)
            marks = {(kind, draw.choice(things[kind])) for kind in draw.choices(list(things), k=draw.randint(0, 3))}
            earmarks += [{"grant": name, "kind": kind, "name": thing} for kind, thing in sorted(marks)]
        tables = {"grants": pd.DataFrame(grants), "earmarks": pd.DataFrame(earmarks)}
        self.scenario = self.scenario.replace(**tables, periods=self.scenario["periods"].assign(funding=None))
