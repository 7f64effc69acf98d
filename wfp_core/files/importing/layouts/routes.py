"""Routes: one a row, by commodity, or as a matrix."""

from dataclasses import replace

from wfp_core.files.importing.blocks import Block
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.headings import without_units
from wfp_core.files.importing.layouts import fields
from wfp_core.files.importing.layouts.plain import Read, added_columns, read_across, read_columns, read_plain
from wfp_core.files.importing.layouts.prices import in_row_units, read_grid
from wfp_core.files.importing.mapping import guess_columns
from wfp_core.files.importing.quantities import stated_units
from wfp_core.files.importing.recognise import site_columns
from wfp_core.files.importing.synonyms import also_called
from wfp_core.files.importing.vocabulary import fold, tokens
from wfp_core.scenario.cells import scaled, text_of
from wfp_core.scenario.tables import FIRST_TABLES, PER_TONNE, SITES

_ROUTES, _FOOD = FIRST_TABLES["routes"], replace(FIRST_TABLES["route_costs"]["commodity"], required=False)
_ALL = "All commodities"


def read_routes(table: str, draft: Draft, block: Block) -> None:
    if block.is_complete and block.name == table:
        read_plain(table, draft, block)
        return
    foods = draft.names("commodities", "nutrition")
    folded = set(map(fold, foods))
    by_food = [header for header in block.headers if {fold(header), fold(without_units(header))} & folded]
    is_per_km = any(
        stated_units(block, header, PER_TONNE).per_km and stated_units(block, header, PER_TONNE).has_units
        for header in block.headers
    )
    extra = [_FOOD, fields.BOTH_WAYS, fields.UNIT, fields.CURRENCY, *[fields.DISTANCE] * is_per_km]
    ends = _ROUTES.columns[:2]
    if len(guess_columns(block, ends)) < 2 and (headers := site_columns(block, set(map(fold, draft.names(*SITES))))):
        ends = tuple(map(also_called, ends, headers))
    read = read_columns(
        draft, block, [*ends, *_ROUTES.columns[2:], *added_columns(draft, block, "routes"), *extra], skip=by_food
    )
    if not {"from", "to"} <= read.cells.keys():
        return
    in_row_units(draft, block, read)
    _times_distance(draft, block, read)
    carried = [
        text_of(cell) for cell in read.cells.get("commodity", [_sheet_food(draft, block, foods)] * len(block.rows))
    ]
    carried = [
        "" if fold(food) in ("all", "any", "tous", "*") and fold(food) not in folded else food for food in carried
    ]
    general, special = ([at for at, food in enumerate(carried) if bool(food) == wanted] for wanted in (False, True))

    before = {name: len(draft.rows[name]) for name in ("routes", "route_costs")}
    cells = read.of("routes")
    draft.add("routes", block, cells, read.headers, only=general)
    if special:
        costs = cells.pop("cost_per_mt", [""] * len(carried))
        draft.add("routes", block, cells, read.headers, only=special, implied=True)
        own = {"from": cells["from"], "to": cells["to"], "commodity": list[object](carried), "cost_per_mt": costs}
        draft.add("route_costs", block, own, read.headers, only=special)
        if "capacity_mt" in cells:
            draft.dialogue.note(
                block.source, "A route's capacity applies to all commodities together.", read.headers["capacity_mt"]
            )
    grid = read_grid(draft, block, by_food, _ROUTES["cost_per_mt"], foods)
    read_across(
        draft, block, "route_costs", {end: cells[end] for end in ("from", "to")}, grid, ("commodity", "cost_per_mt")
    )

    both = {
        number for number, flag in zip(block.numbers, read.cells.get("both_ways", []), strict=False) if flag == "yes"
    }
    for name, start in before.items() if both else ():
        for row in [row for row in draft.rows[name][start:] if row.number in both]:
            draft.imply(name, row, **row.values | {"from": row.text("to"), "to": row.text("from")})
        draft.dialogue.note(block.source, "Routes marked both ways were also added in reverse.")


def _sheet_food(draft: Draft, block: Block, foods: list[str]) -> str:
    """The commodity that a sheet such as `Routes - Maize` is for; blank if it is for all."""
    name = f" {' '.join(tokens(block.name))} "
    named = max(
        (food for food in foods if tokens(food) and f" {' '.join(tokens(food))} " in name), key=len, default=_ALL
    )
    answer = draft.dialogue.ask(block.source, "commodity", "These costs are for", [_ALL, *foods], named, "unit")
    if answer in foods:
        draft.dialogue.note(block.source, f"These costs apply to {answer} only.")
    return answer if answer in foods else ""


def _times_distance(draft: Draft, block: Block, read: Read) -> None:
    header = read.headers.get("cost_per_mt", "")
    if not header or not stated_units(block, header, PER_TONNE).per_km:
        return
    for at, rate in enumerate(costs := read.cells["cost_per_mt"]):
        km = read.cells["distance"][at] if "distance" in read.cells else ""
        if isinstance(rate, float) and isinstance(km, float):
            costs[at] = scaled(rate, km)
        elif rate != "":
            message = "The cost is per km, but the route has no distance."
            draft.dialogue.error(block.source, block.numbers[at], header, message, "Add a column “Distance (km)”.")
    draft.dialogue.note(block.source, "Rates per tonne-km were multiplied by each route's distance.", header)


def read_route_matrix(draft: Draft, block: Block) -> None:
    """Origins down and destinations across, unless the corner says otherwise. A blank is no route."""
    origins = block.texts(block.headers[0])
    grid = read_grid(draft, block, block.headers[1:], _ROUTES["cost_per_mt"], draft.names(*SITES))
    for destination, costs in grid.items():
        costs[:] = [
            "" if fold(origin) == fold(destination) else cost for origin, cost in zip(origins, costs, strict=True)
        ]
        if 0 in costs:
            message = "A cost of 0 was read as a free route."
            draft.dialogue.say(
                "warning", block.source, None, destination, message, "If there is no route, clear the cell."
            )
    is_turned = tokens(block.headers[0])[:1] in (["to"], ["destination"], ["vers"])
    down, across = ("to", "from") if is_turned else ("from", "to")
    read_across(draft, block, "routes", {down: list(origins)}, grid, (across, "cost_per_mt"))
    draft.dialogue.note(block.source, f"Read as costs per tonne, {down} each row's site {across} each column's.")
