"""Why a running total falls: a typing slip, a fresh start, or a correction."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from prokop.arrays import Array
from prokop.data.reader.shares import FEW, FEW_CASES, NEARLY_ALL

_LONGEST_SLIP = 3  # Reports. A wrong total that lasts longer is taken for a correction.
_SMALLEST = 10  # Below this, a correction of one or two cases looks like a lost digit.
_LEAP = 5  # Times the total before. An extra digit gives ten times, and growth never five.


class Falls(NamedTuple):
    """Masks over days and places. Any other fall is an ordinary correction."""

    slips: Array  # Far from the totals on both sides, which agree with each other.
    restarts: Array  # The count begins again from zero.
    odd_ends: Array  # Far from the totals before, with too few after to tell why.
    cliffs: Array  # A lasting fall by over half, in this place alone.


def previous(values: Array) -> Array:
    return pd.DataFrame(values).ffill().shift().to_numpy()


def without_silence(values: Array) -> Array:
    """A running total that drops to zero, or to a code such as -1, has stopped being reported."""
    return np.where((values <= 0) & (np.fmax.accumulate(values) > FEW_CASES), np.nan, values)


def find(values: Array, first_day: int) -> Falls:
    found = Falls(*(np.zeros(values.shape, bool) for _mask in Falls._fields))
    before = previous(values)
    steep = (values < before / 2) & (before >= 2)
    leaps = (values > _LEAP * before) & (before >= _LEAP * _SMALLEST)
    dates = np.datetime64(int(first_day), "D") + np.arange(len(values))
    # The first week of a year can start in December, and its report can come a week late.
    early, late = ((dates + shift).astype("datetime64[Y]") for shift in (-7, 4))
    for column in np.flatnonzero((steep | leaps).any(axis=0)):
        days = np.flatnonzero(~np.isnan(values[:, column]))
        totals, slipped = values[days, column], found.slips[:, column]
        for at in np.flatnonzero(steep[days, column]):
            if slipped[days[at - 1]] or slipped[days[at]]:
                continue
            large = totals[at - 1] >= _SMALLEST
            if large and (slip := _slip(totals, int(at))):
                slipped[days[slip]] = True
            elif early[days[at - 1]] < late[days[at]] and totals[at] < totals[at - 1] / 4:
                found.restarts[days[at], column] = True
            elif large and len(days) - at <= _LONGEST_SLIP:
                found.odd_ends[days[at:], column] = True
            elif large:
                found.cliffs[days[at], column] = True
        if leaps[days[-1], column] and len(days) > 4 and totals[-2] < 2 * totals[-4]:
            found.odd_ends[days[-1], column] = not slipped[days[-2]]
    # A season opens in most places at once, and from next to nothing.
    highest = np.fmax.accumulate(values[::-1])[::-1]
    judged = (before >= _SMALLEST) & ~np.isnan(values)
    # One series that stays at next to nothing may only have lost its thousands.
    rises_again = (highest > values) & ((judged.sum(axis=1) > 1)[:, None] | (highest > before / 50))
    to_nothing = found.cliffs & (values < before / 10) & rises_again
    season = (to_nothing.sum(axis=1) > judged.sum(axis=1) / 2)[:, None] & steep
    return found._replace(restarts=found.restarts | season, cliffs=found.cliffs & ~season)


def _slip(totals: Array, at: int) -> slice | None:
    """The fewest values, just after or before a fall, without which the total carries on."""
    for length in range(1, _LONGEST_SLIP + 1):
        if at + length < len(totals) and totals[at + length] / totals[at - 1] >= NEARLY_ALL:
            return slice(at, at + length)
        if at > length and totals[at] / 2 <= totals[at - length - 1] <= (1 + FEW) * totals[at]:
            return slice(at - length, at)
    return slice(0, 1) if at == 1 and len(totals) > 2 else None
