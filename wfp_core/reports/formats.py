"""The three reports, by file suffix."""

import os
from collections.abc import Callable
from pathlib import Path

from wfp_core.reports.brief import brief_bytes
from wfp_core.reports.slides.deck import slides_bytes
from wfp_core.reports.story import Story
from wfp_core.reports.workbook import workbook_report_bytes
from wfp_core.scenario.problems import refusal

REPORTS = {".html": brief_bytes, ".pptx": slides_bytes, ".xlsx": workbook_report_bytes}


def maker_for(target: str | os.PathLike[str]) -> Callable[[Story], bytes]:
    if (maker := REPORTS.get(Path(target).suffix.lower())) is None:
        raise refusal(str(target), "That is not a kind of report.", "End the name in .html, .pptx or .xlsx.")
    return maker
