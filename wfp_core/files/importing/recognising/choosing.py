"""Settle each table's preset, with all the tables in view and the user's answers."""

import re

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.dialogue import NONE, Dialogue
from wfp_core.files.importing.kinds.settings import has_settings
from wfp_core.files.importing.presets import fields
from wfp_core.files.importing.presets.catalogue import PRESETS
from wfp_core.files.importing.recognising.evidence import Confidence, Known, Look, kind_of, own_table
from wfp_core.files.importing.spelling.nutrients import nutrient_key
from wfp_core.files.importing.spelling.words import fold, tokens
from wfp_core.files.importing.steps.assigning_columns import best_columns
from wfp_core.files.sheets import PLAN_SHEET_PREFIX
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import SITES
from wfp_core.wording import shorten

_FOOD = fields.also(fields.FOOD, "name, nom, description")
_SUPERSEDED = {"old", "backup", "archive", "previous", "obsolete", "ancien"}
_PROSE = re.compile(
    r"help|read ?me|instructions?|about|description|notes?|cover|legend|licen[cs]e|aide|lisez.?moi|contacts?|glossary|"
    r"(data )?dictionary|change ?log|contents|sommaire"
)
Guess = tuple[str, Confidence] | None


def is_prose(block: Block) -> bool:
    return block.sheet.name.startswith(PLAN_SHEET_PREFIX) or bool(_PROSE.fullmatch(fold(block.sheet.name)))


def _guess(block: Block, known: Known, stated: int | None) -> Guess:
    if is_prose(block):
        is_cover = has_settings(block) and not block.sheet.name.startswith(PLAN_SHEET_PREFIX)
        return ("settings", "sure") if is_cover else None
    return (table, "sure") if (table := own_table(block, stated)) else kind_of(Look(block, known))


def _declared(guesses: dict[Block, Guess], kinds: tuple[str, ...], column: Column) -> set[str]:
    """The names in the tables of these kinds."""
    blocks = (block for block, guess in guesses.items() if guess and guess[0] in kinds and guess[1] != "guess")
    columns = ((block, best_columns(block, [column]).get(column.name, block.headers[0])) for block in blocks)
    return {name for block, header in columns for name in block.distinct(header)}


def _guesses(blocks: list[Block], base: Scenario, stated: int | None) -> dict[Block, Guess]:
    """In two passes, since some tables are known only by the names that others declare."""
    guesses: dict[Block, Guess] = {}
    for _ in range(2):
        quoting = {block: guess for block, guess in guesses.items() if best_columns(block, [fields.FOOD])}
        foods = _declared(guesses, ("commodities", "nutrition", "ration scale"), _FOOD)
        foods |= _declared(quoting, ("offers",), fields.FOOD)
        known = Known(
            set(map(fold, (*base.names(), *_declared(guesses, (*SITES, "sites"), fields.SITE_NAME)))),
            set(map(fold, (*base["camps"]["name"], *_declared(guesses, ("camps",), fields.SITE_NAME)))),
            set(map(fold, (*base["commodities"]["name"], *foods))),
            set(map(nutrient_key, (*base["nutrients"]["name"], *_declared(guesses, ("nutrients",), fields.NUTRIENT)))),
        )
        guesses = {block: _guess(block, known, stated) for block in blocks}
    found = {guess[0] for guess in guesses.values() if guess and guess[1] == "sure"}
    needless = [block for block, guess in guesses.items() if guess and guess[1] != "sure" and guess[0] in found]
    return guesses | dict.fromkeys(needless)


def _doubt(block: Block, kind: str, confidence: Confidence, *, is_alone: bool) -> str:
    label = PRESETS[kind].label
    if block.sheet.is_hidden:
        return f"The sheet is hidden. It looks like: {label}. Should it be read?"
    if _SUPERSEDED & set(tokens(block.name)) and not is_alone:
        return f"Its name suggests that it is out of date. It looks like: {label}. Should it be read?"
    return f"This may be: {label}. What does it hold?" if confidence == "guess" else ""


def choose_kinds(blocks: list[Block], base: Scenario, stated: int | None, dialogue: Dialogue) -> dict[Block, str]:
    """The key in PRESETS for each table that is to be read."""
    chosen = {}
    for block, guess in _guesses(blocks, base, stated).items():
        likely = guess[0] if guess else NONE
        sheet = "The hidden sheet" if block.sheet.is_hidden else "The sheet"
        doubt = _doubt(block, *guess, is_alone=len(blocks) == 1) if guess else ""
        # Market prices may be to buy at, or for people to spend cash at.
        has_two_uses = likely == "market prices" and base.has("camps")
        kinds = (NONE, likely, "retail markets" if has_two_uses else NONE, *PRESETS)
        options = {kind: PRESETS[kind].label if kind in PRESETS else "Leave out" for kind in kinds}
        subject = "kind, hidden" if block.sheet.is_hidden else "kind"
        remedy = "Remove the sheet, or show it and name it after its table."
        default = None if doubt else likely
        is_offered = has_two_uses or (len(blocks) == 1 and not guess)
        answer = dialogue.choose(
            "table", block.place, subject, doubt or "Read as", options, default, remedy=remedy, is_offered=is_offered
        )
        if answer in PRESETS:
            chosen[block] = answer
            if answer != block.name:
                dialogue.note(block.source, f"Read as: {options[answer]}.")
            if block.title and answer != "settings":
                dialogue.note(block.source, f"Left out the text above the header: “{shorten(block.title, 80)}”.")
        elif answer and (guess or is_prose(block) or not block.figures):
            dialogue.note(block.source, f"{sheet} was left out.")
        elif answer:
            message = f"{sheet} holds figures, but was not recognised as any table, and was left out."
            dialogue.warn(block.source, message, "If the plan needs it, name it after its table.")
    return chosen
