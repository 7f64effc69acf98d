"""Columns and settings of format 2 that stand in a scenario of format 1, where they do nothing."""

from collections.abc import Iterator

from wfp_core.arrays import rows_where
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import Problem, at
from wfp_core.scenario.tables import FIRST_TABLES
from wfp_core.scenario.versions import ADDED_SETTINGS, added_columns, needs_format_2

_REMEDY = "To use it, change the setting format to 2."


def check(scenario: Scenario) -> Iterator[Problem]:
    if scenario.version > 1:
        return
    for table in FIRST_TABLES:
        for name in scenario[table].columns.intersection(added_columns(table)):
            message = f"In format 1 the column {name} is only a note, with no effect on the plan."
            yield Problem("warning", table, None, name, message, _REMEDY)
    settings = scenario["settings"]
    for row in rows_where(settings["setting"].isin(ADDED_SETTINGS)):
        name = str(settings["setting"].iat[row])
        if needs_format_2({name: settings["value"].iat[row]}):
            yield at(row, "settings", "setting", f"In format 1 the setting {name} has no effect.", _REMEDY, "warning")
