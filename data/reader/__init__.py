"""Reads a spreadsheet as people really save one, and says how it understood it.

    formats (bytes → grids) → layout (→ entries, one for each count) → counts (→ new counts by day)

After each of these, `checks` sets the result against other numbers in the file. `_File.read` lists
the stages in order. Where a guess is in doubt, the file is read again with the other answers, and
the user is asked if the result differs.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from prokop.data.counts import Counts
from prokop.data.reader import limits, separate_process
from prokop.data.reader.checks import (
    account,
    missing_codes,
    plausibility,
    quality,
    row_dates,
    stated_twice,
    sums_of_places,
    sums_of_rows,
)
from prokop.data.reader.counts import day_tables, new_counts, region_names, versions
from prokop.data.reader.formats import grid
from prokop.data.reader.guesses import other_answers
from prokop.data.reader.guesses.findings import Answers, Findings, Log, Question
from prokop.data.reader.layout import entries, sheets
from prokop.data.reader.layout.table import Table
from prokop.data.revisions import Revisions
from prokop.errors import InputError

T = TypeVar("T")
# Labels times places times days that are worth no process of their own.
_LIGHT_TABLE = 1_000_000


@dataclass(frozen=True)
class Reading:
    counts: Counts
    populations: dict[str, float]
    revisions: Revisions | None = None
    findings: Findings = field(default_factory=Findings)


Attempt = tuple[Reading | InputError, Findings]


def read(content: bytes, answers: Answers | None = None, *, new_upload: bool = False) -> Reading:
    """Raises a Question where the file could be read in two ways."""
    outcome, _findings = attempt(content, answers or {}, new_upload=new_upload)
    if isinstance(outcome, InputError):
        raise outcome
    return outcome


def attempt(content: bytes, answers: Answers, *, new_upload: bool = False) -> Attempt:
    """The reading or the refusal. The findings come back with either."""
    most = limits.MOST_UPLOAD_PLACE_DAYS if new_upload else limits.MOST_PLACE_DAYS
    try:
        limits.check_bytes(len(content))
        is_light = separate_process.is_light(content)
        found = _attempt(content, dict(answers), most, light=True) if is_light else None
        found = found or separate_process.run(_attempt, content, dict(answers), most)
        assert found
        if new_upload and isinstance(found[0], Reading):
            limits.check_upload(found[0].counts)
        return found
    except InputError as error:
        return error, Findings(answers)


class _TooHeavy(Exception):
    """A light file holds a table that needs a process of its own."""


@dataclass
class _Stages:
    """Gives each stage a log of its own, and gathers what they found, even from one that fails."""

    findings: Findings
    first_table: Table | None = None

    def run(self, stage: Callable[..., T], *values: Any) -> T:
        log = Log(self.findings.answers, dict(self.findings.guesses))
        try:
            return stage(*values, log)
        finally:
            self.findings = self.findings.followed_by(log)


@dataclass
class _File:
    """Read many times with different answers, but parsed again only if they bear on that."""

    content: bytes
    most_place_days: int
    light: bool
    parsed: tuple[list[grid.Grid], Findings] | None = None

    def read(self, stages: _Stages, in_full: bool = False) -> Reading:
        run = stages.run
        tables = run(sheets.tables, self._grids(stages))
        stages.first_table = tables[0]
        days = [run(row_dates.reconciled, table) for table in tables]
        written = run(missing_codes.without_codes, run(entries.collect, tables, days))
        found = run(sums_of_rows.without_parts_of_sums, written)
        calendar = day_tables.calendar_of(found, self.most_place_days)
        if self.light and len(found.counts) * len(calendar.names) * calendar.length > _LIGHT_TABLE:
            raise _TooHeavy
        built = run(new_counts.build, found, calendar)
        counts = run(sums_of_places.without_sums, built, found)
        run(stated_twice.compare, counts, built, found, written, calendar)
        run(plausibility.check, counts, found)
        counts, regions = run(region_names.merge, counts, found.name_heading)
        counts = run(quality.check, counts)
        reading = Reading(counts, region_names.populations(found.populations, regions))
        if not in_full:
            return reading
        revisions = run(versions.of, tables, found, counts, regions)
        run(account.check_answers)
        told = account.of(tables, written, counts, stages.findings)
        stages.findings = replace(stages.findings, account=told)
        return replace(reading, revisions=revisions)

    def _grids(self, stages: _Stages) -> list[grid.Grid]:
        if self.parsed:
            grids, then = self.parsed
            if all(then.answers.get(k) == stages.findings.answers.get(k) for k in then.guesses):
                stages.findings = stages.findings.followed_by(then)
                return grids
        grids = stages.run(grid.sheets, self.content)
        self.parsed = self.parsed or (grids, stages.findings)
        return grids


def _attempt(content: bytes, answers: Answers, most: int, light: bool = False) -> Attempt | None:
    """None where a light file holds a heavy table."""
    file, stages = _File(content, most, light), _Stages(Findings(answers))

    def reread(more: Answers) -> tuple[Counts | InputError, Findings]:
        again = _Stages(Findings({**answers, **more}))
        try:
            return file.read(again).counts, again.findings
        except InputError as error:
            return error, again.findings

    try:
        try:
            reading = file.read(stages, in_full=True)
        except InputError as error:
            findings = _with_sample(stages)
            if isinstance(error, Question):
                return other_answers.explained(error, findings, reread)
            return error, findings
        findings = _with_sample(stages)
        asking = other_answers.first_that_matters(reading.counts, findings, reread)
        return asking or (replace(reading, findings=findings), findings)
    except _TooHeavy:
        return None


def _with_sample(stages: _Stages) -> Findings:
    table = stages.first_table
    return replace(
        stages.findings, sample=account.sample(table, stages.findings) if table else None
    )
