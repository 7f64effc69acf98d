"""A scenario whose names look like formulas, HTML and Markdown, or are Arabic or very long."""

from wfp_core.scenario.editing import edit_table

CAMPS = [
    "=1+1",
    "<b>x</b>",
    "[a](b)",
    "مخيم الزعتري",
    "The very long name of a settlement beside the eastern river crossing, extension 12",
]
FOOD, TITLE = "=2*3 <i>&amp;", "</script><img src=x> :smile: www.example.org $a$ *b*"


def awkward(chad):
    """The awkward camps are made the largest, so that every chart names them."""
    camps, foods = chad["camps"], chad["commodities"]
    camps.loc[:4, "name"], camps.loc[:4, "people"] = CAMPS, 70_000
    foods.loc[foods["name"] == "Maize", "name"] = FOOD
    renamed = edit_table(edit_table(chad, "camps", camps).scenario, "commodities", foods).scenario
    return renamed.with_settings(name=TITLE, notes=TITLE)
