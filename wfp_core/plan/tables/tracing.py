"""Split the moves, which have no cycle, into paths from supplier or stock to camp."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wfp_core.plan.tables.moves import BY_CASH, FROM_STOCK, MARKET, Moves
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.paths import join_path

ROUNDING = 1e-9
PATH_COLUMNS = ["path", "supplier", "last_hub", "camp", "commodity", "mt"]


@dataclass
class _Arrival:
    """What is left of one move into a pool."""

    move: int
    mt: float


def trace_paths(scenario: Scenario, moves: Moves) -> pd.DataFrame:
    """Walk back from what is eaten, drawing on each pool's arrivals in turn. `period` is that of eating."""
    sites = scenario.names().tolist()
    foods = scenario["commodities"]["name"].tolist()
    suppliers = len(scenario["suppliers"])
    origins, destinations, before, mt = (
        each.tolist() for each in (moves.origin, moves.destination, moves.before, moves.mt)
    )
    unit_cost = (moves.costs.sum(axis=1) / moves.mt).tolist()
    arrivals: dict[int, list[_Arrival]] = defaultdict(list)
    for move in np.flatnonzero(moves.after >= 0).tolist():
        arrivals[int(moves.after[move])].append(_Arrival(move, mt[move]))

    rows = []
    eaten = np.flatnonzero(moves.is_eaten)
    for last, food, period in zip(
        eaten.tolist(), moves.commodity[eaten].tolist(), moves.period[eaten].tolist(), strict=True
    ):
        left = mt[last]
        camp = sites[destinations[last]]
        while left > ROUNDING * mt[last]:
            legs = [last]
            drawn = []
            amount = left
            while waiting := arrivals[before[legs[-1]]]:
                legs.append(waiting[-1].move)
                drawn.append(waiting)
                if len(waiting) > 1:  # a pool's final arrival absorbs the rounding
                    amount = min(amount, waiting[-1].mt)
            for waiting in drawn:
                waiting[-1].mt -= amount
                if len(waiting) > 1 and waiting[-1].mt <= ROUNDING * mt[waiting[-1].move]:
                    waiting.pop()
            stops = [sites[origins[leg]] for leg in reversed(legs) if origins[leg] not in (destinations[leg], MARKET)]
            is_bought = MARKET < origins[legs[-1]] < suppliers
            supplier = stops[0] if is_bought else BY_CASH if origins[last] == MARKET else FROM_STOCK
            last_hub = stops[-1] if len(stops) > is_bought else ""
            cost = amount * sum(unit_cost[leg] for leg in legs)
            rows.append((join_path([*stops, camp]), supplier, last_hub, camp, foods[food], amount, cost, period))
            left -= amount
    paths = pd.DataFrame(rows, columns=[*PATH_COLUMNS, "cost", "period"])
    return paths.astype({"mt": float, "cost": float, "period": int})
