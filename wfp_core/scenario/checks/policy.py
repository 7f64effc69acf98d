"""Rules and priorities: each says something, about things that exist."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from wfp_core.arrays import rows_where
from wfp_core.scenario.caseloads import ration_names
from wfp_core.scenario.cells import numbers, text_of, texts
from wfp_core.scenario.checks.names import unknown_names
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.problems import Problem, at, nearest
from wfp_core.scenario.tables import NARROWED_BY


def check(scenario: Scenario) -> Iterator[Problem]:
    if scenario.has("rules"):
        yield from _bounds(scenario["rules"])
        yield from _narrowing(scenario)
    if scenario.has("ration_shares"):
        yield from _ration_shares(scenario)


def _bounds(rules: pd.DataFrame) -> Iterator[Problem]:
    for row in rows_where((texts(rules["min"]) == "") & (texts(rules["max"]) == "")):
        yield at(row, "rules", "min", "The rule sets no limit.", "Enter min, max or both, or delete the row.")
    for column in ("min", "max"):
        amounts = numbers(rules[column])
        for row in rows_where((rules["unit"] == "share") & (amounts > 1)):
            message = f"A share runs from 0 to 1, and this one is {text_of(amounts.iat[row])}."
            yield at(row, "rules", column, message, "Enter 0.3 for 30%, or change the unit to mt.")
        for row in rows_where((rules["unit"] == "") & (amounts > 0) & (amounts < 1)):
            message = f"With no unit, {text_of(amounts.iat[row])} means that many tonnes."
            yield at(row, "rules", "unit", message, "Enter share if it is a share, or else mt.", "warning")


def _narrowing(scenario: Scenario) -> Iterator[Problem]:
    rules = scenario["rules"]
    for measure, columns in NARROWED_BY.items():
        is_of_another = rules["measure"].isin(set(NARROWED_BY) - {measure})
        for column in columns:
            for row in rows_where(is_of_another & (rules[column] != "")):
                message = f"Only a rule on {measure} can be narrowed by {column}."
                yield at(row, "rules", column, message, "Clear the cell, or change the measure.")

    groups = pd.concat([scenario["commodities"]["group"], scenario["food_groups"]["name"]])
    yield from unknown_names("rules", "food_group", rules["food_group"], groups, ("food_groups",))
    for column, wider, table, attribute in (
        ("commodity", "food_group", "commodities", "group"),
        ("supplier", "origin", "suppliers", "origin"),
    ):
        own = np.append(scenario.array(table, attribute), "")[scenario.rows_named("rules", column)]
        for row in rows_where((rules[column] != "") & (rules[wider] != "") & (rules[wider] != own)):
            message = f"The {attribute} of {rules[column].iat[row]} is not {rules[wider].iat[row]}, so nothing counts."
            yield at(row, "rules", wider, message, f"Clear {column} or {wider}.")
    for row in rows_where((rules["origin"] != "") & ~rules["origin"].isin(scenario["suppliers"]["origin"])):
        message = f"No supplier is marked {rules['origin'].iat[row]}, so nothing counts."
        yield at(row, "rules", "origin", message, "Give each supplier its origin.", "warning")
    for row in rows_where((rules["measure"] == "cash") & (not scenario.has("retail_prices"))):
        message = "No camp has retail prices, so no cash can be given."
        yield at(row, "rules", "measure", message, "Enter them under retail_prices.", "warning")


def _ration_shares(scenario: Scenario) -> Iterator[Problem]:
    shares = scenario["ration_shares"]
    in_use = ration_names(scenario)
    for row in rows_where(~shares["ration"].isin([*in_use, ""])):
        guess = nearest(str(shares["ration"].iat[row]), in_use)
        remedy = f"Did you mean “{guess}”?" if guess else "Give it to a camp or a caseload, or delete the row."
        yield at(row, "ration_shares", "ration", f"Nobody is on the ration “{shares['ration'].iat[row]}”.", remedy)

    targets = numbers(shares["target"]).fillna(1.0)
    for row in rows_where(targets == 0):
        message = "A target of 0 gives this ration no food."
        yield at(row, "ration_shares", "target", message, "For a full ration, leave it blank.", "warning")
    if not scenario.settings.steady_ration:
        return
    periods = periods_of(scenario)
    dated = periods.in_force(shares)[0]
    for _, own in targets.iloc[dated].groupby(shares["ration"].iloc[dated].to_numpy()):
        highest = own.max() if len(own) >= len(periods) else 1.0
        for row in own.index[own < highest][:1].tolist():
            message = "A steady ration is the same in every period, so it is sized for its highest target."
            yield at(row, "ration_shares", "target", message, "Turn steady_ration off to let it vary.", "warning")
