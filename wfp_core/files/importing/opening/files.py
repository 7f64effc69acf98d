"""Tell files apart by their content, open zips, and hand each file to its reader."""

import io
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PurePosixPath
from typing import NamedTuple

from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.opening.benchmark_json import json_sheets
from wfp_core.files.importing.opening.decoding import decode
from wfp_core.files.importing.opening.delimited import delimited_sheet
from wfp_core.files.importing.opening.sheet import MOST_BYTES, MOST_ZIP_LEVELS, Allowance, Sheet, over_limit
from wfp_core.files.importing.opening.workbooks import workbook_sheets
from wfp_core.scenario.problems import ScenarioError, refusal

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt", ".zip", ".json")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")


class Upload(NamedTuple):
    name: str
    content: bytes


def is_wanted(name: str, dialogue: Dialogue) -> bool:
    """For a file found in a folder or zip. Lock files and hidden ones are passed over without a word."""
    path = PurePosixPath(name)
    if any(part.startswith((".", "~$", "__MACOSX")) for part in path.parts):
        return False
    if path.suffix.lower() not in SUFFIXES:
        dialogue.note(name, "Left out: not a kind of file that holds tables.")
    return path.suffix.lower() in SUFFIXES


def check_size(source: str, size: int) -> None:
    if size > MOST_BYTES:
        raise over_limit(source, f"{MOST_BYTES // 10**6} MB")


def _opened(upload: Upload, allowance: Allowance, dialogue: Dialogue, level: int = 1) -> Iterator[Upload]:
    """The file itself, or the files in it if it is a zip other than a workbook."""
    if not upload.content.startswith(_ZIP):
        yield upload
        return
    try:
        archive = zipfile.ZipFile(io.BytesIO(upload.content))
        # Reading stops at the size a member declares, so the declared sizes are a true limit.
        allowance.spend(upload.name, unpacked_bytes=sum(member.file_size for member in archive.infolist()))
        if {"xl/workbook.xml", "content.xml"} & set(archive.namelist()):
            yield upload
            return
        if level > MOST_ZIP_LEVELS:
            raise over_limit(upload.name, f"{MOST_ZIP_LEVELS} levels of zip files")
        members = [
            member for member in archive.infolist() if not member.is_dir() and is_wanted(member.filename, dialogue)
        ]
        allowance.spend(upload.name, files=len(members))
        inner = [Upload(member.filename, archive.open(member).read(member.file_size)) for member in members]
    except ScenarioError:
        raise
    except Exception as error:  # zipfile passes on whatever its decompressors raise
        raise refusal(
            upload.name, "The file is damaged or protected.", "Save or zip it again, with no password."
        ) from error
    for file in inner:
        yield from _opened(file, allowance, dialogue, level + 1)


def unpack(uploads: Sequence[Upload], dialogue: Dialogue) -> list[Sheet]:
    allowance = Allowance()
    sheets = []
    if uploads:
        check_size(uploads[0].name, sum(len(upload.content) for upload in uploads))
        allowance.spend(uploads[0].name, files=len(uploads))
    files = [file for upload in uploads for file in _opened(upload, allowance, dialogue)]
    seen: list[str] = []
    for name, content in files:
        path = PurePosixPath(name.replace("\\", "/"))
        source = f"{name} ({seen.count(name) + 1})" if name in seen else name
        seen.append(name)
        if content.startswith((*_ZIP, _OLD_OFFICE)):
            found = workbook_sheets(source, content, allowance, alone=len(files) == 1)
            # A lone "Sheet1" says less about its table than its file's name does.
            filled = [sheet for sheet in found if sheet.rows]
            is_unnamed = len(filled) == 1 and filled[0].name.lower().startswith(("sheet", "feuil", "ورقة"))
            sheets += [replace(filled[0], name=path.stem)] if is_unnamed else found
        elif not content.strip():
            dialogue.error(
                source, None, "", "The file is empty, as after a failed export.", "Save it again, or remove it."
            )
        elif path.suffix.lower() in (".xlsx", ".xlsm", ".ods", ".zip"):
            raise refusal(source, f"This is not really a {path.suffix} file, or it is damaged.", "Save it again.")
        elif (text := decode(source, content, dialogue)).lstrip().startswith("{") or path.suffix.lower() == ".json":
            if (tables := json_sheets(source, text, allowance, dialogue)) is None:
                dialogue.warn(source, "Left out: not a JSON layout we know.", "See docs/importing.md.")
            sheets += tables or []
        else:
            sheets.append(delimited_sheet(path.stem, source, text, allowance))
    return sheets
