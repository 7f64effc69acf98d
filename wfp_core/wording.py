"""Numbers and lists as a planner reads them, the same on every page and in every report."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date

_is_rounding = ContextVar("money is rounded", default=False)
_MONTHS = (
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
)


def _settled(value: float) -> float:
    """Without the last digits' noise, so that one figure rounds the same way however it was summed."""
    return float(f"{value:.13g}")


def number(value: float) -> str:
    """Thousands separators, and decimals only where they matter: 12,346, 12.3, 1.23, 0.0123."""
    if not math.isfinite(value):
        return "n/a"
    value = _settled(value)
    size = abs(value)
    if size >= 100 or size < 1e-9:
        return f"{round(value):,}"
    decimals = 2 - math.floor(math.log10(size))
    return f"{value:,.{decimals}f}".rstrip("0").rstrip(".")


@contextmanager
def rounded_money(*, is_rounded: bool = True) -> Iterator[None]:
    """Within this, large sums are written for a donor: `15.0 million USD`, `312,000 USD`. Or, again, in full."""
    token = _is_rounding.set(is_rounded)
    try:
        yield
    finally:
        _is_rounding.reset(token)


def money(value: float, currency: str) -> str:
    """Whole units for large sums, cents for small ones, and a third decimal below 1."""
    if not math.isfinite(value):
        return "n/a"
    value = _settled(value)
    size = abs(value)
    if _is_rounding.get() and size >= 999_500:
        return f"{value / 1e6:,.{2 if size < 9.995e6 else 1}f} million {currency}"
    if _is_rounding.get() and size >= 100_000:
        return f"{round(value, -3):,.0f} {currency}"
    decimals = 0 if size >= 1000 or abs(value - round(value)) < 5e-4 else 2 if size >= 1 else 3
    return f"{round(value, decimals) + 0.0:,.{decimals}f} {currency}"


def signed_money(value: float, currency: str) -> str:
    written = money(abs(value), currency)
    return written if written == money(0, currency) else ("+" if value > 0 else "−") + written


def sentence(text: str) -> str:
    """With a capital first letter, and the rest as it is."""
    return text[:1].upper() + text[1:]


def percent(share: float) -> str:
    """One decimal at most. A share short of 1 never reads 100%, and one above 0 never reads 0%."""
    if not math.isfinite(share):
        return "n/a"
    if 1e-6 < share < 0.0005:
        return "under 0.1%"
    points = 99.9 if 0.999 < share < 1 - 1e-6 else round(_settled(100 * share), 1) + 0.0
    return f"{points:,.1f}".removesuffix(".0") + "%"


def span(low: str, high: str) -> str:
    """`40% to 60%`, or one figure if both read the same."""
    return low if low == high else f"{low} to {high}"


def count(amount: float, one: str, many: str = "") -> str:
    """`1 camp`, `1,200 camps`, `2 commodities`."""
    written = number(amount)
    plural = many or re.sub(r"(?<![aeiou])y$", "ie", one) + "s"
    return f"{written} {one if written == '1' else plural}"


def people(amount: float) -> str:
    return count(amount, "person", "people")


def tonnes(amount: float) -> str:
    return count(amount, "tonne")


def daily_energy(kcal: float, of_need: float) -> str:
    """`1,050 kcal a day (50% of the need)`. The need may be NaN."""
    need = "" if math.isnan(of_need) else f" ({percent(of_need)} of the need)"
    return f"{number(kcal)} kcal a day{need}"


def listing(items: Iterable[object], most: int = 6, joint: str = "and") -> str:
    """`A, B and C`, cut to `A, B and 7 more` past `most` items."""
    words = [str(item) for item in items]
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1:,} more"]
    return f"{', '.join(words[:-1])} {joint} {words[-1]}" if len(words) > 1 else "".join(words)


def quoted(items: Iterable[object], most: int = 12, joint: str = "and") -> str:
    return listing((f"“{item}”" for item in items), most, joint)


def shorten(text: str, width: int) -> str:
    """Cut the middle out of a long name, since names often differ only at the end."""
    if len(text) <= width:
        return text
    tail = width // 3
    return f"{text[: width - tail - 1].rstrip()}…{text[-tail:].lstrip()}"


def printable(text: str) -> str:
    """With a space for each control character, which XML files cannot hold."""
    return re.sub("[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", text)


def route(origin: str, destination: str) -> str:
    return f"{origin} → {destination}"


def month_start(period: str) -> date | None:
    """The first day of a period named like `2027-07`; None for any other name."""
    found = re.fullmatch(r"([12]\d{3})-(0[1-9]|1[0-2])", period, re.ASCII)
    return date(int(found[1]), int(found[2]), 1) if found else None


def month(period: str, *, short: bool = False) -> str:
    """`July 2027` or `Jul 2027` for `2027-07`. Any other name stays as it is."""
    if (start := month_start(period)) is None:
        return period
    return f"{_MONTHS[start.month - 1][: 3 if short else None]} {start.year}"


def months(chosen: Iterable[str], every: Sequence[str]) -> str:
    """`July to September 2027 and January 2028`, for some of `every` period."""
    wanted = set(chosen)
    runs: list[list[str]] = []
    for at, period in enumerate(every):
        if period in wanted and at and every[at - 1] in wanted:
            runs[-1].append(period)
        elif period in wanted:
            runs.append([period])
    return listing((_run_of_months(run[0], run[-1]) for run in runs), 4)


def _run_of_months(first: str, last: str) -> str:
    if first == last:
        return month(first)
    start = month_start(first)
    end = month_start(last)
    is_one_year = start and end and start.year == end.year
    return f"{month(first).split()[0] if is_one_year else month(first)} to {month(last)}"
