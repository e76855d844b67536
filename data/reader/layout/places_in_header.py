"""Whether a table's columns of counts are places, and which."""

import re

import numpy as np

from prokop.data.places.gazetteer import find_district, is_country
from prokop.data.reader.layout.columns import Columns
from prokop.data.reader.shares import MOST
from prokop.data.reader.values.age_groups import looks_like_strata
from prokop.data.reader.values.headings import Heading, heading, is_total
from prokop.data.reader.values.place_names import certain_place

PlacesAndKinds = tuple[list[str], list[str]]
_CODE = re.compile(r"[A-Z]{2,3}")
_BEARING = re.compile(r"(?i)(north|south|east|west|central|urban|rural|inside|outside)")
# A model's compartments, grades of illness, and the names that software gives to columns.
_COMPARTMENT = re.compile(
    r"(?i)[ir]|susceptibles?|exposed|infectious|removed|a?symptomatic|mild|moderate|severe|critical"
    r"|hospitali[sz]ed|isolated|vaccinated|[vx]\d+|\[\d+\]"
    r"|(di)?rawat|pulih|sembuh"  # Malay and Indonesian: in care, and recovered.
)
_ALIKE = 8  # Times the smallest total.
_MANY = 12  # Few files have as many kinds of count without one that we know.


def plainly_places(names: list[str], columns: Columns, values: list[int]) -> bool:
    """Unknown headings may be kinds of count in another language, which differ widely in size."""
    known = [
        name
        for name in names
        if certain_place(name)
        or is_country(name)
        or heading(name).names_places
        or _CODE.fullmatch(name)
        or _BEARING.match(name)
    ]
    if len(known) >= len(names) / 3 or len(names) >= _MANY or any(map(is_total, names)):
        return True
    stems = {re.sub(r"\d+$", "", name) for name in names}
    numbered = len(stems) == 1 and len(stems.pop()) > 2  # "camp_1" and "camp_2", but not "V1".
    totals = [np.nansum(columns.numbers(column)) for column in values]
    alike = max(totals) <= _ALIKE * min(totals)
    proper = not any(
        (name[:1].islower() and not alike)
        or _COMPARTMENT.fullmatch(name)
        or heading(name).meanings - {"filler"}
        for name in names
    )
    return numbered or proper


def places_in_headings(columns: Columns, values: list[int]) -> PlacesAndKinds | None:
    """Each column's place and kind of count, if the columns are places."""
    upper, lower = columns.upper, columns.lower
    # One heading over all the columns names none of them.
    shared = len({upper[c] for c in values}) == 1
    titles = [lower[c] if shared and lower[c] else columns.titles[c] for c in values]
    districts = sum(find_district(title) is not None for title in titles) > 1
    if any(heading(t).series and not (districts and is_total(t)) for t in titles):
        return _in_two_rows(columns, values) or _beside_kinds(columns, values, titles)
    said = [heading(title) for title in titles]
    if (
        all(not h.rest or not lower[c] for h, c in zip(said, values, strict=True))
        or (looks_like_strata(titles) and not all(h.names_places for h in said))
        or (len(values) == 1 and not find_district(titles[0]))
        # Beside a column headed "value", the other figures only describe it.
        or (not districts and any(h.meanings == {"amount"} and not h.rest for h in said))
    ):
        return None
    kinds = [upper[c] if heading(upper[c]).series else "" for c in values]
    return [lower[c] or columns.titles[c] for c in values], kinds


def _in_two_rows(columns: Columns, values: list[int]) -> PlacesAndKinds | None:
    for places, kinds in ((columns.upper, columns.lower), (columns.lower, columns.upper)):
        pairs = [(places[c], kinds[c]) for c in values]
        if (
            all(
                place and not heading(place).series and heading(kind).series
                for place, kind in pairs
                if not is_total(place)
            )
            and len({p for p, _k in pairs if heading(p).rest}) > 1
        ):
            return [place for place, _kind in pairs], [kind for _place, kind in pairs]
    return None


def _beside_kinds(columns: Columns, values: list[int], titles: list[str]) -> PlacesAndKinds | None:
    """ "Cases Guinea" names a place, and "cases unvaccinated" does not. The rest must tell."""
    said = dict(zip(values, map(heading, titles), strict=True))
    said = {c: h._replace(rest="") if is_total(h.rest) else h for c, h in said.items()}
    # Beside "Cases in Dhaka City", a bare "Khulna" counts cases too.
    for column, title in zip(values, titles, strict=True):
        if not said[column].series and certain_place(title):
            said[column] = said[column]._replace(meanings=said[column].meanings | {"cases"})
    cases = {
        c: h
        for c, h in said.items()
        if h.series == "cases"
        and h.special_series in (None, "admissions")
        and (not h.says("subgroup") or find_district(h.rest))
    }
    rests = {h.rest for h in cases.values()} - {""}
    known = sum(find_district(rest) is not None for rest in rests)
    if len(rests) < 2:
        return None
    if known == len(rests) or (len(rests) > 3 and known > len(rests) / 2):
        placed = True
    elif wholes := [c for c, h in cases.items() if not h.rest]:
        # With a second way of dividing the cases, or new counts among totals, only the whole is safe.
        tidy = len(wholes) == 1 and not any(
            h.series == "cases" and c not in cases and not h.says("unconfirmed")
            for c, h in said.items()
        )
        placed = tidy and len(rests) > 3 and _sums(columns, wholes[0], cases)
    else:
        placed = len(rests) > 3 or rests == {h.rest for h in said.values() if h.series == "deaths"}
    if not placed:
        return None
    names = [h.place if h.rest and h.series else "total" for h in said.values()]
    return names, [*map(_kind, said.values())]


def _kind(said: Heading) -> str:
    """A place's probable cases must not pass for a second report of its cases."""
    total = bool(said.rest) and said.says("cumulative")
    return f"{'total ' * total}{'probable ' * said.says('unconfirmed')}{said.series}"


def _sums(columns: Columns, whole: int, cases: dict[int, Heading]) -> bool:
    """Whether a column is, on most rows, about the sum of the named ones: all, or those like it."""
    total, named = columns.numbers(whole), [c for c, h in cases.items() if h.rest]
    alike = [c for c in named if cases[c].meanings == cases[whole].meanings]
    return any(
        np.isclose(np.nansum([*map(columns.numbers, parts)], axis=0), total, rtol=0.01).mean()
        > MOST
        for parts in (named, alike)
        if parts
    )
