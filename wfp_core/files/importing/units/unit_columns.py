"""Find the column that gives each row's unit, and ask if it may be about something else."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from wfp_core.files.importing.block import as_cells, for_each_distinct
from wfp_core.files.importing.presets.fields import BANNERS, UNIT
from wfp_core.files.importing.spelling.currencies import currency_named
from wfp_core.files.importing.spelling.headers import likeness
from wfp_core.files.importing.spelling.heading import Heading
from wfp_core.files.importing.spelling.unit_phrases import unit_in_remark
from wfp_core.files.importing.spelling.units import parse_heading, parse_unit
from wfp_core.files.importing.spelling.words import fold, tokens
from wfp_core.files.importing.units.measured import Measured
from wfp_core.wording import quoted

MOST_UNITS_IN_A_COLUMN = 50


def unit_cells(figure: Measured, firm: Heading, stated: Heading) -> np.ndarray:
    """The unit on each row. It is asked about if it may be another column's, or stands under some other header."""
    block = figure.block
    quantity = figure.quantity
    headers = figure.headers
    blank = np.full(len(block), "", object)
    is_basis = "basis" in tokens(headers.get("unit", ""))
    is_for_prices = "price_per_mt" in headers and (quantity.in_own_unit or quantity.span == "day")
    if not (quantity.weight or quantity.households > 0) or (is_for_prices and not is_basis):
        return blank
    header = headers.get("unit") or _column_of_units(figure, firm, stated)
    if not header or (quantity.grams_in(stated) and "packaging" in tokens(header)):
        return blank
    texts = block.texts(header)
    if "unit" not in headers:
        texts = for_each_distinct(texts, unit_in_remark)
    elif unit := parse_heading(header).unit:
        texts = for_each_distinct(texts, lambda text: f"{text} {unit}" if text else "")
    if BANNERS in block.columns and header != BANNERS:
        texts = as_cells(f"{own} {above}".strip() for own, above in zip(texts, block.texts(BANNERS), strict=True))
    # A bare 1000 under Unit may be a multiple, or the unit's number.
    is_of_units = "unit" in headers or (likeness(header, UNIT) and not block.is_numeric(header))
    may_only_describe = quantity.is_money and (is_basis or "packaging" in tokens(header))
    are_rates = "unit" in headers and not is_for_prices and all(text[:4] in ("", "per ") for text in map(fold, texts))
    if figure.is_main and is_of_units and (are_rates if quantity.in_own_unit else not may_only_describe):
        return texts
    if not (changing := _changing(figure, pd.unique(texts), firm, stated)):
        return blank
    prompt = f"Does {header} ({quoted(changing, 3)}) give the unit of {figure.subject}?"
    return texts if figure.agrees(f"row unit of {figure.subject}", prompt) else blank


def _column_of_units(figure: Measured, firm: Heading, stated: Heading) -> str:
    """A column that is read as nothing else, and has units in it, such as Remarks or Vehicle."""
    block = figure.block
    if block.is_complete:
        return ""
    for header in (each for each in block.headers if each not in figure.headers.values()):
        if block.is_numeric(header) and not likeness(header, UNIT):
            continue
        # A lone word, such as Truck under Mode, is a unit only under a header that says so.
        is_of_units = likeness(header, UNIT) or fold(header) in ("indicator", "measure", fold(BANNERS))
        texts = [text for text in block.distinct(header)[:MOST_UNITS_IN_A_COLUMN] if is_of_units or tokens(text)[1:]]
        if figure.quantity.grams_in(stated) and header != BANNERS:
            texts = [text for text in texts if parse_heading(text).currency]
        if _changing(figure, list(filter(None, map(unit_in_remark, texts))), firm, stated):
            return header
    return ""


def _changing(figure: Measured, texts: list[str] | np.ndarray, firm: Heading, stated: Heading) -> list[str]:
    """The units among these that would give other figures than the column's own."""
    each = {text: units_of_row(figure, firm, units_beside(figure, text, ""), stated) for text in texts}
    return [text for text, units in each.items() if figure.effect(units) != figure.effect(stated)]


def units_beside(figure: Measured, unit: str, currency: str) -> Heading:
    """Any word that is no unit is some package, such as a loaf or a tin."""
    written = parse_unit(unit)
    units = figure.quantity.fitting(written)
    if figure.quantity.weight and re.fullmatch(r"\d[\d., ]*", unit):
        # The weight that is asked for is that of the whole number, so 1000 must not multiply it again.
        units = Heading(unknown=(unit,))
    elif figure.quantity.weight and written.odd_words:
        units = replace(units, unknown=(unit,))
    return replace(units, currency=currency_named(currency)) if currency else units


def units_of_row(figure: Measured, firm: Heading, beside: Heading, stated: Heading) -> Heading:
    keeps_unit = figure.quantity.in_own_unit
    units = replace(firm, unknown=()).completed_by(beside, keeps_unit=keeps_unit)
    units = units.completed_by(stated, keeps_unit=keeps_unit)
    return replace(units, per_grams=None) if units.is_percent else units
