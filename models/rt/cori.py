"""Cori et al. (2013), as R's EpiEstim computes it with a 7-day window and its default prior."""

import numpy as np
from scipy.ndimage import convolve1d
from scipy.special import gammaincc, gammaincinv

from prokop.arrays import Array, trailing_sum
from prokop.models.rt import serial_interval
from prokop.models.rt.estimate import LEVEL, Estimate, as_table, conclude, local_cases
from prokop.models.rt.serial_interval import SI_MEAN, SI_SD

_WINDOW = 7
_PRIOR_SHAPE, _PRIOR_RATE = 1, 1 / 5


def estimate(
    cases: Array,
    si_mean: float = SI_MEAN.default,
    si_sd: float = SI_SD.default,
    imported: Array | None = None,
) -> Estimate:
    """The posterior's median and central 90% interval.

    EpiEstim refuses gaps and negative counts. Here such a day is left out of the window, and the
    mean of the week before stands in for it as a source of later cases.

    The `imported` part of the cases infects others, but was not infected here.
    """
    cases = as_table(cases)
    known = cases >= 0
    lags = serial_interval.weights(si_mean, si_sd, longest=len(cases))
    kernel = np.r_[0, lags]
    past = _filled(cases, known)
    infectious = convolve1d(past, kernel, axis=0, mode="constant", origin=-(len(kernel) // 2))
    shape = _PRIOR_SHAPE + trailing_sum(local_cases(cases, imported), _WINDOW)
    rate = _PRIOR_RATE + trailing_sum(np.where(known, infectious, 0), _WINDOW)
    # Counts repeat, and the gamma's quantiles are the slow part.
    shapes, position = np.unique(shape, return_inverse=True)
    levels = np.array([[0.5], [(1 - LEVEL) / 2], [(1 + LEVEL) / 2]])
    quantiles = gammaincinv(shapes, levels)[:, position.reshape(shape.shape)] / rate
    summary = np.concatenate([quantiles, [gammaincc(shape, rate)]])
    days_known = np.cumsum(np.maximum.accumulate(known), axis=0)
    # With no earlier cases to infect anyone, the posterior would be the prior's invention.
    unfounded = (days_known <= max(_WINDOW, si_mean)) | (rate < 1.01 * _PRIOR_RATE)
    return conclude(np.where(unfounded, np.nan, summary), cases)


def _filled(cases: Array, known: Array) -> Array:
    recent = trailing_sum(np.where(known, cases, 0), 7) / np.maximum(trailing_sum(known, 7), 1)
    last_known = np.maximum.accumulate(np.where(known, np.arange(len(cases))[:, None], 0))
    return np.where(known, cases, np.take_along_axis(recent, last_known, axis=0))
