"""The presentation view's frame: large type, no sidebar, and only Back, Next and Exit."""

from functools import lru_cache

import streamlit as st

from wfp_core.reports.budget_tables import BudgetTable
from wfp_core.reports.nourishment import shortfall_tag
from wfp_core.reports.story import Message, Story
from wfp_core.solver.result import Result
from wfp_core.ui.common.escaping import safe
from wfp_core.wording import shorten

CHART_HEIGHT = 530
NARROWEST_SCREEN = 690
LARGEST_FONT = 18
_STYLE = """<style>
[data-testid="stSidebar"], [data-testid="stHeader"], .you-are-here { display: none; }
[data-testid="stMain"] [data-testid="stMainBlockContainer"] { padding: 0 2.4rem 0.5rem; }
h3 { font-size: clamp(1.5rem, 2.4vw, 2.6rem) !important; color: #14506B; }
[data-testid="stMetric"] { padding: 3.2vh 2vw; }
[data-testid="stMetricValue"] { font-size: clamp(1.7rem, 3.2vw, 4rem) !important; }
[data-testid="stMetricLabel"] p, li { font-size: clamp(1.2rem, 1.8vw, 2rem) !important; }
.budget-table { font-size: clamp(1rem, 2.7vh, 1.8rem); line-height: 1.3; }
</style>"""


@lru_cache(maxsize=4)
def story_of(result: Result) -> tuple[Story, list[BudgetTable], list[Message]]:
    with Story(result).for_donors() as story:
        messages = story.messages(NARROWEST_SCREEN, CHART_HEIGHT, 14)
        budget = story.budget[:1]
    for chart in (message.chart for message in messages if message.topic not in ("map", "stock", "spending")):
        font = min(LARGEST_FONT, max(11, round(LARGEST_FONT * CHART_HEIGHT / (1.15 * chart.layout.height))))
        height = min(CHART_HEIGHT, round(2.4 * chart.layout.height))
        chart.update_layout(
            height=height, font_size=font, xaxis_title_font_size=font, xaxis_nticks=4, xaxis_tickangle=0
        )
    for chart in (message.chart for message in messages if message.topic in ("stock", "spending")):
        chart.update_layout(height=CHART_HEIGHT - 40, font_size=16)
    return story, budget, messages


def show_frame(story: Story, screens: int) -> int:
    """Returns which screen to show, counted from 0."""
    st.html(_STYLE)
    screen: int = min(st.session_state.get("screen", 0), screens - 1)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(safe(f"{shorten(story.name, 40)} · {screen + 1} of {screens}"))
        if not story.plan.meets_targets:
            st.badge(safe(shortfall_tag(story.plan)), icon=":material/warning:", color="orange")
        for label, key, step in (("Back", "Left", -1), ("Next", "Right", 1)):
            is_end = not 0 <= screen + step < screens
            st.button(
                label,
                shortcut=key,
                disabled=is_end,
                on_click=st.session_state.update,
                args=({"screen": screen + step},),
            )
        if st.button("Exit", icon=":material/close:"):
            st.session_state["screen"] = 0
            st.switch_page("pages/overview.py")
    return screen
