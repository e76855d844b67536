"""Entries as new counts on a calendar, for each name as the file writes it."""

import datetime as dt
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from prokop.arrays import Array, ratio
from prokop.data.counts import Counts
from prokop.data.reader import limits
from prokop.data.reader.counts import day_tables, renamed_places, repeated_rows, running_totals
from prokop.data.reader.counts.day_tables import Calendar
from prokop.data.reader.counts.series_columns import Labels
from prokop.data.reader.guesses.findings import Log, does_not_apply
from prokop.data.reader.guesses.options import MATCH
from prokop.data.reader.layout.entries import Entries
from prokop.data.reader.shares import FEW, NEARLY_ALL
from prokop.data.reader.values import dates
from prokop.data.reader.values.headings import heading, is_total
from prokop.data.roles import CENSUSES, SERIES
from prokop.errors import InputError
from prokop.text import N_, _, formats

_NOT_FOR_CASES = {
    ("counts", "cumulative"),
    ("opening", "stock"),
    ("absent_days", "missing"),
    ("parts", "largest"),
}
_MONTH = 28  # Days.
# A list of only the days with cases has at least so many gaps, beside counts as small as this.
_FEWEST_ABSENT, _BESIDE_A_ZERO = 8, 5
_NOISY_FALLS = 0.2  # New counts fall on at least this share of days.


class Built(NamedTuple):
    counts: Counts
    columns: dict[str, list[str]]  # The labels that each series was read from.
    cumulative: set[str]  # The labels that were read as running totals.


def build(found: Entries, calendar: Calendar, log: Log) -> Built:
    _refuse_idle_options(found, calendar, log)
    frames = {label: frame for label, frame in found.counts.items() if len(frame)}
    labels, reading = Labels(frames, calendar), _Reading(found, calendar, log)
    cases = labels.of_outcomes(log) if found.by_outcome else labels.of_cases(log)
    series: dict[str, Array] = {}
    spans: dict[str, Array] = {}
    columns = {name: cases if name == "cases" else labels.of(name, cases, log) for name in SERIES}
    for name, chosen in columns.items():
        if name == "admissions" and chosen == cases:
            series[name], spans[name] = series["cases"], spans["cases"]
        elif chosen:
            series[name], span = _added([reading.read(name, label) for label in chosen])
            if name not in CENSUSES:
                spans[name] = span
            if name not in CENSUSES and not found.per_case:
                _mark_opening_stocks(name, series[name], span, reading.names, log)
        if len(chosen) > 1:
            log.note(N_("These columns were added together: {columns}."), columns=chosen)
    start = running_totals.EPOCH + dt.timedelta(int(calendar.first))
    if reading.period == 7:
        guess = "start" if found.dates_start_weeks else "end"
        start += dt.timedelta(6 * (log.decide("week_dates", None, guess) == "start"))
        log.note(N_("The counts are weekly. Each is dated by the last day of its week."))
    elif "week_dates" in log.answers:
        raise does_not_apply("week_dates", _("its counts are not weekly"))
    return Built(Counts(start, tuple(reading.names), series, spans), columns, reading.totals)


