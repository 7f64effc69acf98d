"""Money as donors give it: tied to places, programmes or foods, and for a time."""

from dataclasses import replace

from wfp_core.scenario.schema import Column, Table, words
from wfp_core.scenario.tables.months import WHEN

# Kinds of one line are alternatives, and all the lines must hold.
EARMARK_LINES = {
    "supplier": "source",
    "origin": "source",
    "commodity": "food",
    "food_group": "food",
    "camp": "camp",
    "ration": "ration",
    "modality": "modality",
}
# The kinds that name a row of a table.
EARMARK_TABLES = {"supplier": "suppliers", "commodity": "commodities", "food_group": "food_groups", "camp": "camps"}
MODALITIES = ("food", "cash")

GRANTS = Table(
    "grants",
    "Grants",
    "grant",
    "If this table has rows, all money comes from them. One grant pays for a tonne's whole journey, and must be in "
    "force when the tonne is ordered or bought with cash, or when its stock row starts.",
    (
        Column("name", "Name", "What to call it in results.", required=True, synonyms=words("grant, contribution")),
        Column("amount", "Amount", "All that it can pay, support costs included.", "number", "{currency}", True),
        replace(WHEN[0], name="first", label="First period", help="From when it can be committed. Blank is the first."),
        replace(WHEN[0], name="last", label="Last period", help="Until when it can be committed. Blank is the last."),
        Column(
            "weight",
            "Weight",
            "What its money counts for when the plan minimises cost. At 0.8, the plan pays up to a quarter more to "
            "use it. Blank is 1.",
            "number",
            low=0.001,
            high=1,
        ),
    ),
    feature="grants",
)

EARMARKS = Table(
    "earmarks",
    "Earmarks",
    "earmark",
    "What a grant may pay for. Its rows for supplier and origin are alternatives, as are those for commodity and "
    "food_group, and those of any one kind. Otherwise all must hold. A supplier or origin rules out stock and cash.",
    (
        Column("grant", "Grant", "A name from the grants table.", required=True, refers_to=("grants",)),
        Column("kind", "Kind", "What it is tied to.", required=True, choices=tuple(EARMARK_LINES)),
        Column("name", "Name", "Which one. A modality is food or cash.", required=True),
    ),
    key=("grant", "kind", "name"),
    feature="grants",
)
