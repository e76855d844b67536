"""The sources that the host lists in the file PROKOP_FEEDS. Nothing else can name an address."""

import datetime as dt
import hashlib
import logging
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from prokop import settings
from prokop.data.reader.guesses.options import MATCH, OPTIONS
from prokop.data.sources.dhis2 import Query
from prokop.data.sources.examples import EXAMPLES
from prokop.errors import InputError

_NAME = re.compile(r"[a-z][a-z0-9-]{0,29}")
_SECONDS = {"m": 60, "h": 3600, "d": 86400}
_SOURCES = ("path", "url", "dhis2")
_THRESHOLDS = ("threshold", "threshold_per_100k")
_FIELDS = (
    *_SOURCES,
    "title",
    "disease",
    "values",
    "every",
    "default",
    "read",
    "match",
    *_THRESHOLDS,
)
_QUERY_FIELDS = ("url", "cases", "deaths", "level", "period", "from", "within", "token_variable")
_last_good: dict[Path | None, dict[str, "Feed"]] = {}


@dataclass(frozen=True, eq=False)
class Feed:
    name: str
    title: str
    disease: str
    values: Mapping[str, str]
    seconds: int
    default: bool
    options: Mapping[str, str]
    # An address may hold a key, so it stays out of every repr.
    source: Path | str | Query = field(repr=False)
    token_variable: str

    @property
    def signature(self) -> str:
        """Changes when the host changes what is read, or how."""
        within = self.source.within if isinstance(self.source, Query) else ""
        read = repr((self.source, sorted(self.options.items()))) + within
        return hashlib.sha256(read.encode()).hexdigest()

    def query(self, today: dt.date) -> Query:
        assert isinstance(self.source, Query)
        return replace(self.source, last=today)


def feeds() -> dict[str, Feed]:
    """While an edit leaves the list broken, the one before serves, since every page needs it."""
    path = settings.feeds_file()
    try:
        _last_good[path] = read()
    except InputError as error:
        if path not in _last_good:
            raise
        _warn_once(str(error))
    return _last_good[path]


def read() -> dict[str, Feed]:
    """The list as it is now."""
    path = settings.feeds_file()
    try:
        return _parsed(path.read_text("utf-8-sig"), path.parent) if path else {}
    except (OSError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        raise InputError(f"PROKOP_FEEDS: {reason} (docs/feeds.md has an example.)") from None


def default() -> str:
    return next((name for name, feed in feeds().items() if feed.default), "")


@lru_cache(maxsize=1)
def _warn_once(problem: str) -> None:
    logging.getLogger("prokop").warning("%s The list before it stays in use.", problem)


@lru_cache(maxsize=1)
def _parsed(text: str, folder: Path) -> dict[str, Feed]:
    found = {name: _feed(name, table, folder) for name, table in tomllib.loads(text).items()}
    if sum(feed.default for feed in found.values()) > 1:
        raise ValueError("Only one feed can be the default.")
    return found


def _feed(name: str, table: Any, folder: Path) -> Feed:
    if not _NAME.fullmatch(name) or name in EXAMPLES:
        raise ValueError(
            "A feed's name has up to 30 small letters, digits and -, and is no example's."
        )
    _check_fields(name, table, _FIELDS, ("disease",))
    if sum(key in table for key in _SOURCES) != 1:
        raise ValueError(f"[{name}] needs exactly one of: {', '.join(_SOURCES)}.")
    every = re.fullmatch(r"([1-9]\d{0,3}) ?([mhd])", str(table.get("every", "1h")))
    if not every:
        raise ValueError(f'[{name}] every must be minutes, hours or days: "30m", "6h" or "1d".')
    if not isinstance(table.get("default", False), bool):
        raise ValueError(f"[{name}] default must be true or false, without quotes.")
    options = {key.replace("-", "_"): v for key, v in _texts(name, table, "read").items()}
    _check_fields(f"{name}.read", options, tuple(OPTIONS))
    return Feed(
        name,
        str(table.get("title", name)),
        str(table["disease"]),
        _texts(name, table, "values")
        | {key: str(table[key]) for key in _THRESHOLDS if key in table},
        int(every[1]) * _SECONDS[every[2]],
        table.get("default", False),
        options | {MATCH + key: place for key, place in _texts(name, table, "match").items()},
        _source(name, table, folder),
        str(table.get("dhis2", {}).get("token_variable", "PROKOP_DHIS2_TOKEN")),
    )


def _source(name: str, table: Mapping[str, Any], folder: Path) -> Path | str | Query:
    if "path" in table:
        return folder / str(table["path"])
    given = table.get("dhis2", table)
    if "dhis2" in table:
        _check_fields(
            f"{name}.dhis2", given, _QUERY_FIELDS, ("url", "cases", "level", "period", "from")
        )
    if not re.match("https?://", str(given["url"])):
        raise ValueError(f"[{name}] url must begin with https:// or http://.")
    if "url" in table:
        return str(table["url"])
    if type(given["from"]) is not dt.date or type(given["level"]) is not int:
        raise ValueError(f"[{name}.dhis2] needs no quotes in from = 2026-01-01 and level = 3.")
    deaths = str(given["deaths"]) if "deaths" in given else None
    cases, period, first = str(given["cases"]), str(given["period"]), given["from"]
    query = Query(
        given["url"],
        cases,
        deaths,
        given["level"],
        period,
        first,
        first,
        str(given.get("within", "")),
    )
    query.check()
    return query


def _texts(name: str, table: Mapping[str, Any], key: str) -> dict[str, str]:
    if not isinstance(table.get(key, {}), dict):
        raise ValueError(f'[{name}] {key} must be a table, such as {key} = {{ a = "b" }}.')
    return {inner: str(value) for inner, value in table.get(key, {}).items()}


def _check_fields(
    name: str, table: Any, known: tuple[str, ...], needed: tuple[str, ...] = ()
) -> None:
    if not isinstance(table, dict):
        raise ValueError(f"{name} must stand under a feed's heading, or be one: [{name}].")
    if unknown := [key for key in table if key not in known]:
        raise ValueError(f"[{name}] has no field {unknown[0]}. It takes: {', '.join(known)}.")
    if missing := [key for key in needed if key not in table]:
        raise ValueError(f"[{name}] needs {', '.join(missing)}.")
