"""Random priorities, portions and cash, on top of any scenario."""

import random

import pandas as pd


def with_priorities(scenario, seed):
    draw, scenario = random.Random(seed), scenario.in_format_2()
    nutrients = scenario["nutrients"]
    choices = ["", "essential", "important", "important", "reported"]
    return scenario.replace(nutrients=nutrients.assign(priority=draw.choices(choices, k=len(nutrients))))


def with_portions(scenario, seed):
    draw, scenario = random.Random(seed), scenario.in_format_2()
    foods = scenario["commodities"]
    scenario = scenario.replace(commodities=foods.assign(portion_g=draw.choices([None, 30, 150], k=len(foods))))
    return scenario.with_settings(max_foods=draw.choice([None, 1, 2, 3]), step_g=draw.choice([None, None, 5, 40]))


def with_cash(scenario, seed):
    draw, periods = random.Random(seed), scenario["periods"]["name"].tolist()
    rows = [
        {"camp": camp, "commodity": food, "price_per_mt": draw.randint(100, 1500)}
        | {"capacity_mt": draw.choice([None, people * 2e-3]), "period": draw.choice([None, None, *periods])}
        for camp, people in scenario["camps"][["name", "people"]].to_numpy()
        for food in scenario["commodities"]["name"]
        if draw.random() < 0.5
    ]
    return scenario.replace(retail_prices=pd.DataFrame(rows)).with_settings(cash_fee=draw.choice([None, 0.03]))
