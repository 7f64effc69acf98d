"""Several rations: their limits name things that exist, and their names meet."""

from collections.abc import Iterator

from wfp_core.arrays import rows_where
from wfp_core.scenario.caseloads import GENERAL, ration_names
from wfp_core.scenario.checks.names import unknown_names
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import Problem, at, nearest
from wfp_core.scenario.tables import LIMIT_KINDS


def check(scenario: Scenario) -> Iterator[Problem]:
    if scenario.version == 1:
        return
    limits = scenario["ration_limits"]
    in_use = ration_names(scenario)
    for kind, table in LIMIT_KINDS.items():
        names = limits["name"].where(limits["kind"] == kind, "")
        yield from unknown_names("ration_limits", "name", names, scenario.names((table,)), (table,))

    with_foods = set(limits["ration"][limits["kind"] != "nutrient"])
    for row in rows_where(~limits["ration"].duplicated() & (limits["ration"] != "")):
        name = str(limits["ration"].iat[row])
        if name not in in_use:
            guess = nearest(name, in_use)
            remedy = f"Did you mean “{guess}”?" if guess else "Give it to a camp or a caseload."
            yield at(row, "ration_limits", "ration", f"Nobody is on the ration “{name}”.", remedy, "warning")
        elif name not in with_foods:
            message = f"The ration “{name}” can hold no food, because its rows name no commodity or food group."
            remedy = "Add a row for each food or group that it may hold; the limits may stay blank."
            yield at(row, "ration_limits", "ration", message, remedy, "warning")

    # A ration with a row of priorities is a vulnerability group, which is meant to have the general limits.
    defined = [GENERAL, *limits["ration"].unique(), *scenario["ration_shares"]["ration"].unique()]
    for table in ("camps", "caseloads"):
        named = scenario[table]["ration"]
        for row in rows_where(~named.isin([*defined, ""]) & ~named.duplicated()):
            guess = nearest(str(named.iat[row]), defined, 0.8)
            message = f"The ration “{named.iat[row]}” has no limits of its own, so it has the general ration's."
            remedy = f"Did you mean “{guess}”?" if guess else "If it should differ, give it rows in ration_limits."
            yield at(row, table, "ration", message, remedy, "warning")
