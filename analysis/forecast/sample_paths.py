"""Sample paths through a forecast's weeks. Plans, the forecast's total and Chap use the same ones.

A forecast gives each week's quantiles alone. A total also needs to know how the weeks go together:
a path that is high in one week tends to stay high.
"""

import zlib
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from prokop.arrays import Array, remembered
from prokop.models import course
from prokop.models.forecast.network import WEEKS_AHEAD
from prokop.models.forecast.scores import LEVELS

DRAWS = 200
_SHARED = 0.5  # Of the variance: places tend to rise and fall together.
_KEPT_SURPRISE = 0.6  # A surprise in growth fades like this from week to week.


def weekly(quantiles: Array, places: Sequence[str]) -> Array:
    """From counts as (weeks, places, levels), to (weeks, places, paths) with those quantiles."""
    order = np.stack([_case_ranks(place) for place in places], axis=1)
    return course.weekly_draws(np.log1p(quantiles), order[: len(quantiles)])


def total(quantiles: Array, places: Sequence[str]) -> Array:
    """The quantiles of the sum over all weeks.

    From counts as (origins, weeks, places, levels), to (origins, places, levels). NaN where any
    week has no forecast.
    """
    at_levels = np.round(LEVELS * DRAWS).astype(int)
    found = np.empty((len(quantiles), *quantiles.shape[2:]))
    for origin, weeks in enumerate(quantiles):  # All origins at once would take too much memory.
        found[origin] = np.sort(weekly(weeks, places).sum(axis=0))[:, at_levels]
    return found.round()


def normal_draws(place: str, rows: int) -> tuple[Array, Array, Array]:
    """Standard normal (rows, draws): those that all places share, the place's own, and their mix.

    The first rows are the same however many are asked for. The first twelve drive the cases.
    """
    shared, own = (
        np.random.default_rng(seed).standard_normal((rows, DRAWS), np.float32)
        for seed in (0, zlib.crc32(place.encode(errors="replace")) + 1)
    )
    return shared, own, _SHARED**0.5 * shared + (1 - _SHARED) ** 0.5 * own


def path(surprises: Array) -> Array:
    """From each week's surprise in growth to its level, as a standard normal."""
    walk = np.cumsum(remembered(surprises, _KEPT_SURPRISE), axis=0)
    return walk / walk.std(axis=1, keepdims=True)


def ranks(values: Array) -> Array:
    return values.argsort().argsort().astype(np.int16)


@lru_cache(maxsize=4096)
def _case_ranks(place: str) -> Array:
    _shared, _own, mixed = normal_draws(place, WEEKS_AHEAD)
    return ranks(path(mixed))
