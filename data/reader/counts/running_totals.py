"""Are these new counts or running totals, and what new counts do running totals give?"""

import datetime as dt
import re
from collections.abc import Sequence

import numpy as np

from prokop.arrays import Array
from prokop.data.reader.counts import running_total_drops
from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.shares import FEW
from prokop.data.reader.values.headings import heading
from prokop.text import N_, _, formats

EPOCH = dt.date(1970, 1, 1)
_FEWEST_RISES = 8  # So many rises in a row are one chance in 256 for new counts.
_CUMULATIVE = re.compile(
    r"(?<![a-z])(cum(ul[a-z]*|m[a-z]*tive)?|a[ck]+umul[a-z]*|kumul[a-z]*|running|ytd|so.far"
    r"|(to|till).?date)(?![a-z])|ক্রমপুঞ্জ|পর্যন্ত"
)
# Falls for each rise. New counts go down about as often as up, and a running total hardly ever does.
_FALLS_OF_NEW_COUNTS, _MOST_FALLS_PER_RISE, _MOST_FALLS_IF_HEADED = 0.6, 0.3, 0.25
# A running total's late growth, in per cent a day, is under this share of its early growth.
_SLOWING = 0.6
# Squared bends over the count. Counting noise alone gives new counts 1 or more.
_TOO_STEADY = 0.5


def headed_cumulative(label: str) -> bool:
    """ "Total" may be a sum over sexes or places. These words can only mean a sum over time."""
    return bool(_CUMULATIVE.search(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label[:200]).lower()))


def kind(values: Array, label: str, plain_form: bool, first_day: int) -> str | None:
    """ "new", "cumulative", or None where the numbers could be either."""
    said, certain = heading(label), headed_cumulative(label)
    if said.says("new") and not certain:
        return "new"
    as_written = _shape(values, certain or said.says("cumulative"), plain_form)
    change = changes(values)
    rises, falls = (change > 0).sum(), (change < 0).sum()
    doubted = as_written == "cumulative" and not certain
    if doubted and _may_be_a_season(values, change, said.says("cumulative")):
        return None
    if as_written == "cumulative" or falls > _FALLS_OF_NEW_COUNTS * rises + 1:
        return None if certain and as_written == "new" else as_written
    mended = running_total_drops.without_silence(values)
    found = running_total_drops.find(mended, first_day)
    mended = np.where(found.slips, np.nan, mended)
    change = np.where(found.restarts, np.nan, changes(mended))
    rises, falls = (change > 0).sum(), (change < 0).sum()
    if certain:
        return "cumulative" if falls <= _MOST_FALLS_IF_HEADED * rises + 1 else None
    if as_written != "new" or rises < _FEWEST_RISES:
        return as_written
    if falls > FEW * rises:
        # Corrections can be many, but undo little. New counts fall about as far as they rise.
        slight = -change[change < 0].sum() < FEW * change[change > 0].sum()
        long = rises >= (1 if said.says("cumulative") else 3) * _FEWEST_RISES
        revised = (
            slight and long and falls <= _MOST_FALLS_PER_RISE * rises and _slows(mended, change)
        )
        return None if revised and not plain_form else "new"
    # A low day each week is no slip, so only a heading settles it.
    if said.says("cumulative"):
        return "cumulative" if falls == 0 and rises >= 2 * _FEWEST_RISES else None
    return "new" if _shape(mended, False, plain_form) == "new" else None


def _may_be_a_season(values: Array, change: Array, headed_total: bool) -> bool:
    """New counts can climb for some weeks, with a dip on the way as large as their steps."""
    rises, falls = change[change > 0], -change[change < 0]
    if not len(falls) or not 0 < len(rises) < 2 * _FEWEST_RISES:
        return False
    first = np.nansum(np.where(np.isnan(change), values, 0))
    # A total that starts low, or that barely moves, is what it seems.
    return bool(
        headed_total * rises.sum() <= first < 4 * rises.sum()
        and 0.2 < falls.max() / np.median(rises) < 2
    )


def is_opening_stock(first: Array, usual: Array) -> Array:
    """No outbreak shrinks to a fifth in a day. The 15 keeps small counts out, which can."""
    return first > 5 * usual + 15


def only_steps_up(values: Array) -> bool:
    """A few deaths in all hold their level for days on end. A few new ones go back to zero."""
    change = changes(values)
    held = ((change == 0) & (values > 0)).sum()
    return bool(held >= _FEWEST_RISES and (change > 0).any() and not (change < 0).any())


def odd_place(values: Array, cumulative: bool) -> int | None:
    """A place whose own numbers are plainly of the other kind than the table's."""
    change = changes(values)
    rises, falls = (change > 0).sum(axis=0), (change < 0).sum(axis=0)
    if cumulative:
        sums = np.nansum(values, axis=0)
        odd = (falls >= _FEWEST_RISES) & (falls > _FALLS_OF_NEW_COUNTS * rises)
        odd &= sums > 0.05 * np.nansum(np.fmax.reduce(values))
        return int(odd.argmax()) if odd.any() else None
    steady = np.flatnonzero((falls == 0) & (rises >= 2 * _FEWEST_RISES))
    return next(
        (
            int(c)
            for c in steady
            if _shape(values[:, [c]], False, False) == "cumulative"
            and _slows(values[:, [c]], change[:, [c]])
        ),
        None,
    )


