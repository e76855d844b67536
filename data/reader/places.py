"""Names as written, turned into regions. A doubtful match is offered and never made."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
from rapidfuzz import fuzz, process

from prokop.arrays import Array
from prokop.data.counts import Counts
from prokop.data.gazetteer import (
    ALL_REGIONS,
    DISTRICTS,
    DIVISIONS,
    NATION,
    bangla_name,
    find_district,
    seat_of,
    spelling_key,
    spellings,
)
from prokop.data.reader.cells import bare
from prokop.data.reader.headings import heading, is_total
from prokop.data.reader.inquiry import Inquiry
from prokop.data.reader.options import MATCH, NONE
from prokop.errors import InputError
from prokop.text import N_, _

UNNAMED = "(no name)"
_LONGEST_NAME = 100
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


def merge(counts: Counts, name_heading: str, inquiry: Inquiry) -> tuple[Counts, dict[str, str]]:
    """The regions' counts, and the region that each name went to."""
    names = [name for name in counts.regions if not is_total(name)] or list(counts.regions[:1])
    regions = _regions(names, name_heading, inquiry)
    members = defaultdict(list)
    for name, region in regions.items():
        members[region].append(counts.regions.index(name))
    for region, columns in members.items():
        if len(columns) > 1:
            inquiry.note(
                N_("{names} were added together as {region}."),
                names=[counts.regions[c] for c in columns],
                region=region,
            )
    merged = _added(counts, dict(sorted(members.items())))
    _check_totals(counts, [name for name in counts.regions if name not in regions], merged, inquiry)
    return merged, regions


def populations(given: Mapping[str, float], regions: Mapping[str, str]) -> dict[str, float]:
    found: dict[str, float] = defaultdict(float)
    for name, people in given.items():
        if name in regions and people >= 100:
            found[regions[name]] += people
    return dict(found)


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


def _regions(names: Sequence[str], name_heading: str, inquiry: Inquiry) -> dict[str, str]:
    if list(names) == [""] or all(map(is_total, names)):
        if inquiry.options.get("places", "other") != "other":
            raise InputError(_("This file names no places. Choose its column of places."), "places")
        place = inquiry.decide("series_place", [NONE, NATION, *DIVISIONS, *sorted(DISTRICTS)], NONE)
        return {names[0]: ALL_REGIONS if place == NONE else place}
    if inquiry.options.get("series_place", NONE) != NONE:
        raise InputError(_("This file names its own places."), "series_place")
    kind = inquiry.decide("places", None, _kind_of_places(names, name_heading, inquiry))
    spelt: dict[str, str] = {}
    regions, unmatched = {}, []
    for name in sorted(names, key=lambda name: (name.isupper() or name.islower(), name)):
        answer = inquiry.options.get(MATCH + name)
        known = certain_place(answer or name, kind == "divisions")
        if known and answer != name and (answer or kind != "other" or known == NATION):
            regions[name] = known
            continue
        # Other places keep their own spelling, but for case and footnote marks.
        written = (
            re.sub(r"\[[^\]]*\]$|[*†‡]+$", "", answer or name)
            .strip()
            .replace("|", "/")[:_LONGEST_NAME]
            or UNNAMED
        )
        if kind == "other" and written in DISTRICTS and heading(name_heading).says("upazila"):
            written += " (upazila)"
        regions[name] = spelt.setdefault(written.casefold(), written)
        unmatched += [] if answer or not name else [name]
    if "" in names:
        inquiry.note(N_("Rows with no place were kept under {name}."), name=UNNAMED)
    if kind != "other" or len(names) <= 5:
        _report_unmatched(unmatched, kind, inquiry)
    return regions


