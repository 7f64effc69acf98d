"""The buttons that act on a shortage. They change the open scenario or, on an Explore page, make a new one."""

from collections.abc import Callable

import streamlit as st

from wfp_core.analysis.what_if import named_after, with_goal
from wfp_core.scenario.model import Scenario
from wfp_core.ui.state import session


def _offer_to_keep(changed: Scenario, change: str) -> None:
    st.button(
        f"Keep a copy with {change}",
        icon=":material/save:",
        help="It becomes a new scenario. The open one stays as it is.",
        on_click=session.keep,
        args=(named_after(changed, [change]),),
    )


def offer_mend(mended: Scenario) -> None:
    space = session.workspace()
    if space.is_exploring:
        _offer_to_keep(mended, "the mend")
        return
    st.button(
        "Apply the mend",
        type="primary",
        help="You can undo it in the tables.",
        on_click=session.saving(space.save),
        args=(mended, "Applied the mend"),
    )


def offer_fair_shares(scenario: Scenario, try_it: Callable[[], None] | None = None) -> None:
    """`try_it` is for a page that can show another goal without saving anything."""
    if try_it:
        st.button("Plan for fair shares", on_click=try_it)
    elif session.workspace().is_exploring:
        _offer_to_keep(with_goal(scenario, "fair-shares"), "fair shares")
    else:
        st.button("Plan for fair shares", on_click=session.set_goal, args=("fair-shares",))
