"""What the reader tells the user, and what it asks. It is run again from the start with each new answer.

Every choice is a question. One that the reader is sure of has a default, and any other stops the import.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple, TypeVar

from wfp_core.scenario.cells import number_of
from wfp_core.scenario.problems import Problem, Severity

T = TypeVar("T")
Step = Literal["table", "rows", "shape", "columns", "units", "duplicates", "names"]
Answer = str | tuple[str, ...]
ON_THE_PAGE = "Answer on the dashboard's Import page, which can also save the answers for --recipe."


class Place(NamedTuple):
    """`source` is how messages refer to a table. `shape` stays the same in next month's file, and files its answers."""

    source: str
    shape: str


@dataclass(frozen=True)
class Question:
    """The answer is one of `options`, several of them, or a number if there are none.

    `default` is None where the reader is not sure. One that `is_offered` has a default, but is worth a look.
    """

    step: Step
    place: Place
    subject: str
    prompt: str
    options: tuple[str, ...] = ()
    default: Answer | None = None
    takes_several: bool = False
    is_offered: bool = False
    answer: Answer | None = None

    @property
    def key(self) -> str:
        return f"{self.place.shape} | {self.step} | {self.subject}"

    def accepts(self, given: object) -> bool:
        if self.takes_several:
            return isinstance(given, tuple) and bool(set(given) & set(self.options))
        if self.options:
            return given in self.options
        return isinstance(given, str) and 0 < (number_of(given) or 0) < 1e12


@dataclass
class Dialogue:
    answers: Mapping[str, Answer] = field(default_factory=dict)
    questions: dict[str, Question] = field(default_factory=dict)
    notices: dict[Problem, None] = field(default_factory=dict)

    def put(self, question: Question) -> Answer | None:
        given = self.answers.get(question.key)
        answer = given if question.accepts(given) else question.default
        self.questions[question.key] = replace(question, answer=answer)
        return answer

    def choose(
        self,
        step: Step,
        place: Place,
        subject: str,
        prompt: str,
        options: Sequence[str],
        default: str | None = None,
        *,
        at: tuple[int | None, str] = (None, ""),
        remedy: str = ON_THE_PAGE,
        is_offered: bool = False,
    ) -> str | None:
        """The user's answer, else the default. With neither, the prompt becomes an error at this row and column."""
        answer = self.put(Question(step, place, subject, prompt, tuple(options), default, is_offered=is_offered))
        if answer is None:
            self.error(place.source, *at, prompt, remedy)
        return answer if isinstance(answer, str) else None

    def choose_several(
        self, step: Step, place: Place, subject: str, prompt: str, options: Sequence[str], default: Sequence[str] | None
    ) -> tuple[str, ...] | None:
        usual = None if default is None else tuple(default)
        answer = self.put(Question(step, place, subject, prompt, tuple(options), usual, takes_several=True))
        if answer is None:
            self.error(place.source, None, "", prompt, ON_THE_PAGE)
        return answer if isinstance(answer, tuple) else None

    def ask_number(self, step: Step, place: Place, subject: str, prompt: str, remedy: str | None) -> float | None:
        """With no `remedy`, an answer is optional."""
        answer = self.put(Question(step, place, subject, prompt, (), None if remedy else "", is_offered=not remedy))
        if answer is None and remedy:
            self.error(place.source, None, "", prompt, remedy)
        return float(answer) if isinstance(answer, str) and answer else None

    def note(self, source: str, message: str, column: str = "", row: int | None = None) -> None:
        self.say("note", source, row, column, message, "")

    def warn(self, source: str, message: str, remedy: str, column: str = "") -> None:
        self.say("warning", source, None, column, message, remedy)

    def error(self, source: str, row: int | None, column: str, message: str, remedy: str) -> None:
        self.say("error", source, row, column, message, remedy)

    def say(self, severity: Severity, source: str, row: int | None, column: str, message: str, remedy: str) -> None:
        self.notices[Problem(severity, source, row, column, message, remedy)] = None

    def remembering(self, memory: dict[Hashable, Any], key: Hashable, work: Callable[["Dialogue"], T]) -> T:
        """Do `work` again only if an answer to one of its own questions has changed."""
        own, outcome = memory.get(key, (None, None))
        if own is None or any(own.answers.get(asked) != self.answers.get(asked) for asked in own.questions):
            own = Dialogue(dict(self.answers))
            outcome = work(own)
            memory[key] = own, outcome
        self.questions |= own.questions
        self.notices |= own.notices
        return outcome
