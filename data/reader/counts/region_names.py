"""Names as written, turned into regions. A doubtful match is offered and never made."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
from rapidfuzz import fuzz, process

from prokop.arrays import Array
from prokop.data.counts import Counts
from prokop.data.places.gazetteer import (
    ALL_REGIONS,
    DISTRICTS,
    DIVISIONS,
    NATION,
    spelling_key,
    spellings,
)
from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.guesses.options import MATCH, NONE
from prokop.data.reader.values.headings import heading, is_total
from prokop.data.reader.values.place_names import UNNAMED, certain_place
from prokop.errors import InputError
from prokop.text import N_, _

_LONGEST_NAME = 100
_SIMILAR = 75  # Out of 100: two or three letters differ in a name of ten.


def merge(counts: Counts, name_heading: str, log: Log) -> tuple[Counts, dict[str, str]]:
    """The regions' counts, and the region that each name went to."""
    names = [name for name in counts.regions if not is_total(name)] or list(counts.regions[:1])
    regions = _regions(names, name_heading, log)
    members = defaultdict(list)
    for name, region in regions.items():
        members[region].append(counts.regions.index(name))
    for region, columns in members.items():
        if len(columns) > 1:
            log.note(
                N_("{names} were added together as {region}."),
                names=[counts.regions[c] for c in columns],
                region=region,
            )
    return _added(counts, dict(sorted(members.items()))), regions


def populations(given: Mapping[str, float], regions: Mapping[str, str]) -> dict[str, float]:
    found: dict[str, float] = defaultdict(float)
    for name, people in given.items():
        if name in regions and people >= 100:
            found[regions[name]] += people
    return dict(found)


def _regions(names: Sequence[str], name_heading: str, log: Log) -> dict[str, str]:
    if list(names) == [""] or all(map(is_total, names)):
        if log.answers.get("places", "other") != "other":
            raise InputError(_("This file names no places. Choose its column of places."), "places")
        place = log.decide("series_place", [NONE, NATION, *DIVISIONS, *sorted(DISTRICTS)], NONE)
        return {names[0]: ALL_REGIONS if place == NONE else place}
    if log.answers.get("series_place", NONE) != NONE:
        raise InputError(_("This file names its own places."), "series_place")
    kind = log.decide("places", None, _kind_of_places(names, name_heading, log))
    spelt: dict[str, str] = {}
    regions, unmatched = {}, []
    for name in sorted(names, key=lambda name: (name.isupper() or name.islower(), name)):
        answer = log.answers.get(MATCH + name)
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
        log.note(N_("Rows with no place were kept under {name}."), name=UNNAMED)
    if kind != "other" or len(names) <= 5:
        _report_unmatched(unmatched, kind, log)
    return regions


def _kind_of_places(names: Sequence[str], name_heading: str, log: Log) -> str:
    said, known = heading(name_heading), [certain_place(name) for name in names if name]
    if said.says("upazila") and not said.says("district"):
        return "other"
    if said.says("division") and not said.says("district"):
        return "divisions"
    seats = {p if p in DIVISIONS else f"{p} division" for p in known if p != NATION}
    if not said.says("district") and len(seats) >= len(DIVISIONS) - 1 and seats <= set(DIVISIONS):
        if "places" not in log.answers:
            log.note(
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


def _report_unmatched(names: list[str], kind: str, log: Log) -> None:
    strangers = []
    for name in names:
        close = process.extract(
            spelling_key(name), list(spellings()), scorer=fuzz.ratio, score_cutoff=_SIMILAR, limit=6
        )
        likely = list(dict.fromkeys(spellings()[spelling] for spelling, _score, _index in close))[
            :3
        ]
        if likely:
            log.misspelt[name] = likely
            log.note(
                N_("Unmatched name: “{name}” may be {likely}. It was kept as a place of its own."),
                name=name,
                likely=likely[0],
            )
        else:
            strangers.append(name)
    if strangers and kind != "other":
        log.note(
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
