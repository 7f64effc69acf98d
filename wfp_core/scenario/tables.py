"""Scenario format 1. Readers, validation, the editor, the template and docs/format.md all derive from this."""

from dataclasses import replace

from wfp_core.scenario.schema import Column, Table, words

FORMAT = 1
SITES = ("suppliers", "hubs", "camps")
CLOSABLE = ("suppliers", "hubs", "routes")
PER_TONNE = "{currency} per tonne"
PER_DAY = "per person per day"
GRAMS = "g per person per day"

_PLACE = "site, site name, location, location name, place, node, city, town, nom, lieu, الاسم, اسم, الموقع"
_FOOD = "food, food item, foods, item, product, commodity name, food name, denrée, aliment, produit, السلعة, المادة"
_SUPPLIER = "supplier, supplier name, vendor, market, source, seller, fournisseur, marché, المورد"


def _name(what: str, synonyms: str) -> Column:
    return Column("name", "Name", what, required=True, synonyms=words(synonyms))


def _capacity(what: str) -> Column:
    synonyms = (
        "capacity, max capacity, cap, throughput, max throughput, limit, available, availability, stock, max, "
        "quantity available, available quantity, max quantity, max supply, max tonnage, capacité, capacité max, "
        "quantité disponible, disponible, السعة, الكمية المتاحة"
    )
    return Column(
        "capacity_mt", "Capacity", f"{what} Blank means no limit.", "number", "tonnes", synonyms=words(synonyms)
    )


def _grams(what: str) -> tuple[Column, Column]:
    least, most = (
        words("min, min ration, ration min, min quantity, lower, lower limit"),
        words("max, max ration, ration max, max quantity, upper, upper limit"),
    )
    return (
        Column("min_g", "Minimum", f"Least of {what} in the ration.", "number", GRAMS, at_most="max_g", synonyms=least),
        Column("max_g", "Maximum", f"Most of {what} in the ration.", "number", GRAMS, synonyms=most),
    )


def _degrees(name: str, direction: str, limit: float, synonyms: str) -> Column:
    what = f"Decimal degrees, {direction} positive. Used for the map and for proposing routes."
    return Column(name, name.title(), what, "number", low=-limit, high=limit, synonyms=words(synonyms))


CLOSED_WORDS = "closed, blocked, fermé, fermée, مغلق"
_SITE_NAME = "Unique among suppliers, hubs and camps."
_COORDINATES = (
    _degrees("latitude", "north", 90, "lat, y, gps lat, خط العرض"),
    _degrees("longitude", "east", 180, "lon, long, lng, x, gps lon, خط الطول"),
)
_OPEN = Column(
    "open",
    "Open",
    "No takes it out of the plan without deleting it.",
    "flag",
    default=True,
    synonyms=words(
        f"active, is open, in use, status, available, ouvert, ouverte, statut, état, الحالة, {CLOSED_WORDS}"
    ),
)
_FROM = Column(
    "from",
    "From",
    "The supplier or hub where the food is loaded.",
    required=True,
    refers_to=SITES,
    synonyms=words("origin, source, start, from node, from site, departure, loading point, a, de, origine, départ, من"),
)
_TO = Column(
    "to",
    "To",
    "The hub or camp where the food is unloaded.",
    required=True,
    refers_to=SITES,
    synonyms=words(
        "destination, dest, end, target, to node, to site, arrival, offloading point, b, vers, arrivée, إلى"
    ),
)
_COMMODITY = Column(
    "commodity",
    "Commodity",
    "A name from the commodities table.",
    required=True,
    refers_to=("commodities",),
    synonyms=words(_FOOD),
)
_COST = Column(
    "cost_per_mt",
    "Transport cost",
    "The cost of moving one tonne over the whole route.",
    "number",
    PER_TONNE,
    required=True,
    synonyms=words(
        "cost, tcost, transportation cost, shipping cost, freight, freight rate, rate, transport, transport rate, "
        "tariff, price, coût, coût de transport, tarif, التكلفة, تكلفة النقل"
    ),
)
_PRICE = Column(
    "price_per_mt",
    "Price",
    "What this supplier charges for this commodity.",
    "number",
    PER_TONNE,
    required=True,
    synonyms=words(
        "price, list price, unit price, market price, import price, world price, intl price, "
        " cost, unit cost, procurement cost, purchase price, procurement price, "
        "prix, prix unitaire, coût, السعر"
    ),
)
NUTRIENT_VALUE = Column("", "", "How much of the nutrient 100 g of the food holds.", "number")

