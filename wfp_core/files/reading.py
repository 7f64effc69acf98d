"""Read a scenario from a file or folder."""

import logging
import os
from dataclasses import replace
from pathlib import Path

from wfp_core.files.folders import files_in, waiting_files
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.opening.files import Upload, check_size, is_wanted
from wfp_core.files.importing.reader import Reading, read_uploads
from wfp_core.files.importing.recipe import answers_given, read_recipe
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import Problem, ScenarioError, refusal

Source = str | os.PathLike[str]
_LOG = logging.getLogger("wfp_core")


def _unreadable(path: Path, error: OSError) -> ScenarioError:
    return refusal(str(error.filename or path), f"It cannot be read: {error.strerror}.", "Check the name.")


def _bytes_of(path: Path) -> bytes:
    try:
        check_size(str(path), path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        raise _unreadable(path, error) from error


def _files_of_folder(folder: Path, dialogue: Dialogue) -> list[Path]:
    if waiting_files(folder):
        message = "A save to this folder was cut off. The last whole scenario was read, partly from its .saving folder."
        dialogue.warn(str(folder), message, "Save to the folder again, to put every table back in its place.")
    return [file for file in files_in(folder) if is_wanted(file.name, dialogue)]


def read_path(source: Source, recipe: Source | None = None) -> Reading:
    """Raises `ScenarioError`, with every problem found, if anything is unreadable or ambiguous."""
    path = Path(source)
    dialogue = Dialogue(read_recipe(str(recipe), _bytes_of(Path(recipe))) if recipe else {})
    try:
        is_folder = path.is_dir()
        files = _files_of_folder(path, dialogue) if is_folder else [path]
        files = [file for file in files if not (recipe and is_folder and file.samefile(recipe))]
        check_size(str(path), sum(file.stat().st_size for file in files))
        uploads = [Upload(file.name, file.read_bytes()) for file in files]
    except OSError as error:
        raise _unreadable(path, error) from error
    reading = read_uploads(uploads, dialogue)
    if not reading.is_settled:
        is_waiting = any(question.answer is None for question in reading.questions)
        raise ScenarioError([*reading.notices, *(reading.problems if reading.origins and not is_waiting else ())])
    if recipe and not answers_given(reading.questions):
        remedy = "Its tables' headers differ from these. Make a new one on the Import page."
        unused = Problem("warning", str(recipe), None, "", "None of the recipe's answers was needed.", remedy)
        return replace(reading, notices=(*reading.notices, unused))
    return reading


def load(source: Source, recipe: Source | None = None) -> Scenario:
    """Read a workbook, zip, JSON file, CSV file or folder. The scenario may be unfinished: see `validate`.

    `recipe` is a file of answers from the Import page. Every conversion and assumption is logged as a warning on
    the `wfp_core` logger.
    """
    reading = read_path(source, recipe)
    for notice in reading.notices:
        _LOG.warning("%s: %s", notice.severity, notice)
    return reading.scenario
