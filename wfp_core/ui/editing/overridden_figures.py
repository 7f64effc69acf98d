"""Say so when dated rows override a usual figure that was just edited, and offer to change those periods too."""

from collections.abc import Callable

import streamlit as st

from wfp_core.scenario.caseloads import GENERAL
from wfp_core.scenario.cells import number_of
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.tables import TABLES
from wfp_core.scenario.usual_figures import Override, overrides, with_dated_figures_scaled, with_usual_figures_holding
from wfp_core.ui.common import widgets
from wfp_core.ui.state import session
from wfp_core.wording import count, months, route

MOST_LISTED = 3


def show() -> None:
    if not (found := _overrides()):
        return
    lines = [_sentence(session.scenario(), override) for override in found[:MOST_LISTED]]
    if len(found) > MOST_LISTED:
        lines.append(f"The same goes for {count(len(found) - MOST_LISTED, 'more figure')}.")
    with st.container(gap="xsmall", key="overridden"):
        st.warning(widgets.bullets(lines), icon=":material/calendar_month:")
        with st.container(horizontal=True):
            st.button(
                "Use it in those months too", type="primary", on_click=_change, args=(with_usual_figures_holding,)
            )
            if all(override.ratio for override in found):
                tip = (
                    "Each month rises or falls by the same share as the usual figure, so the seasons keep their shape."
                )
                st.button("Change them in proportion", help=tip, on_click=_change, args=(with_dated_figures_scaled,))
            st.button("Leave those months", on_click=_forget)


def _overrides() -> list[Override]:
    space = session.workspace()
    return overrides(space.scenario, space.inbox.former_figures.get(space.revision.id, {}))


def _sentence(scenario: Scenario, override: Override) -> str:
    table = TABLES[override.figure.table]
    names = override.figure.subject
    subject = route(*names) if table.name == "route_changes" else ", ".join(n for n in names if n and n != GENERAL)
    periods = periods_of(scenario).names
    when = months((periods[at] for at in override.dated), periods)
    unused = "at all" if len(override.dated) == len(periods) else f"in {when}"
    value = number_of(override.now)
    figure = "the blank" if not override.now else f"“{override.now}”" if value is None else f"{value:,.15g}"
    label = table[override.figure.measure].label
    return f"{subject}, {label}: {figure} is not used {unused}, because the {table.label} table overrides it."


@session.saving
def _change(change: Callable[[Scenario, list[Override]], Scenario]) -> None:
    space = session.workspace()
    space.follow(None, space.library.heads())
    space.save(change(space.scenario, _overrides()), "Changed the months with the usual figure")
    _forget()


def _forget() -> None:
    space = session.workspace()
    space.inbox.former_figures.pop(space.revision.id, None)
