"""Choose a grid's columns, and lay a scenario out in them."""

from collections.abc import Collection

from wfp_core.scenario.dated_rows import subject_columns
from wfp_core.scenario.features import columns_shown
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.schema import Feature
from wfp_core.ui.grids.grid import Grid, View
from wfp_core.ui.grids.month_grid import MonthGrid, period_column
from wfp_core.ui.grids.row_grid import RowGrid


def view_of(scenario: Scenario, table: str, measure: str, features: Collection[Feature]) -> View:
    if not measure:
        return View(table, measure, tuple(column.name for column in columns_shown(scenario, table, features)))
    naming = [name for name in subject_columns(table) if name != "ration" or "rations" in features]
    return View(table, measure, (*naming, *dict.fromkeys(map(period_column, periods_of(scenario).names))))


def grid_of(scenario: Scenario, view: View) -> Grid:
    return (MonthGrid if view.measure else RowGrid)(scenario, view)
