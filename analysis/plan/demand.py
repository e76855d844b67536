"""What a course asks of hospitals, and how sure that is."""

import numpy as np
from numpy.typing import ArrayLike

from prokop.arrays import Array
from prokop.text import N_

LOADS = {
    "beds": N_("Beds needed"),
    "icu": N_("Intensive-care beds needed"),
    "ill": N_("People ill at once"),
    "infected": N_("Infected, not isolated"),
}


def quantiles(draws: Array, levels: ArrayLike) -> Array:
    """The last axis turns from draws into levels."""
    count = draws.shape[-1]
    return np.sort(draws)[..., np.round(np.asarray(levels) * count).astype(int).clip(0, count - 1)]


def by_week(name: str, daily: Array) -> Array:
    """Each week's total of cases or deaths, or the beds in use on its last day."""
    weeks = daily[1 : 1 + (len(daily) - 1) // 7 * 7].reshape(-1, 7, *daily.shape[1:])
    return weeks.sum(axis=1) if name in ("cases", "deaths") else weeks[:, -1]
