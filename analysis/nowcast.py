"""What is not reported yet. Every estimate starts from the counts that this gives.

Zeros that are no reports become missing. The latest days gain the cases that earlier versions say
are still to come, or are left out. `Dataset.as_reported` keeps the counts as they came.
"""

import datetime as dt
from dataclasses import replace

import numpy as np

from prokop.arrays import Array
from prokop.data import lapses
from prokop.data.counts import DOUBT, Counts
from prokop.data.dataset import Dataset
from prokop.data.diseases import DISEASES
from prokop.data.reader.values.headings import heading
from prokop.data.revisions import LAGS, Revisions
from prokop.models import nowcast

_COMPLETE = 0.99
_TOO_EARLY = 0.5  # Below this share, scaling a count up would mostly scale its noise.


def completed(dataset: Dataset) -> Dataset:
    came = counts = dataset.as_reported
    if dataset.read_as.get("zeros") != "real":
        running_totals = dataset.read_as.get("counts") == "cumulative"
        counts = lapses.as_missing(counts, running_totals, dt.date.today())
    if days := days_left_out(dataset):
        counts = counts.between(counts.start, came.last_report - dt.timedelta(days))
    if counts is not came:
        counts = counts.between(counts.start, counts.last_report)
    guessed = lapses.stand_ins(counts) if dataset.read_as.get("zeros") != "real" else None
    if dataset.revisions and len(dataset.revisions.dates) > 1:
        counts = _with_late_reports(counts, came, dataset.revisions)
    if guessed is not None and np.isfinite(guessed).any():
        dataset = replace(dataset, stand_ins=guessed)
    return dataset if counts is came else replace(dataset, regions=counts, before_nowcast=came)


def is_by_onset(dataset: Dataset) -> bool:
    by_onset = heading(dataset.read_as.get("date_column", "")).says("onset")
    return dataset.read_as.get("dated_by", "onset" if by_onset else "report") == "onset"


def days_left_out(dataset: Dataset) -> int:
    """Cases by date of onset are incomplete for the disease's usual delay, unless we can see it."""
    if not is_by_onset(dataset):
        return 0
    delay, history = DISEASES[dataset.disease].days_to_report, dataset.revisions
    if history and (history.dates[-1] - history.dates[0]).days >= delay:
        return 0
    counts = dataset.as_reported
    # Something must be left, however short the file.
    return max(min(delay, counts.day(counts.last_report) + 1 - counts.period), 0)


def _with_late_reports(counts: Counts, came: Counts, history: Revisions) -> Counts:
    days = came.day(history.dates[-1]) - np.arange(LAGS)
    inside = (days >= 0) & (days < len(counts))
    share, error = _completeness(came, history)
    share, days, cases = share[inside], days[inside], counts.cases.copy()
    late = (share < _COMPLETE) & (cases[days] >= 0) & (counts.span()[days] > 0)
    if not late.any():
        return counts
    estimate = np.where(share < _TOO_EARLY, np.nan, np.round(cases[days] / share, 1))
    cases[days] = np.where(late, estimate, cases[days])
    doubt = error * np.nan_to_num(cases - counts.cases)
    return replace(counts, series={**counts.series, "cases": cases, DOUBT: doubt})


def _completeness(counts: Counts, history: Revisions) -> tuple[Array, float]:
    """(LAGS, regions), or one column for all. And the error, as a share of the cases added."""
    if history.regions == ("",):
        present, tails = np.nansum(counts.cases, axis=1, keepdims=True), history.tails
    else:
        present, tails = counts.cases, history.tails_of(counts.regions)
    days = np.array([counts.day(date) for date in history.dates[:-1]])[:, None] - np.arange(LAGS)
    inside = ((days >= 0) & (days < len(counts)))[..., None]
    now = np.where(inside, present[days.clip(0, len(counts) - 1)], np.nan)
    age = counts.day(history.dates[-1]) - days
    share = nowcast.completeness(tails[:-1], now, age)
    used = np.where(share < _TOO_EARLY, np.nan, share)
    return share, nowcast.relative_error(
        tails[:-1], now / np.r_[share, share[:1] * 0 + 1][age.clip(max=LAGS)], used
    )
