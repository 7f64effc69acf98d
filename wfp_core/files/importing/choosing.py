"""Settle each sheet's layout, with all the sheets in view and the user's answers."""

from wfp_core.files.importing.blocks import Block
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.layouts.catalogue import LAYOUTS
from wfp_core.files.importing.mapping import LEAVE_OUT
from wfp_core.files.importing.recognise import GRIDS, Known, is_money_grid, is_prose, learn_names, recognise
from wfp_core.files.importing.synonyms import nutrient_key
from wfp_core.files.importing.versions import is_added_table, is_unsupported, stated_version
from wfp_core.files.importing.vocabulary import fold, tokens
from wfp_core.scenario.model import Scenario
from wfp_core.wording import shorten

_SUPERSEDED = {"old", "backup", "archive", "previous", "obsolete", "ancien"}


def _guesses(blocks: list[Block], base: Scenario) -> dict[Block, str | None]:
    """In two passes, since some layouts are known only by the names that other sheets declare."""
    foods, nutrients = base["commodities"]["name"], base["nutrients"]["name"]
    known = Known(set(map(fold, base.names())), set(map(fold, foods)), set(map(nutrient_key, nutrients)))
    for block, guess in [(block, recognise(block, known)) for block in blocks]:
        learn_names(block, guess, known)
    guesses = {block: recognise(block, known) for block in blocks}
    for block, guess in guesses.items():
        if guess in GRIDS:
            # A grid that does not say what it holds is taken for money only where nothing else gives that table.
            is_money = is_money_grid(block)
            if is_money is False or (is_money is None and GRIDS[guess] in guesses.values()):
                guesses[block] = None
    stated = stated_version(blocks)
    return guesses | {block: block.name for block in blocks if is_added_table(block, stated)}


def choose_layouts(blocks: list[Block], base: Scenario, dialogue: Dialogue) -> dict[Block, str]:
    """The key in LAYOUTS for each sheet that is to be read."""
    labels, chosen = {layout.label: name for name, layout in LAYOUTS.items()}, {}
    for block, guess in _guesses(blocks, base).items():
        if is_unsupported(block, stated_version(blocks)):
            dialogue.error(block.source, None, "", "This version of the planner cannot plan with it.", "Remove it.")
            continue
        default = LAYOUTS[guess].label if guess else LEAVE_OUT
        is_doubtful = bool(guess and _SUPERSEDED & set(tokens(block.name)))
        answer = dialogue.ask(
            block.source, "layout", "Read as", [*labels, LEAVE_OUT], None if is_doubtful else default, "sheet"
        )
        if answer is None:
            dialogue.error(block.source, None, "", "Its name suggests that it is out of date.", "Remove or rename it.")
        elif answer in labels:
            chosen[block] = labels[answer]
            if labels[answer] != block.name:
                dialogue.note(block.source, f"Read as: {answer}.")
            if block.title and labels[answer] != "settings":
                dialogue.note(block.source, f"Left out the text above the header: “{shorten(block.title, 80)}”.")
        elif guess or is_prose(block) or not any(map(block.is_numeric, block.headers)):
            dialogue.note(block.source, "The sheet was left out.")
        else:
            message = "The sheet holds figures, but was not recognised as any table, and was left out."
            dialogue.say("warning", block.source, None, "", message, "If the plan needs it, name it after its table.")
    return chosen
