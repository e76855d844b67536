"""What usually happens at this time of year, from earlier years or from a calendar.

Arrays are (weeks, places), in log(1 + count). No week's row depends on a later week.
"""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import convolve1d

from prokop.arrays import Array, lagged, ratio, trailing_sum
from prokop.models.forecast.calendar import WEEKS_A_YEAR, WEEKS_DESCRIBED, YEARS_FITTED

_MOST_YEARS = 10
_WEIGHT_KEPT = 0.85  # Seasons drift, so each year counts for this share of the year after it.
_NEIGHBOURS = np.array([1, 2, 3, 4, 3, 2, 1.0])  # A season comes some weeks early or late.


class Season(NamedTuple):
    step: Array  # The usual change into each week.
    ahead: Array  # (weeks asked for, WEEKS_DESCRIBED, places): the usual change from each week on.
    years: Array  # How many earlier years it rests on.
    agreement: Array  # 1 where all those years moved alike, and 0 where they cancel out.


def of_earlier_years(logs: Array, weeks: Array) -> Season:
    padded = np.concatenate([logs, np.full((WEEKS_DESCRIBED, logs.shape[1]), np.nan)])
    steady = _without_spikes(padded)
    steps = _smoothed((steady - lagged(steady, 1)).clip(-2.5, 2.5))
    usual, years = earlier_mean(steps)
    usual = np.nan_to_num(usual)
    total = np.cumsum(usual, axis=0)
    ahead = total[weeks[:, None] + np.arange(1, WEEKS_DESCRIBED + 1)] - total[weeks][:, None]
    # Over one year, the size of the years' mean step against the mean size of their own steps.
    of_mean, of_each = (
        trailing_sum(size, 52)[WEEKS_DESCRIBED:] for size in (usual**2, earlier_mean(steps**2)[0])
    )
    years = years[: len(logs)]
    agreement = ratio(of_mean, of_each, otherwise=0) * (years > 1)
    return Season(usual[: len(logs)], ahead, years, agreement)


def with_calendar(season: Season, calendar: Array, weeks: Array) -> Season:
    """The calendar stands in for the earlier years, in the weeks where it is not NaN."""
    used = np.isfinite(calendar[:, :1])
    ahead = np.cumsum(calendar[weeks, 1:], axis=1)[..., None]
    return Season(
        np.where(used, calendar[:, :1], season.step),
        np.where(used[weeks][:, None], ahead, season.ahead),
        np.where(used, YEARS_FITTED, season.years),
        np.where(used, 0, season.agreement),
    )


def usual_level(logs: Array) -> Array:
    return earlier_mean(_smoothed(logs))[0]


def earlier_mean(values: Array) -> tuple[Array, Array]:
    """The mean of the same week in earlier years, and how many years have that week."""
    known, filled = np.isfinite(values), np.nan_to_num(values)
    total, weight, years = np.zeros((3, *values.shape))
    for year in range(1, _MOST_YEARS + 1):
        back = round(WEEKS_A_YEAR * year)
        total[back:] += _WEIGHT_KEPT**year * filled[:-back]
        weight[back:] += _WEIGHT_KEPT**year * known[:-back]
        years[back:] += known[:-back]
    return ratio(total, weight), years


def _without_spikes(logs: Array) -> Array:
    """The median of each week and its two neighbours."""
    before, after = lagged(logs, 1), lagged(logs[::-1], 1)[::-1]
    low, high = np.minimum(before, after), np.maximum(before, after)
    return np.where(np.isnan(low), logs, np.clip(logs, low, high))


def _smoothed(values: Array) -> Array:
    total, weight = (
        convolve1d(v, _NEIGHBOURS, axis=0, mode="constant")
        for v in (np.nan_to_num(values), np.isfinite(values) * 1.0)
    )
    return ratio(total, weight)
