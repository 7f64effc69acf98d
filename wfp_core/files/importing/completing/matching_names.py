"""Tie each name that is used to the one that is declared, and declare those that no table does."""

import difflib
import re
from collections.abc import Callable

import pandas as pd

from wfp_core.files.importing.draft import NOTE, Draft, Records
from wfp_core.files.importing.spelling.headers import is_code
from wfp_core.files.importing.spelling.words import fold
from wfp_core.scenario.paths import join_path, split_path
from wfp_core.scenario.problems import nearest
from wfp_core.scenario.tables import SITES, TABLES
from wfp_core.wording import listing

MOST_ASKED = 30
MOST_CANDIDATES = 40
_AS_WRITTEN = "Leave as written"
_NEW_FOOD = "Add as a new commodity"
_PRICE_TABLES = ("offers", "price_changes")
Resolver = Callable[[Records, str], str]


def declare_implied(draft: Draft) -> None:
    """Where a table is missing altogether, take its names from the tables that use them."""
    for table, users, column in (
        ("commodities", ("nutrition",), "commodity"),
        ("suppliers", _PRICE_TABLES, "supplier"),
    ):
        declaring = {table, "sites"} if table in SITES else {table}
        is_missing = not draft.base.has(table) and not declaring & draft.presets
        for records in draft.of(*users) if is_missing or (table == "commodities" and draft.picked_foods) else ():
            names = records.text(column)
            is_new = (
                (names != "")
                & ~names.map(fold).isin(list(map(fold, draft.names(table))))
                & ~names.map(fold).duplicated()
            )
            is_new &= is_missing or names.isin(draft.picked_foods)
            if is_new.any():
                draft.add(table, records.holding(names[is_new.to_numpy()].to_frame("name"), implied=True))
                draft.dialogue.note(
                    records.block.source, f"The {table} were taken from here: {listing(names[is_new.to_numpy()])}."
                )


def _codes(draft: Draft, tables: tuple[str, ...]) -> dict[str, list[str]]:
    """The names behind each value of an ID or code column, by which other sheets may refer to them."""
    named: dict[str, set[str]] = {}
    for records in draft.of(*tables):
        for column in records.rows:
            if str(column).startswith(NOTE) and is_code(str(column)):
                for code, name in zip(records.text(str(column)), records.text("name"), strict=True):
                    named.setdefault(fold(code), set()).add(name)
    return {code: list(names) for code, names in named.items()}


def _resolver(draft: Draft, tables: tuple[str, ...]) -> Resolver:
    known = draft.names(*tables)
    resolved = {name: name for name in ("", *known)}
    alike: dict[str, list[str]] = {}
    for name in known:
        alike.setdefault(fold(name), []).append(name)
    alike = _codes(draft, tables) | alike
    asked: list[str] = []

    def ask(records: Records, name: str) -> str:
        """A food that only a price, a stock or a food table names is new, unless it is much like a known one."""
        may_be_new = tables == ("commodities",) and not records.block.has_required_columns
        declaring = (*_PRICE_TABLES, "stocks", *(() if "commodities" in draft.presets else ("nutrition",)))
        declares = any(records is each for each in draft.of(*declaring))
        default = _NEW_FOOD if may_be_new and declares and not nearest(name, known, 0.75) else _AS_WRITTEN
        if default == _AS_WRITTEN and (not known or len(asked) >= MOST_ASKED or tables == ("periods",)):
            return name
        asked.append(name)
        options = [
            _AS_WRITTEN,
            *([_NEW_FOOD] if may_be_new else []),
            *difflib.get_close_matches(name, known, MOST_CANDIDATES, 0),
        ]
        prompt = f"“{name}” is not a known name"
        answer = draft.dialogue.choose(
            "names", records.block.place, name, prompt, options, default, is_offered=default == _AS_WRITTEN
        )
        if answer == _NEW_FOOD:
            alike[fold(name)] = [name]
            draft.add(
                "commodities",
                Records(records.block, pd.DataFrame({"name": [name]}, [records.block.header_row]), implied=True),
            )
            draft.dialogue.note(records.block.source, f"“{name}” was added as a commodity.")
        return name if answer in (None, _AS_WRITTEN, _NEW_FOOD) else str(answer)

    def resolve(records: Records, name: str) -> str:
        if name not in resolved:
            same = alike.get(fold(name), ())
            resolved[name] = same[0] if len(same) == 1 else ask(records, name)
        return resolved[name]

    return resolve


def match_names(draft: Draft) -> None:
    """Differences of case, accents and spacing are mended and reported. Any other name stays, for the user to match."""
    targets = {column.refers_to for table in TABLES.values() for column in table.columns if column.refers_to}
    # A supplier may still be a place whose roles are yet to be split, so any site's name will do.
    resolvers = {to: _resolver(draft, to) for to in {SITES if to[0] in SITES else to for to in targets}}
    for name, table in TABLES.items():
        for records in draft.of(name):
            changed: dict[str, str] = {}
            for column in (column for column in table.columns if column.refers_to and column.name in records.rows):
                resolve = resolvers[SITES if column.refers_to[0] in SITES else column.refers_to]
                changed |= _rewrite(records, column.name, resolve)
            if name == "paths" and "path" in records.rows:
                sites = set(draft.names(*SITES))
                _rewrite(records, "path", lambda own, text, sites=sites: _path(own, text, sites, resolvers[SITES]))  # type: ignore[misc]
            if changed:
                draft.dialogue.note(
                    records.block.source,
                    f"Read {listing((f'“{old}” as “{new}”' for old, new in changed.items()), 12)}.",
                )


def _rewrite(records: Records, column: str, resolve: Resolver) -> dict[str, str]:
    names = {name: resolve(records, name) for name in records.rows[column].dropna().unique()}
    if changed := {old: new for old, new in names.items() if old != new}:
        records.rows[column] = records.rows[column].map(names).astype(object)
    return changed


def _path(records: Records, text: str, sites: set[str], resolve: Resolver) -> str:
    if sites.issuperset(split_path(text, sites)):
        return text
    return join_path(resolve(records, stop) for stop in split_path(re.sub(r"-+>|=>|→", ">", text), sites))
