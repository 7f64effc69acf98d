"""The units that nutrients are measured in."""

_MASS = {"kg": 1e3, "g": 1.0, "mg": 1e-3, "ug": 1e-6, "µg": 1e-6, "μg": 1e-6, "mcg": 1e-6}
_ENERGY = {"kcal": 1.0, "kj": 1 / 4.184}


def _head(unit: str) -> str:
    return (unit.lower().split() or [""])[0]


def grams_in(unit: str) -> float | None:
    """The grams in one `unit`, such as `mg` or `µg RAE`; None if it is no mass."""
    return _MASS.get(_head(unit))


def kcal_in(unit: str) -> float | None:
    return _ENERGY.get(_head(unit))


def unit_factor(source: str, target: str) -> float | None:
    """What turns an amount in `source` into `target`; None if they measure different things."""
    for size in (grams_in, kcal_in):
        if (a := size(source)) and (b := size(target)):
            return float(f"{a / b:.15g}")
    return 1.0 if source.lower() == target.lower() else None
