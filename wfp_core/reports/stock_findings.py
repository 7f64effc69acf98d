"""The sentences about stock that the plan leaves unused."""

import pandas as pd

from wfp_core.analysis.extra_room import ExtraRoom
from wfp_core.plan.model import Plan
from wfp_core.plan.tables.unused import Why
from wfp_core.wording import count, listing, money, sentence, tonnes

MOST_REASONS = 3
UNUSED_NOTE = "Unused stock stays where it is. The plan charges no storage for it, and does not count it against room."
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


def unused_table(plan: Plan) -> pd.DataFrame:
    """What is unused by the end of this part of the plan, with the reasons in words."""
    table = _unused_so_far(plan)
    return table.assign(why=table["why"].map(_REASONS).map(sentence)).rename(columns={"mt": "unused_mt"})


def _unused_so_far(plan: Plan) -> pd.DataFrame:
    every = plan.whole.periods
    table = plan.whole.unused_stock
    return table[table["period"].isin(every[: every.index(plan.periods[-1]) + 1])] if every else table


def unused_finding(plan: Plan, room: ExtraRoom | None = None) -> str:
    """Blank if there is none."""
    unused = _unused_so_far(plan)
    if unused.empty:
        return ""
    by_reason = sorted(unused.groupby("why"), key=lambda group: -group[1]["mt"].sum())
    parts = [_stock_and_reason(rows, is_all=len(by_reason) == 1) for _, rows in by_reason[:MOST_REASONS]]
    if rest := by_reason[MOST_REASONS:]:
        parts.append(f"and more, for {count(len(rest), 'other reason')}")
    lines = [f"The plan leaves {tonnes(plan.tonnage.unused)} of stock unused in store: {'; '.join(parts)}."]
    if (unused["why"] == "not_chosen").any() and (rules := _ration_rules(plan.whole)):
        lines.append(f"A ration must {listing(rules)}.")
    if room:
        where = listing((f"{tonnes(mt)} more at {site}" for site, mt in room.mt.items()), 4)
        lines.append(f"Room to store {where} would save {money(room.saving, plan.scenario.settings.currency)}.")
    return " ".join(lines)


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
