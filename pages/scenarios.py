"""The library: start, open, rename, copy, delete and restore."""

import streamlit as st

from wfp_core.files.examples import EXAMPLES, example
from wfp_core.ui.common import widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.frame import shell
from wfp_core.ui.starting import backup_controls, guided_steps, library_list
from wfp_core.ui.state import session
from wfp_core.wording import count

shell.enter()
space = session.workspace()
heads = space.library.heads()
create = session.saving(space.create)

widgets.lead(f"Your library holds {count(len(heads), 'scenario')}, saved on this computer as you edit.")
with st.container(horizontal=True):
    if st.button("Start from blank", icon=":material/add:", on_click=guided_steps.start_blank):
        st.switch_page("pages/start.py")
    for start in map(example, EXAMPLES):
        label = safe(f"Start from “{start.settings.name}”")
        st.button(label, icon=":material/lightbulb:", on_click=create, args=(start, "Started from an example"))

for head in sorted(heads, key=lambda each: each.name.casefold()):
    library_list.show_entry(head)
library_list.show_history()
library_list.show_deleted()
backup_controls.show()
