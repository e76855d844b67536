"""A stand-in for a DHIS2 server on loopback, with invented places and counts."""

import json
import zlib
from contextlib import contextmanager
from urllib.parse import parse_qs, urlsplit

from answering import answering

TOKEN = "d2pat_invented"
_PLACES = {
    "LEVEL-2": {"div1": "Sylhet", "div2": "Khulna"},
    "LEVEL-3": {"dis1": "Feni District", "dis2": "Chittagong", "dis3": "Rongpur"},
}
_LISTS = {
    "dataElements": [{"id": "newCases001", "displayName": "Dengue cases"}],
    "indicators": [{"id": "indicator01", "displayName": "Dengue rate"}],
    "programIndicators": [{"id": "program0001", "displayName": "Dengue visits"}],
    "organisationUnits": [{"id": "clinic00001", "displayName": "Dengue clinic", "level": 4}],
    "organisationUnitLevels": [
        {"id": "level000003", "displayName": "District", "level": 3},
        {"id": "level000002", "displayName": "Division", "level": 2},
    ],
}


@contextmanager
def running():
    with answering(_answer) as server:
        yield server.url


def _answer(request):
    address = urlsplit(request.path)
    resource = address.path.removeprefix("/api/").removesuffix(".json")
    if request.headers["Authorization"] != f"ApiToken {TOKEN}":
        request.reply(b"{}", 401)
    elif resource == "analytics":
        request.reply(json.dumps(_analytics(parse_qs(address.query)["dimension"])).encode())
    elif resource in _LISTS:
        request.reply(json.dumps({resource: _LISTS[resource]}).encode())
    else:
        request.reply(b"{}", 404)


def _analytics(dimensions):
    """A count depends on the name of its period, so a wrong period gives another count."""
    asked = {name: items.split(";") for name, items in (d.split(":") for d in dimensions)}
    places = _PLACES[asked["ou"][0]]
    rows = [
        [item, period, place, str(count)]
        for item in asked["dx"]
        for period in asked["pe"]
        for place in places
        # DHIS2 sends no row for a zero.
        if (count := zlib.crc32(f"{item} {period} {place}".encode()) % 7 * 3)
    ]
    names = {place: {"name": name} for place, name in places.items()}
    return {
        "headers": [{"name": name} for name in ("dx", "pe", "ou", "value")],
        "rows": rows,
        "metaData": {"items": names, "dimensions": {"ou": list(places)}},
    }
