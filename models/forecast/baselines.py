"""Two forecasts that any model must beat. Both say that next week will be like the last.

Each takes (weeks, places) totals up to the origin and gives (horizons, places, levels) quantiles.
"""

import numpy as np
from scipy.special import ndtri

from prokop.arrays import Array, ratio
from prokop.models.forecast.scores import HORIZONS, LEVELS

_DRAWS = 1000
_RECENT_WEEKS = 12


def flat(weekly: Array, horizons: int = HORIZONS) -> Array:
    """The hubs' baseline: a random walk whose steps are past weekly changes and their negatives."""
    changes = np.sort(np.abs(np.diff(weekly, axis=0)), axis=0).T
    known = np.isfinite(changes).sum(axis=1, keepdims=True)
    # Even coverage of the steps, in a fixed random order for each horizon.
    share = (np.arange(_DRAWS) + 0.5) / _DRAWS
    position = share * (2 * known - 1) - known + 0.5
    steps = _mirrored(changes, position, known)
    random, walk, quantiles = np.random.default_rng(0), np.zeros(steps.shape), []
    for _horizon in range(horizons):
        walk = walk + steps[:, random.permutation(_DRAWS)]
        spread = np.sort(walk, axis=1)[:, (LEVELS * _DRAWS).astype(int)]
        quantiles.append((spread - spread[:, ::-1]) / 2)
    return np.maximum(weekly[-1][:, None] + quantiles, 0)


def log_normal(weekly: Array, horizons: int = HORIZONS) -> Array:
    """A random walk in log(1 + count), with the spread of the last twelve weeks' changes."""
    logs = np.log1p(weekly)
    changes = np.diff(logs[-_RECENT_WEEKS - 1 :], axis=0)
    step = np.sqrt(ratio(np.nansum(changes**2, axis=0), np.isfinite(changes).sum(axis=0)))
    spread = np.sqrt(np.arange(1, horizons + 1))[:, None] * step
    return np.maximum(np.expm1(logs[-1][:, None] + spread[..., None] * ndtri(LEVELS)), 0)


def _mirrored(sizes: Array, position: Array, known: Array) -> Array:
    """Interpolate in each row's sorted sizes joined to their negatives. Size k sits at k + 0.5."""

    def entry(index: Array) -> Array:
        column = np.where(index < 0, -index - 1, index).clip(0, np.maximum(known - 1, 0))
        return np.where(index < 0, -1, 1) * np.take_along_axis(sizes, column, axis=1)

    below = np.floor(position - 0.5).astype(int)
    part = position - 0.5 - below
    return (1 - part) * entry(below) + part * entry(below + 1)
