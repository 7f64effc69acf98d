"""The brief, the slides and the workbook."""

from functools import partial

import streamlit as st

from wfp_core.analysis import compare
from wfp_core.reports.formats import REPORTS
from wfp_core.reports.story import SECTIONS, Story
from wfp_core.ui.background import solving, studies
from wfp_core.ui.common import widgets
from wfp_core.ui.frame import shell
from wfp_core.ui.presenting import cover_form
from wfp_core.ui.state import session
from wfp_core.ui.state.revisions import scenario_names

shell.enter()
result, plan = solving.require_plan()
space = session.workspace()
heads = {head.id: head for head in space.library.heads() if head.id != space.revision.id}
names = scenario_names(list(heads.values()))

widgets.lead("Three ways to share this plan. All open offline, and the workbook has the exact figures.")
buttons = st.container()
with st.container(border=True):
    st.markdown("**The title page**")
    cover, day = cover_form.show()
with st.container(border=True):
    st.markdown("**In the brief and the slides**")
    applies = {"Pipeline and orders": bool(plan.periods), "Cash": len(plan.cash) > 0}
    sections = [name for name in SECTIONS if applies.get(name, True)]
    with st.container(horizontal=True):
        left_out = frozenset(
            name for name in sections if not st.checkbox(name, True, f"with {name}", persist_state="session")
        )
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        other = st.selectbox(
            "A comparison with",
            list(names),
            None,
            names.__getitem__,
            f"compared with {space.revision.id}",
            placeholder="No other scenario",
            width=360,
            persist_state="session",
        )
        with_funding = st.checkbox("The funding curve", key="with the funding curve", persist_state="session")
        with_stress = st.checkbox("The stress test", key="with the stress test", persist_state="session")
with st.container():
    st.empty()
    earlier = studies.other_result(space.library.read(heads[other]), "compared") if other else None
    story = Story(
        result,
        day=day,
        cover=cover,
        left_out=left_out,
        fair=solving.fair_result_so_far(result),
        comparison=compare(earlier, result) if earlier else None,
        funding_curve=studies.funding_curve(plan.scenario) if with_funding else None,
        losses=studies.stress_test(result, studies.usual_losses(plan)) if with_stress else None,
    )

offers = {
    ".html": ("brief", "article", "A summary to read in a minute, then the map, costs and nutrition. Prints to A4."),
    ".pptx": ("slides", "slideshow", "One finding a slide, with charts that you can edit in PowerPoint."),
    ".xlsx": (
        "workbook",
        "table_view",
        "Every purchase, shipment and delivery. It holds the inputs too, so it uploads again.",
    ),
}
for column, (suffix, (name, icon, what)) in zip(buttons.columns(3, border=True), offers.items(), strict=True):
    column.markdown(f"**The {name}** ({suffix})\n\n{what}")
    file = widgets.file_name(f"{story.name} {name}", suffix)
    column.download_button(
        f"Download the {name}",
        partial(REPORTS[suffix], story),
        file,
        on_click="ignore",
        type="primary",
        icon=f":material/{icon}:",
    )
