"""Each preset's own grounds for thinking that a table is one of its kind, and how sure they make it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.presets import fields, markets
from wfp_core.files.importing.presets.catalogue import PRESETS
from wfp_core.files.importing.presets.settings import has_settings
from wfp_core.files.importing.spelling.choices import roles_in
from wfp_core.files.importing.spelling.headers import spellings
from wfp_core.files.importing.spelling.nutrients import is_nutrient, nutrient_key
from wfp_core.files.importing.spelling.units import parse_heading, without_units
from wfp_core.files.importing.spelling.words import fold, key_of, squash, tokens
from wfp_core.files.importing.steps.assigning_columns import guess_columns
from wfp_core.files.importing.steps.months_across import month_headers
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.schema import Column, words
from wfp_core.scenario.tables import FIRST_TABLES, SITES, TABLES

_NOT_MONEY = words(
    "distance, time, day, hour, stock, availability, capacity, quantity, volume, shipment, delivery, duree"
)
_TABLE_NAMED = {key_of(word): name for name, table in FIRST_TABLES.items() for word in (*table.synonyms, name)}
_TABLE_NAMED |= {key_of(word): "stocks" for word in ("stocks", *TABLES["stocks"].synonyms)}
_TABLE_NAMED |= {key_of(word): "ration scale" for word in words("ration scale, ration, rations, basket, entitlements")}
_ROUTES = TABLES["routes"]
_OFFERS = TABLES["offers"]
_FOOD = _OFFERS["commodity"]
_PRICE = _OFFERS["price_per_mt"]


class Sure(IntEnum):
    """A guess is asked about. A fallback is taken only if no other table is of that kind."""

    NOT = 0
    GUESS = 1
    FALLBACK = 2
    BY_FIRST_COLUMN = 3
    BY_COLUMNS = 4
    BY_NAME = 5
    BY_TELLING_COLUMNS = 6
    BY_SHAPE = 7
    BY_SIGNATURE = 8
    CERTAIN = 9


@dataclass
class Known:
    """Folded names found in other tables, or in the scenario being added to."""

    sites: set[str] = field(default_factory=set)
    camps: set[str] = field(default_factory=set)
    foods: set[str] = field(default_factory=set)
    nutrients: set[str] = field(default_factory=set)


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
    stated_version: int | None

    @cached_property
    def named(self) -> str | None:
        """A title counts only for the kinds that a sheet's own columns do not tell apart."""
        titled = _table_named(self.block.title)
        return _table_named(self.block.name) or (titled if titled in ("stocks", "ration scale") else None)

    def has(self, *columns: Column) -> bool:
        return len(guess_columns(self.block, columns)) == len(columns)

    def columns_of(self, names: set[str]) -> list[str]:
        return [h for h in self.block.headers if _mostly_in(list(map(text_of, self.block.sample(h))), names)]

    def has_across(self, names: set[str]) -> bool:
        return _mostly_in([header for header in self.block.figures if header != self.block.headers[0]], names)

    def has_down(self, names: set[str]) -> bool:
        return self.block.headers[0] in self.columns_of(names)

    @property
    def prices_foods(self) -> bool:
        return self.has(_FOOD, _PRICE) or (self.has(_FOOD) and self.has_months and self.is_about_money)

    @cached_property
    def has_months(self) -> bool:
        return len(month_headers(self.block)) > 1

    @cached_property
    def has_nutrients_across(self) -> bool:
        valued = [h for h in self.block.figures if is_nutrient(h) or nutrient_key(h) in self.known.nutrients]
        return len(valued) >= min(2, max(1, len(self.block.headers) - 1))

    @cached_property
    def has_nutrients_down(self) -> bool:
        down = map(text_of, self.block.sample(self.block.headers[0]))
        return any(is_nutrient(text) or nutrient_key(text) in self.known.nutrients for text in down)

    @cached_property
    def is_about_money(self) -> bool:
        return any(
            clause.is_about_money for clause in [*self.block.clauses.values(), *map(parse_heading, self.block.headers)]
        )

    def as_grid_of_money(self) -> Sure:
        """A grid of names holds money if its name, title or corner says so, or perhaps if they say nothing."""
        if self.is_about_money:
            return Sure.BY_SHAPE
        said = (
            word
            for clause in [*self.block.clauses.values(), parse_heading(self.block.headers[0])]
            for word in clause.words
        )
        if self.named == "stocks" or any(squash([word]) in _NOT_MONEY for word in said):
            return Sure.NOT
        return Sure.BY_SHAPE if self.named in ("offers", "routes") else Sure.FALLBACK


