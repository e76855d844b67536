"""Options as output lost against deaths, each under its number."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np

from prokop.analysis.plan.cost import Cost
from prokop.components import charts
from prokop.text import _, formats

_DRAWING = {"type": "scatter", "meta": {"drawing": True}}


def figure(
    names: Sequence[str],
    costs: Sequence[Cost],
    tolls: Sequence[float],
    beaten: Sequence[bool],
    toll: str,
) -> charts.Figure:
    # At zero, an option that has no figure in taka would pass for free.
    unpriced = [not c.work_days and bool(c.uncosted or c.school_days) for c in costs]
    ranges = np.array([c.output or (np.nan, np.nan) for c in costs])
    ranges[unpriced] = np.nan
    top = np.nanmax(ranges)
    bars, marks, spots = [], [], cycle((1.08, 1.17))
    for at, (low, high) in enumerate(ranges):
        colour, y = charts.GREY if beaten[at] else charts.BLUE, tolls[at]
        if unpriced[at]:
            x = next(spots) * top
            span, line = [0, x], {"width": 1.5, "dash": "dot"}
            amount = _("Output not costed")
        else:
            # Options of one cost would hide each other's numbers.
            twins = int(np.isclose(ranges[:at, 1], high).sum())
            x = low + (high - low) * (0.5, 0.8, 0.2)[twins % 3]
            span, line = [low, high], {"width": 6}
            amount = formats.taka(low, high) if high else formats.MISSING
        bar = {"x": span, "y": [y, y], "line": line | {"color": colour}, "opacity": 0.5}
        bars.append(_DRAWING | bar | {"mode": "lines", "hoverinfo": "skip"})
        hover = f"{charts.label(names[at])}<br>{amount}<br>{toll}: {formats.people(y, 2)}"
        mark = {
            "x": [x],
            "y": [y],
            "mode": "markers+text",
            "text": [formats.number(at + 1) + "+" * bool(costs[at].uncosted and not unpriced[at])],
            "textfont": {"color": charts.INK if beaten[at] else "white", "size": 11},
            "marker": {
                "size": 20,
                "symbol": "square" if unpriced[at] else "circle",
                "color": "white" if beaten[at] else colour,
                "line": {"color": colour, "width": 1.5},
            },
            "hovertext": [hover],
            "hoverinfo": "text",
            "cliponaxis": False,
        }
        marks.append(_DRAWING | mark)
    title = _("Output lost (taka of 2020)")
    # Unseen: the numbers for the download.
    ends = [
        {
            "type": "scatter",
            "mode": "none",
            "x": charts.numbers(values),
            "y": charts.numbers(np.array(tolls)),
            "text": list(names),
            "hoverinfo": "skip",
            "meta": {"axes": [f"{title}, {end}", toll]},
        }
        for end, values in zip((_("lower"), _("upper")), ranges.T, strict=True)
    ]
    across = charts.count_axis(top, steps=2) | {
        "range": [-0.05 * top, (1.22 if any(unpriced) else 1.05) * top],
        "tickangle": 0,
    }
    up = charts.titled(toll, **_deaths_axis(tolls))
    traces: list[Any] = [*bars, *marks, *ends]
    return charts.figure(
        traces, up, charts.titled(title, **across), showlegend=False, hovermode="closest"
    )


def _deaths_axis(tolls: Sequence[float]) -> dict[str, Any]:
    """It spans at least a quarter of the toll, so that a trifle does not look like a gulf."""
    top = max(*tolls, 1)
    span = max(top - min(tolls), top / 4)
    axis = charts.count_axis(top, steps=round(5 * top / span))
    return axis | {"range": [top - 1.1 * span, top + 0.1 * span]}
