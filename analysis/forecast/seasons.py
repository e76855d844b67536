"""The same weeks of earlier years, and the months in which the peak usually comes."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from prokop.analysis.forecast.weeks import Weeks
from prokop.arrays import Array
from prokop.data.diseases import DISEASES
from prokop.models.forecast.network import WEEKS_AHEAD
from prokop.models.forecast.scores import HORIZONS
from prokop.models.rt.estimate import FEWEST_CASES

_MOST_YEARS = 5  # More lines than this cannot be told apart, and seasons drift over the years.
_WEEKS_A_YEAR = 365.25 / 7
_FEWEST_WEEKS_IN_A_YEAR = 44  # With fewer, the year's peak may be among the missing weeks.
# A peak is the highest week for two months on either side. Otherwise the end of a large season
# would count as the peak of the next year, in its January.
_PEAK_WINDOW = 17
_SHARE_OF_PEAKS = 0.75
_SHARE_OF_CASES = 0.5
_MOST_MONTHS = 5  # A longer stretch of the year says nothing useful about the peak.


class Months(NamedTuple):
    """A run of months, numbered from 1. It may cross New Year."""

    first: int
    length: int

    @property
    def last(self) -> int:
        return (self.first + self.length - 2) % 12 + 1

    def holds(self, month: int) -> bool:
        return (month - self.first) % 12 < self.length


def weeks_ahead(disease: str) -> int:
    """How far the page forecasts. Beyond four weeks, only a season gives it enough to go on."""
    return WEEKS_AHEAD if DISEASES[disease].seasonal else HORIZONS


def earlier_years(weeks: Weeks, weekly: Array, origin: int, shown: Array) -> dict[int, Array]:
    """By year, one place's totals at the same time of year as the weeks numbered in `shown`.

    Nothing after the origin is used. A year is left out if it has no counts of its own.
    """
    known = np.r_[weekly[: origin + 1], np.nan]
    reported = set(_years(_dated(weeks, weekly, origin).dropna()))
    this_year, found = weeks.date(origin).year, {}
    for back in range(_MOST_YEARS, 0, -1):
        same = shown - round(back * _WEEKS_A_YEAR)
        totals = known[np.where((same >= 0) & (same <= origin), same, -1)]
        if this_year - back in reported and np.isfinite(totals).sum() > 1:
            found[this_year - back] = totals
    return found


def whole_years(weeks: Weeks, weekly: Array, origin: int) -> list[int]:
    """The recent years before the origin's in which nearly every week was reported."""
    totals, this_year = _dated(weeks, weekly, origin).dropna(), weeks.date(origin).year
    return [
        year
        for year in range(this_year - _MOST_YEARS, this_year)
        if (_years(totals) == year).sum() >= _FEWEST_WEEKS_IN_A_YEAR
    ]


def peak_months(weeks: Weeks, weekly: Array, origin: int) -> dict[int, int]:
    """The month of each whole earlier year's peak. A year with very few cases has none."""
    totals = _dated(weeks, weekly, origin)
    highest_near = totals.rolling(_PEAK_WINDOW, center=True, min_periods=1).max()
    peaks = totals[(totals == highest_near) & (totals >= FEWEST_CASES)]
    by_year = {year: peaks[_years(peaks) == year] for year in whole_years(weeks, weekly, origin)}
    return {year: found.idxmax().month for year, found in by_year.items() if len(found)}


def usual_peak(months: list[int]) -> Months | None:
    """The months that hold all these peaks or, if those are spread too far, most of them."""
    peaks = np.bincount(months, minlength=13)[1:]
    return _shortest_run(peaks, 1) or _shortest_run(peaks, _SHARE_OF_PEAKS)


def busiest_months(shares: Array) -> Months | None:
    """The fewest months in a row that hold more than half of a year's cases."""
    return _shortest_run(shares, _SHARE_OF_CASES)


def _shortest_run(by_month: Array, share: float) -> Months | None:
    for length in range(1, _MOST_MONTHS + 1):
        held = by_month[(np.arange(12)[:, None] + np.arange(length)) % 12].sum(axis=1)
        if held.max() >= share * by_month.sum():
            return Months(int(held.argmax()) + 1, length)
    return None


def _years(totals: pd.Series) -> Array:
    return pd.DatetimeIndex(totals.index).year.to_numpy()


def _dated(weeks: Weeks, weekly: Array, origin: int) -> pd.Series:
    """The totals up to the origin, by the last day of each week."""
    return pd.Series(
        weekly[: origin + 1], pd.date_range(weeks.date(0), periods=origin + 1, freq="7D")
    )
