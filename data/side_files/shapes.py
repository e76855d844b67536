"""A user's GeoJSON file, reduced to the outlines of the regions in their data."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np

from prokop.data.reader import limits, separate_process
from prokop.data.reader.values.place_names import regions_named
from prokop.errors import InputError
from prokop.text import _, formats


def read(content: bytes, regions: Sequence[str]) -> dict[str, Any]:
    """Features get their region as `id`. Whichever property names most regions is used."""
    limits.check_bytes(len(content))
    if separate_process.is_light(content):
        return _read(content, regions)
    return separate_process.run(_read, content, list(regions))


def _read(content: bytes, regions: Sequence[str]) -> dict[str, Any]:
    # Each point opens a bracket, and takes twenty times its shortest text in memory.
    if content.count(b"[") > limits.MOST_POINTS:
        message = _(
            "The shapes have over {limit} points. Simplify them first.",
            limit=formats.people(limits.MOST_POINTS),
        )
        raise InputError(message)
    try:
        features = json.loads(content)["features"]
        labels = [{"id": f.get("id"), **(f.get("properties") or {})} for f in features]
        fields = list(dict.fromkeys(field for label in labels[:20] for field in label))[:60]
        named = [
            regions_named([str(x.get(field))[: limits.LONGEST_CELL] for x in labels], regions)
            for field in fields
        ]
        best = max(named, key=lambda names: len(set(names) - {None}), default=[])
        outlines: dict[str, list[Any]] = {}
        for region, feature in zip(best, features, strict=False):
            if region:
                outlines.setdefault(region, []).extend(_polygons(feature["geometry"]))
    except InputError:
        raise
    except (
        ValueError,
        OverflowError,
        KeyError,
        TypeError,
        AttributeError,
        IndexError,
        RecursionError,
    ) as error:
        raise InputError(_("This is not a GeoJSON collection of polygons.")) from error
    if not outlines:
        raise InputError(
            _("No property in the GeoJSON file holds names such as “{name}”.", name=regions[0])
        )
    geometries = {
        name: {"type": "MultiPolygon", "coordinates": parts} for name, parts in outlines.items()
    }
    return {
        "type": "FeatureCollection",
        "features": [
            {"type": "Feature", "id": name, "geometry": g} for name, g in geometries.items()
        ],
    }


def _polygons(geometry: dict[str, Any]) -> list[Any]:
    polygons = {"Polygon": [geometry["coordinates"]], "MultiPolygon": geometry["coordinates"]}
    return [
        [_ring(ring, outer=i == 0) for i, ring in enumerate(p)] for p in polygons[geometry["type"]]
    ]


def _ring(points: list[list[float]], outer: bool) -> list[list[float]]:
    """Plotly wants outer rings clockwise, the opposite of GeoJSON's rule."""
    ring = np.array(points, dtype=float)[:, :2].round(5)
    if not (np.abs(ring) <= [180.001, 90]).all():
        raise InputError(_("The shapes must be in longitude and latitude (WGS 84)."))
    x, y = ring.T
    clockwise = np.dot(x, np.roll(y, -1)) < np.dot(y, np.roll(x, -1))
    return (ring if clockwise == outer else ring[::-1]).tolist()
