"""Numbered weeks. In every system, week 1 is the week that holds 4 January."""

import datetime as dt
import re
from collections.abc import Collection, Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from prokop.arrays import Array
from prokop.data.reader.guesses.findings import Log, Question
from prokop.data.reader.values.cells import bare
from prokop.errors import InputError
from prokop.text import N_, _

_FIRST_WEEKDAY = {"iso": 0, "wed": 2, "thu": 3, "sat": 5, "cdc": 6}
_SYSTEMS = ("iso", "cdc")
_WORD = r"(?:(?:epi|iso|mmwr|cdc)[-_. ]?)?(?:w|wk|week|ew|se|sem|semana|semaine|kw|সপ্তাহ)[-_. ]*"
LABEL = re.compile(rf"{_WORD}(\d\d?)(?!\d)")
_YEAR_FIRST = re.compile(rf"(\d{{4}})[-/_, ]*{_WORD}(\d\d?)")
_YEAR_LAST = re.compile(rf"{_WORD}(\d\d?)(?:[-/_, ]+| of | de )(\d{{4}})")
_PERIOD = re.compile(r"(\d{4})(sun|sat|wed|thu|-?)w(\d\d?)")
_HEADING = re.compile(r"week|\bwk\b|^se$|semana|semaine|সপ্তাহ")
_NAMED = {
    "iso": re.compile(r"\biso ?(week|wk|year)"),
    "cdc": re.compile(r"\bmmwr|\bcdc ?week|\bepiweek|^se$|\bsem(ana)? ?epi"),
}


class Week(NamedTuple):
    year: int
    number: int
    system: str = ""  # Where the notation names one.

    def last_day(self, system: str = "iso") -> dt.date:
        fourth = dt.date(self.year, 1, 4)
        into_week = (fourth.weekday() - _FIRST_WEEKDAY[self._within(system)]) % 7
        return fourth + dt.timedelta(7 * self.number - 1 - into_week)

    def exists(self, system: str = "iso") -> bool:
        return self.last_day(system) < Week(self.year + 1, 1, self.system).last_day(system)

    def _within(self, system: str) -> str:
        # ISO's notation is also borrowed for other weeks; SunW and its like never are.
        return system if self.system in ("", "iso") else self.system


def of(year: int, number: int, system: str = "") -> Week | None:
    return Week(year, number, system) if 1900 <= year <= 2300 and 1 <= number <= 53 else None


def parse(text: str) -> Week | None:
    """2024-W01, 2024SunW1, W1 2024 or SE 1/2024, in lower case."""
    if found := _PERIOD.fullmatch(text):
        system = {"": "iso", "-": "iso", "sun": "cdc"}.get(found[2], found[2])
        return of(int(found[1]), int(found[3]), system)
    if found := _YEAR_FIRST.fullmatch(text):
        return of(int(found[1]), int(found[2]), _named([text]))
    found = _YEAR_LAST.fullmatch(text)
    return of(int(found[2]), int(found[1]), _named([text])) if found else None


def refuse_long_period(text: str) -> None:
    if re.fullmatch(r"\d{4}(biw\d\d?|-?q[1-4]|s[12]|\d\db|april(s[12])?|july|oct)", bare(text)):
        message = _(
            "Periods such as “{period}” last two weeks or more, which is too coarse for Rt. Daily "
            "or weekly counts are needed.",
            period=text,
        )
        raise InputError(message)


def is_heading(text: str) -> bool:
    return bool(_HEADING.search(bare(text)))


def are_first_days(days: Array, numbers: Array) -> bool:
    """Whether dates start the weeks whose numbers stand beside them, and cannot end them."""
    distinct, rows = np.unique(days, return_index=True)
    pairs = [(day.item(), int(n)) for day, n in zip(distinct, numbers[rows], strict=True) if n > 0]

    def fit(days_left: int) -> bool:
        ends = [(day + dt.timedelta(days_left), number) for day, number in pairs]
        return any(
            sum(Week((end - dt.timedelta(3)).year, n).last_day(system) == end for end, n in ends)
            > 0.8 * len(ends)
            for system in _SYSTEMS
        )

    return fit(6) and not fit(0)


def heed_headings(texts: Iterable[str], log: Log) -> None:
    """A heading such as "MMWR week" becomes the guess that `last_days` starts from."""
    if system := _named(texts):
        log.decide("week_system", None, system)


def last_days(weeks: Collection[Week], log: Log) -> dict[Week, dt.date]:
    """No two weeks share a day. A week 53 that cannot be placed is left out."""
    system = _choose_system(weeks, log)
    present = {week[:2] for week in weeks}
    placed = {
        week: week.last_day(system)
        for week in weeks
        if week.exists(system) or ((week.year, 52) in present and (week.year + 1, 1) not in present)
    }
    if years := sorted({str(week.year) for week in weeks if week not in placed}):
        log.note(
            N_("The calendar has no week 53 in {years}, so that week was left out."), years=years
        )
    return placed


def _choose_system(weeks: Collection[Week], log: Log) -> str:
    written = {week.system for week in weeks}
    given = log.answers.get("week_system")
    if written.isdisjoint(("", "iso")):
        if given and written != {given.lower()}:
            message = _("The periods themselves say on which day a week starts. Leave this unset.")
            raise Question(message, "week_system")
        return log.decide("week_system", None, "cdc") if written == {"cdc"} else "iso"
    unreal = {s: sorted(w.year for w in weeks if not w.exists(s)) for s in _SYSTEMS}
    fitting = [s for s in _SYSTEMS if len(unreal[s]) == min(map(len, unreal.values()))]
    headed = log.guesses.get("week_system")
    said = (headed.value if headed else None) or next((s for s in _SYSTEMS if s in written), None)
    if said in fitting:
        likely = [said]
    else:
        # A week 52 that runs straight into week 1 also tells the systems apart.
        gaps = {system: _gaps(weeks, system) for system in fitting}
        likely = [system for system in fitting if gaps[system] == min(gaps.values())]
    system = log.decide("week_system", None, likely[0])
    if system not in fitting:
        message = _(
            "The file has a week 53 in {year}, which exists only if weeks are numbered the other "
            "way.",
            year=str(min(set(unreal[system]) - set(unreal[fitting[0]]))),
        )
        raise Question(message, "week_system")
    if likely[1:] and any((w.last_day("cdc") - w.last_day("iso")).days > 3 for w in weeks):
        question = _("Do the weeks start on Monday (ISO) or on Sunday (CDC)? The dates differ.")
        log.doubt("week_system", likely[1:], question)
    return system


def _gaps(weeks: Collection[Week], system: str) -> int:
    days = sorted({week.last_day(system) for week in weeks})
    return sum((later - earlier).days > 7 for earlier, later in pairwise(days))


def _named(texts: Iterable[str]) -> str:
    words = [re.sub(r"[-_.]", " ", text.lower()) for text in texts]
    named = [system for system, name in _NAMED.items() if any(map(name.search, words))]
    return named[0] if len(named) == 1 else ""
