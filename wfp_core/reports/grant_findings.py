"""Grants and rented hubs, in sentences."""

from functools import partial

import pandas as pd

from wfp_core.analysis.flexibility import money_that_lasts
from wfp_core.plan.model import Plan
from wfp_core.wording import listing, money, month, people

# Less than this is rounding.
LEAST_NAMED = 0.5


def lapse_finding(plan: Plan) -> str:
    """Blank if no money lapses before the plan's end."""
    written = partial(money, currency=plan.scenario.settings.currency)
    lapsing = plan.grants.query("lapses >= @LEAST_NAMED").sort_values("lapses", ascending=False, kind="stable")
    each = [f"{written(row['lapses'])} of {row['name']} after {month(row['last'])}" for _, row in lapsing.iterrows()]
    return f"Money lapses unspent: {listing(each, 3)}." if each else ""


def buying_ahead_finding(plan: Plan, ahead: Plan) -> str:
    written = partial(money, currency=plan.scenario.settings.currency)
    spared = written(money_that_lasts(ahead) - money_that_lasts(plan))
    extra = ahead.total_cost - plan.total_cost
    dearer = f" The plan then costs {written(extra)} more in all." if extra >= LEAST_NAMED else ""
    return f"Buying ahead with money that would lapse spares {spared} of money that lasts.{dearer}"


def earmark_finding(table: pd.DataFrame, currency: str) -> str:
    """From `earmark_costs`."""
    first = table.iloc[0]
    if first["more_people_fed"] > 0:
        fed = people(first["more_people_fed"])
        told = f"Freeing {first['grant']} of its earmarks would add enough food for {fed} throughout the plan."
    elif first["saving"] >= LEAST_NAMED:
        told = f"Freeing {first['grant']} of its earmarks would save {money(first['saving'], currency)}."
    else:
        told = "No grant, freed of its earmarks alone, gives a cheaper plan or more food."
    return told + " Some of these plans are not proved the best." * (not table["is_proved"].all())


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
