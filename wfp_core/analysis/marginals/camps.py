"""What it costs to serve each camp."""

import pandas as pd

from wfp_core.analysis.marginals.optimum import Optimum
from wfp_core.plan.proposal import GRAMS_PER_TONNE
from wfp_core.solver.result import Result


def camp_costs(result: Result) -> pd.DataFrame:
    """`plan.camps`, dearest per person first, with `marginal_per_person_day`: the cost of one more person there."""
    optimum = Optimum.of(result)
    network, grams = optimum.problem.network, optimum.plan.ration.set_index("commodity")["grams"]
    per_person = grams.to_numpy() @ optimum.landed[network.foods.get_indexer(grams.index)] / GRAMS_PER_TONNE
    camps = optimum.plan.camps
    camps["marginal_per_person_day"] = camps["camp"].map(pd.Series(per_person, network.sites[network.camps]))
    return camps.sort_values("cost_per_person_day", ascending=False, kind="stable", ignore_index=True)
