"""What is not reported yet, in words: who stopped, what was left out, and what was estimated."""

import datetime as dt

import numpy as np

from prokop.analysis import nowcast
from prokop.analysis.trends.caution import Caution
from prokop.arrays import Array
from prokop.data.counts import DOUBT, Counts
from prokop.data.dataset import Dataset
from prokop.data.places.gazetteer import place_name
from prokop.text import _, formats

_SILENT_DAYS = 7
_MOST_NAMED = 6


def days_silent(counts: Counts) -> Array:
    """For each day and place that has had no report for a week: the days since its last. Else 0."""
    days = np.arange(len(counts))[:, None]
    last = np.maximum.accumulate(np.where(np.isfinite(counts.cases), days, -1))
    return np.where((last >= 0) & (days - last >= _SILENT_DAYS), days - last, 0)


def stopped(counts: Counts, date: dt.date) -> dict[str, dt.date]:
    """The places that had stopped reporting by a date, with their last report. The latest first."""
    silent = days_silent(counts.between(counts.start, date))[-1]
    order = (column for column in np.argsort(silent, kind="stable") if silent[column])
    return {counts.regions[column]: date - dt.timedelta(int(silent[column])) for column in order}


def with_last_dates(last_reports: dict[str, dt.date], most: int) -> str:
    named = [f"{place_name(p)} ({formats.date(last, 'd MMM')})" for p, last in last_reports.items()]
    return formats.listing(named, most)


def cautions(dataset: Dataset) -> list[Caution]:
    """Each holds for the data's last days."""
    if dataset.before_nowcast is None:
        return of_silence(dataset)
    return [*of_silence(dataset), *_left_out(dataset), *_estimated(dataset)]


def of_silence(dataset: Dataset) -> list[Caution]:
    end = dataset.regions.end
    if dataset.kind != "file" or not (silent := stopped(dataset.regions, end)):
        return []
    text = _(
        "No reports since the date shown: {places}. Totals include an estimate for the larger ones.",
        places=with_last_dates(silent, _MOST_NAMED),
    )
    return [Caution(end - dt.timedelta(_SILENT_DAYS - 1), end, text)]


def _left_out(dataset: Dataset) -> list[Caution]:
    counts, came = dataset.regions, dataset.as_reported
    since, fields = counts.end - dt.timedelta(_SILENT_DAYS - 1), {"date": formats.date(counts.end)}
    zeros = (came.cases[: len(counts)] == 0) & np.isnan(counts.cases) & ~_too_early(dataset)
    if days := nowcast.days_left_out(dataset):
        text = _(
            "Cases are dated by onset, and the last {days} are not complete yet, so estimates stop "
            "at {date}.",
            days=formats.days(days),
            **fields,
        )
    elif counts.end < came.last_report:
        text = _(
            "The reports stop on {date}. What follows looks unfilled or out of date, and was not "
            "read as a fall.",
            **fields,
        )
    elif zeros[-4 * _SILENT_DAYS :].any():
        places = [
            place_name(counts.regions[c])
            for c in np.flatnonzero(zeros[-4 * _SILENT_DAYS :].any(axis=0))
        ]
        text = _(
            "Zeros where many cases were expected were read as “not reported”: {places}.",
            places=formats.listing(places, _MOST_NAMED),
        )
    else:
        return []
    return [Caution(since, counts.end, text)]


def _too_early(dataset: Dataset) -> Array:
    """The last days that were left out since too few of their cases are in."""
    counts = dataset.regions
    tail = np.arange(len(counts))[:, None] > counts.day(counts.last_report)
    return tail & np.isfinite(dataset.as_reported.cases[: len(counts)])


def _estimated(dataset: Dataset) -> list[Caution]:
    counts, dropped = dataset.regions, _too_early(dataset).any(axis=1)
    if DOUBT not in counts.series:
        return []
    came = dataset.as_reported.cases[: len(counts)]
    added = np.where(counts.series[DOUBT] > 0, counts.cases - came, 0)
    first = counts.date(int((dropped | (added > 0).any(axis=1)).argmax()))
    text = _(
        "Counts from {date} on include an estimate of {n} cases still to be reported, going by "
        "earlier late reports.",
        date=formats.date(first),
        n=formats.people(added.sum(), 2),
    )
    if dropped.any():
        since = formats.date(counts.date(int(dropped.argmax())))
        text += " " + _("From {date}, too few are in yet to use.", date=since)
    return [Caution(first, counts.end, text)]
