"""Edit the open scenario's tables. Every edit is saved at once."""

import streamlit as st

from wfp_core.files.csv_text import csv_bytes
from wfp_core.scenario.checks import validate
from wfp_core.scenario.features import tables_shown
from wfp_core.scenario.problems import errors
from wfp_core.scenario.tables import TABLES
from wfp_core.ui.background import solving
from wfp_core.ui.common import widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.editing import editor, more_features, ready_rows, settings_form
from wfp_core.ui.frame import shell
from wfp_core.ui.grids.views import view_of
from wfp_core.ui.state import session
from wfp_core.wording import count, listing

shell.enter()
space = session.workspace()
scenario = space.scenario
revision = space.revision
step = session.saving(space.step)
problems = validate(scenario)
features = more_features.features()

with st.container(horizontal=True, vertical_alignment="center"):
    widgets.lead(scenario.settings.name)
    st.container(key="saved", width="content").caption(f"Saved, revision {revision.number}", width="content")
    more_features.show()
    st.button("Undo", icon=":material/undo:", disabled=not revision.undo_to, on_click=step, kwargs={"back": True})
    st.button("Redo", icon=":material/redo:", disabled=not revision.redo_to, on_click=step, kwargs={"back": False})
status = st.container(key="status")

table = editor.chosen_table(tables_shown(scenario, features))
with st.container(horizontal=True, vertical_alignment="center"):
    st.caption(safe(TABLES[table].help + " This table is optional." * (not TABLES[table].required)))
    measure = editor.chosen_measure(table)
    ready_rows.show(table)
    st.download_button(
        "CSV", lambda: csv_bytes(scenario[table]), f"{table}.csv", on_click="ignore", icon=":material/download:"
    )

own = [problem for problem in problems if problem.table == table]
with st.container():
    if table == "settings":
        settings_form.show(features)
with st.expander("As a table", expanded=bool(own)) if table == "settings" else st.container():
    editor.show_grid(view_of(scenario, table, measure, features), own)

with status:
    if found := errors(problems):
        where = listing(dict.fromkeys(TABLES[problem.table].label for problem in found))
        st.empty()  # the error then takes the place of a progress bar, and does not push the grid down from above it
        st.error(f"No plan yet: {count(len(found), 'error')} to mend, in {where}.", icon=":material/error:")
    else:
        solving.show_status(scenario)
