"""What each site sends, receives and hands out, in whole packs and trucks."""

import streamlit as st

from wfp_core.analysis.dispatch import HOUSEHOLD_SIZE, dispatch_lists
from wfp_core.reports.dispatch_workbook import dispatch_bytes, lists_of, rounding_finding, site_notes
from wfp_core.ui.background import solving
from wfp_core.ui.background.waiting import outcome_of
from wfp_core.ui.common import choosing_periods, refusals, widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.common.number_fields import amount, number_field
from wfp_core.ui.frame import shell
from wfp_core.ui.state import session

shell.enter()
result, plan = solving.require_plan()
settings = plan.scenario.settings
lead = st.container()

with st.container(horizontal=True, vertical_alignment="bottom"):
    sites = st.container(width=280)
    period = choosing_periods.chosen_period(plan.periods)
    with st.container(width=170):
        typed = number_field(
            "People in a household",
            HOUSEHOLD_SIZE,
            amount(1, 50),
            key="household",
            placeholder=str(HOUSEHOLD_SIZE),
            persist_state="session",
        )
    size = typed or HOUSEHOLD_SIZE
    dispatch = outcome_of(
        "dispatch", ("dispatch", result, size), lambda _: dispatch_lists(plan, size), lambda _: "Packing"
    )
    st.download_button(
        "Download all the lists",
        lambda: dispatch_bytes(dispatch, plan),
        widgets.file_name(f"{settings.name} dispatch lists", ".xlsx"),
        on_click="ignore",
        type="primary",
        disabled=refusals.any_shown(),
        icon=":material/download:",
    )
with lead:
    widgets.lead(rounding_finding(dispatch, plan))

lists = lists_of(dispatch, plan)
site = sites.selectbox("Site", list(lists))
if note := site_notes(plan).get(site or ""):
    st.info(safe(note), icon=":material/info:")
for title, rows in lists.get(site or "", {}).items():
    st.markdown(f"**{title}**")
    widgets.table(rows[rows["period"] == period] if period else rows, title, settings.currency)
if dispatch.shipments[["packs", "trucks"]].isna().all().any():
    st.caption("To count packs and trucks, give each commodity a pack and each route a truck load, under Tables.")
    if plan.scenario.version == 1:
        arguments = plan.scenario.in_format_2(), "Added the columns for packs and trucks"
        st.button("Add these columns", on_click=session.saving(session.workspace().save), args=arguments)
if "use_by" in dispatch.shipments:
    st.caption("Send the earliest use-by date first. A blank is food with no date, such as a new purchase.")
st.caption("The rounding may take a road or store that is full a few packs past its limit.")
