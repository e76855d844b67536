"""Fits one network by Adam, to the pinball loss on the change in log(1 + count)."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from prokop.arrays import Array
from prokop.models.forecast import network
from prokop.models.forecast.network import GUIDE_UNIT, TERMS, UNIT, WEEKS_AHEAD, Inputs

_NETWORKS, _HIDDEN = 4, (64, 48)
_LEVELS = np.array([0.02, 0.06, 0.16, 0.32, 0.5, 0.68, 0.8, 0.9, 0.95, 0.985], np.float32)
_STEPS, _BATCH, _RATE, _DECAY = 7000, 256, 4e-3, 0.15
# Noise on the features keeps a network from recognising an outbreak by its details.
_BLUR = 0.35
# On logs alone, a range's top could be many times too high at little cost. So the loss is also
# taken on counts, in units of the place's usual count, up to a limit on the log scale.
_WEIGHT_OF_COUNTS, _MOST_ABOVE_USUAL = 0.3, 4
# The first four weeks matter most.
_IMPORTANCE = np.where(np.arange(WEEKS_AHEAD) < 4, 1, 0.3).astype(np.float32)[:, None]


class Examples(NamedTuple):
    inputs: Inputs
    changes: Array  # (examples, WEEKS_AHEAD); NaN where the outcome is unknown.
    weights: Array


def fit_all(examples: Examples) -> list[list[Array]]:
    return [fit(examples, seed) for seed in range(_NETWORKS)]


def fit(examples: Examples, seed: int) -> list[Array]:
    random = np.random.default_rng(seed)
    guides = examples.inputs.at(slice(1)).guides().shape[-1]
    sizes = (examples.inputs.features.shape[1], *_HIDDEN, (TERMS + guides) * WEEKS_AHEAD)
    layers = [
        (random.standard_normal((a + 1, b)) * (0.7 / a) ** 0.5).astype(np.float32)
        for a, b in pairwise(sizes)
    ]
    layers[-1] *= 0.2
    means, squares = ([np.zeros_like(layer) for layer in layers] for _ in range(2))
    chances = examples.weights / examples.weights.sum()
    for step, rows in enumerate(random.choice(len(chances), (_STEPS, _BATCH), p=chances), 1):
        blur = _BLUR * random.standard_normal((_BATCH, sizes[0]), np.float32)
        batch = examples.inputs.at(rows)
        blurred = batch._replace(features=batch.features + blur)
        slopes = gradient(layers, blurred, examples.changes[rows])
        rate = _RATE * min(step / 100, 1) * (1 - step / (_STEPS + 1))
        for layer, slope, mean, square in zip(layers, slopes, means, squares, strict=True):
            mean += 0.1 * (slope - mean)
            square += max(0.01, 1 / step) * (slope**2 - square)
            layer[:-1] *= 1 - rate * _DECAY
            layer -= rate * mean / (np.sqrt(square) + 1e-7)
    return layers


def gradient(layers: list[Array], given: Inputs, changes: Array) -> list[Array]:
    """Of the mean pinball loss, with errors in the network's units."""
    *inputs, output = network.activations(layers, given.features)
    guides = given.guides()
    terms, basis = network.terms_of(output, guides), network.basis(_LEVELS)
    said = (terms.reshape(-1, TERMS) @ basis).reshape(*changes.shape, -1) * UNIT
    pull = ((said > changes[..., None]) - _LEVELS) * (np.isfinite(changes)[..., None] * _IMPORTANCE)
    above_usual = np.minimum(said + given.gaps[:, 0, None, None], _MOST_ABOVE_USUAL)
    pull *= 1 + _WEIGHT_OF_COUNTS * np.exp(above_usual)
    back = (pull.reshape(-1, len(_LEVELS)) @ basis.T).reshape(terms.shape) / len(changes)
    back[..., 1:] *= terms[..., 1:] ** 2 / (terms[..., 1:] ** 2 + 0.25)
    back = np.concatenate([back, GUIDE_UNIT * back[..., :1] * guides], axis=-1).reshape(
        output.shape
    )
    slopes: list[Array] = []
    for layer, below in zip(layers[::-1], inputs[::-1], strict=True):
        slopes.insert(0, np.vstack([below.T @ back, back.sum(axis=0)]))
        back = back @ layer[:-1].T * (below > 0)
    return slopes
