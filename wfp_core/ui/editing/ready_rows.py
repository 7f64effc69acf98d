"""Ways to fill a table without typing it all."""

import pandas as pd
import streamlit as st

from wfp_core.files import reference
from wfp_core.scenario.caseloads import GENERAL
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.routing import located, propose_routes
from wfp_core.scenario.tables import SITES
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.common.number_fields import amount, number_field
from wfp_core.ui.state import session
from wfp_core.wording import count, listing

_POPOVER = "filler"


def show(table: str) -> None:
    space = session.workspace()
    if table == "routes":
        _routes(space.scenario)
    elif table in ("commodities", "nutrition"):
        _foods(space.scenario)
    elif table == "nutrients":
        tip = "2,100 kcal and 11 other nutrients, each with its source. Nutrients you already have are not changed."
        _offer("Add the general ration's requirements", reference.with_requirements(space.scenario), tip)
    elif table == "ration_limits":
        with st.popover("Add a ready ration", icon=":material/playlist_add:", on_change="rerun", key=_POPOVER):
            st.caption("Illustrative starting points. You add the prices, and the people under Caseloads.")
            for name in reference.ready_rations()[1:]:
                _offer(name, reference.with_ration(space.scenario, name))
                if left_out := reference.limits_left_out(space.scenario, name):
                    st.warning(safe(f"It will have no limit for {listing(left_out)}: your unit cannot be converted."))
    elif table == "food_groups":
        tip = "For the groups that your commodities are in: Cereals, Pulses, Oils and so on."
        _offer("Add the usual ranges", reference.with_group_ranges(space.scenario), tip)


@session.saving
def _add(changed: Scenario, label: str, base: Scenario) -> None:
    session.workspace().save(changed, label, base)
    st.session_state[_POPOVER] = False


def _offer(label: str, changed: Scenario, tip: str | None = None, key: str | None = None) -> None:
    base = session.scenario()
    arguments = (changed, label, base)
    st.button(label, key, tip, icon=":material/playlist_add:", disabled=changed == base, on_click=_add, args=arguments)


def _foods(scenario: Scenario) -> None:
    with st.popover("Add common foods", icon=":material/playlist_add:", on_change="rerun", key=_POPOVER) as box:
        if not box.open:
            return
        foods = reference.reference("foods")["commodity"]
        chosen = st.multiselect("Foods", foods[~foods.isin(scenario["commodities"]["name"])].tolist())
        st.caption("They come with sourced nutrient values, usual ranges, portions and packs. You add the prices.")
        _offer("Add these foods", reference.with_foods(scenario, chosen) if chosen else scenario)
        tip = "Cereal, pulses, oil, Super Cereal, sugar and salt, with the requirements, in steps of 5 g."
        _offer("Add the usual general ration", reference.with_ration(scenario, GENERAL), tip)


def _routes(scenario: Scenario) -> None:
    box = st.popover("Propose routes", icon=":material/route:", on_change="rerun", key=_POPOVER)
    if box.open:
        with box:
            propose(scenario)


def propose(scenario: Scenario) -> Scenario:
    """Returns the scenario with the routes on offer."""
    currency = scenario.settings.currency
    nearest = number_field("Join each site to its nearest", 2, amount(1, 20, is_whole=True))
    rate = number_field(f"Rate ({currency} per tonne-km)", placeholder="Your transporters' rate")
    detour = number_field("Detour factor", 1.3, amount(1, 5), help="Road distance over straight-line distance.")
    sites = scenario.names()
    if unplaced := sites[~sites.isin(located(scenario, *SITES).index)].tolist():
        st.caption(safe(f"Left out, for lack of coordinates: {listing(unplaced)}."))
    if rate is None or not (nearest and detour):
        _offer("Add the routes", scenario, key="add routes")
        return scenario
    routes = propose_routes(scenario, int(nearest), rate, detour)
    st.caption("They become ordinary rows, marked as estimates. Routes you already have are not changed.")
    changed = scenario.replace(routes=pd.concat([scenario["routes"], routes])) if len(routes) else scenario
    _offer(f"Add {count(len(routes), 'route')}", changed, key="add routes")
    return changed
