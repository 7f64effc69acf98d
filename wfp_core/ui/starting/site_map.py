"""Place or move a site by clicking on the map."""

import pandas as pd
import streamlit as st

from wfp_core.charts.placing_map import placing_map
from wfp_core.files import places
from wfp_core.scenario.placing import moved
from wfp_core.scenario.routing import located
from wfp_core.scenario.tables import SITES
from wfp_core.ui.common import widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.starting.country_choice import country
from wfp_core.ui.state import session
from wfp_core.wording import listing

CLOSEST_DEGREES = 0.1
ZOOM_STEP = 4.0


def show() -> None:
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
