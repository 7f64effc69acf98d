"""A result for the command line: as text, or as one JSON object."""

import json
from dataclasses import asdict
from typing import Any

from wfp_core.analysis.marginals.capacities import bottlenecks
from wfp_core.analysis.marginals.optimum import has_marginals
from wfp_core.reports import summary
from wfp_core.solver.result import Result
from wfp_core.wording import money, number


def as_text(result: Result) -> str:
    plan = result.plan
    if plan is None:
        return "\n".join(["No plan.", *result.explanation])
    currency = plan.scenario.settings.currency
    costs = {f"  {part}": money(cost, currency) for part, cost in asdict(plan.cost).items()}
    ration = dict(zip(plan.ration["commodity"], (f"{number(grams)} g" for grams in plan.ration["grams"]), strict=True))
    lines = [plan.scenario.settings.name, summary.headline(plan), *summary.shortfalls(plan)]
    figures = list(summary.key_figures(plan).items())
    for title, rows in (("", [*figures[:2], *costs.items(), *figures[2:]]), ("\nDaily ration", list(ration.items()))):
        left, right = (max((len(row[side]) for row in rows), default=0) for side in (0, 1))
        lines += [title, *(f"  {label:<{left}}  {value:>{right}}" for label, value in rows)]
    method = f"Solved in {number(result.seconds)} s with the {result.formulation} formulation ({result.method})."
    return "\n".join([*lines, "", summary.assurance(result), method])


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
        "cost": plan and asdict(plan.cost),
        "ration_g": plan.ration.set_index("commodity")["grams"].to_dict() if plan else {},
        "flows": plan.flows.to_dict("records") if plan else [],
        "camps_left_out": plan.camps_left_out if plan else [],
        "nutrients_left_out": plan.nutrients_left_out if plan else [],
        "bottlenecks": bottlenecks(result).to_dict("records") if has_marginals(result) else [],
        "explanation": summary.shortfalls(plan) if plan else result.explanation,
    }
    return json.dumps(answer, allow_nan=False)
