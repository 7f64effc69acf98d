"""Grants and rented hubs, in sentences."""

from functools import partial

from wfp_core.plan.model import Plan
from wfp_core.wording import listing, money, month

# Less than this is rounding.
LEAST_NAMED = 0.5


def lapse_finding(plan: Plan) -> str:
    """Blank if no money lapses before the plan's end."""
    written = partial(money, currency=plan.scenario.settings.currency)
    lapsing = plan.grants.query("lapses >= @LEAST_NAMED").sort_values("lapses", ascending=False, kind="stable")
    each = [f"{written(row['lapses'])} of {row['name']} after {month(row['last'])}" for _, row in lapsing.iterrows()]
    return f"Money lapses unspent: {listing(each, 3)}." if each else ""


def rent_finding(plan: Plan) -> str:
    """Blank if no hub has a rent."""
    scenario = plan.scenario
    rented = scenario.array("hubs", "name")[scenario.figures("hubs", "fixed_cost") > 0].tolist()
    if not rented:
        return ""
    given_up = [hub for hub in rented if hub not in plan.hubs_used]
    if not plan.hubs_used:
        return "The plan uses none of the hubs that have a rent."
    return f"The plan pays rent for {listing(plan.hubs_used)}" + (
        f", and does without {listing(given_up)}." if given_up else "."
    )
