"""Likely courses from past dates, scored against what was then reported."""

import datetime as dt
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from prokop.analysis.forecast.backtest import miss, width
from prokop.analysis.forecast.weeks import Weeks
from prokop.analysis.plan import advice, census, demand
from prokop.analysis.plan.data_plan import DataPlan
from prokop.arrays import Array
from prokop.data.counts import Counts
from prokop.data.dataset import Dataset
from prokop.models.forecast.network import WEEKS_AHEAD, Network
from prokop.models.forecast.scores import LEVELS, covers, weighted_interval_score

_FEWEST = 10
_SERIES = {"cases": "cases", "deaths": "deaths", "beds": "in_hospital"}


def marks(
    dataset: Dataset,
    places: Sequence[str],
    dates: Iterable[dt.date],
    networks: Sequence[Network] = (),
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each band with a known outcome, and one for each level that was advised."""
    bands, advised = [], []
    counts = dataset.nation if places[0] == dataset.whole else dataset.places
    for date in dates:
        plan = DataPlan.read(dataset, places, {"plan_date": str(date)}, networks)
        loads, seen = plan.run("likely"), counts.select(plan.start.places)
        seen = census.completed(
            seen, plan.disease.cases_are_admissions, plan.disease.hospital_days.value
        )
        for quantity in (q for q, name in _SERIES.items() if seen.has(name)):
            weekly = _weekly(seen, _SERIES[quantity], date)
            draws, past, later = (
                demand.by_week(quantity, loads[quantity]),
                *np.split(weekly, [-WEEKS_AHEAD]),
            )
            bands += [_bands(draws, past, later).assign(quantity=quantity)]
            paths, outcome = draws[: advice.DAYS // 7], later[: advice.DAYS // 7]
            if quantity == "beds":  # A ward can overflow on any day.
                paths = loads["beds"][: advice.DAYS + 1]
                days = seen.between(plan.day(1), plan.day(advice.DAYS))
                outcome = days.series["in_hospital"]
            advised += [_enough(paths, past[-1], outcome).assign(quantity=quantity)]
    return pd.concat(bands).dropna(subset="miss"), pd.concat(advised)


def _weekly(counts: Counts, name: str, date: dt.date) -> Array:
    through = counts.between(counts.start, date + dt.timedelta(7 * WEEKS_AHEAD))
    weeks = Weeks(through, to_the_end=True)
    return through.series[name][weeks.ends] if name == "in_hospital" else weeks.totals(name)


def _bands(draws: Array, past: Array, later: Array) -> pd.DataFrame:
    ours, outcome = demand.quantiles(draws, LEVELS).round(), np.log1p(later)
    columns = {
        "weeks": np.broadcast_to(np.arange(1, WEEKS_AHEAD + 1)[:, None], later.shape),
        "held": covers(ours, later.round(), 0.9),
        "score": weighted_interval_score(np.log1p(ours), outcome),
        "no_change": weighted_interval_score(_no_change(np.log1p(past)), outcome),
        "width": width(ours),
        "miss": miss(ours, later),
        "miss_of_today": np.abs(past[-1] - later) / np.maximum(later, 1),
    }
    columns["score"][np.isnan(columns["no_change"])] = np.nan  # Compare like with like.
    return pd.DataFrame({name: values.ravel() for name, values in columns.items()})


def _no_change(logs: Array) -> Array:
    """Today's level, spread by all places' past changes over as many weeks, and their negatives."""
    spreads = np.full((WEEKS_AHEAD, 1, len(LEVELS)), np.nan)
    for weeks in range(1, WEEKS_AHEAD + 1):
        changes = logs[weeks:] - logs[:-weeks]
        if len(known := changes[np.isfinite(changes)]):
            spreads[weeks - 1] = np.quantile([known, -known], LEVELS)
    return np.maximum(logs[-1][:, None] + spreads, 0)


def _enough(paths: Array, today: Array, later: Array) -> pd.DataFrame:
    """The advice against the highest level of its four weeks. Tiny outbreaks would flatter it."""
    advised, highest = np.maximum(advice.enough_so_far(paths)[-1], today), np.fmax.reduce(later)
    known = (np.isfinite(later).mean(axis=0) >= 0.75) & (today >= _FEWEST)
    marks = {"enough": highest <= advised, "spare": advised / np.maximum(highest, 1)}
    return pd.DataFrame(marks | {"as_today": highest <= today})[known]
