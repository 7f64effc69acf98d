"""16:9 slides, each titled with its finding."""

import io
from datetime import datetime, time
from typing import Any

from pptx import Presentation
from pptx.enum.shapes import MSO_SHAPE
from pptx.enum.text import PP_ALIGN

from wfp_core.charts.style import ALERT, BRAND, MUTED, footnote
from wfp_core.reports import summary
from wfp_core.reports.budget_tables import BudgetTable
from wfp_core.reports.camp_table import camp_table
from wfp_core.reports.month_tables import MonthTable
from wfp_core.reports.nourishment import shortfall_tag, verdict
from wfp_core.reports.pipeline_findings import ORDER_NOTE
from wfp_core.reports.slides.canvas import (
    HEIGHT,
    WIDTH,
    Box,
    add_shape,
    add_text,
    describe,
    emu,
    fill_text,
    fitting_size,
)
from wfp_core.reports.slides.graphs import add_bars, add_curve, add_over_time, add_waterfall
from wfp_core.reports.slides.network import add_network
from wfp_core.reports.slides.tables import MOST_ROWS, add_rows, add_table, slide_sized
from wfp_core.reports.story import Message, Story
from wfp_core.wording import printable, shorten

MOST_CHART_SLIDES = 6
# With more than this, the shortfalls have a slide of their own.
MOST_OPENING_SHORTFALLS = 2
TITLE = Box(56, 26, 1168, 84)
BODY = Box(56, 118, 1168, 516)
NOTE = Box(56, 638, 1168, 34)
BUDGET = Box(56, 112, 1168, 490)
BUDGET_NOTE = Box(56, 610, 1168, 64)
WIDEST_BUDGET_COLUMN = 217
FOOTER = Box(56, 680, 1168, 22)
_TITLE_ONLY = 5


def slides_bytes(story: Story) -> bytes:
    deck = Presentation()
    target = io.BytesIO()
    deck.slide_width = emu(WIDTH)
    deck.slide_height = emu(HEIGHT)
    details = deck.core_properties
    details.title = shorten(printable(story.name), 250)
    details.comments = ""
    details.last_modified_by = ""
    details.author = shorten(printable(story.cover.organisation), 250)
    details.created = details.modified = datetime.combine(story.day, time())
    with story.for_donors() as rounded:
        _title_page(deck, rounded)
        _body(deck, rounded)
        if story.has("Annex"):
            _annex(deck, rounded)
    deck.save(target)
    return target.getvalue()


def _title_page(deck: Any, story: Story) -> None:
    shapes = deck.slides.add_slide(deck.slide_layouts[_TITLE_ONLY]).shapes
    cover = story.cover
    add_shape(shapes, MSO_SHAPE.RECTANGLE, Box(0, 0, 24, HEIGHT), BRAND)
    if cover.logo:
        picture = shapes.add_picture(io.BytesIO(cover.logo), emu(96), emu(56))
        factor = min(emu(300) / picture.width, emu(100) / picture.height)
        picture.width, picture.height = round(picture.width * factor), round(picture.height * factor)
        describe(picture, "Logo")
    add_text(shapes, Box(96, 170, 1088, 44), [cover.organisation], 22, bold=True)
    place = Box(96, 220, 1088, 130)
    heading = shapes.title
    heading.left, heading.top, heading.width, heading.height = place.emus
    fill_text(heading, [story.name], fitting_size([story.name], place, 40), BRAND, bold=True)
    add_text(shapes, Box(96, 356, 1088, 36), [f"Food distribution plan · {story.byline}"], 18, MUTED)
    add_text(shapes, Box(96, 420, 1088, 190), cover.paragraphs, 20, bullets=False)
    add_text(shapes, Box(96, 630, 1088, 56), [story.plan.scenario.settings.notes], 12, MUTED)


def _body(deck: Any, story: Story) -> None:
    _opening(_slide(deck, story, summary.headline(story.plan)), story)
    if len(story.shortfalls) > MOST_OPENING_SHORTFALLS:
        add_text(_slide(deck, story, verdict(story.plan)), BODY, story.shortfalls, 20)
    for table in story.budget:
        _budget(deck, story, table)
    for messages in _per_slide(story.messages(int(BODY.width), int(BODY.height), 14)):
        shapes = _slide(deck, story, " ".join(message.title for message in messages))
        width = BODY.width / len(messages)
        for at, message in enumerate(messages):
            _draw(shapes, BODY._replace(left=BODY.left + at * width, width=width), message)
    headings, *camps = camp_table(story.plan)
    for start in range(0, len(camps) if story.has("Camps") else 0, MOST_ROWS - 1):
        rows = [(True, headings), *((False, row) for row in camps[start : start + MOST_ROWS - 1])]
        title = "The plan by camp, continued" if start else "The plan by camp"
        add_rows(_slide(deck, story, title), BODY, rows, "Table of people, tonnes and cost by camp.", 170)
    if story.months and story.has("Pipeline and orders"):
        _tables(deck, story, story.months.finding, story.months.totals, story.months.note)
        _tables(deck, story, f"The order calendar. {story.months.order_finding}", story.months.orders, ORDER_NOTE)


