"""Whether the result can be true. If it cannot, some guess was wrong, and it is asked about."""

import re

import numpy as np

from prokop.data.counts import Counts
from prokop.data.places.gazetteer import POPULATIONS
from prokop.data.reader.counts import running_totals
from prokop.data.reader.guesses.findings import Log, Question
from prokop.data.reader.guesses.options import NONE
from prokop.data.reader.layout.entries import Entries
from prokop.data.reader.shares import FEW, FEW_CASES
from prokop.data.reader.values.place_names import certain_place
from prokop.data.roles import ROLES
from prokop.text import N_, _, formats

_MEASUREMENT = re.compile(
    r"(?i)(?<![a-z])(rainfall|rain|precip(itation)?|humidity|temp(erature)?|wind.?speed|pressure"
    r"|sunshine)(?![a-z])|বৃষ্টিপাত|তাপমাত্রা|আর্দ্রতা"
)
_FEWEST_PEOPLE = 1000  # A smaller population may be given in thousands or millions.


def check(counts: Counts, found: Entries, log: Log) -> None:
    _check_names(counts, log)
    _check_people(counts, found, log)
    _check_signs(counts, log)
    for name, role in ROLES.items():
        if not counts.has(name):
            continue
        values, key = counts.series[name], f"{name}_column"
        if name == "tests":
            both = (values > 0) & (counts.span(name) == counts.span()) & ~np.isnan(counts.cases)
            cases, total = counts.cases[both].sum(), values[both].sum()
            impossible = cases > (1 + FEW) * total + FEW_CASES
        else:
            cases, total = np.nansum(counts.cases), np.nansum(values)
            impossible = total > role.most_per_case * max(cases, 1e-9) + FEW_CASES
        if not impossible:
            continue
        column = (log.guesses[key].value or "") if key in log.guesses else ""
        if found.plain_form or {key, "cases_column"} & set(log.answers):
            message = N_(
                "“{column}” gives {total} beside {cases} cases, which can hardly be. Check both "
                "columns."
            )
            log.note(message, column=column, total=total, cases=cases)
            continue
        question = _(
            "“{column}” gives {total} beside {cases} cases, which can hardly be. Confirm this "
            "column, leave it out with -, or choose another column of cases.",
            column=column[:60],
            total=formats.number(total),
            cases=formats.number(cases),
        )
        log.decide(key, log.guesses[key].choices, None, question)


def _check_signs(counts: Counts, log: Log) -> None:
    """Corrections take back cases, but never more than there were."""
    totals = np.nansum(counts.cases, axis=0)
    if totals.min() >= 0 or "missing_code" in log.answers or log.chosen("counts") == ["cumulative"]:
        return
    place = counts.regions[totals.argmin()]
    lowest = np.nanmin(counts.cases[:, totals.argmin()])
    question = _(
        "The cases of {place} add up to {total}, which cannot be. Does {code} mean “missing”?",
        place=place[:60] or "–",
        total=formats.number(totals.min()),
        code=f"{lowest:.0f}",
    )
    log.decide("missing_code", [f"{lowest:.0f}", NONE], None, question)


def _check_names(counts: Counts, log: Log) -> None:
    measured = [name for name in counts.regions if _MEASUREMENT.search(name)]
    if measured and not {"places", "unused_columns", "region_column"} & set(log.answers):
        question = _(
            "These would be read as places, but look like measurements: {names}. Leave them out, "
            "or say what kind of places they are.",
            names=formats.listing([name[:60] for name in measured]),
        )
        if "unused_columns" in log.guesses:
            raise Question(question, "unused_columns")
        log.decide("places", None, None, question)


def _check_people(counts: Counts, found: Entries, log: Log) -> None:
    for name, cases in zip(counts.regions, np.nansum(counts.cases, axis=0), strict=True):
        people = found.populations.get(name, 0)
        if people < _FEWEST_PEOPLE and cases > 100 * _FEWEST_PEOPLE:
            people = POPULATIONS.get(certain_place(name) or "", 0)
        if not _FEWEST_PEOPLE <= people < cases:
            continue
        guessed = log.chosen("counts") == ["new"]
        change = running_totals.changes(counts.select([name]).cases)
        if guessed and (change < 0).sum() < 0.4 * (change > 0).sum():
            question = _(
                "As new cases, these counts give {place} more cases than people. Are they running "
                "totals?",
                place=name[:60] or "–",
            )
            log.decide("counts", None, None, question)
        message = N_("{place} has more cases than people: {cases} against {people}. Check both.")
        log.note(message, place=name or "–", cases=cases, people=people)
        return
