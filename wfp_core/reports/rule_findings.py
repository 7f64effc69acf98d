"""Each rule's result and its cost, and the curves' findings, in sentences."""

import pandas as pd

from wfp_core.analysis.rules.costs import Outcome, RuleCost
from wfp_core.analysis.rules.curve import Share, ShareCurve
from wfp_core.analysis.rules.rule import Rule, in_words, rules_of, titled_in_words
from wfp_core.plan.model import Plan
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.priorities import ration_aimed_at
from wfp_core.scenario.reserves import has_reserve
from wfp_core.wording import listing, money, month, number, percent, quoted, sentence, tonnes

MOST_IN_A_SUMMARY = 3
SHARES: dict[Share, str] = {"local": "bought locally", "cash": "bought with cash"}
_SAME_COST = 1e-7
# Differences that would not show in a percentage, or in a reserve.
_SAME_SHARE = 5e-4
_SAME_MT = 0.01


def rules_finding(plan: Plan) -> str:
    rules = plan.scenario.size("rules")
    if not rules:
        return "There are no rules yet on where to buy, or on how much to give as cash."
    results = plan.rules
    tight = results["row"][results["is_at_min"] | results["is_at_max"]].nunique()
    if rules == 1:
        return f"The plan meets the rule, {'at its limit' if tight else 'with room to spare'}."
    room = f"and is at the limit of {tight}" if tight else "with room to spare"
    return f"The plan meets {'both' if rules == 2 else f'all {rules}'} rules, {room}."


def result_findings(plan: Plan) -> list[str]:
    """For each row of the rules table."""
    if not (rules := rules_of(plan.scenario)):
        return []
    return [_result(rule, own) for rule, (_, own) in zip(rules, plan.rules.groupby("row"), strict=True)]


def rule_lines(plan: Plan) -> list[str]:
    """Each rule with its result."""
    told = zip(rules_of(plan.scenario), result_findings(plan), strict=True)
    return [f"Rule {titled_in_words(rule, plan.scenario)}. {result}" for rule, result in told]


def summary_lines(plan: Plan) -> list[str]:
    """Many rules are counted here, and listed by `annex_lines`."""
    return [rules_finding(plan)] if annex_lines(plan) else rule_lines(plan)


def annex_lines(plan: Plan) -> list[str]:
    return rule_lines(plan) if plan.scenario.size("rules") > MOST_IN_A_SUMMARY else []


def rules_table(plan: Plan) -> pd.DataFrame:
    """rule, says, period, mt, share_counted, at_its_limit: a row for each rule, or for each of its periods."""
    results = plan.rules
    every = rules_of(plan.scenario)
    rules = [every[row] for row in results["row"]]
    return pd.DataFrame(
        {
            "rule": results["name"],
            "says": [sentence(in_words(rule, plan.scenario)) for rule in rules],
            "period": results["period"],
            "mt": results["mt"],
            "share_counted": results["amount"].where(pd.Series([rule.is_share for rule in rules])),
            "at_its_limit": (results["is_at_min"] | results["is_at_max"]).map({True: "yes", False: "no"}),
        }
    )


def binding_minimums_finding(rules: list[Rule]) -> str:
    """Why fair shares has no plan, from `minimums_in_tonnes`."""
    names = listing(f"“{name}”" for name in dict.fromkeys(rule.name for rule in rules))
    these = f"the rules {names}" if len({rule.name for rule in rules}) > 1 else f"the rule {names}"
    return f"Fair shares has no plan: a minimum in tonnes holds however small the ration is. See {these}."


def _result(rule: Rule, results: pd.DataFrame) -> str:
    known = results.dropna(subset="amount")
    if known.empty:
        return f"Met, because the plan {'hands out' if rule.measure == 'cash' else 'orders'} none of that food."
    written = percent if rule.is_share else number
    least, most = written(known["amount"].min()), written(known["amount"].max())
    amount = (least if least == most else f"{least} to {most}") + ("" if rule.is_share else " tonnes")
    tight = results["period"][results["is_at_min"] | results["is_at_max"]].tolist()
    if len(results) == 1:
        of = f" ({number(known['mt'].iat[0])} of {tonnes(known['whole_mt'].iat[0])})" if rule.is_share else ""
        return f"Met{', at its limit' if tight else ' with room to spare'}: {amount}{of}."
    when = month(tight[0]) if len(tight) == 1 else f"{len(tight)} of {len(results)} months"
    return f"Met{f', at its limit in {when}' if tight else ' with room to spare'}: {amount} a month."


