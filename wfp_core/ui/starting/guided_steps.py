"""The guided start's steps. Each saves into the open scenario, so they can be taken in any order."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from wfp_core.files import reference
from wfp_core.scenario.caseloads import GENERAL
from wfp_core.scenario.foods import with_food_value
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import TABLES
from wfp_core.ui.background import solving
from wfp_core.ui.common import refusals
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.common.number_fields import in_currency
from wfp_core.ui.editing import ready_rows, settings_form
from wfp_core.ui.starting import country_choice, site_lists, site_map
from wfp_core.ui.state import saved_fields, session
from wfp_core.ui.state.workspace import Workspace
from wfp_core.wording import count

# A step returns these: each saves something that is on screen and not yet in the scenario.
Additions = list[Callable[[], None]]


def where() -> Additions:
    scenario = session.scenario()
    if scenario.has("camps"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(safe(f"These steps add to “{scenario.settings.name}”."))
            st.button("Start a new scenario instead", on_click=start_blank)
    country_choice.show()
    settings_form.show([""], ("name", "days", "currency", "budget"))
    return []


@session.saving
def start_blank() -> None:
    blank = Scenario().with_settings(name="New scenario", days=30, currency="USD")
    session.workspace().create(blank, "Started from blank")


def camps() -> Additions:
    label = "One camp a line: its name, a comma and its people"
    return [site_lists.show("camps", label, "Adré, 120000\nDjabal, 36000").add]


def sources() -> Additions:
    left, right = st.columns(2)
    with left:
        label = "Suppliers, one town a line. If it is abroad, add a comma and its country."
        suppliers = site_lists.show("suppliers", label, "Moundou market\nDouala port, Cameroon")
    with right:
        hubs = site_lists.show("hubs", "Hubs, if the food passes through any", "Abéché hub", suppliers.sites)
    return [suppliers.add, hubs.add]


def placing() -> Additions:
    site_map.show()
    return []


def foods() -> Additions:
    space = session.workspace()
    scenario = space.scenario
    if not scenario.has("commodities"):
        st.markdown("Start from cereal, pulses, oil, Super Cereal, sugar and salt, for 2,100 kcal a day.")
        arguments = reference.with_ration(scenario, GENERAL), "Added the usual general ration"
        st.button("Add the usual general ration", type="primary", on_click=session.saving(space.save), args=arguments)
        return []
    currency = scenario.settings.currency
    column = in_currency(TABLES["commodities"]["price_per_mt"], currency)
    st.markdown(safe(f"What a tonne costs at the suppliers, in {currency}."))
    with st.grid(3, min_column_width=220):
        for row, (food, price) in enumerate(scenario["commodities"][["name", "price_per_mt"]].to_numpy()):
            with st.container():
                saved_fields.number(food, price, column, name=f"price {row} {food}", save=partial(_save_price, food))
    ready_rows.show("commodities")
    return []


def _save_price(food: str, space: Workspace, price: float | None) -> None:
    space.save(with_food_value(space.scenario, food, "price_per_mt", price), "Changed a price")


def routes() -> Additions:
    scenario = session.scenario()
    with st.container(width=420):
        proposed = ready_rows.propose(scenario)
    if scenario.has("routes"):
        st.caption(f"The scenario has {count(scenario.size('routes'), 'route')}. Correct their costs under Tables.")
    return [] if proposed is scenario else [partial(session.workspace().save, proposed, "Added the proposed routes")]


STEPS = {
    "Where": ("Where is the operation?", where),
    "Camps": ("Who is to be fed?", camps),
    "Sources": ("Where does the food come from?", sources),
    "Map": ("Is every site in its place?", placing),
    "Foods": ("What will people eat, and what does it cost?", foods),
    "Routes": ("What does transport cost?", routes),
}


def offer_to_go_on(step: str | None, additions: Additions) -> None:
    """To that step, or to the plan if there is none. Going on saves the additions, so a refused entry blocks it."""
    label = f"Next: {step}" if step else "See the plan"
    tip = "First mend or remove what is marked in red." if refusals.any_shown() else None
    st.button(label, key="go on", help=tip, disabled=bool(tip), on_click=_go_on, args=(step, additions))
    if st.session_state.pop("guided start is done", False):
        st.switch_page("pages/overview.py")


@session.saving
def _go_on(step: str | None, additions: Additions) -> None:
    for add in additions:
        add()
    st.session_state.update({"step": step} if step else {"guided start is done": True})


def show_plan_so_far() -> None:
    if session.scenario().has("routes"):
        solving.show_status(solving.require_valid())
