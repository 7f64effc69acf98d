"""The words people use for yes and no, for no value, for a supplier's origin, and for a site's role."""

import re

from wfp_core.files.importing.spelling.words import fold, key_of, squash, tokens
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.schema import Column, words
from wfp_core.scenario.tables import CLOSED_WORDS

NO_VALUE = words("-, --, –, —, n/a, na, n.a., nd, null, none, not sold, not available")


def _index(meanings: dict[str, str]) -> dict[str, str]:
    return {key_of(word): meaning for meaning, spelled in meanings.items() for word in words(spelled)}


_FLAGS = _index(
    {
        "yes": "yes, y, true, 1, oui, vrai, si, ja, wahr, نعم, open, ouvert, ouverte, active, مفتوح, passable, "
        "accessible, praticable, operational",
        "no": "no, n, false, 0, non, faux, nein, falsch, لا, closed, fermé, fermée, inactive, مغلق, "
        "impassable, not passable, inaccessible, impraticable, suspended",
    }
)
_RULED_OUT = re.compile(
    r"(closed|inactive|suspended|cancell?ed|expired|rejected|withdrawn|damaged|spoiled|infested|unfit|lost|in transit|"
    r"impassable|not passable|inaccessible|blocked|fermee?|annulee?|perimee?|avariee?|مغلق|تالف)"
)
_ORIGINS = _index(
    {
        "local": "local, locale, l, domestic, national, محلي",
        "regional": "regional, régionale, r, إقليمي",
        "international": "international, internationale, i, intl, import, imported, دولي",
    }
)
_ROLE_WORDS = _index(
    {
        "suppliers": "supplier, supply, source, port, market, vendor, trader, mill, fournisseur, marché, "
        "مورد, ميناء, سوق",
        "hubs": "hub, warehouse, depot, store, extended, transshipment, transhipment, transit, "
        "ts, wh, edp, entrepôt, مستودع",
        "camps": "camp, beneficiary, settlement, fdp, idp, refugee, community, sink, مخيم",
    }
)
_RECEIVING = words("delivery, deliver, demand, destination, distribution")
_ROLE_CODES = _index({"suppliers": "s, 0", "hubs": "h, t, w, 1", "camps": "c, d, b, 2"})


def word_value(cell: object, column: Column) -> str | None:
    """The format's own word for a yes/no or choice cell; None if it is none that we know."""
    text = text_of(cell)
    if column.kind == "flag" or "yes" in column.choices:
        return _FLAGS.get(key_of(text))
    meanings = _ORIGINS if column.name == "origin" else {key_of(choice): choice for choice in column.choices}
    return meanings.get(key_of(text))


def is_ruled_out(text: str, *, is_of_stock: bool) -> bool:
    """Whether a cell says that its row may not count, as a closed camp, an expired offer or damaged stock would not."""
    return bool(_RULED_OUT.fullmatch(fold(text))) or (is_of_stock and fold(text) in ("out", "issued", "sortie"))


def opposite(cell: object, column: Column) -> str:
    """A cell of a column headed `Closed`, as one of `open`."""
    meaning = "yes" if text_of(cell).lower() == "x" else word_value(cell, column)
    if meaning is None or key_of(text_of(cell)) in map(key_of, words(f"open, ouvert, {CLOSED_WORDS}")):
        return meaning or text_of(cell)
    return "no" if meaning == "yes" else "yes"


def origin_in(site_type: str) -> str:
    parts = tokens(site_type)
    keys = (squash([part]) for part in parts if len(part) > 1 or len(parts) == 1)
    return next((_ORIGINS[key] for key in keys if key in _ORIGINS), "")


def _role(phrase: str) -> str | None:
    """A phrase is one role: a `Supply hub` is a hub, and a `Camp market` a market."""
    keys = [squash([part]) for part in tokens(phrase)]
    roles = [_ROLE_WORDS[key] for key in keys if key in _ROLE_WORDS]
    if roles:
        return "hubs" if "hubs" in roles else roles[-1]
    if set(keys) & set(_RECEIVING):
        return "hubs" if set(keys) & {"centre", "center"} else "camps"
    return _ROLE_CODES.get(keys[0]) or ("suppliers" if keys[0] in _ORIGINS else None) if len(keys) == 1 else None


def roles_in(site_type: str) -> list[str]:
    """The tables that a type such as `Port`, `supplier + hub`, `TS` or `R` stands for."""
    return list(dict.fromkeys(filter(None, map(_role, re.split(r"[+/&,;]|\b(?:and|et)\b", fold(site_type))))))
