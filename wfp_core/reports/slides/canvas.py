"""Positions, colours and text on a slide. A slide is 1280 by 720 pixels."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from pptx.dml.color import RGBColor
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.oxml.ns import qn
from pptx.util import Emu, Pt

from wfp_core.charts.style import INK
from wfp_core.wording import printable

WIDTH = 1280
HEIGHT = 720
_EMU_PER_PIXEL = 9525


def emu(pixels: float) -> Emu:
    return Emu(round(pixels * _EMU_PER_PIXEL))


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def emus(self) -> list[Emu]:
        return [emu(side) for side in self]


def rgb(colour: str) -> RGBColor:
    """From `#RRGGBB`, or from `rgba(r,g,b,a)` as it looks on white."""
    if colour.startswith("#"):
        return RGBColor.from_string(colour[1:])
    *channels, opacity = map(float, re.findall(r"[\d.]+", colour))
    return RGBColor(*(round(255 + (channel - 255) * opacity) for channel in channels))


def paint(fill: Any, colour: str) -> None:
    fill.solid()
    fill.fore_color.rgb = rgb(colour)


def unstyle(shape: Any) -> None:
    """Drop the theme's default look, which has a shadow."""
    shape._element.remove(shape._element.find(qn("p:style")))


def describe(shape: Any, alt: str) -> None:
    """Give a shape its text alternative."""
    shape._element.xpath(".//p:cNvPr")[0].set("descr", printable(alt))


def fitting_size(lines: Sequence[str], box: Box, largest: int) -> int:
    """The largest size in points at which the lines fit. Viewers shrink text only once it is edited."""
    for points in range(largest, 7, -1):
        per_line = box.width / (0.8 * points)
        if sum(len(line) // per_line + 1 + 0.35 * (len(lines) > 1) for line in lines) * 1.6 * points <= box.height:
            return points
    return 7


def fill_text(
    shape: Any,
    lines: Sequence[str],
    points: float,
    colour: str = INK,
    *,
    bold: bool = False,
    bullets: bool = True,
    align: Any = PP_ALIGN.LEFT,
) -> None:
    frame = shape.text_frame
    frame.word_wrap = True
    frame.vertical_anchor = MSO_ANCHOR.TOP if len(lines) > 1 else MSO_ANCHOR.MIDDLE
    frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
    for at, line in enumerate(lines):
        paragraph = frame.add_paragraph() if at else frame.paragraphs[0]
        paragraph.alignment = align
        paragraph.space_before = Pt(0.4 * points if at else 0)
        if bullets and len(lines) > 1:
            properties = paragraph._p.get_or_add_pPr()
            properties.attrib.update({"marL": str(emu(24)), "indent": str(emu(-24))})
            properties.append(properties.makeelement(qn("a:buChar"), char="•"))
        run = paragraph.add_run()
        run.text = " ".join(printable(line).split())
        run.font.size = Pt(points)
        run.font.bold = bold
        run.font.color.rgb = rgb(colour)


def add_text(shapes: Any, box: Box, lines: Sequence[str], largest: int, colour: str = INK, **style: Any) -> Any:
    shape = shapes.add_textbox(*box.emus)
    fill_text(shape, lines, fitting_size(lines, box, largest), colour, **style)
    return shape


def add_shape(shapes: Any, kind: Any, box: Box, colour: str) -> Any:
    shape = shapes.add_shape(kind, *box.emus)
    paint(shape.fill, colour)
    shape.line.fill.background()
    unstyle(shape)
    return shape
