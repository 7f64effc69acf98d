"""Which version of the format the sheets are in, and which of them are the tables that format 2 adds."""

from wfp_core.files.importing.blocks import Block
from wfp_core.scenario.cells import number_of
from wfp_core.scenario.tables import TABLES
from wfp_core.scenario.versions import UNSUPPORTED_TABLES


def stated_version(blocks: list[Block]) -> int | None:
    for block in blocks:
        if block.name == "settings" and {"setting", "value"} <= set(block.headers):
            given = dict(zip(block.texts("setting"), block.texts("value"), strict=True))
            if given.get("format"):
                return 2 if (number_of(given["format"]) or 1) >= 2 else 1
    return None


def is_added_table(block: Block, stated: int | None) -> bool:
    """By its own name and columns. A sheet of caseloads with no dates or rations may be a list of camps."""
    if block.name not in TABLES or not TABLES[block.name].feature:
        return False
    required = {column.name for column in TABLES[block.name].columns if column.required}
    may_be_camps = block.name == "caseloads" and not {"period", "ration"} & set(block.headers)
    return stated == 2 or (required <= set(block.headers) and not may_be_camps)


def is_unsupported(block: Block, stated: int | None) -> bool:
    return stated == 2 and block.name in UNSUPPORTED_TABLES
