"""Zeros that are no reports: a running total that stands still, or rows that nobody filled in.

A run of zeros is judged by the cases just before it. Where it is too unlikely, it becomes missing,
and a count that makes up for it is shared over the gap. docs/rt.md gives the two rates of error.
"""

import datetime as dt
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from prokop.arrays import Array, lagged, ratio, trailing_sum
from prokop.data.counts import Counts
from prokop.data.roles import CENSUSES

MANY = 15  # Cases a week. With fewer, any zero may be true.
_SURPRISE = 5  # Minus the log of the chance below which a run of zeros is not believed.
_DISPERSION = 4  # Of a negative binomial, as noisy as a district's reports.
_KEPT_A_DAY = 0.88  # Even a true fall keeps this share of its cases from one day to the next.
_DAY_OFF = 2  # Days. Such zeros among new counts are often true, and the Rt filter bridges them.
# A running total that has stood still may be brought up to date in several steps. A step under
# this share of the expected cases waits for the next, but only for so many steps and days.
_PARTIAL, _MOST_PARTIAL_STEPS, _LONGEST_WAIT = 0.5, 2, 14
_LARGE_DAY = 10  # Cases. Below this, a low step is ordinary noise.
_RESUMED = 0.25  # Of the earlier level. After true zeros, cases come back lower than this.


class _Lapse(NamedTuple):
    first: int  # Among a place's reports.
    stop: int
    shared: bool  # The report at `stop` covers the gap too.


def as_missing(counts: Counts, running_totals: bool, today: dt.date) -> Counts:
    """The same object if every zero can be believed."""
    cases, span = counts.cases, counts.span()
    silent = (cases == 0) & (counts.dates > np.datetime64(today))[:, None]
    closes = np.zeros(cases.shape, bool)
    together = np.where(np.isnan(cases).all(axis=1), np.nan, np.nansum(cases * (span > 0), axis=1))
    # When all the places fall silent at once, the small ones' zeros are no reports either.
    all_silent = _of_place(together, span.max(axis=1), running_totals)[0]
    silent |= (cases == 0) & (all_silent & (together == 0))[:, None]
    after_many = (cases == 0) & (lagged(trailing_sum(cases.clip(0), 14), 1) >= MANY)
    for place in np.flatnonzero(after_many.any(axis=0)):
        own, closes[:, place] = _of_place(cases[:, place], span[:, place], running_totals)
        silent[:, place] |= own
    if not silent.any():
        return counts
    if running_totals:
        closes |= ~silent & np.isfinite(cases) & (_since_report(silent, np.isfinite(cases)) > 0)
    series, spans = dict(counts.series), dict(counts.spans)
    for name, values in counts.series.items():
        if name in CENSUSES:
            series[name] = np.where(silent & (values == 0), np.nan, values)
        else:
            gone = silent if name == "cases" else silent & (values == 0)
            series[name], spans[name] = _shared(values, counts.span(name), gone, closes)
    return replace(counts, series=series, spans=spans)


def stand_ins(counts: Counts) -> Array:
    """Cases for a place that had many and is silent, so that sums do not fall. NaN elsewhere.

    It is taken to keep its share of the cases, beside the places that still report.
    """
    cases, period = counts.cases, counts.period
    found, rate = np.full(cases.shape, np.nan), counts.daily()
    reported = np.isfinite(cases)
    due = reported.any(axis=1, keepdims=True) & ~reported & np.maximum.accumulate(reported)
    last = np.maximum.accumulate(np.where(reported, np.arange(len(cases))[:, None], 0))
    weekly = trailing_sum(rate.clip(0), 14) / 2
    day, place = np.nonzero(due & (np.take_along_axis(weekly, last, axis=0) >= MANY))
    if not len(day):
        return found
    # The others' growth since then, as a product of each day's growth among those who reported.
    now, before = np.nan_to_num(rate).clip(0), lagged(weekly, period, fill=0) / 7
    heard = np.isfinite(rate) & (trailing_sum(np.isfinite(rate), 14 + period) >= 14)
    for since in np.unique(last[day, place]):
        chosen = last[day, place] == since
        days, places = day[chosen], place[chosen]
        others = heard[days] & (before[min(since + period, len(cases) - 1)] > 0)
        growth = ratio((now[days] * others).sum(axis=1) + 1, others @ weekly[since] / 7 + 1)
        found[days, places] = weekly[since, places] / 7 * growth
    # A gap that a later report covers needs no guess.
    return np.where(np.isfinite(found) & np.isfinite(rate), rate, found) * period


