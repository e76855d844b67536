"""The district, division or nation that a name certainly stands for."""

import re
from collections.abc import Sequence

from prokop.data.places.gazetteer import (
    DISTRICTS,
    DIVISIONS,
    NATION,
    bangla_name,
    find_district,
    seat_of,
    spelling_key,
)
from prokop.data.reader.values.cells import bare

UNNAMED = "(no name)"
_DIVISION = re.compile(r"\b(division|div|bibhag)\b|বিভাগ")
_CITY = re.compile(
    r"\b(district|dist|zil+a|city|corporation|corp|cc|metro|metropolitan|north|south|outside|except|excluding|excl|other|than|rest|of)\b"
    r"|জেলা|সিটি|কর্?পোরেশন|করপোরেশন|মহানগরী?|উত্তর|দক্ষিণ|শহর"
)
_OUT_OF_CITY = re.compile(
    r"\b(out ?side|out|excluding|except|without)( of)? (the )?(cc|city( corporations?)?)\b"
    r"|সিটি \S+ (বাইরে|বাহিরে|ব্যতীত)"
)
_CORPORATIONS = {"dncc": "Dhaka", "dscc": "Dhaka"}


def certain_place(name: str, as_division: bool = False) -> str | None:
    text = bare(name)
    if spelling_key(text) in ("bangladesh", spelling_key(bangla_name(NATION) or "")):
        return NATION
    if as_division:
        return _division(_DIVISION.sub("", text).strip())
    if _DIVISION.search(text):
        division = f"{find_district(_DIVISION.sub('', text))} division"
        return division if division in DIVISIONS else None
    if re.search(r"^(outside|except|other than|rest of) [\w ]+$", text) and "city" not in text:
        return None  # "Outside Dhaka" is the rest of the country.
    without_city = (
        _CITY.sub("", text)
        if re.search(r"city|metro|corp|dist|zil|\bcc\b|north|south|[^\x00-\x7f]", text)
        else text
    )
    return (
        find_district(text)
        or _CORPORATIONS.get(spelling_key(text))
        or find_district(without_city)
        or find_district(_OUT_OF_CITY.sub("", text))
    )


def regions_named(names: Sequence[str], regions: Sequence[str]) -> list[str | None]:
    """Which of these regions each name in a column of another file stands for.

    "Dhaka" may stand for Dhaka division, unless the column also names a district such as Gazipur.
    """
    keys = {spelling_key(region.removesuffix(" (upazila)")): region for region in regions}
    as_divisions = {
        name: f"{district} division" for name in set(names) if (district := find_district(name))
    }
    if not set(as_divisions.values()) <= set(DIVISIONS):
        as_divisions = {}
    found = {
        name: keys.get(spelling_key(name))
        or keys.get(spelling_key(certain_place(name) or ""))
        or keys.get(spelling_key(as_divisions.get(name, "")))
        for name in set(names)
    }
    return [found[name] for name in names]


def _division(text: str) -> str | None:
    """Bulletins list a division's city corporations apart from the rest of it."""
    seat = find_district(_OUT_OF_CITY.sub("", text))
    is_city = re.search(r"corp|\b(d[ns])?cc\b|সিটি", text) and not re.match(
        "out|exc|other|rest", text
    )
    if not seat and is_city and (city := certain_place(text)) in DISTRICTS:
        seat = seat_of(DISTRICTS[city].division)
    return f"{seat} division" if f"{seat} division" in DIVISIONS else None