def _when(condition: object, sure: Sure) -> Sure:
    return sure if condition else Sure.NOT


def _settings(look: Look) -> Sure:
    is_one = look.named == "settings" or (look.named is None and has_settings(look.block))
    return _when(is_one and look.block.headers[1:], Sure.BY_SHAPE)


def _role_in_first_header(look: Look, table: str) -> Sure:
    first = look.block.headers[0]
    block = look.block
    is_a_list = not look.has_across(look.known.foods | look.known.sites) and not look.has(_FOOD)
    is_of_role = len(first) > 1 and roles_in(first) == [table]
    return _when(
        is_a_list and is_of_role and len(block) and block.header_row - len(block.above) < 10, Sure.BY_FIRST_COLUMN
    )


def _camps(look: Look) -> Sure:
    name = fields.also(fields.SITE_NAME, fields.AREAS)
    counts_people = look.has(name, TABLES["camps"]["people"]) or look.has(name, fields.ALWAYS_ASKED[0])
    is_of_camps = look.columns_of(look.known.camps) or roles_in(look.block.headers[0]) == ["camps"]
    if counts_people or (is_of_camps and look.has_months and not look.is_about_money):
        return Sure.BY_COLUMNS
    return _when(is_of_camps and look.block.figures and not look.known.camps, Sure.GUESS)


def _sites(look: Look) -> Sure:
    if not look.has(fields.SITE_NAME, fields.SITE_TYPE) or look.prices_foods:
        return Sure.NOT
    header = guess_columns(look.block, [fields.SITE_TYPE])["type"][0]
    roles = {role for text in look.block.distinct(header)[:200] for role in roles_in(text)}
    return _when(roles and (look.named not in SITES or (len(roles) > 1 and not look.block.in_format)), Sure.BY_SHAPE)


def _food_groups(look: Look) -> Sure:
    is_of_groups = key_of(look.block.headers[0]) in spellings(TABLES["commodities"]["group"])
    return _when(is_of_groups and look.has(TABLES["food_groups"]["max_g"]), Sure.BY_COLUMNS)


def _lists_foods(look: Look) -> bool:
    return look.has(_FOOD) or look.has_down(look.known.foods)


def _nutrients(look: Look) -> Sure:
    is_one_row = look.named == "nutrients" or (look.named is None and len(look.block) == 1)
    if look.has_nutrients_across and is_one_row and not _lists_foods(look):
        return Sure.BY_SIGNATURE
    return _when(look.has(fields.NUTRIENT, TABLES["nutrients"]["min_per_day"]), Sure.BY_COLUMNS)


def _commodities(look: Look) -> Sure:
    if look.has_nutrients_across:
        return _when(look.named == "commodities" and not is_nutrient(look.block.name), Sure.BY_SIGNATURE)
    return _when(look.prices_foods and look.named not in SITES and not _offers(look), Sure.BY_TELLING_COLUMNS)


def _nutrition(look: Look) -> Sure:
    if look.has(_FOOD, fields.NUTRIENT, fields.AMOUNT):
        return Sure.CERTAIN
    is_turned = look.has_across(look.known.foods) and (look.named == "nutrition" or look.has_nutrients_down)
    return _when(look.has_nutrients_across or is_turned, Sure.BY_SHAPE)


def _offers(look: Look) -> Sure:
    known = look.known
    if look.prices_foods:
        has_seller = look.has(_OFFERS["supplier"], _FOOD) or (look.columns_of(known.sites) and look.named not in SITES)
        return _when(has_seller and look.named not in SITES[1:], Sure.BY_TELLING_COLUMNS)
    if look.has_months and look.has(_OFFERS["supplier"], _FOOD) and look.named not in (*SITES[1:], "stocks"):
        return Sure.BY_TELLING_COLUMNS
    is_grid = (look.has_across(known.foods) and not look.has_nutrients_down) or (
        look.has_across(known.sites) and look.has_down(known.foods)
    )
    return look.as_grid_of_money() if is_grid else Sure.NOT


