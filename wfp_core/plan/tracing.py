"""Split flows that have no cycle into paths from supplier to camp."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wfp_core.arrays import Floats
from wfp_core.plan.ledger import Ledger
from wfp_core.scenario.paths import join_path

ROUNDING = 1e-9
PATH_COLUMNS = ["path", "supplier", "last_hub", "camp", "commodity", "mt"]


@dataclass
class _Arrival:
    """What is left of one flow into a hub."""

    flow: int
    mt: float


def trace_paths(flows: pd.DataFrame, ledger: Ledger) -> pd.DataFrame:
    """Walk back from each delivery, drawing on each hub's arrivals in turn."""
    origins, destinations, foods = (flows[column].tolist() for column in ("from", "to", "commodity"))
    mt: Floats = flows["mt"].to_numpy(float)
    unit_cost, from_hub = ledger.unit_costs.sum(axis=1).tolist(), (ledger.from_hub >= 0).tolist()
    arrivals: dict[tuple[str, str], list[_Arrival]] = defaultdict(list)
    for flow in np.flatnonzero(ledger.to_hub >= 0).tolist():
        arrivals[destinations[flow], foods[flow]].append(_Arrival(flow, float(mt[flow])))

    rows = []
    for last in np.flatnonzero(ledger.camp >= 0).tolist():
        left = delivered = float(mt[last])
        while left > ROUNDING * delivered:
            legs, drawn, amount = [last], [], left
            while from_hub[legs[-1]] and (waiting := arrivals[origins[legs[-1]], foods[last]]):
                legs.append(waiting[-1].flow)
                drawn.append(waiting)
                if len(waiting) > 1:  # a hub's final arrival absorbs the rounding
                    amount = min(amount, waiting[-1].mt)
            for waiting in drawn:
                waiting[-1].mt -= amount
                if len(waiting) > 1 and waiting[-1].mt <= ROUNDING * mt[waiting[-1].flow]:
                    waiting.pop()
            sites = [*(origins[leg] for leg in reversed(legs)), destinations[last]]
            cost = amount * sum(unit_cost[leg] for leg in legs)
            rows.append(
                (join_path(sites), sites[0], sites[-2] if legs[1:] else "", sites[-1], foods[last], amount, cost)
            )
            left -= amount
    paths = pd.DataFrame(rows, columns=[*PATH_COLUMNS, "cost"])
    return paths.astype({"mt": float, "cost": float})