def _kind_of_places(names: Sequence[str], name_heading: str, inquiry: Inquiry) -> str:
    said, known = heading(name_heading), [certain_place(name) for name in names if name]
    if said.says("upazila") and not said.says("district"):
        return "other"
    if said.says("division") and not said.says("district"):
        return "divisions"
    seats = {p if p in DIVISIONS else f"{p} division" for p in known if p != NATION}
    if not said.says("district") and len(seats) >= 7 and seats <= set(DIVISIONS):
        if "places" not in inquiry.options:
            inquiry.note(
                N_(
                    "The names are those of the divisions, and were read as divisions, not districts."
                )
            )
        return "divisions"
    matched = sum(place not in (None, NATION) for place in known)
    return (
        "districts"
        if (said.says("district") and matched) or matched >= max(len(known) / 4, 1)
        else "other"
    )


def _report_unmatched(names: list[str], kind: str, inquiry: Inquiry) -> None:
    strangers = []
    for name in names:
        close = process.extract(
            spelling_key(name), list(spellings()), scorer=fuzz.ratio, score_cutoff=75, limit=6
        )
        likely = list(dict.fromkeys(spellings()[spelling] for spelling, _score, _index in close))[
            :3
        ]
        if likely:
            inquiry.doubts[name] = likely
            inquiry.note(
                N_("Unmatched name: “{name}” may be {likely}. It was kept as a place of its own."),
                name=name,
                likely=likely[0],
            )
        else:
            strangers.append(name)
    if strangers and kind != "other":
        inquiry.note(
            N_("Unmatched names: {names}. They were kept as places of their own, off the map."),
            names=strangers,
        )


def _added(counts: Counts, members: Mapping[str, list[int]]) -> Counts:
    series, spans = {}, {}
    for name, values in counts.series.items():
        merged = [
            _add(values[:, columns], counts.span(name)[:, columns]) for columns in members.values()
        ]
        series[name], spans[name] = (np.column_stack(part) for part in zip(*merged, strict=True))
    kept = [name for name in series if np.isfinite(series[name]).any()]
    if "cases" not in kept:
        raise InputError(_("Only the total rows hold cases. Fill in the places, or remove them."))
    return Counts(
        counts.start, tuple(members), {n: series[n] for n in kept}, {n: spans[n] for n in kept}
    )


def _add(values: Array, span: Array) -> tuple[Array, Array]:
    if values.shape[1] == 1:
        return values[:, 0], span[:, 0]
    known = ~np.isnan(values)
    total = np.where(known.any(axis=1), np.nansum(values, axis=1), np.nan)
    merged_span = np.where(known, span, 0).max(axis=1)
    opening = np.flatnonzero((known & (span == 0)).any(axis=1))
    if len(opening):
        # Until the last part opens its books the sum is incomplete, so it all goes into the stock.
        last = opening[-1]
        total[last], total[:last], merged_span[last] = np.nansum(total[: last + 1]), np.nan, 0
    return total, np.where(np.isnan(total), span.max(), merged_span).astype(np.int16)


def _check_totals(counts: Counts, totals: list[str], merged: Counts, inquiry: Inquiry) -> None:
    if not totals:
        return
    stated = np.nansum(counts.select(totals).cases, axis=0)
    ours = np.nansum(merged.cases)
    # Subtotals beside a grand total hold each case twice.
    halved = [stated.sum() / 2] * (len(stated) > 1)
    if np.isclose([*stated, stated.sum(), *halved], ours, atol=0.5, rtol=0).any():
        inquiry.note(
            N_("The totals under {names} agree with the places, and were left out."), names=totals
        )
    else:
        message = N_(
            "The total row “{name}” gives {stated} cases, which disagrees with the places' "
            "{total}. It was left out."
        )
        inquiry.note(message, name=totals[int(stated.argmax())], stated=stated.max(), total=ours)
        few = len(merged.regions) < len(DIVISIONS) and ours < 0.8 * stated.max()
        if few and inquiry.guesses["layout"].value == "wide":
            question = _(
                "The places hold only part of the file's total. Read a column per place, or the "
                "total alone, as a row per date?"
            )
            inquiry.doubt("layout", ["long"], question)
