"""How complete a recent count is, judged by how far earlier ones grew after they were first given."""

import numpy as np

from prokop.arrays import Array, ratio

_KEPT = 0.95  # The weight that a version keeps as each newer one arrives.
_SETTLED_DAYS = 7
_PRIOR_CASES = 5  # Complete ones, so that a few revisions are not taken for a habit.
_PRIOR_ERROR = 0.5
_PRIOR_VERSIONS = 4  # What all places together count for, against a place's own versions.


def completeness(then: Array, now: Array, age: Array) -> Array:
    """(lags, places), at most 1.

    `then` is (versions, lags, places): what each earlier version said of the day that many days before
    it. `now` is what is said of the same day now, when it is `age` (versions, lags) days old.
    """
    versions, lags, places = then.shape
    now = now / _rebasing(then[:, -_SETTLED_DAYS:], now[:, -_SETTLED_DAYS:])
    found = np.ones((lags + 1, places))
    recency = _KEPT ** np.arange(versions)[::-1, None]
    for lag in reversed(range(lags)):
        # Today's figure for a young day is itself incomplete, by a share that is known by now.
        final = now[:, lag] / found[age[:, lag].clip(max=lags)]
        known = (then[:, lag] >= 0) & (final >= 0)
        given, final = np.where(known, then[:, lag], 0), np.where(known, final, 0)
        # No one large week may decide for all.
        weight = recency / np.sqrt(final.sum(axis=1, keepdims=True) + 1)
        prior = _PRIOR_CASES * weight.mean()
        shared = ((weight * given).sum() + prior) / ((weight * final).sum() + prior)
        trust = recency * final / (final + 30)
        own = (trust * ratio(given, final, otherwise=1).clip(shared / 2, 1.2)).sum(axis=0)
        found[lag] = (own + _PRIOR_VERSIONS * shared) / (trust.sum(axis=0) + _PRIOR_VERSIONS)
        found[lag] = found[lag].clip(1e-3, 1)
    return found[:-1]


def relative_error(then: Array, final: Array, share: Array) -> float:
    """How far such estimates missed in earlier versions, as a share of the cases that they added.

    `final` is like `now` above, but completed. `share` is NaN at the lags that are not used.
    """
    known = (then >= 0) & (final >= 0) & np.isfinite(share)
    added, miss = (np.where(known, then / share - other, 0).sum(axis=1) for other in (then, final))
    # A large place would otherwise decide for all.
    weight = 1 / (np.where(known, final, 0).sum(axis=1) + 1)
    measured = np.sqrt(ratio((weight * miss**2).sum(), (weight * added**2).sum(), _PRIOR_ERROR))
    versions = len(then)
    return float(
        (versions * min(float(measured), 2) + _PRIOR_VERSIONS * _PRIOR_ERROR)
        / (versions + _PRIOR_VERSIONS)
    )


def _rebasing(then: Array, now: Array) -> Array:
    """How far each version's oldest days have moved. That is a change of definition, not lateness."""
    known = (then >= 0) & (now >= 0)
    before, after = (np.where(known, v, 0).sum(axis=(1, 2), keepdims=True) for v in (then, now))
    return np.where(np.minimum(before, after) >= 20, ratio(after, before), 1)
