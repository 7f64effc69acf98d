"""The one table of units: which parts of a unit each kind of figure can have, and what they amount to."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from wfp_core.files.importing.presets.fields import is_nutrient_field
from wfp_core.files.importing.spelling.heading import Heading
from wfp_core.files.importing.spelling.unit_words import GRAMS_IN
from wfp_core.scenario.schema import Column, words
from wfp_core.scenario.tables import GRAMS, PER_DAY, PER_TONNE

# What a span of time does to a figure: it must have none, it may have any, it is for a period or for a day, or it is
# itself a length of time.
Span = Literal["none", "any", "period", "day", "length"]


@dataclass(frozen=True)
class Quantity:
    """`choices` are the units on offer, the format's first. Each sets some parts of a unit, and keeps the others.

    `weight` is 1 for a weight and -1 for an amount per weight, and `households` is 1 for people and -1 for an amount
    per person. `grams` and `days` are the format's weight and length of time. A figure `in_own_unit`, such as mg of
    iron, is no weight. `sized_by` are the fields that may give the weight of the bag or truck that it is for.
    A column is absurd if its largest figure is outside `likely`, in any currency.
    """

    choices: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    weight: int = 0
    grams: float = 1e6
    households: int = 0
    span: Span = "none"
    days: float = 1.0
    percent: float | None = None
    is_money: bool = False
    in_own_unit: bool = False
    sized_by: tuple[str, ...] = ()
    doubtful_words: tuple[str, ...] = ()
    likely: tuple[float, float] = (0.0, math.inf)
    adds_up: bool = False
    dash_is_blank: bool = False
    may_be_unlimited: bool = False
    is_whole: bool = False

    def grams_in(self, units: Heading) -> float | None:
        return units.per_grams or (None if self.in_own_unit else GRAMS_IN.get(units.unit))

    def lacks_weight(self, units: Heading) -> bool:
        """Whether the figure is for a bag or a truck of unknown weight."""
        return bool(self.weight and units.unknown and not self.grams_in(units))

    def fitting(self, units: Heading) -> Heading:
        """The parts that such a figure can have. A nutrient may be per anything, such as a loaf."""
        is_per_word = self.in_own_unit and units.is_per_word and not units.per_grams
        return Heading(
            unit=units.unit if self.weight or self.in_own_unit else "",
            per_grams=units.per_grams if self.weight else None,
            unknown=(units.odd_words if is_per_word else units.packages) if self.weight else (),
            per_days=units.per_days if self.span in ("period", "day") else None,
            days=units.days if self.span == "length" else None,
            per_km=units.per_km if self.is_money and self.weight else None,
            currency=units.currency if self.is_money else "",
            multiple=units.multiple,
            households=units.households if self.households else None,
            is_percent=units.is_percent and self.percent is not None,
        )

    def misfit(self, units: Heading) -> str:
        """A part that such a figure cannot have, or blank."""
        fit = self.fitting(units)
        is_weighed = units.unknown == units.packages and units.per_grams not in (1e3, 1e6) and not units.unit
        minds_words = self.households > 0 or (self.weight and (units.is_percent or not self.in_own_unit))
        is_flat_charge = self.is_money and fit.per_days and not self.grams_in(units)
        has_span = units.per_days != fit.per_days or (units.days and not units.words and not units.per_days)
        parts = {
            " ".join(units.unknown): minds_words and units.odd_words and not is_weighed,
            "%": units.is_percent != fit.is_percent,
            units.unit or "weight": (units.unit, units.per_grams) != (fit.unit, fit.per_grams),
            "per period": is_flat_charge or (has_span and self.span not in ("any", "length")),
            "per household": units.households and not self.households,
            units.currency: units.currency != fit.currency,
            **{word: word in self.doubtful_words for word in (*units.words, *units.unknown) if self.doubtful_words},
        }
        return next((part for part, is_wrong in parts.items() if is_wrong), "")

    def factor(self, units: Heading, period_days: float) -> float:
        """To the format's unit, but for what only a row or the user can tell, such as an exchange rate."""
        factor = units.multiple * ((self.grams_in(units) or self.grams) / self.grams) ** self.weight
        if units.is_percent and self.percent:
            factor *= self.percent
        if units.days and self.span == "length":
            factor *= units.days / self.days
        if units.per_days and self.span == "day":
            factor /= units.per_days
        is_monthly_charge = self.is_money and units.per_days == 30
        if units.per_days and self.span == "period" and not is_monthly_charge:
            factor *= period_days / units.per_days
        return factor


