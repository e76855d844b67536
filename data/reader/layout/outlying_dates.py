"""Dates that lie far from the rest, as a mistyped year does."""

import numpy as np

from prokop.arrays import Array
from prokop.data.reader import limits
from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.layout.table import Table
from prokop.text import N_, _, formats

_FAR = 180  # Days. A first imported case can come months before an outbreak.
# Shares of the rows: up to the first they are dropped unasked, and beyond the second they are no slips.
_DROPPED_UNASKED, _MOST_OUTLYING = 0.05, 0.2


def without_outlying(table: Table, days: Array, log: Log) -> Array:
    stray = _outlying(days)
    if not stray.any():
        return days
    by_row = table.days.by_row
    places = ((table.rows if by_row else np.array(table.values))[stray] + 1).tolist()
    date, where = days[stray][0], formats.number(places[0])
    if by_row:
        question = _(
            "The date {date} on line {line} lies far from the rest. Leave out such dates, or keep "
            "them?",
            date=date,
            line=where,
        )
    else:
        question = _(
            "The date {date} in column {column} lies far from the rest. Leave out such dates, or "
            "keep them?",
            date=date,
            column=where,
        )
    too_long = np.ptp(days[~np.isnat(days)]).astype(int) >= limits.MOST_DAYS
    if too_long and stray.mean() > 0.03 and "stray_dates" not in log.answers:
        return days  # They cannot be kept, and are too many to drop unasked: the file is refused.
    guess = "drop" if stray.mean() < _DROPPED_UNASKED else None
    if log.decide("stray_dates", None, guess, question) == "keep":
        return days
    message = N_(
        "Dates far from the rest, such as {date}: {n} (column {lines}). They were left out; check "
        "their years."
    )
    if by_row:
        message = N_(
            "Dates far from the rest, such as {date}: {n} (line {lines}). They were left out; "
            "check their years."
        )
        log.leave_out(N_("a date far from the rest"), places, table.grid.name)
    log.note(message, date=str(date), n=len(places), lines=places)
    return np.where(stray, np.datetime64("NaT"), days)


def _outlying(days: Array) -> Array:
    """A few dates before or after all the others, across a gap that nothing else comes near."""
    known = np.sort(days[~np.isnat(days)])
    distinct = np.unique(known)
    if len(distinct) < 6:
        return np.zeros(len(days), bool)
    gaps = np.diff(distinct).astype(int)
    runs = np.split(distinct, np.flatnonzero(gaps > max(_FAR, 20 * np.median(gaps))) + 1)
    solid = [run for run in runs if len(run) > 3]
    if not solid:
        return np.zeros(len(days), bool)
    stray = (days < solid[0][0]) | (days > solid[-1][-1])
    return stray & (stray.sum() <= _MOST_OUTLYING * len(known))
