"""One column of figures, with all that may bear on its unit."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from wfp_core.arrays import Floats
from wfp_core.files.importing.block import Block
from wfp_core.files.importing.dialogue import Options
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.presets.fields import NUTRIENT_PREFIX, is_nutrient_field
from wfp_core.files.importing.spelling.currencies import is_same_currency
from wfp_core.files.importing.spelling.heading import Heading
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.files.importing.spelling.words import fold
from wfp_core.files.importing.units.quantities import Quantity, quantity_of
from wfp_core.scenario.schema import Column


@dataclass(frozen=True)
class Measured:
    """It `is_main` if its table is about it, so that a title is likely to be too.

    `headers` are those of all the table's fields, and `prices` each row's price for a tonne, if it has one.
    `currency` is the scenario's, and blank until one is seen.
    """

    draft: Draft
    block: Block
    headers: Mapping[str, str]
    header: str
    column: Column
    is_main: bool
    currency: str
    is_lenient: bool = False
    prices: Floats | None = None

    @cached_property
    def quantity(self) -> Quantity:
        return quantity_of(self.column)

    @property
    def subject(self) -> str:
        """One answer serves all of a food table's columns."""
        return "nutrients" if is_nutrient_field(self.column) else self.header

    @cached_property
    def in_header(self) -> Heading:
        """A nutrient's own name states no unit, whatever words are in it."""
        is_a_name = is_nutrient_field(self.column) and fold(NUTRIENT_PREFIX + self.header) == fold(self.column.name)
        return Heading() if is_a_name or not self.quantity.choices else parse_heading(self.header)

    def note(self, message: str) -> None:
        self.draft.dialogue.note(self.block.source, message, self.header)

    def error(self, row: int | None, message: str, remedy: str) -> None:
        self.draft.dialogue.error(self.block.source, row, self.header, message, remedy)

    def choose(
        self, subject: str, prompt: str, options: Options, default: str | None, row: int | None, remedy: str
    ) -> str | None:
        place, at = self.block.place, (row, self.header)
        return self.draft.dialogue.choose("units", place, subject, prompt, options, default, at=at, remedy=remedy)

    def agrees(self, subject: str, prompt: str, default: str | None = None) -> bool:
        """Whether the user says yes to a question on where its unit is given."""
        options = {"yes": "Yes", "no": "No"}
        return self.choose(subject, prompt, options, default, None, "Put the whole unit in the header.") == "yes"

    def effect(self, units: Heading) -> tuple[object, ...]:
        """The same for units that give the same figures."""
        factor = round(self.quantity.factor(units, self.draft.days), 12)
        currency = "" if is_same_currency(units.currency, self.currency) else units.currency
        own_unit = units.unit if self.quantity.in_own_unit else ""
        return factor, currency, own_unit, units.per_km, bool(units.households), self.quantity.lacks_weight(units)
