"""A grid of cells, and the limits on how much one import may hold."""

from dataclasses import dataclass

from wfp_core.scenario.problems import refusal

Cell = str | float | bool

MOST_BYTES = 50_000_000
MOST_UNPACKED_BYTES = 200_000_000
MOST_CELLS = 5_000_000
MOST_COLUMNS = 2_000
MOST_FILES = 200
MOST_ZIP_LEVELS = 2
MOST_JSON_LEVELS = 12


@dataclass(frozen=True, eq=False)
class Sheet:
    """`name` is the sheet's or file's own; `source` is how messages refer to it. `separator` is for text files."""

    name: str
    source: str
    rows: list[list[Cell]]
    separator: str = ""


@dataclass
class Allowance:
    """What is left of the limits."""

    cells: int = MOST_CELLS
    unpacked_bytes: int = MOST_UNPACKED_BYTES
    files: int = MOST_FILES

    def spend(self, source: str, cells: int = 0, unpacked_bytes: int = 0, files: int = 0) -> None:
        self.cells -= cells
        self.unpacked_bytes -= unpacked_bytes
        self.files -= files
        for left, limit in (
            (self.cells, f"{MOST_CELLS:,} cells"),
            (self.unpacked_bytes, f"{MOST_UNPACKED_BYTES // 10**6} MB unpacked"),
            (self.files, f"{MOST_FILES} files and sheets"),
        ):
            if left < 0:
                raise over_limit(source, limit)


def over_limit(source: str, limit: str) -> Exception:
    remedy = "Keep only the tables that the plan needs, and delete stray cells far from them."
    return refusal(source, f"The import is over the limit of {limit}.", remedy)
