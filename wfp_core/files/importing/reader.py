"""One reader for the dashboard and the command line. It changes nothing: it returns what an import would give."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from wfp_core.files.importing.block import Block, clauses_of
from wfp_core.files.importing.completing import filling_gaps
from wfp_core.files.importing.completing.held_units import convert_held_nutrients
from wfp_core.files.importing.completing.joining import Mode, Origins, join_tables
from wfp_core.files.importing.completing.matching_names import declare_implied, match_names
from wfp_core.files.importing.completing.splitting_roles import split_roles
from wfp_core.files.importing.dialogue import Dialogue, Question
from wfp_core.files.importing.draft import Draft, Outline, Records
from wfp_core.files.importing.kinds.settings import stated_version
from wfp_core.files.importing.opening.files import Upload, unpack
from wfp_core.files.importing.presets.catalogue import PRESETS
from wfp_core.files.importing.recognising.choosing import choose_kinds, is_prose
from wfp_core.files.importing.recognising.finding_tables import find_tables
from wfp_core.files.importing.recognising.formats import confirmed_version
from wfp_core.files.importing.sequence import read_table
from wfp_core.files.importing.spelling.currencies import is_same_currency
from wfp_core.files.importing.spelling.heading import Heading
from wfp_core.files.importing.spelling.words import fold
from wfp_core.files.importing.steps.months_across import month_headers
from wfp_core.files.importing.steps.stray_rows import names_in_use
from wfp_core.scenario.checks import validate
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import FIRST_ROW, Problem, errors
from wfp_core.scenario.tables import FORMAT, TABLES

_TEXT_FILES = "A text file cannot show hidden or struck-through rows, merged cells or formats, so every row was read."


@dataclass(frozen=True, eq=False)
class Reading:
    """`notices` are about the reading itself; an error among them means that `scenario` must not be used."""

    scenario: Scenario
    blocks: tuple[Block, ...]
    questions: tuple[Question, ...]
    notices: tuple[Problem, ...]
    origins: Mapping[str, Origins]

    @property
    def is_settled(self) -> bool:
        return not errors(self.notices)

    @cached_property
    def problems(self) -> list[Problem]:
        """Validation's findings, placed in the user's own files, less those that a notice already covers."""
        covered = {(notice.table, notice.row, notice.column) for notice in errors(self.notices)}
        return [p for p in self.located(validate(self.scenario)) if (p.table, p.row, p.column) not in covered]

    def located(self, problems: Iterable[Problem]) -> list[Problem]:
        found = []
        for problem in problems:
            origins = self.origins.get(problem.table)
            place = origins.place(problem.row - FIRST_ROW, problem.column) if origins and problem.row else None
            found.append(replace(problem, table=place[0], row=place[1], column=place[2]) if place else problem)
        return found

    def questions_on(self, block: Block) -> list[Question]:
        """With those on its whole sheet."""
        return [each for each in self.questions if each.place.source in (block.source, block.sheet.source)]

    def taken_from(self, block: Block) -> dict[str, list[Records]]:
        """By table, what the plan gets from this one."""
        own = {
            table: [each for each in origins.parts if each.block.place == block.place]
            for table, origins in self.origins.items()
        }
        return {table: parts for table, parts in own.items() if any(len(each.rows) for each in parts)}


def read_uploads(
    uploads: Sequence[Upload],
    dialogue: Dialogue | None = None,
    base: Scenario | None = None,
    mode: Mode = "new",
    memory: dict[Hashable, Any] | None = None,
) -> Reading:
    """With `replace`, each table read takes the place of `base`'s. With `merge`, its rows update or join them.

    `memory` saves opening the same uploads again. Raises `ScenarioError` only if a file cannot be opened at all.
    """
    dialogue = dialogue or Dialogue()
    memory = {} if memory is None else memory
    base, mode = (Scenario(), "new") if base is None or mode == "new" else (base, mode)
    blocks = dialogue.remembering(memory, "tables", lambda own: find_tables(unpack(uploads, own), own))
    stated = stated_version(blocks)
    kinds = dialogue.remembering(memory, (*blocks, base), lambda own: choose_kinds(blocks, base, stated, own))
    stated = stated and confirmed_version(dialogue, kinds, stated)
    draft = Draft(dialogue, base, _outline(blocks, kinds, stated, base, mode))
    draft = _with_tables_read(draft, memory)
    draft = convert_held_nutrients(draft)
    draft = filling_gaps.add_periods(draft)
    draft = declare_implied(draft)
    draft = match_names(draft)
    draft = split_roles(draft)
    draft = filling_gaps.limit_to_own_prices(draft)
    scenario, origins = join_tables(draft, mode)
    scenario = filling_gaps.with_scale_completed(draft, scenario)
    scenario = filling_gaps.with_built_in_nutrition(draft, scenario)
    _remark(draft, scenario, mode, uploads)
    # A faulty row does not matter in a sheet that is left out anyway, such as a page of prose.
    unread = {block.source for block in blocks if block not in kinds} if kinds else set()
    notices = (each for each in dialogue.notices if not (each.table in unread and each.row and errors([each])))
    return Reading(scenario, tuple(blocks), tuple(dialogue.questions.values()), tuple(notices), origins)


def _outline(blocks: list[Block], kinds: dict[Block, str], stated: int | None, base: Scenario, mode: Mode) -> Outline:
    may_be_dated = (block for block in kinds if PRESETS[kinds[block]].dated_table and not block.has_required_columns)
    has_months = any(len(month_headers(block)) > 1 for block in may_be_dated)
    by_month = base.has_periods or "periods" in kinds.values() or has_months
    needed = max(base.version, 1 + by_month, *(TABLES[PRESETS[kind].table].version for kind in kinds.values()))
    version = stated or (FORMAT if needed > 1 else 1)
    of_exports = needed if mode == "new" and not stated else version
    remarks = _currencies_in([block for block in blocks if block not in kinds and is_prose(block)], base)
    currency = "" if mode == "new" else base.settings.currency
    return Outline(kinds, version, stated, of_exports, by_month, currency, remarks)


def _with_tables_read(draft: Draft, memory: dict[Hashable, Any]) -> Draft:
    kinds = draft.outline.kinds
    linking = {block: PRESETS[kind] for block, kind in kinds.items() if PRESETS[kind].links_names}
    in_use = draft.dialogue.remembering(memory, tuple(linking.items()), lambda _: names_in_use(linking))
    for block in sorted(kinds, key=lambda each: list(PRESETS).index(kinds[each])):
        foods = draft.names("commodities") if kinds[block] == "nutrition" else ()
        draft = draft.adding(read_table(draft, block, in_use | set(map(fold, (*draft.base.names(), *foods))), memory))
    return draft


def _currencies_in(prose: list[Block], base: Scenario) -> dict[str, Heading]:
    """From sentences such as "All prices are in EUR"."""
    texts = (text for block in prose for text in (block.title, *block.headers, *block.distinct(block.headers[0])[:20]))
    said = clauses_of(text for text in texts if re.search(r"(?i)\b(prices?|costs?|rates?|prix)\b.* (in|en) ", text))
    others = {text: each for text, each in said.items() if not is_same_currency(each.currency, base.settings.currency)}
    return {text: Heading(clause.words, currency=clause.currency) for text, clause in others.items()}


def _remark(draft: Draft, scenario: Scenario, mode: Mode, uploads: Sequence[Upload]) -> None:
    dialogue = draft.dialogue
    was = draft.base.settings.currency
    is_settled = not errors(dialogue.notices)
    blocks = draft.outline.kinds
    if not blocks and (is_settled or not dialogue.questions):
        source = uploads[0].name if len(uploads) == 1 else ""
        remedy = "Name each sheet or file after its table, as the template does."
        dialogue.error(source, None, "", "No table was recognised.", remedy)
    giving = {each.block.place for each in draft.records if len(each.rows)}
    for block in (each for each in blocks if is_settled and each.place not in giving and not each.has_required_columns):
        remedy = "Check which rows, foods and columns were chosen."
        dialogue.say("warning" if giving else "error", block.source, None, "", "No rows were read from it.", remedy)
    if texts := [block for block in blocks if block.sheet.separator and not block.has_required_columns]:
        dialogue.note(texts[0].source, _TEXT_FILES)
    if mode != "new" and scenario.settings.currency != was:
        message = f"The currency changes from {was} to {scenario.settings.currency}."
        dialogue.warn("settings", message, "Figures already in the scenario are not converted.")
    has_days = scenario.has_periods or "days" in draft.settings
    if mode == "new" and draft.of("nutrients") and not has_days:
        dialogue.note("settings", "No period was found, so the plan is for 30 days.")
