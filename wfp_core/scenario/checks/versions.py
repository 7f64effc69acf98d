"""Columns and settings of a later format than the scenario's, where they do nothing."""

from collections.abc import Iterator

from wfp_core.arrays import rows_where
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import Problem, at
from wfp_core.scenario.tables import TABLES, tables_of
from wfp_core.scenario.versions import added_columns, added_settings, version_for_settings

_REMEDY = "To use it, change the setting format to {}."


def check(scenario: Scenario) -> Iterator[Problem]:
    version = scenario.version
    for table in tables_of(version):
        for name in filter(scenario[table].columns.__contains__, added_columns(table, version)):
            message = f"In format {version} the column {name} is only a note, with no effect on the plan."
            yield Problem("warning", table, None, name, message, _REMEDY.format(TABLES[table][name].version))
    settings = scenario["settings"]
    for row in rows_where(settings["setting"].isin(added_settings(version))):
        name = str(settings["setting"].iat[row])
        if (needed := version_for_settings({name: settings["value"].iat[row]})) > version:
            message = f"In format {version} the setting {name} has no effect."
            yield at(row, "settings", "setting", message, _REMEDY.format(needed), "warning")
