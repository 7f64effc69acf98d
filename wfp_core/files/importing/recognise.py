"""Decide what each sheet holds, from its name, its headers and the names in it."""

import re
from dataclasses import dataclass, field

from wfp_core.files.importing.blocks import Block
from wfp_core.files.importing.headings import parse_heading, without_units
from wfp_core.files.importing.layouts import fields
from wfp_core.files.importing.layouts.settings import has_settings
from wfp_core.files.importing.mapping import guess_columns
from wfp_core.files.importing.synonyms import is_nutrient, nutrient_key, spellings
from wfp_core.files.importing.vocabulary import fold, key_of, squash, tokens
from wfp_core.files.importing.wordings import roles_in
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.schema import Column, words
from wfp_core.scenario.tables import FIRST_TABLES, SITES

PLAN_SHEET_PREFIX = "Plan - "
GRIDS = {"prices, foods across": "offers", "prices, suppliers across": "offers", "route matrix": "routes"}
_PROSE = re.compile(
    r"help|read ?me|instructions?|about|description|notes?|cover|legend|licen[cs]e|aide|lisez.?moi|contacts?|glossary|"
    r"(data )?dictionary|change ?log|contents|sommaire"
)
_NOT_MONEY = words(
    "distance, time, day, hour, stock, availability, capacity, quantity, volume, shipment, delivery, duree"
)


@dataclass
class Known:
    """Folded names found on other sheets, or in the scenario being added to."""

    sites: set[str] = field(default_factory=set)
    foods: set[str] = field(default_factory=set)
    nutrients: set[str] = field(default_factory=set)


def named_table(block: Block) -> str | None:
    """The table that the sheet's name speaks of. The longest phrase wins, then the first."""
    parts = tokens(block.name)
    phrases = [
        squash(parts[at : at + size])
        for size in range(min(len(parts), 4), 0, -1)
        for at in range(len(parts) - size + 1)
    ]
    by_key = {key_of(word): name for name, table in FIRST_TABLES.items() for word in (*table.synonyms, name)}
    return next((by_key[phrase] for phrase in phrases if phrase in by_key), None)


def is_prose(block: Block) -> bool:
    return block.name.startswith(PLAN_SHEET_PREFIX) or bool(_PROSE.fullmatch(fold(block.name)))


def mostly_in(texts: list[str], names: set[str]) -> bool:
    return 2 * sum(fold(text) in names or fold(without_units(text)) in names for text in texts) >= len(texts) > 0


def column_of(block: Block, names: set[str], skip: list[str]) -> str | None:
    """The first column whose cells are mostly these names."""
    return next(
        (h for h in block.headers if h not in skip and mostly_in(list(map(text_of, block.sample(h))), names)), None
    )


def site_columns(block: Block, sites: set[str]) -> list[str]:
    """The first two columns of site names, if there are two."""
    first = column_of(block, sites, [])
    second = first and column_of(block, sites, [first])
    return [first, second] if first and second and block.texts(first) != block.texts(second) else []


def recognise(block: Block, known: Known) -> str | None:
    """A table's name, another key of `layouts.LAYOUTS`, or None to leave the sheet out."""
    if is_prose(block):
        return "settings" if has_settings(block) and not block.name.startswith(PLAN_SHEET_PREFIX) else None
    named = named_table(block)

    def has(*columns: Column) -> bool:
        return len(guess_columns(block, columns)) == len(columns)

    routes, offers, nutrients = FIRST_TABLES["routes"], FIRST_TABLES["offers"], FIRST_TABLES["nutrients"]
    food, first, rest = offers["commodity"], block.headers[0], block.headers[1:]
    if block.is_complete and not has(fields.NUTRIENT, fields.AMOUNT):
        return block.name
    if has(offers["supplier"], food, offers["price_per_mt"], fields.DATE, fields.UNIT, fields.PRICE_TYPE):
        return "market prices"
    if has(food, fields.NUTRIENT, fields.AMOUNT):
        return "nutrition, long"
    if _is_routes(block, known, named):
        return "route_costs" if named == "route_costs" else "routes"
    if has(FIRST_TABLES["paths"]["path"], routes["cost_per_mt"]):
        return "paths"
    if rest and (named == "settings" or (named is None and has_settings(block))):
        return "settings"
    if wide := _wide_layout(block, known, named):
        return wide
    typed = guess_columns(block, [fields.SITE_TYPE]).get("type")
    if typed and has(fields.SITE_NAME, fields.SITE_TYPE):
        roles = {role for text in set(block.texts(typed[0])) for role in roles_in(text)}
        if roles and (named not in SITES or (len(roles) > 1 and not block.in_format)):
            return "sites"
    if has(food, offers["price_per_mt"]) and named not in ("suppliers", "hubs", "camps"):
        if has(offers["supplier"], food) or column_of(block, known.sites, []):
            return "offers"
        return "commodities"
    if named == "suppliers" and has(offers["supplier"], food, offers["price_per_mt"]):
        return "offers"
    if named:
        return named
    if has(fields.SITE_NAME, FIRST_TABLES["camps"]["people"]):
        return "camps"
    if has(fields.NUTRIENT, nutrients["min_per_day"]):
        return "nutrients"
    if key_of(first) in spellings(FIRST_TABLES["commodities"]["group"]) and has(FIRST_TABLES["food_groups"]["max_g"]):
        return "food_groups"
    roles_named = roles_in(first) if len(first) > 1 else []
    return (
        roles_named[0]
        if roles_named in (["suppliers"], ["hubs"]) and len(block.rows) and block.header_row < 10
        else None
    )


