"""Names that stand for one place at different times. Apart, a running total would count twice."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
from rapidfuzz import fuzz, process

from prokop.arrays import Array
from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.guesses.options import MATCH
from prokop.data.reader.shares import FEW_CASES, SAME_TOTAL
from prokop.data.reader.values.headings import is_total
from prokop.data.reader.values.place_names import certain_place
from prokop.text import N_, _

_MOST_PAIRS = 5000
_SIMILAR = 75  # Out of 100: two or three letters differ in a name of ten.
_STEADY = 0.8  # A place that reports on this share of its dates does not stop by chance.


def find(values: Array, names: Sequence[str], cumulative: bool, log: Log) -> dict[int, int]:
    """The column that each superseded column joins."""
    values = values[~np.isnan(values).all(axis=1)]
    meant = [log.answers.get(MATCH + name) or name for name in names]
    joins: dict[int, int] = {}
    for one, other in _candidates(values, meant, cumulative):
        a, b = sorted((_end(joins, one), _end(joins, other)), key=lambda c: _last(values[:, c]))
        if a == b or (~np.isnan(values[:, a]) & ~np.isnan(values[:, b])).any():
            continue
        sure = _same(values[:, a], values[:, b], meant[one], meant[other], cumulative)
        # A name matched to itself was declared a place of its own.
        if sure is False or any(log.answers.get(MATCH + names[c]) == names[c] for c in (a, b)):
            continue
        question = _(
            "“{new}” begins where “{old}” ends. Is it the same place?",
            old=names[a][:60],
            new=names[b][:60],
        )
        if log.decide("renamed", None, "same" if sure else None, question) == "apart":
            return {}
        if (certain_place(meant[a]) and not certain_place(meant[b])) or meant[b] == names[a]:
            a, b = b, a
        joins[a] = b
        values[:, b] = np.fmax(values[:, a], values[:, b])
        message = N_("“{old}” and “{new}” never share a date, and were read as one place.")
        log.note(message, old=names[a], new=names[b])
    if "renamed" in log.answers:
        log.decide("renamed", None, "same")
    return {column: _end(joins, column) for column in joins}


def joined(values: Array, joins: dict[int, int]) -> Array:
    for old, new in joins.items():
        values[:, new] = np.where(np.isnan(values[:, new]), values[:, old], values[:, new])
    return np.delete(values, list(joins), axis=1) if joins else values


def _candidates(values: Array, names: list[str], cumulative: bool) -> Iterator[tuple[int, int]]:
    """Pairs of names with gaps, the likeliest first."""
    known = ~np.isnan(values)
    gapped = np.flatnonzero(known.any(axis=0) & ~known.all(axis=0))
    partial = [int(c) for c in gapped if names[c] and not is_total(names[c])]
    if len(partial) < 2:
        return
    alike = defaultdict(list)
    for column in partial:
        alike[_key(certain_place(names[column]) or names[column])].append(column)
    for columns in alike.values():
        yield from combinations(columns[:20], 2)
    keys, seen = [_key(names[c]) for c in partial], known[:, partial].astype(np.float32)
    score = process.cdist(keys, keys, scorer=fuzz.ratio)
    first, last = seen.argmax(axis=0), len(seen) - 1 - seen[::-1].argmax(axis=0)
    follows = last[:, None] + 1 == first
    likely = np.triu(
        (seen.T @ seen == 0) & (follows | follows.T | (cumulative & (score >= _SIMILAR))), 1
    )
    for a, b in np.argwhere(likely)[np.argsort(-score[likely], kind="stable")][:_MOST_PAIRS]:
        yield partial[a], partial[b]


def _same(old: Array, new: Array, name: str, other: str, cumulative: bool) -> bool | None:
    """None where it has to be asked."""
    places = certain_place(name), certain_place(other)
    if _key(name) == _key(other):
        return True
    if all(places):  # New counts of one district are added up later in any case.
        return places[0] == places[1] and cumulative and _continues(old, new)
    if re.findall(r"\d+", name) != re.findall(r"\d+", other):
        return False
    short, long = sorted((_key(name), _key(other)), key=len)
    similar = fuzz.ratio(short, long) >= _SIMILAR or (len(short) > 3 and short in long)
    before, after = np.flatnonzero(~np.isnan(old)), np.flatnonzero(~np.isnan(new))
    follows = before[-1] + 1 == after[0] and len(before) >= max(3, _STEADY * np.ptp(before))
    if not cumulative:
        return (
            None if similar and follows and len(after) >= max(3, _STEADY * np.ptp(after)) else False
        )
    large = np.nanmax(old) >= FEW_CASES
    if _continues(old, new):
        return True if similar and large else None if follows and (similar or large) else False
    return None if similar and follows else False


def _continues(old: Array, new: Array) -> bool:
    """Whether the total moves from one name to the other as it does under one name."""
    both = np.fmax(old, new)
    days = np.flatnonzero(~np.isnan(both))
    steps, switches = np.diff(both[days]) / np.diff(days), np.diff(np.isnan(old[days]))
    usual = np.abs(steps[~switches]).max(initial=0)
    least = -SAME_TOTAL * both[days[:-1]][switches]
    return bool(((steps[switches] >= least) & (steps[switches] <= 3 * usual + 5)).all())


def _key(name: str) -> str:
    """Without marks, and without the zeros that a spreadsheet adds to a number or takes from it."""
    return re.sub(r"(?<!\d)0+(?=\d)|(?<=\d)\.0$|[\s\-_.,'’()*]+", "", name.casefold())


def _last(values: Array) -> int:
    return int(np.flatnonzero(~np.isnan(values))[-1])


def _end(joins: dict[int, int], column: int) -> int:
    while column in joins:
        column = joins[column]
    return column
