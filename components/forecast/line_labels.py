"""Names written beside their lines, where they cover nothing else."""

import datetime as dt
from collections.abc import Sequence
from typing import Any

import numpy as np

from prokop.arrays import Array
from prokop.components import charts

# A label's size as a share of the plot's, on a phone, where there is least room.
_WIDTH, _HEIGHT = 0.1, 0.06
# Where a label may stand, from a point of its line: its anchors, and the way to its middle.
_SIDES = {
    ("center", "bottom"): (0, 1),
    ("left", "bottom"): (1, 1),
    ("right", "bottom"): (-1, 1),
    ("center", "top"): (0, -1),
}
_POINTS_ALONG = 300


def place(
    named: Sequence[charts.Trace],
    others: Sequence[charts.Trace],
    first: dt.date,
    last: dt.date,
    top: float,
) -> list[dict[str, Any]]:
    """An annotation for each named line, at its highest point that has room beside it."""
    days = (last - first).days
    scale = np.array([days, top])
    lines = [trace for trace in (*named, *others) if "fill" not in trace]
    taken = np.vstack([_along(_points(trace, first) / scale) for trace in lines])
    size, labels = np.array([_WIDTH, _HEIGHT]), []
    towards = np.array(list(_SIDES.values())) * size / 2
    for trace in named:
        points = _points(trace, first)
        points = points[np.argsort(-points[:, 1])]
        middles = points[:, None] / scale + towards  # (points, sides, x and y)
        covered = (np.abs(middles[:, :, None] - taken) < 0.98 * size / 2).all(axis=3).sum(axis=2)
        outside = (np.abs(middles - 0.5) > 0.5 - size / 2).any(axis=2)
        # Low down all the years run together, and a label there would not say which is meant.
        too_low = points[:, 1:] < points[0, 1] / 2
        cost = np.where(outside | too_low, np.inf, covered)
        point, side = np.unravel_index(cost.argmin(), cost.shape)
        inside = np.mgrid[-1:1:15j, -1:1:15j].reshape(2, -1).T * size / 2
        taken = np.vstack([taken, middles[point, side] + inside])
        across, upward = list(_SIDES)[side]
        labels.append(
            {
                "text": trace["name"],
                "x": str(first + dt.timedelta(points[point, 0])),
                "y": points[point, 1],
                "xanchor": across,
                "yanchor": upward,
                "showarrow": False,
                "borderpad": 0,
                "font": {"size": 11.5, "color": trace["line"]["color"]},
            }
        )
    return labels


def _points(trace: charts.Trace, first: dt.date) -> Array:
    """A trace's known values, as rows of the day since `first` and the value."""
    days = (charts.dates_of(trace) - np.datetime64(first)).astype(float)
    points = np.column_stack([days, np.array(trace["y"], float)])
    return points[np.isfinite(points[:, 1])]


def _along(points: Array) -> Array:
    """Many points along a line, so that a label cannot lie across it between two of its own."""
    if not len(points):
        return points
    x = np.linspace(points[0, 0], points[-1, 0], _POINTS_ALONG)
    return np.column_stack([x, np.interp(x, *points.T)])
