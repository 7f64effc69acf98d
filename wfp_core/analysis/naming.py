"""Rows and limits of a scenario, in planners' words."""

from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import TABLES
from wfp_core.solver.ration import Limit
from wfp_core.wording import number, route


def row_names(scenario: Scenario, table: str) -> list[str]:
    """`Abéché`, `A → B` for a route, or `Maize from Ati` for an offer."""
    frame = scenario[table]
    if table == "routes":
        return list(map(route, frame["from"].tolist(), frame["to"].tolist()))
    if table == "offers":
        return (frame["commodity"] + " from " + frame["supplier"]).tolist()
    return frame["name"].tolist()


def titled(table: str, name: str) -> str:
    """`the hub Abéché`, but `Abéché hub` as it is."""
    noun = TABLES[table].noun
    if table == "offers":
        return f"the offer of {name}"
    return name if table != "routes" and noun in name.lower() else f"the {noun} {name}"


def limit_unit(scenario: Scenario, limit: Limit) -> str:
    return str(scenario["nutrients"]["unit"].iat[limit.row]) if limit.table == "nutrients" else "g"


def limit_amount(scenario: Scenario, limit: Limit, amount: float) -> str:
    return f"{exact(amount)} {limit_unit(scenario, limit)}".strip()


def exact(amount: float) -> str:
    """A figure from or for the tables, as it stands there."""
    return f"{amount:,.7g}" if amount < 1e7 else number(amount)
