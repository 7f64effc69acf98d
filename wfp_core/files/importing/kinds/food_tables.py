"""Food composition tables: turned so that each food is a row, and picked from if they are long."""

from dataclasses import replace

import numpy as np

from wfp_core.files.importing.block import Block, as_cells
from wfp_core.files.importing.dialogue import NONE, worded
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.kinds.nutrient_columns import required_nutrients
from wfp_core.files.importing.presets import fields
from wfp_core.files.importing.presets.catalogue import PRESETS
from wfp_core.files.importing.spelling.nutrients import is_nutrient, nutrient_key
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.files.importing.spelling.words import fold, tokens
from wfp_core.files.importing.steps.assigning_columns import assign_columns, best_columns
from wfp_core.files.importing.steps.turning import spread, turned
from wfp_core.scenario.tables import TABLES
from wfp_core.wording import count

MOST_FOODS_READ_WHOLE = 300
_FOOD = TABLES["nutrition"]["commodity"]
PICKED = "The food picked"


def nutrients_across(draft: Draft, block: Block) -> Block:
    found = best_columns(block, [_FOOD, fields.NUTRIENT, fields.AMOUNT, fields.UNIT])
    known = set(map(nutrient_key, required_nutrients(draft)))
    down = block.distinct(block.headers[0])[:50]
    is_long = {"commodity", "nutrient", "amount"} <= found.keys()
    are_nutrients = 2 * sum(is_nutrient(text) or nutrient_key(text) in known for text in down) > len(down)
    is_turned = not block.in_format and (are_nutrients or found.get("nutrient") == block.headers[0])
    options = {"nutrients": "Nutrients", "foods": "Foods"} | ({NONE: "Nothing: one value a row"} if is_long else {})
    default = NONE if is_long else "foods" if is_turned else "nutrients"
    answer = draft.dialogue.choose("shape", block.place, "across", "Across the top are", options, default)
    if answer == "nutrients":
        return block
    labels = block.texts(found["nutrient"] if answer == NONE else block.headers[0])
    if "unit" in found:
        units = block.texts(found["unit"])
        labels = np.where(units == "", labels, labels + " (" + units + ")")
    if answer == NONE:
        basis = f" ({found['amount']})" if parse_heading(found["amount"]).has_units else ""
        foods = block.texts(found["commodity"])
        return spread(draft.dialogue, block, "commodity", foods, labels + basis, block.columns[found["amount"]])
    foods_across = [each for each in block.headers[1:] if each != found.get("unit")]
    return turned(draft.dialogue, block, "commodity", foods_across, labels)


def picked_foods(draft: Draft, block: Block) -> Block:
    """A long table gives only the foods that the scenario names, and those that the user searches out."""
    if len(block) <= MOST_FOODS_READ_WHOLE or block.is_complete:
        return block
    if not (headers := assign_columns(draft, block, replace(PRESETS["nutrition"], fields=(_FOOD,)))):
        return block
    header = headers["commodity"]
    listed = block.distinct(header)
    wanted = draft.names("commodities")
    by_fold = {fold(name): name for name in listed}
    lacking = set(wanted) - set(draft.names("nutrition"))
    rows = {food: by_fold[fold(food)] for food in wanted if fold(food) in by_fold}
    for food in (food for food in wanted if food not in rows and food in lacking):
        likeliest = sorted(listed, key=lambda name: -len(set(tokens(food)) & set(tokens(name))))
        options = worded(likeliest) | {NONE: "None of them"}
        answer = draft.dialogue.choose("names", block.place, food, f"Which row of the food table is {food}?", options)
        rows |= {food: answer} if answer in by_fold.values() and answer else {}
    which = "any others" if wanted else "those"
    prompt = f"The table has {count(len(listed), 'food')}. Search for {which} that the plan may use."
    more = draft.dialogue.choose_several("rows", block.place, "foods", prompt, listed, [] if rows or lacking else None)
    rows |= {name: name for name in more or () if name in by_fold.values() and name not in rows.values()}
    draft.dialogue.note(block.source, f"Took {count(len(rows), 'food')} of {len(listed):,}.")
    picked = [(at, food) for food, name in rows.items() for at in np.flatnonzero(block.texts(header) == name)]
    block = block.only(np.array([at for at, _ in picked], np.int64))
    return block.with_column("commodity", PICKED, as_cells(food for _, food in picked))
