"""Foods: their prices and limits, what they hold, and the ration scale. One table may give all of these."""

from dataclasses import replace

import pandas as pd

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.draft import NOTE, Draft, Records
from wfp_core.files.importing.presets import by_month, fields
from wfp_core.files.importing.presets.fields import NUTRIENT_PREFIX
from wfp_core.files.importing.presets.food_tables import nutrients_across, picked_foods
from wfp_core.files.importing.presets.nutrient_columns import required_nutrients, with_nutrients_pinned
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.nutrients import name_and_unit
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import TABLES

_DETAILS = TABLES["commodities"].columns[1:]


def prepare_nutrition(draft: Draft, block: Block) -> Block:
    block = picked_foods(draft, nutrients_across(draft, block))
    return with_nutrients_pinned(draft, block)


def prepare_commodities(draft: Draft, block: Block) -> Block:
    """Nutrient values are taken from here only if no other table gives them."""
    return (
        block
        if "nutrition" in draft.presets or (block.is_complete and not required_nutrients(draft))
        else with_nutrients_pinned(draft, block)
    )


def nutrient_fields(draft: Draft, block: Block) -> list[Column]:
    units = required_nutrients(draft)
    pinned = {name: header for name, header in block.pinned.items() if name.startswith(NUTRIENT_PREFIX)}
    return [
        replace(
            fields.nutrient_field(name, units.get(name.removeprefix(NUTRIENT_PREFIX), name_and_unit(header)[1])),
            label=header,
        )
        for name, header in pinned.items()
    ]


def details(draft: Draft, block: Block) -> list[Column]:
    """For a nutrition table: the commodities' columns that no other table has given, and the nutrients."""
    free = [column for column in _DETAILS if not draft.has("commodities", column.name) and not column.feature]
    return [*free, *nutrient_fields(draft, block)]


def deliver(preset: Preset, draft: Draft, records: Records) -> None:
    block = records.block
    rows = records.rows
    key = "name" if preset.table == "commodities" else "commodity"
    if key not in rows:
        draft.add(preset.table, records)
        return
    values = [name for name in rows.columns if name.startswith(NUTRIENT_PREFIX)]
    notes = [name for name in rows if str(name).startswith(NOTE)]
    headers = {name.removeprefix(NUTRIENT_PREFIX): header for name, header in records.headers.items()}
    records = replace(records, headers=headers | dict.fromkeys(("name", "commodity"), headers[key]))
    if preset.table == "commodities":
        by_month.deliver(preset, draft, records.holding(rows.drop(columns=values)))
    elif own := [column.name for column in _DETAILS if column.name in rows]:
        draft.add("commodities", records.holding(rows[[key, *own]].rename(columns={key: "name"}), implied=True))
    if preset.table == "nutrition" or values:
        kept = [name for name in rows if name in (key, *values) or (name in notes and preset.table == "nutrition")]
        table = rows[kept].rename(
            columns=lambda name: "commodity" if name == key else name.removeprefix(NUTRIENT_PREFIX)
        )
        draft.add("nutrition", records.holding(table.drop_duplicates("commodity") if "period" in rows else table))
    if values and not required_nutrients(draft):
        started = [(name.removeprefix(NUTRIENT_PREFIX), name_and_unit(block.pinned[name])[1]) for name in values]
        frame = pd.DataFrame(started, columns=["name", "unit"]).set_axis([block.header_row] * len(started))
        draft.add("nutrients", Records(block, frame, implied=True))


def deliver_scale(_: Preset, draft: Draft, records: Records) -> None:
    """Every other food is set to 0 once all the tables are read."""
    grams = records.rows["grams"]
    rows = pd.DataFrame({"name": records.rows["commodity"], "min_g": grams, "max_g": grams})
    headers = {
        "name": records.headers["commodity"],
        "min_g": records.headers["grams"],
        "max_g": records.headers["grams"],
    }
    draft.add("commodities", Records(records.block, rows, headers, implied=True))
    draft.settings["fixed_ration"] = True
    draft.dialogue.note(
        records.block.source, "The ration is fixed at this scale. The plan reports how far it meets the needs."
    )
