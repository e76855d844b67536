"""Sample paths for every place that is asked for, even one with little or no data."""

import datetime as dt
import zlib
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from prokop.analysis import nowcast
from prokop.analysis.forecast import forecasts, sample_paths
from prokop.analysis.forecast.origins import FEWEST_WEEKS
from prokop.analysis.forecast.weeks import Weeks
from prokop.arrays import Array
from prokop.data.counts import Counts
from prokop.data.dataset import Dataset
from prokop.data.places import holidays
from prokop.errors import InputError
from prokop.models.forecast.network import WEEKS_AHEAD

_FALLBACK_WEEKS = 52
# An assumption: the standard deviation of a week's change in log cases, in the fallback.
_FALLBACK_STEP = 0.25


class Samples(NamedTuple):
    paths: Array  # (weeks, places, paths), in whole cases.
    by_fallback: list[str]


def weekly_cases(
    counts: Counts, places: Sequence[str], ends: Sequence[dt.date], disease: str, local: bool
) -> Samples:
    """For the weeks with these last days, from the weekly counts before the first of them.

    `local` says that the places are in Bangladesh, where their names do not show it.
    """
    last = min(counts.end, min(ends) - dt.timedelta(7))
    _check_weeks(counts, ends, last)
    weeks = _weeks(counts.between(counts.start, last), disease, local)
    totals = weeks.totals()
    asked = np.array([(end - weeks.date(0)).days // 7 for end in ends])
    learned = _from_latest_reports(weeks, counts.regions, asked)
    own_weeks = dict(zip(counts.regions, totals.T, strict=True))
    paths = [
        learned[place]
        if place in learned
        else _fallback(place, own_weeks.get(place, totals[:0]), totals, asked - len(totals) + 1)
        for place in places
    ]
    return Samples(np.stack(paths, axis=1).round(), [p for p in places if p not in learned])


def _check_weeks(counts: Counts, ends: Sequence[dt.date], last: dt.date) -> None:
    if (ends[0] - counts.end).days % 7:
        raise InputError(
            "The past and the future weeks end on different days. Use one kind of week."
        )
    if not np.isfinite(counts.cases[: max(counts.day(last) + 1, 0)]).any():
        raise InputError("No place has a count before the weeks asked for. Give earlier data.")
    if (ahead := (max(ends) - last).days // 7) > WEEKS_AHEAD:
        raise InputError(
            f"Prokop forecasts up to {WEEKS_AHEAD} weeks ahead, not {ahead}. Ask for fewer weeks."
        )


def _weeks(counts: Counts, disease: str, local: bool) -> Weeks:
    if local and not holidays.surely_in_bangladesh(counts.regions):
        # Eid and the dengue calendar go by the places' names. A Bangla word brings both.
        counts = replace(counts, regions=tuple(f"{name} বাংলাদেশ" for name in counts.regions))
    reported = nowcast.completed(Dataset("file", counts, disease=disease)).regions
    in_bangladesh = holidays.surely_in_bangladesh(counts.regions)
    return Weeks(reported.between(counts.start, counts.end), True, disease, in_bangladesh)


def _from_latest_reports(weeks: Weeks, names: Sequence[str], asked: Array) -> dict[str, Array]:
    """The default forecast's (weeks, paths), from each place's own last reported week."""
    reported = np.isfinite(weeks.totals())
    latest = len(reported) - 1 - reported[::-1].argmax(axis=0)
    usable = (reported.sum(axis=0) >= FEWEST_WEEKS) & (asked.min() - latest <= WEEKS_AHEAD)
    if not usable.any():
        return {}
    origins, origin_of = np.unique(latest[usable], return_inverse=True)
    made = forecasts.default_counts(weeks, origins.tolist(), "cases", weeks_ahead=WEEKS_AHEAD)
    found = {}
    for column, origin in zip(np.flatnonzero(usable).tolist(), origin_of, strict=True):
        quantiles = made[origin][:, [column]]
        if np.isfinite(quantiles).all():
            # After blank weeks, the last ones asked for may lie beyond the forecast's last week.
            ahead = np.minimum(asked - latest[column], WEEKS_AHEAD)
            found[names[column]] = sample_paths.weekly(quantiles, [names[column]])[ahead - 1, 0]
    return found


def _fallback(place: str, own: Array, everyone: Array, ahead: Array) -> Array:
    """Each path wanders from one of the place's reported weeks, or else from one of any place's."""
    past = own[np.isfinite(own)][-_FALLBACK_WEEKS:]
    if not len(past):
        past = everyone[np.isfinite(everyone)][-_FALLBACK_WEEKS * everyone.shape[1] :]
    random = np.random.default_rng(zlib.crc32(place.encode(errors="replace")))
    # The half lets a week with no cases be followed by some.
    level = random.gamma(random.choice(past, sample_paths.DRAWS) + 0.5)
    steps = random.normal(0, _FALLBACK_STEP, (WEEKS_AHEAD, sample_paths.DRAWS))
    return random.poisson(level * np.exp(steps.cumsum(axis=0)))[ahead - 1]
