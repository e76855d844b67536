"""The Bettencourt-Ribeiro filter, as Hridoy et al. (2020) ran it.

Today's smoothed count is Poisson with mean yesterday's × exp((Rt - 1) / serial interval), and
Rt walks at random on a grid.
"""

from collections.abc import Iterator

import numpy as np
from scipy.ndimage import convolve1d
from scipy.special import gammaln

from prokop.arrays import Array, lagged, ratio
from prokop.models.parameters import Parameter
from prokop.models.rt.estimate import (
    FEWEST_CASES,
    LEVEL,
    Estimate,
    as_table,
    conclude,
    local_spread,
)
from prokop.models.rt.serial_interval import SI_MEAN
from prokop.text import N_

SIGMA = Parameter(
    "sigma", N_("Daily drift of Rt"), 0.02, 1, 0.15, symbol="σ",
    help=N_("How far Rt may move in a day. Larger follows the data faster, and its noise too."),
)  # fmt: skip
_SIGMAS = (0.03, 0.05, 0.075, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5)
GRID = np.linspace(0, 12, 1201)
# Far below any weight that matters, and far above the subnormal numbers that slow a processor.
_LOG_FLOOR = -230.0
_BLOCK = 120
_REGIONS_AT_ONCE = 64  # So that the posteriors stay in the processor's cache.
_TAILS = np.linspace(1e-6, 1 - LEVEL - 1e-6, 41)


def estimate(
    cases: Array,
    si_mean: float = SI_MEAN.default,
    sigma: float = SIGMA.default,
    fewest_cases: float = FEWEST_CASES,
    imported: Array | None = None,
) -> Estimate:
    """The posterior's mode and 90% highest-density interval. NaN is a missing count."""
    cases = as_table(cases)
    summary = np.full((4, *cases.shape), np.nan)
    for first in range(0, cases.shape[1], _REGIONS_AT_ONCE):
        some = slice(first, first + _REGIONS_AT_ONCE)
        for day, (posterior, informed, _evidence) in enumerate(
            _filter(cases[:, some], si_mean, sigma)
        ):
            summary[:, day, some] = np.where(informed, _summarise(posterior), np.nan)
    return conclude(local_spread(summary, cases, imported), cases, fewest_cases)


def likeliest_sigma(cases: Array, si_mean: float = SI_MEAN.default) -> float:
    """The σ under which all regions' counts together are most probable."""
    return max(_SIGMAS, key=lambda sigma: log_evidence(cases, si_mean, sigma))


def log_evidence(cases: Array, si_mean: float, sigma: float) -> float:
    return float(sum(evidence.sum() for *_, evidence in _filter(as_table(cases), si_mean, sigma)))


def smooth(cases: Array) -> Array:
    """A centred 7-day Gaussian mean, rounded. Gaps and corrections carry no weight."""
    weights = np.exp(-0.5 * (np.arange(-3, 4) / 2) ** 2)
    usable = cases >= 0
    total = convolve1d(np.where(usable, cases, 0), weights, axis=0, mode="constant")
    weight = convolve1d(usable.astype(float), weights, axis=0, mode="constant")
    return np.round(ratio(total, weight))


def _filter(cases: Array, si_mean: float, sigma: float) -> Iterator[tuple[Array, Array, Array]]:
    """Each day's posterior, whether data has informed it, and the day's log evidence."""
    drift = _Drift(float(SIGMA.check(sigma)))
    log_growth = (GRID - 1) / float(SI_MEAN.check(si_mean))
    basis = np.stack([log_growth, -np.exp(log_growth)])
    today = smooth(cases)
    before = lagged(today, 1)
    # After a zero or a gap, today's count says nothing about Rt: the day is a step with no update.
    usable = (before > 0) & (today >= 0)
    today, before = np.where(usable, today, 0), np.where(usable, before, 0)
    constant = today * np.log(np.maximum(before, 1)) - gammaln(today + 1)
    posterior = np.full((cases.shape[1], len(GRID)), 1 / len(GRID))
    informed = np.zeros(cases.shape[1], dtype=bool)
    for day in range(len(cases)):
        prior = drift.step(posterior)
        prior[~informed] = 1 / len(GRID)
        log_likelihood = np.column_stack([today[day], before[day]]) @ basis
        top = log_likelihood.max(axis=1)
        posterior = prior * np.exp(np.maximum(log_likelihood - top[:, None], _LOG_FLOOR))
        total = posterior.sum(axis=1)
        posterior = np.maximum(posterior / total[:, None], np.exp(_LOG_FLOOR))
        informed = informed | usable[day]
        yield posterior, informed, np.log(total) + top + constant[day]


class _Drift:
    """The random walk's step, as two half steps with a coarse grid between them (exact to 1e-8).

    Each half is a band, so it is taken in blocks that skip its empty corners.
    """

    def __init__(self, sigma: float) -> None:
        between = np.arange(GRID[0] - 3 * sigma, GRID[-1] + 3.5 * sigma, sigma / 2)
        log_half = -(((GRID[:, None] - between) / sigma) ** 2)
        half = np.exp(np.maximum(log_half, _LOG_FLOOR))
        gather = half / (half @ half.sum(axis=0))[:, None]
        self.size, self.blocks = len(between), []
        for first in range(0, len(GRID) - 1, _BLOCK):
            rows = slice(first, first + _BLOCK + (first + _BLOCK == len(GRID) - 1))
            reached = np.flatnonzero(log_half[rows].max(axis=0) > _LOG_FLOOR)
            columns = slice(reached[0], reached[-1] + 1)
            self.blocks.append(
                (rows, columns, gather[rows, columns].copy(), half[rows, columns].T.copy())
            )

    def step(self, posterior: Array) -> Array:
        midway, prior = np.zeros((len(posterior), self.size)), np.empty(posterior.shape)
        for rows, columns, gather, _scatter in self.blocks:
            midway[:, columns] += posterior[:, rows] @ gather
        for rows, columns, _gather, scatter in self.blocks:
            np.matmul(midway[:, columns], scatter, out=prior[:, rows])
        return prior


def _summarise(posterior: Array) -> Array:
    regions = np.arange(len(posterior))
    below = np.cumsum(posterior, axis=1)
    # Of the intervals that hold 90%, take the narrowest. One search serves all rows.
    wanted = np.concatenate([_TAILS, _TAILS + LEVEL]) + 2 * regions[:, None]
    stacked = (below + 2 * regions[:, None]).ravel()
    found = np.searchsorted(stacked, wanted)
    exact = found - (stacked[found] - wanted) / posterior.ravel()[found]
    best = (exact[:, len(_TAILS) :] - exact[:, : len(_TAILS)]).argmin(axis=1)
    cell = found - len(GRID) * regions[:, None]
    one = np.searchsorted(GRID, 1 - 1e-9)
    mode = GRID[posterior.argmax(axis=1)]
    return np.stack(
        [
            mode,
            np.minimum(GRID[cell[regions, best]], mode),
            np.maximum(GRID[cell[regions, best + len(_TAILS)]], mode),
            np.clip(1 - below[:, one] + posterior[:, one] / 2, 0, 1),
        ]
    )
