"""From nothing to a plan, one question at a time."""

import streamlit as st

from wfp_core.ui.common import widgets
from wfp_core.ui.frame import shell
from wfp_core.ui.starting import guided_steps

shell.enter()
steps = list(guided_steps.STEPS)
step = st.segmented_control(
    "Step", steps, default=steps[0], required=True, key="step", bind="query-params", label_visibility="collapsed"
)
question, show = guided_steps.STEPS[step]

with st.container(horizontal=True, vertical_alignment="center"):
    widgets.lead(question)
    if later := steps[steps.index(step) + 1 :]:
        st.button(f"Next: {later[0]}", on_click=st.session_state.update, args=({"step": later[0]},))
    else:
        st.page_link("pages/overview.py", label="See the plan", icon=":material/map:")
show()
