"""Tell whether a pasted block starts with headings, and which column each one means."""

from wfp_core.files.importing.spelling.numerals import parse_numeral
from wfp_core.files.importing.spelling.words import fold
from wfp_core.scenario.periods import periods_of
from wfp_core.ui.grids.grid import Grid
from wfp_core.ui.grids.month_grid import period_column
from wfp_core.ui.grids.typed_cells import names_a_month, period_named


def columns_headed(grid: Grid, line: list[str]) -> list[str | None] | None:
    """None if the line is not headings. A heading that means no column, or one already taken, gives None."""
    columns = [_own_heading(grid, cell) for cell in line]
    if not all(columns):
        columns = _months(grid, line, columns) if grid.view.measure else _synonyms(grid, line, columns)
    return [None if column in columns[:at] else column for at, column in enumerate(columns)] or None


def _own_heading(grid: Grid, cell: str) -> str | None:
    for name in grid.shown.columns:
        label = grid.described(name).label
        if fold(cell) in map(fold, (name, label, label.partition(" (")[0])):
            return name
    return None


def _months(grid: Grid, line: list[str], own: list[str | None]) -> list[str | None]:
    """Months in any spelling. What stands before the first of them names the rows, whatever it is headed."""
    starts = [at for at, cell in enumerate(line) if names_a_month(cell) or own[at] not in (None, *grid.naming_columns)]
    if not starts or any(parse_numeral(cell) and not names_a_month(cell) for cell in line):
        return []
    periods = periods_of(grid.scenario).names
    months = [period_column(period_named(cell, periods) or "") for cell in line]
    columns = [column or (month if month in grid.shown else None) for column, month in zip(own, months, strict=True)]
    if not any(own[: starts[0]]) and starts[0] == len(grid.naming_columns):
        columns[: starts[0]] = grid.naming_columns
    return columns


def _synonyms(grid: Grid, line: list[str], own: list[str | None]) -> list[str | None]:
    """A site may be called Port or Source. So it takes two headings, one of them of figures, and no figure."""
    meanings = {fold(word): name for name in grid.shown.columns[::-1] for word in grid.described(name).synonyms}
    columns = [column or meanings.get(fold(cell)) for column, cell in zip(own, line, strict=True)]
    known = set(filter(None, columns))
    heads_figures = any(grid.described(name).kind == "number" for name in known)
    return columns if len(known) > 1 and heads_figures and not any(map(parse_numeral, line)) else []
