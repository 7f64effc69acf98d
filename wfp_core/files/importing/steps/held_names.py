"""Tie a table's sites to those that the open scenario holds."""

import difflib

from wfp_core.files.importing.dialogue import NONE, worded
from wfp_core.files.importing.draft import Draft, Records
from wfp_core.files.importing.spelling.words import fold
from wfp_core.scenario.problems import nearest

MOST_ASKED = 30
MOST_CANDIDATES = 40


def with_held_names(draft: Draft, records: Records, tables: tuple[str, ...]) -> Records:
    """A site that the scenario lacks may be one of its own under another name, whose people must not count twice."""
    held = {fold(name): name for name in draft.base.names(tables)}
    written = {name: held.get(fold(name), name) for name in records.text("name").unique() if name}
    absent = [name for name in held.values() if name not in written.values()]
    for name in [name for name in written if absent and fold(name) not in held][:MOST_ASKED]:
        options = {NONE: "A new site"} | worded(difflib.get_close_matches(name, absent, MOST_CANDIDATES, 0))
        like = nearest(name, absent, 0.7)
        prompt = f"“{name}” is not in the scenario." + (f" Is it “{like}”, or a new site?" if like else "")
        place, default = records.block.place, None if like else NONE
        answer = draft.dialogue.choose("names", place, name, prompt, options, default, is_offered=True)
        written[name] = answer if answer in absent else name
    return records.holding(records.rows.replace({"name": written})) if held else records
