"""The words people use for yes and no, for a supplier's origin, and for a site's role."""

from wfp_core.files.importing.vocabulary import fold, key_of, squash, tokens
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.schema import Column, words


def _index(meanings: dict[str, str]) -> dict[str, str]:
    return {key_of(word): meaning for meaning, spelled in meanings.items() for word in words(spelled)}


_FLAGS = _index(
    {
        "yes": "yes, y, true, 1, oui, vrai, si, ja, wahr, نعم, open, ouvert, ouverte, active, مفتوح",
        "no": "no, n, false, 0, non, faux, nein, falsch, لا, closed, fermé, fermée, inactive, مغلق",
    }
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
        "suppliers": "supplier, supply, source, port, market, vendor, mill, fournisseur, marché, مورد, ميناء, سوق",
        "hubs": "hub, warehouse, depot, transshipment, transhipment, transit, ts, wh, edp, entrepôt, مستودع",
        "camps": "camp, beneficiary, delivery, demand, destination, distribution, settlement, fdp, sink, مخيم",
    }
)
_ROLE_CODES = _index({"suppliers": "s, 0", "hubs": "h, t, w, 1", "camps": "c, d, b, 2"})


def word_value(cell: object, column: Column) -> str | None:
    """The format's own word for a yes/no or choice cell; None if it is none that we know."""
    text = text_of(cell)
    return _FLAGS.get(key_of(text)) if column.kind == "flag" else _ORIGINS.get(key_of(text)) or None


def origin_in(site_type: str) -> str:
    parts = tokens(site_type)
    return next(
        (_ORIGINS[key] for part in parts if (key := squash([part])) in _ORIGINS and (len(part) > 1 or len(parts) == 1)),
        "",
    )


def roles_in(site_type: str) -> list[str]:
    """The tables that a type such as `Port`, `supplier + hub`, `TS` or `R` stands for."""
    keys = [squash([part]) for part in tokens(fold(site_type))]
    roles = [_ROLE_WORDS[key] for key in keys if key in _ROLE_WORDS]
    if "hubs" in roles and "distribution" in keys and roles.count("camps") == 1:
        roles.remove("camps")
    if not roles and keys and all(key in _ROLE_CODES or key == "per" for key in keys):
        roles = [_ROLE_CODES[key] for key in keys if key != "per"]
    return list(dict.fromkeys(roles)) or (["suppliers"] if origin_in(site_type) else [])
