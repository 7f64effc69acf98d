"""The settings, and the table that holds them."""

from typing import Literal, get_args

from wfp_core.scenario.schema import Column, Table, words
from wfp_core.scenario.tables.columns import PER_TONNE, reserve_column

Goal = Literal["least-cost", "best-coverage", "fair-shares"]
GOALS: tuple[Goal, ...] = get_args(Goal)

SETTINGS = (
    Column("format", "Format", "The version of the scenario format: 1, or 2 or 3 as marked.", "number", low=1),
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
    Column("budget", "Budget", "The most the whole plan may cost. Blank means no limit.", "number", "{currency}"),
    Column("goal", "Goal", "What to plan for, unless another is asked for. Blank is least-cost.", choices=GOALS),
    Column(
        "fixed_ration",
        "Fixed ration",
        "Yes leaves the ration to the commodities' own limits. Nutrients and food groups are then only reported on.",
        "flag",
    ),
    Column(
        "steady_ration", "Steady ration", "Yes keeps each ration the same in every period.", "flag", feature="months"
    ),
    Column(
        "max_foods",
        "Most foods",
        "At most this many foods in a ration.",
        "number",
        low=1,
        is_whole=True,
        feature="portions",
    ),
    Column("step_g", "Step", "Grams come in whole steps of this size.", "number", "g", low=0.01, feature="portions"),
    Column(
        "cash_fee",
        "Cash fee",
        "The cost of transferring cash, as a fraction of its value: 0.03 for 3%.",
        "number",
        high=1,
        feature="cash",
        is_fraction=True,
    ),
    reserve_column("Days of food to keep in the hubs, all together, at each period's end."),
    Column(
        "reserve_weight",
        "Reserve weight",
        "How hard to try for the reserve: a missing tonne counts as this many times its price, in each period. "
        "Blank is 3.",
        "number",
        high=100,
        feature="reserve",
    ),
    Column(
        "other_cost_per_mt",
        "Other cost",
        "Charged on each tonne bought from a supplier, such as inspection and bags.",
        "number",
        PER_TONNE,
        feature="full_cost",
    ),
    Column(
        "direct_support",
        "Direct support",
        "A fraction of all the other costs: 0.05 for 5%.",
        "number",
        high=1,
        feature="full_cost",
        is_fraction=True,
    ),
    Column(
        "indirect_support",
        "Indirect support",
        "A fraction of all the other costs and of direct support: 0.07 for 7%.",
        "number",
        high=1,
        feature="full_cost",
        is_fraction=True,
    ),
    Column("notes", "Notes", "Sources and assumptions, repeated in every report.", synonyms=("note", "description")),
)

SETTINGS_TABLE = Table(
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
)
