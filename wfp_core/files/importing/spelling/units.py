"""The units written in a header or a title."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from wfp_core.files.importing.spelling.currencies import CURRENCIES, is_same_currency
from wfp_core.files.importing.spelling.words import squash, tokens
from wfp_core.scenario.schema import words


def _meaning(*groups: tuple[float, str]) -> dict[str, float]:
    return {word: size for size, spelled in groups for word in words(spelled)}


GRAMS_IN = _meaning(
    (1e6, "mt, t, ton, tons, tonne, tonnes, tm, طن, للطن, بالطن"),
    (1e5, "quintal, quintals"),
    (1e3, "kg, kgs, kilo, kilos, kilogram, kilograms, كغ, كغم, كجم"),
    (453.59237, "lb, lbs, pound, pounds"),
    (28.349523125, "oz, ounce, ounces"),
    (1.0, "g, gr, gram, grams, grammes, غرام, غ"),
    (1e-3, "mg"),
    (1e-6, "ug, μg, mcg"),
)
DAYS_IN = _meaning(
    (1, "day, days, jour, jours, يوم, ايام"),
    (7, "week, weeks, wk, semaine, semaines, اسبوع"),
    (30, "month, months, mo, mth, mois, شهر"),
    (365, "year, years, yr, an, annee, سنة"),
)
_EVERY = _meaning(
    (1, "daily, journalier, journaliere, اليومي"),
    (7, "weekly, hebdomadaire"),
    (30, "monthly, mensuel, mensuelle, الشهرية"),
    (365, "yearly, annual, annuel, annuelle"),
)
_MULTIPLES = _meaning(
    (0.01, "cent, cents, centimes"),
    (100, "hundreds"),
    (1e3, "thousand, thousands, 000, 000s, x1000, milliers, الاف, بالالاف"),
    (1e5, "lakh, lakhs"),
    (1e6, "million, millions, مليون, بالملايين"),
    (1e7, "crore, crores"),
    (1e9, "billion, billions, milliards"),
)
_LENGTHS = DAYS_IN | _meaning((1 / 24, "hour, hours, hr, hrs, heure, heures"), (30, "periods"))
KM_IN_A_MILE = 1.609344
_KM_IN = _meaning((1.0, "km, tkm"), (KM_IN_A_MILE, "mile, miles, mi"))
# Whether each word counts households or people.
_HOUSEHOLDS = _meaning(
    (1, "hh, hhs, household, households, family, families, menage, menages, famille, familles, اسرة, الاسر"),
    (0, "people, population, person, persons, individual, individuals, personne, personnes, pers, capita"),
    (0, "للفرد, الافراد"),
)
_NUTRIENT_UNITS = ("kcal", "kj", "iu")
_PER = ("per", "par", "لكل")
_FILLERS = words(
    "the, of, in, de, du, des, d, la, le, en, no, nb, number, nombre, total, estimated, est, avg, average, person, "
    "personne, pers, pp, p, capita, international, regional, local, gps, geo, loc, decimal, degrees, dd, "
    "metric, period, periode, yes, optional, required, rae, dfe, us, fob, cif, dap, delivered, approx, للفرد"
)
_MONEY = words("price, cost, rate, tariff, freight, quote, quotation, fee, prix, cout, tarif, سعر, الاسعار, تكلفة")
_PACKAGES = words("truck, trip, load, bag, sack, container, carton, box, litre, liter, serving, camion, sac")
# Words that add nothing to a line about units.
_ABOUT_FIGURES = words(
    "all, are, is, note, nb, unit, figure, value, quantity, amount, data, given, expressed, price, cost, rate, "
    "currency, chiffre, valeur, unite, quantite, sont"
)
# A weight that is more than digits: 12 x 2 kg, 12.5 kg, 1/2 kg, 1,000 kg. A band, as in 10-20 MT, is no weight.
_BEFORE_A_WEIGHT = rf"(?=[\s_-]*(?:{'|'.join(GRAMS_IN)})(?![^\W_]))"
_AMOUNT = re.compile(
    rf"(?<![\d'’])(?:(?P<count>\d+)\s*(?:[^\W\d]+ )?[x×*]\s*)?(?P<size>\d+(?:[., /]\d+)?){_BEFORE_A_WEIGHT}",
    re.IGNORECASE,
)
_BAND = re.compile(rf"(?:\d+\s*(?:-|–|to)|[<>≤≥]=?|\b(?:over|under|up to))\s*\d+{_BEFORE_A_WEIGHT}", re.IGNORECASE)
_RESPELLED = {
    r"(?i)(local|national|common)[ _]currency|monnaie locale": " lcu ",
    r"(?i)(syrian|sudanese|lebanese|egyptian) pounds?|livres? (syrienne|libanaise)s?": " liras ",
    r"\b([kKmM])(USD|EUR)\b": r"\1 \2",
    r"(?i)\bin pounds(?= per\b)|(?<=price )\(pounds\)": " lcu ",
    r"(?i)\blast[ -]mile\b": "lastmile",
    r"(?i)(\d+(?:[.,]\d+)?\s*(?:kg|g))\s*[x×*]\s*(\d+)\b": r"\2 x \1",
    r"\bRs\.?(?=\s*(/|per\b))": "rupees",
    "½": "1/2",
    "¼": "1/4",
}
_AMOUNT_MARK = "amountof"
# A weight with no "per" before it counts only if there is no other.
_PACKED_IN = "packed in"


@dataclass(frozen=True)
class Heading:
    """A header split into its words and its units, as in `Price (USD per 50 kg)`.

    `unit` is a mass or energy on its own, and `per_grams` a mass after "per". `unknown` holds the words in
    brackets or after "per" that are no unit we know. `days` is any length of time that it names, and `households`
    whether it counts those or people.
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
        return tuple(word for word in self.unknown if word not in _HOUSEHOLDS)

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
        return bool(self.currency) or any(
            squash([word]) in _MONEY or word in _MONEY for word in (*self.words, *self.unknown)
        )

    @property
    def packages(self) -> tuple[str, ...]:
        """Units such as trucks and bags, whose weight we cannot know."""
        return tuple(word for word in self.unknown if _is_package(word))


