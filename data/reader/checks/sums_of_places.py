"""Places that are only the sum of other places, whatever they are called."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from prokop.arrays import Array
from prokop.data.counts import Counts
from prokop.data.places.gazetteer import DIVISIONS, NATION, is_country
from prokop.data.reader.checks import exact_sums
from prokop.data.reader.counts.new_counts import Built
from prokop.data.reader.counts.repeated_rows import leave_out
from prokop.data.reader.guesses.findings import Log, does_not_apply
from prokop.data.reader.guesses.options import MATCH, NONE, PLUS
from prokop.data.reader.layout.entries import Entries
from prokop.data.reader.shares import FEW, FEW_CASES, NEARLY_ALL
from prokop.data.reader.values.cells import is_missing
from prokop.data.reader.values.headings import is_total
from prokop.data.reader.values.place_names import UNNAMED, certain_place
from prokop.text import N_, _, formats

_FEWEST_AGREEING_DAYS = 5
# A total from another source than its parts can miss them by this much: in all, and day by day.
_MISS_IN_ALL, _MISS_BY_DAY = 0.15, 0.3
_MANY_PARTS = 8  # One place is seldom as large as so many others together.
_COUNTRIES = re.compile(
    r"africa|asia|europe|oceania|(the |north |south |latin )?americas?|european union.*|eu/eea.*"
    r"|.*\bincome( countries)?|.* excl\. .*",
    re.IGNORECASE,
)
_ALSO_PROVINCES = re.compile(r"(?i)georgia|m[eé]xico|niger|luxembourg|guatemala|panam[aá]")


def without_sums(built: Built, found: Entries, log: Log) -> Counts:
    """Leaves out every place that holds others, but for those that say that they are totals."""
    counts = built.counts
    names = [name for name in found.names if name in counts.regions and not is_total(name)]
    if len(names) < 2 and "total_row" not in log.answers:
        return counts
    places = {name: certain_place(log.answers.get(MATCH + name) or name) for name in names}
    cases = dict(zip(names, counts.select(names).cases.T, strict=True))
    groups = _groups_of_countries(cases)
    cases = {name: values for name, values in cases.items() if name not in groups}
    sums = {} if found.per_case else _exact_sums(counts, cases, places)
    known = [*groups, *(n for n in sums if places[n] in DIVISIONS)]
    rest = [name for name in names if name not in sums and name not in known]
    likely, question = _holding_the_rest(
        counts, {n: cases[n] for n in rest}, places, found.per_case
    )
    guess = [*(name for name in sums if name not in known), *likely]
    if unsure := [name for name, each in sums.items() if not each.always and name not in known]:
        question = _(
            "“{name}” is the sum of other places on some dates, but not on all. Name it to leave it "
            "out, or answer - if it is a place like them.",
            name=unsure[0][:60] or UNNAMED,
        )
    if guess or "total_row" in log.answers:
        offered = {
            n or UNNAMED: n for n in (counts.regions if "total_row" in log.answers else guess)
        }
        chosen = log.decide_several("total_row", [*offered, NONE], [n or UNNAMED for n in guess])
        sure = [name for name in guess if name in sums and sums[name].always]
        if question:
            log.doubt("total_row", [PLUS.join(n or UNNAMED for n in sure) or NONE], question)
        guess = [] if chosen == [NONE] else [*sure, *(offered[n] for n in chosen if n != NONE)]
    return _without(
        counts,
        list(dict.fromkeys([*known, *guess])),
        sums,
        found.counts[built.columns["cases"][0]],
        log,
    )


def _without(
    counts: Counts, names: list[str], sums: dict[str, "_Sum"], rows: pd.DataFrame, log: Log
) -> Counts:
    """On dates where none of its parts is given, a sum is all that there is, and so it stays."""
    series, kept = {key: values.copy() for key, values in counts.series.items()}, []
    for name in (
        name for name in names if name in sums and name not in log.answers.get("total_row", "")
    ):
        column = counts.regions.index(name)
        split = np.isfinite(counts.select(sums[name].parts).cases).any(axis=1)
        for values in series.values():
            values[split, column] = np.nan
        kept += [name] * bool(np.nansum(series["cases"][:, column]))
    staying = [name for name in counts.regions if name not in names or name in kept]
    if not staying:
        raise does_not_apply("total_row", _("it has only one series"))
    if names:
        message = N_("These hold other places of the file, and were left out: {names}.")
        log.note(message, names=[name or UNNAMED for name in names])
    if kept:
        log.note(N_("These were kept for the dates that lack their parts: {names}."), names=kept)
    places = [name for name in staying if not is_total(name)] or staying[:1]
    for name in set(sums) & set(names):
        if set(sums[name].parts) == set(places):
            log.agrees[f"“{name or UNNAMED}”"] = sums[name].always
    summing = ~rows["name"].isin(places) & rows["name"].isin(counts.regions)
    leave_out(
        N_("a total of other rows"), rows[summing & ~rows["line"].isin(rows["line"][~summing])], log
    )
    return replace(counts, series=series).select(staying)


class _Sum(NamedTuple):
    parts: list[str]
    always: bool


def _exact_sums(
    counts: Counts, cases: dict[str, Array], places: dict[str, str | None]
) -> dict[str, _Sum]:
    if counted_twice := _beside_all_divisions(cases, places):
        return counted_twice
    names = list(cases)
    found = {
        names[whole]: _Sum([names[part] for part in parts], always)
        for whole, (parts, always) in exact_sums.find(np.column_stack(list(cases.values()))).items()
    }
    for name in (name for name in names if places[name] in DIVISIONS):
        within = [n for n in names if places[n] in DIVISIONS[places[name] or ""]]
        if len(within) > 1 and np.allclose(
            np.nan_to_num(cases[name]), np.nansum([cases[n] for n in within], axis=0)
        ):
            found[name] = _Sum(within, True)

    def stays(name: str) -> bool:
        """A division may be the only place with deaths. The nation is kept as the whole."""
        has_more = not all(map(counts.select(found[name].parts).has, counts.series))
        return (
            has_more
            if places[name] in DIVISIONS
            else places[name] == NATION and not found[name].always
        )

    return {name: each for name, each in found.items() if not stays(name)}


def _beside_all_divisions(
    cases: dict[str, Array], places: dict[str, str | None]
) -> dict[str, _Sum]:
    """If other places add up to the eight divisions, the file counts the country twice."""
    seats = {
        n: certain_place(n, as_division=True)
        for n in cases
        if not re.search("(?i)city|side|সিটি", n)
    }
    divisions = [name for name, division in seats.items() if division]
    others = [name for name in cases if name not in divisions and places[name] != NATION]
    if len(divisions) != len(DIVISIONS) or len(others) < 2:
        return {}
    country = np.nansum([cases[name] for name in divisions], axis=0)
    twice = exact_sums.subset_equal_to(country, np.column_stack([cases[name] for name in others]))
    return {} if twice is None else dict.fromkeys(others, _Sum(divisions, True))


def _holding_the_rest(
    counts: Counts, reported: dict[str, Array], places: dict[str, str | None], per_case: bool
) -> tuple[list[str], str]:
    """The largest place, if it may hold all the others. And what to ask, unless that is sure."""
    cases = {name: np.nan_to_num(values) for name, values in reported.items()}
    country = None if per_case else _country_among_parts(cases)
    largest = country or max(cases, key=lambda name: cases[name].sum(), default="")
    rest = [values for name, values in cases.items() if name != largest]
    if rest and places[largest] in (None, NATION):
        whole, others = cases[largest], np.column_stack(rest)
        sure = len(rest) > 1 and _is_sum(whole, others, named_so=places[largest] == NATION)
        if sure or (
            largest == country and len(rest) > 1 and np.allclose(whole, others.sum(axis=1))
        ):
            return [largest], ""
        if largest == country:
            return [largest], _(
                "“{name}” is a country, and may hold the other places. Name it to leave it out, or "
                "answer - if it is a place like them.",
                name=largest[:60],
            )
        # Rows with no place may be the sums of several levels at once.
        holds_all = (whole >= NEARLY_ALL * others.sum(axis=1)).mean() > NEARLY_ALL
        if sure is None or (is_missing(largest) and len(rest) > 1 and not per_case and holds_all):
            return [largest], _(
                "“{name}” is nearly the sum of the other places. Name it if it is their total, or answer - "
                "if it is a place like them.",
                name=largest[:60] or UNNAMED,
            )
    excess = _over_the_total(counts, list(cases))
    return [largest] * bool(excess), excess


def _country_among_parts(cases: dict[str, Array]) -> str | None:
    """A nation's figures and its regions' can come from different sources, and so disagree."""
    countries = [
        name
        for name in cases
        if is_country(name) and not certain_place(name) and not _ALSO_PROVINCES.fullmatch(name)
    ]
    if not countries or sum(map(is_country, cases)) - 1 >= (len(cases) - 1) / 3:
        return None
    country = max(countries, key=lambda name: cases[name].sum())
    rest = sum(days.sum() for name, days in cases.items() if name != country)
    return country if cases[country].sum() >= rest / 2 else None


def _over_the_total(counts: Counts, names: list[str]) -> str:
    """The question to ask where the places hold far more than the file's one total."""
    totals = [name for name in counts.regions if is_total(name)]
    if len(totals) != 1:
        return ""
    stated = counts.select(totals).cases[:, 0]
    days = ~np.isnan(stated)
    ours, theirs = np.nansum(counts.select(names).cases[days]), stated[days].sum()
    if not 0 < (1 + FEW) * theirs < ours - FEW_CASES:
        return ""
    return _(
        "The places add up to {total} cases, and “{name}” to only {stated}. Name the one that is "
        "no place or holds others, or answer - if the total is wrong.",
        total=formats.number(ours),
        name=totals[0][:60],
        stated=formats.number(theirs),
    )


