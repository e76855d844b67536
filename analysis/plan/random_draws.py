"""A plan's random numbers. A place has the same ones under every option, so differences are real."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from prokop.analysis.forecast.sample_paths import DRAWS, normal_draws, path, ranks
from prokop.arrays import Array
from prokop.models.forecast.network import WEEKS_AHEAD

_DEATHS_FOLLOW = 0.8


class RandomDraws(NamedTuple):
    """Each is (..., places, draws). Ranks order a week's draws, and the rest are standard normal."""

    case_ranks: Array
    death_ranks: Array
    admitted: Array  # A first row for today's share, then a step for each week.
    dying: Array
    counting: Array  # Two rows: deaths, and beds.
    reported: Array  # Even between 0 and 1.
    strength: Array


def for_places(places: Sequence[str]) -> RandomDraws:
    return RandomDraws(
        *(np.stack(part, axis=-2) for part in zip(*map(_of_place, places), strict=True))
    )


@lru_cache(maxsize=256)
def _of_place(place: str) -> RandomDraws:
    shared, own, both = normal_draws(place, 4 * WEEKS_AHEAD + 6)
    cases, deaths = (path(rows) for rows in np.split(both[: 2 * WEEKS_AHEAD], 2))
    earlier = cases[np.arange(-1, WEEKS_AHEAD - 1).clip(0)]
    deaths = _DEATHS_FOLLOW * earlier + (1 - _DEATHS_FOLLOW**2) ** 0.5 * deaths
    admitted, dying = np.split(_evened(both[2 * WEEKS_AHEAD : -4]), 2)
    reported = ((ranks(shared[-2]) + 0.5) / DRAWS).astype(np.float32)
    counting, strength = _evened(own[-4:-2]), _evened(shared[-1])
    return RandomDraws(ranks(cases), ranks(deaths), admitted, dying, counting, reported, strength)


def _evened(values: Array) -> Array:
    return ndtri((ranks(values) + 0.5) / DRAWS).astype(np.float32)