def _budget(deck: Any, story: Story, table: BudgetTable) -> None:
    pages = list(table.pages())
    for number, page in enumerate(pages, 1):
        shapes = _slide(deck, story, f"{table.title} ({number} of {len(pages)})" if pages[1:] else table.title)
        rows = [(row.is_sum, [row.label, *map(str, row.cells)]) for row in page.rows]
        rows.insert(0, (True, [page.currency, *page.headings]))
        add_rows(shapes, BUDGET, rows, f"Table: {table.title}", WIDEST_BUDGET_COLUMN)
        add_text(shapes, BUDGET_NOTE, [table.note], 12, MUTED)


def _annex(deck: Any, story: Story) -> None:
    add_text(_slide(deck, story, "Annex: method, assumptions and data"), BODY, story.annex, 18)
    if story.months and story.has("Pipeline and orders"):
        _tables(deck, story, "Annex: the pipeline for each commodity", story.months.by_commodity, story.months.note)


def _tables(deck: Any, story: Story, title: str, table: MonthTable, note: str) -> None:
    parts = slide_sized(table)
    for number, part in enumerate(parts, 1):
        shapes = _slide(deck, story, f"{title} ({number} of {len(parts)})" if len(parts) > 1 else title)
        add_table(shapes, BODY, part)
        add_text(shapes, NOTE, [note], 10, MUTED)


def _per_slide(messages: list[Message]) -> list[list[Message]]:
    """To make room for extras, the cost by commodity goes first; then ration and nutrition share a slide."""
    if len(messages) > MOST_CHART_SLIDES:
        messages = [message for message in messages if message.topic != "commodities"]
    slides: list[list[Message]] = []
    for message in messages:
        if message.topic == "nutrition" and len(messages) > MOST_CHART_SLIDES:
            slides[-1].append(message)
        else:
            slides.append([message])
    return slides


def _slide(deck: Any, story: Story, title: str) -> Any:
    shapes = deck.slides.add_slide(deck.slide_layouts[_TITLE_ONLY]).shapes
    heading = shapes.title
    heading.left, heading.top, heading.width, heading.height = TITLE.emus
    fill_text(heading, [title], fitting_size([title], TITLE, 24), BRAND, bold=True)
    add_shape(shapes, MSO_SHAPE.RECTANGLE, Box(0, 0, WIDTH, 8), BRAND)
    add_text(
        shapes,
        FOOTER._replace(width=800),
        [f"{shorten(story.name, 50)} · {story.byline} · {len(deck.slides)}"],
        11,
        MUTED,
    )
    if not story.plan.meets_targets:
        place = FOOTER._replace(left=FOOTER.left + 800, width=FOOTER.width - 800)
        add_text(shapes, place, [shortfall_tag(story.plan)], 11, ALERT, bold=True, align=PP_ALIGN.RIGHT)
    return shapes


def _opening(shapes: Any, story: Story) -> None:
    add_text(shapes, BODY._replace(top=108, height=32), [story.name], 18, MUTED)
    figures = summary.key_figures(story.plan)
    step = (BODY.width + 16) / len(figures)
    size = min(26, int((step - 48) / (0.82 * max(map(len, figures.values())))))
    for at, (label, value) in enumerate(figures.items()):
        left = BODY.left + at * step
        add_shape(shapes, MSO_SHAPE.RECTANGLE, Box(left, 156, step - 16, 110), "#F1F4F6")
        add_text(shapes, Box(left + 16, 168, step - 48, 28), [label], 14, MUTED)
        add_text(shapes, Box(left + 16, 200, step - 48, 50), [value], size, BRAND, bold=True)
    shortfalls = story.shortfalls[:1] if len(story.shortfalls) > MOST_OPENING_SHORTFALLS else story.shortfalls
    top = 292
    if shortfalls:
        add_text(shapes, Box(BODY.left, top - 8, BODY.width, 120), [" ".join(shortfalls)], 16, ALERT, bold=True)
        top += 124
    add_text(shapes, Box(BODY.left, top, BODY.width, 660 - top), story.summary, 20)


def _draw(shapes: Any, box: Box, message: Message) -> None:
    chart = message.chart
    by_topic = {"map": add_network, "funding": add_curve, "stock": add_over_time, "spending": add_over_time}
    by_topic.get(message.topic, add_waterfall if chart.data[0].type == "waterfall" else add_bars)(shapes, box, chart)
    if note := footnote(chart):
        add_text(shapes, NOTE, [note], 10, MUTED)
