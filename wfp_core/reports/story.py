"""What is told about a plan, in order. The brief, the slides and the presentation view all tell this."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import compress

import pandas as pd
import plotly.graph_objects as go

from wfp_core.analysis.comparison import Comparison
from wfp_core.analysis.naming import row_names
from wfp_core.charts.cost_by import cost_by
from wfp_core.charts.cost_split import cost_split
from wfp_core.charts.flow_map import flow_map
from wfp_core.charts.funding import funding
from wfp_core.charts.losses import loss_chart
from wfp_core.charts.nutrition import nutrition
from wfp_core.charts.ration import ration
from wfp_core.charts.rations import rations
from wfp_core.charts.waterfall import waterfall
from wfp_core.plan.model import Plan
from wfp_core.reports import findings, summary
from wfp_core.scenario.tables import CLOSABLE
from wfp_core.solver.result import Result
from wfp_core.wording import count, listing, money

MOST_WARNINGS = 3


@dataclass(frozen=True)
class Message:
    """One finding, and the chart that shows it."""

    topic: str
    title: str
    chart: go.Figure


@dataclass(frozen=True, eq=False)
class Story:
    """In `comparison`, this plan is `after`."""

    result: Result
    comparison: Comparison | None = None
    funding_curve: pd.DataFrame | None = None
    losses: pd.DataFrame | None = None
    day: date = field(default_factory=date.today)

    @property
    def plan(self) -> Plan:
        if self.result.plan is None:
            raise ValueError("There is no plan to report.")
        return self.result.plan

    @property
    def name(self) -> str:
        return self.plan.scenario.settings.name

    @property
    def byline(self) -> str:
        settings = self.plan.scenario.settings
        return f"{self.day.day} {self.day:%B %Y} · {count(settings.days, 'day')} · costs in {settings.currency}"

    @cached_property
    def summary(self) -> list[str]:
        """What follows the headline, less any shortfall, which is shown apart."""
        plan = self.plan
        daily = money(plan.cost_per_person_day, plan.scenario.settings.currency)
        each = f"Food and delivery cost {daily} per person per day."
        return [
            *[each] * bool(plan.people),
            f"{summary.ration_finding(plan)} {summary.nutrition_finding(plan)}",
            summary.sourcing_finding(plan),
            findings.main_bottleneck(self.result, plan),
        ]

    @property
    def assumptions(self) -> list[str]:
        result, settings = self.result, self.plan.scenario.settings
        goal = "the full ration at least cost" if result.goal == "least-cost" else "the best coverage, then least cost"
        budget = (
            "no budget limit" if settings.budget is None else f"a budget of {money(settings.budget, settings.currency)}"
        )
        scenario = self.plan.scenario
        closed = [name for table in CLOSABLE for name in compress(row_names(scenario, table), ~scenario[table]["open"])]
        warnings = [warning.message for warning in result.warnings]
        return [
            *[settings.notes] * bool(settings.notes),
            f"The goal is {goal}, with {budget}. It was solved with the {result.formulation} formulation.",
            "Everyone receives the same ration. Hubs store nothing, nothing is lost on the way, and a tonne costs the "
            "same however many are moved. Only procurement, transport and handling are counted.",
            *["The ration is fixed at a set basket, and was not chosen to meet the requirements."]
            * settings.fixed_ration,
            *[findings.MARGINAL_NOTE] * self.plan.is_full,
            *[f"Closed: {listing(closed)}."] * bool(closed),
            *[
                f"{count(len(warnings), 'warning')} about the data: {' '.join(warnings[:MOST_WARNINGS])}"
                + " …" * (len(warnings) > MOST_WARNINGS)
            ]
            * bool(warnings),
        ]

    def messages(self, map_width: int, map_height: int, map_font: int = 12) -> list[Message]:
        plan, currency = self.plan, self.plan.scenario.settings.currency
        told = [
            Message("map", summary.network_finding(plan), flow_map(plan, None, map_width, map_height, map_font)),
            Message("cost", summary.cost_finding(plan), cost_split(plan)),
            Message("commodities", summary.dearest_food_finding(plan), cost_by(plan, "commodity")),
            Message("ration", summary.ration_finding(plan), ration(plan)),
            Message("nutrition", summary.nutrition_finding(plan), nutrition(plan)),
        ]
        if self.comparison:
            told.append(_compared(self.comparison, plan))
        if (curve := self.funding_curve) is not None and len(curve):
            told.append(Message("funding", findings.funding_finding(curve, currency), funding(curve, currency)))
        if (losses := self.losses) is not None and len(losses):
            told.append(Message("stress", findings.stress_finding(losses, currency), loss_chart(losses, plan)))
        return told


def _compared(comparison: Comparison, plan: Plan) -> Message:
    """A waterfall where costs can be compared, and otherwise the rations."""
    other, change, name = comparison.before.plan, comparison.cost_change, comparison.before.scenario.settings.name
    title = findings.comparison_finding(comparison, "This plan", name)
    if other and change is not None:
        return Message(
            "comparison",
            title,
            waterfall(other.total_cost, change, (name, "This plan"), plan.scenario.settings.currency, 260),
        )
    return Message("comparison", title, rations(({name: other} if other else {}) | {"This plan": plan}))
