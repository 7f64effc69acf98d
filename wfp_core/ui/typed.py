"""Numbers as users type them. They are taken as text, because Streamlit's number fields would read 2,5 as 25."""

from typing import Any

import streamlit as st

from wfp_core.files.importing.spelling.numerals import parse_numeral
from wfp_core.scenario.cells import number_of, text_of
from wfp_core.scenario.schema import LARGEST
from wfp_core.ui.text import safe


def typed_figures(cells: list[object], *, is_whole: bool = False) -> list[object]:
    """What is unclear, or carries a unit, stays text. `is_whole` takes 1,200 for twelve hundred."""
    numerals = [parse_numeral(text_of(cell)) for cell in cells]
    marks = {numeral.clue for numeral in numerals if numeral and numeral.clue}
    read: list[object] = []
    for cell, numeral in zip(cells, numerals, strict=True):
        if numeral is None or numeral.units:
            read.append(cell)
        elif len(marks) == 1 or not numeral.is_ambiguous:
            read.append(numeral.value(min(marks, default=".")))
        else:
            read.append(numeral.value(".") if is_whole or "," not in text_of(cell) else cell)
    return read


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
