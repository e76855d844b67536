"""The Rt paper's tables: by week, by lockdown phase, and by district."""

import datetime as dt
from collections.abc import Sequence

import numpy as np
import pandas as pd

from prokop.arrays import Array, lagged, ratio
from prokop.data.counts import Counts
from prokop.data.dataset import Phase
from prokop.models.rt.estimate import Estimate

_NUMBERS = ["rt", "lower", "upper"]


def growth_factor(counts: Counts) -> Array:
    """Each day's new cases over the day before's."""
    daily = counts.daily()
    return np.where(daily >= 0, ratio(daily, lagged(daily, 1)), np.nan)


def by_day(counts: Counts, found: Estimate, place: str) -> pd.DataFrame:
    column = counts.regions.index(place)
    numbers = {name: getattr(found, name)[:, column] for name in _NUMBERS}
    growth = growth_factor(counts.select([place]))[:, 0]
    return pd.DataFrame({**numbers, "growth": growth}, index=pd.DatetimeIndex(counts.dates))


def by_week(days: pd.DataFrame) -> pd.DataFrame:
    """Means from Saturday to Friday, as in the paper, indexed by the Saturday."""
    weeks = days[_NUMBERS].resample("W-SAT", closed="left", label="left").mean()
    return weeks.assign(change=_relative_change(weeks["rt"]))


def by_phase(days: pd.DataFrame, phases: Sequence[Phase]) -> pd.DataFrame:
    rows = []
    for phase in phases:
        part = days.loc[pd.Timestamp(phase.first) : pd.Timestamp(phase.last)]
        spread = part["rt"].describe()
        # The paper counts a day whose growth factor is undefined as 0.
        rows.append({**spread, "growth": part["growth"].fillna(0).mean()})
    table = pd.DataFrame(rows, index=[phase.name for phase in phases])
    return table.assign(change=_relative_change(table["mean"]))


def ranking(counts: Counts, found: Estimate, first: dt.date, last: dt.date) -> pd.DataFrame:
    """Each region's mean Rt and mean interval over the dates, highest first."""
    period = slice(counts.day(first), counts.day(last) + 1)
    means = {name: pd.DataFrame(getattr(found, name)[period]).mean() for name in _NUMBERS}
    table = pd.DataFrame(means).set_axis(list(counts.regions))
    return table.dropna().sort_values("rt", ascending=False, kind="stable")


def _relative_change(values: pd.Series) -> Array:
    return ratio(values.to_numpy(), lagged(values.to_numpy(), 1)) - 1
