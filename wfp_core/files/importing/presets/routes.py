"""Routes, whose costs may be for all foods or for one."""

import numpy as np
import pandas as pd

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.draft import NOTE, Draft, Records
from wfp_core.files.importing.presets import by_month
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.words import fold, tokens
from wfp_core.files.importing.steps.assigning_columns import guess_columns
from wfp_core.scenario.tables import TABLES

_ALL = "All commodities"
_EVERY_FOOD = ("all", "any", "tous", "*")


def for_one_food(draft: Draft, block: Block) -> Block:
    """A sheet such as `Routes - Maize` is for that commodity."""
    if block.is_complete or guess_columns(block, [TABLES["offers"]["commodity"]]):
        return block
    name = f" {' '.join(tokens(block.name))} "
    foods = draft.names("commodities", "nutrition")
    named = max(
        (food for food in foods if tokens(food) and f" {' '.join(tokens(food))} " in name), key=len, default=_ALL
    )
    answer = draft.dialogue.choose("columns", block.place, "food", "These costs are for", [_ALL, *foods], named)
    if answer not in foods:
        return block
    draft.dialogue.note(block.source, f"These costs apply to {answer} only.")
    return block.with_column("commodity", "Its commodity", np.full(len(block), answer, object))


def deliver(preset: Preset, draft: Draft, records: Records) -> None:
    block = records.block
    rows = records.rows
    if block.written_under is not None and {"from", "to"} & set(block.pinned):
        rows = rows[(records.text("from").map(fold) != records.text("to").map(fold)).to_numpy()]
        if (rows["cost_per_mt"] == 0).any():
            draft.dialogue.warn(
                block.source, "A cost of 0 was read as a free route.", "If there is no route, clear the cell."
            )
    if "both_ways" in rows and (is_both := (rows["both_ways"] == "yes").to_numpy()).any():
        back = rows[is_both].rename(columns={"from": "to", "to": "from"})
        _add(preset, draft, records.holding(rows))
        _add(preset, draft, records.holding(back, implied=True))
        draft.dialogue.note(block.source, "Routes marked both ways were also added in reverse.")
    else:
        _add(preset, draft, records.holding(rows))


def _add(preset: Preset, draft: Draft, records: Records) -> None:
    rows = records.rows
    foods = set(map(fold, draft.names("commodities", "nutrition")))
    is_for_all = records.text("commodity").map(fold).isin(["", *(set(_EVERY_FOOD) - foods)]).to_numpy()
    if is_for_all.any() or not len(rows):
        by_month.deliver(preset, draft, records.holding(rows[is_for_all], implied=records.implied))
    if is_for_all.all():
        return
    own: pd.DataFrame = rows[~is_for_all]
    if "period" in own:
        message = "A cost for one commodity holds in every month, so it cannot be given by month."
        draft.dialogue.error(records.block.source, None, "", message, "Give one month, or costs for all commodities.")
    draft.add("routes", records.holding(own.drop(columns="cost_per_mt", errors="ignore"), implied=True))
    kept = [name for name in own if not str(name).startswith(NOTE)]
    draft.add("route_costs", records.holding(own[kept], implied=records.implied))
    if "capacity_mt" in own:
        message = "A route's capacity applies to all commodities together."
        draft.dialogue.note(records.block.source, message, records.headers["capacity_mt"])
