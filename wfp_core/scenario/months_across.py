"""One column of a dated table as planners keep it: a row for each camp, price or road, and the periods across."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wfp_core.scenario.caseloads import camp_rations, ration_names
from wfp_core.scenario.cells import text_of, texts
from wfp_core.scenario.dated_rows import subject_columns, subjects, with_changes
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.tables import TABLES

# The columns of each dated table that can be laid out so, the most wanted first.
MEASURES = {
    "caseloads": ("people",),
    "price_changes": ("price_per_mt", "capacity_mt"),
    "route_changes": ("open", "cost_per_mt", "capacity_mt"),
    "site_changes": ("open", "capacity_mt"),
}


@dataclass(frozen=True, eq=False)
class MonthsAcross:
    """Cells are text, so that a scenario with faulty ones can still be shown and mended."""

    scenario: Scenario
    table: str
    measure: str

    @cached_property
    def usual(self) -> pd.Series:
        """By subject, what holds where the dated table says nothing."""
        key = subject_columns(self.table)
        changes = self.scenario[self.table]
        rows = pd.concat([_usual_rows(self.scenario, self.table), changes[key]]).reindex(columns=[*key, self.measure])
        if self.table == "price_changes" and self.measure == "capacity_mt":
            rows = rows[rows["supplier"] != ""]
        usual = pd.Series(texts(rows[self.measure]).to_numpy(), subjects(self.scenario, self.table, rows))
        return usual[~usual.index.duplicated()]

    @property
    def subjects(self) -> pd.DataFrame:
        return self.usual.index.to_frame(index=False)

    def row_of(self, subject: tuple[str, ...]) -> int:
        return int(self.usual.index.get_indexer(pd.MultiIndex.from_tuples([subject]))[0])

    @cached_property
    def cells(self) -> np.ndarray:
        """What holds for each subject (rows) in each period."""
        periods = periods_of(self.scenario)
        changes = self.scenario[self.table]
        cells = np.repeat(self.usual.to_numpy(object)[:, None], len(periods), axis=1)
        row, period = periods.in_force(changes)
        subject = self.usual.index.get_indexer(subjects(self.scenario, self.table, changes))[row]
        said = texts(changes[self.measure]).to_numpy(object)[row]
        is_shown = (said != "") & (subject >= 0)
        cells[subject[is_shown], period[is_shown]] = said[is_shown]
        return cells

    def with_cells(self, typed: Mapping[tuple[int, int], object]) -> Scenario:
        """`typed` is by (subject, period). A blank, or the usual value, takes any change away."""
        names = periods_of(self.scenario).names
        rows = []
        about = self.subjects
        if self.table == "caseloads":
            own = dict(zip(self.scenario["camps"]["name"], camp_rations(self.scenario), strict=True))
            about["ration"] = about["ration"].mask(about["ration"] == about["camp"].map(own), "")
        keys = about.to_dict("records")
        for (subject, period), cell in typed.items():
            if (text := text_of(cell)) != self.cells[subject, period]:
                change = "" if text == self.usual.iat[subject] else text
                rows.append(keys[subject] | {"period": names[period], self.measure: change})
        return with_changes(self.scenario, self.table, pd.DataFrame(rows))

    @property
    def is_calendar(self) -> bool:
        return TABLES[self.table][self.measure].choices == ("yes", "no")


def _usual_rows(scenario: Scenario, table: str) -> pd.DataFrame:
    if table == "retail_prices":
        return scenario[table].iloc[:0]
    if table == "route_changes":
        return scenario["routes"].astype(object)
    if table == "site_changes":
        return pd.concat([scenario[name].astype(object) for name in ("suppliers", "hubs")]).rename(
            columns={"name": "site"}
        )
    if table == "price_changes":
        listed = scenario["commodities"].rename(columns={"name": "commodity"}).assign(supplier="")
        return pd.concat([listed[texts(listed["price_per_mt"]) != ""], scenario["offers"]])
    camps = scenario["camps"].rename(columns={"name": "camp"}).assign(ration=camp_rations(scenario))
    rations = dict.fromkeys([*ration_names(scenario), *scenario["ration_limits"]["ration"]])
    return pd.concat([camps, *(camps[["camp"]].assign(ration=name) for name in rations if name)])
