"""Add what the tables imply but do not give: the periods, what markets sell, a ration scale and nutrition."""

import numpy as np
import pandas as pd

from wfp_core.files import reference
from wfp_core.files.importing.dialogue import NONE, worded
from wfp_core.files.importing.draft import Draft, Records, implied_by
from wfp_core.files.importing.spelling.words import fold
from wfp_core.scenario.calendar import calendar_months
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import DATED, MOST_PERIODS
from wfp_core.wording import count, listing, month_start, months

_SOLD = {"own": "Only what they have a price of their own for", "all": "Also everything else, at the list price"}
_BUILT_IN = {"yes": "Yes, take the built-in figures", "no": "No, I will enter my own"}


def add_periods(draft: Draft) -> Draft:
    """Caseloads set the months of the plan. Other tables do only if nothing else has, and are otherwise cut to them."""
    if draft.of("periods") or (draft.outline.stated_version or 1) > 1:
        return draft
    held = draft.base["periods"]["name"].tolist()
    dated = [each for each in draft.of("caseloads") or ([] if held else draft.of(*DATED)) if "period" in each.rows]
    used = sorted({name for each in dated for name in each.text("period").unique() if month_start(name)})
    if set(used) - set(held) and all(map(month_start, held)):
        first, last = (pd.Period(name, "M") for name in (min(used + held), max(used + held)))
        planned = calendar_months(first.start_time.date(), (last - first).n + 1).tail(MOST_PERIODS)
        held, added = planned["name"].tolist(), planned[~planned["name"].isin(held)]
        draft = draft.adding([implied_by(dated[0].block, "periods", added)])
        draft.dialogue.note(dated[0].block.source, f"The plan runs by month: {months(held, held)}.")
        if skipped := [name for name in added["name"] if name not in used]:
            message = f"Nothing is given for {months(skipped, held)}, so the usual figures hold then."
            draft.dialogue.warn(dated[0].block.source, message, "Add a column for each month.")
    return draft.holding(_within(draft, each, held) for each in draft.records)


def _within(draft: Draft, records: Records, plan: list[str]) -> Records:
    if records.table not in DATED or "period" not in records.block.pinned:
        return records
    is_outside = (records.text("period").map(month_start).notna() & ~records.text("period").isin(plan)).to_numpy()
    if is_outside.any():
        message = f"Left out {count(is_outside.sum(), 'row')} for months outside the plan ({months(plan, plan)})."
        draft.dialogue.warn(records.block.source, message, "Add those months to the periods to use them.")
    return records.holding(records.rows[~is_outside])


def with_scale_completed(draft: Draft, scenario: Scenario) -> Scenario:
    """A food that a ration scale does not list is not in the ration."""
    if not draft.has_kind("ration scale"):
        return scenario
    listed = {fold(name) for each in draft.of("commodities") if "min_g" in each.rows for name in each.text("name")}
    foods = scenario["commodities"].astype(object)
    foods.loc[~foods["name"].map(fold).isin(listed), ["min_g", "max_g"]] = 0.0
    return scenario.replace(commodities=foods).with_settings(fixed_ration=True)


def with_built_in_nutrition(draft: Draft, scenario: Scenario) -> Scenario:
    """For the foods that this import adds with no nutrient values, if the user agrees."""
    described = set(scenario["nutrition"]["commodity"])
    sources = [each for each in draft.of("commodities") if set(each.text("name")) - described]
    sources = [each for each in sources if not each.block.is_complete]
    just_read = {name for each in draft.of("commodities") for name in each.text("name")}
    lacking = [name for name in scenario["commodities"]["name"] if name not in described and name in just_read]
    likely = {food: reference.likeliest_food(food) for food in lacking}
    if not sources or not any(likely.values()):
        return scenario
    block = sources[0].block
    known = worded(reference.reference("foods")["commodity"].tolist()) | {NONE: "None of these"}
    pairs = (food if fold(food) == fold(match) else f"{food} as {match}" for food, match in likely.items() if match)
    needs = "" if scenario.has("nutrients") else " The general ration's requirements come with them."
    prompt = f"No nutrient values are given. Take them from the built-in table for {listing(pairs, 12)}?{needs}"
    subject = f"built-in nutrition for {', '.join(sorted(map(fold, lacking)))}"
    if draft.dialogue.choose("names", block.place, subject, prompt, _BUILT_IN, "no", is_offered=True) != "yes":
        return scenario
    matched: dict[str, str] = {}
    for food, match in likely.items():
        prompt = f"The built-in food for {food}"
        subject = f"built-in {food}"
        answer = draft.dialogue.choose(
            "names", block.place, subject, prompt, known, match or NONE, is_offered=not match
        )
        matched |= {food: answer} if answer and answer != NONE else {}
    draft.dialogue.note(block.source, f"Built-in nutrient values were taken for {listing(matched, 12)}.")
    scenario = scenario if scenario.has("nutrients") else reference.with_requirements(scenario)
    return reference.with_nutrition_of(scenario, matched)


def limit_to_own_prices(draft: Draft) -> Draft:
    """In a typed table of sites, list prices are taken to be the importers', and markets sell what they quote."""
    has_list_prices = any(each.rows.filter(["price_per_mt"]).count().any() for each in draft.of("commodities"))
    is_unsaid = draft.has_kind("sites") and not draft.has("suppliers", "offers_only")
    if not (is_unsaid and draft.of("offers") and has_list_prices):
        return draft
    suppliers = draft.of("suppliers")
    quoting = {name for records in draft.of("offers") for name in records.text("supplier")}
    nearby = ["local", "regional"] if any((each.text("origin") == "international").any() for each in suppliers) else []
    limited = {each: each.text("name").isin(quoting) | each.text("origin").isin(nearby) for each in suppliers}
    if not (names := listing(name for each in suppliers for name in each.text("name")[limited[each].to_numpy()])):
        return draft
    block = suppliers[0].block
    if draft.dialogue.choose("columns", block.place, "offers only", f"What do {names} sell?", _SOLD, "own") != "own":
        return draft
    draft.dialogue.note(block.source, f"{names} sell only what they have a price of their own for.")
    marked = {each: each.rows.assign(offers_only=np.where(limited[each], "yes", "")) for each in limited}
    return draft.holding(each.holding(marked.get(each, each.rows)) for each in draft.records)
