"""Numbers as users type them. They are taken as text, because Streamlit's number fields would read 2,5 as 25."""

from typing import Any

import streamlit as st

from wfp_core.files.importing.spelling.numerals import parse_numeral
from wfp_core.scenario.cells import number_of, text_of
from wfp_core.scenario.schema import LARGEST
from wfp_core.ui.common.escaping import safe


def typed_figures(cells: list[object], most: float = LARGEST) -> list[object]:
    """What carries a unit, or is no number, stays text.

    1,450 is read as the pages write it, in thousands, unless the other cells have decimal commas or it is over `most`.
    """
    numerals = [parse_numeral(text_of(cell)) for cell in cells]
    has_decimal_commas = {numeral.clue for numeral in numerals if numeral and numeral.clue} == {","}
    read: list[object] = []
    for cell, numeral in zip(cells, numerals, strict=True):
        if numeral is None or numeral.units:
            read.append(cell)
        else:
            is_too_large = abs(numeral.value(".")) > most and "," in text_of(cell)
            read.append(numeral.value("," if has_decimal_commas or is_too_large else "."))
    return read


def thousands_read(texts: list[str], values: list[object]) -> list[str]:
    """A note on the last figure that could have been read another way."""
    unclear = [at for at, numeral in enumerate(map(parse_numeral, texts)) if numeral and numeral.is_ambiguous]
    changed = [at for at in unclear if texts[at] != text_of(values[at]) and number_of(texts[at]) != values[at]]
    return [f"“{texts[at]}” was read as {text_of(values[at])}." for at in changed[-1:]]


def typed_number(text: str) -> float | None:
    """None if it is blank or unclear."""
    return number_of(text_of(typed_figures([text])[0])) if text.strip() else None


def number_field(
    label: str, value: float | None = None, low: float = 0.0, high: float = LARGEST, **options: Any
) -> float | None:
    """None if the field is blank. It is None too, with a message, if the text is no number in range."""
    text = st.text_input(safe(label), text_of(value), **options).removesuffix("%")
    number = typed_number(text)
    if number is not None and low <= number <= high:
        return number
    if text.strip():
        wanted = f"from {low:,g} to {high:,g}" if high < LARGEST else f"of {low:,g} or more"
        st.error(safe(f"“{text}” is not used. Enter a plain number {wanted}, such as 1200 or 2.5."))
    return None
