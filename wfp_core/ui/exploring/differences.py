"""Plans against one another, as What if and Compare both show them."""

from collections.abc import Mapping

import pandas as pd
import streamlit as st

from wfp_core.analysis.comparison import Comparison
from wfp_core.charts.change_map import change_map
from wfp_core.charts.rations import rations
from wfp_core.charts.waterfall import waterfall
from wfp_core.reports.goals import goal_titles
from wfp_core.reports.nourishment import gaps, macros
from wfp_core.reports.summary import energy_label, key_figures, on_first_ration, period_covered
from wfp_core.solver.result import Result
from wfp_core.ui.background import solving
from wfp_core.ui.common import widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.wording import count, listing


def show(results: Mapping[str, Result], comparison: Comparison, names: tuple[str, str]) -> None:
    """All of `results` side by side, and the pair in `comparison` in detail."""
    plans = {name: result.plan for name, result in results.items() if result.plan}
    for name, result in results.items():
        solving.show_shortfall(result, name=name)
    before = comparison.before.plan
    currency = comparison.before.scenario.settings.currency
    costs = comparison.cost_change
    flows = comparison.flow_changes
    with st.grid(2, min_column_width=470):
        st.table(_side_by_side(results).map(safe).rename(columns=safe), border="horizontal")
        if before and costs is not None:
            widgets.chart(
                waterfall(before.total_cost, costs, names, currency, 215), "waterfall", "From one cost to the other"
            )
        if plans:
            title = "The rations" if len(plans) > 1 else f"The ration: {listing(plans)}"
            widgets.chart(rations(plans), "rations", title)
        if flows is not None and len(flows):
            widgets.chart(change_map(comparison, flows), "changes", "Flows gained and lost")
    inputs = comparison.input_changes
    with st.expander(f"{count(len(inputs), 'difference')} in the inputs"):
        widgets.table(inputs, "Input differences", currency)
    if flows is not None:
        with st.expander(f"{count(len(flows), 'route')} with more or less food"):
            widgets.table(flows, "Flow changes", currency)


def _side_by_side(results: Mapping[str, Result]) -> pd.DataFrame:
    """As text, each in its own currency and period."""
    columns = {}
    is_any_short = any(result.plan and not result.plan.is_full for result in results.values())
    goals_differ = len({result.goal for result in results.values()}) > 1
    for name, result in results.items():
        figures = {"Period": period_covered(result.scenario)}
        if goals_differ:
            figures["Goal"] = goal_titles(result.scenario)[result.goal]
        if plan := result.plan:
            whose = " on average" * plan.ration_varies + on_first_ration(plan)
            figures |= {name: amount + whose for name, amount in macros(plan).items()}
            figures["Short on, at the lowest"] = listing(gaps(plan), 4) or "nothing else"
            figures |= key_figures(plan)
            figures.pop(energy_label(plan), None)
            if is_any_short and plan.worst_off:
                figures["The worst off get"] = "a full ration" if plan.is_full else plan.worst_off.in_words
        columns[name] = figures
    return pd.DataFrame(columns).fillna("–")
