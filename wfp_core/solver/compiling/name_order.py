"""Everything is compiled in the order of its names, so the order of a table's rows cannot reach the solver."""

from collections.abc import Sequence

import numpy as np

from wfp_core.arrays import Ints
from wfp_core.scenario.caseloads import Caseloads
from wfp_core.scenario.model import Scenario


def name_order(names: Sequence[str]) -> Ints:
    """The positions of these names, from the first by name to the last."""
    return np.array(sorted(range(len(names)), key=names.__getitem__), np.int64)


def ranks(names: Sequence[str]) -> Ints:
    return np.argsort(name_order(names))


def food_rows(scenario: Scenario) -> Ints:
    """The row of the commodities table for each food of a compiled problem."""
    return name_order(scenario.array("commodities", "name").tolist())


def caseload_order(scenario: Scenario, caseloads: Caseloads) -> Ints:
    camps = ranks(scenario.array("camps", "name").tolist())
    return np.lexsort((camps[caseloads.camp], caseloads.period, ranks(caseloads.rations)[caseloads.ration]))
