"""What decides among equally cheap plans: earliest dates first, least food in store, fewest legs, then the names."""

from zlib import crc32

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.solver.compiling.labels import Labels, Step
from wfp_core.solver.problem.flows import Flows
from wfp_core.solver.problem.network import Network

# For a tonne: taken from stock for each period by which its date is earlier, in store at a period's end, on one leg,
# and at most for the names.
FOR_A_DATE = -10_000.0
IN_STORE = 1000.0
ON_A_LEG = 100.0
BY_NAME = 10.0
_PRIME = 2**31 - 1


def tie_weights(network: Network, labels: Labels, flows: Flows) -> Floats:
    """For a tonne of each of these flows.

    The names' part is a number for the food times one for the arc. So where foods share two ways, they split between
    them in one fixed order, and each is not spread over both. No number depends on any other row of the tables.
    """
    node = _code(labels.sites.tolist())[labels.site] * 48_271 + _code(list(labels.periods.names))[labels.period]
    node = np.where(labels.site < 0, 0, node % _PRIME)
    step = labels.step[flows.arcs]
    mixed = (node[network.tail[flows.arcs]] * 69_621 + node[network.head[flows.arcs]] + step) % _PRIME
    of_arc = (mixed * mixed % _PRIME) * mixed % _PRIME / _PRIME
    of_food = _code(labels.foods.tolist()) / _PRIME
    by_name = BY_NAME * (1 + of_arc) * (1 + of_food[flows.foods]) / 4
    periods_early = len(labels.periods) - labels.use_by[labels.stream[flows.arcs], flows.foods]
    in_store = IN_STORE * (1 + periods_early / len(labels.periods)) * (step == Step.KEEP)
    return FOR_A_DATE * periods_early * (step == Step.TAKE_STOCK) + in_store + ON_A_LEG * (step == Step.SHIP) + by_name


def _code(names: list[str]) -> np.ndarray:
    codes = np.array([crc32(name.encode(errors="replace")) for name in names], np.int64) % _PRIME
    return (codes * codes % _PRIME) * codes % _PRIME
