"""The pipeline that every table goes through. A preset sets each step, and the user can change any of them."""

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.steps.assigning_columns import assign_columns
from wfp_core.files.importing.steps.choosing_rows import choose_rows, select_rows
from wfp_core.files.importing.steps.combining_duplicates import combine_duplicates
from wfp_core.files.importing.steps.converting_units import convert_units
from wfp_core.files.importing.steps.reshaping import reshape


def read_table(draft: Draft, block: Block, preset: Preset, names_in_use: frozenset[str]) -> None:
    block = choose_rows(draft, preset.with_header(draft, block), preset, names_in_use)
    block = select_rows(draft, preset.prepare(draft, block), preset)
    block = reshape(draft, block, preset)
    fields = preset.fields_for(draft, block)
    if (headers := assign_columns(draft, block, fields, preset)) is not None:
        records = convert_units(draft, block, fields, headers, preset)
        preset.deliver(draft, combine_duplicates(draft, records, preset))
