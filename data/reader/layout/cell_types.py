"""A first look at a grid: which cells hold dates, numbers or words."""

import re
from functools import cached_property

import numpy as np

from prokop.arrays import Array
from prokop.data.reader.formats.grid import Grid
from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.values import cells, dates, weeks, years
from prokop.data.reader.values.headings import heading

BLANK, NUMBER, DATE, WORDS = range(4)
_PERIODS = re.compile(
    r"(time[_ ]?)?p[eé]r[ií]odo?[_ ]?(id|code|name)?|pe|fecha|data", re.IGNORECASE
)
_TOP = 60  # Titles and headings lie within this many rows.
_IN_A_RUN = 0.7  # Of the steps. Counts are seldom one or seven apart so often.


class CellTypes:
    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.year_column: int | None = None  # Beside weeks across the top.
        self._dates: dict[int, dates.Written | None] = {}
        self._kind = np.full(len(grid.values), -1, np.int8)

    def date(self, code: int) -> dates.Written | None:
        if code not in self._dates:
            self._dates[code] = dates.parse(self.grid.values[code])
        return self._dates[code]

    def kinds(self, codes: Array) -> Array:
        """Worked out only when asked for: most cells of a large file need no such look."""
        for code in np.unique(codes[self._kind[codes] < 0]):
            cell = self.grid.values[code]
            if cells.is_missing(cell) or cells.is_withheld(cell):
                self._kind[code] = BLANK
            elif cells.numeral(cell):
                self._kind[code] = NUMBER
            else:
                self._kind[code] = DATE if self.date(code) else WORDS
        return self._kind[codes]

    @cached_property
    def top(self) -> Array:
        """The first rows that hold anything."""
        return np.flatnonzero(self.grid.codes.any(axis=1))[:_TOP]

    def shares(self, rows: Array) -> Array:
        """For each kind and column, its share of a sample of these rows."""
        sample = (
            rows[np.unique(np.linspace(0, len(rows) - 1, 400).astype(int))] if len(rows) else rows
        )
        kinds = self.kinds(self.grid.codes[sample])
        return np.stack([(kinds == kind).sum(axis=0) for kind in range(4)]) / max(len(sample), 1)

    def rows_below(self, row: int) -> Array:
        return row + 1 + np.flatnonzero(self.grid.codes[row + 1 :].any(axis=1))

    def take_numbers_as_dates(self) -> None:
        """Under a heading that says so, or in an unbroken run of days or weeks, numbers are dates."""
        codes = self.grid.codes
        lines, headed = [codes[row] for row in self.top[:10]], False
        for column in range(min(codes.shape[1], 30)):
            texts = self.grid.texts(codes[self.top[:10], column])
            said = {text: heading(text) for text in texts}
            short = [text for text, h in said.items() if not h.series and len(h.rest) < 20]
            weekly = any(said[text].says("week") or weeks.is_heading(text) for text in short)
            periods = any(map(_PERIODS.fullmatch, texts))
            if weekly or periods or any(said[text].says("date") for text in short):
                if periods:
                    weeks.refuse_long_period(texts[-1])
                    weekly = weekly or self._past_twelve(codes[:, column])
                headed |= self._take(codes[:, column], needs_run=False, weekly=weekly)
            elif not any(
                h.says("population", "serial") or (h.series and not h.rest) for h in said.values()
            ):
                lines.append(codes[:, column])
        for line in [] if headed else lines:
            self._take(line, needs_run=True)

    def _past_twelve(self, line: Array) -> bool:
        """202401 is a month, unless its column goes on to 202413."""
        found = [dates.parse_year_week(self.grid.values[code]) for code in np.unique(line)[:2000]]
        numbers = [written.week.number for written in found if written and written.week]
        if len(numbers) > len(found) / 2 and max(numbers) <= 12:
            raise dates.too_coarse()
        return bool(numbers)

    def take_weeks_across(self, log: Log) -> None:
        """Headings such as W1, W2, W3 are dates, once the year is known."""
        for row in self.top[:10]:
            line = self.grid.codes[row]
            numbered = [
                (code, week)
                for code, text in zip(line, self.grid.texts(line), strict=True)
                if (week := dates.week_number(text))
            ]
            # Beside a column of dates, W1 and W2 are wards.
            if len(numbered) < 3 or any(
                heading(text).says("date") for text in self.grid.texts(line)
            ):
                continue
            steps = np.diff([week for _code, week in numbered], prepend=numbered[0][1])
            passed = np.cumsum((steps < -26) * 1 - (steps > 26))
            self.year_column = None if passed.any() else self._column_of_years(int(row))
            year = years.ANY_YEAR
            if self.year_column is None:
                question = dates.year_question()
                year = int(log.decide("year", dates.plausible_years(), None, question))
            for (code, week), later in zip(numbered, passed - passed.min(), strict=True):
                # A heading that comes round again has no one date, and is reported as unreadable.
                once = (line == code).sum() == 1
                self._dates[code] = dates.of_week(year + int(later), week) if once else None
                self._kind[code] = DATE
            return

    def _column_of_years(self, row: int) -> int | None:
        for column, title in enumerate(self.grid.texts(self.grid.codes[row])):
            if heading(title).says("year"):
                below = self.grid.texts(np.unique(self.grid.codes[self.rows_below(row), column]))
                if below and all(map(years.is_year, below)):
                    return column
        return None

    def _take(self, line: Array, needs_run: bool, weekly: bool = False) -> bool:
        found = {
            code: (dates.parse_year_week(cell) if weekly else None)
            or dates.parse_number(cell, self.grid.from_1904)
            for code, cell in ((code, self.grid.values[code]) for code in np.unique(line)[:20_000])
        }
        dated = {code: written for code, written in found.items() if written}
        days = np.unique(
            [np.dot(next(iter(w.readings.values())), [365, 30.4, 1]) for w in dated.values()]
        )
        in_run = len(days) > 4 and np.isin(np.diff(days).round(), (1, 7)).mean() > _IN_A_RUN
        taken = len(dated) > len(found) / 2 and bool(in_run or not needs_run)
        if taken:
            self._dates |= dated
            self._kind[list(dated)] = DATE
        return taken
