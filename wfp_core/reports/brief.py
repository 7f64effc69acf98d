"""The brief: one HTML file that opens offline and prints to A4."""

from pathlib import Path

import jinja2
from plotly.offline import get_plotlyjs

from wfp_core.charts.style import FONT, alt_text, footnote
from wfp_core.reports import summary
from wfp_core.reports.camp_table import camp_table
from wfp_core.reports.pipeline_findings import ORDER_NOTE
from wfp_core.reports.story import Story
from wfp_core.wording import number, percent

# A4 less its margins, so that nothing is redrawn for printing.
WIDTH_PIXELS = 680


def brief_bytes(story: Story) -> bytes:
    with story.for_donors() as rounded:
        return _page(rounded).encode()


def _page(story: Story) -> str:
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    environment.filters |= {"alt": alt_text, "footnote": footnote, "number": number, "percent": percent}
    messages = story.messages(WIDTH_PIXELS, 470)
    return environment.from_string(Path(__file__).with_name("brief.html").read_text("utf-8")).render(
        story=story,
        headline=summary.headline(story.plan),
        figures=summary.key_figures(story.plan),
        shortfalls=story.shortfalls,
        camps=camp_table(story.plan),
        messages=messages,
        # Plotly's JSON escapes <, > and &, so it cannot close the script element.
        charts=[message.chart.update_layout(width=WIDTH_PIXELS).to_json() for message in messages],
        plotly=get_plotlyjs(),
        order_note=ORDER_NOTE,
        font=FONT,
        width=WIDTH_PIXELS,
    )
