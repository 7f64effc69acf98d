"""The settings and the column that make a ration whole: few foods, in portions and steps."""

import numpy as np

from wfp_core.scenario.cells import numbers
from wfp_core.scenario.model import Scenario


def has_whole_rations(scenario: Scenario) -> bool:
    if scenario.version == 1:
        return False
    settings = scenario.settings
    return bool(settings.max_foods or settings.step_g or (numbers(scenario["commodities"]["portion_g"]) > 0).any())


def without_portions(scenario: Scenario) -> Scenario:
    """With any number of foods, in any amounts."""
    if not has_whole_rations(scenario):
        return scenario
    foods = scenario["commodities"].assign(portion_g=np.nan)
    return scenario.replace(commodities=foods).with_settings(max_foods=None, step_g=None)
