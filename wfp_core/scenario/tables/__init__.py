"""The scenario format. Readers, validation, the editor, the template and docs/format.md all derive from this."""

from wfp_core.scenario.schema import Table
from wfp_core.scenario.tables import food, grants, months, network, policy
from wfp_core.scenario.tables.columns import CLOSABLE, CLOSED_WORDS, GRAMS, NUTRIENT_VALUE, PER_DAY, PER_TONNE, SITES
from wfp_core.scenario.tables.food import LIMIT_KINDS, MOST_WHOLE_GRAMS
from wfp_core.scenario.tables.grants import EARMARK_LINES, EARMARK_TABLES, MODALITIES
from wfp_core.scenario.tables.months import MOST_PERIODS
from wfp_core.scenario.tables.policy import NARROWED_BY
from wfp_core.scenario.tables.settings import GOALS, SETTINGS, SETTINGS_TABLE, Goal

__all__ = [
    "CLOSABLE",
    "CLOSED_WORDS",
    "DATED",
    "EARMARK_LINES",
    "EARMARK_TABLES",
    "FIRST_TABLES",
    "FORMAT",
    "GOALS",
    "GRAMS",
    "LIMIT_KINDS",
    "MODALITIES",
    "MOST_PERIODS",
    "MOST_WHOLE_GRAMS",
    "NARROWED_BY",
    "NUTRIENT_VALUE",
    "PER_DAY",
    "PER_TONNE",
    "SETTINGS",
    "SITES",
    "TABLES",
    "Goal",
    "first_columns",
    "tables_of",
]

FORMAT = 3
_TABLES = (
    SETTINGS_TABLE,
    network.SUPPLIERS,
    network.HUBS,
    network.CAMPS,
    network.ROUTES,
    network.ROUTE_COSTS,
    network.PATHS,
    food.COMMODITIES,
    food.OFFERS,
    food.FOOD_GROUPS,
    food.NUTRIENTS,
    food.NUTRITION,
    months.PERIODS,
    months.CASELOADS,
    months.STOCKS,
    months.PRICE_CHANGES,
    months.ROUTE_CHANGES,
    months.SITE_CHANGES,
    food.RATION_LIMITS,
    months.RETAIL_PRICES,
    policy.RULES,
    policy.RATION_SHARES,
    grants.GRANTS,
    grants.EARMARKS,
)
TABLES = {table.name: table for table in _TABLES}
_BY_VERSION = {
    version: {name: table.as_in(version) for name, table in TABLES.items() if table.version <= version}
    for version in range(1, FORMAT + 1)
}
FIRST_TABLES = _BY_VERSION[1]
# The tables whose rows hold from one period until another.
DATED = tuple(name for name, table in TABLES.items() if "until" in table.names)


def tables_of(version: int) -> dict[str, Table]:
    """The tables and columns that this version of the format has."""
    return _BY_VERSION[version]


def first_columns(table: str) -> list[str]:
    """Those that it has in every format that has it."""
    return tables_of(TABLES[table].version)[table].names