@dataclass
class _Reading:
    """What the first column of cases settles, and the other columns follow."""

    found: Entries
    calendar: Calendar
    log: Log
    names: list[str] = field(default_factory=list)
    period: int = 1
    cumulative: bool = False
    joins: dict[int, int] = field(default_factory=dict)
    zeros: Array | None = None
    cases: float = 0
    noisy: bool = False  # The cases go up and down, as real new counts do.
    totals: set[str] = field(default_factory=set)  # The labels read as running totals.

    def read(self, name: str, label: str) -> tuple[Array, Array]:
        leads = not self.names
        frame = self._rows(label, leads)
        values = day_tables.matrix(frame, self.calendar)
        if leads:
            self._settle(frame, values, label)
        cumulative = not (name in CENSUSES or self.found.per_case) and (
            self.cumulative if leads else self._follows(name, frame, values, label)
        )
        if cumulative:
            self.totals.add(label)
            totals = renamed_places.joined(
                day_tables.summed_totals(frame, self.calendar), self.joins
            )
            new, span = running_totals.differences(
                totals, self.period, self.calendar.first, self.log, label, self.names
            )
        else:
            new = renamed_places.joined(values, self.joins)
            if self.found.per_case:
                new[:: self.period] = np.nan_to_num(new[:: self.period])
            elif self.zeros is not None and name not in (*CENSUSES, "tests"):
                new = np.where(self.zeros & np.isnan(new), 0, new)
            span = np.full(new.shape, self.period, np.int16)
        self.cases += np.nansum(new) if name == "cases" else 0
        return new, span

    def _rows(self, label: str, leads: bool) -> pd.DataFrame:
        frame, log = self.found.counts[label], self.log
        if (frame["value"].abs() > limits.LARGEST_COUNT).any():
            line = frame["line"].iloc[int(frame["value"].abs().to_numpy().argmax())]
            message = _(
                "Line {line} has a count too large to be true. Correct it.",
                line=formats.number(line),
            )
            raise InputError(message)
        if self.found.per_case:
            return frame
        if not leads:
            settled = log.guesses.get("duplicates")
            log = Log({"duplicates": settled.value or "last"} if settled else log.answers)
        frame = repeated_rows.counted_once(frame, log)
        if frame.drop_duplicates(repeated_rows.ROW).duplicated(repeated_rows.CELL).any():
            log.note(
                N_(
                    "Rows for parts of one place, such as provinces or age groups, were added "
                    "together."
                )
            )
        return frame

    def _settle(self, frame: pd.DataFrame, values: Array, label: str) -> None:
        log, self.names = self.log, self.calendar.names
        if self.found.per_case:
            log.note(N_("Each row was counted as one case, and a day with no rows as zero."))
            days = np.unique(np.concatenate([f["day"] for f in self.found.counts.values()]))
            # Cases dated by their week did not all fall on one of its days.
            self.period = 7 if len(days) > 4 and not (np.diff(days) % 7).any() else 1
            return
        self.cumulative = self._is_cumulative(frame, values, label)
        if self.cumulative and "counts" not in log.answers:
            _refuse_snapshot(values)
        self.joins = renamed_places.find(values, self.names, self.cumulative, log)
        self.names = [name for column, name in enumerate(self.names) if column not in self.joins]
        values = renamed_places.joined(values.copy(), self.joins)
        if not self.cumulative:
            self.zeros = _absent_zeros(values, log)
        elif "absent_days" in log.answers and log.decide("absent_days", None, "") == "zero":
            raise does_not_apply("absent_days", _("its counts are running totals"))
        values = values if self.zeros is None else np.where(self.zeros, 0, values)
        self.period = _period(values, self.cumulative)
        self.noisy = bool(
            (running_totals.changes(values) < 0).sum() > _NOISY_FALLS * np.isfinite(values).sum()
        )

    def _kind(self, frame: pd.DataFrame, values: Array, label: str) -> str | None:
        """Parts that come and go make their sum fall, so they are judged by themselves too."""
        plain, first = self.found.plain_form, self.calendar.first
        kind = running_totals.kind(values, label, plain, first)
        if kind != "cumulative" and (parts := day_tables.by_part(frame, self.calendar)):
            return (
                "cumulative"
                if running_totals.kind(parts[0], label, plain, first) == "cumulative"
                else kind
            )
        return kind

    def _is_cumulative(self, frame: pd.DataFrame, values: Array, label: str) -> bool:
        guess = self._kind(frame, values, label)
        question = _("The counts hardly ever fall. Are they running totals, or new cases?")
        headed = running_totals.headed_cumulative(label)
        told = headed or heading(label).says("new")
        if headed:
            question = _(
                "“{column}” is headed as a running total, but often falls. Is it one, or are these "
                "new cases?",
                column=label[:60],
            )
        if guess == "new" and not told and _uneven_gaps(values):
            guess = None
            question = _(
                "The reports come at uneven gaps of over a week, which only running totals can "
                "bridge. Are they running totals?"
            )
        elif guess and not told and len(self.names) > 1:
            odd = running_totals.odd_place(values, guess == "cumulative")
            if odd is not None and not is_total(self.names[odd]):
                guess = None
                question = _(
                    "Some places look like running totals and others like new cases: compare "
                    "{place} with the rest. Which are they? If both, split the file.",
                    place=self.names[odd][:60],
                )
        cumulative = self.log.decide("counts", None, guess, question) == "cumulative"
        if cumulative:
            self.log.note(N_("The counts are running totals. New counts are their differences."))
        return cumulative

    def _follows(self, name: str, frame: pd.DataFrame, values: Array, label: str) -> bool:
        """Whether another column is a running total. Sparse deaths say little by themselves."""
        if name == "cases" and "counts" in self.log.answers:
            return self.cumulative
        kind, said = self._kind(frame, values, label), heading(label)
        if running_totals.headed_cumulative(label) or said.says("new"):
            return kind != "new"
        if said.says("cumulative"):
            return kind == "cumulative" or (kind is None and self.cumulative)
        seldom_falls = (running_totals.changes(values) < 0).sum() < FEW / 2 * values.size
        if self.cumulative:
            return kind == "cumulative" or bool(seldom_falls)
        too_many = name != "tests" and np.nansum(values) > self.cases >= np.nansum(
            np.fmax.reduce(values)
        )
        change = running_totals.changes(values)
        never_falls = not (change < 0).any() and (change > 0).sum() >= 3
        stepped = self.noisy and running_totals.only_steps_up(values)
        if "counts" in self.log.answers and not too_many:
            return False
        if kind == "cumulative" or stepped or (too_many and never_falls):
            message = N_(
                "“{column}” is a running total, though the cases are not. Its differences were used."
            )
            self.log.note(message, column=label)
            return True
        return False


