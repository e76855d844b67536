"""Alert levels from weekly cases. Arrays are (weeks, places), and no week looks at a later one."""

from enum import IntEnum

import numpy as np

from prokop.arrays import Array, lagged, ratio, trailing_sum
from prokop.models.forecast.calendar import WEEKS_A_YEAR

FEWEST_SEASONS, MOST_SEASONS = 3, 5
FEWEST_CASES = 5  # In a week. Under a low threshold, fewer would raise an alarm by chance.
_NEARBY_WEEKS = 2  # A season comes a little early or late.
_EPIDEMIC_YEAR = 2  # Times the median year. Such a year would raise the threshold for all others.
_MATTERS = 0.5  # Of the threshold. Growth from a lower level is the ordinary start of a season.
_CLEAR_GROWTH = 2  # Standard deviations.
_FORTNIGHT_NOISE = 0.2  # Of the log, beyond that of counting.


class Level(IntEnum):
    UNKNOWN = 0
    USUAL = 1
    WATCH = 2
    EPIDEMIC = 3


class Reason(IntEnum):
    NO_REPORT = 0
    NO_THRESHOLD = 1
    UNDER = 2
    TOO_FEW = 3
    GROWING = 4
    OVER_ONCE = 5
    NEAR_CLUSTER = 6
    OVER_TWICE = 7
    CLUSTER = 8


LEVEL_OF_REASON = np.repeat(list(Level), [2, 2, 3, 2])


def seasonal_threshold(weekly: Array) -> Array:
    """The mean plus two standard deviations of the same weeks in the last five ordinary years.

    It is at least twice the median year's mean week. NaN with fewer than three earlier years.
    """
    known = np.isfinite(weekly)

    def in_earlier_years(values: Array, reach: int) -> Array:
        """(years, weeks, places): the sum over the weeks within `reach` of the same week."""
        sums = trailing_sum(values, 2 * reach + 1)
        years = range(1, MOST_SEASONS + 1)
        return np.stack([lagged(sums, round(WEEKS_A_YEAR * y) - reach, 0) for y in years])

    weeks, total, squares = (in_earlier_years(v, _NEARBY_WEEKS) for v in (known, weekly, weekly**2))
    weeks_of_year = in_earlier_years(known, 26)
    seen = (weeks > 0) & (weeks_of_year >= 26)
    mean_week = np.where(seen, ratio(in_earlier_years(weekly, 26), weeks_of_year), np.inf)
    ordered, years = np.sort(mean_week, axis=0), seen.sum(axis=0, keepdims=True)
    middle = [np.take_along_axis(ordered, at, 0)[0] for at in ((years - 1) // 2, years // 2)]
    ceiling = _EPIDEMIC_YEAR * np.where(years[0] >= FEWEST_SEASONS, np.mean(middle, axis=0), np.nan)
    ordinary = seen & ((mean_week < ceiling) | (mean_week == 0))
    n, total, squares = ((values * ordinary).sum(axis=0) for values in (weeks, total, squares))
    variance = ratio(squares - ratio(total**2, n), n - 1, otherwise=0)
    return np.maximum(ratio(total, n) + 2 * np.sqrt(variance.clip(0)), ceiling)


def against_threshold(weekly: Array, threshold: Array, fewest: float = FEWEST_CASES) -> Array:
    """Each week's `Reason`. A week with no report does not end an epidemic, nor begin one."""
    over = (weekly > threshold) & (weekly >= fewest)
    last_known = np.maximum.accumulate(
        np.where(np.isnan(weekly), 0, np.arange(len(weekly))[:, None])
    )
    over_before = lagged(np.take_along_axis(over, last_known, axis=0), 1, fill=0) > 0
    matters = (weekly >= _MATTERS * threshold) & (weekly >= fewest)
    reasons = {
        Reason.NO_REPORT: np.isnan(weekly),
        Reason.NO_THRESHOLD: np.isnan(threshold),
        Reason.OVER_TWICE: over & over_before,
        Reason.OVER_ONCE: over,
        Reason.GROWING: matters & _clearly_growing(weekly),
        Reason.TOO_FEW: weekly > threshold,
    }
    return np.select(list(reasons.values()), list(reasons), Reason.UNDER).astype(np.int8)


def against_cluster(weekly: Array, cases: int, weeks: int) -> Array:
    """Each week's `Reason`, where so many cases within so many weeks are an outbreak at once."""
    recent = trailing_sum(weekly, weeks).round()
    reasons = {
        Reason.NO_REPORT: np.isnan(weekly),
        Reason.CLUSTER: recent >= cases,
        Reason.NEAR_CLUSTER: recent >= _MATTERS * cases,
    }
    return np.select(list(reasons.values()), list(reasons), Reason.UNDER).astype(np.int8)


def _clearly_growing(weekly: Array) -> Array:
    """The last two weeks against the two before, and not falling in the last."""
    now = weekly + lagged(weekly, 1) + 0.5
    before = lagged(now, 2)
    noise = np.sqrt(1 / now + 1 / before + _FORTNIGHT_NOISE**2)
    return (np.log(now / before) > _CLEAR_GROWTH * noise) & (weekly >= lagged(weekly, 1))
