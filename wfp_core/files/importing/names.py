"""Tie each name that is used to the one that is declared."""

import difflib
import re
from collections.abc import Callable

from wfp_core.files.importing.draft import Draft, Row
from wfp_core.files.importing.vocabulary import fold, tokens
from wfp_core.scenario.paths import join_path, split_path
from wfp_core.scenario.tables import SITES, TABLES
from wfp_core.wording import listing

MOST_ASKED, MOST_CANDIDATES = 30, 40
_AS_WRITTEN = "Leave as written"


def declare_implied(draft: Draft) -> None:
    """Where a table is missing altogether, take its names from the tables that use them."""
    for table, source, column in (("commodities", "nutrition", "commodity"), ("suppliers", "offers", "supplier")):
        if not draft.names(table) and table not in draft.layouts and draft.rows[source]:
            for row in draft.rows[source]:
                draft.imply(table, row, name=row.text(column))
            draft.dialogue.note(
                draft.rows[source][0].block.source, f"There is no table of {table}, so they were taken from here."
            )


def _codes(draft: Draft, tables: tuple[str, ...]) -> dict[str, list[str]]:
    """The names behind each value of an ID or code column, by which other sheets may refer to them."""
    named: dict[str, list[str]] = {}
    for table in tables:
        for column in (
            name for name in draft.columns.get(table, {}) if tokens(name)[-1:] in (["id"], ["code"], ["pcode"])
        ):
            for row in draft.rows[table]:
                named[fold(row.text(column))] = list({*named.get(fold(row.text(column)), []), row.text("name")})
    return named


def _resolver(draft: Draft, tables: tuple[str, ...], changed: dict[str, dict[str, str]]) -> Callable[[Row, str], str]:
    known = draft.names(*tables)
    resolved = {name: name for name in ("", *known)}
    alike: dict[str, list[str]] = {}
    for name in known:
        alike.setdefault(fold(name), []).append(name)
    alike = _codes(draft, tables) | alike
    asked: list[str] = []

    def resolve(row: Row, name: str) -> str:
        if name not in resolved:
            resolved[name] = alike[fold(name)][0] if len(alike.get(fold(name), ())) == 1 else name
            if resolved[name] == name and known and len(asked) < MOST_ASKED:
                asked.append(name)
                options = [_AS_WRITTEN, *difflib.get_close_matches(name, known, MOST_CANDIDATES, 0)]
                answer = draft.dialogue.ask(
                    row.block.source, name, f"“{name}” is not a known name", options, _AS_WRITTEN, "name"
                )
                resolved[name] = name if answer in (None, _AS_WRITTEN) else str(answer)
        if resolved[name] != name:
            changed.setdefault(row.block.source, {})[name] = resolved[name]
        return resolved[name]

    return resolve


def match_names(draft: Draft) -> None:
    """Differences of case, accents and spacing are mended and reported. Any other name stays, for the user to match."""
    changed: dict[str, dict[str, str]] = {}
    targets = {column.refers_to for table in TABLES.values() for column in table.columns if column.refers_to}
    # A supplier may still be a place whose roles are yet to be split, so any site's name will do.
    resolvers = {to: _resolver(draft, SITES if to[0] in SITES else to, changed) for to in targets}
    for name, table in TABLES.items():
        for column in (column for column in table.columns if column.refers_to):
            for row in draft.rows[name]:
                if column.name in row.values:
                    row.values[column.name] = resolvers[column.refers_to](row, row.text(column.name))
    sites = set(draft.names(*SITES)) if draft.rows["paths"] else set()
    for row in draft.rows["paths"]:
        if not sites.issuperset(split_path(row.text("path"), sites)):
            stops = split_path(re.sub(r"-+>|=>|→", ">", row.text("path")), sites)
            row.values["path"] = join_path(resolvers[SITES](row, stop) for stop in stops)
    for source, names in changed.items():
        draft.dialogue.note(source, f"Read {listing((f'“{old}” as “{new}”' for old, new in names.items()), 12)}.")
