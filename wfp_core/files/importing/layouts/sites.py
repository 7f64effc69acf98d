"""One table of all sites, typed by word or code."""

from dataclasses import replace
from itertools import combinations

from wfp_core.files.importing.blocks import Block
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.headings import parse_heading
from wfp_core.files.importing.layouts import fields
from wfp_core.files.importing.layouts.plain import Read, read_columns
from wfp_core.files.importing.mapping import LEAVE_OUT
from wfp_core.files.importing.wordings import origin_in, roles_in
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import FIRST_TABLES, SITES
from wfp_core.wording import count, listing

_ROLES = {
    listing(FIRST_TABLES[table].noun for table in tables).capitalize(): tables
    for size in (1, 2, 3)
    for tables in combinations(SITES, size)
}
_FED, _NOT_FED = "Yes, feed them", "No, that is only the town's population"


def _columns() -> list[Column]:
    declared = {column.name: column for table in reversed(SITES) for column in FIRST_TABLES[table].columns}
    optional = [replace(column, required=False) for name, column in declared.items() if name != "name"]
    return [fields.SITE_NAME, fields.SITE_TYPE, *optional]


def read_sites(draft: Draft, block: Block) -> None:
    read = read_columns(draft, block, _columns())
    if not {"name", "type"} <= read.cells.keys():
        return
    types = [text_of(cell) for cell in read.cells["type"]]
    for site_type in dict.fromkeys(types):
        _add_type(draft, block, read, site_type, [at for at, each in enumerate(types) if each == site_type])


def _add_type(draft: Draft, block: Block, read: Read, site_type: str, rows: list[int]) -> None:
    dialogue, header, names = draft.dialogue, read.headers["type"], listing((read.cells["name"][at] for at in rows), 4)
    guess = next((label for label, tables in _ROLES.items() if set(tables) == set(roles_in(site_type))), LEAVE_OUT)
    prompt = f"Sites of type “{site_type}” ({names})"
    answer = dialogue.ask(block.source, f"type {site_type}", prompt, [*_ROLES, LEAVE_OUT], guess if site_type else None)
    if answer is None:
        dialogue.error(
            block.source, block.numbers[rows[0]], header, f"{names}: no type is given.", "Enter supplier, hub or camp."
        )
    if answer not in _ROLES:
        message = f"Left out {count(len(rows), 'site')} of type “{site_type}”: {names}."
        dialogue.say("warning", block.source, None, header, message, "To use them, type them as supplier, hub or camp.")
        return
    origin = origin_in(site_type) if "suppliers" in _ROLES[answer] and "origin" not in read.cells else ""
    dialogue.note(
        block.source, f"Type “{site_type}” was read as {f'{origin} ' * bool(origin)}{answer.lower()}.", header
    )
    for order, table in enumerate(_ROLES[answer]):
        # A place's one capacity belongs to its first role.
        cells = {name: column for name, column in read.of(table).items() if not (order and name == "capacity_mt")}
        origins: dict[str, list[object]] = (
            {"origin": [origin] * len(block.rows)} if origin and table == "suppliers" else {}
        )
        draft.add(table, block, cells | origins, read.headers, only=rows)
    costly = [at for at in rows if "handling_cost_per_mt" in read.cells and read.cells["handling_cost_per_mt"][at]]
    if costly and "hubs" not in _ROLES[answer]:
        message = f"The handling cost of sites of type “{site_type}” was left out: only hubs have one."
        dialogue.say(
            "warning", block.source, None, read.headers["handling_cost_per_mt"], message, "Add it to their routes."
        )
    peopled = [at for at in rows if "people" in read.cells and read.cells["people"][at] not in ("", 0)]
    if peopled and "camps" not in _ROLES[answer] and _are_fed(draft, block, read, site_type, peopled):
        draft.add("camps", block, read.of("camps"), read.headers, only=peopled)


def _are_fed(draft: Draft, block: Block, read: Read, site_type: str, rows: list[int]) -> bool:
    header, names = read.headers["people"], listing((read.cells["name"][at] for at in rows), 4)
    is_census = parse_heading(header).key in ("population", "pop") and origin_in(site_type) != "local"
    message = f"{names}: typed “{site_type}”, which is no camp, but with a figure under {header}."
    prompt = f"{message} Are these people to be fed?"
    answer = draft.dialogue.ask(
        block.source, f"people at {site_type}", prompt, [_FED, _NOT_FED], None if is_census else _FED
    )
    if answer is None:
        remedy = "Add “camp” to the type if they are to be fed, or clear the figure."
        draft.dialogue.error(block.source, block.numbers[rows[0]], header, message, remedy)
    return answer == _FED
