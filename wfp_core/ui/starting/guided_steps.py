"""The guided start's steps. Each saves into the open scenario, so they can be taken in any order."""

import streamlit as st

from wfp_core.files import places, reference
from wfp_core.scenario.caseloads import GENERAL
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.model import Scenario
from wfp_core.ui.background import solving
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.common.typed_numbers import typed_figures
from wfp_core.ui.editing import ready_rows, settings_form
from wfp_core.ui.starting import site_entry
from wfp_core.ui.state import session
from wfp_core.wording import count


def where() -> None:
    space = session.workspace()
    countries = places.countries()
    if space.scenario.has("camps"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(safe(f"These steps add to “{space.scenario.settings.name}”."))
            st.button("Start a new scenario instead", on_click=start_blank)
    chosen = site_entry.country()
    key = f"choosing the country of {space.revision.id}"
    st.selectbox(
        "Country",
        countries,
        countries.index(chosen) if chosen else None,
        key=key,
        on_change=lambda: site_entry.set_country(st.session_state[key]),
        width=320,
    )
    settings_form.show([""], ("name", "days", "currency", "budget"))


@session.saving
def start_blank() -> None:
    blank = Scenario().with_settings(name="New scenario", days=30, currency="USD")
    session.workspace().create(blank, "Started from blank")


def camps() -> None:
    site_entry.add_by_name("camps", "One camp a line: its name, a comma and its people", "Adré, 120000\nDjabal, 36000")


def sources() -> None:
    left, right = st.columns(2)
    with left:
        label = "Suppliers, one town a line. If it is abroad, add a comma and its country."
        site_entry.add_by_name("suppliers", label, "Moundou market\nDouala port, Cameroon")
    with right:
        site_entry.add_by_name("hubs", "Hubs, if the food passes through any", "Abéché hub")


def foods() -> None:
    space = session.workspace()
    scenario = space.scenario
    if not scenario.has("commodities"):
        st.markdown("Start from cereal, pulses, oil, Super Cereal, sugar and salt, for 2,100 kcal a day.")
        arguments = reference.with_ration(scenario, GENERAL), "Added the usual general ration"
        st.button("Add the usual general ration", type="primary", on_click=session.saving(space.save), args=arguments)
        return
    st.markdown(safe(f"What a tonne costs at the suppliers, in {scenario.settings.currency}."))
    with st.grid(3, min_column_width=220):
        for row, (food, price) in enumerate(scenario["commodities"][["name", "price_per_mt"]].to_numpy()):
            key = f"price {space.revision.id} {row} {price}"
            st.text_input(safe(food), text_of(price), key=key, on_change=_set_price, args=(row, key))
    ready_rows.show("commodities")


@session.saving
def _set_price(row: int, key: str) -> None:
    space = session.workspace()
    table = space.scenario["commodities"]
    prices = table["price_per_mt"].tolist()
    [prices[row]] = typed_figures([st.session_state[key]])
    space.save(space.scenario.replace(commodities=table.assign(price_per_mt=prices)), "Changed a price")


def routes() -> None:
    scenario = session.scenario()
    with st.container(width=420):
        ready_rows.propose(scenario)
    if scenario.has("routes"):
        st.caption(f"The scenario has {count(scenario.size('routes'), 'route')}. Correct their costs under Tables.")
        solving.show_status(solving.require_valid())


STEPS = {
    "Where": ("Where is the operation?", where),
    "Camps": ("Who is to be fed?", camps),
    "Sources": ("Where does the food come from?", sources),
    "Map": ("Is every site in its place?", site_entry.place_on_map),
    "Foods": ("What will people eat, and what does it cost?", foods),
    "Routes": ("What does transport cost?", routes),
}
