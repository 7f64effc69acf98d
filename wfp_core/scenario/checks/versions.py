"""Columns and settings that do not do what their names suggest in this version of the format."""

from collections.abc import Iterator

from wfp_core.arrays import rows_where
from wfp_core.scenario.cells import texts
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import Problem, at
from wfp_core.scenario.tables import FIRST_TABLES
from wfp_core.scenario.versions import UNSUPPORTED_COLUMNS, UNSUPPORTED_SETTINGS, added_columns

_UNSUPPORTED = "This version of the planner cannot plan with {}."


def check(scenario: Scenario) -> Iterator[Problem]:
    yield from _notes(scenario) if scenario.version == 1 else _unsupported(scenario)


def _notes(scenario: Scenario) -> Iterator[Problem]:
    for table in FIRST_TABLES:
        for name in scenario[table].columns.intersection(added_columns(table)):
            message = f"In format 1 the column {name} is only a note, with no effect on the plan."
            yield Problem("warning", table, None, name, message, "To use it, change the setting format to 2.")


def _unsupported(scenario: Scenario) -> Iterator[Problem]:
    for table, names in UNSUPPORTED_COLUMNS.items():
        for name in scenario[table].columns.intersection(list(names)):
            if (texts(scenario[table][name]) != "").any():
                yield Problem("error", table, None, name, _UNSUPPORTED.format(name), "Clear or rename the column.")
    settings = scenario["settings"]
    for row in rows_where(settings["setting"].isin(UNSUPPORTED_SETTINGS) & (settings["value"] != "")):
        yield at(row, "settings", "setting", _UNSUPPORTED.format(settings["setting"].iat[row]), "Delete the row.")
