"""Bring in spreadsheets as they are, with a preview before anything changes."""

from functools import partial

import streamlit as st

from wfp_core.files.importing.reader import Mode
from wfp_core.files.importing.unpack.files import SUFFIXES, Upload
from wfp_core.files.template import template_bytes
from wfp_core.scenario.checks import validate
from wfp_core.scenario.problems import ScenarioError, errors
from wfp_core.ui import preview, session, shell, uploading, widgets
from wfp_core.ui.text import safe
from wfp_core.wording import count

shell.enter()
scenario = session.scenario()
if st.session_state.pop("imported", False):
    st.switch_page("pages/tables.py" if errors(validate(scenario)) else "pages/overview.py")

widgets.lead("Upload your spreadsheets as they are. Nothing changes until you confirm.")
left, right = st.columns([3, 2], gap="medium")
with left:
    files = st.file_uploader("A whole scenario, several files or one table", SUFFIXES, accept_multiple_files=True)
    with st.expander("Or paste a table, with its header row"):
        pasted = st.text_area("Pasted table", label_visibility="collapsed")
with right:
    modes: dict[Mode, str] = {
        "new": "Make a new scenario",
        "replace": "Replace those tables in the open scenario",
        "merge": "Merge the rows into the open scenario",
    }
    tip = "Merging updates the rows whose names match, adds the others, and leaves blank cells' old values."
    mode = st.radio("What to do with it", list(modes), format_func=modes.__getitem__, help=tip)
    with st.container(horizontal=True):
        for label, version in (("Template workbook", 1), ("With months", 2)):
            name = f"scenario-template{'-months' if version > 1 else ''}.xlsx"
            make = partial(template_bytes, version)
            st.download_button(label, make, name, on_click="ignore", icon=":material/download:")

uploads = [Upload(file.name, file.getvalue()) for file in files] + [Upload("Pasted table", pasted.encode())] * bool(
    pasted.strip()
)
if not uploads:
    st.stop()
attempt = uploading.attempt_for(uploads)
try:
    with st.spinner("Reading"):
        reading = attempt.read(scenario, mode)
except ScenarioError as error:
    widgets.problems(error.problems)
    st.stop()

problems = reading.problems if reading.is_settled else []
with st.container(border=True, horizontal=True, vertical_alignment="center"):
    if not reading.is_settled:
        st.markdown("**Some things must be settled first.** Answer below, or mend the file and upload it again.")
    else:
        unfinished = f" You can mend its {count(len(errors(problems)), 'error')} afterwards." * bool(errors(problems))
        st.markdown(f"**Ready to import {safe(preview.contents(reading) or 'the settings')}.**{unfinished}")
    st.button(
        "Import",
        type="primary",
        disabled=not reading.is_settled,
        on_click=uploading.finish,
        args=(attempt, reading, mode),
    )
with st.container():
    preview.show_questions(reading, attempt.answers)
is_asking = any(question.answer is None for question in reading.questions)
with st.expander("Details") if is_asking else st.container():
    widgets.problems([*reading.notices, *problems])
with st.container():
    preview.show_sheets(reading, attempt.answers)
preview.show_notes(reading)
preview.show_tables(reading)
