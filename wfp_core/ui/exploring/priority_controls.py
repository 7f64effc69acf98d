"""The Funding page's controls for vulnerability groups, targets, floors and the order of protection.

Each takes a scenario and returns it changed, with words for the change. Nothing is saved.
"""

import numpy as np
import streamlit as st

from wfp_core.scenario.caseloads import caseloads_of, ration_names
from wfp_core.scenario.cells import scaled
from wfp_core.scenario.groups import merge_rations, people_on, rations_like, split_ration, with_priorities
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.priorities import Priorities, priorities_of
from wfp_core.scenario.tables import TABLES
from wfp_core.ui.common import refusals
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.common.number_fields import amount, number_field
from wfp_core.ui.exploring.what_if_controls import Change
from wfp_core.ui.state import session
from wfp_core.wording import listing, number, people, percent, span

MOST_GROUPS = 8
_CLEARED = "priorities cleared"
_PERCENT = amount(high=100, unit="%")
_WIDTHS = (3, 2, 2, 2)
_HEADINGS = {"target": "Target (%)", "floor": "Floor (%)", "priority": "Order (1 is first)"}
_HOW = (
    "The target is the share of a full ration to plan for. When food or money is short, every group first gets its "
    "floor. Then those that come first get their target, then the next, and so on."
)


def _key(name: str) -> str:
    """The choices last until they are cleared, or the scenario is edited or another opened."""
    revision = session.workspace().revision
    return f"priorities {name} {revision.id} {revision.number} {st.session_state.get(_CLEARED, 0)}"


def _clear() -> None:
    st.session_state[_CLEARED] = st.session_state.get(_CLEARED, 0) + 1


def show(scenario: Scenario) -> Change:
    with st.expander("Priorities and vulnerability groups", icon=":material/diversity_3:"):
        st.caption(_HOW)
        fields = st.container()
        scenario, grouped = _groups(scenario)
        with fields:
            scenario, ordered = _priorities(scenario)
            _point_out_missing_floors(scenario)
        changes = [*grouped, *ordered]
        st.button(
            "Clear these changes",
            icon=":material/restart_alt:",
            disabled=not changes and not refusals.any_shown(),
            on_click=_clear,
        )
    return scenario, changes


def _groups(scenario: Scenario) -> Change:
    names = ration_names(scenario)
    st.markdown("**Split a caseload into groups**")
    ration = names[0]
    changes = []
    if names[1:]:
        with st.container(horizontal=True):
            ration = st.selectbox("The people on", names, key=_key("ration"), persist_state="session", width=260)
            alike = rations_like(scenario, ration)
            if alike and (merged := _chosen_to_merge(ration, alike)):
                scenario = merge_rations(scenario, merged, ration)
                changes.append(f"{listing(merged, 3)} merged")
    if not (groups := _typed_groups(ration)):
        return scenario, changes
    try:
        scenario = split_ration(scenario, ration, groups)
    except ValueError as error:
        refusals.show(f"The groups are not used. {error}")
        return scenario, changes
    if ration in ration_names(scenario):
        st.caption(safe(f"The other {percent(1 - sum(groups.values()))} stay on {ration}, in every camp."))
    return scenario, [*changes, listing((f"{percent(share)} {name}" for name, share in groups.items()), 3)]


def _chosen_to_merge(ration: str, alike: list[str]) -> list[str]:
    return st.multiselect(
        "Merge back into it first",
        alike,
        placeholder="No other group",
        key=_key(f"merge {ration}"),
        persist_state="session",
        width=360,
        help="To undo an earlier split, or to split again by other percentages.",
    )


