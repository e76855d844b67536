"""Columns of a table that equal the sum of other columns, more often than chance can explain.

Nothing here knows a name. Tables are (dates, columns), with the columns in the file's own order.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import nnls
from scipy.special import betaln

from prokop.arrays import Array
from prokop.data.reader.shares import MOST

_LOG_ODDS = 7  # Chance gives a false sum in under one file in a thousand.
_DATES_SEARCHED = 96
_FEWEST_DATES = 3
_ALL_SUBSETS = 12  # With more columns than this, trying every subset takes too long.
_PAIRS_SEARCHED = 5000  # In a large table, only the largest columns are tried against any subset.


class Sum(NamedTuple):
    parts: Array
    always: bool  # On every date where it and some of its parts are given.


def surprise(counts: Array) -> Array:
    """Minus the log of the chance that two Poisson counts of this size are equal."""
    return np.log(4 * np.pi * np.maximum(counts, 1)) / 2


def proof_needed(sums_tried: float, dates: Any, equal: Any) -> Any:
    """The more sums and sets of dates there were to choose from, the more surprise it takes."""
    sets_of_dates = -np.log(dates + 1) - betaln(dates - equal + 1, equal + 1)
    return _LOG_ODDS + np.log(float(sums_tried)) + sets_of_dates


def find(table: Array) -> dict[int, Sum]:
    """A sum of sums is found once its parts have been taken out."""
    table = table[np.nan_to_num(table).any(axis=1)]
    by_size = np.argsort(np.nansum(table, axis=1), kind="stable")
    busy = by_size[len(table) // 2 * (len(table) > _DATES_SEARCHED) :]
    sample = table[busy[:: len(busy) // _DATES_SEARCHED + 1]]
    found: dict[int, Sum] = {}
    while True:
        left = np.setdiff1d(np.arange(table.shape[1]), list(found))
        before, plain = len(found), np.nan_to_num(sample[:, left]).clip(0)
        for whole, parts, tried in (*_neighbours(plain), *_subsets(plain)):
            whole, parts = int(left[whole]), left[parts]
            if found.keys().isdisjoint([whole, *parts]) and _is_sum(sample, whole, parts, tried):
                gap = table[:, whole] - np.nansum(table[:, parts], axis=1)
                given = np.isfinite(gap) & np.isfinite(table[:, parts]).any(axis=1)
                found[whole] = Sum(parts, bool(np.allclose(gap[given], 0)))
        if len(found) == before:
            return found | _groups_of_one(table, found)


def subset_equal_to(target: Array, table: Array) -> Array | None:
    """The columns that add up to `target`, if some do."""
    parts = _best_subset(target[: _DATES_SEARCHED * 4], np.nan_to_num(table[: _DATES_SEARCHED * 4]))
    both = np.column_stack([table, target])
    return parts if _is_sum(both, table.shape[1], parts, 2.0 ** min(table.shape[1], 500)) else None


def _neighbours(table: Array) -> Iterator[tuple[int, Array, float]]:
    """A subtotal usually stands just after its parts, or just before them."""
    count = table.shape[1]
    for order in (np.arange(count), np.arange(count)[::-1]):
        votes = [np.zeros(0, int)]
        for row in table[:, order]:
            before = np.r_[0, np.cumsum(row)[:-1]]
            first = (np.searchsorted(before, before - row, "right") - 1).clip(0)
            fits = (before - before[first] == row) & (np.arange(count) - first > 1)
            votes.append(np.flatnonzero(fits) * count + first[fits])
        pairs, dates = np.unique(np.concatenate(votes), return_counts=True)
        for pair in pairs[np.argsort(-dates, kind="stable")][
            : (dates >= max(_FEWEST_DATES, len(table) / 8)).sum()
        ]:
            whole, start = divmod(int(pair), count)
            # The farthest parts may have had no cases on most dates.
            windows = [order[begin:whole] for begin in range(start, max(start - 3, -1), -1)]
            own = table[:, order[whole]]
            best = max(windows, key=lambda parts: (table[:, parts].sum(axis=1) == own).sum())
            yield int(order[whole]), best, 2.0 * count**2


def _subsets(table: Array) -> Iterator[tuple[int, Array, float]]:
    count, totals = table.shape[1], table.sum(axis=0)
    for whole in np.argsort(totals, kind="stable")[-max(_PAIRS_SEARCHED // max(count, 1), 1) :]:
        own = table[table[:, whole] > 0]
        fit_within = (own <= own[:, [whole]]).sum(axis=0) > MOST * len(own)
        pool = np.flatnonzero(fit_within & (totals > 0) & (np.arange(count) != whole))
        if len(pool) > 1 and own[:, pool].sum() >= MOST * totals[whole]:
            parts = pool[_best_subset(own[:, whole], own[:, pool])]
            yield int(whole), parts, count * 2.0 ** min(len(pool), 500)


def _best_subset(target: Array, table: Array) -> Array:
    if table.shape[1] > _ALL_SUBSETS:
        return np.flatnonzero(nnls(table, target, maxiter=50 * table.shape[1])[0] > MOST)
    subsets = _every_subset(table.shape[1])
    return np.flatnonzero(subsets[(subsets @ table.T == target).sum(axis=1).argmax()])


@cache
def _every_subset(size: int) -> Array:
    return (np.arange(2**size)[:, None] >> np.arange(size) & 1).astype(float)


def _is_sum(table: Array, whole: int, parts: Array, tried: float) -> bool:
    own, each = table[:, whole], np.nan_to_num(table[:, parts])
    rest = each.sum(axis=1)
    active = np.isfinite(own + np.fmax.reduce(table[:, parts], axis=1, initial=np.nan)) & (
        own + rest != 0
    )
    equal = active & (own == rest)
    if equal.sum() < _FEWEST_DATES or own[equal].sum() <= 0:
        return False
    # Places that keep fixed shares agree by one coincidence, however many the dates.
    largest = each[equal][:, each[equal].sum(axis=0).argmax()]
    times = own[equal].sum() / largest.sum()
    beyond_rounding = np.abs(own[equal] - times * largest).max() > 1 + times
    return bool(
        beyond_rounding
        and surprise(own[equal]).sum() > proof_needed(tried, active.sum(), equal.sum())
    )


def _groups_of_one(table: Array, found: dict[int, Sum]) -> dict[int, Sum]:
    """Where groups have their sums, a group with one member repeats that member."""
    if not found:
        return {}
    sums_follow = np.mean([whole > each.parts.max() for whole, each in found.items()]) > MOST
    copies = np.flatnonzero(
        (np.nan_to_num(np.diff(table)) == 0).all(axis=0) & (np.nansum(table, axis=0)[1:] > 0)
    )
    pairs = [(c + 1, c) if sums_follow else (c, c + 1) for c in copies.tolist()]
    taken = {part for each in found.values() for part in each.parts}
    return {
        w: Sum(np.array([part]), True)
        for w, part in pairs
        if w not in taken
        and part not in found
        and np.array_equal(table[:, w], table[:, part], equal_nan=True)
    }
