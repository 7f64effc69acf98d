"""Plans whose transport is charged door to door, at the paths table's rates."""

from itertools import pairwise

import numpy as np
import pandas as pd

from wfp_core.plan.ledger import look_up
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.paths import split_path


def legs_of(scenario: Scenario, paths: pd.DataFrame) -> pd.DataFrame:
    """A flow for each leg of each row of `paths`, indexed by that row's position."""
    sites = set(scenario.names())
    legs = [
        (row, *leg, food, mt)
        for row, (path, food, mt) in enumerate(paths[["path", "commodity", "mt"]].itertuples(index=False))
        for leg in pairwise(split_path(path, sites))
    ]
    frame = pd.DataFrame(legs, columns=["row", "from", "to", "commodity", "mt"])
    return frame.astype({"row": int, "mt": float}).set_index("row").assign(period=0)


def rated_path_costs(scenario: Scenario, paths: pd.DataFrame) -> pd.DataFrame:
    """`paths` with its supplier, last hub, camp and costs, transport being the door-to-door rate."""
    legs = legs_of(scenario, paths)
    ledger = look_up(scenario, legs)
    by_path = legs.assign(procurement=ledger.procurement, handling=ledger.handling).groupby("row")
    table = scenario["paths"]
    rate = table[table["path"].isin(paths["path"])].set_index(["path", "commodity"])["cost_per_mt"].to_dict()
    keys = zip(paths["path"], paths["commodity"], strict=True)
    return paths.assign(
        supplier=by_path["from"].first(),
        last_hub=by_path["from"].last().where(by_path.size() > 1, ""),
        camp=by_path["to"].last(),
        procurement=by_path["procurement"].sum(skipna=False) * paths["mt"],
        transport=paths["mt"] * [rate.get((path, food), rate.get((path, ""), np.nan)) for path, food in keys],
        handling=by_path["handling"].sum() * paths["mt"],
    )