PERCENT = Heading(is_percent=True)


def _respelled(text: str) -> str:
    for pattern, plainer in _RESPELLED.items():
        text = re.sub(pattern, plainer, text)
    return text


def _size(amount: re.Match[str]) -> float:
    whole, mark, rest = re.split(r"(\D)", amount["size"] + ".0")[:3]
    if mark == "/":
        size = int(whole) / (int(rest) or 1)
    elif len(rest) == 3 and mark != "." and whole != "0":
        size = float(whole + rest)
    else:
        size = float(rest if mark == " " else f"{whole}.{rest}")
    return size * int(amount["count"] or 1)


def _with_amounts_marked(text: str) -> tuple[str, dict[str, float]]:
    """Each amount before a weight becomes one word, so that it survives the splitting into words."""
    amounts: dict[str, float] = {}

    def marked(amount: re.Match[str]) -> str:
        if amount[0].isdecimal() and amount[0] != "1000":
            return amount[0]
        word = f"{_AMOUNT_MARK}{len(amounts)}"
        amounts[word] = _size(amount)
        return f" {word} "

    return _AMOUNT.sub(marked, _BAND.sub(" ", text)), amounts


@lru_cache(maxsize=10_000)
def parse_heading(text: str) -> Heading:
    text, amounts = _with_amounts_marked(_respelled(text[:1_000]))
    outside = tokens(re.sub(r"[(\[].*?([)\]]|$)", " ", text))
    inside = tokens(" ".join(re.findall(r"[(\[](.*?)(?:[)\]]|$)", text)))
    found: dict[str, object] = {
        "is_percent": bool(re.search(r"(?<!\d)(?<!\d )%", text)) or "percent" in (*outside, *inside)
    }
    others = [token for token in inside if token not in (*CURRENCIES, *_HOUSEHOLDS, *_FILLERS, "x", "s")]
    if others in (["k"], ["1000"]) or (others in (["m"], ["mn"]) and not CURRENCIES.keys().isdisjoint(inside)):
        found["multiple"] = 1e3 if others[0] in ("k", "1000") else 1e6
        inside = [token for token in inside if token in (*CURRENCIES, *_HOUSEHOLDS)]
    for token in reversed([*outside, *inside]):
        if token in _LENGTHS:
            found["days"] = _LENGTHS[token]
        if token in _HOUSEHOLDS:
            found["households"] = bool(_HOUSEHOLDS[token])
    named, unknown = _read_words(outside, amounts, found, is_bracketed=False, is_alone=len(outside + inside) == 1)
    unknown += _read_words(inside, amounts, found, is_bracketed=True)[1]
    packed_in = found.pop(_PACKED_IN, None)
    if found.setdefault("per_grams", packed_in) != packed_in and packed_in:
        unknown = [word for word in unknown if not _is_package(word)]
    return Heading(tuple(named), unknown=tuple(unknown), **found)  # type: ignore[arg-type]


