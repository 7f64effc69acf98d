"""Columns and words that several tables share."""

from wfp_core.scenario.schema import Column, words

SITES = ("suppliers", "hubs", "camps")
CLOSABLE = ("suppliers", "hubs", "routes")
PER_TONNE = "{currency} per tonne"
PER_DAY = "per person per day"
GRAMS = "g per person per day"

PLACE_WORDS = "site, site name, location, location name, place, node, city, town, nom, lieu, الاسم, اسم, الموقع"
FOOD_WORDS = (
    "food, food item, foods, item, product, commodity name, food name, denrée, aliment, produit, السلعة, المادة"
)
SUPPLIER_WORDS = "supplier, supplier name, vendor, market, source, seller, fournisseur, marché, المورد"


def name_column(what: str, synonyms: str) -> Column:
    return Column("name", "Name", what, required=True, synonyms=words(synonyms))


def capacity_column(what: str) -> Column:
    synonyms = (
        "capacity, max capacity, cap, throughput, max throughput, limit, available, availability, stock, max, "
        "quantity available, available quantity, max quantity, max supply, max tonnage, capacité, capacité max, "
        "quantité disponible, disponible, السعة, الكمية المتاحة"
    )
    return Column(
        "capacity_mt", "Capacity", f"{what} Blank means no limit.", "number", "tonnes", synonyms=words(synonyms)
    )


def gram_columns(what: str) -> tuple[Column, Column]:
    least = words("min, min ration, ration min, min quantity, lower, lower limit")
    most = words("max, max ration, ration max, max quantity, upper, upper limit")
    return (
        Column("min_g", "Minimum", f"Least of {what} in the ration.", "number", GRAMS, at_most="max_g", synonyms=least),
        Column("max_g", "Maximum", f"Most of {what} in the ration.", "number", GRAMS, synonyms=most),
    )


def _degrees(name: str, direction: str, limit: float, synonyms: str) -> Column:
    what = f"Decimal degrees, {direction} positive. Used for the map and for proposing routes."
    return Column(name, name.title(), what, "number", low=-limit, high=limit, synonyms=words(synonyms))


CLOSED_WORDS = "closed, blocked, fermé, fermée, مغلق"
SITE_NAME_HELP = "Unique among suppliers, hubs and camps."
COORDINATES = (
    _degrees("latitude", "north", 90, "lat, y, gps lat, خط العرض"),
    _degrees("longitude", "east", 180, "lon, long, lng, x, gps lon, خط الطول"),
)
OPEN = Column(
    "open",
    "Open",
    "No takes it out of the plan without deleting it.",
    "flag",
    default=True,
    synonyms=words(
        f"active, is open, in use, status, available, ouvert, ouverte, statut, état, الحالة, {CLOSED_WORDS}"
    ),
)
FROM = Column(
    "from",
    "From",
    "The supplier or hub where the food is loaded.",
    required=True,
    refers_to=SITES,
    synonyms=words("origin, source, start, from node, from site, departure, loading point, a, de, origine, départ, من"),
)
TO = Column(
    "to",
    "To",
    "The hub or camp where the food is unloaded.",
    required=True,
    refers_to=SITES,
    synonyms=words(
        "destination, dest, end, target, to node, to site, arrival, offloading point, b, vers, arrivée, إلى"
    ),
)
COMMODITY = Column(
    "commodity",
    "Commodity",
    "A name from the commodities table.",
    required=True,
    refers_to=("commodities",),
    synonyms=words(FOOD_WORDS),
)
COST = Column(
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
PRICE = Column(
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

SUPPLIER = Column(
    "supplier",
    "Supplier",
    "A name from the suppliers table.",
    required=True,
    refers_to=("suppliers",),
    synonyms=words(f"{SUPPLIER_WORDS}, port, origin, {PLACE_WORDS}"),
)
STORE = (
    Column(
        "storage_mt",
        "Storage",
        "Room for stock at a period's end, all commodities together. Blank means no store.",
        "number",
        "tonnes",
        synonyms=words("storage capacity, storage space, space, store size, capacité de stockage, stockage"),
        feature="months",
    ),
    Column(
        "storage_cost_per_mt",
        "Storage cost",
        "Charged on each tonne in store at each period's end. Blank means none.",
        "number",
        PER_TONNE,
        synonyms=words("holding cost, coût de stockage"),
        feature="months",
    ),
)


def minimum_order_column(meaning: str) -> Column:
    synonyms = words("min order, moq, minimum order quantity, minimum lot, commande minimale")
    return Column("min_order_mt", "Minimum order", meaning, "number", "tonnes", synonyms=synonyms, feature="lumps")


def reserve_column(meaning: str) -> Column:
    synonyms = words("reserve days, buffer, buffer stock, safety stock, days of cover, stock de sécurité")
    return Column("reserve_days", "Reserve", meaning, "number", "days", high=730, synonyms=synonyms, feature="reserve")


def lead_column(what: str) -> Column:
    meaning = f"Whole periods {what}. Blank is 0."
    synonyms = words("lead, delivery time, transit time, travel time, délai, délai de livraison")
    return Column(
        "lead_periods", "Lead time", meaning, "number", "periods", synonyms=synonyms, is_whole=True, feature="months"
    )
