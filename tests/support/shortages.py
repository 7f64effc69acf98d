"""Random shortages with months and real foods, in which particular foods fail to get to particular camps."""

import random

import pandas as pd

from wfp_core import Scenario

# Name, group, price, and kcal, protein and fat in 100 g. The figures are illustrative.
FOODS = [
    ("Maize", "Cereals", 400, 360, 9, 4),
    ("Rice", "Cereals", 650, 360, 7, 1),
    ("Beans", "Pulses", 900, 340, 21, 1),
    ("Oil", "Oils", 1500, 885, 0, 100),
    ("Salt", "Salt", 200, 0, 0, 0),
]
GROUPS = [("Cereals", 300, 550), ("Pulses", 40, 120), ("Oils", 20, 40), ("Salt", 5, 5)]


def random_shortage(seed, sizes=(2_000, 9_000, 30_000), *, with_money=False):
    """Each camp has one of `sizes` people."""
    draw = random.Random(seed)
    months = [f"2027-0{number}" for number in range(1, draw.randint(2, 4) + 1)]
    people = {f"Camp {letter}": draw.choice(sizes) for letter in "ABCD"[: draw.randint(2, 4)]}
    hubs = ["East hub", "West hub"]
    foods = [food[0] for food in FOODS]
    monthly = sum(people.values()) * 30 * 550e-6

    def maybe(chance, tonnes):
        return round(tonnes * draw.uniform(0.2, 1.3), 6) if draw.random() < chance else None

    def need(camp):
        return people[camp] * 30 * 550e-6

    legs = [(supplier, hub, monthly) for supplier in ("Port", "Market") for hub in hubs if draw.random() < 0.8]
    legs += [(hub, camp, need(camp)) for camp in people for hub in draw.sample(hubs, draw.choice([1, 1, 2]))]
    legs += [("East hub", "West hub", monthly)] * draw.randint(0, 1)
    tables = {
        "periods": [{"name": month} for month in months],
        "suppliers": [
            {"name": "Port", "lead_periods": draw.choice([0, 1, 1])},
            {"name": "Market", "offers_only": True, "capacity_mt": maybe(0.5, monthly)},
        ],
        "hubs": [
            {"name": hub, "capacity_mt": maybe(0.2, monthly), "storage_mt": maybe(0.7, 2 * monthly)} for hub in hubs
        ],
        "camps": [
            {"name": camp, "people": count, "storage_mt": maybe(0.6, need(camp)), "storage_cost_per_mt": 5}
            for camp, count in people.items()
        ],
        "routes": [
            {"from": start, "to": end, "cost_per_mt": draw.choice([20, 40, 90]), "capacity_mt": maybe(0.2, tonnes)}
            for start, end, tonnes in legs
        ],
        "route_changes": [
            {"from": start, "to": end, "open": "no", "period": draw.choice(months)}
            for start, end, _ in legs
            if draw.random() < 0.15
        ],
        "commodities": [{"name": name, "group": group, "price_per_mt": price} for name, group, price, *_ in FOODS],
        "offers": [
            {"supplier": "Market", "commodity": name, "price_per_mt": price, "capacity_mt": maybe(0.4, monthly / 4)}
            for name, _, price, *_ in FOODS
            if draw.random() < 0.5
        ],
        "stocks": [
            {"site": site, "commodity": food, "mt": maybe(1, tonnes * (0.8 if food in foods[:2] else 0.05))}
            for site, tonnes in [*((hub, monthly) for hub in hubs), *((camp, need(camp)) for camp in people)]
            for food in foods
            if draw.random() < 0.4
        ],
        "food_groups": [{"name": name, "min_g": least, "max_g": most} for name, least, most in GROUPS],
        "nutrients": [
            {"name": "Energy", "unit": "kcal", "min_per_day": 2100},
            {"name": "Protein", "unit": "g", "min_per_day": 52},
            {"name": "Fat", "unit": "g", "min_per_day": 40, "priority": draw.choice(["essential", "important"])},
        ],
        "nutrition": [{"commodity": name, "Energy": a, "Protein": b, "Fat": c} for name, _, _, a, b, c in FOODS],
    }
    scenario = Scenario({name: pd.DataFrame(rows) for name, rows in tables.items()})
    budget = round(monthly * len(months) * draw.uniform(100, 500), 2) if with_money else None
    return scenario.with_settings(steady_ration=draw.random() < 0.5, budget=budget)
