"""A seeded, simulated outbreak over the 64 districts, for when the real data is not at hand."""

import datetime as dt
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.special import gammainc

from prokop.arrays import Array, lagged
from prokop.data.counts import Counts
from prokop.data.dataset import Dataset
from prokop.data.places.gazetteer import DISTRICTS

_START = dt.date(2020, 3, 8)
_DAYS = 399
_SERIAL_MEAN, _SERIAL_SD = 4.0, 2.9
# Monday first. Fewer people are tested on Fridays.
_WEEKDAY_CYCLE = np.array([1.1, 1.1, 1.05, 1.0, 0.6, 1.05, 1.1])
_NOISE_SIZE = 15
# Peak day, days to rise, days to fall, and daily cases per million at the peak.
_WAVES = ((95, 9, 24, 26), (255, 16, 20, 11), (405, 11, 20, 40))


class Outbreak(NamedTuple):
    dataset: Dataset
    true_rt: Array


@cache
def outbreak(seed: int = 2020) -> Outbreak:
    random = np.random.default_rng(seed)
    expected = _expected_cases(random)
    cycle = _WEEKDAY_CYCLE[(np.arange(_DAYS) + _START.weekday()) % 7, None]
    noise = random.gamma(_NOISE_SIZE, 1 / _NOISE_SIZE, expected.shape)
    cases = random.poisson(expected * cycle * noise)
    deaths = random.binomial(cases, 0.015)
    series = {
        "cases": cases * 1.0,
        "deaths": lagged(deaths, 10, fill=0),
        "recovered": lagged(cases - deaths, 21, fill=0),
        "tests": cases + random.poisson((12 * expected**0.7 + 3) * cycle) * 1.0,
    }
    reported = random.random(cases.shape) > 0.01
    districts = Counts(
        _START,
        tuple(DISTRICTS),
        {name: np.where(reported, series[name], np.nan) for name in ("cases", "tests")},
    )
    nation = Counts(_START, tuple(DISTRICTS), series).summed({"Bangladesh": list(DISTRICTS)})
    return Outbreak(Dataset("simulated", districts, reported_nation=nation), _true_rt(expected))


def _expected_cases(random: np.random.Generator) -> Array:
    """Three waves that reach each district at its own time, and dense districts hardest."""
    population = np.array([d.population for d in DISTRICTS.values()])
    density = population / np.array([d.area_km2 for d in DISTRICTS.values()])
    day = np.arange(_DAYS)[:, None]
    per_million = np.zeros((_DAYS, len(population)))
    for peak, rise, fall, height in _WAVES:
        since = day - random.normal(peak, 14, len(population))
        size = height * random.lognormal(0, 0.4, len(population))
        per_million += 2 * size / (np.exp(-since / rise) + np.exp(since / fall))
    wander = np.exp(gaussian_filter1d(random.normal(0, 1, per_million.shape), 10, axis=0))
    return per_million * wander * (density / 1200) ** 0.6 * population / 1e6


def _true_rt(expected: Array) -> Array:
    """The renewal equation solved for Rt. The first weeks have too short a past."""
    lags = np.arange(1, 29)
    shape, scale = (_SERIAL_MEAN / _SERIAL_SD) ** 2, _SERIAL_SD**2 / _SERIAL_MEAN
    weights = np.diff(gammainc(shape, (lags + 0.5) / scale), prepend=0)
    infectious = sum(w * lagged(expected, lag) for lag, w in enumerate(weights, 1))
    return expected / infectious
