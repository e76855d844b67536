"""What looks wrong in counts that have been read, and what is done about it."""

import datetime as dt
from dataclasses import replace

import numpy as np
from scipy.ndimage import maximum_filter1d

from prokop.arrays import Array, ratio
from prokop.data.counts import Counts
from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.shares import FEW_CASES
from prokop.data.reader.values.headings import heading
from prokop.errors import InputError
from prokop.text import N_, _

_LONG_SILENCE = 90  # Days. Such a gap is more often a mistyped year than a pause.
_INCOMPLETE = 0.5  # Of the usual count. A day off alone takes a third away.
_BACKLOG = 3  # Times any other count within a week.


def check(counts: Counts, log: Log) -> Counts:
    # The counts stay as they came. analysis/nowcast.py acts on these two.
    if (counts.cases == 0).any() or "zeros" in log.answers:
        log.decide("zeros", None, "judge")
    if heading("".join(log.chosen("date_column"))).says("onset") or "dated_by" in log.answers:
        log.decide("dated_by", None, "onset")
    counts = _last_day(_trimmed(counts), log)
    cases, daily = counts.cases, counts.daily()
    opened = np.maximum.accumulate(~np.isnan(cases))
    faults = {
        N_("Gaps: {n}, the first in {place} on {date}. Such a day is missing, not zero."): opened
        & np.isnan(daily)
        & np.isnan(cases),
        N_(
            "Gaps in a running total: {n}, the first ending in {place} on {date}. The next count "
            "is shared over the gap."
        ): ~np.isnan(cases) & (counts.span() > 1) & (counts.span() != counts.period),
        N_(
            "Corrections (negative counts): {n}, the first in {place} on {date}. They stay in the "
            "totals, and Rt skips them."
        ): cases < 0,
        N_(
            "Likely backlogs: {n}, the first in {place} on {date}. They stay in the totals, and Rt "
            "sets them aside."
        ): _backlogs(ratio(cases, counts.span()), 7 * counts.period),
        N_(
            "Fractions: {n}, the first in {place} on {date}. They were kept; check that these are "
            "counts."
        ): np.abs(cases - np.round(cases)) > 1e-6,
    }
    for message, where in faults.items():
        if where.any():
            day, column = np.unravel_index(where.argmax(), where.shape)
            log.note(
                message, n=where.sum(), place=counts.regions[column], date=counts.date(int(day))
            )
    reported = np.flatnonzero(~np.isnan(cases).all(axis=1))
    for gap in np.flatnonzero(np.diff(reported) > _LONG_SILENCE)[:3]:
        message = N_(
            "Nothing is reported between {first} and {last}. Both were kept; check their years."
        )
        log.note(message, first=counts.date(reported[gap]), last=counts.date(reported[gap + 1]))
    return counts


def _trimmed(counts: Counts) -> Counts:
    """From the first day that any count covers to the last report. Spans of 1 need no record."""
    reported = np.flatnonzero(
        np.any([~np.isnan(v).all(axis=1) for v in counts.series.values()], axis=0)
    )
    with_cases = np.flatnonzero(~np.isnan(counts.cases).all(axis=1))
    counts = counts.between(
        counts.date(reported[0] - counts.period + 1), counts.date(with_cases[-1])
    )
    spans = {
        name: np.where(np.isnan(counts.series[name]), 1, s).astype(np.int16)
        for name, s in counts.spans.items()
    }
    return replace(counts, spans={name: span for name, span in spans.items() if (span != 1).any()})


def _last_day(counts: Counts, log: Log) -> Counts:
    totals = np.nansum(counts.cases, axis=1)
    # The same weekday, since Fridays are always low.
    usual = min(totals[-8:-23:-7], default=0)
    previous = totals[-1 - counts.period] if len(totals) > counts.period else 0
    incomplete = usual >= FEW_CASES and totals[-1] < _INCOMPLETE * min(usual, previous)
    if not incomplete and "last_day" not in log.answers:
        return counts
    if log.decide("last_day", None, "keep") == "drop":
        if np.isnan(counts.cases[: -counts.period]).all():
            raise InputError(
                _("The last day is the only one, so it cannot be left out."), "last_day"
            )
        log.note(N_("The last day, {date}, was left out."), date=counts.end)
        return counts.between(counts.start, counts.end - dt.timedelta(counts.period))
    if incomplete:
        message = N_(
            "The last day, {date}, may be incomplete: it has {n} cases, against {usual} a week "
            "before. It was kept; leave it out if reports are still coming in."
        )
        log.note(message, date=counts.end, n=totals[-1], usual=totals[-8])
    return counts


def _backlogs(rate: Array, reach: int) -> Array:
    """Counts that dwarf every other within reach, before and after."""
    padded = np.pad(np.nan_to_num(rate), ((reach, reach), (0, 0)))
    highest = maximum_filter1d(padded, reach, axis=0, origin=-(reach // 2))
    around = np.maximum(highest[: len(rate)], highest[reach + 1 : reach + 1 + len(rate)])
    after_zeros = (
        (padded[reach - 1 : reach - 1 + len(rate)] == 0) & (around >= 15) & (rate > 2 * around)
    )
    return (rate > _BACKLOG * (around + 10)) | after_zeros
