"""The bulletin's map and curve, as inline SVG."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

import numpy as np

from prokop.analysis import map_geometry
from prokop.arrays import Array
from prokop.models.forecast.scores import at_level
from prokop.text import formats

INK, BAR, FORECAST = "#1d1d1b", "#8d9ba5", "#d55e00"
# Stripes, since on paper a grey would pass for the usual level.
UNKNOWN = "url(#stripes)"
STRIPES = (
    '<svg width="0" height="0" aria-hidden="true" style="position:absolute">'
    '<pattern id="stripes" width="5" height="5" patternUnits="userSpaceOnUse" '
    'patternTransform="rotate(45)"><path d="M1 0v5" stroke="#6b6b66" stroke-width="1.2"/></pattern></svg>'
)
_WIDTH = 360
_FINER = 2  # Outlines are drawn in whole numbers, at this many to a unit.
_LETTER, _LINE = 7.5, 14  # The room that a name takes.


def swatch(fill: str) -> str:
    return (
        f'<svg viewBox="0 0 13 13"><path d="M0 0h13v13H0z" fill="{fill}" stroke="#6b6b66"/></svg>'
    )


def level_map(
    shapes: Mapping[str, Any], fills: Mapping[str, str], named: Mapping[str, str], title: str
) -> str:
    """`named` has the labels to write, the most important first. One that has no room is left off."""
    frame = map_geometry.locate(shapes)
    if frame is None:
        return ""
    (west, east), (south, north) = frame["lon"], frame["lat"]
    scale = _WIDTH / (east - west) * np.array([1, -1 / np.cos(np.radians((south + north) / 2))])
    height = (south - north) * scale[1]
    paths = []
    for feature in shapes["features"]:
        rings = map_geometry.outer_rings(feature["geometry"])
        outline = "".join(_path((ring - [west, north]) * scale * _FINER) for ring in rings)
        paths.append(f'<path d="{outline}" fill="{fills.get(feature["id"], UNKNOWN)}"/>')
    centres, labels = dict(frame["centres"]), []
    taken: list[tuple[float, float, float]] = []
    for place in (place for place in named if place in centres):
        (x, y), half = (
            (np.array(centres[place]) - [west, north]) * scale,
            _LETTER * len(named[place]) / 2,
        )
        x = np.clip(x, half, _WIDTH - half)
        if all(abs(x - x2) > half + half2 or abs(y - y2) > _LINE for x2, y2, half2 in taken):
            taken.append((x, y, half))
            labels.append(_text(x, y + 4, named[place], 'text-anchor="middle" class="name"'))
    outlines = (
        f'<g transform="scale({1 / _FINER})" stroke="#8a8a85" stroke-width="1">{"".join(paths)}</g>'
    )
    return _svg(height, title, outlines + "".join(labels))


def curve(week_ends: Array, cases: Array, threshold: Array, ahead: Array, title: str) -> str:
    """Bars of the past weeks, the threshold as a line, and each coming week's median and range."""
    low, median, high = (at_level(ahead, level) for level in (0.05, 0.5, 0.95))
    most = np.nanmax(np.r_[cases, high, 4])
    # A threshold far above the cases would flatten them.
    most = max(most, min(np.nanmax(np.r_[threshold, 0]), 4 * most))
    unit = 10 ** np.floor(np.log10(most / 4))
    step = next(unit * times for times in (1, 2, 5, 10) if 5 * unit * times >= most)
    left, top, bottom = 56, 8, 216
    width = (_WIDTH - left) / (len(cases) + len(ahead))

    def x(week: float) -> float:
        return left + width * (week + 0.5)

    def y(count: float) -> float:
        return bottom - (bottom - top) * min(count / most, 1)

    def bar(week: int, lowest: float, highest: float, paint: str) -> str:
        box = f'x="{x(week - 0.4):.1f}" y="{y(highest):.1f}" width="{0.8 * width:.1f}"'
        return f'<rect {box} height="{max(y(lowest) - y(highest), 1.5):.1f}" {paint}/>'

    parts = []
    for tick in np.arange(0, most * 1.001, step):
        parts.append(f'<path d="M{left} {y(tick):.1f}H{_WIDTH}" stroke="#e6e4de"/>')
        parts.append(_text(left - 5, y(tick) + 4, formats.people(tick), 'text-anchor="end"'))
    parts += [bar(w, 0, n, f'fill="{BAR}"') for w, n in enumerate(cases) if np.isfinite(n)]
    for week in np.flatnonzero(np.isfinite(median)).tolist():
        parts.append(
            bar(len(cases) + week, low[week], high[week], f'fill="{FORECAST}" opacity=".3"')
        )
        parts.append(
            f'<circle cx="{x(len(cases) + week):.1f}" cy="{y(median[week]):.1f}" r="3.2" fill="{FORECAST}"/>'
        )
    steps = (
        f"M{x(w - 0.5):.1f} {y(n):.1f}h{width:.1f}" for w, n in enumerate(threshold) if n <= most
    )
    parts.append(f'<path d="{"".join(steps)}" stroke="{INK}" stroke-width="2"/>')
    for week in range(len(cases) - 1, -1, -8):
        parts.append(f'<path d="M{x(week):.1f} {bottom}v5" stroke="{INK}"/>')
        parts.append(
            _text(
                x(week), bottom + 19, formats.date(week_ends[week], "d MMM"), 'text-anchor="middle"'
            )
        )
    return _svg(bottom + 26, title, "".join(parts))


def _path(ring: Array) -> str:
    points = ring.round().astype(int)
    steps: Sequence[list[int]] = np.diff(points, axis=0).tolist()
    moves = " ".join(f"{right} {down}" for right, down in steps if right or down)
    return f"M{points[0, 0]} {points[0, 1]}l{moves}z".replace(" -", "-") if moves else ""


def _text(x: float, y: float, words: str, more: str) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {more}>{escape(words)}</text>'


def _svg(height: float, title: str, content: str) -> str:
    box = f'viewBox="0 0 {_WIDTH} {height:.0f}"'
    return f'<svg class="picture" {box} role="img" aria-label="{escape(title)}">{content}</svg>'
