"""Put a solution into the scenario's own names, ready for the audit."""

import numpy as np
import pandas as pd

from wfp_core.plan.proposal import Goal, Proposal
from wfp_core.solver.compiled import Compiled
from wfp_core.solver.solution import Solution
from wfp_core.solver.tidy import DUST_GRAMS, merged, without_cycles, without_dust

FULL_WITHIN = 1e-8


def propose(problem: Compiled, goal: Goal, solution: Solution) -> Proposal:
    network = problem.network
    grams = np.where(solution.grams > DUST_GRAMS, solution.grams, 0.0)
    flows, cost, rated = merged(network, solution.flows), solution.cost, None
    if problem.rated and problem.rated.texts is not None and solution.path_flows:
        used = without_dust(network, solution.path_flows, grams)
        texts = [problem.rated.texts[path] for path in used.routes]
        rated = pd.DataFrame(
            {"path": pd.Series(texts, dtype="str"), "commodity": network.foods[used.foods], "mt": used.mt}
        )
    else:
        flows = flows[flows.mt > 0]
        looped, flows = flows, without_cycles(network, flows)
        cost -= float((looped.mt - flows.mt) @ network.cost[flows.foods, flows.routes])
    flows = without_dust(network, flows, grams)
    sites, foods = pd.CategoricalDtype(network.sites), pd.CategoricalDtype(network.foods)
    table = pd.DataFrame(
        {
            "from": pd.Categorical.from_codes(network.tail[flows.routes], dtype=sites),
            "to": pd.Categorical.from_codes(network.head[flows.routes], dtype=sites),
            "commodity": pd.Categorical.from_codes(flows.foods, dtype=foods),
            "mt": flows.mt,
        }
    )
    share = 1.0 if solution.share > 1 - FULL_WITHIN else max(0.0, solution.share)
    left_out = problem.camps_left_out, problem.nutrients_left_out
    return Proposal(problem.scenario, goal, grams, table, cost, rated, share, *left_out)
