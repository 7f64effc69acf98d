"""Who is to be fed: people by camp, ration and period."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wfp_core.arrays import Flags, Floats, Ints, positions, totals
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import periods_of

GENERAL = "General"


@dataclass(frozen=True, eq=False)
class Caseloads:
    """One entry for each camp (its row), ration (its place in `rations`) and period that has people."""

    rations: tuple[str, ...]
    camp: Ints
    ration: Ints
    period: Ints
    people: Floats
    person_days: Floats

    def __len__(self) -> int:
        return len(self.camp)

    def __getitem__(self, kept: Flags | Ints) -> "Caseloads":
        entries = {name: values[kept] for name, values in vars(self).items() if name != "rations"}
        return Caseloads(self.rations, **entries)


def camp_rations(scenario: Scenario) -> pd.Series:
    """The ration of each row of the camps table."""
    return scenario.column("camps", "ration").replace("", GENERAL)


def caseload_rations(scenario: Scenario, rows: pd.DataFrame) -> pd.Series:
    """The ration of each of these rows of the caseloads table, where a blank is the camp's own."""
    own = dict(zip(scenario.array("camps", "name"), camp_rations(scenario).tolist(), strict=True))
    pairs = zip(rows["ration"].tolist(), rows["camp"].tolist(), strict=True)
    return pd.Series([ration or own.get(camp, GENERAL) for ration, camp in pairs], rows.index, "str", "ration")


def ration_names(scenario: Scenario) -> tuple[str, ...]:
    """Every ration that a camp or a caseload names. General is first, if anyone is on it."""
    if scenario.version == 1:
        return (GENERAL,)
    named = [*camp_rations(scenario).unique(), *scenario["caseloads"]["ration"].unique()]
    return tuple(sorted(dict.fromkeys(filter(None, named)), key=lambda name: name != GENERAL)) or (GENERAL,)


def caseloads_of(scenario: Scenario) -> Caseloads:
    """For a valid scenario, in order of ration, period and camp."""
    camps = scenario.size("camps")
    periods = periods_of(scenario)
    rations = ration_names(scenario)
    people = np.zeros((len(rations), len(periods), camps))
    own = positions(camp_rations(scenario), rations) if len(rations) > 1 else np.zeros(camps, np.int64)
    people[own, :, np.arange(camps)] = scenario.array("camps", "people")[:, None]
    if scenario.has("caseloads"):
        changes = scenario["caseloads"]
        row, period = periods.in_force(changes)
        ration = positions(caseload_rations(scenario, changes), rations)
        camp = scenario.rows_named("caseloads", "camp")
        people[ration[row], period, camp[row]] = changes["people"].to_numpy()[row]
    ration, period, camp = np.nonzero(people)
    counts = people[ration, period, camp]
    return Caseloads(rations, camp, ration, period, counts, counts * periods.days[period])


def people_by_camp(scenario: Scenario, period: str | None = None) -> pd.Series:
    """By name, on all rations: in that period, or else the most in any."""
    caseloads = caseloads_of(scenario)
    names = scenario["camps"]["name"]
    periods = periods_of(scenario).names
    cell = caseloads.camp * len(periods) + caseloads.period
    people = totals(cell, caseloads.people, len(names) * len(periods)).reshape(-1, len(periods))
    return pd.Series(people.max(axis=1) if period is None else people[:, periods.index(period)], names)
