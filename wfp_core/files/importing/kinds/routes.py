"""Routes, whose costs may be for all foods or for one."""

import numpy as np

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.dialogue import NONE, worded
from wfp_core.files.importing.draft import NOTE, Draft, Records
from wfp_core.files.importing.kinds import by_month
from wfp_core.files.importing.presets.catalogue import PRESETS
from wfp_core.files.importing.presets.fields import FOOD
from wfp_core.files.importing.spelling.words import fold, tokens
from wfp_core.files.importing.steps.assigning_columns import best_columns

_EVERY_FOOD = ("all", "any", "tous", "*")


def for_one_food(draft: Draft, block: Block) -> Block:
    """A sheet such as `Routes - Maize` is for that commodity."""
    if block.is_complete or best_columns(block, [FOOD]):
        return block
    name = f" {' '.join(tokens(block.name))} "
    foods = draft.names("commodities", "nutrition")
    named = (food for food in foods if tokens(food) and f" {' '.join(tokens(food))} " in name)
    options = {NONE: "All commodities"} | worded(foods)
    likely = max(named, key=len, default=NONE)
    answer = draft.dialogue.choose("columns", block.place, "food", "These costs are for", options, likely)
    if answer not in foods:
        return block
    draft.dialogue.note(block.source, f"These costs apply to {answer} only.")
    return block.with_column("commodity", "Its commodity", np.full(len(block), answer, object))


def with_rate(draft: Draft, block: Block) -> Block:
    """Distances with no other figure beside them need a rate to become costs."""
    found = best_columns(block, PRESETS["routes"].fields)
    if block.figures != [found.get("distance")] or "cost_per_mt" in found or draft.has_kind("route_costs"):
        return block
    prompt = f"The routes have only distances. What does a tonne cost for each km, in {draft.currency or 'USD'}?"
    rate = draft.dialogue.ask_number("units", block.place, "rate per km", prompt, "Add a column of costs.")
    return block.with_column("cost_per_mt", "Rate per t per km", np.full(len(block), rate, object)) if rate else block


def as_tables(draft: Draft, records: Records) -> list[Records]:
    block = records.block
    rows = records.rows
    if block.written_under is not None and {"from", "to"} & set(block.pinned):
        rows = rows[(records.text("from").map(fold) != records.text("to").map(fold)).to_numpy()]
        if (rows["cost_per_mt"] == 0).any():
            remedy = "If there is no route, clear the cell."
            draft.dialogue.warn(block.source, "A cost of 0 was read as a free route.", remedy)
    tables = _by_food(draft, records.holding(rows))
    if "both_ways" in rows and len(both := rows[(rows["both_ways"] == "yes").to_numpy()]):
        tables += _by_food(draft, records.implying("routes", both.rename(columns={"from": "to", "to": "from"})))
        draft.dialogue.note(block.source, "Routes marked both ways were also added in reverse.")
    return tables


def _by_food(draft: Draft, records: Records) -> list[Records]:
    source = records.block.source
    foods = set(map(fold, draft.names("commodities", "nutrition")))
    is_for_all = records.text("commodity").map(fold).isin(["", *(set(_EVERY_FOOD) - foods)]).to_numpy()
    tables = by_month.as_tables(PRESETS["routes"], records.holding(records.rows[is_for_all]))
    if is_for_all.all():
        return tables
    own = records.rows[~is_for_all]
    if "period" in own:
        message = "A cost for one commodity holds in every month, so it cannot be given by month."
        draft.dialogue.error(source, None, "", message, "Give one month, or costs for all commodities.")
    if "capacity_mt" in own:
        draft.dialogue.note(source, "A route's capacity applies to all commodities together.")
    return [
        *(tables if is_for_all.any() else ()),
        records.implying("routes", own.drop(columns="cost_per_mt", errors="ignore")),
        records.into("route_costs", own[[name for name in own.columns if not name.startswith(NOTE)]]),
    ]
