"""Ids and levels, by name."""

from contextlib import suppress
from typing import NamedTuple

from prokop.data.sources.dhis2.server import NotFound, Server


class Entry(NamedTuple):
    kind: str
    id: str
    name: str
    level: str


def find(server: Server, text: str) -> list[Entry]:
    found = _entries(server, "dataElements", "data element", query=text)
    with suppress(NotFound):  # A gateway may pass on only part of the API.
        found += _entries(server, "indicators", "indicator", query=text)
    with suppress(NotFound):
        found += _entries(server, "programIndicators", "program indicator", query=text)
    return found + _entries(server, "organisationUnits", "place", query=text)


def levels(server: Server) -> list[Entry]:
    found = _entries(server, "organisationUnitLevels", "level")
    return sorted(found, key=lambda entry: entry.level.zfill(3))


def _entries(server: Server, resource: str, kind: str, **search: str) -> list[Entry]:
    fields = ("id", "displayName", "level")
    asked = fields if resource.startswith("organisationUnit") else fields[:2]
    return [
        Entry(kind, *(server.clean(item.get(name, "")) for name in fields))
        for item in server.listing(resource, fields=",".join(asked), **search)
    ]
