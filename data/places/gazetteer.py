"""The 64 districts and 8 divisions. docs/data.md credits the figures."""

import csv
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from babel import Locale

from prokop.text import N_, _, language

NATION = "Bangladesh"
ALL_REGIONS = N_("All regions")


@dataclass(frozen=True)
class District:
    name: str
    bangla: str
    division: str
    population: int
    area_km2: int
    spellings: tuple[str, ...]


def _read_districts() -> dict[str, District]:
    with Path(__file__).with_name("districts.csv").open(encoding="utf-8") as file:
        rows = sorted(csv.DictReader(file), key=lambda row: row["name"])
    return {
        row["name"]: District(
            row["name"],
            row["bangla"],
            f"{row['division']} division",
            int(row["population"]),
            int(row["area_km2"]),
            tuple(filter(None, row["spellings"].split("|"))),
        )
        for row in rows
    }


DISTRICTS = _read_districts()
DIVISIONS = {
    division: [d.name for d in DISTRICTS.values() if d.division == division]
    for division in sorted({d.division for d in DISTRICTS.values()})
}
POPULATIONS = {name: float(d.population) for name, d in DISTRICTS.items()}
POPULATIONS |= {
    name: sum(POPULATIONS[member] for member in members)
    for name, members in (DIVISIONS | {NATION: list(DISTRICTS)}).items()
}
# The districts that Islam, Amin and Hoque (2020) name for each kind of place.
GROUPS = {
    N_("Dense"): ("Dhaka", "Gazipur", "Narayanganj"),
    N_("Industrial"): ("Dhaka", "Narayanganj", "Gazipur", "Chattogram", "Khulna", "Rajshahi"),
    N_("Farm"): ("Noakhali", "Patuakhali", "Dinajpur"),
    N_("Wetland"): ("Sunamganj", "Satkhira"),
    N_("Hill"): ("Rangamati", "Khagrachhari", "Bandarban"),
    N_("Tourist"): ("Cox's Bazar",),
}


def bangla_name(place: str) -> str | None:
    if place in DIVISIONS:
        return DISTRICTS[seat_of(place)].bangla + " বিভাগ"
    if place in DISTRICTS:
        return DISTRICTS[place].bangla
    return "বাংলাদেশ" if place == NATION else None


def search_terms(place: str) -> str:
    """Everything that someone might type to find a place, in either language."""
    others = DISTRICTS[place].spellings if place in DISTRICTS else ()
    return " ".join([place, bangla_name(place) or "", *others])


def place_name(place: str) -> str:
    """A place's name in the current language. Other people's names stay as they wrote them."""
    if place == ALL_REGIONS:
        return _(ALL_REGIONS)
    return (bangla_name(place) if language() == "bn" else None) or place


def noun(places: Sequence[str]) -> str:
    if set(places) <= set(DIVISIONS):
        return _("divisions")
    return _("districts") if set(places) <= set(DISTRICTS) else _("regions")


def seat_of(division: str) -> str:
    """Every division is named after one of its districts."""
    return division.removesuffix(" division")


def find_district(name: str) -> str | None:
    """The district that is certainly meant, in any known spelling."""
    return spellings().get(spelling_key(name))


def is_country(name: str) -> bool:
    return spelling_key(name) in _countries()


@cache
def _countries() -> set[str]:
    names = [
        name
        for language_code in ("en", "bn", "es", "fr", "pt", "de", "it")
        for code, name in Locale(language_code).territories.items()
        if code.isalpha()
    ]
    others = (
        "US,USA,United States of America,UK,UAE,DRC,DR Congo,Democratic Republic of the Congo,Congo,"
        "Myanmar,Burma,Ivory Coast,Turkey,Czech Republic,Korea,Swaziland,Mainland China,Viet Nam"
    )
    return set(map(spelling_key, [*names, *others.split(",")]))


def spelling_key(name: str) -> str:
    """Drops what never tells two districts apart: case, spaces, punctuation, -ganj or -gonj."""
    text = unicodedata.normalize("NFKC", name).casefold()
    text = "".join(c for c in text if unicodedata.category(c)[0] in "LMN" and c != "ʼ")
    return re.sub(r"g[aou]nj$|g[ao]ng$", "ganj", text)


@cache
def spellings() -> dict[str, str]:
    return {
        spelling_key(spelling): district.name
        for district in DISTRICTS.values()
        for spelling in (district.name, district.bangla, *district.spellings)
    }
