"""Columns that people's own layouts have and format 1 does not."""

from dataclasses import replace

from wfp_core.scenario.schema import Column, words
from wfp_core.scenario.tables import SITES, TABLES


def _field(name: str, label: str, synonyms: str, *, required: bool = False) -> Column:
    return Column(name, label, "", required=required, synonyms=words(synonyms))


_SITE_WORDS = tuple(word for table in SITES for word in TABLES[table]["name"].synonyms)
SITE_NAME = replace(TABLES["camps"]["name"], synonyms=(*_SITE_WORDS, "id"))
SITE_TYPE = _field(
    "type", "Type of site", "role, kind, node type, location type, site type, category, rôle, النوع", required=True
)
NUTRIENT = _field("nutrient", "Nutrient", "nutrient name, nutriment, العنصر الغذائي", required=True)
AMOUNT = replace(_field("amount", "Amount", "value, content, quantity, valeur, teneur", required=True), kind="number")
UNIT = _field(
    "unit", "Unit", "units, unit of measure, unité, unité de mesure, uom, per, pack size, packaging, basis, الوحدة"
)
CURRENCY = _field("currency", "Currency", "devise")
DISTANCE = replace(_field("distance", "Distance in km", "distance, length, km, road distance"), kind="number")
BOTH_WAYS = replace(_field("both_ways", "Both ways", "bidirectional, two way, both directions"), kind="flag")
DATE = _field("date", "Date", "month", required=True)
PRICE_TYPE = _field("pricetype", "Price type", "", required=True)
