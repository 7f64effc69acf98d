"""Make columns of what a table has in rows: a nutrient a row, or a whole table on its side."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from wfp_core.arrays import Ints, first_of_each
from wfp_core.files.importing.block import Block, as_cells, for_each_distinct
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.spelling.words import fold


def _numbered(names: np.ndarray) -> tuple[Ints, np.ndarray]:
    """Names that differ only in case or spacing share a number, and the first spelling."""
    numbers = pd.factorize(for_each_distinct(names, fold))[0]
    return numbers, names[first_of_each(numbers)]


def spread(
    dialogue: Dialogue, block: Block, field: str, names: np.ndarray, labels: np.ndarray, cells: np.ndarray
) -> Block:
    """From a name, a label and a cell on each row: a row for each name, which fills `field`, and a column a label."""
    row, distinct = _numbered(names)
    column, headers = _numbered(labels)
    given = pd.DataFrame({"row": row, "column": column, "cell": cells})[cells != ""].drop_duplicates()
    for at in given.index[given.duplicated(["row", "column"])][:1]:
        message = f"{names[at]} has two values for {labels[at]}."
        dialogue.error(block.source, int(block.numbers[at]), "", message, "Keep one of them.")
    grid = np.full((len(distinct), len(headers)), "", object)
    grid[given["row"], given["column"]] = given["cell"].to_numpy(object)
    first = f"Its {field}"
    columns = {first: as_cells(distinct)} | {header: grid[:, at] for at, header in enumerate(headers) if header}
    numbers = block.numbers[first_of_each(row)]
    return replace(block, columns=columns, numbers=numbers, pinned={field: first}, written_under=None)


def turned(dialogue: Dialogue, block: Block, field: str, headers: Sequence[str], labels: np.ndarray) -> Block:
    """Each of `headers` becomes a row, and fills `field`. Each row becomes a column, under its label."""
    rows = np.tile(np.arange(len(block)), len(headers))
    cells = as_cells(cell for header in headers for cell in block.columns[header])
    return spread(dialogue, block.only(rows), field, as_cells(headers).repeat(len(block)), labels[rows], cells)
