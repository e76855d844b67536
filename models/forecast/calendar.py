"""A disease's usual year, as a smooth curve of log cases that is fitted to monthly totals.

The curve is a sum of sines and cosines, and its `terms` are their sizes. It has a shape and no
level, so one calendar serves a nation, a district or a hospital.
"""

import numpy as np

from prokop.arrays import Array

YEARS_FITTED = 5
WEEKS_A_YEAR = 365.25 / 7
WEEKS_DESCRIBED = 20  # How far ahead the forecast looks in the usual year.
_WAVES = np.arange(1, 4)
TERMS = 2 * len(_WAVES)
_MONTH_MIDDLES = (np.arange(12) + 0.5) / 12
# Seasons drift, so each year counts for this share of the year after it.
_WEIGHT_KEPT = 0.75


def fit(monthly: Array) -> Array:
    """The terms, from the (years, 12) totals of the latest years, oldest first."""
    logs = np.log1p(monthly * 12 / WEEKS_A_YEAR)
    usual = np.average(logs, axis=0, weights=_WEIGHT_KEPT ** np.arange(len(logs))[::-1])
    return np.linalg.lstsq(_waves(_MONTH_MIDDLES), usual - usual.mean())[0]


def weekly_steps(terms: Array, week_ends: Array) -> Array:
    """(weeks, 1 + WEEKS_DESCRIBED): the usual change in log cases into a week, and each after it.

    `terms` has a row for each week, since a week may only use the years before its own.
    """
    day_of_year = (week_ends - week_ends.astype("datetime64[Y]")).astype(float)
    middles = (day_of_year[:, None] - 2.5) / 7 + np.arange(-1, WEEKS_DESCRIBED + 1)
    return np.diff((_waves(middles / WEEKS_A_YEAR) * terms[:, None]).sum(axis=2))


def monthly_shares(terms: Array) -> Array:
    cases = np.exp(_waves(_MONTH_MIDDLES) @ terms)
    return cases / cases.sum()


def _waves(share_of_year: Array) -> Array:
    angles = 2 * np.pi * share_of_year[..., None] * _WAVES
    return np.concatenate([np.sin(angles), np.cos(angles)], axis=-1)
