"""Share the cost out to suppliers and camps. Food that meets at a hub is mixed, so each tonne bears the average."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from wfp_core.arrays import Floats, Ints, totals
from wfp_core.plan.ledger import Ledger


def carried_costs(ledger: Ledger, mt: Floats, before: Ints, after: Ints) -> Floats:
    """Each flow's three costs, plus its share of all that was spent up to its hub `before`.

    With `before` the hub a flow leaves and `after` the one it enters, flows into camps end up
    bearing the whole cost. With the two swapped, flows out of suppliers do.
    """
    own = ledger.unit_costs * mt[:, None]
    foods = int(ledger.commodity.max(initial=0)) + 1
    source, sink = (np.where(hub >= 0, hub * foods + ledger.commodity, -1) for hub in (before, after))
    size = int(max(source.max(initial=-1), sink.max(initial=-1))) + 1
    if not size:
        return own
    drawn = np.flatnonzero(source >= 0)
    share = np.zeros(len(mt))
    share[drawn] = mt[drawn] / totals(source, mt, size)[source[drawn]]
    inner = drawn[sink[drawn] >= 0]
    passed_on = sparse.csc_array((share[inner], (sink[inner], source[inner])), shape=(size, size))
    arriving = np.column_stack([totals(sink, part, size) for part in own.T])
    pooled = splu(sparse.eye_array(size, format="csc") - passed_on).solve(arriving)
    return np.asarray(own + share[:, None] * pooled[source])
