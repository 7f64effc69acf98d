"""The pipeline and the order calendar with the periods across, as pages and reports all show them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import jinja2
import pandas as pd

from wfp_core.plan.measures.tonnage import LABELS
from wfp_core.plan.model import Plan
from wfp_core.reports.summary import tonnages
from wfp_core.wording import count, month, month_start, number

ALL_COMMODITIES = "All commodities"
PERIODS_ACROSS = 12
_PIPELINE_LINES = {
    "opening_held": "Opening stock",
    "arrivals": "Arrivals",
    "requirement": "Requirement",
    "distribution": LABELS["handed_out"],
    "dispatches": "Dispatches",
    "lost": LABELS["lost"],
    "expired": LABELS["expired"],
    "shortfall": "Shortfall",
    "closing_held": "Closing stock",
    "on_the_road": "of which on the road",
    "in_store": f"of which {LABELS['in_store'].lower()}",
    "unused_held": f"of which {LABELS['unused'].lower()}",
}


@dataclass(frozen=True, eq=False)
class MonthTable:
    """`tonnes` is indexed by block and line, with a column for each period. `headings` name the two.

    In a table of days, a blank is a period with no target.
    """

    headings: tuple[str, str]
    tonnes: pd.DataFrame
    unit: Literal["tonnes", "days"] = "tonnes"

    @property
    def periods(self) -> list[str]:
        return [month(period, short=True) or self.unit.title() for period in self.tonnes.columns]

    def blocks(self) -> Iterator[tuple[str, list[tuple[str, list[str]]]]]:
        """Each block's name, and each of its lines with its figures as text."""
        written = _written if self.unit == "tonnes" else _written_days
        for block, lines in self.tonnes.groupby(level=0, sort=False):
            yield str(block), [(line, list(map(written, row))) for (_, line), *row in lines.itertuples()]

    def only(self, blocks: list[str]) -> "MonthTable":
        return replace(self, tonnes=self.tonnes.loc[blocks])

    def pages(self) -> list["MonthTable"]:
        """Cut into tables narrow enough to print."""
        starts = range(0, len(self.tonnes.columns), PERIODS_ACROSS)
        return [replace(self, tonnes=self.tonnes.iloc[:, start : start + PERIODS_ACROSS]) for start in starts]

    @property
    def flat(self) -> pd.DataFrame:
        """For a spreadsheet."""
        named = self.tonnes.rename(columns=lambda period: f"{period}, {self.unit}".removeprefix(", "))
        return named.rename_axis(list(self.headings)).reset_index()

    @property
    def html(self) -> str:
        template = Path(__file__).with_name("month_table.html").read_text("utf-8")
        return jinja2.Environment(autoescape=True, trim_blocks=True).from_string(template).render(table=self)


def _written(mt: float) -> str:
    return "–" if abs(mt) < 5e-7 else number(mt if abs(mt) < 10 or pd.isna(mt) else round(round(mt, 7)))


def _written_days(days: float) -> str:
    return "–" if pd.isna(days) else number(days)


def pipeline_table(report: pd.DataFrame) -> MonthTable:
    """From `analysis.pipeline`, with a first block that adds the commodities up. Stock is all that is there."""
    lines = [name for name in _PIPELINE_LINES if name in report]
    blocks = {str(food): rows.set_index("period")[lines] for food, rows in report.groupby("commodity", sort=False)}
    if len(blocks) != 1:
        blocks = {ALL_COMMODITIES: report.groupby("period", sort=False)[lines].sum(skipna=False)} | blocks
    first = next(iter(blocks))
    tonnes = pd.concat({name: _without_idle_parts(block, name == first).T for name, block in blocks.items()})
    return MonthTable(("Commodity", "Line"), tonnes.rename(index=_PIPELINE_LINES, level=1))


def _without_idle_parts(block: pd.DataFrame, is_total: bool) -> pd.DataFrame:
    """The closing stock is split only where some of it is on the road or unused. Losses and expiry are likewise."""
    is_on_the_road = block["on_the_road"].any()
    is_shown = {
        "on_the_road": is_on_the_road,
        "in_store": is_on_the_road and is_total,
        **{line: block[line].any() for line in ("unused_held", "lost", "expired") if line in block},
    }
    return block.drop(columns=[part for part in is_shown if not is_shown[part]])


def tonnage_table(plan: Plan) -> MonthTable:
    """Each named measure, period by period."""
    tonnes = pd.DataFrame({period: tonnages(plan.during(period)) for period in plan.periods})
    return MonthTable(("Commodity", "Line"), pd.concat({ALL_COMMODITIES: tonnes}))


def order_calendar(plan: Plan) -> MonthTable:
    """What to order from whom, under the period by which it must be ordered."""
    orders = plan.purchases
    tonnes = (
        orders.pivot_table("mt", ["supplier", "commodity"], "period", "sum").reindex(columns=plan.periods).fillna(0.0)
    )
    sizes = pd.DataFrame({"line": tonnes.sum(axis=1)})
    sizes["block"] = sizes["line"].groupby(level=0).transform("sum")
    tonnes = tonnes.loc[sizes.sort_values(["block", "supplier", "line"], ascending=False).index]
    waits = orders["arrives"].map(plan.whole.periods.index) - orders["period"].map(plan.whole.periods.index)
    lead = waits.groupby(orders["supplier"]).min()
    unit = "month" if all(map(month_start, plan.periods)) else "period"
    labels = {name: f"{name} (takes {count(wait, unit)})" if wait else name for name, wait in lead.items()}
    return MonthTable(("Supplier", "Commodity"), tonnes.rename(index=labels, level=0))
