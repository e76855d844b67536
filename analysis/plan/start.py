"""Where a group of places stood on one day, from the data up to that day alone."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from prokop.analysis.cache import cached
from prokop.analysis.forecast import forecasts
from prokop.analysis.forecast.origins import FEWEST_WEEKS
from prokop.analysis.forecast.place_group import PlaceGroup
from prokop.analysis.forecast.weeks import Weeks
from prokop.analysis.plan import census, hospital_rates
from prokop.analysis.trends import rt
from prokop.arrays import Array
from prokop.errors import InputError
from prokop.models import course
from prokop.models.forecast.network import Network
from prokop.text import _, formats

_PAST_WEEKS = 12
_IMMUNE_DAYS = 365
_RT_DAYS = 420  # The filter has long forgotten earlier days, and ten years would take it seconds.
_HELD_GROWTH = (-0.15, 0.3)


@dataclass(frozen=True)
class Start:
    """Places are the last axis, but for the quantiles' levels."""

    date: dt.date
    places: tuple[str, ...]
    populations: Array
    past: Array  # Cases a day, smoothed, without backlogs and holiday dips.
    last_week: Mapping[str, Array]  # Cases and deaths as reported. NaN where they were not.
    likely: Mapping[str, Array]  # Their quantiles of log(1 + count), by week ahead.
    rt: Array  # As on the map. NaN with too few cases.
    growth: Array  # A day. A place with too few cases has the whole's.
    cases_so_far: Array  # In the last year, since older immunity has waned.
    rates: Mapping[str, hospital_rates.Value]
    calendar_note: str = ""

    @property
    def own_growth(self) -> Array:
        return np.isfinite(self.rt)

    def select(self, places: Sequence[str]) -> "Start":
        position = {place: column for column, place in enumerate(self.places)}
        at = [position[place] for place in places]
        return Start(
            self.date,
            tuple(places),
            self.populations[at],
            self.past[:, at],
            {name: values[at] for name, values in self.last_week.items()},
            {name: values[:, at] for name, values in self.likely.items()},
            self.rt[at],
            self.growth[at],
            self.cases_so_far[at],
            {
                key: hospital_rates.Value(*(part[at] for part in value))
                for key, value in self.rates.items()
            },
            self.calendar_note,
        )


@cached
def of(
    group: PlaceGroup,
    date: dt.date,
    method: rt.Method,
    usual: Mapping[str, float],
    given: Mapping[str, float],
) -> Start:
    return observe(group, date, method, usual, given)


def observe(
    group: PlaceGroup,
    date: dt.date,
    method: rt.Method,
    usual: Mapping[str, float],
    given: Mapping[str, float],
    networks: Sequence[Network] = (),
) -> Start:
    if group.counts.day(date) + 1 < 7 * FEWEST_WEEKS:
        message = _(
            "A plan needs {needed} whole weeks of data. The first day that has them is {date}.",
            needed=formats.number(FEWEST_WEEKS),
            date=formats.date(group.counts.date(7 * FEWEST_WEEKS - 1)),
        )
        raise InputError(message, "plan_date")
    counts = group.counts.between(group.counts.start, date)
    whole = group.whole.between(counts.start, date)
    weeks, both = replace(group.weeks, counts=counts, to_the_end=True), counts.beside(whole)
    origin, likely, last_week = [len(weeks.ends) - 1], {}, {}
    for name in filter(counts.has, ("cases", "deaths")):
        last_week[name] = weeks.totals(name)[-1]
        logs = forecasts.default_logs(weeks, origin, name, networks)[0]
        likely[name] = np.where(np.isnan(last_week[name])[:, None], np.nan, logs)
    past = np.hstack([_smoothed(replace(weeks, counts=part)) for part in (counts, whole)])
    filtered = replace(method, name="renewal")  # The others are too sure of noisy counts.
    since = max(counts.start, date - dt.timedelta(_RT_DAYS))
    today = [
        rt.estimate(part.between(since, date).without("imported"), filtered, counts.regions).rt[-1]
        for part in (counts, whole)
    ]
    growth, wider = (filtered.growth(value).clip(*_HELD_GROWTH) for value in today)
    known = {**usual, **given}
    both = census.completed(both, known["hospital_share"] == 1, known["hospital_days"])
    recent = both.between(date - dt.timedelta(7 * _PAST_WEEKS - 1), date)
    values = hospital_rates.estimate(recent, past, usual, given)
    return Start(
        date,
        counts.regions,
        group.populations,
        past[:, :-1],
        {"cases": np.full(len(growth), np.nan)} | last_week,
        likely,
        today[0],
        np.where(np.isnan(growth), np.nan_to_num(wider), growth),
        np.nansum(counts.cases[-_IMMUNE_DAYS:], axis=0).clip(0),
        {
            key: hospital_rates.Value(*(part[:-1] for part in value))
            for key, value in values.items()
        },
        forecasts.calendar_note(weeks, origin[0]),
    )


def _smoothed(weeks: Weeks) -> Array:
    weekly = forecasts.history_of(weeks, "cases").weekly
    weekly = weekly[np.arange(len(weekly) - _PAST_WEEKS, len(weekly)).clip(0)]
    for order in (slice(None), slice(None, None, -1)):  # A missing week is like its neighbour.
        rows = weekly[order]
        for week in range(1, len(rows)):
            rows[week] = np.where(np.isnan(rows[week]), rows[week - 1], rows[week])
    weekly = np.nan_to_num(weekly)
    return course.by_day(weekly, weekly[0])
