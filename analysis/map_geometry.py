"""Where a map's places lie, so that a picture can frame them and put their names on them."""

import json
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from prokop.arrays import Array
from prokop.data.places.gazetteer import DISTRICTS, DIVISIONS

_MARGIN = 0.015
# Beyond these, a plain range of degrees may wrap round the globe or reach a pole.
_WIDEST, _HIGHEST_LATITUDE = 90, 75


def bundled_name(places: Sequence[str]) -> str | None:
    """The map that holds at least half of these places, if one does."""
    for name, known in (("districts", DISTRICTS), ("divisions", DIVISIONS)):
        if 2 * sum(place in known for place in places) >= max(len(places), 1):
            return name
    return None


def shapes_for(places: Sequence[str]) -> dict[str, Any] | None:
    name = bundled_name(places)
    return _shapes(name) if name else None


@cache
def bundled(name: str) -> dict[str, Any] | None:
    return locate(_shapes(name))


@cache
def _shapes(name: str) -> dict[str, Any]:
    path = Path(__file__).parent.parent / "assets" / "geo" / f"{name}.json"
    return json.loads(path.read_text(encoding="utf-8"))


def locate(shapes: Mapping[str, Any]) -> dict[str, Any] | None:
    """The ranges of longitude and latitude, and the centre of each place's largest part."""
    rings = {feature["id"]: outer_rings(feature["geometry"]) for feature in shapes["features"]}
    parts = [ring for outline in rings.values() for ring in outline]
    if not parts:
        return None
    points = np.vstack(parts)
    low, high = points.min(axis=0), points.max(axis=0)
    span = high - low
    if not 0 < span.min() <= span.max() <= _WIDEST or max(-low[1], high[1]) > _HIGHEST_LATITUDE:
        return None
    lon, lat = np.c_[low - _MARGIN * span, high + _MARGIN * span].tolist()
    centres = [
        [place, max(map(_area_and_centre, outline))[1]]
        for place, outline in rings.items()
        if outline
    ]
    return {"lon": lon, "lat": lat, "centres": centres}


def outer_rings(geometry: Mapping[str, Any]) -> list[Array]:
    parts = geometry["coordinates"]
    polygons = [parts] if geometry["type"] == "Polygon" else parts
    return [np.array([p[:2] for p in rings[0]], float) for rings in polygons if rings and rings[0]]


def _area_and_centre(ring: Array) -> tuple[float, list[float]]:
    here = ring - ring[0]
    ahead = np.roll(here, -1, axis=0)
    cross = here[:, 0] * ahead[:, 1] - ahead[:, 0] * here[:, 1]
    twice = cross.sum()
    centre = ring[0] + cross @ (here + ahead) / (3 * twice) if twice else ring.mean(axis=0)
    return abs(twice) / 2, centre.round(5).tolist()