SETTINGS = (
    Column("format", "Format", "The version of the scenario format: 1.", "number", low=1),
    Column("name", "Name", "The scenario's name, shown on pages and reports.", synonyms=words("scenario, title, nom")),
    Column(
        "days",
        "Period",
        "How many days the plan feeds people. 30 if blank.",
        "number",
        "days",
        low=0.001,
        high=36_600,
    ),
    Column(
        "currency",
        "Currency",
        "That of every price and cost; changing it converts nothing. USD if blank.",
        synonyms=("devise",),
    ),
    Column("budget", "Budget", "The most the whole period may cost. Blank means no limit.", "number", "{currency}"),
    Column(
        "fixed_ration",
        "Fixed ration",
        "Yes leaves the ration to the commodities' own limits. Nutrients and food groups are then only reported on.",
        "flag",
    ),
    Column("notes", "Notes", "Sources and assumptions, repeated in every report.", synonyms=("note", "description")),
)

_TABLES = (
    Table(
        "settings",
        "Settings",
        "setting",
        "The scenario's name, period, currency and budget.",
        (
            Column("setting", "Setting", "Which setting.", required=True, synonyms=words("parameter, key, name")),
            Column("value", "Value", "Its value.", synonyms=words("valeur")),
        ),
        key=("setting",),
        synonyms=words("parameters, config, general, paramètres"),
    ),
    Table(
        "suppliers",
        "Suppliers",
        "supplier",
        "Where food is bought: ports, mills and markets.",
        (
            _name(_SITE_NAME, f"{_SUPPLIER}, port, {_PLACE}"),
            *_COORDINATES,
            Column(
                "origin",
                "Origin",
                "Used to report the share bought locally.",
                choices=("local", "regional", "international"),
                synonyms=words("supplier type, sourcing, origine"),
            ),
            _capacity("The most it can sell in the period, all commodities together."),
            Column("offers_only", "Offers only", "Yes if it sells only what the offers table lists for it.", "flag"),
            _OPEN,
        ),
        required=True,
        synonyms=words("vendors, sources, ports, markets, supply, fournisseurs, marchés, الموردون, الموردين"),
    ),
    Table(
        "hubs",
        "Hubs",
        "hub",
        "Warehouses that food passes through. They store nothing.",
        (
            _name(_SITE_NAME, f"hub, hub name, warehouse, warehouse name, depot, entrepôt, المستودع, {_PLACE}"),
            *_COORDINATES,
            _capacity("The most that can enter it in the period, all commodities together."),
            Column(
                "handling_cost_per_mt",
                "Handling cost",
                "Charged on each tonne that enters. Blank means none.",
                "number",
                PER_TONNE,
                synonyms=words(
                    "handling, handling fee, handling charge, handling rate, storage and handling, cost, manutention, "
                    "coût de manutention, frais de manutention, تكلفة المناولة"
                ),
            ),
            _OPEN,
        ),
        synonyms=words("warehouses, depots, transshipment, transshipment points, transit, entrepôts, المستودعات"),
    ),
    Table(
        "camps",
        "Camps",
        "camp",
        "Where people receive the ration.",
        (
            _name(_SITE_NAME, f"camp, camp name, settlement, delivery point, fdp, المخيم, {_PLACE}"),
            Column(
                "people",
                "People",
                "How many people are fed here.",
                "number",
                required=True,
                synonyms=words(
                    "beneficiaries, population, pop, demand, caseload, persons, individuals, refugees, idps, "
                    "people in need, headcount, total, bénéficiaires, personnes, effectif, المستفيدون, المستفيدين, "
                    "السكان, عدد السكان, عدد المستفيدين"
                ),
            ),
            *_COORDINATES,
        ),
        required=True,
        synonyms=words(
            "beneficiaries, beneficiary camps, settlements, demand, delivery points, distribution points, fdps, "
            "population, caseload, bénéficiaires, المخيمات"
        ),
    ),
    Table(
        "routes",
        "Routes",
        "route",
        "Roads between sites, one direction a row.",
        (
            _FROM,
            _TO,
            replace(
                _COST,
                required=False,
                help="For one tonne over the whole route. If blank, it carries only what route_costs prices on it.",
            ),
            _capacity("The most it can carry in the period, all commodities together."),
            _OPEN,
        ),
        key=("from", "to"),
        required=True,
        synonyms=words(
            "edges, arcs, links, roads, lanes, legs, transport, transport costs, network, corridors, trajets, "
            "itinéraires, الطرق"
        ),
    ),
    Table(
        "route_costs",
        "Route costs",
        "route cost",
        "A transport cost for one commodity, which replaces the route's own.",
        (_FROM, _TO, _COMMODITY, _COST),
        key=("from", "to", "commodity"),
        synonyms=words("commodity transport costs, costs by commodity"),
    ),
    Table(
        "paths",
        "Paths",
        "path",
        "Door-to-door transport rates. If this table has rows, the path formulation uses these paths and no others.",
        (
            Column("path", "Path", "The sites in order, such as Port > Hub > Camp.", required=True),
            replace(_COMMODITY, required=False, help="Blank means every commodity that has no row of its own."),
            replace(_COST, help="The cost of moving one tonne along the whole path."),
        ),
        key=("path", "commodity"),
        synonyms=words("path costs, door to door"),
    ),
    Table(
        "commodities",
        "Commodities",
        "commodity",
        "The foods that may go into the ration.",
        (
            _name("The food's name.", f"commodity, {_FOOD}, nom"),
            Column(
                "group",
                "Food group",
                "The food group whose limits apply to it.",
                refers_to=("food_groups",),
                synonyms=words("category, food category, commodity group, food type, type, groupe, catégorie"),
            ),
            replace(
                _PRICE,
                label="List price",
                required=False,
                help="What a supplier with no offer for it charges. If blank, it is sold only through offers.",
            ),
            *_grams("this food"),
        ),
        required=True,
        synonyms=words("foods, food items, items, products, food basket, denrées, aliments, produits, السلع"),
    ),
    Table(
        "offers",
        "Offers",
        "offer",
        "One supplier's own price for one commodity, which replaces the list price.",
        (
            Column(
                "supplier",
                "Supplier",
                "A name from the suppliers table.",
                required=True,
                refers_to=("suppliers",),
                synonyms=words(f"{_SUPPLIER}, port, origin, {_PLACE}"),
            ),
            _COMMODITY,
            _PRICE,
            _capacity("The most of this commodity it can sell in the period."),
        ),
        key=("supplier", "commodity"),
        synonyms=words("prices, supplier prices, market prices, food cost, procurement, quotes, offres, prix, الأسعار"),
    ),
    Table(
        "food_groups",
        "Food groups",
        "food group",
        "Ranges that keep the ration one that people would eat.",
        (_name("The group's name.", "group, food group, category, groupe"), *_grams("this group")),
        synonyms=words("groups, categories, groupes"),
    ),
    Table(
        "nutrients",
        "Nutrients",
        "nutrient",
        "What one person needs each day.",
        (
            _name(
                "The nutrient's name, which heads its column in the nutrition table.",
                "nutrient, nutriment, nom, العنصر الغذائي",
            ),
            Column("unit", "Unit", "Such as kcal, g, mg or µg.", synonyms=words("units, unité, uom")),
            Column(
                "min_per_day",
                "Minimum",
                "The least the ration must give, in the nutrient's unit.",
                "number",
                PER_DAY,
                required=True,
                at_most="max_per_day",
                synonyms=words(
                    "min, requirement, required, daily requirement, need, target, rda, value, besoin, الاحتياج"
                ),
            ),
            Column(
                "max_per_day",
                "Maximum",
                "The most the ration may give. Blank means no limit.",
                "number",
                PER_DAY,
                synonyms=words("max, upper limit, upper"),
            ),
        ),
        required=True,
        synonyms=words(
            "requirements, nutrient requirements, nutritional requirements, needs, besoins, nutriments, الاحتياجات"
        ),
    ),
    Table(
        "nutrition",
        "Nutrition",
        "nutrition row",
        "What 100 g of each food holds: one column for each nutrient, in the nutrient's unit.",
        (replace(_COMMODITY, synonyms=(*_COMMODITY.synonyms, "name", "nom", "description")),),
        key=("commodity",),
        required=True,
        synonyms=words(
            "nutritional values, nutrient values, nutrient content, food composition, composition, "
            "valeurs nutritionnelles, القيمة الغذائية"
        ),
    ),
)
TABLES = {table.name: table for table in _TABLES}
