"""Grants: the only source of money, in force for some time, and tied to things that exist."""

from collections.abc import Iterator

import pandas as pd

from wfp_core.arrays import rows_where
from wfp_core.scenario.caseloads import ration_names
from wfp_core.scenario.cells import texts
from wfp_core.scenario.checks.names import unknown_names
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.problems import Problem, at
from wfp_core.scenario.tables import EARMARK_TABLES, MODALITIES, TABLES
from wfp_core.wording import listing


def check(scenario: Scenario) -> Iterator[Problem]:
    if scenario.has("grants"):
        yield from _money(scenario)
    if scenario.has("earmarks"):
        yield from _earmarks(scenario)


def _money(scenario: Scenario) -> Iterator[Problem]:
    for row in rows_where(texts(scenario["periods"]["funding"]) != "")[:1]:
        message = "With grants all money comes from them, so funding by period cannot be used too."
        yield at(row, "periods", "funding", message, "Make each sum a grant that starts then, and clear the column.")
    if scenario.has("paths"):
        message = "Door-to-door paths cannot be paid for by grants."
        yield Problem("error", "paths", None, "", message, "Give each route a cost, and delete these rows.")
    periods = periods_of(scenario)
    first, last = (periods.position_of(scenario.array("grants", column)) for column in ("first", "last"))
    for row in rows_where((last >= 0) & (last < first)):
        message = f"{periods.names[last[row]]} comes before {periods.names[first[row]]}, where the grant starts."
        yield at(row, "grants", "last", message, "Swap the two.")


def _earmarks(scenario: Scenario) -> Iterator[Problem]:
    marks = scenario["earmarks"]
    for kind, table in EARMARK_TABLES.items():
        known = scenario.names((table,))
        known = pd.concat([known, scenario["commodities"]["group"]]) if kind == "food_group" else known
        yield from unknown_names("earmarks", "name", marks["name"].where(marks["kind"] == kind, ""), known, (table,))
    origins = TABLES["suppliers"]["origin"].choices
    for kind, choices in (("origin", origins), ("modality", MODALITIES), ("ration", ration_names(scenario))):
        for row in rows_where((marks["kind"] == kind) & ~marks["name"].isin([*choices, ""])):
            message = f"There is no {kind} “{marks['name'].iat[row]}”."
            yield at(row, "earmarks", "name", message, f"Enter {listing(choices, joint='or')}.")
