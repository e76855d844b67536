"""Fits a calendar for each year, to the years before it."""

from pathlib import Path

import numpy as np
import pandas as pd

from prokop.arrays import Array
from prokop.data.counts import Counts
from prokop.data.learned.dengue_calendar import Calendar
from prokop.data.places.gazetteer import NATION, POPULATIONS
from prokop.models import alerts
from prokop.models.forecast import calendar

MONTHLY_FILE = "bangladesh_dengue_monthly.csv"  # year,month,cases
_MONTHS = range(1, 13)
_FEWEST_YEARS = 2


def of_bangladesh(folder: Path, daily: Counts) -> list[Calendar]:
    """From the monthly file, and from the daily counts for the whole years after it."""
    monthly = pd.read_csv(folder / MONTHLY_FILE).pivot(index="year", columns="month")["cases"]
    dates = pd.DatetimeIndex(daily.dates)
    later = pd.Series(daily.cases[:, 0]).groupby([dates.year, dates.month]).sum().unstack()
    totals = pd.concat([monthly, later.loc[monthly.index.max() + 1 : daily.end.year - 1]])
    size = calendar.YEARS_FITTED
    spans = (range(last + 1 - size, last + 1) for last in totals.index[size - 1 :])
    blocks = {years: totals.loc[list(years)].to_numpy(float) for years in spans}
    return [
        Calendar(years, calendar.fit(each), _thresholds(each)) for years, each in blocks.items()
    ]


def _thresholds(monthly: Array) -> Array:
    """The seasonal alert threshold in the middle of each month of the next year, per million."""
    weeks_a_month = calendar.WEEKS_A_YEAR / len(_MONTHS)
    middles = (np.arange(monthly.size + len(_MONTHS)) + 0.5) * weeks_a_month
    weeks = np.arange(round(middles[-1]) + 1)
    weekly = np.interp(weeks, middles[: monthly.size], monthly.ravel() / weeks_a_month)
    weekly[weeks >= monthly.size * weeks_a_month] = np.nan
    threshold = alerts.seasonal_threshold(weekly[:, None])[:, 0]
    return threshold[middles[monthly.size :].round().astype(int)] * 1e6 / POPULATIONS[NATION]


def weekly_steps(weekly: Array, ends: Array, wanted: Array) -> Array:
    """What a calendar of this series would say in the `wanted` weeks. NaN in its first years."""
    dates = pd.DatetimeIndex(ends - 3)
    means = pd.Series(weekly).groupby([dates.year, dates.month]).mean().unstack()
    monthly = means.reindex(columns=_MONTHS).dropna() * calendar.WEEKS_A_YEAR / len(_MONTHS)
    years = pd.DatetimeIndex(wanted).year
    terms = np.full((len(wanted), calendar.TERMS), np.nan)
    for year in years.unique():
        earlier = monthly[monthly.index < year].to_numpy()[-calendar.YEARS_FITTED :]
        if len(earlier) >= _FEWEST_YEARS:
            terms[years == year] = calendar.fit(earlier)
    return calendar.weekly_steps(terms, wanted)
