"""What a table looks like, and which kind that makes it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.kinds.settings import has_settings
from wfp_core.files.importing.presets import fields
from wfp_core.files.importing.presets.fields import FOOD, PRICE
from wfp_core.files.importing.spelling.choices import roles_in
from wfp_core.files.importing.spelling.headers import spellings
from wfp_core.files.importing.spelling.nutrients import is_nutrient, nutrient_key
from wfp_core.files.importing.spelling.units import parse_heading, without_units
from wfp_core.files.importing.spelling.words import fold, key_of, squash, tokens
from wfp_core.files.importing.steps.assigning_columns import best_columns
from wfp_core.files.importing.steps.months_across import month_headers
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.schema import Column, words
from wfp_core.scenario.tables import FIRST_TABLES, SITES, TABLES

# A fallback is taken, and a guess asked about, only if no other table is of that kind.
Confidence = Literal["sure", "fallback", "guess"]
_NOT_MONEY = words(
    "distance, time, day, hour, stock, availability, capacity, quantity, volume, shipment, delivery, duree"
)
_TABLE_CALLED = {key_of(word): name for name, table in TABLES.items() for word in (*table.synonyms, table.label, name)}
_TABLE_NAMED = {key_of(word): name for name in (*FIRST_TABLES, "stocks") for word in (*TABLES[name].synonyms, name)}
_TABLE_NAMED |= {key_of(word): "ration scale" for word in words("ration scale, ration, rations, basket, entitlements")}
_FROM, _TO, _COST = TABLES["routes"].columns[:3]
_SUPPLIER = TABLES["offers"]["supplier"]
_CAMP = fields.also(fields.SITE_NAME, fields.AREAS)


class Known(NamedTuple):
    """Folded names found in other tables, or in the scenario being added to."""

    sites: set[str]
    camps: set[str]
    foods: set[str]
    nutrients: set[str]


def _mostly_in(texts: list[str], names: set[str]) -> bool:
    return 2 * sum(fold(text) in names or fold(without_units(text)) in names for text in texts) >= len(texts) > 0


def _table_named(text: str) -> str | None:
    """The longest phrase wins, then the first."""
    parts = tokens(text)
    phrases = (squash(parts[at : at + size]) for size in range(4, 0, -1) for at in range(len(parts) - size + 1))
    return next((_TABLE_NAMED[phrase] for phrase in phrases if phrase in _TABLE_NAMED), None)


@dataclass
class Look:
    """What can be seen of one table."""

    block: Block
    known: Known

    @cached_property
    def named(self) -> str | None:
        """A title counts only for the kinds that a sheet's own columns do not tell apart."""
        titled = _table_named(self.block.title)
        return _table_named(self.block.name) or (titled if titled in ("stocks", "ration scale") else None)

    def has(self, *columns: Column) -> bool:
        return len(best_columns(self.block, columns)) == len(columns)

    def columns_of(self, names: set[str]) -> list[str]:
        return [h for h in self.block.headers if _mostly_in(list(map(text_of, self.block.sample(h))), names)]

    def has_across(self, names: set[str]) -> bool:
        return _mostly_in([header for header in self.block.figures if header != self.block.headers[0]], names)

    def has_down(self, names: set[str]) -> bool:
        return _mostly_in(list(map(text_of, self.block.sample(self.block.headers[0]))), names)

    def is_nutrient(self, text: str) -> bool:
        return is_nutrient(text) or nutrient_key(text) in self.known.nutrients


def own_table(block: Block, stated_version: int | None) -> str | None:
    """The table of the format whose name and columns it has."""
    look = Look(block, Known(set(), set(), set(), set()))
    name = _TABLE_CALLED.get(key_of(block.name), "")
    if name in FIRST_TABLES or not name:
        return name if block.is_complete and not look.has(fields.NUTRIENT, fields.AMOUNT) else None
    may_be_camps = name == "caseloads" and (stated_version or 1) == 1 and not {"period", "ration"} & set(block.headers)
    has_columns = look.has(*(each for each in TABLES[name].columns if each.required))
    is_laid_out = block.has_required_columns or (has_columns and len(month_headers(block)) < 2)
    return name if is_laid_out and not may_be_camps and not look.has(fields.PRICE_TYPE) else None


