"""The same operation, stopped after fewer days."""

import numpy as np

from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.tables import TABLES
from wfp_core.wording import month_start


def ending_after(scenario: Scenario, days: float) -> Scenario:
    """Later periods go, with their funding, fixed costs and dated rows. The last that stays may be cut short.

    A period that is cut short keeps its whole fixed cost and capacities.
    """
    periods = periods_of(scenario)
    ends = np.cumsum(periods.days)
    if days >= ends[-1]:
        return scenario
    if not scenario.has_periods:
        return scenario.with_settings(days=days)
    last = int(np.searchsorted(ends, days))
    kept = scenario["periods"].iloc[: last + 1].copy()
    if days < ends[last]:
        kept.loc[kept.index[-1], "days"] = days - (ends[last] - periods.days[last])
    last_name = periods.names[last]
    dropped = periods.names[last + 1 :]
    tables = {"periods": kept}
    for table in filter(scenario.has, TABLES):
        declared = scenario.declared(table).names
        if "period" not in declared:
            continue
        rows = scenario[table][~scenario[table]["period"].isin(dropped)]
        if "until" in declared:
            rows = rows.assign(until=rows["until"].mask(rows["until"].isin(dropped), last_name))
        # A month after the plan's end is no limit. Any other name would no longer be known.
        if "use_by" in declared and not all(map(month_start, periods.names)):
            rows = rows.assign(use_by=rows["use_by"].mask(rows["use_by"].isin(dropped), ""))
        tables[table] = rows
    if scenario.has("grants"):
        grants = scenario["grants"]
        ends_within = {end: grants[end].mask(grants[end].isin(dropped), "") for end in ("first", "last")}
        tables["grants"] = grants.assign(
            amount=grants["amount"].mask(grants["first"].isin(dropped), 0.0), **ends_within
        )
    return scenario.replace(**tables)
