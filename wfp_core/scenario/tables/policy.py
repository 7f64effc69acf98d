"""What the agency has decided: where to buy, how much to give as cash, and whom to protect in a shortage."""

from dataclasses import replace

from wfp_core.scenario.schema import Column, Table, words
from wfp_core.scenario.tables.columns import COMMODITY, SUPPLIER
from wfp_core.scenario.tables.months import CASELOADS, WHEN
from wfp_core.scenario.tables.network import SUPPLIERS

# The columns that may narrow each measure, besides the foods and the periods.
NARROWED_BY = {"bought": ("supplier", "origin"), "cash": ("camp",)}

RULES = Table(
    "rules",
    "Rules",
    "rule",
    "Limits on what is bought, and on cash. Filled columns narrow what is counted. Rules may overlap, and hold under "
    "every goal.",
    (
        Column("name", "Name", "What to call it in results.", required=True, synonyms=words("rule, rule name")),
        Column(
            "measure",
            "Measure",
            "Bought counts tonnes ordered from suppliers, and cash counts tonnes bought with cash.",
            required=True,
            choices=tuple(NARROWED_BY),
        ),
        replace(SUPPLIER, required=False, help="Counts only what is bought from this supplier.", synonyms=()),
        replace(SUPPLIERS["origin"], help="Counts only what is bought from suppliers of this origin.", synonyms=()),
        replace(CASELOADS["camp"], required=False, help="Counts only the cash given in this camp."),
        replace(COMMODITY, required=False, help="Counts only this food."),
        Column(
            "food_group",
            "Food group",
            "Counts only the foods of this group.",
            refers_to=("food_groups",),
            may_be_unlisted=True,
        ),
        Column("min", "At least", "In tonnes, or as a share from 0 to 1.", "number", at_most="max"),
        Column("max", "At most", "In tonnes, or as a share from 0 to 1.", "number"),
        Column(
            "unit",
            "Unit",
            "Blank is mt. A share of bought is of all orders for the same foods. A share of cash is of all that is "
            "eaten of the same foods in the same camps.",
            choices=("mt", "share"),
        ),
        Column("each_period", "In each period", "Yes if it holds in every period, and not just for their sum.", "flag"),
        *WHEN,
    ),
    key=("name", "period", "until"),
    feature="rules",
)

RATION_SHARES = Table(
    "ration_shares",
    "Priorities",
    "priority",
    "How much of each ration to plan, and whom to protect. In a shortage every ration first rises to its floor, then "
    "those of priority 1 to their targets, then those of priority 2, and so on.",
    (
        Column("ration", "Ration", "A ration named under camps or caseloads, or General.", required=True),
        Column(
            "target",
            "Target",
            "The share of every minimum to plan for: 0.7 is a 70% ration. Blank is 1.",
            "number",
            high=1,
            is_fraction=True,
        ),
        Column(
            "floor",
            "Floor",
            "The share that it gets before any ration gets more than its own floor. Blank is 0.",
            "number",
            high=1,
            at_most="target",
            is_fraction=True,
        ),
        Column("priority", "Priority", "1 comes first. Blank is 1.", "number", low=1, high=1000, is_whole=True),
        *WHEN,
    ),
    key=("ration", "period", "until"),
    feature="ration_shares",
)
