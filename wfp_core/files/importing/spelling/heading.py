"""The parts of a unit, and how those from two places add up to one."""

from dataclasses import dataclass, replace

from wfp_core.files.importing.spelling.currencies import is_same_currency
from wfp_core.files.importing.spelling.unit_words import HOUSEHOLDS, MONEY, is_package
from wfp_core.files.importing.spelling.words import squash


@dataclass(frozen=True)
class Heading:
    """A header split into its words and its units, as in `Price (USD per 50 kg)`.

    `unit` is a mass or energy on its own, and `per_grams` a mass after "per". `unknown` holds the words in
    brackets or after "per" that are no unit we know; with one after "per", it `is_per_word`. `days` is any length of
    time that it names, and `households` whether it counts those or people.
    """

    words: tuple[str, ...] = ()
    unit: str = ""
    per_grams: float | None = None
    per_days: float | None = None
    per_km: float | None = None
    currency: str = ""
    multiple: float = 1.0
    unknown: tuple[str, ...] = ()
    is_percent: bool = False
    days: float | None = None
    households: bool | None = None
    is_per_word: bool = False

    @property
    def key(self) -> str:
        return squash(list(self.words))

    @property
    def has_units(self) -> bool:
        return bool(self.unit or self.per_grams or self.currency or self.per_days or self.multiple != 1)

    @property
    def is_a_unit(self) -> bool:
        """Whether it says more about a figure than its currency."""
        return replace(self, currency="").has_units or bool(self.is_percent or self.days or self.households)

    @property
    def odd_words(self) -> tuple[str, ...]:
        return tuple(word for word in self.unknown if word not in HOUSEHOLDS)

    def completed_by(self, other: "Heading", *, keeps_unit: bool = False) -> "Heading":
        """With `other`'s parts where it has none. Its `unit` is a part of its weight, unless it `keeps_unit` apart."""
        weight = self if self.per_grams or self.unknown or (self.unit and not keeps_unit) else other
        return Heading(
            unit=self.unit or other.unit if keeps_unit else weight.unit,
            per_grams=weight.per_grams,
            unknown=weight.unknown,
            per_days=self.per_days or other.per_days,
            per_km=self.per_km or (None if self.per_grams else other.per_km),
            currency=self.currency or other.currency,
            multiple=self.multiple if self.multiple != 1 or self._overrules(other) else other.multiple,
            is_percent=self.is_percent or other.is_percent,
            days=self.days or other.days,
            households=other.households if self.households is None else self.households,
        )

    def _overrules(self, other: "Heading") -> bool:
        """Thousands belong to the weight or the currency that they stand with."""
        has_two_weights = (self.unit or self.per_grams) and (other.unit or other.per_grams)
        is_other_money = other.multiple < 1 or (other.currency and not is_same_currency(self.currency, other.currency))
        return bool(has_two_weights or (self.currency and self.currency != other.currency and is_other_money))

    @property
    def is_about_money(self) -> bool:
        return bool(self.currency) or any({word, squash([word])} & set(MONEY) for word in (*self.words, *self.unknown))

    @property
    def packages(self) -> tuple[str, ...]:
        """Units such as trucks and bags, whose weight we cannot know."""
        return tuple(word for word in self.unknown if is_package(word))
