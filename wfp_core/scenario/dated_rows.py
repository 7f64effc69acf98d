"""Change what a dated table says for chosen periods, so that its rows never come to overlap."""

import pandas as pd

from wfp_core.scenario.caseloads import caseload_rations
from wfp_core.scenario.cells import texts
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import Periods, periods_of
from wfp_core.scenario.tables import TABLES

WHEN = ["period", "until"]


def subject_columns(table: str) -> list[str]:
    """The columns that say what a row is about."""
    return [name for name in TABLES[table].key if name not in WHEN]


def subjects(scenario: Scenario, table: str, rows: pd.DataFrame) -> pd.MultiIndex:
    """What each row is about. A caseload's blank ration counts as the camp's own."""
    if table == "caseloads":
        rows = rows.assign(ration=caseload_rations(scenario, rows))
    return pd.MultiIndex.from_frame(rows[subject_columns(table)])


def one_row_a_period(periods: Periods, rows: pd.DataFrame) -> pd.DataFrame:
    """Each row once for every period that it holds in, which `period` then names."""
    row, period = periods.in_force(rows)
    names = pd.Index(periods.names, dtype="str")[period]
    return rows.iloc[row].assign(period=names, until="").reset_index(drop=True)


def joined_into_runs(periods: Periods, rows: pd.DataFrame) -> pd.DataFrame:
    """The reverse of `one_row_a_period`: rows that say the same in consecutive periods become one."""
    if rows.empty:
        return rows
    said = pd.DataFrame({name: texts(cells) for name, cells in rows.drop(columns=WHEN).items()})
    runs = pd.DataFrame({"said": pd.MultiIndex.from_frame(said).factorize()[0]})
    runs = runs.assign(at=periods.position_of(rows["period"])).sort_values(["said", "at"])
    is_start = (runs["said"].diff() != 0) | (runs["at"].diff() != 1)
    starts = rows.iloc[runs.index[is_start]]
    ends = rows["period"].iloc[runs.index[is_start.shift(-1, fill_value=True)]].to_numpy()
    return starts.assign(until=pd.Series(ends, starts.index).mask(starts["period"] == ends, ""))


def with_changes(scenario: Scenario, table: str, changes: pd.DataFrame) -> Scenario:
    """Set cells of a dated table. `changes` has the table's subject columns, `period`, and the columns to set.

    A blank in `changes` clears the cell, and a row that then says nothing is dropped. Rows about anything else, and
    rows with faulty dates, are left as they are.
    """
    if changes.empty:
        return scenario
    periods = periods_of(scenario)
    held = scenario[table]
    columns = [name for name in changes.columns if name not in TABLES[table].key]
    changes = scenario.replace(**{table: changes})[table].reindex(columns=held.columns, fill_value="")
    first, last = periods.spans(held)
    is_touched = (
        subjects(scenario, table, held).isin(subjects(scenario, table, changes)) & (first >= 0) & (last >= first)
    )

    rows = one_row_a_period(periods, held[is_touched]).to_dict("records")
    keys = _keys(scenario, table, pd.DataFrame(rows, columns=held.columns))
    place = {key: at for at, key in enumerate(keys)}
    for key, change in zip(_keys(scenario, table, changes), changes.to_dict("records"), strict=True):
        if place.setdefault(key, len(rows)) == len(rows):
            rows.append(change)
        rows[place[key]] |= {column: change[column] for column in columns}

    spread = pd.DataFrame(rows, columns=held.columns)
    values = [name for name in TABLES[table].names if name not in TABLES[table].key]
    says_something = pd.DataFrame({name: texts(spread[name]) != "" for name in values}).any(axis=1)
    runs = joined_into_runs(periods, spread[says_something])
    return scenario.replace(**{table: pd.concat([held[~is_touched].astype(object), runs.astype(object)])})


def with_dated_rows(scenario: Scenario, table: str, rows: pd.DataFrame) -> Scenario:
    """Each takes the place of what the scenario said for its periods. One with faulty dates is added for mending."""
    periods = periods_of(scenario)
    typed = scenario.replace(**{table: rows})[table]
    first, last = periods.spans(typed)
    is_sound = (first >= 0) & (last >= first)
    spread = one_row_a_period(periods, typed[is_sound]).drop(columns=WHEN[1])
    key = [name for name in TABLES[table].key if name in spread]
    for column in (name for name in rows.columns if name not in TABLES[table].key and name in TABLES[table].names):
        scenario = with_changes(scenario, table, spread.loc[texts(spread[column]) != "", [*key, column]])
    return (
        scenario.replace(**{table: pd.concat([scenario[table], typed[~is_sound]])}) if not is_sound.all() else scenario
    )


def _keys(scenario: Scenario, table: str, rows: pd.DataFrame) -> list[tuple[object, str]]:
    return list(zip(subjects(scenario, table, rows), rows["period"], strict=True))
