"""The look that all charts share."""

import html
import re
from typing import Any, NamedTuple

import plotly.graph_objects as go

from wfp_core.plan.cost_parts import PARTS
from wfp_core.plan.model import Plan
from wfp_core.wording import printable, shorten

INK, MUTED, GRID, BRAND, ALERT, GREY = "#1B2B34", "#56666F", "#E3E8EB", "#14506B", "#B5480B", "#A9B2B7"
FONT = '"Source Sans", "Segoe UI", "Noto Sans", Helvetica, Arial, sans-serif'
# The toolbar stands in the right margin, because on a tablet it never goes away.
TOOLBAR_PIXELS = 30
CONFIG = {"displaylogo": False, "modeBarButtons": [["toImage", "zoomIn2d", "zoomOut2d", "resetScale2d"]]}
STILL = {"displayModeBar": False}


class Paint(NamedTuple):
    """A colour, and a hatching that tells it apart without colour."""

    colour: str
    pattern: str = ""

    @property
    def marker(self) -> dict[str, Any]:
        hatch = {"shape": self.pattern, "fillmode": "overlay", "fgcolor": "white", "fgopacity": 0.8, "solidity": 0.12}
        return {"color": self.colour, "pattern": hatch, "line": {"color": "white", "width": 0.5}}


# Paul Tol's "muted" scheme, two of Okabe and Ito's, and Tol's dark red; all are made for colour-blind readers.
_COLOURS = "#332288 #DDCC77 #44AA99 #882255 #88CCEE #999933 #CC6677 #117733 #AA4499 #E69F00 #0072B2 #661100"
_PATTERNS = ("", "/", "", ".", "\\", "", "x", "", "|", "", "-", "+")
PALETTE = tuple(Paint(*pair) for pair in zip(_COLOURS.split(), _PATTERNS, strict=True))
OTHER = Paint(GREY)
SERIES_PAINTS = tuple(map(Paint, (BRAND, "#E69F00", "#44AA99", "#AA4499", "#88CCEE")))
MOST_BY_COLOUR_ALONE = 8
_FULL_COST_PAINTS = map(Paint, ("#999933", "#CC6677", "#332288", "#DDCC77", "#882255"), "/\\/\\/")
COST_PARTS = dict(zip(PARTS, (*SERIES_PAINTS, *_FULL_COST_PAINTS), strict=True))
ROLE_COLOURS = {"supplier": "#117733", "hub": BRAND, "camp": "#D55E00"}
ROLE_SYMBOLS = {"supplier": "triangle-up", "hub": "square", "camp": "circle"}


def food_paints(plan: Plan) -> dict[str, Paint]:
    """A paint for each of the plan's larger foods: its own by table order, or the next one that is free."""
    order = {name: row for row, name in enumerate(plan.scenario["commodities"]["name"])}
    slots: dict[int, str] = {}
    for food in sorted(plan.whole.foods["commodity"][: len(PALETTE)], key=order.__getitem__):
        candidates = ((order[food] + step) % len(PALETTE) for step in range(len(PALETTE)))
        slots[next(slot for slot in candidates if slot not in slots)] = food
    needs_hatching = len(slots) > MOST_BY_COLOUR_ALONE
    return {food: PALETTE[slot] if needs_hatching else Paint(PALETTE[slot].colour) for slot, food in slots.items()}


def plain(text: str, width: int = 0) -> str:
    """Users' text as a label that Plotly will not read as HTML, shortened to `width` characters if given."""
    text = " ".join(re.sub(r"[\x00-\x1f]", " ", text).split())
    escaped = html.escape(shorten(text, width) if width else text, quote=False).replace("$", "&#36;")
    # Isolate right-to-left names, or they would swap places with the figures beside them.
    return f"\u2068{escaped}\u2069" if any("\u0590" <= letter <= "\u08ff" for letter in text) else escaped


def unplain(label: str) -> str:
    """The text that `plain` made a label of."""
    return printable(html.unescape(label.replace("\u2068", "").replace("\u2069", "")))


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = (int(colour[at : at + 2], 16) for at in (1, 3, 5))
    return f"rgba({red},{green},{blue},{opacity})"


def figure(traces: list[Any], alt: str, height: int, **layout: Any) -> go.Figure:
    axis = {"gridcolor": GRID, "zeroline": False, "automargin": True, "fixedrange": True, "separatethousands": True}
    axis |= {"title_font": {"color": MUTED, "size": 13}, "ticklabelstandoff": 6}
    merged = {
        "template": "none",
        "height": height,
        "meta": {"alt": alt},
        "font": {"family": FONT, "size": 13, "color": INK},
        "margin": {"l": 8, "r": 16, "t": 8, "b": 8},
        "modebar": {"orientation": "v", "bgcolor": "white", "color": GREY, "activecolor": BRAND},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": "white", "font": {"color": INK}, "align": "left"},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal", "itemclick": False},
        **layout,
        **{name: axis | layout.get(name, {}) for name in ("xaxis", "yaxis")},
    }
    return go.Figure(traces, merged)


def alt_text(chart: go.Figure) -> str:
    return str(chart.layout.meta["alt"])


def with_footnote(chart: go.Figure, note: str) -> go.Figure:
    return chart.update_layout(meta={"alt": alt_text(chart), "note": note})


def footnote(chart: go.Figure) -> str:
    """What must be said under the chart, if anything."""
    return str(chart.layout.meta.get("note", ""))
