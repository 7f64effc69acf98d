"""Native tables."""

from typing import Any

from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.util import Pt

from wfp_core.charts.style import ALERT, BRAND, INK
from wfp_core.reports.month_tables import MonthTable
from wfp_core.reports.slides.canvas import Box, describe, emu, paint, rgb
from wfp_core.wording import printable, shorten

MOST_ROWS = 17
LABEL_WIDTH = 300
TALLEST_ROW = 46
WIDEST_COLUMN = 130


def slide_sized(table: MonthTable) -> list[MonthTable]:
    """As many whole blocks on each as fit. A block too long for one slide is cut."""
    parts: list[list[int]] = []
    rows = MOST_ROWS
    blocks = table.tonnes.index.get_level_values(0)
    for block in blocks.unique():
        lines = [at for at, name in enumerate(blocks) if name == block]
        for start in range(0, len(lines), MOST_ROWS - 1):
            run = lines[start : start + MOST_ROWS - 1]
            if rows + 1 + len(run) > MOST_ROWS:
                parts.append([])
                rows = 0
            parts[-1] += run
            rows += 1 + len(run)
    return [page for part in parts for page in MonthTable(table.headings, table.tonnes.iloc[part]).pages()]


def add_table(shapes: Any, box: Box, table: MonthTable) -> None:
    rows: list[tuple[bool, list[str]]] = []
    for block, lines in table.blocks():
        rows += [(True, [block, *table.periods]), *((False, [line, *figures]) for line, figures in lines)]
    add_rows(shapes, box, rows, f"Table of tonnes by {' and '.join(table.headings).lower()}, with the periods across.")


def add_rows(
    shapes: Any, box: Box, rows: list[tuple[bool, list[str]]], alt: str, widest: float = WIDEST_COLUMN
) -> None:
    """Each row is a heading or not, and has a label and then figures."""
    figures = len(rows[0][1]) - 1
    width = min(widest, (box.width - LABEL_WIDTH) / figures)
    height = min(TALLEST_ROW, box.height / len(rows))
    place = Box(box.left, box.top, LABEL_WIDTH + width * figures, height * len(rows))
    frame = shapes.add_table(len(rows), 1 + figures, *place.emus)
    describe(frame, alt)
    for at, column in enumerate(frame.table.columns):
        column.width = emu(width if at else LABEL_WIDTH)
    for row, (is_heading, texts) in zip(frame.table.rows, rows, strict=True):
        for at, (cell, text) in enumerate(zip(row.cells, texts, strict=True)):
            is_short = at > 0 and texts[0] == "Shortfall" and text != "–"
            paint(cell.fill, "#E8F0F4" if is_heading else "#FDF1E7" if is_short else "#FFFFFF")
            cell.margin_left = cell.margin_right = emu(3)
            cell.margin_top = cell.margin_bottom = 0
            cell.vertical_anchor = MSO_ANCHOR.MIDDLE
            paragraph = cell.text_frame.paragraphs[0]
            paragraph.alignment = PP_ALIGN.RIGHT if at else PP_ALIGN.LEFT
            run = paragraph.add_run()
            run.text = shorten(" ".join(printable(text).split()), 40)
            run.font.size = Pt(9.5 if is_heading and width < 100 else 12)
            run.font.bold = is_heading or is_short
            run.font.color.rgb = rgb(BRAND if is_heading else ALERT if is_short else INK)
