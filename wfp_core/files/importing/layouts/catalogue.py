"""Every layout, in the order it is read: names are declared before they are used."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from wfp_core.files.importing.blocks import Block
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.layouts import foods, market, nutrients, plain, prices, routes, settings, sites
from wfp_core.scenario.tables import TABLES


class Layout(NamedTuple):
    label: str
    read: Callable[[Draft, Block], None]
    needs_two_names: bool = False


LAYOUTS = {
    "settings": Layout("Settings", settings.read_settings),
    "suppliers": Layout("Suppliers", partial(plain.read_plain, "suppliers")),
    "hubs": Layout("Hubs", partial(plain.read_plain, "hubs")),
    "camps": Layout("Camps", partial(plain.read_plain, "camps")),
    "sites": Layout("All sites, with a type column", sites.read_sites),
    "food_groups": Layout("Food groups", partial(plain.read_plain, "food_groups")),
    "nutrients": Layout("Requirements, one nutrient a row", nutrients.read_nutrients),
    "requirements in a row": Layout("Requirements, nutrients across", nutrients.read_requirement_row),
    "commodities": Layout("Commodities", partial(foods.read_foods, "commodities")),
    "nutrition": Layout("Nutrition, nutrients across", partial(foods.read_foods, "nutrition")),
    "nutrition, long": Layout("Nutrition, one value a row", foods.read_long_nutrition, True),
    "nutrition, foods across": Layout("Nutrition, foods across", foods.read_nutrition_by_nutrient),
    "offers": Layout("Offers, one price a row", prices.read_offers, True),
    "prices, foods across": Layout("Offers, foods across", partial(prices.read_price_grid, "commodity")),
    "prices, suppliers across": Layout("Offers, suppliers across", partial(prices.read_price_grid, "supplier")),
    "market prices": Layout("Market prices from HDX", market.read_market_prices),
    "routes": Layout("Routes", partial(routes.read_routes, "routes"), True),
    "route_costs": Layout("Route costs by commodity", partial(routes.read_routes, "route_costs"), True),
    "route matrix": Layout("Routes, destinations across", routes.read_route_matrix),
    "paths": Layout("Paths", partial(plain.read_plain, "paths")),
    **{name: Layout(table.label, partial(plain.read_plain, name)) for name, table in TABLES.items() if table.feature},
}
