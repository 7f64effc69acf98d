"""The settings, and the table that holds them."""

from typing import Literal, get_args

from wfp_core.scenario.schema import Column, Table, words

Goal = Literal["least-cost", "best-coverage", "fair-shares"]
GOALS: tuple[Goal, ...] = get_args(Goal)

SETTINGS = (
    Column("format", "Format", "The version of the scenario format: 1, or 2 for anything marked so.", "number", low=1),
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
