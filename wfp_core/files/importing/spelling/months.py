"""The month that a header or a cell speaks of."""

import re
from calendar import monthrange
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from wfp_core.files.importing.spelling.words import fold
from wfp_core.scenario.schema import words

# English, French, Spanish and Arabic, with their usual short forms.
_NAMES = (
    "january, jan, janvier, janv, enero, ene, يناير, كانون الثاني",
    "february, feb, février, févr, fév, febrero, فبراير, شباط",
    "march, mar, mars, marzo, مارس, آذار",
    "april, apr, avril, avr, abril, abr, أبريل, نيسان",
    "may, mai, mayo, مايو, أيار",
    "june, jun, juin, junio, يونيو, حزيران",
    "july, jul, juillet, juil, julio, يوليو, تموز",
    "august, aug, août, agosto, ago, أغسطس, آب",
    "september, sep, sept, septembre, septiembre, سبتمبر, أيلول",
    "october, oct, octobre, octubre, أكتوبر, تشرين الأول",
    "november, nov, novembre, noviembre, نوفمبر, تشرين الثاني",
    "december, dec, décembre, déc, diciembre, dic, ديسمبر, كانون الأول",
)
_NUMBER_OF = {fold(word): number for number, spelled in enumerate(_NAMES, 1) for word in words(spelled)}
_YEAR = r"(?:19|20)\d\d"
_NAMED = re.compile(
    rf"(?:(?P<first>{_YEAR})[-/., ]*)?(?:\b\d\d?(?:st|nd|rd|th|er)?[-/. ]+)?"
    rf"(?<![^\W\d])(?P<name>{'|'.join(_NUMBER_OF)})(?![^\W\d])"
    rf"\.?(?: \d\d?,? (?=\d{{4}}))?(?:[-/.,' ]*(?:de )?(?P<last>{_YEAR}|\d\d)\b)?"
)
_YEAR_FIRST = re.compile(rf"\b({_YEAR})(?:[-/. ]|m)(\d\d?)(?:[-/.]\d\d?)?(?:[t ]\d\d:\d\d\S*)?(?![\d.,])")
_YEAR_LAST = re.compile(rf"\b(\d\d?)[-/.](?:(\d\d?)[-/.]({_YEAR}|\d\d)|({_YEAR}))\b(?: \d\d?:\d\d\S*)?")


class Dated(NamedTuple):
    """The month if the day is written first, and if the month is: 0 where that cannot be. `year` is 0 if not given."""

    year: int
    day_first: int
    month_first: int
    rest: str


@lru_cache(maxsize=100_000)
def parse_month(text: str) -> Dated | None:
    """`rest` is what else the text says, as in `Price Jan-27`."""
    folded = fold(text)
    if len(folded) > 80 or len(_NAMED.findall(folded)) > 1:  # Mar-Apr is no one month
        return None
    if found := _NAMED.search(folded):
        year = found["first"] or found["last"] or ""
        readings = [_NUMBER_OF[found["name"]]] * 2
    elif found := _YEAR_FIRST.search(folded):
        year = found[1]
        readings = [int(found[2])] * 2
    elif found := _YEAR_LAST.search(folded):
        year = found[3] or found[4]
        readings = [int(found[2] or found[1]), int(found[1])]
    else:
        return None
    day_first, month_first = (month if 1 <= month <= 12 else 0 for month in readings)
    rest = f"{folded[: found.start()]} {folded[found.end() :]}".replace("()", "").strip(" -,:")
    is_a_word = rest and not year and found.groupdict().get("name") == "ago"  # and not agosto
    if is_a_word or not (day_first or month_first):
        return None
    return Dated(int(year or 0) + 2000 * (len(year) == 2), day_first, month_first, rest)


def without_serial(text: str) -> str:
    """A spreadsheet counts days from the end of 1899, and shows that count in a cell that has lost its format."""
    is_serial = re.fullmatch(r"[3-6]\d{4}", text, re.ASCII)
    return str(date(1899, 12, 30) + timedelta(int(text))) if is_serial else text


def last_whole_month(text: str, month: str) -> str:
    """For a date in this month, such as 2027-03: that month if the date is at its end, and otherwise the one before.

    The first of a month stands for all of it, since that is how a spreadsheet keeps Mar-27.
    """
    year, number = map(int, month.split("-"))
    folded = fold(without_serial(text))
    figures = [int(each) for each in re.findall(r"\d+", re.sub(r"[t ]\d\d?:\d\d\S*", "", folded))]
    for known in (year if year in figures else year % 100, 0 if _NAMED.search(folded) else number):
        figures = figures[: figures.index(known)] + figures[figures.index(known) + 1 :] if known in figures else figures
    if not figures or figures[0] == 1 or figures[0] >= monthrange(year, number)[1] - 1:
        return month
    return f"{date(year, number, 1) - timedelta(1):%Y-%m}"