def cost_finding(cost: RuleCost, currency: str) -> str:
    now, freed = cost.with_it, cost.without_it
    if freed is None:
        is_known = cost.status == "infeasible"
        return "There is no plan without it either." if is_known else "No plan was found without it in time."
    if now is None:
        return f"Without it there is a plan, which costs {money(freed.cost, currency)}."
    found = [_in_food(now, freed), _in_money(now, freed, currency), _in_reserve(now, freed)]
    doubt = "" if cost.is_proved else "The search stopped early, so this compares two plans that may not be the best."
    return " ".join(filter(None, [*found, doubt]))


def _in_food(now: Outcome, freed: Outcome) -> str:
    if now.meets_targets:
        return ""
    changes = [
        f"{who} would get {percent(after)} of their need, and not {percent(before)}"
        for who, before, after in (
            ("people on average", now.need_met, freed.need_met),
            ("the worst off", now.least_need_met, freed.least_need_met),
        )
        if abs(after - before) > _SAME_SHARE
    ]
    if not changes:
        return "Without it every ration would reach its target." if freed.meets_targets else "It costs no food."
    is_alike = all(abs(each.need_met - each.least_need_met) < _SAME_SHARE for each in (now, freed))
    gain = changes[0].replace(" on average", "") if is_alike else "; ".join(changes)
    more = freed.eaten_mt - now.eaten_mt
    lead = f"It costs {tonnes(more)} of food. " if more > _SAME_MT else ""
    return f"{lead}Without it, {gain}."


def _in_money(now: Outcome, freed: Outcome, currency: str) -> str:
    extra = now.cost - freed.cost
    if abs(extra) <= _SAME_COST * now.cost + 0.005:
        return "It adds nothing to the cost."
    amount, without = money(abs(extra), currency), money(freed.cost, currency)
    if extra < 0:
        return f"Without it the plan would spend {amount} more, {without} in all."
    share = f" ({percent(extra / freed.cost)})" if freed.cost else ""
    return f"It adds {amount}{share} to the cost, which would be {without} without it."


def _in_reserve(now: Outcome, freed: Outcome) -> str:
    if abs(now.reserve_gap_mt - freed.reserve_gap_mt) <= _SAME_MT:
        return ""
    lacks = f"The reserve lacks up to {tonnes(now.reserve_gap_mt)}"
    return f"{lacks} with it, and up to {tonnes(freed.reserve_gap_mt)} without."


def curve_finding(curve: ShareCurve, scenario: Scenario) -> str:
    bought = SHARES[curve.of]
    currency = scenario.settings.currency
    if not curve.has_full_plan:
        return f"No share {bought} gives {ration_aimed_at(scenario)}, however much money there is."
    if not curve.points:
        return "The cheapest plan orders no food, so there is no share to show."
    cheapest, last = curve.cheapest, curve.points[-1]
    text = f"The cheapest plan has {percent(cheapest.share)} {bought}, and costs {money(cheapest.cost, currency)}."
    other = curve.points[0] if last is cheapest else last
    if other is not cheapest:
        text += f" At {percent(other.share)} it costs {money(other.cost - cheapest.cost, currency)} more."
    return f"{text} {reach_finding(curve, scenario)}"


def reach_finding(curve: ShareCurve, scenario: Scenario) -> str:
    ends = [] if curve.too_low is None else [percent(curve.too_low) + " or less" * (curve.too_low > 0)]
    ends += [] if curve.too_high is None else [percent(curve.too_high) + " or more" * (curve.too_high < 1)]
    if not ends:
        return "Every share can be had."
    return sentence(f"{ration_aimed_at(scenario)} cannot be had at {', nor at '.join(ends)}.")


def curve_note(curve: ShareCurve, scenario: Scenario) -> str:
    """What the curve assumes, and so why today's plan may lie off it."""
    whole = "ordered from suppliers" if curve.of == "local" else "eaten"
    notes = [f"The share is of all the tonnes {whole}. Each point is the cheapest plan with no limit on money."]
    if curve.set_aside:
        notes.append(f"It sets aside {quoted(curve.set_aside)}.")
    if scenario.size("rules") > len(curve.set_aside):
        notes.append("Your other rules hold." if curve.set_aside else "Your rules hold.")
    if curve.is_by_the_gram:
        notes.append("Rations are by the gram, so a plan in portions may cost more.")
    if has_reserve(scenario):
        notes.append("A point may keep less of the reserve than another, and be cheaper for that.")
    return " ".join(notes)
