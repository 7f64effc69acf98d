"""A recipe: the answers to an import, kept for the next file of the same shape."""

import json
import re
from collections.abc import Iterable

from wfp_core.files.importing.dialogue import Answer, Choice, Question, Saved
from wfp_core.scenario.problems import refusal

VERSION = 2


def answers_given(questions: Iterable[Question]) -> dict[str, Answer]:
    """Those that differ from what the reader would do alone."""
    return {
        each.key: Saved(each.answer, each.seen)
        for each in questions
        if each.answer is not None and each.answer != each.default
    }


def recipe_bytes(questions: Iterable[Question]) -> bytes:
    return json.dumps({"recipe": VERSION, "answers": answers_given(questions)}, ensure_ascii=False, indent=2).encode()


def _choice(value: object) -> Choice:
    return tuple(map(str, value)) if isinstance(value, list) else str(value)


def answer_from_json(key: str, value: object) -> Answer:
    """Recipe 2 holds a choice and what was seen, and recipe 1 only the choice."""
    match value:
        case [choice, list(seen)]:
            return Saved(_choice(choice), tuple(map(str, seen)))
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
