"""What the user has told the reader, what it has guessed, and what it has found."""

import datetime as dt
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from prokop.data.reader.guesses.options import ANSWERS, OPTIONS, PLUS, SEVERAL
from prokop.errors import InputError
from prokop.text import _, formats

Answers = Mapping[str, str]  # By the keys of `options.OPTIONS`.


class Question(InputError):
    """The file can be read in more than one way, and a guess could be wrong."""


class Guess(NamedTuple):
    value: str | None
    choices: Sequence[str]


class Note(NamedTuple):
    """Something in the file, and what was done about it. It is put into words when shown."""

    message: str
    fields: Mapping[str, object]

    def __str__(self) -> str:
        return _(self.message, **{name: _written(value) for name, value in self.fields.items()})


class Sample(NamedTuple):
    """The file's first rows. They may describe patients, so only its owner sees them."""

    titles: list[str]
    roles: list[str]  # Each is a message.
    rows: list[list[str]]


class Doubt(NamedTuple):
    """Other answers that are plausible too, and what to ask if they would change the result."""

    answers: Sequence[str]
    question: str


@dataclass
class Findings:
    """What the reader made of a file, beside its counts."""

    answers: Answers = field(default_factory=dict)
    guesses: dict[str, Guess] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    doubts: dict[str, Doubt] = field(default_factory=dict)
    # Names that may be a misspelt district, with the likeliest ones.
    misspelt: dict[str, list[str]] = field(default_factory=dict)
    # Roles by column heading, other than those that the guesses name. Each is a message.
    roles: dict[str, str] = field(default_factory=dict)
    # Line numbers by sheet and reason. Each reason is a message, such as "another disease".
    left_out: dict[tuple[str, str], set[int]] = field(default_factory=dict)
    # For each other figure in the file that counts the same cases: does it agree with ours?
    agrees: dict[str, bool] = field(default_factory=dict)
    sample: Sample | None = None
    # What became of the columns and rows.
    account: Sequence[Note] = ()
    # The open question in a few words, and what each of its answers gives.
    asked: str = ""
    outcomes: Mapping[str, str] = field(default_factory=dict)

    def followed_by(self, later: "Findings") -> "Findings":
        lines = {
            key: found | self.left_out.get(key, set()) for key, found in later.left_out.items()
        }
        return Findings(
            self.answers,
            self.guesses | later.guesses,
            self.notes + later.notes,
            self.doubts | later.doubts,
            self.misspelt | later.misspelt,
            self.roles | later.roles,
            self.left_out | lines,
            self.agrees | later.agrees,
        )

    def chosen(self, key: str) -> list[str]:
        """The answer or guess for an option. Empty if it never came up."""
        guess = self.guesses.get(key)
        return parts_of(key, guess.value, guess.choices) if guess and guess.value else []


class Log(Findings):
    """The findings of one stage, while it runs. No other stage sees or changes them."""

    def decide(
        self, key: str, choices: Sequence[str] | None, guess: str | None, question: str = ""
    ) -> str:
        """The user's answer if there is one, or else the guess. With neither, ask."""
        choices = list(ANSWERS[key] if choices is None else choices)
        answer = self.answers.get(key, guess)
        self.guesses[key] = Guess(None, choices)
        if answer is None:
            raise Question(question, key)
        answer = PLUS.join(_spelt(key, part, choices) for part in parts_of(key, answer, choices))
        self.guesses[key] = Guess(answer, choices)
        return answer

    def decide_several(
        self, key: str, choices: Sequence[str], guess: Sequence[str] | None, question: str = ""
    ) -> list[str]:
        answer = self.decide(key, choices, None if guess is None else PLUS.join(guess), question)
        return parts_of(key, answer, choices)

    def doubt(self, key: str, others: Sequence[str], question: str) -> None:
        """The file does not settle this guess. It stands only if the others change nothing much."""
        if key not in self.answers:
            self.doubts[key] = Doubt(others, question)

    def leave_out(self, reason: str, lines: Iterable[int], sheet: str = "") -> None:
        self.left_out.setdefault((sheet, reason), set()).update(map(int, lines))

    def note(self, message: str, **fields: object) -> None:
        self.notes.append(Note(message, fields))


def does_not_apply(key: str, reason: str) -> InputError:
    message = _(
        "“{option}” does not apply to this file: {reason}.", option=_(OPTIONS[key]), reason=reason
    )
    return InputError(message, key)


def parts_of(key: str, answer: str, choices: Sequence[str]) -> list[str]:
    """A heading may itself hold a plus sign."""
    if key not in SEVERAL or answer in choices:
        return [answer]
    return list(dict.fromkeys(p.strip() for p in answer.split(PLUS if PLUS in answer else "+")))


def _spelt(key: str, answer: str, choices: Sequence[str]) -> str:
    if answer in choices:
        return answer
    if alike := [choice for choice in choices if choice.casefold() == answer.strip().casefold()]:
        return alike[0]
    message = _(
        "{option} cannot be “{answer}” for this file. It can be: {choices}.",
        option=_(OPTIONS[key]),
        answer=answer[:60],
        choices=", ".join(choices[:30]),
    )
    raise Question(message, key)


def _written(value: object) -> str:
    if isinstance(value, Note):
        return str(value)
    if isinstance(value, dt.date):
        return formats.date(value)
    if isinstance(value, list):
        return formats.listing([_written(item) for item in value])
    if isinstance(value, str):
        return value if len(value) <= 60 else value[:59] + "…"
    return formats.number(float(value))  # type: ignore[arg-type]
