"""Foods: their prices and limits, what they hold, and the ration scale. One table may give all of these."""

from dataclasses import replace

import pandas as pd

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.draft import NOTE, Draft, Records, implied_by
from wfp_core.files.importing.kinds import by_month
from wfp_core.files.importing.kinds.food_tables import PICKED
from wfp_core.files.importing.kinds.nutrient_columns import required_nutrients
from wfp_core.files.importing.presets.fields import NUTRIENT_PREFIX
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.nutrients import name_and_unit
from wfp_core.scenario.tables import FIRST_TABLES, NUTRIENT_VALUE

_DETAILS = FIRST_TABLES["commodities"].columns[1:]


def with_food_fields(draft: Draft, block: Block, preset: Preset) -> Preset:
    """A field for each nutrient. A nutrition table may also have the commodities' columns that no other has given."""
    units = required_nutrients(draft)
    nutrients = []
    for name, header in (pair for pair in block.pinned.items() if pair[0].startswith(NUTRIENT_PREFIX)):
        unit = units.get(name.removeprefix(NUTRIENT_PREFIX), name_and_unit(header)[1])
        nutrients.append(replace(NUTRIENT_VALUE, name=name, label=header, unit=unit))
    free = (each for each in _DETAILS if preset.table == "nutrition" and not draft.has("commodities", each.name))
    return replace(preset, fields=(*preset.fields, *free, *nutrients))


def as_tables(draft: Draft, preset: Preset, records: Records) -> list[Records]:
    block = records.block
    rows = records.rows
    if (key := preset.key[0]) not in rows:
        return [records]
    values = {name: name.removeprefix(NUTRIENT_PREFIX) for name in rows.columns if name.startswith(NUTRIENT_PREFIX)}
    headers = {values.get(name, name): header for name, header in records.headers.items()}
    records = replace(records, headers=headers | dict.fromkeys(("name", "commodity"), headers[key]))
    details = [column.name for column in _DETAILS if column.name in rows]
    tables = []
    if preset.table == "commodities":
        tables += by_month.as_tables(preset, records.holding(rows.drop(columns=list(values))))
    elif details or headers[key] == PICKED:
        tables.append(records.implying("commodities", rows[[key, *details]].rename(columns={key: "name"})))
    if preset.table == "nutrition" or values:
        kept = [name for name in rows.columns if name in (key, *values) or (name.startswith(NOTE) and key != "name")]
        table = rows[kept].rename(columns={key: "commodity", **values})
        tables.append(records.into("nutrition", table.drop_duplicates("commodity") if "period" in rows else table))
    if values and not required_nutrients(draft):
        started = [(nutrient, name_and_unit(headers[nutrient])[1]) for nutrient in values.values()]
        tables.append(implied_by(block, "nutrients", pd.DataFrame(started, columns=["name", "unit"])))
    return tables


def scale_as_tables(draft: Draft, records: Records) -> list[Records]:
    """Every other food is set to 0 once all the tables are read."""
    read_as = {"name": "commodity", "min_g": "grams", "max_g": "grams"}
    rows = records.rows.reindex(columns=list(read_as.values())).set_axis(list(read_as), axis=1)
    headers = {name: records.headers.get(field, "") for name, field in read_as.items()}
    message = "The ration is fixed at this scale. The plan reports how far it meets the needs."
    draft.dialogue.note(records.block.source, message)
    return [Records(records.block, "commodities", rows, headers, implied=True)]
