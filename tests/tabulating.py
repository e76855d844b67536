"""Small tables of invented counts, and what the reader makes of them."""

import datetime as dt
from itertools import accumulate

import numpy as np

from prokop.data import reader

N = [21, 34, 28, 45, 39, 22, 51, 30, 44, 27]
OTHER = N[3:] + N[:3]
TOTAL = sum(N)
SUNDAY = dt.date(2024, 7, 7)


def table(head, *rows, step=1, start=SUNDAY):
    """{n} and {o} each add up to TOTAL, {b} is both, {c} runs up {n}, and {e} ends {d}'s week."""
    lines = [head]
    for i, (n, o, c) in enumerate(zip(N, OTHER, accumulate(N), strict=True)):
        d = start + dt.timedelta(i * step)
        fields = {"n": n, "o": o, "b": n + o, "c": c, "big": 9 * n, "w": 28 + i, "i": i}
        lines += [row.format(d=d, e=d + dt.timedelta(6), **fields) for row in rows]
    return "\n".join(lines).encode()


def read(content, **options):
    return reader.read(content, options).counts


def summary(content, **options):
    counts = read(content, **options)
    return np.nansum(counts.cases), len(counts.regions)
