"""Every preset, in the order in which they are read: names are declared before they are used."""

from dataclasses import replace

from wfp_core.files.importing.presets import by_month, fields, foods, markets, requirements, retail, routes, sites
from wfp_core.files.importing.presets.fields import also, optional
from wfp_core.files.importing.presets.preset import Across, Preset
from wfp_core.scenario.tables import SITES, TABLES

_FOODS = ("commodities", "nutrition")
_MONTHS = Across("Months", "period")
_MONEY = (fields.UNIT, fields.PACK, fields.CURRENCY)
_OFFERS, _STOCKS = TABLES["offers"], TABLES["stocks"]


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
        *(fields.BOTH_WAYS, fields.UNIT, fields.CURRENCY, fields.DISTANCE),
    ),
    key=("from", "to", "commodity"),
    measure="cost_per_mt",
    across=(Across("Destinations", "to", SITES, "from"), Across("Foods", "commodity", _FOODS, is_extra=True), _MONTHS),
    dated_table="route_changes",
    links_names=True,
    prepare=routes.for_one_food,
    finish=routes.deliver,
)
_NUTRITION = Preset(
    "Nutrition",
    "nutrition",
    (*TABLES["nutrition"].columns, fields.UNIT),
    key=("commodity",),
    has_banners=True,
    prepare=foods.prepare_nutrition,
    more_fields=foods.details,
    finish=foods.deliver,
    measure="price_per_mt",
)

PRESETS = {
    "settings": _plain("settings"),
    "periods": replace(
        _plain("periods"),
        fields=(also(TABLES["periods"]["name"], "month, period, mois"), *TABLES["periods"].columns[1:]),
    ),
    "suppliers": _dated("suppliers", "site_changes"),
    "hubs": _dated("hubs", "site_changes"),
    "camps": replace(
        _dated("camps", "caseloads"),
        fields=(also(TABLES["camps"]["name"], fields.AREAS), *TABLES["camps"].columns[1:], fields.HOUSEHOLD_SIZE),
        key=("name", "ration"),
        measure="people",
        across=(_MONTHS._replace(down="name", keeps_blanks=True),),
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
    "market prices": Preset(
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
    ),
    "retail markets": Preset(
        "Market prices, as retail prices at the nearest camps",
        "retail_prices",
        retail.FIELDS,
        key=_OFFERS.key,
        measure="price_per_mt",
        dated_table="retail_prices",
        links_names=True,
        is_lenient=True,
        keeps_notes=False,
        prepare=retail.prepare,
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
            *(fields.PERIOD, fields.UNIT),
        ),
        key=("site", "commodity"),
        measure="mt",
        across=(
            Across("Foods", "commodity", (*_FOODS,), "site", may_be_unknown=True),
            Across("Sites", "site", SITES, "commodity"),
        ),
        links_names=True,
    ),
    **{
        table: replace(_plain(table), label=f"{TABLES[table].label}, in the format's columns")
        for table in ("caseloads", "price_changes", "route_changes", "site_changes", "ration_limits", "retail_prices")
    },
}
