"""Figures that cannot be right in the unit that they were read in."""

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.files.importing.presets.fields import NUTRIENT_PREFIX, is_nutrient_field
from wfp_core.files.importing.spelling.nutrients import nutrient_key
from wfp_core.files.importing.units.measured import Measured
from wfp_core.scenario.units import grams_in, kcal_in
from wfp_core.wording import number

# Pure fat has 902.
MOST_KCAL_IN_100_G = 950
# A day's need, from a snack in kcal to hard labour in kJ.
LIKELY_ENERGY = 50, 20_000
_USUAL_UNITS = {"energy": "kcal", "protein": "g", "fat": "g", "carbohydrate": "g"}


def absurdity(figure: Measured, values: Floats) -> str:
    """What is wrong with a column in the format's units, or blank."""
    largest = float(np.max(values, where=np.isfinite(values), initial=0.0))
    least, most = figure.quantity.likely
    unit = next(iter(figure.quantity.choices), "")
    if is_nutrient_field(figure.column):
        own = figure.column.unit or _USUAL_UNITS.get(nutrient_key(figure.column.name.removeprefix(NUTRIENT_PREFIX)), "")
        most = MOST_KCAL_IN_100_G / kcal if (kcal := kcal_in(own)) else 101 / g if (g := grams_in(own)) else np.inf
        unit = f"{own} in 100 g"
        # A wrong unit shows in most foods. A slip in one is for validation to name, unless it is far out.
        most *= 10 if 2 * np.sum(values > most) < np.sum(values > 0) else 1
    elif figure.column.name == "min_per_day" and "name" in figure.headers:
        is_energy = [nutrient_key(name) == "energy" for name in figure.block.texts(figure.headers["name"])]
        largest = float(np.max(values, where=np.isfinite(values) & np.array(is_energy, bool), initial=0.0))
        least, most, unit = *LIKELY_ENERGY, "of energy a day"
    is_likely = not largest or least <= largest <= most
    return "" if is_likely else f"{figure.header} would give up to {number(largest)} {unit}, which is unlikely."
