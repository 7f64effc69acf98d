"""The JSON layouts of FormulationBench's problem 20: named, indexed, and the problem statement's parameters."""

import json
import math
import re
from collections.abc import Sequence
from operator import itemgetter
from typing import Any

import numpy as np

from wfp_core.files.importing.block import as_cells, for_each_distinct
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.opening.sheet import MOST_CELLS, Allowance, Sheet, over_limit
from wfp_core.scenario.cells import scaled, text_of
from wfp_core.scenario.paths import join_path, split_path
from wfp_core.scenario.problems import ScenarioError, refusal
from wfp_core.wording import listing

Rows = dict[str, list[list[Any]]]
KG_PER_TONNE = 1000
_HEADERS = {
    "settings": ["setting", "value"],
    "suppliers": ["name"],
    "hubs": ["name", "capacity_mt"],
    "camps": ["name", "people"],
    "routes": ["from", "to"],
    "route_costs": ["from", "to", "commodity", "cost_per_mt"],
    "paths": ["path", "commodity", "cost_per_mt"],
    "commodities": ["name", "price_per_mt"],
    "nutrients": ["name", "min_per_day"],
}
_UNDERSTOOD = re.compile(
    "n[NSTBKLP]|[STBEqce]|p[cE]|pRank|tc|dem|cap|nutreq|nutval|node_type|nutrients|foods|edges|paths|demand|"
    r"(beneficiary|supplier|transshipment|all)_nodes|nutritional_\w+|(path|procurement|edge)_costs|path_end_indicators"
)
_REMEDY = "Use one of the JSON layouts in docs/importing.md, or a workbook."


def json_sheets(source: str, text: str, allowance: Allowance, dialogue: Dialogue) -> list[Sheet] | None:
    """None if the file is JSON of some other kind."""
    if text.count(",") > MOST_CELLS:
        raise over_limit(source, f"{MOST_CELLS:,} cells")
    try:
        data = json.loads(text)
    except RecursionError as error:
        raise over_limit(source, "nesting that can be read") from error
    except ValueError as error:
        raise refusal(source, f"The JSON is damaged: {error}.", "Export it again.") from error
    if not isinstance(data, dict) or not {"nutritional_values", "nutval", "supplier_nodes", "E"} & data.keys():
        return None
    try:
        tables = _named(data) if {"supplier_nodes", "nutritional_values"} & data.keys() else _indexed(source, data)
        tables["settings"] = [["days", 1]]
        headers = _HEADERS | {"nutrition": ["commodity", *(str(row[0]) for row in tables["nutrients"])]}
        allowance.spend(source, cells=sum(len(rows) * len(headers[name]) for name, rows in tables.items()))
        ready = {name: _columns(headers[name], rows) for name, rows in tables.items() if rows}
    except ScenarioError:
        raise
    except KeyError as error:
        raise refusal(source, f"The JSON has no entry {error}.", _REMEDY) from error
    except (TypeError, ValueError, IndexError, AttributeError, OverflowError) as error:
        raise refusal(source, f"An entry of the JSON has the wrong form: {error}.", _REMEDY) from error
    dialogue.note(
        source, "The figures are per kg, for one day. They were converted to tonnes, and nutrients to per 100 g."
    )
    dialogue.note(source, "Costs on edges that do not exist were left out.")
    if unread := [key for key in data if not _UNDERSTOOD.fullmatch(key)]:
        dialogue.warn(source, f"Left out: {listing(unread)}.", _REMEDY)
    return [Sheet(name, f"{source}, {name}", [], ready=columns) for name, columns in ready.items()]


def _columns(headers: list[str], rows: list[list[Any]]) -> dict[str, np.ndarray]:
    """Prices and costs are converted here, from per kg."""
    return {
        header: for_each_distinct(as_cells(map(itemgetter(at), rows)), _per_tonne if "_per_mt" in header else _cell)
        for at, header in enumerate(headers)
    }


def _cell(value: object) -> Any:
    return value if isinstance(value, float) and not math.isnan(value) else text_of(value)


def _per_tonne(per_kg: float) -> float:
    if math.isnan(float(per_kg)):
        raise ValueError("a cost is NaN")
    return scaled(float(per_kg), KG_PER_TONNE)


def _foods(foods: Sequence[str], prices: Any, nutrients: Sequence[str], needs: Any, values: Any) -> Rows:
    return {
        "commodities": [[food, price] for food, price in zip(foods, prices, strict=True)],
        "nutrients": [[name, float(need)] for name, need in zip(nutrients, needs, strict=True)],
        "nutrition": [[food, *(scaled(float(v), 0.1) for v in row)] for food, row in zip(foods, values, strict=True)],
    }


