"""Give a scenario calendar months as its periods."""

from collections.abc import Sequence
from datetime import date

import pandas as pd

from wfp_core.scenario.cells import numbers
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.tables import DATED, MOST_PERIODS
from wfp_core.wording import month_start

DAYS_IN_A_MONTH = 30
_WITH_CAPACITY = ("suppliers", "hubs", "routes", "offers", "retail_prices")


def calendar_months(start: date, count: int) -> pd.DataFrame:
    months = pd.period_range(start, periods=count, freq="M")
    return pd.DataFrame({"name": months.strftime("%Y-%m"), "days": months.days_in_month})


def plan_by_month(scenario: Scenario, start: str, count: int, *, scale_capacities: bool = False) -> Scenario:
    """A copy with `count` months from `start`, such as `2027-01`.

    Each capacity then holds for every month. With `scale_capacities`, it is first scaled from the `days` setting to 30.
    """
    if (first := month_start(start)) is None or not 1 <= count <= MOST_PERIODS:
        raise ValueError(f"Give a start such as 2027-01, and from 1 to {MOST_PERIODS} months.")
    if scenario.has_periods:
        raise ValueError("The scenario has periods already. Change them in its periods table.")
    tables = {"periods": calendar_months(first, count)}
    for table in _WITH_CAPACITY if scale_capacities else ():
        cells = scenario[table]["capacity_mt"]
        scaled = (numbers(cells) * DAYS_IN_A_MONTH / scenario.settings.days).round(3)
        tables[table] = scenario[table].assign(capacity_mt=scaled.astype(object).where(scaled.notna(), cells))
    return scenario.in_format_2().replace(**tables)


def with_next_month(scenario: Scenario) -> Scenario:
    """Add a month at the end, with the last one's reserve and fixed cost. Dated rows that hold in the last go on."""
    periods = scenario["periods"]
    last = str(periods["name"].iat[-1])
    if (start := month_start(last)) is None:
        raise ValueError(f"A month cannot be added after “{last}”, which is not named like 2027-01.")
    carried = [name for name in ("reserve_days", "fixed_cost") if name in scenario.declared("periods").names]
    added = calendar_months(start, 2).iloc[1:].assign(**{name: periods[name].iat[-1] for name in carried})
    new = str(added["name"].iat[0])
    tables = {table: _extended(scenario[table], last, new) for table in DATED}
    if scenario.has("rules"):
        tables["rules"] = _rules_with_next_month(scenario, last, new)
    return scenario.replace(**tables, periods=pd.concat([periods, added]))


def _extended(rows: pd.DataFrame, last: str, new: str) -> pd.DataFrame:
    reaches_the_end = (rows["until"] == last) | ((rows["period"] == last) & (rows["until"] == ""))
    return rows.assign(until=rows["until"].mask(reaches_the_end, new))


def _rules_with_next_month(scenario: Scenario, last: str, new: str) -> pd.DataFrame:
    """A total in tonnes keeps its months. So does a share that is under way, which starts afresh in a new row."""
    rules = scenario["rules"]
    periods = periods_of(scenario)
    first, end = periods.spans(rules)
    is_share = rules["unit"] == "share"
    keeps_its_months = ~rules["each_period"] & (end == len(periods) - 1) & (~is_share | (first == 0))
    held = _extended(rules, last, new)
    held.loc[keeps_its_months, "period"] = rules["period"].replace("", periods.names[0])
    held.loc[keeps_its_months, "until"] = last
    return pd.concat([held, rules[keeps_its_months & is_share].assign(period=new, until="")])


def months_between(months: Sequence[str], first: pd.Series, last: pd.Series) -> pd.DataFrame:
    """Each position, `at`, with every `month` from its first to its last. A blank is no bound.

    A row with none among `months` keeps one of its own bounds. One whose bounds are not months in order is left out.
    """
    pairs = []
    for at, (since, until) in enumerate(zip(first, last, strict=True)):
        inside = [month for month in months if since <= month <= (until or month)]
        if all(map(month_start, filter(None, (since, until)))) and since <= (until or since):
            pairs += [(at, month) for month in inside or [until or since]]
    return pd.DataFrame(pairs, columns=["at", "month"])
