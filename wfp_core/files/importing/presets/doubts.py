"""Headers that name a field, and may still mean something else."""

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.presets import fields
from wfp_core.files.importing.spelling.headers import is_code, likeness
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.files.importing.steps.assigning_columns import guess_columns
from wfp_core.scenario.schema import Column, words
from wfp_core.scenario.tables import TABLES
from wfp_core.wording import quoted

_AREA = Column("area", "Area", "", synonyms=words(fields.AREAS))
_VAGUE = ("capacity", "capacite", "maxcapacity", "warehousecapacity", "stock")


def area_as_name(_: Draft, block: Block, header: str, spare: list[str]) -> str:
    """An area names a camp only where no other column, but for codes, tells the rows apart as well."""
    if not likeness(header, _AREA):
        return ""
    texts = (each for each in spare if not block.is_numeric(each) and not is_code(each))
    others = [each for each in texts if len(block.distinct(each)) >= max(2, len(block.distinct(header)))]
    return f"The columns {quoted([header, *others])} could each be the name." if others else ""


def storage_as_throughput(draft: Draft, block: Block, header: str, _: list[str]) -> str:
    heading = parse_heading(header)
    is_vague = heading.key in _VAGUE and not heading.per_days and header != "capacity_mt"
    if not (draft.plans_by_month and is_vague) or guess_columns(block, [TABLES["hubs"]["storage_mt"]]):
        return ""
    return f"“{header}” could be room to store, or what can pass in a month. Which column is the monthly limit?"
