"""Random small scenarios, with cycles, zero costs, closed sites, direct routes, no hubs and empty camps."""

import random

import pandas as pd
from hypothesis import strategies as st

from wfp_core import Scenario


def random_scenario(seed, tightness=0.3):
    draw = random.Random(seed)

    def maybe(chance, value):
        return value if draw.random() < chance else None

    def cost(most):
        return 0 if draw.random() < free else draw.choice([draw.randint(1, most), most])

    def names(prefix, least, most):
        return [f"{prefix}{number}" for number in range(draw.randint(least, most))]

    free, tight = draw.choice([0, 0.2, 0.9]), draw.choice([0, tightness, 2 * tightness])
    suppliers, hubs, camps, foods = names("S", 1, 4), names("H", 0, 5), names("C", 1, 5), names("F", 2, 5)
    people = [0 if draw.random() < 0.15 else draw.choice([1, 40, 3000, draw.randint(1, 90_000)]) for _ in camps]
    days, nutrients = draw.choice([1, 30, 365]), {name: draw.choice([0.9, 50, 2100]) for name in names("N", 1, 3)}

    def limits(chance=tight):
        tonnes = round(sum(people) * days * 5e-4 * draw.uniform(0.1, 1.2), 4)
        return {"capacity_mt": maybe(chance, 0 if draw.random() < 0.05 else tonnes), "open": draw.random() > 0.06}

    routes, route_costs = [], []
    for origin in suppliers + hubs + camps:
        for destination in suppliers + hubs + camps:
            is_wrong_way = origin in camps or destination in suppliers or origin == destination
            is_direct = origin in suppliers and destination in camps and len(hubs) > 1
            if draw.random() < (0.03 if is_wrong_way else 0.3 if is_direct else 0.75):
                ends = {"from": origin, "to": destination}
                own = [ends | {"commodity": food, "cost_per_mt": cost(200)} for food in foods if draw.random() < 0.15]
                routes.append(ends | {"cost_per_mt": maybe(0.7 if own else 1, cost(200))} | limits(tight / 2))
                route_costs += own
    tables = {
        "settings": [{"setting": "days", "value": days}],
        "suppliers": [{"name": name, "offers_only": draw.random() < 0.25} | limits() for name in suppliers],
        "hubs": [{"name": name, "handling_cost_per_mt": maybe(0.7, cost(20))} | limits() for name in hubs],
        "camps": [{"name": name, "people": count} for name, count in zip(camps, people, strict=True)],
        "routes": routes,
        "route_costs": route_costs,
        "commodities": [
            {"name": name, "group": maybe(0.4, "G"), "price_per_mt": maybe(0.9, cost(900))}
            | {"min_g": maybe(0.1, 10), "max_g": maybe(0.3, draw.choice([10, 150, 400]))}
            for name in foods
        ],
        "offers": [
            {"supplier": name, "commodity": food, "price_per_mt": cost(700), "capacity_mt": limits()["capacity_mt"]}
            for name in suppliers
            for food in foods
            if draw.random() < 0.4
        ],
        "food_groups": [{"name": "G", "min_g": maybe(0.15, 50), "max_g": maybe(0.3, 300)}],
        "nutrients": [
            {"name": name, "min_per_day": need, "max_per_day": maybe(0.15, 2 * need)}
            for name, need in nutrients.items()
        ],
        "nutrition": [
            {"commodity": food}
            | {name: maybe(0.85, round(need * draw.uniform(0.05, 0.5), 3)) for name, need in nutrients.items()}
            for food in foods
        ],
    }
    return Scenario({name: pd.DataFrame(rows) for name, rows in tables.items()})


seeds = st.integers(0, 10**6)
