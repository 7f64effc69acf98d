"""What surrounds every page: navigation and the sidebar."""

from contextvars import ContextVar

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from wfp_core.files.library.database import LibraryError
from wfp_core.resources import ROOT
from wfp_core.ui.common import held_clicks, refusals
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.editing import overridden_figures
from wfp_core.ui.frame import conflict, outbox, sidebar, waiting_edits
from wfp_core.ui.frame.launch import stay_offline, stop_with_the_server
from wfp_core.ui.state import damage, saved_fields, session

PRODUCT = "Food Distribution Planner"
SECTIONS = {
    "Data": (
        ("scenarios", "Scenarios", "folder_open"),
        ("start", "Guided start", "add_location_alt"),
        ("import", "Import", "upload"),
        ("tables", "Tables", "table_edit"),
    ),
    "Plan": (
        ("overview", "Overview", "map"),
        ("pipeline", "Pipeline", "calendar_month"),
        ("costs", "Costs", "payments"),
        ("ration", "Ration", "nutrition"),
        ("shipments", "Shipments", "local_shipping"),
        ("dispatch", "Dispatch lists", "inventory_2"),
        ("cash", "Cash", "credit_card"),
        ("rules", "Rules", "rule"),
        ("model", "Model", "function"),
    ),
    "Explore": (
        ("bottlenecks", "Bottlenecks and prices", "filter_alt"),
        ("funding", "Funding", "savings"),
        ("what_if", "What if", "alt_route"),
        ("stress_test", "Stress test", "crisis_alert"),
        ("compare", "Compare", "compare_arrows"),
    ),
    "Present": (
        ("presentation", "Presentation", "co_present"),
        ("downloads", "Downloads", "download"),
    ),
}
_STYLE = """<style>
[data-testid="stMainBlockContainer"] { padding: 4.2rem 2rem 3rem; }
[data-testid="stMetricValue"] * { white-space: normal; overflow-wrap: normal; word-break: keep-all; }
[data-testid="stMetric"] { min-width: max-content; }
.you-are-here { position: fixed; top: 1.15rem; right: 2rem; z-index: 999991; color: #14506B; pointer-events: none; }
@media (max-width: 900px) { .you-are-here { top: 3rem; font-size: 0.8rem; } }
.st-key-grid iframe { height: max(340px, 100vh - 400px) !important; }
.stMain:has(.st-key-overridden) .st-key-grid iframe { height: max(220px, 100vh - 530px) !important; }
.st-key-page-width, .st-key-outbox { display: none; }
[data-testid="stLayoutWrapper"]:has(> div > .st-key-outbox:only-child) { display: none; }
#unsaved { position: fixed; bottom: 1rem; left: 50%; translate: -50%; z-index: 1000100; padding: 0.5rem 1rem;
  border: 1px solid #B5480B; border-radius: 0.35rem; background: #FFF4CE; color: #1B2B34; pointer-events: none; }
body[data-unsaved] .st-key-saved * { visibility: hidden; }
body[data-unsaved] .st-key-status { opacity: 0.35; transition: opacity 0.3s 1s; }
/* Streamlit's dialog on a lost connection cannot take the keyboard in the moment before outbox.js closes it. */
body[data-offline] section[role="dialog"] { display: none; }
/* A table's own CSV download has its headings and units, which the one in Streamlit's toolbar lacks. */
[data-testid="stElementToolbarButton"]:has([aria-label^="Download as CSV"]) { display: none; }
.month-table { font-size: 0.85rem; }
.st-key-status { min-height: 3.6rem; }
/* While a new plan is being found, Streamlit would leave the old one on the page, only dimmed.
   The bar must be the current run's: a new run begins with everything stale, and a hidden input loses the keyboard. */
[data-testid="stMain"]:has([data-stale="false"] [data-testid="stProgress"]) [data-stale="true"] { display: none; }
</style>"""
_is_running = ContextVar("shell is running", default=False)


def _to_overview() -> None:
    st.switch_page("pages/overview.py", query_params=st.query_params.to_dict())


def _navigation(hidden: tuple[str, ...]) -> StreamlitPage:
    """A hidden page keeps its address."""
    pages = {
        section: [
            st.Page(
                ROOT / "pages" / f"{name}.py",
                title=title,
                icon=f":material/{icon}:",
                visibility="hidden" if name in hidden else "visible",
            )
            for name, title, icon in entries
        ]
        for section, entries in SECTIONS.items()
    }
    # A default page has no address of its own, so a hidden one hands over to the overview.
    pages["Plan"].append(st.Page(_to_overview, title=PRODUCT, default=True, visibility="hidden"))
    page = st.navigation(pages, position="top")
    section = next((name for name, own in pages.items() if page in own), "")
    st.html(f'{_STYLE}<div class="you-are-here">{section} › <strong>{page.title}</strong></div>')
    return page


def run() -> None:
    stay_offline()
    stop_with_the_server()
    st.set_page_config(PRODUCT, ROOT / "data" / "icon.svg", layout="wide")
    held_clicks.install()
    refusals.start_run()
    try:
        saved_fields.save_changes()
        heads = damage.on_a_sound_library(session.synchronise)
    except LibraryError as error:
        _navigation(hidden=())
        st.error(safe(error), icon=":material/error:")
        st.stop()
    scenario = session.scenario()
    is_needed = {"pipeline": scenario.has_periods or scenario.has("stocks"), "cash": scenario.has("retail_prices")}
    page = _navigation(hidden=tuple(name for name in is_needed if not is_needed[name]))
    session.workspace().is_exploring = any(page.url_path == name for name, *_ in SECTIONS["Explore"])
    sidebar.show(PRODUCT, heads)
    with st.container():
        outbox.mount()
        damage.show_reports()
        conflict.show()
        waiting_edits.show()
        if any(page.url_path == name for name, *_ in SECTIONS["Plan"]):
            overridden_figures.show()
    token = _is_running.set(True)
    try:
        with damage.showing_failures():
            page.run()
    finally:
        _is_running.reset(token)


def enter() -> None:
    """Each page's first call. On a deep link to a fresh server, Streamlit runs the page without app.py."""
    if not _is_running.get():
        run()
        st.stop()
