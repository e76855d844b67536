"""The learned forecast: a few small neural networks, from features to the change in log(1 + count).

For each week ahead, a network gives a median and the slopes of the quantiles on either side of it:

    median   = a free term + Σ share × guide
    quantile = median + Σ slope × (the part of z that lies in the slope's stretch)

A guide is a change that could be expected, such as the usual one at this time of year, and the
network says what share of it to believe. z is the normal quantile of the level. With its own slope,
a tail can be long or short: a wave cannot grow for ever.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from prokop.arrays import Array
from prokop.models.forecast.scores import LEVELS

WEEKS_AHEAD = 12
# Each layer is a matrix whose last row is the bias.
Network = Sequence[Array]
# The outputs are in these units, so that all weeks ahead are equally easy to learn.
UNIT = (0.25 * np.arange(1, WEEKS_AHEAD + 1) ** 0.6).astype(np.float32)[:, None]
GUIDE_UNIT = 0.5
_STRETCHES = tuple(pairwise((-np.inf, -1, 0, 0.7, 1.4, np.inf)))
TERMS = 1 + len(_STRETCHES)


class Inputs(NamedTuple):
    """What the networks are told of each place in each week."""

    features: Array  # (..., features)
    # (..., gaps): how far the place is from levels that it may go back to, its long mean first.
    gaps: Array
    seasons: Array  # (..., WEEKS_AHEAD, seasons): the usual changes from this week on.

    def at(self, *index: Array | slice) -> "Inputs":
        return Inputs(*(part[index] for part in self))

    def guides(self) -> Array:
        """(rows, WEEKS_AHEAD, guides), in the networks' units."""
        seasons = self.seasons.reshape(-1, *self.seasons.shape[-2:]) / UNIT
        gaps = self.gaps.reshape(len(seasons), 1, -1).repeat(WEEKS_AHEAD, axis=1)
        return np.concatenate([seasons, gaps], axis=-1)


def changes(networks: Sequence[Network], inputs: Inputs) -> Array:
    """(..., WEEKS_AHEAD, levels), from the mean of the networks' outputs."""
    *shape, features = inputs.features.shape
    rows = inputs.features.reshape(-1, features)
    output = np.mean([activations(network, rows)[-1] for network in networks], axis=0)
    terms = terms_of(output, inputs.guides())
    return (terms @ basis(LEVELS) * UNIT).reshape(*shape, WEEKS_AHEAD, len(LEVELS))


def activations(network: Network, rows: Array) -> list[Array]:
    """Each layer's input, and last the output."""
    found = [rows]
    for layer in network[:-1]:
        found.append(np.maximum(found[-1] @ layer[:-1] + layer[-1], 0))
    return [*found, found[-1] @ network[-1][:-1] + network[-1][-1]]


def terms_of(output: Array, guides: Array) -> Array:
    """(rows, WEEKS_AHEAD, TERMS): the median, then the slopes, which are never negative."""
    free, shares = np.split(output.reshape(len(output), WEEKS_AHEAD, -1), [TERMS], axis=-1)
    terms = (free + np.sqrt(free**2 + 1)) / 2
    terms[..., 0] = free[..., 0] + GUIDE_UNIT * np.einsum("rwg,rwg->rw", shares, guides)
    return terms


def basis(levels: Array) -> Array:
    z = ndtri(levels)
    parts = [z.clip(low, high) - np.clip(0, low, high) for low, high in _STRETCHES]
    return np.array([np.ones_like(z), *parts], np.float32)
