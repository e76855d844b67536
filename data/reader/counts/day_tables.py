"""Entries laid out by day and name."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from prokop.arrays import Array
from prokop.data.reader import limits
from prokop.data.reader.counts import running_total_drops, running_totals
from prokop.data.reader.layout.entries import Entries
from prokop.data.reader.shares import NEARLY_ALL
from prokop.data.reader.values.headings import is_total

_MOST_PART_DAYS = 5_000_000


class Calendar(NamedTuple):
    first: int
    length: int
    names: list[str]


def calendar_of(found: Entries, most_place_days: int) -> Calendar:
    """The table that the entries will fill, refused before it is made if it is too large."""
    frames = [frame for frame in found.counts.values() if len(frame)]
    names = sorted({name for frame in frames for name in frame["name"].unique()})
    first = min(frame["day"].min() for frame in frames)
    length = int(max(frame["day"].max() for frame in frames) - first + 1)
    places = len(names) - sum(map(is_total, names))
    limits.check_regions(places)
    limits.check_place_days(places, length, most_place_days)
    return Calendar(first, length, names)


def matrix(frame: pd.DataFrame, calendar: Calendar) -> Array:
    return _laid_out(frame, _columns(frame, calendar), len(calendar.names), calendar)


def by_part(frame: pd.DataFrame, calendar: Calendar) -> tuple[Array, Array] | None:
    """A column for each part of a place, and the place of each. None if no place has several."""
    if not frame.duplicated(["day", "name"]).any():
        return None
    keys = _columns(frame, calendar).astype(np.int64) << 32 | pd.factorize(frame["part"])[0]
    distinct, columns = np.unique(keys, return_inverse=True)
    if len(distinct) * calendar.length > _MOST_PART_DAYS:
        return None
    return _laid_out(frame, columns, len(distinct), calendar), distinct >> 32


def summed_totals(frame: pd.DataFrame, calendar: Calendar) -> Array:
    """A part that is silent keeps its last total, so that its place's total does not fall."""
    values, parts = matrix(frame, calendar), by_part(frame, calendar)
    if parts is None:
        return values
    totals, owners = parts
    totals = np.where(running_total_drops.find(totals, calendar.first).slips, np.nan, totals)
    for place in np.flatnonzero(np.bincount(owners) > 1):
        days = np.flatnonzero(~np.isnan(values[:, place]))
        own = totals[np.ix_(days, owners == place)]
        if np.isnan(own).any():
            carried = _carried(own)
            values[days, place] = values[days, place] if carried is None else carried
    return values


def _carried(totals: Array) -> Array | None:
    """None where the parts are no reporters, but labels such as weekdays that take turns."""
    totals = totals[:, ~np.isnan(totals).all(axis=0)]
    known, parts = ~np.isnan(totals), np.arange(totals.shape[1])
    first, last = known.argmax(axis=0), len(totals) - 1 - known[::-1].argmax(axis=0)
    if known.sum() < 0.5 * (last - first + 1).sum():
        return None
    opening, closing = totals[first, parts], totals[last, parts]
    filled = pd.DataFrame(totals).ffill().to_numpy(copy=True)
    usual = np.fmax.reduce(running_totals.changes(totals), initial=0)
    for day in np.unique(first[first > 0]):
        starting, stopped = first == day, last == day - 1
        if stopped.any() and opening[starting].sum() >= NEARLY_ALL * closing[stopped].sum():
            filled[day:, stopped] = 0  # They were renamed or split, and their total goes on.
        else:
            # What a late part had counted before it joined belongs to no day in particular.
            stocks = starting & running_totals.is_opening_stock(opening, usual) & (usual > 0)
            filled[:day, stocks] = opening[stocks]
    return np.nansum(filled, axis=1)


def _columns(frame: pd.DataFrame, calendar: Calendar) -> Array:
    return frame["name"].astype("category").cat.set_categories(calendar.names).cat.codes.to_numpy()


def _laid_out(frame: pd.DataFrame, columns: Array, width: int, calendar: Calendar) -> Array:
    cell = (frame["day"].to_numpy() - calendar.first).astype(np.int64) * width + columns
    size = calendar.length * width
    values, rows = np.bincount(cell, frame["value"], size), np.bincount(cell, minlength=size)
    return np.where(rows > 0, values, np.nan).reshape(calendar.length, -1)
