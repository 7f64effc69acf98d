"""Bring in spreadsheets as they are, with a preview before anything changes."""

from functools import partial

import streamlit as st

from wfp_core.files.importing.opening.files import SUFFIXES, Upload
from wfp_core.files.importing.recipe import answers_given, is_recipe, read_recipe, recipe_bytes
from wfp_core.files.template import template_bytes
from wfp_core.scenario.checks import validate
from wfp_core.scenario.problems import ScenarioError, errors
from wfp_core.ui.common import widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.frame import shell
from wfp_core.ui.starting import import_changes, import_preview, import_questions, uploading
from wfp_core.ui.state import session
from wfp_core.wording import count, listing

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
    mode = uploading.choose_mode()
    with st.container(horizontal=True):
        templates = ("Template workbook", ""), ("With months", "-months"), ("With everything", "-full")
        for version, (label, suffix) in enumerate(templates, 1):
            name = f"scenario-template{suffix}.xlsx"
            make = partial(template_bytes, version)
            st.download_button(label, make, name, on_click="ignore", icon=":material/download:")

uploads = [Upload(file.name, file.getvalue()) for file in files]
if pasted.strip():
    uploads.append(Upload("Pasted table", pasted.encode()))
recipes = [upload for upload in uploads if is_recipe(upload.content)]
if len(recipes) == len(uploads):
    st.stop()
try:
    answers = {key: answer for recipe in recipes for key, answer in read_recipe(*recipe).items()}
    attempt = uploading.attempt_for([upload for upload in uploads if upload not in recipes], answers)
    import_questions.take_answers(attempt)
    with st.spinner("Reading"):
        reading = attempt.read(scenario, mode)
except ScenarioError as error:
    widgets.problems(error.problems)
    st.stop()
uploading.recall_mode(attempt, reading)

problems = reading.problems if reading.is_settled else []
changes = attempt.changes(scenario, reading) if reading.is_settled and mode != "new" else None
unanswered = sum(question.answer is None for question in reading.questions)
with st.container(border=True, horizontal=True, vertical_alignment="center"):
    if reading.is_settled:
        to_mend = len(errors(problems))
        unfinished = f" You can mend its {count(to_mend, 'error')} afterwards." if to_mend else ""
        deleting = f" It deletes {listing(changes.deleted)}." if changes and changes.deleted else ""
        contents = import_preview.contents(reading)
        st.markdown(f"**Ready to import {safe(contents)}.**{deleting}{unfinished}")
    elif unanswered:
        st.markdown(f"**{count(unanswered, 'question')} to answer first.**")
    else:
        st.markdown("**Some things must be settled first.** Change a step below, or mend the file.")
    # Not a callback, which would import the reading from before an answer that was typed just ahead of the click.
    if st.button("Import", type="primary", disabled=not reading.is_settled) and reading.is_settled:
        uploading.finish(attempt, reading, mode)
    if answers_given(reading.questions):
        tip = "To use them on another computer, upload this file with the data, or give it to --recipe."
        recipe = recipe_bytes(reading.questions)
        st.download_button("Download the answers", recipe, "recipe.json", on_click="ignore", help=tip)
with st.container():
    import_questions.show_questions(reading, attempt)
with st.container():
    if changes:
        import_changes.show_changes(changes, scenario.settings.name)
with st.expander("Details") if unanswered else st.container():
    widgets.problems([*reading.notices, *problems])
with st.container():
    import_preview.show_sheets(reading, attempt)
import_preview.show_notes(reading)
