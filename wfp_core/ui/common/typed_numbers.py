"""Numbers as users type or paste them into a grid."""

from wfp_core.files.importing.spelling.numerals import parse_numeral
from wfp_core.scenario.cells import number_of, text_of
from wfp_core.scenario.schema import LARGEST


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