def _of_place(cases: Array, span: Array, running_totals: bool) -> tuple[Array, Array]:
    """The days that were no reports, and the reports that cover such days."""
    days = np.flatnonzero(np.isfinite(cases) & (span > 0))
    values, spans = cases[days].clip(0), span[days].astype(float)
    rates, is_zero = values / spans, cases[days] == 0
    silent, closes = np.zeros((2, len(cases)), bool)
    starts, done = np.flatnonzero(is_zero[1:] & ~is_zero[:-1]) + 1, 0
    recent = trailing_sum(cases.clip(0) * (span > 0), 14)
    for first in starts[recent[days[starts - 1]] >= MANY].tolist():
        lapse = (
            None if first < done else _judge(values, spans, rates, is_zero, first, running_totals)
        )
        while lapse:
            done, gap = lapse.stop + lapse.shared, slice(lapse.first, lapse.stop + lapse.shared)
            silent[days[lapse.first : lapse.stop]], is_zero[gap] = True, False
            rates[gap] = values[gap].sum() / spans[gap].sum() if lapse.shared else np.nan
            closes[days[lapse.stop : done]] = True
            # The step just after a catch-up may be a partial one too.
            follows = running_totals and done < len(values) and values[done] > 0
            lapse = _until_caught_up(values, spans, done, rates[done - 1]) if follows else None
    return silent, closes


def _judge(
    values: Array, spans: Array, rates: Array, is_zero: Array, first: int, running_totals: bool
) -> _Lapse | None:
    stop = first + int(np.r_[is_zero[first:], False].argmin())
    days, at_the_end = spans[first:stop].sum(), stop == len(values)
    expected = _expected(rates[:first][::-1][:14], spans[:first][::-1][:14])
    elapsed = np.cumsum(spans[first:stop]) - spans[first] / 2
    surprise = _DISPERSION * np.log1p(
        expected * spans[first:stop] * _KEPT_A_DAY**elapsed / _DISPERSION
    )
    if not running_totals and (usual_zeros := is_zero[:first][-14:].mean()):
        surprise = np.minimum(surprise, -np.log(usual_zeros))
    after = 0 if at_the_end else values[stop] / (days + spans[stop])
    # A large count at once after the zeros shows that they were a batch being gathered.
    batch = days <= _LONGEST_WAIT and 7 * after >= 2 * MANY and after >= _PARTIAL * expected
    if not batch and (7 * expected < MANY or surprise.sum() < _SURPRISE):
        return None
    if running_totals:
        return _until_caught_up(values, spans, first, expected)
    if at_the_end:
        return _Lapse(first, stop, False)
    if days <= _DAY_OFF or values[stop] < _RESUMED * expected * spans[stop]:
        return None
    return _Lapse(first, stop, bool(values[stop] > expected * (spans[stop] + days / 2)))


def _until_caught_up(values: Array, spans: Array, first: int, expected: float) -> _Lapse | None:
    for steps, stop in enumerate((first + np.flatnonzero(values[first:])).tolist()):
        days = spans[first : stop + 1].sum()
        partial = (
            expected >= _LARGE_DAY and values[first : stop + 1].sum() < _PARTIAL * expected * days
        )
        if not partial or days > _LONGEST_WAIT or steps == _MOST_PARTIAL_STEPS:
            return _Lapse(first, stop, True) if stop > first else None
    return _Lapse(first, len(values), False)


def _expected(rates: Array, spans: Array) -> float:
    """Cases a day, on the low side, from the reports before. The latest comes first."""
    age = np.cumsum(spans) - spans

    def mean(youngest: int, oldest: int) -> float:
        used = (age >= youngest) & (age < oldest) & np.isfinite(rates)
        return float(ratio((rates * spans)[used].sum(), spans[used].sum()))

    week, falling = mean(0, 7), np.fmin(ratio(mean(0, 7), mean(7, 14)), 1)
    # An outbreak that fades has ended, so its fall is carried on.
    return float(np.fmin(week * np.sqrt(falling), 2 * mean(0, 3)))


def _since_report(gone: Array, known: Array) -> Array:
    """For each day, how many of the reports just before it are `gone`."""
    so_far = np.cumsum(gone, axis=0)
    return so_far - lagged(np.maximum.accumulate(np.where(known & ~gone, so_far, 0)), 1, fill=0)


def _shared(values: Array, span: Array, gone: Array, closes: Array) -> tuple[Array, Array]:
    """What the `gone` reports counted, and their days, move to the report that closes the gap."""
    known = np.isfinite(values)
    last = np.maximum.accumulate(np.where(known & ~gone, np.arange(len(values))[:, None], 0))

    def carried(amounts: Array) -> Array:
        so_far = np.cumsum(np.where(gone, amounts, 0), axis=0)
        return closes * (so_far - lagged(np.take_along_axis(so_far, last, axis=0), 1, fill=0))

    return np.where(gone, np.nan, values + carried(values)), (span + carried(span)).astype(np.int16)
