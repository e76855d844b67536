"""Reads a file again with other answers, to see whether a doubt matters and what each answer gives."""

import datetime as dt
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from prokop.data.counts import Counts
from prokop.data.reader.guesses.findings import Answers, Findings, Note, Question
from prokop.data.reader.guesses.options import ANSWERS, COLUMN_ROLES, EVERY, NONE
from prokop.data.reader.shares import FEW, SAME_TOTAL
from prokop.data.roles import CENSUSES
from prokop.errors import InputError
from prokop.text import N_, _

Reread = Callable[[Answers], tuple[Counts | InputError, Findings]]
Asking = tuple[Question, Findings]
_MOST_ANSWERS, _MOST_FURTHER_ANSWERS, _MOST_SECONDS = 8, 4, 30
_SAME_DAYS = 3  # The systems of weeks differ by this much, and no decision turns on it.


class Outcome(NamedTuple):
    totals: dict[str, float]
    places: int
    first: dt.date
    last: dt.date
    middle: float  # The mean day of the cases.
    reports: int

    @classmethod
    def of(cls, counts: Counts) -> "Outcome":
        by_day = np.nansum(counts.cases, axis=1).clip(0) + 1e-9
        reported = np.flatnonzero(np.isfinite(counts.cases).any(axis=1))
        return cls(
            {k: float(np.nansum(v)) for k, v in counts.series.items() if k not in CENSUSES},
            len(counts.regions),
            counts.date(reported.min(initial=len(counts))),
            counts.last_report,
            counts.start.toordinal() + float(np.average(np.arange(len(counts)), weights=by_day)),
            int(np.isfinite(counts.cases).sum()),
        )

    def differs_from(self, other: "Outcome") -> bool:
        totals = [
            (self.totals.get(k, 0), other.totals.get(k, 0)) for k in self.totals | other.totals
        ]
        days = [(self.first - other.first).days, (self.last - other.last).days]
        return (
            any(abs(a - b) > SAME_TOTAL * max(abs(a), abs(b)) for a, b in totals)
            or max(map(abs, [*days, self.middle - other.middle])) > _SAME_DAYS
            or self.places != other.places
            or abs(self.reports - other.reports) > FEW * self.reports
        )


class _FurtherQuestion(NamedTuple):
    key: str
    outcomes: dict[str, Outcome]  # Of its answers, as far as they were tried.


Result = Outcome | _FurtherQuestion | str  # Words are the reason why the file refuses an answer.


def first_that_matters(counts: Counts, findings: Findings, reread: Reread) -> Asking | None:
    """The first doubt whose other answers would change the result."""
    ours = Outcome.of(counts)
    for key, (answers, question) in findings.doubts.items():
        guess = findings.guesses[key]
        others = _tried(key, [a for a in answers if a != guess.value], reread)
        plausible = [found for found in others.values() if not isinstance(found, str)]
        if any(not isinstance(found, Outcome) or found.differs_from(ours) for found in plausible):
            still_open = replace(
                findings, guesses=findings.guesses | {key: guess._replace(value=None)}
            )
            return _with_outcomes(
                Question(question, key), {guess.value or "": ours} | others, still_open
            )
    return None


def explained(question: Question, findings: Findings, reread: Reread) -> Asking:
    """The same question, with what each answer gives."""
    key = question.key or ""
    choices = findings.guesses[key].choices if key in findings.guesses else ()
    if key in findings.answers or len(choices) > _MOST_ANSWERS:
        return question, findings
    return _with_outcomes(question, _tried(key, choices, reread), findings)


def answer_words(key: str, answer: str) -> str:
    words = {NONE: N_("none"), EVERY: N_("all of them"), **ANSWERS.get(key, {})}
    return _(words[answer]) if answer in words else answer


def _tried(key: str, answers: Sequence[str], reread: Reread) -> dict[str, Result]:
    deadline = time.monotonic() + _MOST_SECONDS

    def result(given: Answers, follow: bool) -> Result:
        if time.monotonic() > deadline:
            return _FurtherQuestion("", {})
        found, findings = reread(given)
        if isinstance(found, Counts):
            return Outcome.of(found)
        if not isinstance(found, Question) or not found.key or found.key in given:
            return str(found).partition(". ")[0].rstrip(".।")
        choices = findings.guesses[found.key].choices if found.key in findings.guesses else ()
        choices = choices if follow and len(choices) <= _MOST_FURTHER_ANSWERS else ()
        further = {choice: result({**given, found.key: choice}, False) for choice in choices}
        return _FurtherQuestion(
            found.key, {c: o for c, o in further.items() if isinstance(o, Outcome)}
        )

    return {answer: result({key: answer}, True) for answer in answers[:_MOST_ANSWERS]}


def _with_outcomes(question: Question, results: Mapping[str, Result], findings: Findings) -> Asking:
    known = [found for found in results.values() if isinstance(found, Outcome)]
    alike = len({_result(found, []) for found in known}) < len(known)
    known += [
        o for r in results.values() if isinstance(r, _FurtherQuestion) for o in r.outcomes.values()
    ]

    def words(found: Result) -> str:
        if isinstance(found, Outcome):
            return _result(found, known, alike)
        if isinstance(found, str):
            return found
        gives = [
            f"{answer_words(found.key, a)[:60]}: {words(o)}" for a, o in found.outcomes.items()
        ]
        return _("one more question follows") + f" ({'; '.join(gives)})" * bool(gives)

    outcomes = {answer: words(found) for answer, found in results.items()}
    said = [f"{_capital(answer_words(question.key or '', a))}: {r}." for a, r in outcomes.items()]
    told = replace(findings, asked=str(question), outcomes=outcomes)
    return Question(" ".join([str(question), *said]), question.key), told


def _result(found: Outcome, among: Sequence[Outcome], alike: bool = False) -> str:
    """The cases, and whatever else tells this outcome from the others."""
    parts = [Note(N_("{n} cases"), {"n": found.totals["cases"]})]
    if any(o.totals.get("deaths") != found.totals.get("deaths") for o in among):
        parts += [Note(N_("{n} deaths"), {"n": found.totals.get("deaths", 0)})]
    for name in [n for n in found.totals if n not in ("cases", "deaths")] if alike else ():
        if any(o.totals.get(name) != found.totals.get(name) for o in among):
            role = Note(COLUMN_ROLES[f"{name}_column"], {})
            parts += [Note(N_("{role}: {n}"), {"role": role, "n": found.totals.get(name, 0)})]
    if any(o.places != found.places for o in among):
        parts += [Note(N_("places: {n}"), {"n": found.places})]
    if len(among) == 1 or any((o.first, o.last) != (found.first, found.last) for o in among):
        parts += [Note(N_("{first} to {last}"), {"first": found.first, "last": found.last})]
    if alike and any(o.reports != found.reports for o in among):
        parts += [Note(N_("reports: {n}"), {"n": found.reports})]
    return ", ".join(map(str, parts))


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:60]
