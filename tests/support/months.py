"""Random small scenarios in format 2: periods, leads, stores, stock, changes, funding and several rations."""

import random

import pandas as pd

from tests.support.networks import random_scenario


def random_months(seed, tightness=0.2):
    draw, base = random.Random(-seed), random_scenario(seed, tightness).in_format_2()
    names = {
        table: base[table]["name"].tolist() for table in ("suppliers", "hubs", "camps", "commodities", "nutrients")
    }
    periods = [f"P{number}" for number in range(draw.choice([0, 1, 2, 3, 3, 4, 5]))]
    tonnes = float(base["camps"]["people"].sum()) * base.settings.days * 5e-4

    def maybe(chance, value):
        return value if draw.random() < chance else None

    def some_tonnes(most=1.5):
        return 0 if draw.random() < 0.04 else round(tonnes * draw.uniform(0.1, most), 4)

    def spans(chance):
        """Up to two, which do not overlap."""
        if draw.random() > chance:
            return []
        if not periods or draw.random() < 0.15:
            return [{}]
        first = draw.randrange(len(periods))
        last = draw.randrange(first, len(periods))
        one = {"period": periods[first], "until": periods[last] if last > first or draw.random() < 0.3 else None}
        return [one, {"period": periods[-1]}] if last < len(periods) - 1 and draw.random() < 0.4 else [one]

    def column(table, chance, value):
        return [maybe(chance, value()) for _ in range(len(base[table]))]

    def with_store(table):
        stores = column(table, 0.6, lambda: some_tonnes(3))
        return base[table].assign(
            storage_mt=stores, storage_cost_per_mt=column(table, 0.7, lambda: draw.randint(0, 30))
        )

    def state():
        return {"capacity_mt": maybe(0.3, some_tonnes()), "open": maybe(0.6, draw.choice(["no", "no", "yes"]))}

    rations = draw.choice([[""], ["", "Children"], ["", "Children", "Schools"]])
    camps = with_store("camps").assign(ration=column("camps", 0.2, lambda: draw.choice(rations)))
    caseloads = [
        {"camp": camp, "ration": ration, "people": draw.choice([0, 50, round(people * draw.uniform(0.2, 2))])} | when
        for camp, own, people in camps[["name", "ration", "people"]].itertuples(index=False)
        for ration in rations
        if ration != own
        for when in spans(0.5)
    ]
    limits = [
        {"ration": ration, "kind": kind, "name": name, "min": maybe(0.5, least), "max": maybe(0.3, least * 3)}
        for ration in [*rations[1:], *["General"] * (draw.random() < 0.1)]
        if draw.random() < 0.8
        for kind, name, least in (
            *(("commodity", food, draw.choice([5, 60])) for food in names["commodities"]),
            *(("nutrient", name, need / 3) for name, need in base["nutrients"][["name", "min_per_day"]].to_numpy()),
            ("food_group", "G", 20),
        )
        if draw.random() < 0.6
    ]
    is_funded = draw.random() < 0.35
    tables = {
        "periods": [
            {"name": name, "days": maybe(0.5, base.settings.days * draw.choice([0.5, 1, 1.1]))}
            | {"funding": maybe(0.7 * is_funded, round(tonnes * draw.choice([5, 50, 1000]), 2))}
            for name in periods
        ],
        "caseloads": caseloads,
        "ration_limits": limits,
        "stocks": [
            {
                "site": site,
                "commodity": food,
                "mt": some_tonnes(0.7),
                "period": maybe(0.3, draw.choice(periods or [None])),
            }
            for site in names["hubs"] + names["camps"]
            for food in draw.choices(names["commodities"], k=draw.choice([0, 0, 1, 3]))
        ],
        "price_changes": [
            {"supplier": supplier, "commodity": food, "price_per_mt": maybe(0.8, draw.randint(50, 900))}
            | {"capacity_mt": maybe(0.25 * bool(supplier), some_tonnes())}
            | when
            for supplier in ["", *names["suppliers"]]
            for food in names["commodities"]
            for when in spans(0.3)
        ],
        "route_changes": [
            {"from": origin, "to": destination, "cost_per_mt": maybe(0.4, draw.randint(0, 300))} | state() | when
            for origin, destination in base["routes"][["from", "to"]].to_numpy()
            for when in spans(0.3)
        ],
        "site_changes": [
            {"site": site} | state() | when for site in names["suppliers"] + names["hubs"] for when in spans(0.25)
        ],
    }
    return base.replace(
        **{name: pd.DataFrame(rows) for name, rows in tables.items()},
        suppliers=base["suppliers"].assign(lead_periods=column("suppliers", 0.3, lambda: draw.randint(0, 2))),
        routes=base["routes"].assign(lead_periods=column("routes", 0.15, lambda: draw.randint(1, 2))),
        hubs=with_store("hubs"),
        camps=camps,
    ).with_settings(steady_ration=draw.random() < 0.25)
