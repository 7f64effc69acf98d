"""Damaged and oversized files get a message, never a traceback."""

import io
import json
import random
import zipfile
from pathlib import Path

import openpyxl
import pytest

from tests.files.importing.test_layouts import JSON, LAYOUTS, MARKETS
from tests.support.effort import how_many
from tests.support.uploads import changed, read, said
from wfp_core import ScenarioError, solve, validate
from wfp_core.files.importing.opening import sheet
from wfp_core.files.writing import workbook_bytes, zip_bytes
from wfp_core.scenario.problems import errors

SCRAPS = [
    b'"',
    b",",
    b";",
    b"\n",
    b"\x00",
    b"\xff",
    b"-",
    b"1e999",
    b"name",
    b"[",
    b"null",
    b"Total",
    b"(kg)",
    b">",
    b"0",
]


def damaged(content, draw):
    at, end = sorted(draw.randrange(len(content) + 1) for _ in range(2))
    end = min(end, at + draw.choice([1, 8, 60]))
    return draw.choice(
        [
            content[:at],
            content[:at] + content[end:],
            content[:at] + draw.choice(SCRAPS) + content[at:],
            content[:at] + draw.choice(SCRAPS) + content[end:],
            content[:at] + draw.randbytes(end - at) + content[end:],
            content[:end] + content[at:],
        ]
    )


def assert_answered(files, base=None, mode="new"):
    try:
        reading = read(files, base, mode)
        problems = [*reading.notices, *reading.problems]
    except ScenarioError as error:
        problems = error.problems
    if not errors(problems):
        assert not errors(validate(reading.scenario))
        assert solve(reading.scenario).status in ("optimal", "infeasible")
    assert all(problem.message and problem.remedy for problem in errors(problems))


@pytest.mark.parametrize("seed", range(how_many(120)))
def test_damaged_text(tiny, seed):
    draw = random.Random(seed)
    layout = draw.choice(
        [*LAYOUTS.values(), {"prices.csv": MARKETS}, *({"p.json": json.dumps(each)} for each in JSON.values())]
    )
    files = {name: text.encode() for name, text in changed(tiny, layout).items()}
    for name in (draw.choice([name for name in layout if layout[name]]), draw.choice(list(files))):
        files[name] = damaged(files[name], draw)
    assert_answered(files, tiny, draw.choice(["new", "merge", "replace"]))


@pytest.mark.parametrize("seed", range(max(8, how_many(24))))
def test_damaged_workbooks_and_zips(tiny, seed):
    draw, suffix = random.Random(seed), ["xlsx", "zip", "xls", "ods"][seed % 4]
    made = {"xlsx": workbook_bytes, "zip": zip_bytes}.get(suffix)
    content = made(tiny) if made else Path(__file__).with_name(f"paper.{suffix}").read_bytes()
    if suffix in ("xlsx", "ods") and seed % 8 < 4:
        archive = zipfile.ZipFile(io.BytesIO(content))
        parts = {name: archive.read(name) for name in archive.namelist()}
        name = draw.choice([name for name in parts if "sheet" in name or name == "content.xml"])
        content = zipped(parts | {name: damaged(parts[name], draw)})
    else:
        content = damaged(content, draw)
    assert_answered({f"book.{suffix}": content})


def zipped(files):
    target = io.BytesIO()
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return target.getvalue()


def far_corner():
    book, target = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(target)
    return target.getvalue()


@pytest.mark.parametrize(
    ("name", "make", "limit"),
    [
        ("a.csv", lambda: bytes(sheet.MOST_BYTES + 1), "150 MB"),
        ("a.zip", lambda: zipped({"a.csv": bytes(sheet.MOST_UNPACKED_BYTES + 1)}), "300 MB unpacked"),
        ("a.csv", lambda: "a,b\n" * sheet.MOST_CELLS, "12,000,000 cells"),
        ("a.csv", lambda: "a," * 3000, "2,000 columns"),
        ("a.xlsx", far_corner, "12,000,000 cells"),
        ("a.zip", lambda: zipped({f"{n}.csv": "a" for n in range(300)}), "200 files"),
        ("a.zip", lambda: zipped({"b.zip": zipped({"c.zip": zipped({"d.csv": "a"})})}), "2 levels of zip"),
        ("a.json", lambda: "[" * 100_000, "nesting"),
    ],
)
def test_limits(name, make, limit):
    with pytest.raises(ScenarioError, match=f"over the limit of {limit}"):
        read({name: make()})


def test_zip_of_a_folder_with_clutter(tiny):
    files = {f"March/{name}": text for name, text in changed(tiny, {}).items()}
    reading = read({"a.zip": zipped(files | {"__MACOSX/March/._camps.csv": b"\x00\x05", "March/map.png": b"\x89PNG"})})
    assert reading.scenario == tiny
    assert "March/map.png: Left out" in said(reading)