def _groups_of_countries(cases: dict[str, Array]) -> list[str]:
    """Continents and the like, where the file's countries are enough to fill them."""
    totals = {name: np.nansum(days) for name, days in cases.items()}
    groups = [name for name in totals if _COUNTRIES.fullmatch(name)]
    rest = sum(total for name, total in totals.items() if name not in groups)
    filled = len(totals) >= len(groups) + 3 and all(totals[name] <= 1.05 * rest for name in groups)
    return groups if filled else []


def _is_sum(whole: Array, others: Array, named_so: bool) -> bool | None:
    """None where it has to be asked."""
    rest, parts = others.sum(axis=1), others.any(axis=0).sum()
    active = (whole != 0) | (rest != 0)
    whole, rest, others = whole[active], rest[active], others[active]
    if named_so:  # The nation beside some of its parts is kept as their whole.
        return bool(np.allclose(whole, rest))
    if len(whole) < _FEWEST_AGREEING_DAYS or parts < 2:
        return False
    # Two places that keep fixed shares agree by one coincidence, however many the days.
    shares = np.unique(others[whole > 0] / whole[whole > 0, None], axis=0)
    varied = len(shares) >= _FEWEST_AGREEING_DAYS
    if not varied and (parts < 3 or len(np.unique(whole)) < _FEWEST_AGREEING_DAYS):
        return False
    gap = whole - rest
    if np.allclose(gap, 0):
        return True
    close = (
        abs(gap.sum()) <= _MISS_IN_ALL * whole.sum()
        and np.abs(gap).sum() <= _MISS_BY_DAY * whole.sum()
    )
    # Chance would put a mere large place now above the rest and now below.
    tied = (gap >= 0).mean() >= 0.95 or (gap == 0).mean() >= 0.6 or parts >= _MANY_PARTS
    return None if close and tied and varied else False
