"""A row of the rules table as a value, and the one sentence that says it on every page and in every report."""

import math
from collections.abc import Iterable
from dataclasses import asdict, dataclass, fields

import pandas as pd

from wfp_core.analysis.naming import exact
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import TABLES
from wfp_core.wording import month, months, sentence


@dataclass(frozen=True)
class Rule:
    """The fields are the table's columns. A bound that is blank is None."""

    name: str = ""
    measure: str = "bought"
    supplier: str = ""
    origin: str = ""
    camp: str = ""
    commodity: str = ""
    food_group: str = ""
    min: float | None = None
    max: float | None = None
    unit: str = "share"
    each_period: bool = False
    period: str = ""
    until: str = ""

    @property
    def key(self) -> tuple[str, ...]:
        return tuple(getattr(self, column) for column in TABLES["rules"].key)

    @property
    def is_share(self) -> bool:
        return self.unit == "share"

    def amount(self, bound: float) -> str:
        """`30%` or `200 tonnes`, with all the digits that it has in the table."""
        if self.is_share:
            return f"{exact(100 * bound)}%"
        return f"{exact(bound)} {'tonne' if bound == 1 else 'tonnes'}"


def rules_of(scenario: Scenario) -> list[Rule]:
    """For a valid scenario, in the order of its table."""
    rows = scenario["rules"][[field.name for field in fields(Rule)]].to_dict("records")
    bounds = [{side: None if math.isnan(row[side]) else row[side] for side in ("min", "max")} for row in rows]
    return [Rule(**(row | own)) for row, own in zip(rows, bounds, strict=True)]  # type: ignore[arg-type]


def minimums_in_tonnes(scenario: Scenario) -> list[Rule]:
    """The only rules that a plan with no food breaks, so the only ones that can leave every goal with no plan."""
    return [rule for rule in rules_of(scenario) if rule.min and not rule.is_share]


def with_rules(scenario: Scenario, rules: Iterable[Rule]) -> Scenario:
    """With these and no others, for planning. The table's notes are not kept."""
    rows = pd.DataFrame(map(asdict, rules))
    return scenario.replace(rules=rows) if len(rows) or scenario.has("rules") else scenario


def with_rule(scenario: Scenario, rule: Rule, row: int | None = None) -> Scenario:
    """In place of that `row`, whose notes stay, or else as the last."""
    rows = scenario["rules"].to_dict("records")
    if row is None:
        return scenario.replace(rules=pd.DataFrame([*rows, asdict(rule)]))
    return scenario.replace(rules=pd.DataFrame([*rows[:row], {**rows[row], **asdict(rule)}, *rows[row + 1 :]]))


def without_rule(scenario: Scenario, row: int) -> Scenario:
    table = scenario["rules"]
    return scenario.replace(rules=table.drop(index=table.index[row]))


def free_name(rule: Rule, taken: Iterable[str]) -> str:
    """A name for what the rule counts. It has no figure, which would go out of date."""
    who = "Cash" if rule.measure == "cash" else rule.supplier or sentence(f"{rule.origin} purchase".strip())
    name = ", ".join(filter(None, (who, rule.camp, rule.commodity or rule.food_group)))
    names = set(taken)
    return next(each for each in (name, *(f"{name} {n}" for n in range(2, len(names) + 2))) if each not in names)


def in_words(rule: Rule, scenario: Scenario) -> str:
    """`at least 30% of tonnes from local suppliers`, to stand in a sentence."""
    return f"{_bounds(rule)} {_counted(rule)}{_when(rule, scenario)}"


def titled_in_words(rule: Rule, scenario: Scenario) -> str:
    return f"“{rule.name}” ({in_words(rule, scenario)})"


def _bounds(rule: Rule) -> str:
    least, most = (bound if bound is None else rule.amount(bound) for bound in (rule.min, rule.max))
    if least and most:
        return f"exactly {least}" if least == most else f"between {least} and {most}"
    return f"at least {least}" if least else f"at most {most}"


def _counted(rule: Rule) -> str:
    food = rule.commodity or rule.food_group
    of_food = f"of {food} " if food else ""
    if rule.measure == "cash":
        where = f" in {rule.camp}" if rule.camp else ""
        if rule.is_share:
            return f"of the {food or 'food'} eaten{where} bought with cash"
        return f"{of_food}bought with cash{where}"
    seller = rule.supplier or (f"{rule.origin} suppliers" if rule.origin else "all suppliers together")
    return f"{'of tonnes ' * rule.is_share}{of_food}from {seller}"


def _when(rule: Rule, scenario: Scenario) -> str:
    names = scenario["periods"]["name"].tolist()
    if not rule.period:
        return ", in each month" if rule.each_period and len(names) > 1 else ""
    if rule.until in ("", rule.period):
        return f", in {month(rule.period)}"
    span = months(names[names.index(rule.period) : names.index(rule.until) + 1], names)
    return f", in each month from {span}" if rule.each_period else f", over {span}"
