"""Try changes without touching the saved scenario."""

from functools import partial

import pandas as pd
import streamlit as st

from wfp_core import analysis
from wfp_core.analysis.what_if import named_after
from wfp_core.reports.comparison_findings import comparison_finding
from wfp_core.ui.background import solving, studies
from wfp_core.ui.common import widgets
from wfp_core.ui.exploring import differences, what_if_controls
from wfp_core.ui.frame import shell
from wfp_core.wording import listing

shell.enter()
today = solving.current_result()
scenario = today.scenario
settings = today.scenario.settings
answer = st.container()

with st.container(border=True):
    periods = what_if_controls.chosen_periods(scenario)
    closing, scaling, funding, holding = st.tabs(
        ["Close or ban", "Prices, transport and caseloads", "Budget and goal", "Basket"]
    )
    with holding:  # first, so that a ban applies to the basket too
        basket = what_if_controls.basket(scenario, today.plan)
    with closing:
        changed, closed = what_if_controls.closures(
            analysis.hold_ration(scenario, basket) if basket else scenario, periods
        )
    with scaling:
        changed, scaled = what_if_controls.scaling(changed, periods)
    with funding:
        changed, funded = what_if_controls.budget_and_goal(changed)
words = [*closed, *scaled, *funded]
if basket:
    words.append("the ration held")
changed = named_after(changed, words) if words else scenario
what_if_controls.offer_to_keep(changed, is_changed=bool(words))
if not words:
    with answer:
        widgets.lead("Change something below to see the difference. The saved scenario is not touched.")
        solving.show_shortfall(today)
    st.stop()

try_fair_shares = partial(what_if_controls.try_fair_shares, scenario)
with answer:
    st.empty()
    result = studies.other_result(changed, "what if") or st.stop()
    comparison = analysis.compare(today, result)
    subject = f"With {listing(words)}, the plan"
    if result.plan is None:
        solving.show_no_plan(result, try_fair_shares)
    elif basket and len(words) == 1 and today.plan:
        widgets.lead(comparison_finding(analysis.compare(result, today), "The planned ration", "the one in use"))
    else:
        widgets.lead(comparison_finding(comparison, subject, "today's"))

with st.container():
    solving.show_idle_food(result, try_fair_shares)
if basket:
    nutrition = result.plan.nutrition if result.plan else analysis.basket_nutrition(scenario, basket)
    planned = today.plan.nutrition["coverage"] if today.plan else float("nan")
    both = {
        "basket_coverage": nutrition["coverage"],
        "plan_coverage": planned,
        "basket_shortfall": nutrition["shortfall"],
    }
    with st.expander("Nutrition in use against planned"):
        widgets.table(
            pd.concat([nutrition[["nutrient", "unit", "minimum"]], pd.DataFrame(both)], axis=1),
            "Basket nutrition",
            settings.currency,
        )
if result.plan and basket and len(words) == 1:
    differences.show({"In use": result, "Planned": today}, analysis.compare(result, today), ("In use", "Planned"))
elif result.plan:
    differences.show({"Planned": today, "What if": result}, comparison, ("Planned", "What if"))
