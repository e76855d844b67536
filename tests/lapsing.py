"""Simulated outbreaks with seeded lapses in reporting, and outbreaks that really end."""

import datetime as dt

import numpy as np
from rt_outbreaks import WEEK

from prokop.analysis.trends import rt
from prokop.data import lapses
from prokop.data.counts import Counts
from prokop.models.rt.estimate import Status

KINDS = ("frozen total", "total refreshed every few days", "unfilled zeros", "unfilled weeks")
_START, _LAPSE = dt.date(2024, 9, 1), 56


def _draw(mean, random):
    size = random.choice([3, 10, 30], mean.shape[1])
    cycle = WEEK[np.arange(len(mean)) % 7, None]
    return random.poisson(random.gamma(size, mean * cycle / size)).astype(float)


def _counts(cases, weekly):
    names = tuple(f"P{number}" for number in range(cases.shape[1]))
    if not weekly:
        return Counts(_START, names, {"cases": cases})
    totals = np.full(cases.shape, np.nan)
    totals[6::7] = cases.reshape(-1, 7, len(names)).sum(axis=1)
    return Counts(_START, names, {"cases": totals}, {"cases": np.full(cases.shape, 7, np.int16)})


def _both_ways(counts, running_totals):
    """The status with the zeros believed and with them judged, and the judged counts."""
    judged = lapses.as_missing(counts, running_totals, dt.date.max)
    return *(rt.estimate.__wrapped__(c, rt.Method()).status for c in (counts, judged)), judged


def false_falls(kind, places=300, seed=0):
    """The share of lapses in a level or growing outbreak with a false all-clear, both ways."""
    random = np.random.default_rng([seed, KINDS.index(kind)])
    level, growth = 5 * 100 ** random.random(places), random.uniform(0, 0.04, places)
    cases = _draw(level * np.exp(np.outer(np.arange(_LAPSE + 21) - _LAPSE, growth)), random)
    cases[:, 0] += 1  # One place keeps reporting.
    totals = np.cumsum(cases, axis=0)
    refreshed = random.random(cases.shape) < 0.25 * (kind == KINDS[1])
    totals[_LAPSE:, 1:] *= refreshed[_LAPSE:, 1:]
    reported = np.diff(np.maximum.accumulate(totals), axis=0, prepend=0)
    *statuses, _judged = _both_ways(_counts(reported, kind == KINDS[3]), "total" in kind)
    all_clear = (Status.FALLING, Status.TOO_FEW)
    return [np.isin(status[_LAPSE:, 1:], all_clear).any(axis=0).mean() for status in statuses]


def real_falls(running_totals, weekly, places=300, seed=0):
    """Of outbreaks that fade to zero: the shares marked as silent, and called "falling" later."""
    random = np.random.default_rng([seed, running_totals, weekly])
    level, fall = 5 * 100 ** random.random(places), random.uniform(0.04, 0.2, places)
    days = np.arange(_LAPSE + 210) - _LAPSE
    cases = _draw(level * np.exp(-np.outer(days.clip(0), fall)), random)
    cases[:, 0] += 1
    *statuses, judged = _both_ways(_counts(cases, weekly), running_totals)
    believed, now = (np.argmax(status[_LAPSE:] == Status.FALLING, axis=0) for status in statuses)
    return np.isnan(judged.cases[-1]).mean(), (now > believed).mean()
