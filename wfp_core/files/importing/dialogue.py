"""What the reader tells the user, and what it asks. It is run again from the start with each new answer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from wfp_core.scenario.cells import number_of
from wfp_core.scenario.problems import Problem, Severity

Topic = Literal["sheet", "column", "unit", "name", "other"]


@dataclass(frozen=True)
class Question:
    """`options` is empty when the answer is a number. With no `default`, the import waits for an answer."""

    key: str
    topic: Topic
    source: str
    subject: str
    prompt: str
    options: tuple[str, ...]
    default: str | None
    answer: str | None


@dataclass
class Dialogue:
    answers: Mapping[str, str] = field(default_factory=dict)
    questions: dict[str, Question] = field(default_factory=dict)
    notices: dict[Problem, None] = field(default_factory=dict)

    def ask(
        self,
        source: str,
        subject: str,
        prompt: str,
        options: Sequence[str],
        default: str | None = None,
        topic: Topic = "other",
    ) -> str | None:
        """The user's answer, else the default. A caller that gets None must say what is unresolved with `error`."""
        key = f"{topic} | {source} | {subject}"
        given = self.answers.get(key)
        is_valid = given in options if options else 0 < (number_of(given or "") or 0) < 1e12
        answer = given if is_valid else default
        self.questions[key] = Question(key, topic, source, subject, prompt, tuple(options), default, answer)
        return answer

    def ask_number(self, source: str, subject: str, prompt: str, *, optional: bool = False) -> float | None:
        answer = self.ask(source, subject, prompt, (), "" if optional else None)
        return float(answer) if answer else None

    def note(self, source: str, message: str, column: str = "", row: int | None = None) -> None:
        self.say("note", source, row, column, message, "")

    def error(self, source: str, row: int | None, column: str, message: str, remedy: str) -> None:
        self.say("error", source, row, column, message, remedy)

    def say(self, severity: Severity, source: str, row: int | None, column: str, message: str, remedy: str) -> None:
        self.notices[Problem(severity, source, row, column, message, remedy)] = None