def _read_words(
    part: list[str], amounts: dict[str, float], found: dict[str, object], *, is_bracketed: bool, is_alone: bool = False
) -> tuple[list[str], list[str]]:
    """Put the units into `found`. Gives the words that name something, and those that stand where a unit would."""
    named: list[str] = []
    unknown: list[str] = []
    after_per = False
    amount = 0.0
    for before, token in pairwise(["", *part]):
        if token in _PER:
            after_per = True
        elif token in _MULTIPLES:
            if not (before.isdecimal() and len(before) < 4):  # "4,000" and "2 million" are figures
                found["multiple"] = _MULTIPLES[token]
        elif token in amounts or token.isdecimal():
            amount = amounts.get(token) or (
                float(token[:9]) if token.isdecimal() and (len(token) < 4 or after_per) else 0.0
            )
            continue
        elif token in CURRENCIES:
            found["currency"] = CURRENCIES[token]
        elif token in GRAMS_IN and (after_per or amount):
            found.setdefault("per_grams" if after_per else _PACKED_IN, GRAMS_IN[token] * (amount or 1))
        elif token in GRAMS_IN or token in _NUTRIENT_UNITS:
            found["unit"] = token
        elif token in _EVERY or (token in DAYS_IN and (after_per or is_bracketed or amount)):
            found["per_days"] = _EVERY.get(token) or DAYS_IN[token] * (amount or 1)
        elif token in _KM_IN and (token.endswith("km") or after_per or is_bracketed or before == "in"):
            found["per_km"] = _KM_IN[token] * (amount or 1)
        elif token in _HOUSEHOLDS and amount > 1 and after_per and not found["households"]:
            unknown.append(f"{amount:g} {token}")
        elif token not in _FILLERS:
            is_counted = _is_package(token) and (
                is_alone or before in ("in", "en", *GRAMS_IN) or (before and not named)
            )
            (unknown if is_bracketed or after_per or is_counted else named).append(token)
        amount = 0.0
    return named, unknown


def _is_package(word: str) -> bool:
    return word.removesuffix("s") in _PACKAGES


def parse_unit(text: str) -> Heading:
    """A unit on its own, such as `KG`, `90 KG`, `700_g`, `12.5 kg bag`, `USD/MT` or `households`."""
    bracketed = parse_heading(f"({text})")
    if bracketed.multiple != 1 and not bracketed.per_grams:
        return bracketed
    units = parse_heading(f"per {re.sub(r'[][()]', ' ', text)}")
    has_stray_figure = re.search(r"\d", _AMOUNT.sub("", _respelled(text))) and not (units.per_days or units.per_km)
    return Heading(unknown=(text,)) if has_stray_figure or re.match(r"0+\s*[^\d.,]", text) else units


def names_nothing(text: str) -> bool:
    """As `Note: all figures are` does."""
    return all(squash([word]) in (*_ABOUT_FIGURES, "in", "en", "weight", "tonnage") for word in tokens(text))


def says_only_units(text: str) -> bool:
    """As `Figures in thousands` and `per 50 kg bag` do, and `Monthly report` does not."""
    units = parse_heading(text)
    others = (word for word in (*units.words, *units.odd_words) if word not in _HOUSEHOLDS and not _is_package(word))
    has_some = units.has_units or units.per_km or units.packages or units.households is not None
    return bool(has_some) and all(squash([word]) in _ABOUT_FIGURES for word in others)


def _has_any_unit(header: str) -> bool:
    return parse_heading(header).has_units or bool(parse_heading(header).households)


def without_units(header: str) -> str:
    """`Energy` for `Energy(kcal)` and `energy_kcal`."""
    bare = re.sub(r"\s*[(\[][^()\[\]]*[)\]]\s*$", "", header) if _has_any_unit(header) else header
    units = r"kcal|kj|[mµμu]?g|mcg|iu"
    return re.sub(rf"(?i)[\s_,]+({units})([\s_/]+(rae|dfe|(per)?[\s_]*(100[\s_]*g|kg|day)))*$", "", bare) or header
