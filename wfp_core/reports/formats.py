"""The three reports, by file suffix."""

import os
from collections.abc import Callable
from pathlib import Path

from wfp_core.analysis.dispatch import dispatch_lists
from wfp_core.reports.brief import brief_bytes
from wfp_core.reports.dispatch_workbook import dispatch_bytes
from wfp_core.reports.slides.deck import slides_bytes
from wfp_core.reports.story import Story
from wfp_core.reports.workbook import workbook_report_bytes
from wfp_core.scenario.problems import refusal

REPORTS = {".html": brief_bytes, ".pptx": slides_bytes, ".xlsx": workbook_report_bytes}


def maker_for(target: str | os.PathLike[str], dispatch: bool = False) -> Callable[[Story], bytes]:
    if dispatch and Path(target).suffix.lower() != ".xlsx":
        raise refusal(str(target), "The dispatch lists are a workbook.", "End the name in .xlsx.")
    if dispatch:
        return lambda story: dispatch_bytes(dispatch_lists(story.plan), story.plan)
    if (maker := REPORTS.get(Path(target).suffix.lower())) is None:
        raise refusal(str(target), "That is not a kind of report.", "End the name in .html, .pptx or .xlsx.")
    return maker
