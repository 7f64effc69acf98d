"""For a projector: one message a screen, and nothing to edit."""

import streamlit as st

from wfp_core.reports import summary
from wfp_core.ui.background import solving
from wfp_core.ui.common import widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.frame import shell
from wfp_core.ui.presenting import projector
from wfp_core.wording import rounded_money

shell.enter()
result = solving.current_result()
if result.plan is None:
    solving.show_no_plan(result)
    st.stop()
plan = result.plan
story, budget, messages = projector.story_of(result)
screen = projector.show_frame(story, screens=len(budget) + len(messages) + 2)

if screen == 0:
    with rounded_money():
        headline = summary.headline(plan)
        figures = summary.key_figures(plan)
    widgets.lead(headline)
    with st.grid(3, min_column_width=280):
        for label, value in figures.items():
            st.metric(label, safe(value), border=True)
    solving.show_shortfall(result)
elif screen <= len(budget):
    widgets.lead(budget[0].title)
    st.html(budget[0].html)
    st.caption(safe(budget[0].note))
elif screen <= len(budget) + len(messages):
    message = messages[screen - len(budget) - 1]
    widgets.lead(message.title)
    widgets.chart(message.chart, f"screen {screen}", still=True)
else:
    widgets.lead(story.summary[-1])
    notes = filter(None, [story.unused, plan.scenario.settings.notes])
    st.markdown(widgets.bullets([summary.sourcing_finding(plan), *notes]))
