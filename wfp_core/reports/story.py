"""What is told about a plan, in order. The brief, the slides and the presentation view all tell this."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from itertools import compress

import pandas as pd
import plotly.graph_objects as go

from wfp_core.analysis.comparison import Comparison
from wfp_core.analysis.extra_room import extra_room
from wfp_core.analysis.naming import row_names
from wfp_core.analysis.reserve import reserve_cost
from wfp_core.charts.cash_by_camp import cash_by_camp
from wfp_core.charts.cost_by import cost_by
from wfp_core.charts.cost_split import cost_split
from wfp_core.charts.flow_map import flow_map
from wfp_core.charts.funding import funding
from wfp_core.charts.losses import loss_chart
from wfp_core.charts.nutrition import nutrition
from wfp_core.charts.ration import ration
from wfp_core.charts.rations import rations
from wfp_core.charts.spending import spending_so_far
from wfp_core.charts.stock_levels import stock_levels
from wfp_core.charts.waterfall import waterfall
from wfp_core.plan.cost_parts import PART_LABELS
from wfp_core.plan.model import Plan
from wfp_core.reports import findings, nourishment, rule_findings, summary
from wfp_core.reports.budget_tables import BudgetTable, budget_tables
from wfp_core.reports.cash_findings import CASH_NOTE, cash_finding
from wfp_core.reports.cautions import ration_cautions
from wfp_core.reports.comparison_findings import comparison_finding
from wfp_core.reports.cover import Cover
from wfp_core.reports.funding_findings import funding_finding
from wfp_core.reports.grant_findings import rent_finding
from wfp_core.reports.idle_food_findings import better_plan_notes
from wfp_core.reports.nourishment import nutrition_finding
from wfp_core.reports.pipeline_findings import placing_finding, spending_finding
from wfp_core.reports.pipeline_story import PipelineStory
from wfp_core.reports.reserve_findings import reserve_cost_finding, reserve_finding
from wfp_core.reports.stock_findings import unused_finding, unused_note
from wfp_core.scenario.lumps import has_lumps
from wfp_core.scenario.priorities import has_reduced_targets
from wfp_core.scenario.tables import CLOSABLE
from wfp_core.solver.result import Result
from wfp_core.wording import count, listing, money, rounded_money

MOST_WARNINGS = 3
# Those that can be left out, with the topics of their messages.
SECTIONS = {
    "Map": ("map",),
    "Costs": ("cost", "commodities"),
    "Ration and nutrition": ("ration", "nutrition"),
    "Camps": (),
    "Pipeline and orders": ("stock", "spending"),
    "Cash": ("cash",),
    "Annex": (),
}
_GOALS = {
    "least-cost": "the {ration} ration at least cost",
    "best-coverage": "the best coverage, then least cost",
    "fair-shares": "fair shares of any shortage, then least cost",
}


@dataclass(frozen=True)
class Message:
    """One finding, and the chart that shows it. `ration` is the part of the plan that one on nutrition is about."""

    topic: str
    title: str
    chart: go.Figure
    ration: Plan | None = None


@dataclass(frozen=True, eq=False)
class Story:
    """In `comparison`, this plan is `after`. `left_out` names some of `SECTIONS`.

    `fair` is the same tables planned for fair shares, to set beside a plan for best coverage.
    """

    result: Result
    comparison: Comparison | None = None
    funding_curve: pd.DataFrame | None = None
    losses: pd.DataFrame | None = None
    day: date = field(default_factory=date.today)
    cover: Cover = field(default_factory=Cover)
    left_out: frozenset[str] = frozenset()
    fair: Result | None = None

    def has(self, section: str) -> bool:
        return section not in self.left_out

    @contextmanager
    def for_donors(self) -> Iterator["Story"]:
        """The same with rounded figures, in all that is said of it meanwhile."""
        with rounded_money():
            yield replace(self)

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
        scenario = self.plan.scenario
        day = f"{self.day.day} {self.day:%B %Y}"
        return f"{day} · {summary.period_covered(scenario)} · costs in {scenario.settings.currency}"

    @cached_property
    def months(self) -> PipelineStory | None:
        return PipelineStory(self.result, self.plan) if self.plan.periods and self.plan.people else None

    @cached_property
    def budget(self) -> list[BudgetTable]:
        """The donor budget and its breakdowns, if the scenario has one."""
        return budget_tables(self.plan) if self.has("Costs") else []

    @cached_property
    def shortfalls(self) -> list[str]:
        return [*nourishment.shortfalls(self.result), *better_plan_notes(self.result, self.fair)]

    @cached_property
    def unused(self) -> str:
        return unused_finding(self.plan, extra_room(self.result))

    @cached_property
    def summary(self) -> list[str]:
        """What follows the headline, less any shortfall, which is shown apart."""
        plan = self.plan
        lines = [f"{summary.ration_finding(each)} {nutrition_finding(each)}" for each in self.rations]
        lines = [*nourishment.group_findings(plan), *lines, *ration_cautions(plan)]
        if plan.people:
            daily = money(plan.cost_per_person_day, plan.scenario.settings.currency)
            what = "The full cost is" if plan.donor_budget.is_full_cost else "Food and delivery cost"
            lines.append(f"{what} {daily} per person per day.")
        if self.months and plan.meets_targets:
            lines.append(self.months.finding)
        if reserve := reserve_finding(plan):
            lines.append(f"{reserve} {reserve_cost_finding(plan, reserve_cost(self.result))}".strip())
        if self.unused:
            lines.append(self.unused)
        if plan.money.available is not None:
            lines.append(spending_finding(plan))
        if plan.scenario.has("retail_prices"):
            lines.append(cash_finding(plan))
        lines += [*filter(None, [rent_finding(plan)]), *rule_findings.summary_lines(plan)]
        return [*lines, summary.sourcing_finding(plan), findings.main_bottleneck(self.result, plan)]

    @property
    def rations(self) -> list[Plan]:
        """The plan narrowed to each ration in turn."""
        names = self.plan.ration_names
        return [self.plan.on_ration(name) for name in names] if len(names) > 1 else [self.plan]

    @property
    def annex(self) -> list[str]:
        return ["Large sums are rounded. The workbook has the exact figures.", *self.assumptions]

    @property
    def assumptions(self) -> list[str]:
        """The scenario's own notes stand on the title page."""
        result = self.result
        scenario = self.plan.scenario
        settings = self.plan.scenario.settings
        goal = _GOALS[result.goal].format(ration="planned" if has_reduced_targets(scenario) else "full")
        limits = [] if settings.budget is None else [f"a budget of {money(settings.budget, settings.currency)}"]
        if scenario.has("grants"):
            limits.append("each grant spent only within its dates and earmarks")
        elif self.plan.money.funding is not None:
            limits.append("no money spent before it arrives")
        lines = [summary.assurance(result)]
        lines.append(
            f"The goal is {goal}, with {listing(limits) or 'no budget limit'}. "
            f"It was solved with the {result.formulation} formulation."
        )
        lines.append(_simplifications(self.plan))
        if scenario.has("stocks"):
            unused = unused_note(self.plan) if len(self.plan.unused_stock) else "The plan uses all of it."
            lines.append(f"Stock is already paid for, so its price is not in the cost. {unused}")
        if scenario.has("retail_prices"):
            lines.append(CASH_NOTE)
        lines += rule_findings.annex_lines(self.plan)
        if settings.fixed_ration:
            lines.append("The ration is fixed at a set basket, and was not chosen to meet the requirements.")
        if self.plan.meets_targets:
            lines.append(findings.MARGINAL_NOTE)
        closed = [name for table in CLOSABLE for name in compress(row_names(scenario, table), ~scenario[table]["open"])]
        if closed:
            lines.append(f"Closed: {listing(closed)}.")
        if warnings := [warning.message for warning in result.warnings]:
            first = " ".join(warnings[:MOST_WARNINGS]) + (" …" if warnings[MOST_WARNINGS:] else "")
            lines.append(f"{count(len(warnings), 'warning')} about the data: {first}")
        return lines

    def messages(self, map_width: int, map_height: int, map_font: int = 12) -> list[Message]:
        plan = self.plan
        currency = self.plan.scenario.settings.currency
        told = [
            Message("map", summary.network_finding(plan), flow_map(plan, None, map_width, map_height, map_font)),
            Message("cost", summary.cost_finding(plan), cost_split(plan)),
            Message("commodities", summary.dearest_food_finding(plan), cost_by(plan, "commodity")),
        ]
        for each in self.rations:
            told.append(Message("ration", summary.ration_finding(each), ration(each)))
            if each.nutrition["coverage"].notna().any():
                told.append(Message("nutrition", nutrition_finding(each), nutrition(each), each))
        if len(plan.cash):
            told.append(Message("cash", cash_finding(plan), cash_by_camp(plan)))
        if self.months and len(plan.in_store):
            told.append(Message("stock", placing_finding(plan, self.months.placed), stock_levels(plan)))
        if self.months:
            told.append(Message("spending", spending_finding(plan), spending_so_far(plan)))
        if self.comparison:
            told.append(_compared(self.comparison, plan))
        if (curve := self.funding_curve) is not None and len(curve):
            told.append(Message("funding", funding_finding(curve, currency, plan), funding(curve, currency)))
        if (losses := self.losses) is not None and len(losses):
            told.append(Message("stress", findings.stress_finding(losses, currency), loss_chart(losses, plan)))
        hidden = {topic for section in self.left_out for topic in SECTIONS[section]}
        return [message for message in told if message.topic not in hidden]


