"""Vulnerability groups: rations with the same limits, each with its own people and its own row of priorities."""

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from wfp_core.arrays import Floats
from wfp_core.scenario.caseloads import camp_rations, caseload_rations, caseloads_of, ration_names
from wfp_core.scenario.dated_rows import joined_into_runs, with_changes
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import periods_of
from wfp_core.wording import percent, quoted

_ROUNDING = 1e-9


def people_on(scenario: Scenario, rations: Collection[str]) -> Floats:
    """By period and camp, on these rations together."""
    caseloads = caseloads_of(scenario)
    own = caseloads[np.array([name in rations for name in caseloads.rations])[caseloads.ration]]
    people = np.zeros((len(periods_of(scenario)), scenario.size("camps")))
    np.add.at(people, (own.period, own.camp), own.people)
    return people


def with_priorities(scenario: Scenario, ration: str, cells: Mapping[str, float | None]) -> Scenario:
    """Set a ration's `target`, `floor` or `priority` in every period. None clears one."""
    rows = scenario["ration_shares"]
    is_own = rows["ration"] == ration
    figures = {column: np.nan if figure is None else figure for column, figure in cells.items()}
    if (rows["period"][is_own] != "").any():
        changes = pd.DataFrame({"ration": ration, "period": periods_of(scenario).names, **figures})
        return with_changes(scenario, "ration_shares", changes)
    if not is_own.any():
        return _with_rows(scenario, "ration_shares", pd.DataFrame([{"ration": ration, **figures}]))
    return scenario.replace(
        ration_shares=rows.assign(**{name: rows[name].mask(is_own, figures[name]) for name in figures})
    )


def split_ration(scenario: Scenario, ration: str, groups: Mapping[str, float]) -> Scenario:
    """Move these shares of a ration's people to new rations, which start with its limits and priorities.

    The rest stay on it. Groups are of whole people, and add up to the caseload in every camp and period.
    """
    _require_new_groups(scenario, ration, groups)
    scenario = scenario.in_format(3)
    names = list(groups)
    up_to = np.cumsum(list(groups.values()))
    takes_all = up_to[-1] > 1 - _ROUNDING
    # If nobody stays, the last group takes over the ration's own rows.
    added = names[:-1] if takes_all else names
    people = people_on(scenario, [ration])
    moved = np.zeros(people.shape)
    for name, share in zip(added, up_to, strict=False):
        own = _whole_people(people, share) - moved
        scenario = _with_rows(scenario, "caseloads", _caseload_rows(scenario, name, own, unless=0.0))
        moved += own
    if added:
        scenario = _without_share(scenario, ration, up_to[len(added) - 1])
    if ration not in scenario.array("ration_shares", "ration"):
        scenario = with_priorities(scenario, ration, {"priority": 1})
    for table in ("ration_limits", "ration_shares"):
        own_rows = scenario[table][scenario[table]["ration"] == ration]
        for name in added:
            scenario = _with_rows(scenario, table, own_rows.assign(ration=name))
    return _renamed(scenario, ration, names[-1]) if takes_all else scenario


def rations_like(scenario: Scenario, ration: str) -> list[str]:
    """The others that have the same limits."""
    limits = scenario["ration_limits"]

    def limits_of(name: str) -> set[tuple[object, ...]]:
        own = limits[limits["ration"] == name][["kind", "name", "min", "max"]]
        return set(own.fillna(-1.0).itertuples(index=False, name=None))

    return [name for name in ration_names(scenario) if name != ration and limits_of(name) == limits_of(ration)]


def merge_rations(scenario: Scenario, groups: Collection[str], into: str) -> Scenario:
    """Put these groups' people on a ration with the same limits. It keeps its own priorities."""
    if unlike := [name for name in groups if name not in rations_like(scenario, into)]:
        raise ValueError(f"{quoted(unlike)} cannot join “{into}”, because the limits differ.")
    together = [*groups, into]
    people = people_on(scenario, together)
    camps = scenario["camps"]
    caseloads = scenario["caseloads"]
    is_camps_own = camp_rations(scenario).isin(together).to_numpy()
    usual = np.where(is_camps_own, pd.DataFrame(people).mode().to_numpy()[0], 0.0)
    merged = scenario.replace(
        camps=camps.assign(
            people=camps["people"].mask(is_camps_own, usual),
            ration=camps["ration"].mask(camp_rations(scenario).isin(groups), into),
        ),
        caseloads=caseloads[~caseload_rations(scenario, caseloads).isin(together)],
        **{
            table: scenario[table][~scenario[table]["ration"].isin(groups)]
            for table in ("ration_limits", "ration_shares")
        },
    )
    return _with_rows(merged, "caseloads", _caseload_rows(merged, into, people, unless=usual))


def _require_new_groups(scenario: Scenario, ration: str, groups: Mapping[str, float]) -> None:
    if ration not in ration_names(scenario):
        raise ValueError(f"Nobody is on the ration “{ration}”.")
    if not groups or not all(name.strip() and share > 0 for name, share in groups.items()):
        raise ValueError("Give each group a name, and a share above 0.")
    if (total := sum(groups.values())) > 1 + _ROUNDING:
        raise ValueError(f"The groups add up to {percent(total)}. Make that 100% or less.")
    known = {name.casefold() for name in (*ration_names(scenario), *scenario.array("ration_limits", "ration"))}
    if taken := [name for name in groups if name.casefold() in known]:
        raise ValueError(f"There is already a ration named {quoted(taken)}. Choose another name.")


def _whole_people(people: Floats, share: float) -> Floats:
    """Groups are cut from running totals, so that their rounding never adds up."""
    return np.minimum(np.round(people * share), people)


def _without_share(scenario: Scenario, ration: str, share: float) -> Scenario:
    """The ration's own rows stay where they are, with their dates and notes."""
    on_it = {"camps": camp_rations(scenario), "caseloads": caseload_rations(scenario, scenario["caseloads"])}
    tables = {}
    for table, rations in on_it.items():
        people = scenario.figures(table, "people")
        tables[table] = scenario[table].assign(
            people=people - _whole_people(people, share) * (rations == ration).to_numpy()
        )
    return scenario.replace(**tables)


def _caseload_rows(scenario: Scenario, ration: str, people: Floats, unless: Floats | float) -> pd.DataFrame:
    """For `people` by period and camp, where they are not `unless`. A figure that never changes gets no dates."""
    periods = periods_of(scenario)
    period, camp = np.nonzero(people != unless)
    rows = pd.DataFrame(
        {
            "camp": scenario.array("camps", "name")[camp],
            "ration": ration,
            "people": people[period, camp],
            "period": np.array(periods.names, object)[period],
            "until": "",
        }
    )
    is_steady = (people == people[0]).all(axis=0)[camp]
    return pd.concat([rows[is_steady & (period == 0)].assign(period=""), joined_into_runs(periods, rows[~is_steady])])


def _with_rows(scenario: Scenario, table: str, rows: pd.DataFrame) -> Scenario:
    return scenario.replace(**{table: pd.concat([scenario[table].astype(object), rows.astype(object)])})


def _renamed(scenario: Scenario, old: str, new: str) -> Scenario:
    """A caseload's blank ration follows its camp's."""
    tables = {table: scenario[table] for table in ("camps", "caseloads", "ration_limits", "ration_shares")}
    named = {table: rows["ration"] for table, rows in tables.items()} | {"camps": camp_rations(scenario)}
    return scenario.replace(
        **{table: rows.assign(ration=rows["ration"].mask(named[table] == old, new)) for table, rows in tables.items()}
    )
