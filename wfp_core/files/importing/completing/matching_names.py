"""Tie each name that is used to the one that is declared, and declare those that no table does."""

import difflib
import re

import pandas as pd

from wfp_core.files.importing.dialogue import NONE, Place, worded
from wfp_core.files.importing.draft import NOTE, Draft, Records, implied_by
from wfp_core.files.importing.spelling.headers import is_code
from wfp_core.files.importing.spelling.words import fold
from wfp_core.files.importing.steps.held_names import MOST_ASKED, MOST_CANDIDATES
from wfp_core.scenario.paths import join_path, split_path
from wfp_core.scenario.problems import nearest
from wfp_core.scenario.tables import SITES, TABLES
from wfp_core.wording import listing

_PRICE_TABLES = ("offers", "price_changes")


def declare_implied(draft: Draft) -> Draft:
    """Where a table is missing altogether, take its names from the tables that use them."""
    for table, users in (("commodities", ("nutrition",)), ("suppliers", _PRICE_TABLES)):
        column = TABLES[table].noun
        is_given = draft.base.has(table) or draft.has_kind(table) or (table in SITES and draft.has_kind("sites"))
        for records in () if is_given else draft.of(*users):
            folded = records.text(column).map(fold)
            is_new = ~folded.isin(["", *map(fold, draft.names(table))]) & ~folded.duplicated()
            if len(names := records.text(column)[is_new.to_numpy()]):
                draft = draft.adding([records.implying(table, names.to_frame("name"))])
                draft.dialogue.note(records.block.source, f"The {table} were taken from here: {listing(names)}.")
    return draft


def _codes(draft: Draft, tables: tuple[str, ...]) -> dict[str, list[str]]:
    """The names behind each value of an ID or code column, by which other sheets may refer to them."""
    named: dict[str, set[str]] = {}
    for records in draft.of(*tables):
        for column in records.rows:
            if str(column).startswith(NOTE) and is_code(str(column)):
                for code, name in zip(records.text(str(column)), records.text("name"), strict=True):
                    named.setdefault(fold(code), set()).add(name)
    return {code: list(names) for code, names in named.items()}


def match_names(draft: Draft) -> Draft:
    """Differences of case, accents and spacing are mended and reported. Any other name stays, for the user to match."""
    referring: dict[tuple[str, ...], list[tuple[str, str]]] = {}
    for table in TABLES.values():
        for column in (column for column in table.columns if column.refers_to):
            # A supplier may still be a place whose roles are yet to be split, so any site's name will do.
            tables = SITES if column.refers_to[0] in SITES else column.refers_to
            referring.setdefault(tables, []).append((table.name, column.name))
    referring[SITES].append(("paths", "path"))
    for tables, columns in referring.items():
        draft = _matched(draft, tables, columns)
    return draft


def _matched(draft: Draft, tables: tuple[str, ...], columns: list[tuple[str, str]]) -> Draft:
    """With the names in these columns tied to those of `tables`."""
    known = draft.names(*tables)
    declared = set(known)
    alike: dict[str, list[str]] = {}
    for name in known:
        alike.setdefault(fold(name), []).append(name)
    alike = _codes(draft, tables) | alike
    resolved: dict[str, str] = {}
    rewritten: dict[Records, pd.DataFrame] = {}
    new = []
    asked = 0
    users = ((each, column) for table, column in columns for each in draft.of(table) if column in each.rows)
    for records, column in users:
        written = {text: _names_in(text, column, declared) for text in records.rows[column].dropna().unique()}
        unknown = list(dict.fromkeys(name for names in written.values() for name in names if name not in declared))
        for name in (name for name in unknown if name not in resolved):
            same = alike.get(fold(name), ())
            asked += len(same) != 1
            is_worth_asking = asked <= MOST_ASKED and tables != ("periods",)
            answer = same[0] if len(same) == 1 else _asked(draft, records, name, known, tables, is_worth_asking)
            resolved[name] = name if answer in (NONE, "(new)") else answer
            if answer == "(new)":
                alike[fold(name)] = [name]
                new.append(implied_by(records.block, "commodities", pd.DataFrame({"name": [name]})))
                draft.dialogue.note(records.block.source, f"“{name}” was added as a commodity.")
        if changed := [f"“{name}” as “{resolved[name]}”" for name in unknown if resolved[name] != name]:
            draft.dialogue.note(records.block.source, f"Read {listing(changed, 12)}.")
        if texts := {text: join_path(map(resolved.get, names, names)) for text, names in written.items() if names}:
            rows = rewritten.get(records, records.rows)
            rewritten[records] = rows.assign(**{column: [texts.get(text, text) for text in rows[column]]})
    return draft.holding(each.holding(rewritten.get(each, each.rows)) for each in draft.records).adding(new)


def _names_in(text: str, column: str, declared: set[str]) -> list[str]:
    """None if the cell needs no matching."""
    if declared.issuperset(split_path(text, declared) if column == "path" else [text]):
        return []
    return split_path(re.sub(r"-+>|=>|→", ">", text), declared) if column == "path" else [text]


def _asked(draft: Draft, records: Records, name: str, known: list[str], tables: tuple[str, ...], may_ask: bool) -> str:
    """A food that only a price, a stock or a food table names is new, unless it is much like a known one."""
    may_be_new = tables == ("commodities",) and not records.block.has_required_columns
    declares = records.table in (*_PRICE_TABLES, "stocks", "" if draft.has_kind("commodities") else "nutrition")
    default = "(new)" if may_be_new and declares and not nearest(name, known, 0.75) else NONE
    if default == NONE and not (known and may_ask):
        return NONE
    options = {NONE: "Leave as written"} | ({"(new)": "Add as a new commodity"} if may_be_new else {})
    options |= worded(difflib.get_close_matches(name, known, MOST_CANDIDATES, 0))
    # The answer is about the name, whichever table comes to use it first.
    places = (block.place for block in draft.outline.kinds if block.place.key("names", name) in draft.dialogue.answers)
    place = Place(records.block.source, next(places, records.block.place).shape)
    prompt = f"“{name}” is not a known name"
    return draft.dialogue.choose("names", place, name, prompt, options, default, is_offered=default == NONE) or NONE
