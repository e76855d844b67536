"""Days on which the counts say more about reporting than about the disease."""

import datetime as dt

import numpy as np
import pandas as pd

from prokop.arrays import Array, lagged, ratio, trailing_sum
from prokop.data.counts import Counts
from prokop.data.places import holidays as calendar
from prokop.data.places.holidays import Holiday

_COLLAPSE = 0.6  # Of the usual number of tests.
_FEWEST_USUAL_TESTS = 20
_SCATTERS = 4  # A fall must also be this many times the place's median miss.


def holidays(counts: Counts, first: dt.date, last: dt.date) -> list[Holiday]:
    """The closures that touch these dates, if the places are Bangladesh's.

    Give the whole table: one place, or a sum called "All regions", may not show where it is.
    """
    return calendar.between(first, last) if calendar.observed_in(counts.regions) else []


def on_holiday(counts: Counts, days: int) -> Array:
    """For each of `days` days from the table's start, which may run past its end."""
    observed = calendar.observed_in(counts.regions)
    return calendar.closed(counts.start, days) if observed else np.zeros(days, bool)


def collapsed(counts: Counts) -> Array:
    """Reports with far fewer tests than on the same weekday of the three weeks before."""
    if "tests" not in counts.series:
        return np.zeros(counts.cases.shape, bool)
    span = counts.span("tests")
    # Fewer tests than cases is a gap in the record of tests.
    gap = (counts.series["tests"] < counts.cases) | (counts.series["tests"] < 0)
    tests = np.where(gap, np.nan, ratio(counts.series["tests"], span))
    weeks = np.sort([lagged(tests, days) for days in (7, 14, 21)], axis=0)
    usual = np.where(np.isnan(weeks[2]), weeks[0], weeks[1])
    known = np.isfinite(tests) & (usual * span >= _FEWEST_USUAL_TESTS)
    tests, usual = np.where(known, tests, 0), np.where(known, usual, 0)
    # Where single days are erratic, three together can still show a collapse.
    today = ratio(tests, usual)
    lately = ratio(trailing_sum(tests, 3), trailing_sum(usual, 3))
    return (today < _COLLAPSE) & (_stands_out(today) | _stands_out(lately))


def disrupted(counts: Counts) -> Array:
    """(days, places): holidays and collapses in testing. No day depends on a later one."""
    return on_holiday(counts, len(counts))[:, None] | collapsed(counts)


def _stands_out(share: Array) -> Array:
    miss = np.abs(np.log(np.maximum(share, 0.01)))
    scatter = pd.DataFrame(lagged(miss, 7)).rolling(56, min_periods=4).median().fillna(0)
    return (share < _COLLAPSE) & (miss > _SCATTERS * scatter.to_numpy())
