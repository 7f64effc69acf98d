"""Tables and columns by the labels that the pages give them, in place of their names in files."""

import re
from dataclasses import replace

from wfp_core.scenario.problems import Problem
from wfp_core.scenario.tables import SETTINGS, TABLES

_LABELS = {
    **{setting.name: setting.label for setting in SETTINGS},
    **{column.name: column.label for table in TABLES.values() for column in table.columns},
    **{name: table.label for name, table in TABLES.items()},
    "price_per_mt": "Price",
}
# What stands in quotes is the user's own text.
_QUOTED_OR_FILE_NAME = re.compile(r"“[^”]*”|\b[a-z]+(?:_[a-z]+)+\b")


def with_labels(text: str) -> str:
    """`Enter the site's storage_mt` becomes `Enter the site's Storage`."""
    return _QUOTED_OR_FILE_NAME.sub(lambda found: _LABELS.get(found[0], found[0]), text)


def labelled(problem: Problem) -> Problem:
    """For a problem that validation found."""
    table = TABLES[problem.table]
    return replace(
        problem,
        table=table.label,
        column=table[problem.column].label if problem.column in table.names else problem.column,
        message=with_labels(problem.message),
        remedy=with_labels(problem.remedy),
    )
