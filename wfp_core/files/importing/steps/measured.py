"""One column of figures, as the steps that settle its unit see it."""

from dataclasses import dataclass
from functools import cached_property

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.presets.fields import NUTRIENT_PREFIX, is_nutrient_field
from wfp_core.files.importing.spelling.currencies import is_same_currency
from wfp_core.files.importing.spelling.heading import Heading
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.files.importing.spelling.words import fold
from wfp_core.files.importing.steps.quantities import Quantity, quantity_of
from wfp_core.scenario.schema import Column


@dataclass(frozen=True)
class Measured:
    """One column of figures. It `is_main` if its table is about it, so that a title is likely to be too."""

    draft: Draft
    block: Block
    header: str
    column: Column
    is_main: bool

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

    def effect(self, units: Heading) -> tuple[object, ...]:
        """The same for units that give the same figures."""
        factor = round(self.quantity.factor(units, self.draft.days), 12)
        currency = "" if is_same_currency(units.currency, self.draft.currency) else units.currency
        own_unit = units.unit if self.quantity.in_own_unit else ""
        return factor, currency, own_unit, units.per_km, bool(units.households), self.quantity.lacks_weight(units)