def _weights(grams: dict[str, float]) -> dict[str, dict[str, Any]]:
    return {name: {"per_grams": size, "unknown": ()} for name, size in grams.items()}


def _lengths(days: dict[str, float]) -> Quantity:
    return Quantity({name: {"days": length} for name, length in days.items()}, span="length")


_TONNES = Quantity(_weights({"tonnes": 1e6, "kg": 1e3}), weight=1)
_DAILY_GRAMS = Quantity(
    {**_weights({"grams": 1.0, "kg": 1e3}), "kg a month": {"per_grams": 1e3, "unknown": (), "per_days": 30}},
    weight=1,
    grams=1.0,
    households=-1,
    span="day",
)
_RATE = Quantity(
    _weights({"per tonne": 1e6, "per kg": 1e3, "per 100 kg": 1e5, "per 50 kg": 5e4, "per 25 kg": 2.5e4}),
    weight=-1,
    is_money=True,
)
_NEED = Quantity(
    {"per day": {"per_days": 1}, "per week": {"per_days": 7}, "per 30 days": {"per_days": 30}},
    households=-1,
    span="day",
    in_own_unit=True,
)
_NUTRIENT = Quantity(
    _weights({"per 100 g": 100.0, "per kg": 1e3, "per g": 1.0, "per tonne": 1e6}),
    weight=-1,
    grams=100.0,
    percent=1.0,
    in_own_unit=True,
    sized_by=("serving",),
    dash_is_blank=True,
)
_PEOPLE = Quantity(
    {
        "people": {"multiple": 1.0, "households": False},
        "thousands of people": {"multiple": 1e3, "households": False},
        "households": {"households": True},
    },
    households=1,
    span="any",
    likely=(0, 5e7),
    adds_up=True,
    dash_is_blank=True,
    is_whole=True,
)
_DEGREES = Quantity(
    {"north and east positive": {"multiple": 1.0}, "south and west positive": {"multiple": -1.0}},
    span="any",
    doubtful_words=words("s, south, sud, w, west, ouest"),
    dash_is_blank=True,
)
_MONEY = Quantity({"as written": {"multiple": 1.0}, "in thousands": {"multiple": 1e3}}, is_money=True)
_PER_PERIOD = replace(_TONNES, span="period", adds_up=True, may_be_unlimited=True)
_STOCK = replace(_TONNES, sized_by=("bag_size",), likely=(0, 1e7), adds_up=True, dash_is_blank=True)
_RATION = replace(_DAILY_GRAMS, likely=(30, 1_500), adds_up=True, dash_is_blank=True)
_PRICE = replace(_RATE, sized_by=("pack", "pack_kg"), likely=(2, math.inf))
_FREIGHT = replace(_RATE, sized_by=("load", "truck_mt"))
_PERIODS = replace(_lengths({"periods": 30, "weeks": 7, "days": 1}), days=30, is_whole=True)
_FRACTION = Quantity({"a fraction": {"is_percent": False}, "percent": {"is_percent": True}}, percent=0.01)


class Rule(NamedTuple):
    """Each example is a small table, with | between its lines, and what its last cell gives in a 30-day plan.

    None stands for a question, and NaN for a blank. The tests run them.
    """

    quantity: Quantity
    examples: Mapping[str, float | None]


