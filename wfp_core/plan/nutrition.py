"""What a ration gives, against a scenario's requirements."""

import numpy as np
import pandas as pd

from wfp_core.arrays import Floats
from wfp_core.plan.audit import TOLERANCE
from wfp_core.plan.ledger import content_per_gram
from wfp_core.scenario.model import Scenario


def nutrient_coverage(scenario: Scenario, grams: Floats) -> pd.DataFrame:
    nutrients = scenario["nutrients"]
    minimum, supplied = nutrients["min_per_day"], content_per_gram(scenario) @ grams
    return pd.DataFrame(
        {
            "nutrient": nutrients["name"],
            "unit": nutrients["unit"],
            "minimum": minimum,
            "maximum": nutrients["max_per_day"],
            "supplied": supplied,
            "coverage": supplied / minimum.where(minimum > 0),
            "shortfall": (minimum - supplied).where(supplied < minimum * (1 - TOLERANCE), 0.0),
        }
    )


def nutrient_sources(scenario: Scenario, grams: Floats) -> pd.DataFrame:
    nutrients, supplied = scenario["nutrients"], content_per_gram(scenario) * grams
    nutrient, food = np.nonzero(supplied)
    minimum = nutrients["min_per_day"].where(nutrients["min_per_day"] > 0).to_numpy()
    return pd.DataFrame(
        {
            "nutrient": nutrients["name"].to_numpy()[nutrient],
            "commodity": scenario["commodities"]["name"].to_numpy()[food],
            "supplied": supplied[nutrient, food],
            "coverage": supplied[nutrient, food] / minimum[nutrient],
        }
    )
