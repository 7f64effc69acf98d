"""Read typed and pasted text with the importer's spelling. What cannot be read stays as typed, to be marked."""

from collections import defaultdict
from collections.abc import Sequence

from wfp_core.files.importing.spelling.choices import word_value
from wfp_core.files.importing.spelling.months import last_whole_month, parse_month
from wfp_core.files.importing.spelling.numerals import Numeral, parse_numeral
from wfp_core.scenario.cells import number_of, text_of
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.schema import Column
from wfp_core.ui.common.number_fields import UnusableNumber, in_currency, read_number
from wfp_core.ui.grids.grid import Grid, Row
from wfp_core.wording import month_start


def read_rows(grid: Grid, rows: Sequence[Row]) -> tuple[list[Row], list[str]]:
    """The rows as they will be stored, and a note on the last figure that could have been read another way.

    The cells of a column are read together, and so are all the months of a grid with the periods across.
    """
    described = {name: grid.described(name) for name in grid.shown.columns}
    places: dict[str, list[tuple[int, str]]] = defaultdict(list)
    for at, row in enumerate(rows):
        for name in filter(described.__contains__, row):
            places[described[name].name].append((at, name))
    read = [dict(row) for row in rows]
    notes = []
    for own in places.values():
        typed = [rows[at][name].strip() for at, name in own]
        column = described[own[0][1]]
        for (at, name), text, value in zip(own, typed, _read_column(grid, column, typed), strict=True):
            read[at][name] = value
            if column.name == "use_by" and value != (period_named(text, ()) or value):
                notes.append(f"“{text}” was read as {value}, the last month that the stock sees out.")
            if column.kind == "number" and text != value and (numeral := parse_numeral(text)) and numeral.is_ambiguous:
                notes.append(f"“{text}” was read as {value}.")
    return read, notes[-1:]


def _read_column(grid: Grid, column: Column, typed: list[str]) -> list[str]:
    if column.kind == "number":
        return _figures(in_currency(column, grid.scenario.settings.currency), typed)
    if column.kind == "flag" or column.choices:
        return [word_value(text, column) or text for text in typed]
    if column.refers_to == ("periods",):
        periods = periods_of(grid.scenario).names
        names = [period_named(text, periods) or text for text in typed]
        if column.name != "use_by":
            return names
        return [
            last_whole_month(text, name) if month_start(name) else name for text, name in zip(typed, names, strict=True)
        ]
    if (grid.table, column.name) == ("periods", "name"):
        return [period_named(text, ()) or text for text in typed]
    return typed


def _figures(column: Column, typed: list[str]) -> list[str]:
    numerals = [parse_numeral(text) for text in typed]
    marks = {numeral.clue for numeral in numerals if numeral and numeral.clue}
    return [_figure(column, text, numeral, marks) for text, numeral in zip(typed, numerals, strict=True)]


def _figure(column: Column, text: str, numeral: Numeral | None, marks: set[str]) -> str:
    """As in a field, it may carry a multiple or the column's own unit."""
    if numeral and not numeral.units:
        return text_of(numeral.value(_decimal_mark(column, numeral, marks)))
    try:
        return text_of(read_number(text, column))
    except UnusableNumber:
        return text


def _decimal_mark(column: Column, numeral: Numeral, marks: set[str]) -> str:
    """For a figure such as 18.000. `marks` are those that the cells beside it prove.

    People come whole, so 18.000 of them are thousands. Failing other evidence, it is the point, as on the pages.
    """
    if len(marks) == 1:
        return min(marks)
    in_range = [mark for mark in ".," if abs(numeral.value(mark)) <= column.high] or ["."]
    if column.name == "people":
        return max(in_range, key=lambda mark: abs(numeral.value(mark)))
    return in_range[0]


def period_named(text: str, periods: Sequence[str]) -> str | None:
    """The period that `text` names, such as 2027-02 for `Feb-27`, whether or not it is among `periods`.

    None if it names no month, or could name two.
    """
    if text in periods:
        return text
    months = _months_in(text)
    known = [
        period
        for period in periods
        if any(month == own and year in (0, own_year) for year, month in months for own_year, own in _months_in(period))
    ]
    names = known or [f"{year}-{month:02}" for year, month in months if year]
    return names[0] if len(names) == 1 else None


def names_a_month(text: str) -> bool:
    return bool(_months_in(text))


def _months_in(text: str) -> set[tuple[int, int]]:
    """Each (year, month) that it could be, with 0 for no year. A figure such as 2027.5 is none."""
    if start := month_start(text):
        return {(start.year, start.month)}
    dated = parse_month(text) if number_of(text) is None else None
    if dated is None or dated.rest:
        return set()
    return {(dated.year, month) for month in (dated.day_first, dated.month_first) if month}
