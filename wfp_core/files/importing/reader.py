"""One reader for the dashboard and the command line. It changes nothing: it returns what an import would give."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from wfp_core.files.importing.blocks import Block, find_block
from wfp_core.files.importing.choosing import choose_layouts
from wfp_core.files.importing.combine import as_frame, joined_rows, merged
from wfp_core.files.importing.dialogue import Dialogue, Question
from wfp_core.files.importing.draft import Draft, Row
from wfp_core.files.importing.layouts.catalogue import LAYOUTS
from wfp_core.files.importing.names import declare_implied, match_names
from wfp_core.files.importing.roles import limit_to_own_prices, split_roles
from wfp_core.files.importing.stray_rows import names_in_use, without_stray_rows
from wfp_core.files.importing.unpack.files import Upload, unpack
from wfp_core.files.importing.versions import stated_version
from wfp_core.files.importing.vocabulary import fold
from wfp_core.scenario.checks import validate
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import FIRST_ROW, Problem, errors
from wfp_core.scenario.tables import TABLES

Mode = Literal["new", "replace", "merge"]


@dataclass(frozen=True, eq=False)
class Reading:
    """`notices` are about the reading itself; an error among them means that `scenario` must not be used.

    `origins` gives, for each table that was read, the source of each of its rows by position.
    """

    scenario: Scenario
    blocks: tuple[Block, ...]
    questions: tuple[Question, ...]
    notices: tuple[Problem, ...]
    origins: Mapping[str, Mapping[int, Row]]

    @property
    def is_settled(self) -> bool:
        return not errors(self.notices)

    @property
    def problems(self) -> list[Problem]:
        """Validation's findings, placed in the user's own files, less those that a notice already covers."""
        covered = {(notice.table, notice.row, notice.column) for notice in errors(self.notices)}
        return [p for p in self.located(validate(self.scenario)) if (p.table, p.row, p.column) not in covered]

    def located(self, problems: Iterable[Problem]) -> list[Problem]:
        found = []
        for problem in problems:
            row = self.origins.get(problem.table, {}).get((problem.row or 0) - FIRST_ROW)
            header = row.headers.get(problem.column, problem.column) if row else ""
            found.append(replace(problem, table=row.block.source, row=row.number, column=header) if row else problem)
        return found


def read_uploads(
    uploads: Sequence[Upload], dialogue: Dialogue | None = None, base: Scenario | None = None, mode: Mode = "new"
) -> Reading:
    """With `replace`, each table read takes the place of `base`'s. With `merge`, its rows update or join them.

    Raises `ScenarioError` only if a file cannot be opened at all.
    """
    dialogue, is_new = dialogue or Dialogue(), base is None or mode == "new"
    base = Scenario() if base is None or is_new else base
    blocks = [block for sheet in unpack(uploads, dialogue) if (block := find_block(sheet, dialogue))]
    chosen = choose_layouts(blocks, base, dialogue)
    stated = stated_version(blocks)
    if stated == 2 or any(name in TABLES and TABLES[name].feature for name in chosen.values()):
        base = base.in_format_2()
    currency = "" if is_new else base.settings.currency
    draft = Draft(dialogue, list(chosen), base, currency, base.settings.days, set(chosen.values()))
    draft.version, draft.keeps_notes = base.version, stated == 1
    linking = (block for block, name in chosen.items() if LAYOUTS[name].needs_two_names)
    in_use = names_in_use(linking) | set(map(fold, base.names()))
    for name, layout in LAYOUTS.items():
        for block in (block for block, own in chosen.items() if own == name):
            rows_kept = (
                without_stray_rows(block, in_use, layout.needs_two_names, dialogue) if name != "settings" else block
            )
            layout.read(draft, rows_kept)
    declare_implied(draft)
    match_names(draft)
    split_roles(draft)
    limit_to_own_prices(draft)
    if not chosen:
        source = uploads[0].name if len(uploads) == 1 else ""
        dialogue.error(
            source,
            None,
            "",
            "No table was recognised.",
            "Name each sheet or file after its table, as the template does.",
        )

    tables, origins = {}, {}
    for table in draft.columns:
        rows = joined_rows(draft, table)
        tables[table], taken = as_frame(draft, table, rows), list(range(len(rows)))
        # Rows that other sheets only imply add to a table; they are no reason to replace it.
        if not is_new and (mode == "merge" or table == "settings" or (rows and all(row.implied for row in rows))):
            tables[table], taken = merged(base[table], tables[table], table)
        origins[table] = dict(zip(taken, rows, strict=True))
    scenario = base.replace(**tables)
    if draft.currency and draft.currency != scenario.settings.currency:
        scenario = scenario.with_settings(currency=draft.currency)
    if not is_new and scenario.settings.currency != base.settings.currency:
        message = f"The currency changes from {base.settings.currency} to {scenario.settings.currency}."
        dialogue.say("warning", "settings", None, "", message, "Figures already in the scenario are not converted.")
    has_days = scenario.has_periods or any(row.text("setting") == "days" for row in draft.rows["settings"])
    if is_new and "nutrients" in tables and not has_days:
        dialogue.note("settings", "No period was found, so the plan is for 30 days.")
    notices = [
        notice for notice in dialogue.notices if notice.severity != "error" or not _is_unread(notice, blocks, chosen)
    ]
    return Reading(scenario, tuple(blocks), tuple(dialogue.questions.values()), tuple(notices), origins)


def _is_unread(notice: Problem, blocks: list[Block], chosen: dict[Block, str]) -> bool:
    """Whether a faulty row is in a sheet that was left out anyway, such as a page of prose."""
    return bool(chosen and notice.row) and any(block.source == notice.table and block not in chosen for block in blocks)
