"""Add what the tables imply but do not give: the periods, what markets sell, a ration scale and nutrition."""

import pandas as pd

from wfp_core.files import reference
from wfp_core.files.importing.draft import Draft, Records
from wfp_core.files.importing.spelling.words import fold
from wfp_core.scenario.calendar import calendar_months
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import DATED, MOST_PERIODS
from wfp_core.wording import count, listing, month_start, months

_OWN_PRICES = "Only what they have a price of their own for"
_LIST_PRICES = "Also everything else, at the list price"
_TAKE = "Yes, take the built-in figures"
_LEAVE = "No, I will enter my own"
_NONE = "None of these"


def add_periods(draft: Draft) -> None:
    """Caseloads set the months of the plan. Other tables do only if nothing else has, and are otherwise cut to them."""
    if draft.of("periods") or draft.stated_version == 2:
        return
    held = draft.base["periods"]["name"].tolist()
    dated = [each for each in draft.of("caseloads") or ([] if held else draft.of(*DATED)) if "period" in each.rows]
    used = sorted({name for each in dated for name in each.text("period").unique() if month_start(name)})
    if set(used) - set(held) and all(map(month_start, held)):
        first, last = (pd.Period(name, "M") for name in (min(used + held), max(used + held)))
        planned = calendar_months(first.start_time.date(), (last - first).n + 1).tail(MOST_PERIODS)
        held, added = planned["name"].tolist(), planned[~planned["name"].isin(held)]
        draft.add(
            "periods", Records(dated[0].block, added.set_axis([dated[0].block.header_row] * len(added)), implied=True)
        )
        draft.dialogue.note(dated[0].block.source, f"The plan runs by month: {months(held, held)}.")
        if skipped := [name for name in added["name"] if name not in used]:
            message = f"Nothing is given for {months(skipped, held)}, so the usual figures hold then."
            draft.dialogue.warn(dated[0].block.source, message, "Add a column for each month.")
    for records in (each for each in draft.of(*DATED) if "period" in each.block.pinned):
        is_outside = (records.text("period").map(month_start).notna() & ~records.text("period").isin(held)).to_numpy()
        if is_outside.any():
            message = (
                f"Left out {count(is_outside.sum(), 'row')} for months outside the plan, which is {months(held, held)}."
            )
            draft.dialogue.warn(records.block.source, message, "Add those months to the periods to use them.")
            records.rows = records.rows[~is_outside]


def with_scale_completed(draft: Draft, scenario: Scenario) -> Scenario:
    """A food that a ration scale does not list is not in the ration."""
    if not draft.settings.get("fixed_ration"):
        return scenario
    listed = {fold(name) for each in draft.of("commodities") if "min_g" in each.rows for name in each.text("name")}
    foods = scenario["commodities"].astype(object)
    foods.loc[~foods["name"].map(fold).isin(listed), ["min_g", "max_g"]] = 0.0
    return scenario.replace(commodities=foods)


def with_built_in_nutrition(draft: Draft, scenario: Scenario) -> Scenario:
    """For the foods that this import adds with no nutrient values, if the user agrees."""
    described = set(scenario["nutrition"]["commodity"])
    sources = [
        each for each in draft.of("commodities") if not each.block.is_complete and set(each.text("name")) - described
    ]
    just_read = draft.names_read("commodities")
    lacking = [name for name in scenario["commodities"]["name"] if name not in described and name in just_read]
    likely = {food: reference.likeliest_food(food) for food in lacking}
    if not sources or not any(likely.values()):
        return scenario
    block = sources[0].block
    known = reference.reference("foods")["commodity"].tolist()
    pairs = listing(
        (food if fold(food) == fold(match) else f"{food} as {match}" for food, match in likely.items() if match), 12
    )
    needs = "" if scenario.has("nutrients") else " The general ration's requirements come with them."
    prompt = f"No nutrient values are given. Take them from the built-in table for {pairs}?{needs}"
    subject = f"built-in nutrition for {', '.join(sorted(map(fold, lacking)))}"
    if draft.dialogue.choose("names", block.place, subject, prompt, [_TAKE, _LEAVE], _LEAVE, is_offered=True) != _TAKE:
        return scenario
    matched: dict[str, str] = {}
    for food, match in likely.items():
        prompt = f"The built-in food for {food}"
        answer = draft.dialogue.choose(
            "names", block.place, f"built-in {food}", prompt, [*known, _NONE], match or _NONE, is_offered=not match
        )
        matched |= {food: answer} if answer in known and answer else {}
    draft.dialogue.note(block.source, f"Built-in nutrient values were taken for {listing(matched, 12)}.")
    return reference.with_nutrition_of(
        scenario if scenario.has("nutrients") else reference.with_requirements(scenario), matched
    )


def limit_to_own_prices(draft: Draft) -> None:
    """In a typed table of sites, list prices are taken to be the importers', and markets sell what they quote."""
    has_list_prices = any(
        each.rows["price_per_mt"].notna().any() for each in draft.of("commodities") if "price_per_mt" in each.rows
    )
    if (
        "sites" not in draft.presets
        or not draft.of("offers")
        or not has_list_prices
        or draft.has("suppliers", "offers_only")
    ):
        return
    quoting = {name for records in draft.of("offers") for name in records.text("supplier")}
    has_importers = any((records.text("origin") == "international").any() for records in draft.of("suppliers"))
    nearby = ["local", "regional"] if has_importers else []
    limited = [
        (each, each.text("name").isin(quoting) | each.text("origin").isin(nearby)) for each in draft.of("suppliers")
    ]
    if names := listing(
        name for records, is_limited in limited for name in records.text("name")[is_limited.to_numpy()]
    ):
        block = limited[0][0].block
        options = [_OWN_PRICES, _LIST_PRICES]
        if (
            draft.dialogue.choose("columns", block.place, "offers only", f"What do {names} sell?", options, _OWN_PRICES)
            == _OWN_PRICES
        ):
            for records, is_limited in limited:
                records.rows["offers_only"] = is_limited.map({True: "yes", False: None}).to_numpy()
            draft.dialogue.note(block.source, f"{names} sell only what they have a price of their own for.")
