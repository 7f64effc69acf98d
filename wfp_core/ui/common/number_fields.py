"""A number in a field, read as the importer reads it. The field is for text, as Streamlit's own reads 2,5 as 25."""

from dataclasses import replace
from typing import Any

import streamlit as st

from wfp_core.files.importing.spelling.heading import Heading
from wfp_core.files.importing.spelling.numerals import Numeral, parse_numeral
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.scenario.cells import number_of, scaled, text_of
from wfp_core.scenario.schema import LARGEST, Column
from wfp_core.ui.common import refusals
from wfp_core.ui.common.escaping import safe_label

ANY_AMOUNT = Column("", "", "", "number")


class UnusableNumber(ValueError):
    """The message says what to enter instead."""


def read_number(text: str, column: Column, stored: str = "") -> float | None:
    """None if it is blank. `stored` is the text that the field began with, in which a point is the decimal mark."""
    text = text.strip()
    if not text:
        return None
    plain = number_of(text) if text == stored else None
    numeral = parse_numeral(text if plain is None else plain)
    if numeral is None:
        raise UnusableNumber(_what_fits(column))
    factor = _factor(numeral.units or Heading(), column)
    readings = sorted({scaled(numeral.value(mark), factor) for mark in ".,"})
    if column.is_whole and factor == 1:
        readings = [max(readings, key=abs)]  # nobody writes 18 people as 18.000
    possible = [value for value in readings if _fits(value, column)]
    if not possible:
        raise UnusableNumber(_what_fits(column))
    if len(possible) == 1:
        return possible[0]
    if "," in text and factor == 1:
        return numeral.value(".")  # 1,450 is how the pages write thousands
    raise UnusableNumber(_both_readings(numeral))


def usable_number(text: str) -> float | None:
    """What `number_field` will make of this text, before it is drawn."""
    try:
        return read_number(text, ANY_AMOUNT)
    except UnusableNumber:
        return None


def _factor(units: Heading, column: Column) -> float:
    """A figure may carry a multiple, as in 9 million, and the field's own unit. Nothing is converted."""
    if units.is_percent and column.high == 1:
        return 0.01
    own = parse_heading(column.unit)
    if replace(units, multiple=1.0) not in (Heading(), Heading(currency=own.currency), own):
        raise UnusableNumber(f"Enter it in {column.unit}, as a plain number." if column.unit else _what_fits(column))
    return units.multiple


def _fits(value: float, column: Column) -> bool:
    return column.low <= value <= column.high and (value.is_integer() or not column.is_whole)


def _what_fits(column: Column) -> str:
    kind = "a whole number" if column.is_whole else "a number"
    if column.high < LARGEST:
        return f"Enter {kind} from {column.low:,g} to {column.high:,g}."
    return f"Enter {kind} of {column.low:,g} or more."


def _both_readings(numeral: Numeral) -> str:
    small, large = sorted((numeral.value(mark) for mark in ".,"), key=abs)
    said = f"It could be {text_of(large)} or {text_of(small)}."
    needs_a_fourth_decimal = round(small, 2) != small
    return (
        f"{said} Enter {text_of(large)}, or {small:.4f}." if needs_a_fourth_decimal else f"{said} Enter one of these."
    )


def checked(text: str, column: Column, stored: str = "") -> float | None:
    """The number in a field that was just drawn. None if it is blank, or refused with a message."""
    try:
        number = read_number(text, column, stored)
    except UnusableNumber as error:
        refusals.show(f"“{text}” is not used. {error}")
        return None
    if text != stored and (numeral := parse_numeral(text.strip())) and numeral.is_ambiguous:
        st.caption(f"Read as {text_of(number)}.")
    return number


def number_field(label: str, value: float | None = None, column: Column = ANY_AMOUNT, **options: Any) -> float | None:
    """`column` gives the range and the unit. None if the field is blank, or refused with a message."""
    return checked(st.text_input(safe_label(label), text_of(value), **options), column, text_of(value))


def amount(low: float = 0.0, high: float = LARGEST, unit: str = "", *, is_whole: bool = False) -> Column:
    """For a field that fills no column of the scenario."""
    return replace(ANY_AMOUNT, low=low, high=high, unit=unit, is_whole=is_whole)


def in_currency(column: Column, currency: str) -> Column:
    return replace(column, unit=column.unit.format(currency=currency))
