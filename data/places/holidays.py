"""Bangladesh's long closures, and which data they apply to."""

import datetime as dt
import re
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from holidays import country_holidays

from prokop.arrays import Array
from prokop.data.places.gazetteer import ALL_REGIONS, NATION, find_district
from prokop.text import N_

_EIDS = (N_("Eid al-Fitr"), N_("Eid al-Adha"))
# People travel before Eid, and its last samples are reported after it.
_BEFORE, _AFTER = dt.timedelta(2), dt.timedelta(3)
# The gazetteer stops at districts, so smaller places are known by how their names are made.
_LOCAL_WORD = re.compile(
    r"[\u0980-\u09ff]|\b(sadar|upazil+a|thana|pourashava|dncc|dscc|savar|teknaf|ukhi[ay]+)\b"
)
# India's names often end like this too.
_LOCAL_ENDING = re.compile(
    r"(pur|g[ao]nj|khali|bari|baria|gram|hat|hati|nagar|para|gachh?a|kandi|danga|char|chh?ari"
    r"|bazar|gaon|tali|dia)(?<!india)(?<!cambodia)\b"
)
_LOCAL_SHARE = 0.3
# About one upazila in eight is named after its district.
_SURE_SHARE = 0.1


class Holiday(NamedTuple):
    name: str  # In English, for `_()`.
    first: dt.date
    last: dt.date


def between(first: dt.date, last: dt.date) -> list[Holiday]:
    """The closures that touch these dates, whole and in order."""
    years = range(first.year - 1, last.year + 2)
    return [h for year in years for h in _closures(year) if h.last >= first and h.first <= last]


def closed(start: dt.date, days: int) -> Array:
    """Whether each of these days lies in a closure."""
    found = np.zeros(days, bool)
    for holiday in between(start, start + dt.timedelta(days - 1)):
        found[max((holiday.first - start).days, 0) : (holiday.last - start).days + 1] = True
    return found


@lru_cache(maxsize=32)
def observed_in(places: tuple[str, ...]) -> bool:
    """Whether these places are Bangladesh's. A series with no name is taken to be."""
    named = _named(places)
    local = [_is_surely_local(place) or _LOCAL_ENDING.search(place.casefold()) for place in named]
    return sum(map(bool, local)) >= _LOCAL_SHARE * len(named)


@lru_cache(maxsize=32)
def surely_in_bangladesh(places: tuple[str, ...]) -> bool:
    """As `observed_in`, but the endings of the names are not enough."""
    named = _named(places)
    return observed_in(places) and sum(map(_is_surely_local, named)) >= _SURE_SHARE * len(named)


def _named(places: tuple[str, ...]) -> list[str]:
    # Beside other places, Bangladesh may be one country among many.
    return [place for place in places if place not in ("", ALL_REGIONS, NATION)]


def _is_surely_local(place: str) -> bool:
    words = [place, *re.split(r"[\s,/()-]+", place)]
    return bool(_LOCAL_WORD.search(place.casefold())) or any(map(find_district, words))


@cache
def _closures(year: int) -> list[Holiday]:
    calendar = country_holidays("BD", years=(year - 1, year), language="en_US")
    return [
        Holiday(name, day - _BEFORE, day + _AFTER)
        for day, names in sorted(calendar.items())
        for name in _EIDS
        if day.year == year and name in names
        if name not in calendar.get(day - dt.timedelta(1), "")
    ]