def _added(columns: list[tuple[Array, Array]]) -> tuple[Array, Array]:
    if len(columns) == 1:
        return columns[0]
    values, spans = (np.stack(part) for part in zip(*columns, strict=True))
    total = np.where(np.isnan(values).all(axis=0), np.nan, np.nansum(values, axis=0))
    return total, spans.max(axis=0)


def _refuse_snapshot(totals: Array) -> None:
    """Each place's total as of its last update would pass for that day's cases."""
    known = ~np.isnan(totals)
    if known.sum(axis=0).max() == 1 and known.any(axis=1).sum() > 4:
        message = _(
            "Each place has just one total, which does not say when its cases occurred. Counts for "
            "each day or week are needed."
        )
        raise InputError(message, "counts")


def _absent_zeros(values: Array, log: Log) -> Array | None:
    """Where a file that lists only days with cases has left out its zeros."""
    known = ~np.isnan(values)
    days = np.flatnonzero(known.any(axis=1))
    step = 7 if len(days) > 2 and not (np.diff(days) % 7).any() else 1
    due = np.zeros((len(values), 1), bool)
    due[days[0] : days[-1] + 1 : step] = True
    absent = due & ~known & known.any(axis=0)
    inside = absent & np.maximum.accumulate(known) & np.maximum.accumulate(known[::-1])[::-1]
    # A count next to a true zero is small, and a day off falls on the same weekday each week.
    beside = known & (np.roll(inside, step, axis=0) | np.roll(inside, -step, axis=0))
    likely = (
        inside.sum() >= max(_FEWEST_ABSENT, FEW * known.sum())
        and not (values == 0).any()
        and beside.any()
        and np.median(values[beside]) <= _BESIDE_A_ZERO
        and np.median(np.diff(days)) < _MONTH
        and (step == 7 or len(set(days % 7)) == 7 or len(days) < 15)
    )
    if not likely and "absent_days" not in log.answers:
        return None
    question = _(
        "No count is zero, and {n} are absent among small ones. Did those days have no cases, or "
        "were they not reported?",
        n=formats.number(absent.sum()),
    )
    if log.decide("absent_days", None, None, question) == "missing":
        return None
    log.note(N_("Days with no row: {n}. They were read as having no cases."), n=absent.sum())
    return absent