def kind_of(look: Look) -> tuple[str, Confidence] | None:
    """By the first of the signs that holds. The more telling ones come first."""
    block, named, has = look.block, look.named, look.has
    sites, camps, foods, _ = look.known
    first = block.headers[0]
    role = roles_in(first)
    has_months = len(month_headers(block)) > 1
    is_priced = has(_COST) or any(parse_heading(header).is_about_money for header in block.headers)
    is_money = any(each.is_about_money for each in (*block.clauses.values(), *map(parse_heading, block.headers)))
    said = (squash([word]) for each in (*block.clauses.values(), parse_heading(first)) for word in each.words)
    may_be_money = named != "stocks" and set(said).isdisjoint(_NOT_MONEY)
    is_grid_of_money = is_money or (may_be_money and named in ("offers", "routes"))

    nutrients_across = sum(map(look.is_nutrient, block.figures)) >= min(2, max(1, len(block.headers) - 1))
    nutrients_down = any(map(look.is_nutrient, map(text_of, block.sample(first))))
    foods_across, foods_down, sites_across = look.has_across(foods), look.has_down(foods), look.has_across(sites)
    lists_foods = has(FOOD) or foods_down
    prices_foods = has(FOOD, PRICE) or (has(FOOD) and has_months and is_money)
    site_columns = look.columns_of(sites)
    has_seller = has(_SUPPLIER, FOOD) or (site_columns and named not in SITES)
    has_ends = len(site_columns) > 1 and (block.texts(site_columns[0]) != block.texts(site_columns[1])).any()
    is_of_routes = is_priced or named in ("routes", "route_costs") or _mostly_in(block.headers[2:], foods)
    price_grid = not prices_foods and ((foods_across and not nutrients_down) or (sites_across and foods_down))
    route_grid = sites_across and not foods_down and not has(_FROM, _TO)
    may_be_scale = lists_foods and not (has(PRICE) or nutrients_across or block.in_format)
    may_be_stock = not (is_money and has(PRICE))
    lists_stock = may_be_stock and has(fields.STORE, FOOD, fields.STOCK)
    is_of_camps = look.columns_of(camps) or role == ["camps"] or "camp" in map(key_of, block.labels[:3])
    by_month = is_of_camps and has_months and not is_money
    counts_people = has(_CAMP, fields.PEOPLE) or has(_CAMP, fields.PHASE) or by_month
    is_a_list = len(first) > 1 and len(block) and not (look.has_across(foods | sites) or has(FOOD))
    is_other_grid = named in ("offers", "routes") and look.has_across(foods | sites)
    is_of_needs = named == "nutrients" and counts_people and not (nutrients_down or nutrients_across)
    is_one_diet = named == "nutrients" or (not named and len(block) == 1)
    is_of_sites = look.has_down(sites) or sites_across or foods_across
    is_of_groups = key_of(first) in spellings(TABLES["commodities"]["group"])
    sure: list[tuple[str, object]] = [
        ("nutrition", has(FOOD, fields.NUTRIENT, fields.AMOUNT)),
        ("nutrients", nutrients_across and not lists_foods and is_one_diet),
        ("commodities", nutrients_across and named == "commodities" and not is_nutrient(block.name)),
        ("market prices", has(fields.DATE) and has(*fields.OF_MARKETS[:2], fields.UNIT, fields.PRICE_TYPE)),
        ("routes", has(_FROM, _TO) and (is_of_routes or (has_months and (is_money or not block.figures)))),
        ("routes", is_priced and has_ends and (named in (None, "routes") or len(tokens(block.name)) > 2)),
        ("settings", block.headers[1:] and (named == "settings" or (not named and has_settings(block)))),
        ("sites", not prices_foods and _has_site_types(look)),
        ("nutrition", nutrients_across or (foods_across and (named == "nutrition" or nutrients_down))),
        ("offers", price_grid and is_grid_of_money),
        ("ration scale", may_be_scale and has(fields.GRAMS)),
        ("routes", route_grid and is_grid_of_money),
        ("paths", has(TABLES["paths"]["path"], _COST)),
        ("stocks", named == "stocks" and may_be_stock and (has(fields.STORE, FOOD) or is_of_sites)),
        ("offers", prices_foods and has_seller and named not in SITES[1:]),
        ("offers", has_months and has(_SUPPLIER, FOOD) and named not in (*SITES[1:], "stocks")),
        ("commodities", prices_foods and named not in SITES),
        ("ration scale", may_be_scale and named == "ration scale" and len(block.figures) == 1),
        ("stocks", lists_stock and any("stock" in tokens(header) for header in block.headers)),
        (named or "", named in FIRST_TABLES and named != "route_costs" and not (is_other_grid or is_of_needs)),
        ("periods", has(fields.PERIOD_NAME, TABLES["periods"]["funding"]) and len(block.headers) <= 4),
        ("camps", counts_people),
        ("food_groups", is_of_groups and has(TABLES["food_groups"]["max_g"])),
        ("nutrients", has(fields.NUTRIENT, TABLES["nutrients"]["min_per_day"])),
        ("suppliers", is_a_list and role == ["suppliers"]),
        ("hubs", is_a_list and role == ["hubs"]),
    ]
    unsure: list[tuple[str, Confidence, object]] = [
        ("offers", "fallback", price_grid and may_be_money),
        ("routes", "fallback", (route_grid and may_be_money) or has(_FROM, _TO, fields.DISTANCE)),
        ("camps", "guess", is_of_camps and block.figures and len(site_columns) < 2),
        ("nutrients", "guess", has(fields.NUTRIENT) and block.figures),
        ("stocks", "guess", lists_stock),
    ]
    if kind := next((kind for kind, holds in sure if holds), None):
        return kind, "sure"
    return next(((kind, confidence) for kind, confidence, holds in unsure if holds), None)


def _has_site_types(look: Look) -> bool:
    found = best_columns(look.block, [fields.SITE_NAME, fields.SITE_TYPE])
    types = look.block.distinct(found["type"])[:200] if len(found) == 2 else []
    roles = {role for text in types for role in roles_in(text)}
    return bool(roles) and (look.named not in SITES or (len(roles) > 1 and not look.block.in_format))
