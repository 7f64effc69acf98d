"""Rows, capacities and limits of a scenario, in planners' words."""

from collections.abc import Iterable

from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.tables import TABLES
from wfp_core.solver.compiling.labels import THE_HUBS, LimitLabel
from wfp_core.solver.compiling.name_order import food_rows
from wfp_core.solver.problem.rations import Requirement
from wfp_core.wording import months, number, route

_PHRASES = {
    "offers": "the offer of",
    "stores": "the store at",
    "stocks": "the stock of",
    "dated_stocks": "the dated stock of",
    "reserves": "the reserve of",
    "rules": "the rule",
    "retail_prices": "the market for",
}


def row_names(scenario: Scenario, table: str) -> list[str]:
    """`Abéché`, `A → B` for a route, or `Maize from Ati` for an offer."""
    frame = scenario[table]
    if table == "routes":
        return list(map(route, frame["from"].tolist(), frame["to"].tolist()))
    if table == "offers":
        return (frame["commodity"] + " from " + frame["supplier"]).tolist()
    return frame["name"].tolist()


def capacity_name(scenario: Scenario, capacity: LimitLabel) -> str:
    """As `row_names`, and `Maize at Abéché` for a stock."""
    if capacity.kind == "routes":
        routes = scenario["routes"]
        return route(str(routes["from"].iat[capacity.subject]), str(routes["to"].iat[capacity.subject]))
    if capacity.kind == "rules":
        return f"“{scenario.array('rules', 'name')[capacity.subject]}”"
    site = "the hubs" if capacity.subject == THE_HUBS else scenario.index()[capacity.subject]
    if capacity.food < 0:
        return str(site)
    food = scenario.array("commodities", "name")[food_rows(scenario)[capacity.food]]
    return f"{food} {'from' if capacity.kind == 'offers' else 'at'} {site}"


def titled(kind: str, name: str) -> str:
    """`the hub Abéché`, but `Abéché hub` as it is."""
    if phrase := _PHRASES.get(kind):
        return f"{phrase} {name}"
    noun = TABLES[kind].noun
    return name if kind != "routes" and noun in name.lower() else f"the {noun} {name}"


def in_periods(scenario: Scenario, periods: Iterable[int]) -> str:
    """` in July to September 2027`, to follow a phrase. Blank if the scenario has no periods."""
    if not scenario.has_periods:
        return ""
    names = periods_of(scenario).names
    return f" in {months((names[period] for period in periods), names)}"


def limit_unit(scenario: Scenario, limit: Requirement) -> str:
    return str(scenario["nutrients"].set_index("name")["unit"][limit.name]) if limit.about == "nutrients" else "g"


def limit_amount(scenario: Scenario, limit: Requirement, amount: float) -> str:
    return f"{exact(amount)} {limit_unit(scenario, limit)}".strip()


def exact(amount: float) -> str:
    """A figure from or for the tables, as it stands there."""
    return f"{amount:,.7g}" if amount < 1e7 else number(amount)