# By a column's name, or else its declared unit.
RULES = {
    "people": Rule(_PEOPLE, {"People ('000)|7": 7_000, "HH size,Households|5,70": 350, "People (cash)|70": None}),
    "latitude": Rule(_DEGREES, {"Latitude|13°30'S": -13.5}),
    "longitude": Rule(_DEGREES, {"Longitude (West)|6": None}),
    "mt": Rule(_STOCK, {"Stock (kg)|3000": 3, "Bag size (kg),Bags|25,120": 3}),
    "capacity_mt": Rule(_PER_PERIOD, {"Capacity (t/day)|4": 120, "Capacity|no limit": math.nan}),
    "storage_mt": Rule(replace(_TONNES, adds_up=True), {"Storage (t/month)|50": None}),
    "grams": Rule(_RATION, {"Ration (kg/month)|9": 300, "Ration (kg)|9": None, "Ration|11": None}),
    "max_g": Rule(replace(_DAILY_GRAMS, may_be_unlimited=True), {"Maximum (g/week)|700": 100}),
    "max_per_day": Rule(replace(_NEED, may_be_unlimited=True), {"Maximum|unlimited": math.nan}),
    "price_per_mt": Rule(_PRICE, {"Unit,Price|90 kg,27": 300, "Pack size (kg),Price|50,20": 400, "Price|0.4": None}),
    "cost_per_mt": Rule(_FREIGHT, {"Km,Rate (USD/t/km)|500,0.1": 50, "Payload,Rate per truck|30,1500": 50}),
    "handling_cost_per_mt": Rule(replace(_RATE, dash_is_blank=True), {"Handling|-": math.nan}),
    "storage_cost_per_mt": Rule(replace(_RATE, span="period"), {"Storage cost (USD/t/day)|0.1": 3}),
    "funding": Rule(replace(_MONEY, span="any"), {"Monthly funding (USD m)|2": 2e6}),
    "fixed_cost": Rule(
        replace(_MONEY, span="period"), {"Fixed cost (USD 000s)|3": 3_000, "Fixed cost per day|100": None}
    ),
    "budget": Rule(replace(_MONEY, may_be_unlimited=True), {"Budget|$1.5M": 1.5e6, "Monthly budget|500": None}),
    "max": Rule(Quantity(may_be_unlimited=True), {"Maximum|no limit": math.nan}),
    "max_foods": Rule(Quantity(may_be_unlimited=True), {"Most foods|unlimited": math.nan}),
    "nutrient": Rule(_NUTRIENT, {"Energy (kcal/kg)|3500": 350, "Energy|44700": None, "Energy per loaf|600": None}),
    "fraction": Rule(_FRACTION, {"Cash fee (%)|3": 0.03}),
    "tonnes": Rule(_TONNES, {"Truck load (kg)|20000": 20}),
    "kg": Rule(Quantity(_weights({"kg": 1e3, "grams": 1.0}), weight=1, grams=1e3), {"Pack|500 g": 0.5}),
    "g": Rule(Quantity(_weights({"grams": 1.0, "kg": 1e3}), weight=1, grams=1.0), {"Step (kg)|0.005": 5}),
    GRAMS: Rule(_DAILY_GRAMS, {"Minimum (kg/month)|3": 100}),
    PER_TONNE: Rule(_RATE, {"Cost per 50 kg|2": 40}),
    PER_DAY: Rule(_NEED, {"Need per week|14700": 2_100}),
    "days": Rule(_lengths({"days": 1, "weeks": 7, "months": 30}), {"Period|2 weeks": 14}),
    "periods": Rule(_PERIODS, {"Lead time (days)|50": 2, "Lead time|2": None}),
    "{currency}": Rule(_MONEY, {"Amount (thousands)|40": 40_000}),
}


def quantity_of(column: Column) -> Quantity:
    unit = "nutrient" if is_nutrient_field(column) else "fraction" if column.is_fraction else column.unit
    rule = RULES.get(column.name) or RULES.get(unit)
    return rule.quantity if rule else Quantity()
