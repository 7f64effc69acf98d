"""The library: start, open, rename, copy, delete and restore."""

import streamlit as st

from wfp_core.files.examples import EXAMPLES, example
from wfp_core.scenario.model import Scenario
from wfp_core.ui import session, shelf, shell, widgets
from wfp_core.ui.text import safe
from wfp_core.wording import count

shell.enter()
space = session.workspace()
heads, create = space.library.heads(), session.saving(space.create)

widgets.lead(f"Your library holds {count(len(heads), 'scenario')}, saved on this computer as you edit.")
with st.container(horizontal=True):
    blank = Scenario().with_settings(name="New scenario", days=30, currency="USD")
    if st.button("Start from blank", icon=":material/add:", on_click=create, args=(blank, "Started from blank")):
        st.switch_page("pages/tables.py")
    for start in map(example, EXAMPLES):
        label = safe(f"Start from “{start.settings.name}”")
        st.button(label, icon=":material/lightbulb:", on_click=create, args=(start, "Started from an example"))

for head in sorted(heads, key=lambda each: each.name.casefold()):
    shelf.show_entry(head)
shelf.show_history()
shelf.show_deleted()
st.caption(safe(f"The library is the file {space.library.path}"))