def _named(data: dict[str, Any]) -> Rows:
    foods = data["foods"]
    nutrients = data["nutrients"]
    hubs = data.get("transshipment_nodes", [])
    sites = {*data["supplier_nodes"], *hubs, *data["beneficiary_nodes"]}
    edges = [[a, b] for a, row in data["edges"].items() for b, exists in row.items() if float(exists)]
    paths = [(join_path(split_path(path, sites, "-")), costs) for path, costs in data.get("path_costs", {}).items()]
    priced = edges if "edge_costs" in data else []
    prices = [data["procurement_costs"][f] for f in foods]
    needs = [data["nutritional_requirements"][n] for n in nutrients]
    return {
        "suppliers": [[name] for name in data["supplier_nodes"]],
        "hubs": [[name, None] for name in hubs],
        "camps": [[name, float(data["demand"][name])] for name in data["beneficiary_nodes"]],
        "routes": edges,
        "route_costs": [[a, b, *cost] for a, b in priced for cost in data["edge_costs"][a][b].items()],
        "paths": [[path, *cost] for path, costs in paths for cost in costs.items()],
    } | _foods(foods, prices, nutrients, needs, [[data["nutritional_values"][f][n] for n in nutrients] for f in foods])


def _indexed(source: str, data: dict[str, Any]) -> Rows:
    size = len(data["E"])
    prices = data["q"] if "q" in data else data["pc"]

    def array(key: str, *shape: int) -> Any:
        values = np.array(data[key], float)
        if values.shape != shape:
            found, wanted = (" × ".join(map(str, sizes)) for sizes in (values.shape, shape))
            raise refusal(source, f"“{key}” has {found or 1} values, where {wanted} are needed.", _REMEDY)
        return values

    def by_role(key: str, members: list[int]) -> Any:
        """A figure given either for every node or only for `members`."""
        return array(key, size)[members] if len(data[key]) == size else array(key, len(members))

    if "node_type" in data:
        roles = [np.flatnonzero(array("node_type", size) == code).tolist() for code in range(3)]
    else:
        roles = [data["S"], data.get("T", []), data["B"]]
    if sorted(node for members in roles for node in members) != list(range(size)):
        raise refusal(source, "Each node must be exactly one of supplier, transshipment point and camp.", _REMEDY)
    name = {
        node: f"{letter}{n}" for letter, members in zip("STB", roles, strict=True) for n, node in enumerate(members, 1)
    }
    foods = [f"food_{number:03}" for number in range(1, len(prices) + 1)]
    nutrients = [f"nutrient_{number}" for number in range(1, len(data["nutreq"]) + 1)]
    edges = np.argwhere(array("E", size, size)).tolist()
    limits = (
        [scaled(kg, 1 / KG_PER_TONNE) for kg in by_role("cap", roles[1])] if "cap" in data else [None] * len(roles[1])
    )
    tables: Rows = {
        "suppliers": [[name[node]] for node in roles[0]],
        "hubs": [[name[node], limit] for node, limit in zip(roles[1], limits, strict=True)],
        "camps": [
            [name[node], people] for node, people in zip(roles[2], by_role("dem", roles[2]).tolist(), strict=True)
        ],
        "routes": [[name[a], name[b]] for a, b in edges],
        **_foods(foods, prices, nutrients, data["nutreq"], array("nutval", len(foods), len(nutrients))),
    }
    if "tc" in data:
        costs = array("tc", size, size, len(foods))
        tables["route_costs"] = [[name[a], name[b], f, costs[a, b, k]] for a, b in edges for k, f in enumerate(foods)]
    if "pE" in data:
        count = len(data["pE"])
        walks = [join_path(name[node] for node in _walk(legs)) for legs in array("pE", count, size, size)]
        rates = array("c", count, len(foods))
        tables["paths"] = [[walk, f, rates[p, k]] for p, walk in enumerate(walks) for k, f in enumerate(foods)]
    return tables


def _walk(legs: Any) -> list[int]:
    """The nodes of a path, from its matrix of edges."""
    following = {int(tail): int(head) for tail, head in np.argwhere(legs)}
    nodes = list(following.keys() - following.values())
    while len(following) and nodes[-1:] and nodes[-1] in following:
        nodes.append(following.pop(nodes[-1]))
    if len(nodes) != np.count_nonzero(legs) + 1:
        raise ValueError("an entry of pE is not one simple path")
    return nodes
