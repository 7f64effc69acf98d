"""Split CSV and TSV text into cells."""

import csv
import io
import re
from collections import Counter
from itertools import islice

from wfp_core.files.csv_text import unguard
from wfp_core.files.importing.opening.sheet import Allowance, Cell, Sheet
from wfp_core.files.importing.spelling.headers import is_header_word
from wfp_core.scenario.problems import Problem, ScenarioError

SEPARATORS = (",", ";", "\t", "|")


def _fit(text: str, separator: str) -> tuple[int, int]:
    """How many header words one early row splits into, and how many rows are as wide as that row."""
    try:
        rows = list(islice(csv.reader(io.StringIO(text[:100_000], newline=""), delimiter=separator), 50))
    except csv.Error:
        return -1, 0
    widths = Counter(len(row) for row in rows if len(row) > 1)
    known, width = max(
        ((sum(len(cell) > 1 and is_header_word(cell) for cell in row[:30]), len(row)) for row in rows), default=(0, 0)
    )
    return known, widths[width] if known else max(widths.values(), default=0)


def delimited_sheet(name: str, source: str, text: str, allowance: Allowance) -> Sheet:
    if declared := re.match(r'"?sep=(.)"?[ ,;\t]*(?=[\r\n])', text, re.IGNORECASE):
        separator = declared[1]
        text = text[declared.end() :]
    elif own := re.match(r"(?:name|setting|from|path|supplier|commodity)([,;\t|])", text):
        separator = own[1]
    else:
        separator = max(SEPARATORS, key=lambda candidate: _fit(text, candidate))
    allowance.spend(source, cells=text.count(separator) + max(text.count("\n"), text.count("\r")))
    # Spaces after a closing quote are harmless, but a strict reader would refuse them.
    text = re.sub(rf'(?<=[^"{re.escape(separator)}\n]") +(?={re.escape(separator)}|\r|\n|$)', "", text)
    rows: list[list[Cell]] = []
    try:
        for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True):
            rows.append([unguard(cell.strip()) for cell in row])
    except (csv.Error, ValueError) as error:
        remedy = "Close or remove the quotation mark, or save the file again from a spreadsheet."
        problem = Problem(
            "error", source, len(rows) + 1, "", "A quoted cell is not closed, or is far too long.", remedy
        )
        raise ScenarioError([problem]) from error
    return Sheet(name, source, rows, separator)
