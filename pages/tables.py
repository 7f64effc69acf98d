"""Edit the open scenario's tables. Every edit is saved at once."""

import streamlit as st

from wfp_core.files.csv_text import csv_bytes
from wfp_core.scenario.checks import validate
from wfp_core.scenario.features import tables_shown
from wfp_core.scenario.problems import errors
from wfp_core.scenario.tables import TABLES
from wfp_core.ui import editor, extending, fillers, session, shell, solving, widgets
from wfp_core.ui.grid import View
from wfp_core.ui.text import safe
from wfp_core.wording import count, listing

shell.enter()
space = session.workspace()
scenario, revision, step = space.scenario, space.revision, session.saving(space.step)
problems, features = validate(scenario), extending.features()

with st.container(horizontal=True, vertical_alignment="center"):
    widgets.lead(scenario.settings.name)
    st.caption(f"Saved, revision {revision.number}", width="content")
    extending.show()
    st.button("Undo", icon=":material/undo:", disabled=not revision.undo_to, on_click=step, kwargs={"back": True})
    st.button("Redo", icon=":material/redo:", disabled=not revision.redo_to, on_click=step, kwargs={"back": False})
status = st.container(key="status")

table = st.pills(
    "Table",
    tables_shown(scenario, features),
    default="camps",
    required=True,
    format_func=lambda name: TABLES[name].label,
    key="table",
    bind="query-params",
    label_visibility="collapsed",
)
with st.container(horizontal=True, vertical_alignment="center"):
    st.caption(safe(TABLES[table].help + " This table is optional." * (not TABLES[table].required)))
    tip = (
        "A drop-down ignores a pasted name that it does not list. Turn them off to paste any name and have it checked."
    )
    measure = editor.chosen_measure(table)
    has_names = not measure and any(column.refers_to for column in TABLES[table].columns)
    drop_downs = not has_names or st.toggle("Drop-downs", True, help=tip)
    fillers.show(table)
    st.download_button(
        "CSV", lambda: csv_bytes(scenario[table]), f"{table}.csv", on_click="ignore", icon=":material/download:"
    )

own = [problem for problem in problems if problem.table == table]
with st.container(key="above-grid"):
    if table == "settings":
        editor.show_settings(features)
view = View(table, measure, drop_downs, features)
with st.expander("As a table", expanded=bool(own)) if table == "settings" else st.container():
    grid = editor.show_grid(view)
if grid.effects:
    st.info(widgets.bullets(grid.effects), icon=":material/sync:")
widgets.problems(grid.placed(scenario, own))
st.caption(safe(editor.grid_hint(view)))

with status:
    if found := errors(problems):
        where = listing(dict.fromkeys(TABLES[problem.table].label for problem in found))
        st.error(f"No plan yet: {count(len(found), 'error')} to mend, in {where}.", icon=":material/error:")
    else:
        solving.show_status(scenario)
