"""Read a scenario from a file or folder."""

import logging
import os
from pathlib import Path

from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.reader import Reading, read_uploads
from wfp_core.files.importing.unpack.files import Upload, check_size, is_wanted
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import ScenarioError, refusal

_LOG = logging.getLogger("wfp_core")


def read_path(source: str | os.PathLike[str]) -> Reading:
    """Raises `ScenarioError`, with every problem found, if anything is unreadable or ambiguous."""
    path, dialogue = Path(source), Dialogue()
    try:
        is_folder = path.is_dir()
        files = (
            [f for f in sorted(path.iterdir()) if f.is_file() and is_wanted(f.name, dialogue)] if is_folder else [path]
        )
        check_size(str(path), sum(file.stat().st_size for file in files))
        uploads = [Upload(file.name, file.read_bytes()) for file in files]
    except OSError as error:
        raise refusal(
            str(error.filename or path), f"It cannot be read: {error.strerror}.", "Check the name."
        ) from error
    reading = read_uploads(uploads, dialogue)
    if not reading.is_settled:
        raise ScenarioError([*reading.notices, *(reading.problems if reading.origins else ())])
    return reading


def load(source: str | os.PathLike[str]) -> Scenario:
    """Read a workbook, zip, JSON file, CSV file or folder. The scenario may be unfinished: see `validate`.

    Every conversion and assumption is logged as a warning on the `wfp_core` logger.
    """
    reading = read_path(source)
    for notice in reading.notices:
        _LOG.warning("%s: %s", notice.severity, notice)
    return reading.scenario
