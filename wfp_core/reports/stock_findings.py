"""The sentences about stock that the plan leaves unused, or lets expire."""

from functools import partial

import numpy as np
import pandas as pd

from wfp_core.analysis.extra_room import ExtraRoom
from wfp_core.plan.model import Plan
from wfp_core.plan.tables.unused import Why
from wfp_core.scenario.stock_dates import use_by_period
from wfp_core.wording import count, listing, money, month, sentence, tonnes

MOST_REASONS = 3
UNUSED_NOTE = "Unused stock stays where it is. The plan charges no storage for it, and does not count it against room."
EXPIRY_NOTE = "Stock that passes its date is written off at the end of that month."
_REASONS: dict[Why, str] = {
    "not_allowed": "no ration may contain it",
    "no_route": "no open route takes it to anyone who may eat it",
    "no_store": "the site has no store to keep it for later",
    "no_room": "a store, hub or route on its way is full",
    "no_money": "taking it to a camp would cost money at a time when none is left",
    "no_money_to_store": "storing it for later would cost money at a time when none is left",
    "expires": "the plan does not use it by its use-by date",
    "dearer": "keeping and moving it would cost at least as much as buying",
    "surplus": "the planned ration takes no more of it in the camps that it can reach",
    "not_chosen": "it is not in the planned ration of any camp that it can reach",
    "other": "the plan's other limits leave no use for it, or the search stopped early",
}


def unused_note(plan: Plan) -> str:
    return f"{UNUSED_NOTE} {EXPIRY_NOTE}" if plan.whole.tonnage.expired else UNUSED_NOTE


def unused_table(plan: Plan) -> pd.DataFrame:
    """What is unused or has expired by the end of this part of the plan, with the reasons in words."""
    table = _left_so_far(plan)
    return table.assign(why=table["why"].map(_REASONS).map(sentence)).rename(columns={"mt": "unused_mt"})


def _left_so_far(plan: Plan) -> pd.DataFrame:
    every = plan.whole.periods
    table = plan.whole.unused_stock
    return table[table["period"].isin(every[: every.index(plan.periods[-1]) + 1])] if every else table


def still_in_store(plan: Plan) -> pd.DataFrame:
    """The rows of `unused_stock` that are there, and in date, at the end of this part of the plan."""
    table = _left_so_far(plan)
    if "use_by" not in table:
        return table
    periods = plan.proposal.periods
    last = table["use_by"].map(partial(use_by_period, periods)).astype(int)
    return table[last > periods.names.index(plan.periods[-1])]


def expiring(plan: Plan) -> pd.DataFrame:
    """site, commodity, use_by, mt: what expires uneaten at any time in the plan, the soonest first."""
    keys = ["site", "commodity", "use_by"]
    table = plan.whole.unused_stock.reindex(columns=[*keys, "mt"], fill_value="")
    table = table[table["use_by"] != ""].groupby(keys, as_index=False).sum()
    last = table["use_by"].map(partial(use_by_period, plan.proposal.periods)).astype(int)
    return table.iloc[np.lexsort((-table["mt"].astype(float), last))]


def expiry_finding(plan: Plan) -> str:
    """Blank if nothing expires."""
    if (lots := expiring(plan)).empty:
        return ""
    each = [
        f"{f'{tonnes(mt)} of ' if len(lots) > 1 else ''}{food} at {site} (use by {month(date)})"
        for site, food, date, mt in lots.to_numpy()
    ]
    return f"{tonnes(plan.whole.tonnage.expired)} of stock will expire uneaten: {listing(each, 4)}."


def unused_finding(plan: Plan, room: ExtraRoom | None = None) -> str:
    """On the stock that expires and the stock that is left. Blank if there is none."""
    lines = [expiry_finding(plan), *_left_in_store(plan)]
    if room and any(lines):
        where = listing((f"{tonnes(mt)} more at {site}" for site, mt in room.mt.items()), 4)
        lines.append(f"Room to store {where} would save {money(room.saving, plan.scenario.settings.currency)}.")
    return " ".join(filter(None, lines))


def _left_in_store(plan: Plan) -> list[str]:
    unused = still_in_store(plan)
    if unused.empty:
        return []
    by_reason = sorted(unused.groupby("why"), key=lambda group: -group[1]["mt"].sum())
    parts = [_stock_and_reason(rows, is_all=len(by_reason) == 1) for _, rows in by_reason[:MOST_REASONS]]
    if rest := by_reason[MOST_REASONS:]:
        parts.append(f"and more, for {count(len(rest), 'other reason')}")
    lines = [f"The plan leaves {tonnes(plan.tonnage.unused)} of stock unused in store: {'; '.join(parts)}."]
    if (unused["why"] == "not_chosen").any() and (rules := _ration_rules(plan.whole)):
        lines.append(f"A ration must {listing(rules)}.")
    return lines


def _ration_rules(plan: Plan) -> list[str]:
    """The settings that can keep a food out of a ration even when it is free."""
    settings = plan.scenario.settings
    rules = []
    if settings.steady_ration and plan.periods[1:] and not plan.ration_varies:
        rules.append("be the same in every month")
    if settings.max_foods and plan.baskets["grams"].map(len).max() >= settings.max_foods:
        rules.append(f"have at most {count(settings.max_foods, 'food')}")
    return rules


def _stock_and_reason(rows: pd.DataFrame, is_all: bool) -> str:
    foods, sites = (
        listing(rows.groupby(name)["mt"].sum().sort_values(ascending=False, kind="stable").index, 3)
        for name in ("commodity", "site")
    )
    amount = "" if is_all else f"{tonnes(rows['mt'].sum())} of "
    return f"{amount}{foods} at {sites}, because {rows['why'].map(_REASONS).iat[0]}"
