"""Market prices as what people can buy with cash: each camp takes each food's price from the nearest market."""

import numpy as np
import pandas as pd

from wfp_core.files.importing.draft import NOTE, Draft, Records
from wfp_core.scenario.routing import kilometres, located
from wfp_core.wording import listing, number

USUAL_KM = 50.0


def as_tables(draft: Draft, records: Records) -> list[Records]:
    dialogue = draft.dialogue
    block = records.block
    camps = located(draft.base, "camps")
    figures = records.rows.reindex(columns=["price_per_mt", "latitude", "longitude"])
    figures = figures.apply(pd.to_numeric, errors="coerce")
    is_usable = (figures.notna().all(axis=1) & (figures["price_per_mt"] > 0)).to_numpy()
    if camps.empty or not is_usable.any():
        message = "The nearest market cannot be found without coordinates for the camps and for the markets."
        dialogue.error(block.source, None, "", message, "Merge into a scenario whose camps have them.")
        return []
    prompt = f"How far may a camp be from its market, in km? Blank is {number(USUAL_KM)}."
    furthest = dialogue.ask_number("rows", block.place, "furthest market", prompt, None) or USUAL_KM
    rows = records.rows[is_usable].reset_index(names="number")
    km = kilometres(camps, figures[["latitude", "longitude"]][is_usable])
    camp, row = np.nonzero(km <= furthest)
    near = rows.iloc[row].assign(camp=camps.index[camp], km=km[camp, row]).sort_values("km", kind="stable")
    near = near.drop_duplicates(near.columns.intersection(["camp", "commodity", "period"]).tolist())
    near[NOTE + "notes"] = [f"{market}, {km:.0f} km away" for market, km in near[["supplier", "km"]].to_numpy()]
    served = set(near["camp"])
    if far := [name for name in draft.names("camps") if name not in served]:
        message = f"No market within {number(furthest)} km has a price for {listing(far)}."
        dialogue.warn(block.source, message, "They get food in kind, unless you allow a longer distance.")
    return [records.holding(near.sort_values("camp", kind="stable").set_index("number"))]
