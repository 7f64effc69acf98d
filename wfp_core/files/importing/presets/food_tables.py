"""Food composition tables: turned so that each food is a row, and picked from if they are long."""

import numpy as np

from wfp_core.files.importing.block import Block, as_cells
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.presets import fields
from wfp_core.files.importing.presets.nutrient_columns import required_nutrients
from wfp_core.files.importing.spelling.nutrients import is_nutrient, nutrient_key
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.files.importing.spelling.words import fold, tokens
from wfp_core.files.importing.steps.assigning_columns import best_columns, guess_columns
from wfp_core.files.importing.steps.turning import spread, turned
from wfp_core.scenario.tables import TABLES
from wfp_core.wording import count

MOST_FOODS_READ_WHOLE = 300
_FOOD = TABLES["nutrition"]["commodity"]
_ACROSS = "Nutrients"
_LONG = "Nothing: one value a row"
_DOWN = "Foods"
_NONE = "None of them"


def nutrients_across(draft: Draft, block: Block) -> Block:
    found = best_columns(block, [_FOOD, fields.NUTRIENT, fields.AMOUNT, fields.UNIT])
    known = set(map(nutrient_key, required_nutrients(draft)))
    down = block.distinct(block.headers[0])[:50]
    is_long = {"commodity", "nutrient", "amount"} <= found.keys()
    is_turned = not block.in_format and (
        found.get("nutrient") == block.headers[0]
        or 2 * sum(is_nutrient(text) or nutrient_key(text) in known for text in down) > len(down)
    )
    options = [_ACROSS, _DOWN, *([_LONG] if is_long else [])]
    answer = draft.dialogue.choose(
        "shape",
        block.place,
        "across",
        "Across the top are",
        options,
        _LONG if is_long else _DOWN if is_turned else _ACROSS,
    )
    if answer == _ACROSS:
        return block
    labels = block.texts(found["nutrient"] if answer == _LONG else block.headers[0])
    if "unit" in found:
        labels = as_cells(
            f"{label} ({unit})" if unit else label
            for label, unit in zip(labels, block.texts(found["unit"]), strict=True)
        )
    if answer == _LONG:
        basis = f" ({found['amount']})" if parse_heading(found["amount"]).has_units else ""
        foods = block.texts(found["commodity"])
        return spread(draft, block, "commodity", foods, labels + basis, block.columns[found["amount"]])
    return turned(draft, block, "commodity", [each for each in block.headers[1:] if each != found.get("unit")], labels)


def picked_foods(draft: Draft, block: Block) -> Block:
    """A long table gives only the foods that the scenario names, and those that the user searches out."""
    if len(block) <= MOST_FOODS_READ_WHOLE or block.is_complete:
        return block
    texts = [header for header in block.headers if not block.is_numeric(header)]
    header = guess_columns(block, [_FOOD]).get("commodity", texts or block.headers)[0]
    listed = block.distinct(header)
    wanted = draft.names("commodities")
    by_fold = {fold(name): name for name in listed}
    described = set(draft.names("nutrition"))
    rows = {food: by_fold[fold(food)] for food in wanted if fold(food) in by_fold}
    for food in (food for food in wanted if food not in rows and food not in described):
        likeliest = sorted(listed, key=lambda name: -len(set(tokens(food)) & set(tokens(name))))
        answer = draft.dialogue.choose(
            "names", block.place, food, f"Which row of the food table is {food}?", [*likeliest, _NONE]
        )
        rows |= {food: answer} if answer in by_fold.values() and answer else {}
    which = "any others" if wanted else "those"
    prompt = f"The table has {count(len(listed), 'food')}. Search for {which} that the plan may use."
    more = draft.dialogue.choose_several(
        "rows", block.place, "foods", prompt, listed, [] if rows or set(wanted) - described else None
    )
    rows |= {name: name for name in more or () if name in by_fold.values() and name not in rows.values()}
    first_row = {name: at for at, name in reversed(list(enumerate(block.texts(header))))}
    draft.dialogue.note(block.source, f"Took {count(len(rows), 'food')} of {len(listed):,}.")
    draft.picked_foods += [food for food in rows if food not in wanted]
    picked = block.only(np.array([first_row[name] for name in rows.values()], np.int64))
    return picked.with_column("commodity", header, as_cells(rows))
