"""Settle each table's preset, with all the tables in view and the user's answers."""

import re

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.presets import fields
from wfp_core.files.importing.presets.catalogue import PRESETS
from wfp_core.files.importing.presets.evidence import Known, Look, Sure, sureness
from wfp_core.files.importing.presets.settings import has_settings
from wfp_core.files.importing.spelling.nutrients import nutrient_key
from wfp_core.files.importing.spelling.words import fold, tokens
from wfp_core.files.importing.steps.assigning_columns import guess_columns
from wfp_core.files.sheets import PLAN_SHEET_PREFIX
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import SITES, TABLES
from wfp_core.wording import shorten

LEAVE_OUT = "Leave out"
_SUPERSEDED = {"old", "backup", "archive", "previous", "obsolete", "ancien"}
_PROSE = re.compile(
    r"help|read ?me|instructions?|about|description|notes?|cover|legend|licen[cs]e|aide|lisez.?moi|contacts?|glossary|"
    r"(data )?dictionary|change ?log|contents|sommaire"
)
Guess = tuple[Sure, str]


def is_prose(block: Block) -> bool:
    return block.sheet.name.startswith(PLAN_SHEET_PREFIX) or bool(_PROSE.fullmatch(fold(block.sheet.name)))


def _best(block: Block, known: Known, stated: int | None) -> Guess:
    """Of presets that are equally sure, the first in the catalogue."""
    if is_prose(block):
        is_cover = has_settings(block) and not block.sheet.name.startswith(PLAN_SHEET_PREFIX)
        return Sure.BY_SHAPE if is_cover else Sure.NOT, "settings"
    look = Look(block, known, stated)
    if block.name in PRESETS and sureness(block.name, look) == Sure.CERTAIN:
        return Sure.CERTAIN, block.name
    return max(((sureness(name, look), name) for name in PRESETS), key=lambda guess: guess[0])


def _learn_names(block: Block, preset: str, known: Known) -> None:
    """Note the names that a table declares, so that other tables can be recognised by them."""

    def names(field: str, *, or_first: bool = True) -> list[str]:
        columns = [
            fields.SITE_NAME
            if preset in (*SITES, "sites")
            else next(c for c in PRESETS[preset].fields if c.name == field)
        ]
        headers = guess_columns(block, columns).get(field, block.headers if or_first else [])
        return block.distinct(headers[0]) if headers else []

    if preset in (*SITES, "sites"):
        known.sites.update(map(fold, names("name")))
        known.camps.update(map(fold, names("name") if preset == "camps" else ()))
    elif preset in ("commodities", "nutrition", "ration scale"):
        known.foods.update(map(fold, names("name" if preset == "commodities" else "commodity")))
    elif preset == "nutrients":
        known.nutrients.update(map(nutrient_key, names("name")))
    elif preset == "offers" and not block.is_complete:
        known.foods.update(map(fold, names("commodity", or_first=False)))


def _guesses(blocks: list[Block], base: Scenario, stated: int | None) -> dict[Block, Guess]:
    """In two passes, since some tables are known only by the names that others declare."""
    camps, foods = (set(map(fold, base[table]["name"])) for table in ("camps", "commodities"))
    known = Known(set(map(fold, base.names())), camps, foods, set(map(nutrient_key, base["nutrients"]["name"])))
    first = {block: _best(block, known, stated) for block in blocks}
    for block, (sure, preset) in first.items():
        if sure > Sure.GUESS:
            _learn_names(block, preset, known)
    guesses = {
        b: guess if guess[0] >= Sure.BY_SIGNATURE and b.in_format else _best(b, known, stated)
        for b, guess in first.items()
    }
    found = {preset for sure, preset in guesses.values() if sure > Sure.FALLBACK}
    return {
        block: (Sure.NOT if sure == Sure.FALLBACK and preset in found else sure, preset)
        for block, (sure, preset) in guesses.items()
    }


def _doubt(block: Block, sure: Sure, label: str, *, is_alone: bool) -> str:
    if block.sheet.is_hidden:
        return f"The sheet is hidden. It looks like: {label}. Should it be read?"
    if _SUPERSEDED & set(tokens(block.name)) and not is_alone:
        return f"Its name suggests that it is out of date. It looks like: {label}. Should it be read?"
    return f"This may be: {label}. What does it hold?" if sure == Sure.GUESS else ""


def choose_presets(blocks: list[Block], base: Scenario, stated: int | None, dialogue: Dialogue) -> dict[Block, str]:
    """The key in PRESETS for each table that is to be read."""
    labels = {preset.label: name for name, preset in PRESETS.items()}
    chosen = {}
    for block, (sure, guess) in _guesses(blocks, base, stated).items():
        label = PRESETS[guess].label if sure else LEAVE_OUT
        sheet = "The hidden sheet" if block.sheet.is_hidden else "The sheet"
        doubt = _doubt(block, sure, label, is_alone=len(blocks) == 1) if sure else ""
        options = list(dict.fromkeys([LEAVE_OUT, label, *labels]))
        remedy = "Remove the sheet, or show it and name it after its table. Or answer on the dashboard's Import page."
        subject = "kind, hidden" if block.sheet.is_hidden else "kind"
        # Market prices may be to buy at, or for people to spend cash at.
        has_two_uses = bool(sure) and guess == "market prices" and base.has("camps")
        if has_two_uses:
            options.insert(2, options.pop(options.index(PRESETS["retail markets"].label)))
        default = None if doubt else label
        prompt = doubt or "Read as"
        answer = dialogue.choose(
            "table", block.place, subject, prompt, options, default, remedy=remedy, is_offered=has_two_uses
        )
        if answer in labels:
            chosen[block] = labels[answer]
            if labels[answer] != block.name or block.name not in TABLES:
                dialogue.note(block.source, f"Read as: {answer}.")
            if block.title and labels[answer] != "settings":
                dialogue.note(block.source, f"Left out the text above the header: “{shorten(block.title, 80)}”.")
        elif answer and (sure or is_prose(block) or not block.figures):
            dialogue.note(block.source, f"{sheet} was left out.")
        elif answer:
            message = f"{sheet} holds figures, but was not recognised as any table, and was left out."
            dialogue.warn(block.source, message, "If the plan needs it, name it after its table.")
    return chosen
