"""A query's values, in as many requests as it takes. It gives all of them, or an error."""

import datetime as dt
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from prokop.data.reader import limits
from prokop.data.sources.dhis2.query import Query
from prokop.data.sources.dhis2.server import OutsideOwnPlaces, Server, TooMuch, garbled
from prokop.data.sources.fetching import FetchError
from prokop.errors import InputError
from prokop.text import _

# Keeps the address short, and 64 districts far below DHIS2's default of 50,000 rows.
_PERIODS_AT_ONCE = 100


@dataclass
class Table:
    values: dict[tuple[str, str, str], float] = field(default_factory=dict)  # By id, period, unit
    units: dict[str, str] = field(default_factory=dict)  # Names by id, of silent units too
    own_places: bool = False


def last_built(server: Server) -> dt.date | None:
    """The day on which the analytics tables were last built, if the server says."""
    try:
        about = server.ask("system/info", [])
    except FetchError as error:
        if error.passing:
            raise
        return None  # A gateway may pass on only part of the API.
    stamps = (about.get(f"lastAnalyticsTable{part}Success") for part in ("", "Partition"))
    days = []
    for stamp in stamps:
        with suppress(ValueError):
            days.append(dt.date.fromisoformat(str(stamp)[:10]))
    # Tables that were never built are dated 1970.
    return max((day for day in days if day.year > 1970), default=None)


def download(server: Server, query: Query, periods: Sequence[str]) -> Table:
    """An account that may not see the whole country gets its own places."""
    try:
        return _download(server, query, periods, query.within)
    except OutsideOwnPlaces:
        if query.within:
            raise
    return replace(_download(server, query, periods, "USER_ORGUNIT"), own_places=True)


def _download(server: Server, query: Query, periods: Sequence[str], within: str) -> Table:
    table, size = Table(), _PERIODS_AT_ONCE
    places = ";".join(filter(None, (f"LEVEL-{query.level}", within)))
    for item in query.series:
        left = list(periods)
        while asked := left[:size]:
            dimensions = (f"dx:{item}", f"pe:{';'.join(asked)}", f"ou:{places}")
            try:
                content = server.ask(
                    "analytics", [("dimension", d) for d in dimensions], len(asked) > 1
                )
            except TooMuch:
                if len(asked) == 1:
                    raise
                size = len(asked) // 2
                continue
            part = parse(content, item)
            ids = {unit: server.clean(unit) for unit in part.units}
            table.units |= {ids[unit]: server.clean(name) for unit, name in part.units.items()}
            table.values |= {
                (item, period, ids[unit]): value
                for (about, period, unit), value in part.values.items()
                if about == item and period in asked
            }
            if len(table.units) > limits.MOST_REGIONS:
                message = _(
                    "This level has over {limit} places. Use a level of larger places.",
                    limit=limits.MOST_REGIONS,
                )
                raise InputError(message)
            left = left[len(asked) :]
    return table


def parse(content: dict[str, Any], item: str) -> Table:
    """A reply with no column of ids is all about `item`."""
    try:
        return _parse(content, item)
    except (AttributeError, KeyError, TypeError, ValueError):
        pass  # Its text may quote the reply.
    raise garbled()


def _parse(content: dict[str, Any], item: str) -> Table:
    columns = [header["name"] for header in content["headers"]]
    rows = [dict(zip(columns, map(str, row), strict=True)) for row in content["rows"]]
    values = {(row.get("dx", item), row["pe"], row["ou"]): float(row["value"]) for row in rows}
    about = content.get("metaData", {})
    pages = (about.get("pager") or content.get("pager") or {}).get("pageCount", 1)
    if pages > 1 or not len(values) == len(rows) == content.get("height", len(rows)):
        raise ValueError("Rows are missing or repeated.")
    if not all(abs(value) <= limits.LARGEST_COUNT for value in values.values()):
        raise ValueError("A value is no count.")
    units = [*about.get("dimensions", {}).get("ou", []), *(row["ou"] for row in rows)]
    names = about.get("items", {})
    return Table(values, {str(u): str(names.get(u, {}).get("name") or u) for u in units})
