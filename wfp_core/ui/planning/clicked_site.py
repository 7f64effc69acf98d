"""The figures of the site or road that was clicked on the map, and ways to change it."""

import streamlit as st

from wfp_core.analysis.what_if import close
from wfp_core.plan.measures.verdict import Received
from wfp_core.plan.model import Plan
from wfp_core.scenario.placing import table_of
from wfp_core.scenario.tables import TABLES
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.state import session
from wfp_core.wording import listing, money, month, people, route, tonnes


def show(plan: Plan, site: str, to: str) -> None:
    """A road has a `to`."""
    scenario = plan.scenario
    known = plan.scenario.names().tolist()
    if site not in known or (to and to not in known):
        st.caption("This stands for several sites. Shipments lists them one by one.")
        return
    table = "routes" if to else table_of(scenario, site)
    periods = None if plan is plan.whole else plan.periods
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{safe(route(site, to) if to else site)}.** {safe(_figures(plan, table, site, to))}")
        if st.button("Edit", icon=":material/edit:"):
            st.switch_page("pages/tables.py", query_params={"table": TABLES[table].label})
        if not to and st.button("Move", icon=":material/pin_drop:"):
            st.session_state["site to place"] = site
            st.switch_page("pages/start.py", query_params={"step": "Map"})
        if table != "camps":
            closed = close(scenario, [] if to else [site], [(site, to)] if to else [], periods)
            st.button(
                f"Close it in {safe(month(periods[0]))}" if periods else "Close it",
                icon=":material/block:",
                help="You can undo this under Tables.",
                on_click=session.saving(session.workspace().save),
                args=(closed, f"Closed {route(site, to) if to else site}"),
            )


def _figures(plan: Plan, table: str, site: str, to: str) -> str:
    if table == "camps":
        rows = plan.arrivals[plan.arrivals["camp"] == site]
    else:
        rows = plan.flows[(plan.flows["from"] == site) & ((plan.flows["to"] == to) | (not to))]
    by_food = rows.groupby("commodity")["mt"].sum().sort_values(ascending=False)
    verb = {"routes": "carries", "camps": "receives"}.get(table, "sends")
    foods = listing(f"{food} {tonnes(mt)}" for food, mt in by_food.items())
    said = f"It {verb} {tonnes(by_food.sum())}: {foods}." if foods else f"It {verb} nothing."
    if table != "camps" or (leanest := plan.leanest[plan.leanest["camp"] == site]).empty:
        return said
    camp = plan.camps.set_index("camp").to_dict("index")[site]
    gets = Received.of(leanest.to_dict("records")[0]).in_words
    worst = " at worst" if (plan.camp_shares["camp"] == site).sum() > 1 else ""
    cost = money(camp["cost_per_person_day"], plan.scenario.settings.currency)
    each = f", at {cost} a day each" if camp["mt"] else ""
    return f"{people(camp['people'])} get {gets}{worst}{each}. {said}"
