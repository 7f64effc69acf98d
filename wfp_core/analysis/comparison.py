"""Two results side by side. Money is compared only in one currency, and totals only over one period."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wfp_core.plan.model import Plan
from wfp_core.scenario.differences import row_changes
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.tables import TABLES
from wfp_core.solver.result import Result
from wfp_core.wording import count, months

_CHANGES = ["table", "row", "column", "before", "after"]
_NO_INPUT = (("settings", "name"), ("settings", "format"))


@dataclass(frozen=True)
class Comparison:
    """A table that cannot fairly be made is None, and `cautions` says why."""

    before: Result
    after: Result

    @property
    def cautions(self) -> tuple[str, ...]:
        without_plan = (each.scenario.settings.name for each in (self.before, self.after) if not each.plan)
        return (*self.mismatches, *(f"{name} has no plan." for name in without_plan))

    @property
    def mismatches(self) -> tuple[str, ...]:
        """The cautions about currencies and periods."""
        first = self.before.scenario.settings
        second = self.after.scenario.settings
        found = []
        if first.currency.upper() != second.currency.upper():
            found.append(f"The currencies differ ({first.currency} and {second.currency}), so costs are not compared.")
        if difference := self._time_difference:
            found.append(f"The periods differ ({difference}), so total costs and tonnes are not compared.")
        return tuple(found)

    @property
    def _time_difference(self) -> str:
        first = periods_of(self.before.scenario)
        second = periods_of(self.after.scenario)
        if first.are_named and second.are_named and first.names != second.names:
            return f"{months(first.names, first.names)}, and {months(second.names, second.names)}"
        days = first.days.sum(), second.days.sum()
        return "" if days[0] == days[1] else f"{count(days[0], 'day')} and {count(days[1], 'day')}"

    @property
    def _plans(self) -> tuple[Plan, Plan] | None:
        before = self.before.plan
        after = self.after.plan
        return (before, after) if before and after and not self._time_difference else None

    @property
    def cost_change(self) -> dict[str, float] | None:
        """After less before, for each part of the cost."""
        if self.cautions or not self._plans:
            return None
        before, after = (plan.cost_parts for plan in self._plans)
        return {part: after.get(part, 0.0) - before.get(part, 0.0) for part in before | after}

    @property
    def flow_changes(self) -> pd.DataFrame | None:
        """from, to, before_mt, after_mt, change_mt for each route whose tonnes changed; largest first."""
        if not self._plans:
            return None
        before, after = (plan.flows.groupby(["from", "to"])["mt"].sum() for plan in self._plans)
        table = pd.DataFrame({"before_mt": before, "after_mt": after}).fillna(0.0)
        table = table[~np.isclose(table["before_mt"], table["after_mt"], rtol=1e-6, atol=1e-6)].reset_index()
        table["change_mt"] = table["after_mt"] - table["before_mt"]
        return table.sort_values("change_mt", key=abs, ascending=False, kind="stable", ignore_index=True)

    @property
    def input_changes(self) -> pd.DataFrame:
        """table, row, column, before, after: each cell that differs, and each row added or removed."""
        scenarios = self.before.scenario, self.after.scenario
        changed = [table for table in TABLES if scenarios[0].digest(table) != scenarios[1].digest(table)]
        rows = [change for table in changed for change in _differences(table, *scenarios)]
        return pd.DataFrame([row for row in rows if row[:2] not in _NO_INPUT], columns=_CHANGES)


def compare(before: Result, after: Result) -> Comparison:
    return Comparison(before, after)


def _differences(table: str, before: Scenario, after: Scenario) -> list[tuple[str, ...]]:
    key = list(TABLES[table].key)
    rows = row_changes(before, after, table)
    old = rows.before.to_numpy()
    new = rows.after.to_numpy()

    def label(row: object) -> str:
        return (
            (" → " if key == ["from", "to"] else ", ").join(filter(None, row)) if isinstance(row, tuple) else str(row)
        )

    return [
        *(
            (table, label(rows.before.index[at]), rows.before.columns[column], old[at, column], new[at, column])
            for at, column in np.argwhere(old != new)
        ),
        *((table, label(row), "", "present", "removed") for row in rows.deleted.index),
        *((table, label(row), "", "absent", "added") for row in rows.added.index),
    ]