def _simplifications(plan: Plan) -> str:
    alike = (
        "Everyone on one ration receives the same." if plan.ration_names[1:] else "Everyone receives the same ration."
    )
    if plan.goal == "fair-shares" and plan.baskets.duplicated(["ration", "period"]).any():
        alike = "Camps that cannot get the common ration have one of their own."
    losses = "Nothing spoils or is lost" if plan.periods else "Hubs store nothing, nothing is lost on the way"
    if plan.tonnage.lost or plan.tonnage.expired:
        losses = "Food is lost only at the rates and by the dates in the tables"
    elif plan.tonnage.closing_reserve:
        losses = "Nothing spoils or is lost"
    end = " No stock is bought for after the last period." if plan.periods else ""
    if plan.tonnage.closing_reserve:
        end = " Only the reserve is kept for after the plan's end."
    parts = [PART_LABELS[part].lower() for part in plan.cost_parts]
    counted = f"Only {listing(parts, len(parts))} are counted."
    lumps = ", but for rents and minimum orders" * has_lumps(plan.scenario)
    return f"{alike} {losses}, and a tonne costs the same however many are moved{lumps}. {counted}{end}"


def _compared(comparison: Comparison, plan: Plan) -> Message:
    """A waterfall where costs can be compared, and otherwise the rations."""
    other = comparison.before.plan
    change = comparison.cost_change
    name = comparison.before.scenario.settings.name
    title = comparison_finding(comparison, "This plan", name)
    if other and change is not None:
        return Message(
            "comparison",
            title,
            waterfall(other.total_cost, change, (name, "This plan"), plan.scenario.settings.currency, 260),
        )
    return Message("comparison", title, rations(({name: other} if other else {}) | {"This plan": plan}))
