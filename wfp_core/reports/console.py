"""A result for the command line: as text, or as one JSON object."""

import json
from functools import partial
from typing import Any

import pandas as pd

from wfp_core.analysis.extra_room import extra_room
from wfp_core.analysis.idle_food import feeds_better, find_faults, under_fair_shares
from wfp_core.analysis.marginals.capacities import bottlenecks
from wfp_core.analysis.marginals.sensitivity import has_marginals
from wfp_core.plan.cost_parts import PART_LABELS
from wfp_core.plan.model import Plan
from wfp_core.reports import summary
from wfp_core.reports.cautions import ration_cautions
from wfp_core.reports.grant_findings import rent_finding
from wfp_core.reports.idle_food_findings import fair_shares_finding, fault_finding, held_back_finding, idle_food_notes
from wfp_core.reports.nourishment import group_findings, nutrition_finding, shortfalls
from wfp_core.reports.pipeline_findings import spending_finding
from wfp_core.reports.reserve_findings import reserve_finding
from wfp_core.reports.rule_findings import rule_lines
from wfp_core.reports.stock_findings import unused_finding
from wfp_core.solver.control import Watch, interruptibly
from wfp_core.solver.result import Result
from wfp_core.wording import money, number


def as_text(result: Result) -> str:
    plan = result.plan
    if plan is None:
        return "\n".join(result.explanation)
    currency = plan.scenario.settings.currency
    costs = {f"  {PART_LABELS[part].lower()}": money(cost, currency) for part, cost in plan.cost_parts.items()}
    ration = dict(zip(plan.ration["commodity"], (f"{number(grams)} g" for grams in plan.ration["grams"]), strict=True))
    lines = [plan.scenario.settings.name, summary.headline(plan), *(shortfalls(result) or [nutrition_finding(plan)])]
    lines += [*group_findings(plan), *ration_cautions(plan)]
    if len(plan.unused_stock):
        lines.append(unused_finding(plan, interruptibly(partial(extra_room, result))))
    if reserve := reserve_finding(plan):
        lines.append(reserve)
    if plan.money.available is not None:
        lines.append(spending_finding(plan))
    lines += [*filter(None, [rent_finding(plan)]), *rule_lines(plan)]
    figures = list(summary.key_figures(plan).items())
    for title, rows in (("", [*figures[:2], *costs.items(), *figures[2:]]), ("\nDaily ration", list(ration.items()))):
        left, right = (max((len(row[side]) for row in rows), default=0) for side in (0, 1))
        lines += [title, *(f"  {label:<{left}}  {value:>{right}}" for label, value in rows)]
    method = f"Solved in {number(result.seconds)} s with the {result.formulation} formulation ({result.method})."
    return "\n".join([*lines, "", summary.assurance(result), method])


def held_back(result: Result, watch: Watch) -> list[str]:
    """Where best coverage holds food back from hungry people: what is at fault, and what fair shares gains."""
    tried = under_fair_shares(result, watch)
    if not (result.plan and tried and (fair := tried.plan)):
        return idle_food_notes(result)
    if not (lead := held_back_finding(result, fair)):
        return []
    gain = fair_shares_finding(result.plan, fair)
    if not feeds_better(fair, result.plan):
        return [f"{lead} {gain}"]
    fault = fault_finding(result.plan, find_faults(result, fair, watch))
    return [f"{lead} {fault}", f"{gain} To plan that, use --goal fair-shares."]


def _records(table: pd.DataFrame) -> list[dict[Any, Any]]:
    """`period` is null if the scenario has none."""
    return [row | {"period": row.get("period") or None} for row in table.to_dict("records")]


def _reserve_gaps(plan: Plan) -> list[dict[Any, Any]]:
    """`site` is null for the hubs' reserve."""
    gaps = plan.reserves.query("gap_mt > 0")[["site", "commodity", "period", "gap_mt"]]
    return [row | {"site": row["site"] or None} for row in _records(gaps.rename(columns={"gap_mt": "mt"}))]


def _bottlenecks(result: Result) -> list[dict[Any, Any]]:
    """A figure that is not known is null."""
    table = bottlenecks(result)
    return table.astype(object).where(table.notna(), None).to_dict("records")


def _rations(plan: Plan) -> pd.DataFrame:
    """Under fair shares a ration may have several baskets, so each names its camps."""
    table = plan.baskets[["ration", "period", "share", "grams"]]
    if plan.goal != "fair-shares":
        return table
    camps = plan.camp_shares.groupby(["basket", "period"])["camp"].agg(list).rename("camps")
    return table.assign(camps=plan.baskets.join(camps, on=["basket", "period"])["camps"])


def as_json(result: Result) -> str:
    plan = result.plan
    answer: dict[str, Any] = {
        "status": result.status,
        "formulation": result.formulation,
        "method": result.method,
        "goal": result.goal,
        "currency": result.scenario.settings.currency,
        "total_cost": result.total_cost,
        "gap": result.gap,
        "coverage": plan and plan.coverage,
        "seconds": result.seconds,
        "cost": plan and plan.cost_parts,
        "ration_g": plan.ration.set_index("commodity")["grams"].to_dict() if plan else {},
        "flows": _records(plan.flows) if plan else [],
        "rations": _records(_rations(plan)) if plan else [],
        "camp_shares": _records(plan.camp_shares[["camp", "ration", "period", "share"]]) if plan else [],
        "closing_stocks": _records(plan.closing_stocks) if plan else [],
        "stocks_used": _records(plan.stocks_used) if plan else [],
        "cash": _records(plan.cash.drop(columns="cost")) if plan else [],
        "stocks_unused": _records(plan.unused_stock.drop(columns="stock_mt")) if plan else [],
        "reserve_gaps": _reserve_gaps(plan) if plan else [],
        "grants": plan.grants[["name", "spent"]].to_dict("records") if plan else [],
        "hubs_used": plan.hubs_used if plan else [],
        "cautions": ration_cautions(plan) if plan else [],
        "camps_left_out": plan.camps_left_out if plan else [],
        "nutrients_left_out": plan.nutrients_left_out if plan else [],
        "bottlenecks": _bottlenecks(result) if has_marginals(result) else [],
        "explanation": [*shortfalls(result), *idle_food_notes(result)] if plan else result.explanation,
    }
    return json.dumps(answer, allow_nan=False)
