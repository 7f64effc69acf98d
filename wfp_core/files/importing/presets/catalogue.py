"""Every preset, in the order in which they are read: names are declared before they are used."""

from dataclasses import replace
from functools import partial

from wfp_core.files.importing.presets import (
    by_month,
    doubts,
    fields,
    foods,
    markets,
    requirements,
    retail,
    routes,
    settings,
    sites,
)
from wfp_core.files.importing.presets.fields import also, optional
from wfp_core.files.importing.presets.preset import Across, Preset
from wfp_core.scenario.tables import SITES, TABLES

_FOODS = ("commodities", "nutrition")
_MONTHS = Across("Months", "period")
_MONEY = (fields.UNIT, fields.PACK, fields.CURRENCY)
_OFFERS = TABLES["offers"]
_STOCKS = TABLES["stocks"]
_PERIOD_NAME = replace(also(TABLES["periods"]["name"], "month, period, mois"), refers_to=("periods",))


def _plain(table: str) -> Preset:
    declared = TABLES[table]
    return Preset(declared.label, table, declared.columns, declared.key)


def _dated(table: str, twin: str) -> Preset:
    return replace(_plain(table), across=(_MONTHS,), dated_table=twin, finish=by_month.deliver)


_ROUTES = Preset(
    "Routes",
    "routes",
    (
        *TABLES["routes"].columns,
        optional(_OFFERS["commodity"]),
        *(fields.BOTH_WAYS, fields.UNIT, fields.CURRENCY, fields.DISTANCE, fields.LOAD),
    ),
    key=("from", "to", "commodity"),
    measure="cost_per_mt",
    across=(
        Across("Destinations", "to", SITES, "from", turned_by=("to", "destination", "vers")),
        Across("Foods", "commodity", _FOODS, is_extra=True),
        _MONTHS,
    ),
    dated_table="route_changes",
    links_names=True,
    prepare=routes.for_one_food,
    finish=routes.deliver,
)
_NUTRITION = Preset(
    "Nutrition",
    "nutrition",
    (*TABLES["nutrition"].columns, fields.UNIT, fields.SERVING),
    key=("commodity",),
    has_banners=True,
    starts_with_names=True,
    prepare=foods.prepare_nutrition,
    more_fields=foods.details,
    finish=foods.deliver,
    measure="price_per_mt",
)
_MARKETS = Preset(
    "Market prices, as suppliers and offers",
    "offers",
    markets.FIELDS,
    key=_OFFERS.key,
    measure="price_per_mt",
    dated_table="price_changes",
    links_names=True,
    is_lenient=True,
    keeps_notes=False,
    prepare=markets.prepare,
    finish=markets.deliver,
)

PRESETS = {
    "settings": replace(
        _plain("settings"), fields=settings.FIELDS, key=(), with_header=settings.with_header, finish=settings.deliver
    ),
    "periods": replace(_plain("periods"), fields=(_PERIOD_NAME, *TABLES["periods"].columns[1:], fields.CURRENCY)),
    "suppliers": _dated("suppliers", "site_changes"),
    "hubs": replace(
        _dated("hubs", "site_changes"),
        fields=(*TABLES["hubs"].columns, fields.CURRENCY),
        doubts={"capacity_mt": doubts.storage_as_throughput},
    ),
    "camps": replace(
        _dated("camps", "caseloads"),
        fields=(also(TABLES["camps"]["name"], fields.AREAS), *TABLES["camps"].columns[1:], fields.HOUSEHOLD_SIZE),
        key=("name", "ration"),
        measure="people",
        across=(_MONTHS._replace(down="name", keeps_blanks=True),),
        doubts={"name": doubts.area_as_name},
        finish=by_month.deliver_camps,
    ),
    "sites": Preset("All sites, with a type column", "camps", sites.FIELDS, ("name", "type"), finish=sites.deliver),
    "food_groups": _plain("food_groups"),
    "nutrients": replace(
        _plain("nutrients"), label="Requirements", prepare=requirements.one_nutrient_a_row, finish=requirements.deliver
    ),
    "commodities": replace(
        _dated("commodities", "price_changes"),
        fields=(*TABLES["commodities"].columns, *_MONEY),
        measure="price_per_mt",
        starts_with_names=True,
        prepare=foods.prepare_commodities,
        more_fields=foods.nutrient_fields,
        finish=foods.deliver,
    ),
    "nutrition": _NUTRITION,
    "offers": Preset(
        "Offers",
        "offers",
        (*_OFFERS.columns, *_MONEY),
        key=_OFFERS.key,
        measure="price_per_mt",
        across=(
            Across("Foods", "commodity", _FOODS, "supplier"),
            Across("Suppliers", "supplier", SITES, "commodity"),
            _MONTHS,
        ),
        dated_table="price_changes",
        links_names=True,
        finish=by_month.deliver,
    ),
    "market prices": _MARKETS,
    "retail markets": replace(
        _MARKETS,
        label="Market prices, as retail prices at the nearest camps",
        table="retail_prices",
        fields=(*markets.FIELDS, *markets.POSITION),
        dated_table="retail_prices",
        prepare=partial(markets.prepare, as_suppliers=False),
        finish=retail.deliver,
    ),
    "ration scale": Preset(
        "Ration scale, which fixes the ration",
        "commodities",
        (also(_OFFERS["commodity"], "name"), fields.GRAMS, fields.UNIT),
        key=("commodity",),
        measure="grams",
        keeps_notes=False,
        finish=foods.deliver_scale,
    ),
    "routes": _ROUTES,
    "route_costs": replace(_plain("route_costs"), label="Route costs, in the format's columns", links_names=True),
    "paths": _plain("paths"),
    "stocks": Preset(
        "Stock",
        "stocks",
        (
            replace(_STOCKS["site"], synonyms=fields.SITE_NAME.synonyms),
            _STOCKS["commodity"],
            also(_STOCKS["mt"], "quantity, balance, opening stock, opening balance, on hand, stock on hand, solde"),
            *(fields.PERIOD, fields.UNIT, fields.BAG),
        ),
        key=("site", "commodity"),
        measure="mt",
        across=(
            Across("Foods", "commodity", _FOODS, "site", may_be_unknown=True),
            Across("Sites", "site", SITES, "commodity"),
        ),
        links_names=True,
    ),
    **{
        table: replace(_plain(table), label=f"{TABLES[table].label}, in the format's columns")
        for table in ("caseloads", "price_changes", "route_changes", "site_changes", "ration_limits", "retail_prices")
    },
}
