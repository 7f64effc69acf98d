"""The country whose gazetteer and map the guided start uses."""

import streamlit as st

from wfp_core.files import countries, places
from wfp_core.scenario.routing import located
from wfp_core.scenario.tables import SITES
from wfp_core.ui.state import saved_fields, session


def country() -> str:
    """The one chosen for this scenario, or else where its sites are. Blank if neither is known."""
    if (chosen := saved_fields.kept("country")) in countries.listed():
        return chosen
    key = f"country found for {session.workspace().revision.id}"
    positions = located(session.scenario(), *SITES)
    if key not in st.session_state and len(positions):
        st.session_state[key] = places.country_of(positions)
    return str(st.session_state.get(key, ""))


def show() -> None:
    options = countries.listed()
    first = options.index(chosen) if (chosen := country()) else None
    save = saved_fields.keeping("country")
    saved_fields.field(st.selectbox, "Country", options, first, countries.shown, name="country", save=save, width=360)
