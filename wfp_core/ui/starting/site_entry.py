"""Add sites by name, showing where the gazetteer puts each, and place or move one on the map."""

import re

import pandas as pd
import streamlit as st

from wfp_core.charts.placing_map import placing_map
from wfp_core.files import places
from wfp_core.scenario.placing import moved, with_sites
from wfp_core.scenario.routing import located
from wfp_core.scenario.tables import SITES, TABLES
from wfp_core.ui.common import widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.common.typed_numbers import typed_number
from wfp_core.ui.state import session
from wfp_core.wording import count, listing

CLOSEST_DEGREES = 0.1
ZOOM_STEP = 4.0
_NOWHERE = "Not listed: I will place it on the map"


def country() -> str:
    """The one chosen for this scenario, or else where its sites are."""
    space = session.workspace()
    key = f"country of {space.revision.id}"
    positions = located(space.scenario, *SITES)
    if key not in st.session_state and len(positions):
        st.session_state[key] = places.country_of(positions)
    return str(st.session_state.get(key, ""))


def set_country(name: str) -> None:
    st.session_state[f"country of {session.workspace().revision.id}"] = name or ""


def add_by_name(table: str, label: str, example: str) -> None:
    scenario = session.scenario()
    key = f"new {table}"
    text = st.text_area(
        label, key=key, placeholder=example, height=110, help="Press Ctrl+Enter, or click outside the box."
    )
    rows = []
    taken = set(scenario.names())
    for line in filter(str.strip, text.splitlines()):
        name, rest = (part.strip() for part in [*re.split(r"[\t;,]", line, maxsplit=1), ""][:2])
        if name in taken or not name:
            st.error(safe(f"“{line}” is left out, as every site needs a name of its own."))
        elif table == "camps" and typed_number(rest) is None:
            st.error(safe(f"“{line}” is left out. Write the name, a comma and the number of people."))
        else:
            taken.add(name)
            where = _chosen_place(table, name, "" if table == "camps" else rest)
            rows.append({"name": name, **where, **({"people": typed_number(rest)} if table == "camps" else {})})

    @session.saving
    def add() -> None:
        space = session.workspace()
        space.save(with_sites(space.scenario, table, pd.DataFrame(rows)), f"Added {table}")
        st.session_state[key] = ""

    st.button(
        f"Add {count(len(rows), TABLES[table].noun)}" if rows else f"Look the {table} up",
        type="primary" if rows else "secondary",
        on_click=add if rows else None,
    )
    if scenario.has(table):
        st.caption(safe(f"In the scenario: {listing(scenario[table]['name'], 12)}."))


def _chosen_place(table: str, name: str, other_country: str) -> dict[str, float]:
    """Only a place of that very name is chosen unasked."""
    named = [each for each in places.countries() if each.casefold() == other_country.casefold()]
    found = places.search(name, named[0] if named else country())
    options = {places.described(place): place for _, place in found.iterrows()}
    first = 0 if found["is_exact"].any() else len(options)
    chosen = st.selectbox(
        safe(f"{name} is at"), [*options, _NOWHERE], first, key=f"place of {table} {name} {len(options)}"
    )
    return {} if chosen == _NOWHERE else {axis: options[chosen][axis] for axis in ("latitude", "longitude")}


def place_on_map() -> None:
    scenario = session.scenario()
    sites = scenario.names().tolist()
    positions = located(scenario, *SITES)
    if not sites or not country():
        st.info("Choose a country and add some sites first.")
        return
    unplaced = [name for name in sites if name not in positions.index]
    if st.session_state.get("site to place") not in sites:
        st.session_state["site to place"] = (unplaced or sites)[0]
    left, right = st.columns([1, 2])
    with left:
        site = st.selectbox("Site to place or move", sites, key="site to place")
        view = st.session_state.setdefault(f"view of {site} {country()}", _first_view(site, positions))
        st.markdown("Click where it is. The map then comes closer, so click again to be more exact.")
        st.button("Zoom out", on_click=view.update, kwargs={"degrees": min(view["degrees"] * ZOOM_STEP, 60)})
        if site in positions.index:
            st.caption(safe(f"{site} is at {positions['latitude'][site]:g}, {positions['longitude'][site]:g}."))
        if unplaced:
            st.warning(safe(f"Not on the map yet: {listing(unplaced)}."))
    with right:
        clicked = widgets.chart(
            placing_map(scenario, **view), f"placing {session.workspace().revision.number} {view}", clickable=True
        )
    if clicked:
        latitude, longitude = map(float, clicked)
        session.saving(session.workspace().save)(moved(scenario, site, latitude, longitude), f"Moved {site}")
        view.update(latitude=latitude, longitude=longitude, degrees=max(view["degrees"] / ZOOM_STEP, CLOSEST_DEGREES))
        st.rerun()


def _first_view(site: str, positions: pd.DataFrame) -> dict[str, float]:
    if site in positions.index:
        return {"latitude": positions["latitude"][site], "longitude": positions["longitude"][site], "degrees": 3.0}
    own = places.gazetteer()[places.gazetteer()["country"] == country()][["latitude", "longitude"]]
    middle = (own.min() + own.max()) / 2
    return {
        "latitude": middle["latitude"],
        "longitude": middle["longitude"],
        "degrees": 1 + 1.1 * (own.max() - own.min()).max(),
    }
