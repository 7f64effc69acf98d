"""For a projector: one message a screen, and nothing to edit."""

import streamlit as st

from wfp_core.reports import summary
from wfp_core.ui import projector, shell, solving, widgets
from wfp_core.ui.text import safe

shell.enter()
result = solving.current_result()
if result.plan is None:
    solving.show_no_plan(result)
    st.stop()
plan, (story, messages) = result.plan, projector.story_of(result)
screen = projector.show_frame(story, screens=len(messages) + 2)

if screen == 0:
    widgets.lead(summary.headline(plan))
    with st.grid(3, min_column_width=280):
        for label, value in summary.key_figures(plan).items():
            st.metric(label, safe(value), border=True)
    solving.show_shortfall(result)
elif screen <= len(messages):
    widgets.lead(messages[screen - 1].title)
    widgets.chart(messages[screen - 1].chart, f"screen {screen}", still=True)
else:
    widgets.lead(story.summary[-1])
    st.markdown(widgets.bullets([summary.sourcing_finding(plan), summary.assurance(result), *story.assumptions[:1]]))
