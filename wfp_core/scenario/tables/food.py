"""The foods, their prices, and what a ration must give."""

from dataclasses import replace

from wfp_core.scenario.schema import Column, Table, words
from wfp_core.scenario.tables.columns import (
    COMMODITY,
    FOOD_WORDS,
    GRAMS,
    PER_DAY,
    PRICE,
    SUPPLIER,
    capacity_column,
    gram_columns,
    lead_column,
    minimum_order_column,
    name_column,
)

PRIORITIES = ("essential", "important", "reported")
# Where a ration has portions or a most number of foods, no food has more than this.
MOST_WHOLE_GRAMS = 5_000.0

COMMODITIES = Table(
    "commodities",
    "Commodities",
    "commodity",
    "The foods that may go into the ration.",
    (
        name_column("The food's name.", f"commodity, {FOOD_WORDS}, nom"),
        Column(
            "group",
            "Food group",
            "The food group whose limits apply to it.",
            refers_to=("food_groups",),
            synonyms=words("category, food category, commodity group, food type, type, groupe, catégorie"),
        ),
        replace(
            PRICE,
            label="List price",
            required=False,
            help="What a supplier with no offer for it charges. If blank, it is sold only through offers.",
        ),
        *gram_columns("this food"),
        Column(
            "portion_g",
            "Smallest portion",
            "If the food is in a ration at all, at least this much.",
            "number",
            GRAMS,
            high=MOST_WHOLE_GRAMS,
            synonyms=words("portion, min portion"),
            feature="portions",
        ),
        Column(
            "pack_kg",
            "Pack",
            "The bag or carton, for dispatch lists. It does not change the plan.",
            "number",
            "kg",
            low=0.001,
            feature="packing",
        ),
        Column(
            "loss",
            "Loss",
            "The fraction lost to spillage, pests or milling: 0.02 for 2%. Food bought with cash has none.",
            "number",
            high=0.5,
            synonyms=words("losses, loss rate, wastage, pertes"),
            feature="losses",
            is_fraction=True,
        ),
    ),
    required=True,
    synonyms=words("foods, food items, items, products, food basket, denrées, aliments, produits, السلع"),
)

OFFERS = Table(
    "offers",
    "Offers",
    "offer",
    "One supplier's own price for one commodity, which replaces the list price.",
    (
        SUPPLIER,
        COMMODITY,
        PRICE,
        capacity_column("The most of this commodity it can sell in the period."),
        replace(
            lead_column(""),
            help="Whole periods from order to dispatch, for this commodity. Blank is the supplier's own.",
            feature="offer_leads",
        ),
        minimum_order_column("The least order of this commodity in a period. Blank is the supplier's own."),
    ),
    key=("supplier", "commodity"),
    synonyms=words("prices, supplier prices, market prices, food cost, procurement, quotes, offres, prix, الأسعار"),
)

FOOD_GROUPS = Table(
    "food_groups",
    "Food groups",
    "food group",
    "Ranges that keep the ration one that people would eat.",
    (name_column("The group's name.", "group, food group, category, groupe"), *gram_columns("this group")),
    synonyms=words("groups, categories, groupes"),
)

NUTRIENTS = Table(
    "nutrients",
    "Nutrients",
    "nutrient",
    "What one person needs each day.",
    (
        name_column(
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
            synonyms=words("min, requirement, required, daily requirement, need, target, rda, value, besoin, الاحتياج"),
        ),
        Column(
            "max_per_day",
            "Maximum",
            "The most the ration may give. Blank means no limit.",
            "number",
            PER_DAY,
            synonyms=words("max, upper limit, upper"),
        ),
        Column(
            "priority",
            "Priority",
            "In a shortage, essential minimums come first and important ones next. A reported one is shown and never "
            "enforced. Blank is essential.",
            choices=PRIORITIES,
            feature="priorities",
        ),
    ),
    required=True,
    synonyms=words(
        "requirements, nutrient requirements, nutritional requirements, needs, besoins, nutriments, الاحتياجات"
    ),
)

NUTRITION = Table(
    "nutrition",
    "Nutrition",
    "nutrition row",
    "What 100 g of each food holds: one column for each nutrient, in the nutrient's unit.",
    (replace(COMMODITY, synonyms=(*COMMODITY.synonyms, "name", "nom", "description")),),
    key=("commodity",),
    required=True,
    synonyms=words(
        "nutritional values, nutrient values, nutrient content, food composition, composition, "
        "valeurs nutritionnelles, القيمة الغذائية"
    ),
)

LIMIT_KINDS = {"nutrient": "nutrients", "commodity": "commodities", "food_group": "food_groups"}
_LIMIT_UNIT = "per person per day: a nutrient in its own unit, foods in grams."
RATION_LIMITS = Table(
    "ration_limits",
    "Ration limits",
    "ration limit",
    "A ration with rows here has only these limits, and holds only the foods and food groups that they name. "
    "Any other ration has the limits in the nutrients, commodities and food groups tables.",
    (
        Column("ration", "Ration", "A ration named under camps or caseloads, such as School meals.", required=True),
        Column("kind", "Kind", "What the limit is on.", required=True, choices=tuple(LIMIT_KINDS)),
        Column("name", "Name", "The nutrient, commodity or food group.", required=True),
        Column("min", "Minimum", f"The least, {_LIMIT_UNIT}", "number", at_most="max"),
        Column("max", "Maximum", f"The most, {_LIMIT_UNIT}", "number"),
    ),
    key=("ration", "kind", "name"),
    feature="rations",
)
