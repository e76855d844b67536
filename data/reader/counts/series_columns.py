"""Which of the file's columns hold each series."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from prokop.data.reader.counts import day_tables, repeated_rows, running_total_drops, running_totals
from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.guesses.options import NONE, PLUS
from prokop.data.reader.shares import FEW, FEW_CASES, NEARLY_ALL, SAME_TOTAL
from prokop.data.reader.values.headings import heading
from prokop.data.roles import CENSUSES, ROLES
from prokop.text import N_, _, formats

_SUSPECTED = re.compile(r"(?i)suspect|সন্দেহ")
_WHOLE = re.compile(r"(?i)combined|overall|(?<![a-z])all(?![a-z])")
_UNCONFIRMED = re.compile(r"(?i)suspect|probable|negative|সন্দেহ")
_FEMALE = re.compile(r"(?i)female|women|নারী|মহিলা")
_MALE = re.compile(r"(?i)(?<!fe)male|(?<![a-z])men(?![a-z])|পুরুষ")
_MOST_OUTCOMES_PER_CASE = 1.2  # A few of those who recover fell ill before the file begins.


class Labels:
    def __init__(self, frames: Mapping[str, pd.DataFrame], calendar: day_tables.Calendar) -> None:
        self.frames, self.calendar = frames, calendar
        self.flows = [label for label in frames if heading(label).special_series not in CENSUSES]
        self._read: dict[str, tuple[pd.Series, bool]] = {}

    def of_cases(self, log: Log) -> list[str]:
        labels = list(self.frames)
        if labels == [""]:
            return labels
        likely = self._named("cases")
        if not likely:
            unclaimed = [label for label in self.flows if not heading(label).series]
            likely = [t for t in unclaimed if heading(t).says("amount", "new", "cumulative")]
            likely = likely or (unclaimed if len(unclaimed) == 1 else _sexes(unclaimed))
        suspected = [
            t for t in self.flows if _SUSPECTED.search(t) and heading(t).series in ("cases", None)
        ]
        whole = [label for label in likely if not heading(label).says("subgroup")]
        # Admissions stand for cases only where there are no others.
        whole = [t for t in whole if not _admits(t)] or ([] if suspected else whole)
        rivals = list(dict.fromkeys([*whole, *suspected]))
        if whole and suspected:
            # Whoever recovered or was admitted was a case first.
            outcomes = [*self._named("recovered"), *self._named("admissions")]
            most = max(map(self.total, outcomes), default=0)
            if (
                max(map(self.total, whole))
                < most / _MOST_OUTCOMES_PER_CASE
                <= max(map(self.total, suspected))
            ):
                whole = suspected
                if "cases_column" not in log.answers:
                    log.note(
                        N_(
                            "More people recovered or were admitted than were confirmed, so the "
                            "suspected cases were used."
                        )
                    )
        elif len(suspected) == len(likely) or not likely or all(map(_admits, likely)):
            whole = whole or suspected
        whole = whole or (likely if len(likely) == 1 else [])
        guess = [self._best(whole, True)] if whole else _sexes(likely) or None
        if whole and guess and self._is_one_of_several(guess[0], whole, likely):
            guess = None
        guess = self._kind_and_others(whole, likely) or guess
        question = _(
            "Which column holds the cases? The file has: {columns}.", columns=", ".join(labels)
        )
        chosen = log.decide_several("cases_column", labels, guess, question)
        if namesakes := [t for t in whole if _differ_in_no_meaning(t, chosen[0])]:
            log.doubt("cases_column", namesakes, question)
        total = sum(map(self.total, chosen)) if set(rivals) - set(chosen) else 0
        for label in rivals if "cases_column" not in log.answers else []:
            if label not in chosen and self.total(label) != total:
                log.note(
                    N_(
                        "Cases come from “{used}”, which gives {total}. “{other}” gives "
                        "{other_total}, and was not used."
                    ),
                    used=PLUS.join(chosen),
                    total=total,
                    other=label,
                    other_total=self.total(label),
                )
        return chosen

    def of_outcomes(self, log: Log) -> list[str]:
        """Either a recovery is one more row about a case, or each case has one row, as it stands."""
        labels = list(self.frames)
        ill = [t for t in labels if heading(t).series not in ("deaths", "recovered")] or labels
        question = _(
            "The rows count people who are {names}. Which are the cases? Take them all only if "
            "nobody is counted twice, when ill and again on recovery or death.",
            names=formats.listing([f"“{label[:60]}”" for label in labels]),
        )
        log.doubt("cases_column", [PLUS.join(labels), *labels], question)
        return log.decide_several("cases_column", labels, [max(ill, key=self.total)])

    def of(self, name: str, cases: list[str], log: Log) -> list[str]:
        if list(self.frames) == [""]:
            return []
        likely, key = self._named(name), f"{name}_column"
        whole = [label for label in likely if not heading(label).says("subgroup")]
        if _SUSPECTED.search(cases[0]):  # Deaths are those among the cases that were taken.
            whole = [label for label in likely if _SUSPECTED.search(label)] or whole
        whole = whole or (likely if len(likely) == 1 else [])
        guess = [self._best(whole, "confirm" in cases[0].lower())] if whole else _sexes(likely)
        others = ROLES[name].other_cases
        if others and (guess == cases or (len(cases) == 1 and re.search(others, cases[0].lower()))):
            guess = []  # They are all of the cases, or no part of them.
        if key not in log.answers and guess and self._is_patchy(guess[0], cases[0]):
            message = N_(
                "“{column}” is mostly empty, and its running total jumps up and down. It was not "
                "used."
            )
            log.note(message, column=guess[0])
            guess = []
        chosen = log.decide_several(key, [*self.frames, NONE], guess or [NONE])
        ours, theirs = heading(cases[0]), heading(chosen[0])
        if ours.disease and not theirs.disease and theirs.rest not in ("", ours.rest, NONE):
            message = N_("“{column}” was read beside “{cases}”. Check that they are one disease.")
            log.note(message, column=chosen[0], cases=cases[0])
        return [label for label in chosen if label != NONE]

    def total(self, label: str) -> float:
        return float(self._counts(label)[0].sum())

    def _kind_and_others(self, whole: list[str], likely: list[str]) -> list[str]:
        """Imported and local cases, say, which together are the cases if no column gives those."""
        for name, role in ROLES.items():
            others = [
                t for t in self.flows if role.other_cases and re.search(role.other_cases, t.lower())
            ]
            others = [t for t in others if heading(t).series in ("cases", None)]
            if (
                others
                and self._named(name)
                and set(whole or likely) <= {*others, *self._named(name)}
            ):
                return [self._best(others, True), self._best(self._named(name), True)]
        return []

    def _named(self, name: str) -> list[str]:
        if name == "admissions":
            return [label for label in self.frames if _admits(label)]
        named = [label for label in self.flows if heading(label).series == name]
        return named or [label for label in self.frames if heading(label).special_series == name]

    def _counts(self, label: str) -> tuple[pd.Series, bool]:
        """A first reading: new counts by cell, and whether they came from running totals."""
        if label not in self._read:
            frame = repeated_rows.counted_once(self.frames[label], Log({"duplicates": "last"}))
            new, first = day_tables.matrix(frame, self.calendar), self.calendar.first
            kind = running_totals.kind(new, label, False, first)
            cumulative = kind == "cumulative" or (
                not kind and running_totals.headed_cumulative(label)
            )
            new = running_totals.differences(new, 1, first)[0] if cumulative else new
            # Only days with a report are kept, since many labels may share a large, sparse calendar.
            reported = np.flatnonzero(~np.isnan(new))
            self._read[label] = pd.Series(new.ravel()[reported], reported), cumulative
        return self._read[label]

    def _is_one_of_several(self, best: str, whole: list[str], likely: list[str]) -> bool:
        """Public and private hospitals, say: the largest is not the whole for being the largest."""
        groups = {heading(label).rest.casefold(): self.total(label) for label in whole}
        if "" in groups or _is_whole(best):
            return False
        del groups[heading(best).rest.casefold()]
        if not heading(best).disease:  # "Local cases" beside "Imported cases".
            subgroups = [t for t in likely if heading(t).says("subgroup") and t not in whole]
            groups |= {t: self.total(t) for t in subgroups if not _UNCONFIRMED.search(t)}
        total = self.total(best)
        others = sum(other for other in groups.values() if other != total)
        return others > SAME_TOTAL * total and not (
            len(groups) > 1 and np.isclose(others, total, SAME_TOTAL)
        )

    def _is_patchy(self, label: str, cases: str) -> bool:
        if len(self.frames[label]) >= len(self.frames[cases]) / 2 or not self._counts(label)[1]:
            return False
        found = running_total_drops.find(
            day_tables.matrix(self.frames[label], self.calendar), self.calendar.first
        )
        return bool((found.slips | found.cliffs).sum() > FEW * len(self.frames[label]))

    def _best(self, labels: list[str], confirmed: bool) -> str:
        """A running total carries the corrections, so it wins unless new counts tell the same."""
        if len(labels) == 1:
            return labels[0]
        full = self._full(labels)
        plain = [label for label in full if _is_plain(label)] or full
        # Too few rises may hide a running total, but not from the new counts that make it up.
        for new in plain:
            for total in plain:
                if not self._counts(total)[1] and self._runs_up(new, total):
                    # Whether the cases are a running total is asked, and the other columns follow.
                    asked = heading(new).series == "cases" and not self._kind(total)
                    return total if asked else new
        # Other words may mean a part, an estimate or a fortnight's sum, unless the numbers agree.
        unsummed = not any(self._counts(t)[1] for t in plain)
        full = [
            t
            for t in full
            if t in plain
            or _is_whole(t)
            or (unsummed and self._counts(t)[1] and any(self._agree(t, other) for other in plain))
        ]
        likely = [label for label in full if ("confirm" in label.lower()) == confirmed] or full
        best = max(likely, key=lambda label: (self._counts(label)[1], self.total(label)))
        alike = [
            t
            for t in full
            if not self._counts(t)[1]
            and self._after_first(t, best).equals(self._after_first(best, best))
        ]
        return alike[0] if alike and self._counts(best)[1] else best

    def _kind(self, label: str) -> str | None:
        values = day_tables.matrix(self.frames[label], self.calendar)
        return running_totals.kind(values, label, False, self.calendar.first)

    def _runs_up(self, new: str, total: str) -> bool:
        if not heading(new).says("new") or heading(total).says("new"):
            return False
        counts, totals = (day_tables.matrix(self.frames[t], self.calendar) for t in (new, total))
        change = running_totals.changes(totals)
        moved = np.isfinite(change + counts) & ((change != 0) | (counts != 0))
        return bool(moved.sum() >= 3 and (change == counts)[moved].mean() >= NEARLY_ALL)

    def _full(self, labels: list[str]) -> list[str]:
        fullest = max(len(self.frames[label]) for label in labels)
        return [label for label in labels if len(self.frames[label]) >= NEARLY_ALL * fullest]

    def _after_first(self, label: str, leader: str) -> pd.Series:
        """From each place's second report under `leader`, whose first may be the total so far."""
        width, reports = len(self.calendar.names), self._counts(leader)[0].index.to_numpy()
        second = np.full(width, np.inf)
        later = reports[pd.Index(reports % width).duplicated()]
        np.minimum.at(second, later % width, later)
        new = self._counts(label)[0]
        return new[new.index >= second[new.index % width]]

    def _agree(self, running_total: str, other: str) -> bool:
        low, high = sorted(
            self._after_first(t, running_total).sum() for t in (running_total, other)
        )
        return bool(high <= low + FEW * (low + FEW_CASES))


def _is_whole(label: str) -> bool:
    """ "National" is everyone, and "foreign national" is not."""
    return bool(_WHOLE.search(label)) or heading(label).rest.casefold() == "national"


def _is_plain(label: str) -> bool:
    said = heading(label)
    return not said.place and not said.says("week") and "weekly" not in label.lower()


def _differ_in_no_meaning(one: str, other: str) -> bool:
    """ "n_confirmed" beside "confirmed" may be their number, or those not confirmed."""
    words, others = (set(re.findall(r"[^\W_]+", label.lower())) for label in (one, other))
    return words != others and all(heading(word).meanings == {"amount"} for word in words ^ others)


def _admits(label: str) -> bool:
    """Those in hospital cannot be added up over time, so a cumulative count is of admissions."""
    said = heading(label)
    return said.special_series == "admissions" or bool(
        re.search("(?i)hospitali[sz]", label)
        and running_totals.headed_cumulative(label)
        and not said.says("deaths", "recovered", "derived")
    )


def _sexes(labels: list[str]) -> list[str]:
    """Men and women make a whole, if the file has no third group that may overlap them."""
    pair = len(labels) == 2 and all(any(map(sex.search, labels)) for sex in (_MALE, _FEMALE))
    return labels if pair else []
