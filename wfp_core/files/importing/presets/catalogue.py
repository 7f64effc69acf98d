"""Every preset by its id, in the order in which they are read: names are declared before they are used."""

from dataclasses import replace
from typing import Any

from wfp_core.files.importing.presets import fields
from wfp_core.files.importing.presets.fields import CURRENCY, FOOD, UNIT, also, optional
from wfp_core.files.importing.presets.preset import Across, Preset
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import SITES, TABLES

_FOODS = ("commodities", "nutrition")
_MONTHS = Across("months", "period")
_MONEY = (UNIT, fields.PACK, CURRENCY)
_SITE_COLUMNS = {column.name: optional(column) for table in reversed(SITES) for column in TABLES[table].columns[1:]}


def _of(table: str, *own: Column, **settings: Any) -> Preset:
    """The table as the schema declares it. One of `own` takes the place of the column of its name, or is added."""
    declared = TABLES[table]
    columns = {column.name: column for column in (*declared.columns, *own)}
    return replace(Preset(declared.label, table, tuple(columns.values()), declared.key), **settings)


_MARKETS = Preset(
    "Market prices, as suppliers and offers",
    "offers",
    fields.OF_MARKETS,
    key=TABLES["offers"].key,
    measure="price_per_mt",
    dated_table="price_changes",
    links_names=True,
    is_lenient=True,
    keeps_notes=False,
)
PRESETS = {
    "settings": _of("settings", replace(TABLES["settings"]["value"], required=True), key=()),
    "periods": _of("periods", fields.PERIOD_NAME, CURRENCY),
    "suppliers": _of("suppliers", across=(_MONTHS,), dated_table="site_changes"),
    "hubs": _of("hubs", CURRENCY, across=(_MONTHS,), dated_table="site_changes"),
    "camps": _of(
        "camps",
        *(also(TABLES["camps"]["name"], fields.AREAS), fields.PEOPLE, fields.HOUSEHOLD_SIZE),
        key=("name", "ration"),
        measure="people",
        across=(_MONTHS._replace(down="name", keeps_blanks=True),),
        dated_table="caseloads",
    ),
    "sites": Preset(
        "All sites, with a type column",
        "camps",
        (fields.SITE_NAME, fields.SITE_TYPE, *_SITE_COLUMNS.values(), CURRENCY),
        key=("name", "type"),
    ),
    "food_groups": _of("food_groups"),
    "nutrients": _of("nutrients", label="Requirements"),
    "commodities": _of(
        "commodities", *_MONEY, measure="price_per_mt", across=(_MONTHS,), dated_table="price_changes", lists_foods=True
    ),
    "nutrition": _of("nutrition", UNIT, fields.SERVING, measure="price_per_mt", lists_foods=True),
    "offers": _of(
        "offers",
        *_MONEY,
        measure="price_per_mt",
        across=(
            Across("foods", "commodity", _FOODS, "supplier"),
            Across("suppliers", "supplier", SITES, "commodity"),
            _MONTHS,
        ),
        dated_table="price_changes",
        links_names=True,
    ),
    "market prices": _MARKETS,
    "retail markets": replace(
        _MARKETS,
        label="Market prices, as retail prices at the nearest camps",
        table="retail_prices",
        fields=(*fields.OF_MARKETS, *fields.POSITION),
        dated_table="retail_prices",
    ),
    "ration scale": Preset(
        "Ration scale, which fixes the ration",
        "commodities",
        (also(FOOD, "name"), fields.GRAMS, UNIT),
        key=("commodity",),
        measure="grams",
        keeps_notes=False,
    ),
    "routes": _of(
        "routes",
        *(optional(FOOD), fields.BOTH_WAYS, UNIT, CURRENCY, fields.DISTANCE, fields.LOAD),
        key=("from", "to", "commodity"),
        measure="cost_per_mt",
        across=(
            Across("destinations", "to", SITES, "from"),
            Across("origins", "from", SITES, "to"),
            Across("foods", "commodity", _FOODS, is_extra=True),
            _MONTHS,
        ),
        dated_table="route_changes",
        links_names=True,
    ),
    "route_costs": _of("route_costs", label="Route costs, in the format's columns", links_names=True),
    "paths": _of("paths"),
    "stocks": _of(
        "stocks",
        *(fields.STORE, fields.STOCK, fields.PERIOD, UNIT, fields.BAG),
        label="Stock",
        key=("site", "commodity"),
        measure="mt",
        across=(
            Across("foods", "commodity", _FOODS, "site", may_be_unknown=True),
            Across("sites", "site", SITES, "commodity"),
        ),
        links_names=True,
    ),
}
# Any other table of the format is read as it is declared.
PRESETS |= {
    name: _of(name, label=f"{table.label}, in the format's columns")
    for name, table in TABLES.items()
    if name not in PRESETS
}
