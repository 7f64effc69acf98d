"""A recipe: the answers to an import, kept for the next file of the same shape."""

import json
import re
import tomllib
from collections.abc import Iterable
from pathlib import Path

from wfp_core.files.importing.dialogue import Answer, Choice, Question, Saved
from wfp_core.scenario.problems import refusal

VERSION = 2
_RECIPE_1 = tomllib.loads(Path(__file__).with_name("recipe_1.toml").read_text("utf-8"))


def answers_given(questions: Iterable[Question]) -> dict[str, Answer]:
    """Those that differ from what the reader would do alone."""
    given = (each for each in questions if each.answer != each.default)
    return {each.key: Saved(each.answer, each.seen) for each in given if each.answer is not None}


def recipe_bytes(questions: Iterable[Question]) -> bytes:
    return json.dumps({"recipe": VERSION, "answers": answers_given(questions)}, ensure_ascii=False, indent=2).encode()


def _choice(value: object) -> Choice:
    return tuple(map(str, value)) if isinstance(value, list) else str(value)


def answer_from_json(key: str, value: object) -> Answer:
    """Recipe 2 holds a choice and what was seen, and recipe 1 only the choice's wording."""
    match value:
        case [choice, list(seen)]:
            return Saved(_choice(choice), tuple(map(str, seen)))
        case str():
            sections = (section for part, section in _RECIPE_1.items() if f" | {part} " in key)
            for wording, option in (pair for section in sections for pair in section.items()):
                if found := re.fullmatch(wording, value):
                    return Saved(found.expand(option).lower(), None)
    return Saved(_choice(value), None)


def is_recipe(content: bytes) -> bool:
    return bool(re.match(rb'\W*"recipe"\s*:', content[:50]))


def read_recipe(name: str, content: bytes) -> dict[str, Answer]:
    remedy = "Download it again from the dashboard's Import page."
    try:
        recipe = json.loads(content)
        is_newer = recipe["recipe"] > VERSION
        answers = recipe["answers"].items()
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise refusal(name, "This is not a recipe, or it is damaged.", remedy) from error
    if is_newer:
        raise refusal(name, "The recipe was written by a newer version.", "Update the Food Distribution Planner.")
    return {key: answer_from_json(key, value) for key, value in answers}