def differences(
    values: Array,
    period: int,
    first_day: int,
    log: Log | None = None,
    label: str = "",
    names: Sequence[str] = (),
) -> tuple[Array, Array]:
    """New counts and the days that each covers: after a gap, the whole gap."""
    values = running_total_drops.without_silence(values)
    found = running_total_drops.find(values, first_day)
    skipped, restarts = found.slips, found.restarts
    if log:
        skipped, restarts = _settled(values, found, first_day, log, label, names)
    values = np.where(skipped, np.nan, values)
    new = changes(values)
    gaps = changes(np.where(np.isnan(values), np.nan, np.arange(len(values))[:, None]))
    spans = np.nan_to_num(gaps, nan=period).astype(np.int16)
    return np.where(np.isnan(new) | restarts, values, new), spans


def _settled(
    values: Array,
    found: running_total_drops.Falls,
    first_day: int,
    log: Log,
    label: str,
    names: Sequence[str],
) -> tuple[Array, Array]:
    """The values to pass over, and those where the total starts again."""

    def first(where: Array) -> tuple[str, dt.date]:
        day, column = np.unravel_index(where.argmax(), where.shape)
        return names[int(column)] or "–", EPOCH + dt.timedelta(int(first_day + day))

    skipped, restarts = found.slips, found.restarts
    unsettled, told = found.odd_ends | found.cliffs, log.answers.get("dips")
    if told or skipped.any() or unsettled.any():
        doubted = unsettled.any() or "dips" in log.doubts
        answer = log.decide("dips", None, "keep" if doubted else "skip")
        if told and answer == "keep":
            skipped = np.zeros_like(skipped)
        elif told:
            before, after = (
                running_total_drops.previous(values),
                running_total_drops.previous(values[::-1])[::-1],
            )
            skipped = skipped | found.odd_ends | ((values < before) & (before <= after))
            restarts = restarts | found.cliffs
    if unsettled.any():
        place, date = first(unsettled)
        question = _(
            "The running total under “{column}” breaks off in {place} on {date}. Pass over the "
            "break, or keep it as a correction?",
            column=label[:60] or "–",
            place=place[:60],
            date=formats.date(date),
        )
        log.doubt("dips", ["skip"], question)
    for message, where in {
        N_(
            "Typing slips in the running total under “{column}”: {n}, the first in {place} on "
            "{date}. They were passed over."
        ): skipped,
        N_(
            "Fresh starts of the running total under “{column}”: {n}, the first in {place} on "
            "{date}. The counts before and after were added."
        ): restarts,
    }.items():
        if where.any():
            place, date = first(where)
            log.note(message, column=label or "–", n=where.sum(), place=place, date=date)
    return skipped, restarts


def _shape(values: Array, headed_total: bool, plain_form: bool) -> str | None:
    change = changes(values)
    rises, falls = (change > 0).sum(), (change < 0).sum()
    # A sparse running total holds its level between cases, where new counts go back to zero.
    held = ((change == 0) & (values > 0)).sum()
    stepped = held >= max(_FEWEST_RISES, rises) and rises > 3 * falls + 1
    if falls > FEW * rises + headed_total:
        return None if stepped else "new"
    if headed_total:
        return "cumulative"
    if rises < _FEWEST_RISES:
        return "new" if not stepped and (plain_form or falls or rises < 3) else None
    # Real counts go up and down, so a series that only rises, and unevenly, is a running total.
    bend = np.abs(changes(change))
    rising = (change > 0) & np.isfinite(bend)
    uneven = (
        rising.any() and np.median(bend[rising] ** 2 / change[rising]) > FEW and _zigzags(change)
    )
    if not plain_form:
        return "cumulative" if uneven else None
    # The plain form promises new counts. Doubt it only if they are far too steady to be that.
    too_steady = (
        uneven and np.median(bend[rising] ** 2 / np.maximum(values[rising], 1)) < _TOO_STEADY
    )
    return None if too_steady or stepped or (uneven and _slows(values, change)) else "new"


def changes(values: Array) -> Array:
    """Each value less the last one before it."""
    return values - running_total_drops.previous(values)


def _slows(values: Array, change: Array) -> bool:
    """Only fast growth keeps new counts from falling. A running total rises however slow it gets."""
    rising = (change > 0) & (values > 0)
    early, late = np.array_split(change[rising] / values[rising], 2)
    return bool(len(late) and np.median(late) < _SLOWING * np.median(early))


def _zigzags(change: Array) -> bool:
    """Rounding alone moves a smooth curve's steps by 1 or 2."""
    bend = changes(change)
    return bool(
        (bend < -1).sum() > FEW * (change > 0).sum() or (change == 0).sum() > (change > 0).sum()
    )
