"""Before and after: what an import would do to the open scenario."""

import pandas as pd
import streamlit as st

from wfp_core.reports.scenario_changes import MOST_NAMED, BeforeAndAfter, Changes
from wfp_core.ui.common import widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.wording import count

_CHANGED = "font-weight: bold; background-color: #FFF4D6; color: #1B1B1B"
ROWS_IN_VIEW = 7


def show_changes(changes: Changes, name: str) -> None:
    with st.container(border=True):
        st.markdown(f"**What changes in “{safe(name)}”**")
        if not changes.figures and not changes.edits and not changes.deleted:
            st.markdown("The plan gets the same figures as before.")
        if changes.cautions:
            st.warning(widgets.bullets(changes.cautions), icon=":material/warning:")
        if len(changes.stale_prices) > MOST_NAMED:
            with st.expander(f"All {count(len(changes.stale_prices), 'old price')}"):
                widgets.dataframe(pd.DataFrame({"Old price": changes.stale_prices}), alt="Old prices that stay")
        for figure in changes.figures:
            _show_figure(figure)
        if changes.edits:
            st.markdown(widgets.bullets(changes.edits))


def _show_figure(figure: BeforeAndAfter) -> None:
    # Two rows may read alike, and a style needs each to have a label of its own.
    cells = figure.cells.reset_index(names=figure.title)
    styles = figure.is_changed.reset_index(drop=True).map(lambda is_changed: _CHANGED if is_changed else "")
    widgets.dataframe(
        cells,
        styles,
        hide_index=True,
        height=35 * (ROWS_IN_VIEW + 1) + 20 if len(cells) > ROWS_IN_VIEW else "auto",
        column_config={figure.title: st.column_config.Column(pinned=True)},
        alt=f"{figure.title}, before and after",
    )
    if figure.rows_left_out:
        st.caption(f"And {count(figure.rows_left_out, 'more row')} with changes.")