def _refuse_idle_options(found: Entries, calendar: Calendar, log: Log) -> None:
    for key, answer in log.answers.items():
        if key.startswith(MATCH) and key.removeprefix(MATCH) not in calendar.names:
            message = _(
                "No place in the file is called “{name}”.", name=key.removeprefix(MATCH)[:60]
            )
            raise InputError(message, key)
        if found.per_case and (key, answer) in _NOT_FOR_CASES:
            raise does_not_apply(key, _("each of its rows is one case"))


def _long_steps(values: Array) -> Array:
    """The days between each place's reports, or none if the counts are daily."""
    day = np.where(np.isnan(values), np.nan, np.arange(len(values))[:, None])
    steps = running_totals.changes(day)
    steps = steps[np.isfinite(steps)]
    between_dates = np.diff(np.flatnonzero(np.isfinite(values).any(axis=1)))
    daily = not len(steps) or (
        np.median(between_dates) < 7 and (steps % 7 == 0).mean() < NEARLY_ALL
    )
    # Places may each miss most weeks of a file that has them all.
    weekly = not daily and np.median(between_dates) == 7 and not (steps % 7).any()
    return steps[:0] if daily else between_dates if weekly else steps


def _uneven_gaps(values: Array) -> bool:
    """As between situation reports, which come when there is news."""
    steps = _long_steps(values)
    if not len(steps) or not 7 < np.median(steps) < _MONTH:
        return False
    gaps = np.diff(np.flatnonzero(np.isfinite(values).any(axis=1)))
    return bool((steps % 7).any() and np.ptp(gaps) > 3)


def _period(values: Array, cumulative: bool) -> int:
    """1 for daily counts and 7 for weekly ones, from the usual step between a place's reports."""
    steps = _long_steps(values)
    if not len(steps):
        return 1
    if np.median(steps) >= _MONTH:
        raise dates.too_coarse()
    if not cumulative and _uneven_gaps(values):
        message = _("New counts must be daily or weekly. These reports come at uneven gaps.")
        raise InputError(message, "counts")
    if np.median(steps) > 7 and not cumulative:
        message = _(
            "The counts are {days} apart, which is too coarse for Rt. Daily or weekly counts are "
            "needed.",
            days=formats.days(float(np.median(steps))),
        )
        raise InputError(message)
    return 7


def _mark_opening_stocks(name: str, new: Array, span: Array, names: list[str], log: Log) -> None:
    """A first value that dwarfs the next ones is the total so far. It is kept, but has no day."""
    reports = np.cumsum(~np.isnan(new), axis=0) * ~np.isnan(new)
    first = np.where(reports == 1, new, 0).sum(axis=0)
    following = (reports > 1) & (reports <= 8)
    usual = ratio(np.where(following, np.abs(new), 0).sum(axis=0), following.sum(axis=0))
    stocks = running_totals.is_opening_stock(first, usual) & (following.sum(axis=0) >= 2)
    if stocks.sum() > max((first > 0).sum() / 2, 2):
        stocks = first > 0
    if name == "cases" and (stocks.any() or "opening" in log.answers):
        chosen = log.decide("opening", None, "stock")
        stocks = (stocks if stocks.any() else first > 0) & (chosen == "stock")
        if stocks.any():
            message = N_(
                "Opening stocks: {n} ({places}). Such a first value is the total so far. It counts "
                "in totals, and not in Rt or forecasts."
            )
            log.note(
                message,
                n=stocks.sum(),
                places=[n or "–" for n, s in zip(names, stocks, strict=True) if s],
            )
    elif log.answers.get("opening") == "stock" and not stocks.any():
        stocks = first > 0
    span[(reports == 1) & stocks & (log.answers.get("opening") != "count")] = 0
