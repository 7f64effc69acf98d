"""What comes in kind and what by cash or voucher."""

import streamlit as st

from wfp_core import analysis
from wfp_core.analysis.marginals.sensitivity import has_marginals, misses_reserve
from wfp_core.charts.cash_by_camp import cash_by_camp
from wfp_core.reports.cash_findings import CASH_NOTE, cash_finding, saving_finding
from wfp_core.reports.findings import BLANK_FLIP_NOTE
from wfp_core.ui.background import solving, studies
from wfp_core.ui.common import choosing_periods, widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.frame import shell

shell.enter()
result, plan = solving.require_plan()
currency = plan.scenario.settings.currency
if not plan.scenario.has("retail_prices"):
    widgets.lead("To plan cash or vouchers, enter the market prices at the camps under Tables, or import them.")
    st.stop()

part = choosing_periods.lead_with_choice(plan, cash_finding)
with st.container():
    if food_alone := studies.other_result(analysis.food_alone(plan.scenario), "food alone"):
        st.markdown(safe(f"{saving_finding(plan, food_alone)} {CASH_NOTE}"))
widgets.chart(cash_by_camp(part), "cash", "By cash and in kind")
widgets.table(analysis.transfers(part), "Transfers", currency)
if has_marginals(result):
    st.markdown("**The market price at which the choice flips**, for the next tonne and with the ration held as it is")
    prices = studies.marginal_table(analysis.flip_prices, result)
    widgets.table(prices[prices["period"].isin(part.periods or [""])], "Flip prices", currency)
    if misses_reserve(plan):
        st.caption(BLANK_FLIP_NOTE)
