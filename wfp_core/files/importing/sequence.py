"""What happens to each table, in order. Every step takes a value and gives a new one."""

from collections.abc import Hashable
from functools import partial
from typing import Any

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.draft import Draft, Records
from wfp_core.files.importing.kinds import by_month, foods, markets, requirements, retail, routes, settings, sites
from wfp_core.files.importing.kinds.food_tables import nutrients_across, picked_foods
from wfp_core.files.importing.kinds.nutrient_columns import required_nutrients, with_nutrients_pinned
from wfp_core.files.importing.presets.catalogue import PRESETS
from wfp_core.files.importing.recognising.formats import preset_in_format
from wfp_core.files.importing.steps.assigning_columns import assign_columns
from wfp_core.files.importing.steps.choosing_rows import filtered, of_one_meaning
from wfp_core.files.importing.steps.combining_duplicates import combine_duplicates
from wfp_core.files.importing.steps.converting_units import convert_units
from wfp_core.files.importing.steps.held_names import with_held_names
from wfp_core.files.importing.steps.reshaping import reshape
from wfp_core.files.importing.steps.stray_rows import without_stray_rows
from wfp_core.files.importing.steps.visible_cells import visible_part
from wfp_core.scenario.tables import SITES


def read_table(draft: Draft, block: Block, in_use: frozenset[str], memory: dict[Hashable, Any]) -> list[Records]:
    """`in_use` are the names that other tables refer to. Gives nothing while a required column is not settled."""
    kind = draft.outline.kinds[block]
    choose_rows = partial(_rows_of_data, block, kind, in_use)
    listed = draft.dialogue.remembering(memory, (block, kind, in_use), choose_rows)
    table = _laid_out(draft, listed, kind)
    preset = foods.with_food_fields(draft, table, preset_in_format(kind, table, draft.outline))
    table = of_one_meaning(draft, table, preset)
    table = reshape(draft, table, preset)
    if (headers := assign_columns(draft, table, preset)) is None:
        return []
    records = convert_units(draft, table, headers, preset)
    if preset.table in SITES:
        records = with_held_names(draft, records, SITES if kind == "sites" else (kind,))
    records = combine_duplicates(draft.dialogue, records, preset)
    return _as_tables(draft, records, kind, listed)


def _rows_of_data(block: Block, kind: str, in_use: frozenset[str], dialogue: Dialogue) -> Block:
    block = settings.with_header(dialogue, block) if kind == "settings" else block
    block = visible_part(dialogue, block)
    block = without_stray_rows(block, PRESETS[kind], in_use, dialogue)
    return filtered(dialogue, block)


def _laid_out(draft: Draft, block: Block, kind: str) -> Block:
    match kind:
        case "nutrients":
            return requirements.one_nutrient_a_row(draft.dialogue, block)
        case "nutrition":
            return with_nutrients_pinned(draft, picked_foods(draft, nutrients_across(draft, block)))
        case "commodities" if not draft.has_kind("nutrition") and (required_nutrients(draft) or not block.is_complete):
            return with_nutrients_pinned(draft, block)
        case "market prices" | "retail markets":
            return markets.laid_out(draft, block)
        case "routes":
            return routes.with_rate(draft, routes.for_one_food(draft, block))
    return block


def _as_tables(draft: Draft, records: Records, kind: str, listed: Block) -> list[Records]:
    match kind:
        case "settings":
            return settings.as_tables(draft, records)
        case "camps":
            return by_month.camps_as_tables(draft, PRESETS[kind], records)
        case "sites":
            return sites.as_tables(draft.dialogue, records)
        case "nutrients":
            return requirements.as_tables(draft, records)
        case "commodities" | "nutrition":
            return foods.as_tables(draft, PRESETS[kind], records)
        case "ration scale":
            return foods.scale_as_tables(draft, records)
        case "market prices":
            return markets.as_tables(draft, records, listed)
        case "retail markets":
            return retail.as_tables(draft, records)
        case "routes":
            return routes.as_tables(draft, records)
    return by_month.as_tables(PRESETS[kind], records)
