"""Which optional parts of the format a scenario uses, so that a planner sees only the tables and columns needed."""

from collections.abc import Collection

from wfp_core.scenario.caseloads import GENERAL, ration_names
from wfp_core.scenario.cells import texts
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.portions import has_whole_rations
from wfp_core.scenario.schema import Column, Feature, version_of
from wfp_core.scenario.tables import SETTINGS, TABLES


def features_in_use(scenario: Scenario, asked_for: Collection[Feature] = ()) -> set[Feature]:
    found: set[Feature] = {"", *(feature for feature in asked_for if version_of(feature) <= scenario.version)}
    if scenario.version > 2:
        found |= _filled_in(scenario)
    if scenario.version > 1:
        found |= {"priorities", "packing"}
    if has_whole_rations(scenario):
        found.add("portions")
    if scenario.has("retail_prices"):
        found.add("cash")
    if scenario.has_periods:
        found |= {"months", "stock", "caseloads"}
    if scenario.has("ration_limits") or ration_names(scenario) != (GENERAL,):
        found.add("rations")
    return found | {"caseloads"} if "rations" in found else found


def _filled_in(scenario: Scenario) -> set[Feature]:
    """The features of format 3 that have a setting, a cell or a row."""
    settings = scenario["settings"]
    given = set(settings["setting"][settings["value"] != ""])
    found = {setting.feature for setting in SETTINGS if setting.name in given}
    for name in filter(scenario.has, TABLES):
        added = (column for column in TABLES[name].columns if column.version > 2)
        found |= {column.feature for column in added if (texts(scenario[name][column.name]) != "").any()}
        found.add(TABLES[name].feature)
    return {feature for feature in found if version_of(feature) > 2}


def tables_shown(scenario: Scenario, features: Collection[Feature]) -> list[str]:
    """A table with rows is never hidden. Paths have no use beside periods."""
    return [
        name
        for name, table in TABLES.items()
        if scenario.has(name) or (table.feature in features and not (name == "paths" and scenario.has_periods))
    ]


def columns_shown(scenario: Scenario, table: str, features: Collection[Feature]) -> list[Column]:
    """A column with anything in it is never hidden."""
    return [
        column
        for column in scenario.columns(table)
        if column.feature in features or (texts(scenario[table][column.name]) != "").any()
    ]
