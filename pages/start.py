"""From nothing to a plan, one question at a time."""

from itertools import pairwise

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
following = dict(pairwise(steps)).get(step)

heading = st.container(horizontal=True, vertical_alignment="center")
with heading:
    widgets.lead(question)
additions = show()
with heading:
    guided_steps.offer_to_go_on(following, additions)
if following is None:
    guided_steps.show_plan_so_far()
