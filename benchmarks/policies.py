"""Give a benchmark scenario with months a reserve, dates on its stock, and two rules."""

import numpy as np
import pandas as pd

from wfp_core import Scenario

RESERVE_DAYS = 15
SHARE_DATED = 0.25


def with_policies(scenario: Scenario, draw: np.random.Generator) -> Scenario:
    """A quarter of the suppliers are local and must sell 35%. The first may sell no more than a tenth in any month."""
    scenario = scenario.in_format(3)
    stocks = scenario["stocks"]
    suppliers = scenario["suppliers"]
    is_dated = draw.permutation(len(stocks)) < SHARE_DATED * len(stocks)
    rules = [
        {"name": "Local", "origin": "local", "min": 0.35},
        {"name": "Spread", "supplier": suppliers["name"].iat[0], "max": 0.1, "each_period": True},
    ]
    return scenario.replace(
        stocks=stocks.assign(use_by=np.where(is_dated, draw.choice(scenario["periods"]["name"], len(stocks)), "")),
        suppliers=suppliers.assign(origin=np.where(np.arange(len(suppliers)) % 4 == 2, "local", "international")),
        rules=pd.DataFrame(rules).assign(measure="bought", unit="share"),
    ).with_settings(reserve_days=RESERVE_DAYS)


def with_grants(scenario: Scenario, cost: float) -> Scenario:
    """Eight grants that hold a quarter more than `cost` between them. Five are earmarked, and two lapse."""
    scenario = scenario.in_format(3)
    months, camps, foods, suppliers = (
        scenario[t]["name"].tolist() for t in ("periods", "camps", "commodities", "suppliers")
    )
    third = len(months) // 3
    shares = {
        "Core": 0.35,
        "Early": 0.15,
        "Late": 0.25,
        "North": 0.1,
        "South": 0.1,
        "Local": 0.1,
        "Foods": 0.1,
        "Lapsing": 0.1,
    }
    grants = pd.DataFrame({"name": list(shares), "amount": np.round(cost * np.array(list(shares.values())))})
    grants["first"] = grants["name"].map({"Late": months[third]})
    grants["last"] = grants["name"].map({"Early": months[third], "Lapsing": months[2 * third]})
    tied = (
        ("North", "camp", camps[0::4]),
        ("South", "camp", camps[1::4]),
        ("Local", "supplier", suppliers[2::4]),
        ("Foods", "commodity", foods[0::3]),
        ("Lapsing", "camp", camps[2::4]),
    )
    marks = [(grant, kind, name) for grant, kind, names in tied for name in names]
    return scenario.replace(grants=grants, earmarks=pd.DataFrame(marks, columns=["grant", "kind", "name"]))
