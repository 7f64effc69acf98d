"""Mark which suppliers are local, regional or international, for the rules that count by origin."""

import streamlit as st

from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import TABLES
from wfp_core.ui.common import refusals
from wfp_core.ui.state import session
from wfp_core.wording import listing


def show(scenario: Scenario) -> None:
    names = scenario.array("suppliers", "name")
    held = scenario.array("suppliers", "origin")
    lacks_local = "local" not in held
    title = "No supplier is marked local yet" if lacks_local else "Which suppliers are local"
    revision = session.workspace().revision
    with st.expander(title, expanded=lacks_local, icon=":material/storefront:"):
        with st.container(horizontal=True):
            chosen = {
                origin: st.multiselect(
                    f"{origin.capitalize()} suppliers",
                    names.tolist(),
                    names[held == origin].tolist(),
                    key=f"origin {origin} {revision.id} {scenario.digest('suppliers')}",
                    placeholder="None",
                )
                for origin in TABLES["suppliers"]["origin"].choices
            }
        origins = {name: [origin for origin in chosen if name in chosen[origin]] for name in names}
        if twice := [name for name in origins if origins[name][1:]]:
            refusals.show(f"A supplier has one origin. Keep {listing(twice)} in only one list.")
        marked = ["".join(origins[name][:1]) for name in names]
        is_ready = not twice and marked != held.tolist()
        st.button("Save the origins", disabled=not is_ready, on_click=_save, args=(scenario, marked))


@session.saving
def _save(scenario: Scenario, origins: list[str]) -> None:
    changed = scenario.replace(suppliers=scenario["suppliers"].assign(origin=origins))
    session.workspace().save(changed, "Marked the suppliers' origins", scenario)