def _market_prices(look: Look) -> Sure:
    has_date = look.has(fields.DATE)
    return _when(has_date and look.has(markets.MARKET, markets.FOOD, fields.UNIT, fields.PRICE_TYPE), Sure.BY_SIGNATURE)


def _ration_scale(look: Look) -> Sure:
    if not _lists_foods(look) or look.has(_PRICE) or look.has_nutrients_across or look.block.in_format:
        return Sure.NOT
    if look.has(fields.GRAMS):
        return Sure.BY_SHAPE
    return _when(look.named == "ration scale" and len(look.block.figures) == 1, Sure.BY_TELLING_COLUMNS)


def _routes(look: Look) -> Sure:
    block = look.block
    known = look.known
    is_priced = look.has(_ROUTES["cost_per_mt"]) or any(
        parse_heading(header).is_about_money for header in block.headers
    )
    if look.has(_ROUTES["from"], _ROUTES["to"]):
        is_of_routes = (
            is_priced or look.named in ("routes", "route_costs") or _mostly_in(block.headers[2:], known.foods)
        )
        return _when(
            is_of_routes or (look.has_months and (look.is_about_money or not block.figures)), Sure.BY_SIGNATURE
        )
    # Any two columns of sites, such as Warehouse and Camp, in a table that is not simply a list of sites.
    ends = look.columns_of(known.sites)[:2]
    has_ends = len(ends) == 2 and (block.texts(ends[0]) != block.texts(ends[1])).any()
    if is_priced and has_ends and (look.named in (None, "routes") or len(tokens(block.name)) > 2):
        return Sure.BY_SIGNATURE
    return look.as_grid_of_money() if look.has_across(known.sites) and not look.has_down(known.foods) else Sure.NOT


def _stocks(look: Look) -> Sure:
    site, food, tonnes = PRESETS["stocks"].fields[:3]
    if look.is_about_money and look.has(_PRICE):
        return Sure.NOT
    is_grid = look.has_down(look.known.sites) or look.has_across(look.known.sites) or look.has_across(look.known.foods)
    if look.named == "stocks":
        return _when(look.has(site, food) or is_grid, Sure.BY_SHAPE)
    says_stock = any("stock" in tokens(header) for header in look.block.headers)
    return _when(look.has(site, food, tonnes), Sure.BY_TELLING_COLUMNS if says_stock else Sure.GUESS)


def _periods(look: Look) -> Sure:
    name, _, funding = PRESETS["periods"].fields[:3]
    return _when(look.has(name, funding) and len(look.block.headers) <= 4, Sure.BY_COLUMNS)


_EVIDENCE: dict[str, Callable[[Look], Sure]] = {
    "settings": _settings,
    "periods": _periods,
    "suppliers": lambda look: _role_in_first_header(look, "suppliers"),
    "hubs": lambda look: _role_in_first_header(look, "hubs"),
    "camps": _camps,
    "sites": _sites,
    "food_groups": _food_groups,
    "nutrients": _nutrients,
    "commodities": _commodities,
    "nutrition": _nutrition,
    "offers": _offers,
    "market prices": _market_prices,
    "ration scale": _ration_scale,
    "routes": _routes,
    "paths": lambda look: _when(look.has(TABLES["paths"]["path"], _ROUTES["cost_per_mt"]), Sure.BY_SHAPE),
    "stocks": _stocks,
}


def sureness(name: str, look: Look) -> Sure:
    """A table of the format is certain with its own name and columns, and likely with its name alone."""
    block = look.block
    if block.name == name and name in TABLES:
        may_be_camps = (
            name == "caseloads" and look.stated_version != 2 and not {"period", "ration"} & set(block.headers)
        )
        is_added = name not in FIRST_TABLES and block.has_required_columns and not may_be_camps
        if is_added or (block.is_complete and not look.has(fields.NUTRIENT, fields.AMOUNT)):
            return Sure.CERTAIN
    is_named = look.named == name and name in FIRST_TABLES and name != "route_costs"
    is_no_money = name in ("offers", "routes") and look.has_across(look.known.foods | look.known.sites)
    if is_named and name == "nutrients" and _camps(look) == Sure.BY_COLUMNS:
        is_named = look.has_nutrients_down or look.has_nutrients_across  # people have needs and requirements too
    own = _EVIDENCE[name](look) if name in _EVIDENCE else Sure.NOT
    return max(own, _when(is_named and not is_no_money, Sure.BY_NAME))
