"""The change that makes one capacity, store or stock large enough."""

from wfp_core.analysis.diagnosis.change import Cell, Change
from wfp_core.analysis.diagnosis.rounding import rounded
from wfp_core.analysis.diagnosis.shortfalls import Shortfall
from wfp_core.analysis.naming import exact, in_periods
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiling.labels import Labels, LimitLabel
from wfp_core.wording import listing, tonnes

_LEAST_MT = 0.001


def raising(shortfall: Shortfall, margin: float) -> Change:
    """With a `margin` to spare, as a share of all that it must take."""
    scenario = shortfall.compiled.scenario
    labels = shortfall.compiled.labels
    capacity = shortfall.capacity
    has = shortfall.has
    extra = {
        period: rounded(max(lacks + margin * (has[period] + lacks), _LEAST_MT), up=True)
        for period, lacks in shortfall.lacks.items()
    }
    enough = {period: float(f"{has[period] + extra[period]:.12g}") for period in has}
    worst = shortfall.worst
    step = f"from {exact(has[worst])} to {exact(enough[worst])} tonnes"
    if capacity.kind == "stores":
        cell = Cell.at(scenario, *_site_row(scenario, capacity.subject), "storage_mt", enough[worst])
        subject = f"the storage at {shortfall.name}"
        return Change(f"Raise {subject} {step}.", (cell,), subject=subject, mt=extra[worst])

    table, key = _changes_row(scenario, labels, capacity)
    dated = {period: key | {"period": labels.periods.names[period]} for period in has}
    when = in_periods(scenario, has)
    mt = sum(extra.values())
    if capacity.kind == "stocks":
        first, *later = sorted(has)
        loans = [f"{tonnes(extra[first])} more of {shortfall.name}{in_periods(scenario, [first])}"]
        loans += [f"another {tonnes(extra[period])}{in_periods(scenario, [period])}" for period in later]
        text = f"Have {listing(loans, len(loans))}, from a loan or an earlier order."
        rows = [dated[period] | {"mt": extra[period]} for period in has]
        return Change(text, added={table: rows}, subject=shortfall.title, mt=mt)

    if len({(has[period], enough[period]) for period in has}) > 1:
        step = f"by up to {tonnes(max(extra.values()))} a period"
    text = f"Raise the capacity of {shortfall.title} {step}{when}."
    if scenario.has_periods or scenario.has(table):
        rows = [dated[period] | {"capacity_mt": enough[period]} for period in has]
        return Change(text, dated={table: rows}, subject=shortfall.title, mt=mt)
    if capacity.kind == "offers":
        cell = Cell("offers", (key["supplier"], key["commodity"]), "capacity_mt", enough[worst])
    else:
        row = ("routes", capacity.subject) if capacity.kind == "routes" else _site_row(scenario, capacity.subject)
        cell = Cell.at(scenario, *row, "capacity_mt", enough[worst])
    return Change(text, (cell,), subject=shortfall.title, mt=mt)


def _changes_row(scenario: Scenario, labels: Labels, capacity: LimitLabel) -> tuple[str, dict[str, object]]:
    """The table that holds a capacity by period, and the cells that name it there."""
    if capacity.kind == "routes":
        return "route_changes", {end: scenario["routes"][end].iat[capacity.subject] for end in ("from", "to")}
    site = labels.sites[capacity.subject]
    if capacity.kind == "offers":
        return "price_changes", {"supplier": site, "commodity": labels.foods[capacity.food]}
    if capacity.kind == "retail_prices":
        return "retail_prices", {"camp": site, "commodity": labels.foods[capacity.food]}
    if capacity.kind == "stocks":
        return "stocks", {"site": site, "commodity": labels.foods[capacity.food]}
    return "site_changes", {"site": site}


def _site_row(scenario: Scenario, site: int) -> tuple[str, int]:
    for table in ("suppliers", "hubs"):
        if site < len(scenario[table]):
            return table, site
        site -= len(scenario[table])
    return "camps", site