def _typed_groups(ration: str) -> dict[str, float]:
    """There is always one blank line after the last that is filled."""
    keys = [(_key(f"group {ration} {at}"), _key(f"percent {ration} {at}")) for at in range(MOST_GROUPS)]
    filled = [at for at, pair in enumerate(keys) if any(st.session_state.get(key) for key in pair)]
    groups: dict[str, float] = {}
    for at, (name_key, share_key) in enumerate(keys[: max(filled, default=-1) + 2], 1):
        left, right, remark = st.columns((3, 2, 4), vertical_alignment="bottom")
        typed = left.text_input(
            f"Name of group {at}", placeholder="Such as Most vulnerable", key=name_key, persist_state="session"
        )
        name = " ".join(typed.split())
        with right:
            share = _share_field(f"People in group {at} (%)", None, key=share_key)
        if name.casefold() in map(str.casefold, groups):
            refusals.show(f"“{name}” is named twice, so its second line is not used.")
        elif name and share is not None:
            groups[name] = share
        elif name or share is not None:
            remark.caption("Not used until it has a name and a percentage.")
    return groups


def _share_field(label: str, share: float | None, **options: str) -> float | None:
    """A share from 0 to 1, typed as a percentage."""
    shown = None if share is None else scaled(share, 100)
    typed = number_field(label, shown, _PERCENT, persist_state="session", **options)
    if typed == shown or typed is None:
        return None if typed is None else share
    if 0 < typed <= 1:
        st.caption(f"Read as {number(typed)}%, not {number(100 * typed)}%.")
    return scaled(typed, 0.01)


def _priorities(scenario: Scenario) -> Change:
    for column, heading in zip(st.columns(_WIDTHS), ("Group", *_HEADINGS.values()), strict=True):
        column.markdown(f"**{heading}**")
    caseloads = caseloads_of(scenario)
    changed = scenario
    for at, ration in enumerate(caseloads.rations):
        if not (is_own := caseloads.ration == at).any():
            continue
        if not (cells := _typed_cells(scenario, ration, priorities_of(scenario, caseloads[is_own]))):
            continue
        tried = with_priorities(changed, ration, cells)
        if (tried.figures("ration_shares", "floor") > tried.figures("ration_shares", "target", 1.0)).any():
            refusals.show(f"The figures for {ration} are not used. Its floor must be no higher than its target.")
        else:
            changed = tried
    if changed == scenario:
        return scenario, []
    return changed, ["other priorities" if session.scenario().has("ration_shares") else "priorities"]


def _point_out_missing_floors(scenario: Scenario) -> None:
    """Floors come before the order, so a group that was meant to be protected can be the last to get anything."""
    caseloads = caseloads_of(scenario)
    target, floor, rank = priorities_of(scenario, caseloads)
    waits = (floor == 0) & (target > 0) & (rank < rank[floor > 0].max(initial=0))
    if names := [caseloads.rations[at] for at in np.unique(caseloads.ration[waits])]:
        told = f"With no floor, those on {listing(names)} get nothing until groups later in the order have theirs."
        st.info(safe(told), icon=":material/info:")


def _typed_cells(scenario: Scenario, ration: str, own: Priorities) -> dict[str, float | None]:
    """Those that differ from the scenario's. A figure that varies by month stays as it is until one is typed."""
    name, *places = st.columns(_WIDTHS, vertical_alignment="center")
    by_period = people_on(scenario, [ration]).sum(axis=1)
    most = "up to " * bool(np.ptp(by_period)) + people(by_period.max())
    name.markdown(safe(f"{ration}: {most}"))
    cells = {}
    for place, column, figures, blank in zip(places, _HEADINGS, own, (1.0, 0.0, 1.0), strict=True):
        is_share = column != "priority"
        low, high = (number(each * (100 if is_share else 1)) for each in (figures.min(), figures.max()))
        varies = np.ptp(figures) > 0
        now = None if varies or figures[0] == blank else float(figures[0])
        key = _key(f"{column} {ration} {now}")
        label = f"{column.capitalize()} for {ration}"
        placeholder = f"{span(low, high)}, by month" if varies else number(blank * (100 if is_share else 1))
        options = {"key": key, "placeholder": placeholder, "label_visibility": "collapsed"}
        with place:
            if is_share:
                typed = _share_field(label, now, **options)
            else:
                typed = number_field(label, now, TABLES["ration_shares"][column], persist_state="session", **options)
        is_mistyped = typed is None and st.session_state[key].strip()
        if typed != now and not is_mistyped:
            cells[column] = typed
    return cells
