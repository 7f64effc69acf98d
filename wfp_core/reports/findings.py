"""The sentence that each analysis leads with."""

import math
from collections.abc import Mapping
from typing import Any

import pandas as pd

from wfp_core.analysis.diagnosis import diagnose
from wfp_core.analysis.marginals.capacities import bottlenecks
from wfp_core.analysis.marginals.entry import NOT_KNOWN
from wfp_core.analysis.marginals.sensitivity import NOT_PRICED, has_grants_or_lumps, has_marginals
from wfp_core.analysis.naming import exact, titled
from wfp_core.plan.model import Plan
from wfp_core.solver.result import Result
from wfp_core.wording import count, listing, money, month, people, sentence, tonnes

MOST_CAUSES = 2
MARGINAL_NOTE = "Savings and entry prices are marginal values: they hold for a small change to one thing at a time."
WHOLE_RATION_NOTE = (
    "Figures for capacities and camps hold the ration's grams as they are. Those for ration limits and foods left out "
    "are for the ration with no portions, steps or most number of foods."
)
FULL_COST_NOTE = (
    "Savings and costs are in full cost, and prices are the suppliers' own. One more person adds no fixed costs."
)
NO_MONEY_FIGURE = "The reserve is not met, so there is no figure for the saving."
MISSED_RESERVE_NOTE = (
    "The reserve is not always met, so more room or money may go to fill it. A saving is the change in the total cost, "
    "and is negative where the added reserve costs more. The fall in the reserve's gap is summed over the months. "
    "A figure is blank where it would depend on how much the reserve matters."
)
BLANK_FLIP_NOTE = (
    "A price is blank where the food cannot come in kind, or where the choice turns on a reserve that is not met."
)
UNCONFIRMED_NOTE = (
    "There are too many figures to confirm each by solving again. Where limits bind together, a saving may be "
    "smaller, and a price cut larger, than shown."
)


def bottleneck_finding(table: pd.DataFrame, currency: str) -> str:
    if table.empty:
        return "No single capacity holds the plan back: one more tonne anywhere would save nothing."
    said = []
    if (top := table.iloc[0])["saving_per_mt"] > 0:
        saving = ("" if top["confirmed"] else "up to ") + money(top["saving_per_mt"], currency)
        said.append(f"The main bottleneck is {_capacity(top)}: one more tonne there would save {saving}.")
    if "reserve_per_mt" in table and table["reserve_per_mt"].max() > 0:
        top = table.iloc[table["reserve_per_mt"].argmax()]
        cost = f", at a cost of {money(-top['saving_per_mt'], currency)}" if top["saving_per_mt"] < 0 else ""
        said.append(f"One more tonne at {_capacity(top)} would bring the reserve nearer its target{cost}.")
    return " ".join(said) or f"{sentence(_capacity(top))} is at its limit. {NO_MONEY_FIGURE}"


def _capacity(row: pd.Series) -> str:
    return titled(row["table"], row["name"]) + (f" in {month(row['period'])}" if "period" in row else "")


def main_bottleneck(result: Result, plan: Plan) -> str:
    """For a plan that meets its targets, the capacity worth most. For one that is short, what stands in the way."""
    settings = plan.scenario.settings
    if plan.meets_targets and has_marginals(result):
        held = " That is with the ration held as it is." if result.bounds else ""
        return bottleneck_finding(bottlenecks(result), settings.currency) + held
    if plan.meets_targets and has_grants_or_lumps(plan.scenario):
        return NOT_PRICED
    if plan.meets_targets and result.status != "optimal":
        return "Bottlenecks are not named, because the search stopped before the optimum."
    causes = diagnose(result).causes[:MOST_CAUSES]
    return " ".join(causes) or "The ration is fixed at a basket that does not meet every minimum."


def limit_finding(table: pd.DataFrame, currency: str) -> str:
    if not (table["saving_per_percent"] > 0).any():
        if table["saving_per_percent"].isna().any():
            return NO_MONEY_FIGURE
        if "reserve_per_percent" in table:
            return "Loosening a ration limit would bring the reserve nearer its target, and not lower the total cost."
        return "No ration limit adds to the cost."
    top = table.iloc[0]
    saving = money(top["saving_per_percent"], currency)
    limit = f"the {top['limit']} for {top['name']} ({exact(top['amount'])} {top['unit']}".strip() + ")"
    limit += f" in {top['ration']}" if "ration" in table else ""
    return f"The dearest limit is {limit}: loosening it by 1% would save about {saving}."


def entry_finding(table: pd.DataFrame, currency: str) -> str:
    possible = table.dropna(subset="entry_price_per_mt")
    if possible.empty and (table["remark"] == NOT_KNOWN).any():
        return "The prices at which other foods would enter the ration are not known, because of the reserve."
    if possible.empty:
        return "No food that is left out would enter the ration at a lower price."
    top = possible.iloc[0]
    entry, now = (money(top[column], currency) for column in ("entry_price_per_mt", "price_per_mt"))
    return f"{top['commodity']} is nearest to joining the ration: below {entry} a tonne, against {now} now."


def camp_finding(table: pd.DataFrame, currency: str) -> str:
    fed = table.dropna(subset="cost_per_person_day").sort_values("cost_per_person_day")
    if fed.empty:
        return "No camp has people to feed."
    low, high = (
        f"{money(row['cost_per_person_day'], currency)} in {row['camp']}" for row in (fed.iloc[0], fed.iloc[-1])
    )
    return (
        f"Feeding one person for a day costs {low}."
        if len(fed) == 1
        else f"Feeding one person for a day costs from {low} to {high}."
    )


def loss_effect(loss: Mapping[Any, Any], currency: str) -> str:
    effect = _effect_on_people(loss, currency)
    if loss.get("reserve_lost_mt", 0) > 0:
        effect += f", with up to {tonnes(loss['reserve_lost_mt'])} more missing from the reserve"
    rules = loss.get("rules_set_aside")
    return f"{rules} cannot be kept; with that set aside, {effect}" if rules else effect


def _effect_on_people(loss: Mapping[Any, Any], currency: str) -> str:
    if math.isnan(loss["people_cut_off"]):
        return "no plan could be computed"
    effects = []
    if loss["people_cut_off"]:
        effects.append(f"{people(loss['people_cut_off'])} cannot be reached")
    if loss["people_short"] > loss["people_cut_off"]:
        less = "less food" if loss["person_days_lost"] else "enough energy but a poorer ration"
        effects.append(f"{people(loss['people_short'])} {'in all ' if effects else ''}get {less}")
    if loss["person_days_lost"]:
        effects.append(f"{count(loss['person_days_lost'], 'person-day')} of food are lost")
    if loss["nutrients_lost"]:
        effects.append(f"nothing on sale contains {loss['nutrients_lost']}")
    if effects or math.isnan(loss["extra_cost"]):
        when = f" (in {loss['short_in']})" if loss.get("short_in") else ""
        return (listing(effects) or "the ration gives fewer nutrients") + when
    if extra := loss["extra_cost"]:
        return f"the cost {'rises' if extra > 0 else 'falls'} by {money(abs(extra), currency)}"
    return "the cost stays the same"


def stress_finding(losses: pd.DataFrame, currency: str) -> str:
    if losses.empty:
        return "The plan uses nothing of this kind."
    worst = losses.to_dict("records")[0]
    return f"The worst loss is {titled(worst['table'], worst['name'])}: without it, {loss_effect(worst, currency)}."