def _is_routes(block: Block, known: Known, named: str | None) -> bool:
    found = guess_columns(block, FIRST_TABLES["routes"].columns)
    is_priced = "cost_per_mt" in found or any(parse_heading(header).is_about_money for header in block.headers)
    if {"from", "to"} <= found.keys():
        return is_priced or named in ("routes", "route_costs") or mostly_in(block.headers[2:], known.foods)
    # Any two columns of sites, such as Warehouse and Camp, on a sheet that is not simply a list of sites.
    may_be_routes = named in (None, "routes") or len(tokens(block.name)) > 2
    return is_priced and may_be_routes and bool(site_columns(block, known.sites))


def is_money_grid(block: Block) -> bool | None:
    """Whether a grid of names holds money, by its name, title and corner; None if they do not say."""
    clauses = [*block.clauses, *map(parse_heading, block.headers)]
    if any(clause.is_about_money for clause in clauses):
        return True
    if any(
        squash([word]) in _NOT_MONEY
        for clause in [*block.clauses, clauses[len(block.clauses)]]
        for word in clause.words
    ):
        return False
    return named_table(block) in GRIDS.values() or None


def _wide_layout(block: Block, known: Known, named: str | None) -> str | None:
    """Layouts whose headers are names: of nutrients, foods or sites."""
    first, rest = block.headers[0], block.headers[1:]
    down = list(map(text_of, block.sample(first)))
    valued = [
        h for h in block.headers if (is_nutrient(h) or nutrient_key(h) in known.nutrients) and block.is_numeric(h)
    ]
    if len(valued) >= min(2, max(1, len(rest))):
        has_foods = bool(guess_columns(block, [FIRST_TABLES["offers"]["commodity"]])) or mostly_in(down, known.foods)
        if not has_foods and (named == "nutrients" or (named is None and len(block.rows) == 1)):
            return "requirements in a row"
        return "commodities" if named == "commodities" and not is_nutrient(block.name) else "nutrition"
    figures = [header for header in rest if block.is_numeric(header)]
    if mostly_in(figures, known.foods) or (named == "nutrition" and key_of(first) in spellings(fields.NUTRIENT)):
        is_by_nutrient = named == "nutrition" or any(
            is_nutrient(text) or nutrient_key(text) in known.nutrients for text in down
        )
        return "nutrition, foods across" if is_by_nutrient else "prices, foods across"
    if mostly_in(figures, known.sites):
        return "prices, suppliers across" if mostly_in(down, known.foods) else "route matrix"
    return None


def learn_names(block: Block, layout: str | None, known: Known) -> None:
    """Note the names that a sheet declares, so that other sheets can be recognised by them."""
    if layout in (*SITES, "sites"):
        column, names = fields.SITE_NAME, known.sites
    elif layout in ("commodities", "nutrition", "nutrition, long"):
        column, names = FIRST_TABLES["nutrition"]["commodity"], known.foods
    elif layout == "nutrients":
        column, names = FIRST_TABLES["nutrients"]["name"], known.nutrients
    else:
        return
    header = guess_columns(block, [column]).get(column.name, block.headers)[0]
    names.update(map(nutrient_key if layout == "nutrients" else fold, filter(None, block.texts(header))))
