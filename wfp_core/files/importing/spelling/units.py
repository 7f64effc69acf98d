"""The units written in a header or a title."""

import re
from dataclasses import dataclass
from functools import lru_cache

from wfp_core.files.importing.spelling.words import fold, squash, tokens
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
    (1e3, "thousand, thousands, 000, 000s, x1000, milliers"),
    (1e6, "million, millions"),
)
_CODES = words(
    "USD, EUR, GBP, CHF, CAD, AUD, JPY, INR, TRY, XAF, XOF, KES, UGX, TZS, ETB, SSP, SDG, SOS, RWF, BIF, CDF, NGN, "
    "MWK, MZN, ZMW, ZAR, SYP, JOD, LBP, IQD, YER, EGP, AFN, PKR, BDT, MMK, HTG, UAH, COP, GHS, GNF, LRD, SLE, MGA, "
    "MRU, DJF, LYD, TND, DZD, ILS, IRR, NPR, LKR, IDR, KHR, GTQ, HNL, VES"
)
CURRENCIES = {
    **{code.lower(): code for code in _CODES},
    **dict.fromkeys(words("dollar, dollars, دولار"), "$"),
    **dict.fromkeys(words("euro, euros"), "EUR"),
    **dict.fromkeys(words("fcfa, cfa"), "FCFA"),
    "ksh": "KES",
}
_NUTRIENT_UNITS = ("kcal", "kj", "iu")
_PER = ("per", "par", "لكل")
_FILLERS = words(
    "the, of, in, de, du, des, d, la, le, en, no, nb, number, nombre, total, estimated, est, avg, average, person, "
    "personne, pers, pp, p, capita, international, regional, local, gps, geo, loc, decimal, degrees, dd, "
    "metric, period, periode, yes, optional, required, rae, dfe, us, fob, cif, dap, delivered, approx, للفرد"
)
_MONEY = words("price, cost, rate, tariff, freight, quote, quotation, fee, prix, cout, tarif, سعر, الاسعار, تكلفة")
_PACKAGES = words("truck, trip, load, bag, sack, container, carton, box, litre, liter, camion, sac")


@dataclass(frozen=True)
class Heading:
    """A header split into its words and its units, as in `Price (USD per 50 kg)`.

    `unit` is a mass or energy on its own, and `per_grams` a mass after "per". `unknown` holds the words in
    brackets or after "per" that are no unit we know.
    """

    words: tuple[str, ...] = ()
    unit: str = ""
    per_grams: float | None = None
    per_days: float | None = None
    per_km: bool = False
    currency: str = ""
    multiple: float = 1.0
    unknown: tuple[str, ...] = ()
    is_percent: bool = False

    @property
    def key(self) -> str:
        return squash(list(self.words))

    @property
    def has_units(self) -> bool:
        return bool(self.unit or self.per_grams or self.currency or self.per_days or self.multiple != 1)

    @property
    def is_about_money(self) -> bool:
        return bool(self.currency) or any(
            squash([word]) in _MONEY or word in _MONEY for word in (*self.words, *self.unknown)
        )

    @property
    def packages(self) -> tuple[str, ...]:
        """Units such as trucks and bags, whose weight we cannot know."""
        return tuple(word for word in self.unknown if word.removesuffix("s") in _PACKAGES)


PERCENT = Heading(is_percent=True)


@lru_cache(maxsize=10_000)
def parse_heading(text: str) -> Heading:
    outside = tokens(re.sub(r"[(\[].*?([)\]]|$)", " ", text))
    inside = tokens(" ".join(re.findall(r"[(\[](.*?)(?:[)\]]|$)", text)))
    found: dict[str, object] = {"multiple": 1e3} if inside in (["k"], ["1000"], ["1000", "s"], ["x", "1000"]) else {}
    named: list[str] = []
    unknown: list[str] = []
    for part, is_bracketed in ((outside, False), ([] if found else inside, True)):
        after_per, amount = False, 0.0
        for token in part:
            if token in _PER:
                after_per = True
            elif token in _MULTIPLES:
                found["multiple"] = _MULTIPLES[token]
            elif token.isdecimal():
                amount = float(token[:9]) if len(token) < 4 or after_per else 0.0
                continue
            elif token in CURRENCIES:
                found["currency"] = CURRENCIES[token]
            elif token in GRAMS_IN and (after_per or amount):
                found["per_grams"] = GRAMS_IN[token] * (amount or 1)
            elif token in GRAMS_IN or token in _NUTRIENT_UNITS:
                found["unit"] = token
            elif token in _EVERY or (token in DAYS_IN and (after_per or is_bracketed)):
                found["per_days"] = _EVERY.get(token) or DAYS_IN[token] * (amount or 1)
            elif token in ("km", "tkm"):
                found["per_km"] = True
            elif token not in _FILLERS:
                (unknown if is_bracketed or after_per else named).append(token)
            amount = 0.0
    return Heading(tuple(named), unknown=tuple(unknown), **found)  # type: ignore[arg-type]


def without_units(header: str) -> str:
    """`Energy` for `Energy(kcal)` and `energy_kcal`."""
    bare = re.sub(r"\s*[(\[][^()\[\]]*[)\]]\s*$", "", header) if parse_heading(header).has_units else header
    units = r"kcal|kj|[mµμu]?g|mcg|iu"
    return re.sub(rf"(?i)[\s_,]+({units})([\s_/]+(rae|dfe|(per)?[\s_]*(100[\s_]*g|kg|day)))*$", "", bare) or header


def grams_in(unit: str) -> float | None:
    """The weight of a selling unit such as `KG`, `90 KG`, `700_g`, `12.5 kg bag` or `USD/MT`."""
    found = re.match(r"(\d+(?:\.\d+)?)?\s*(.*)", fold(unit).replace(",", "."), re.DOTALL)
    amount, rest = found.groups() if found else ("", "")
    units = parse_heading(rest)
    grams = units.per_grams or GRAMS_IN.get(units.unit)
    return grams * float(amount or 1) or None if grams else None
