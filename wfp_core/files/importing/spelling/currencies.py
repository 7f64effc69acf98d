"""The codes and words that people use for a currency."""

from wfp_core.files.importing.spelling.words import SYMBOLS, fold
from wfp_core.scenario.schema import words

_CODES = words(
    "USD, EUR, GBP, CHF, CAD, AUD, JPY, INR, TRY, XAF, XOF, KES, UGX, TZS, ETB, SSP, SDG, SOS, RWF, BIF, CDF, NGN, "
    "MWK, MZN, ZMW, ZAR, SYP, JOD, LBP, IQD, YER, EGP, AFN, PKR, BDT, MMK, HTG, UAH, COP, GHS, GNF, LRD, SLE, MGA, "
    "MRU, DJF, LYD, TND, DZD, ILS, IRR, NPR, LKR, IDR, KHR, GTQ, HNL, VES, CNY, AED, SAR, RUB, BRL, THB, SLS, GMD, ERN"
)
_WORDS = {
    "$": "dollar, dollars, دولار, بالدولار",
    "EUR": "euro, euros",
    "FCFA": "fcfa, cfa",
    "KES": "ksh, kshs",
    "UGX": "ush, ugsh",
    "TZS": "tsh",
    "ETB": "birr",
    "NGN": "naira",
    "BDT": "taka",
    "MMK": "kyat",
    "AFN": "afghani",
    "HTG": "gourde, gourdes",
    "GHS": "cedi, cedis",
    "MGA": "ariary",
    "shillings": "shilling, shillings",
    "rupees": "rupee, rupees",
    "dinars": "dinar, dinars, دينار, بالدينار",
    "rials": "rial, rials, riyal, riyals, ريال, بالريال",
    "liras": "lira, liras, ليرة, بالليرة, جنيه, بالجنيه",
    "kwacha": "kwacha",
    "pesos": "pesos",
    "francs": "franc, francs",
    "local currency": "lcu",
}
CURRENCIES = {code.lower(): code for code in _CODES}
CURRENCIES |= {fold(word): currency for currency, spelled in _WORDS.items() for word in words(spelled)}
_MAY_MEAN = {
    "$": "USD, CAD, AUD, NZD, US$",
    "FCFA": "XAF, XOF, CFA",
    "shillings": "KES, UGX, TZS, SOS",
    "rupees": "INR, PKR, NPR, LKR",
    "dinars": "JOD, IQD, LYD, TND, DZD",
    "rials": "YER, IRR",
    "liras": "SYP, LBP, TRY, SDG, EGP",
    "kwacha": "MWK, ZMW",
    "francs": "XAF, XOF, CFA, FCFA, CDF, RWF, BIF, GNF, DJF, CHF",
}


def currency_named(text: str) -> str:
    return SYMBOLS.get(text) or CURRENCIES.get(fold(text), text.upper())


def is_same_currency(written: str, own: str) -> bool:
    """Whether figures marked `written` are in a scenario's `own` currency. Unmarked ones are."""
    names = (written, *words(_MAY_MEAN.get(written, "")))
    return not written or not {own.upper(), currency_named(own).upper()}.isdisjoint(map(str.upper, names))
