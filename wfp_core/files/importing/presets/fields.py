"""Columns that people's own tables have and the format does not."""

from dataclasses import replace

from wfp_core.scenario.schema import Column, Kind, words
from wfp_core.scenario.tables import SITES, TABLES

# A nutrient's field starts with this, since a nutrient may have any name.
NUTRIENT_PREFIX = "nutrient: "


def _field(name: str, label: str, synonyms: str, kind: Kind = "text", *, required: bool = False) -> Column:
    return Column(name, label, "", kind, required=required, synonyms=words(synonyms))


def also(column: Column, synonyms: str) -> Column:
    return replace(column, synonyms=(*column.synonyms, *words(synonyms)))


def optional(column: Column) -> Column:
    return replace(column, required=False)


def is_nutrient_field(column: Column) -> bool:
    return column.name.startswith(NUTRIENT_PREFIX)


_SITE_WORDS = tuple(word for table in SITES for word in TABLES[table]["name"].synonyms)
AREAS = (
    "area, village, admin 3, adm3, township, payam, admin 2, adm2, district, county, locality, commune, admin 1, adm1, "
    "admin, adm"
)
AREA = _field("area", "Area", AREAS)
FOOD = TABLES["offers"]["commodity"]
PRICE = TABLES["offers"]["price_per_mt"]
PEOPLE = also(TABLES["camps"]["people"], "residents, pin, target")
SITE_NAME = replace(TABLES["camps"]["name"], synonyms=(*_SITE_WORDS, "id"))
SITE_TYPE = _field(
    "type", "Type of site", "role, kind, node type, location type, site type, category, rôle, النوع", required=True
)
NUTRIENT = _field("nutrient", "Nutrient", "nutrient name, nutriment, العنصر الغذائي", required=True)
AMOUNT = _field("amount", "Amount", "value, content, quantity, valeur, teneur", "number", required=True)
BOTH_WAYS = _field("both_ways", "Both ways", "bidirectional, two way, both directions", "flag")
PERIOD = replace(TABLES["stocks"]["period"], synonyms=words("arrives, arrival, arrival date, eta, expected"))
PERIOD_NAME = replace(also(TABLES["periods"]["name"], "month, period, mois"), refers_to=("periods",))
STORE = replace(TABLES["stocks"]["site"], synonyms=SITE_NAME.synonyms)
STOCK = also(TABLES["stocks"]["mt"], "quantity, balance, opening stock, opening balance, on hand, stock on hand, solde")
OPEN = TABLES["route_changes"]["open"]
GRAMS = replace(
    TABLES["commodities"]["min_g"],
    name="grams",
    label="Grams",
    required=True,
    synonyms=words("ration, ration size, ration scale, daily ration, entitlement, ration quantity, gpppd"),
)

# These say something about another column's figure.
UNIT = _field(
    "unit", "Unit", "units, unit of measure, unité, unité de mesure, uom, um name, per, packaging, basis, الوحدة"
)
PACK = _field(
    "pack",
    "Pack size",
    "quantity, size, weight, net weight, unit size, bag size, bag weight, unit weight, quantité, poids",
    "number",
)
CURRENCY = _field("currency", "Currency", "currency code, cur name, devise")
DISTANCE = _field("distance", "Distance in km", "distance, length, km, road distance", "number")
HOUSEHOLD_SIZE = _field("household_size", "Household size", "hh size, family size, taille du ménage", "number")
BAG = _field(
    "bag_size", "Bag size", "bag weight, pack size, pack weight, unit size, unit weight, poids unitaire", "number"
)
LOAD = _field("load", "Load", "truck load, truck capacity, truck size, vehicle capacity, payload", "number")
SERVING = _field("serving", "Serving", "serving size, serving weight, portion size, ration, ration size", "number")
ABOUT_A_FIGURE = ("pack", "bag_size", "load", "serving", "distance", "household_size")
ALSO_KEPT = (*ABOUT_A_FIGURE[1:], "date")

OF_MARKETS = (
    replace(TABLES["offers"]["supplier"], label="Market", synonyms=words("market, market name, mkt name, marché")),
    also(FOOD, "cm name"),
    replace(PRICE, synonyms=words("price, value, mp price, prix")),
    replace(UNIT, required=True),
    CURRENCY,
)
POSITION = (TABLES["suppliers"]["latitude"], TABLES["suppliers"]["longitude"])

# The header of the units that banners give to the rows under them.
BANNERS = "The heading above"
# Between a field's name and a further column whose figures are added to its own.
PLUS = " + "

# These say which rows count.
DATE = _field(
    "date",
    "Date",
    "month, period, reporting date, date of analysis, period date, reference period start, mp month, report date, mois",
)
YEAR = _field("year", "Year", "mp year, année")
PRICE_TYPE = _field("price_type", "Price type", "pricetype, pt name")
PHASE = _field("phase", "Phase", "ipc phase, ch phase, severity")
