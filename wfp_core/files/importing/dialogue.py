"""What the reader tells the user, and what it asks. It is run again from the start with each new answer.

Every choice is a question. One that the reader is sure of has a default, and any other stops the import. Answers are
stored under a question's `subject` and an option's id, so neither may change once released. Their wording may.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple, TypeVar

from wfp_core.scenario.cells import number_of
from wfp_core.scenario.problems import Problem, Severity

T = TypeVar("T")
Step = Literal["table", "rows", "shape", "columns", "units", "duplicates", "names"]
Choice = str | tuple[str, ...]
# Each option's id and its wording. The user's own names and headers are their own ids.
Options = Mapping[str, str] | Sequence[str]
# The id of an option such as "No column" or "Leave out", among the user's own names.
NONE = "(none)"
ON_THE_PAGE = "Answer on the dashboard's Import page, which can also save the answers for --recipe."


class Place(NamedTuple):
    """`source` is how messages refer to a table. `shape` stays the same in next month's file, and files its answers."""

    source: str
    shape: str

    def key(self, step: Step, subject: str) -> str:
        return f"{self.shape} | {step} | {subject}"


class Saved(NamedTuple):
    """A choice made in an earlier import, and what its question had `seen` then. Recipe 1 did not record that."""

    choice: Choice
    seen: tuple[str, ...] | None


Answer = Choice | Saved


@dataclass(frozen=True)
class Question:
    """The answer is the id of one of `options`, several of them, or a number if there are none.

    `default` is None where the reader is not sure. One that `is_offered` has a default, but is worth a look.
    `seen` is what the answer is given for, such as the statuses in a column. Anything new among it asks again.
    """

    step: Step
    place: Place
    subject: str
    prompt: str
    options: Mapping[str, str] = field(default_factory=dict)
    default: Choice | None = None
    takes_several: bool = False
    is_offered: bool = False
    seen: tuple[str, ...] = ()
    answer: Choice | None = None

    @property
    def key(self) -> str:
        return self.place.key(self.step, self.subject)

    def has_outgrown(self, given: Answer | None) -> bool:
        return isinstance(given, Saved) and given.seen is not None and not set(self.seen) <= set(given.seen)

    def accepts(self, given: Answer | None) -> bool:
        if isinstance(given, Saved):
            return self.accepts(given.choice) and not self.has_outgrown(given)
        if self.takes_several:
            return isinstance(given, tuple) and bool(set(given) & set(self.options))
        if self.options:
            return given in self.options
        return isinstance(given, str) and 0 < (number_of(given) or 0) < 1e12


def worded(options: Options) -> dict[str, str]:
    return dict(options) if isinstance(options, Mapping) else {name: name for name in options}


@dataclass
class Dialogue:
    answers: Mapping[str, Answer] = field(default_factory=dict)
    questions: dict[str, Question] = field(default_factory=dict)
    notices: dict[Problem, None] = field(default_factory=dict)

    def put(self, question: Question) -> Choice | None:
        given = self.answers.get(question.key)
        answer = None if question.has_outgrown(given) else question.default
        if question.accepts(given):
            answer = given.choice if isinstance(given, Saved) else given
            if isinstance(given, Saved) and given.seen is None and question.seen:
                message = f"An answer saved by an earlier version was used for: {question.prompt}"
                self.warn(question.place.source, message, "Check that it still holds.")
        self.questions[question.key] = replace(question, answer=answer)
        return answer

    def insist(self, question: Question, at: tuple[int | None, str] = (None, ""), remedy: str = "") -> Choice | None:
        """The user's answer, else the default. With neither, the prompt becomes an error at this row and column."""
        if (answer := self.put(question)) is None:
            remedy = f"{remedy} Or answer on the dashboard's Import page." if remedy else ON_THE_PAGE
            self.error(question.place.source, *at, question.prompt, remedy)
        return answer

    def choose(
        self,
        step: Step,
        place: Place,
        subject: str,
        prompt: str,
        options: Options,
        default: str | None = None,
        *,
        at: tuple[int | None, str] = (None, ""),
        remedy: str = "",
        is_offered: bool = False,
        seen: Iterable[str] = (),
    ) -> str | None:
        question = Question(step, place, subject, prompt, worded(options), default, False, is_offered, tuple(seen))
        answer = self.insist(question, at, remedy)
        return answer if isinstance(answer, str) else None

    def choose_several(
        self,
        step: Step,
        place: Place,
        subject: str,
        prompt: str,
        options: Options,
        default: Sequence[str] | None,
        seen: Iterable[str] = (),
    ) -> tuple[str, ...] | None:
        """Whoever picks some has turned down the rest, so a new option asks again."""
        usual = None if default is None else tuple(default)
        question = Question(step, place, subject, prompt, worded(options), usual, True, seen=(*options, *seen))
        answer = self.insist(question)
        return answer if isinstance(answer, tuple) else None

    def ask_number(self, step: Step, place: Place, subject: str, prompt: str, remedy: str | None) -> float | None:
        """With no `remedy`, an answer is optional."""
        question = Question(step, place, subject, prompt, default=None if remedy else "", is_offered=True)
        answer = self.insist(question, remedy=remedy or "")
        return float(answer) if isinstance(answer, str) and answer else None

    def doubt(self, key: str, finding: str, column: str) -> None:
        """Withdraw a question's default, because of what it gave. If the user chose it, warn."""
        asked = replace(self.questions[key], prompt=f"{finding} What are the figures?", default=None, seen=(finding,))
        if self.insist(asked, (None, column), "Put the unit in the header.") is not None:
            self.warn(asked.place.source, finding, "Check the figures and their unit.", column)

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
