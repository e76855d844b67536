"""A table's columns: their headings, and what each is likely to be for."""

import re
from collections import Counter
from collections.abc import Iterable
from copy import copy

import numpy as np
import pandas as pd

from prokop.arrays import Array
from prokop.data.places.gazetteer import find_district
from prokop.data.reader.formats.grid import Grid
from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.guesses.options import NONE
from prokop.data.reader.layout.cell_types import BLANK, DATE, NUMBER, WORDS, CellTypes
from prokop.data.reader.shares import FEW, MOST, NEARLY_ALL
from prokop.data.reader.values import years
from prokop.data.reader.values.age_groups import looks_like_strata
from prokop.data.reader.values.cells import bare
from prokop.data.reader.values.headings import NO_COUNT, heading, names_sorts
from prokop.text import N_

_FRACTION = re.compile(r"-?\d*[.,](?!0+$)(\d{1,2}|\d{4,})")
_DAY_AS_NUMBER = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d")
_ELSEWHERE = re.compile(r"(?i)infect|travel")
_NUMBERED_CASE = re.compile(r"(case|patient|caso|record|subject)([ _.]*(no|number|num)\.?)?")
_KEYED = 0.98  # A few rows may be entered twice.
_BLANK_IN_PIVOT = 0.4  # A name that stands for two rows or more leaves about half its column blank.
_SPLITS = 1.4  # Rows for each date. Fewer come of a remark that changes now and then.


class Columns:
    """`taken` holds the columns that already have a job, and `dated` those that give the dates."""

    # Where these rows are the latest version: the rows of every version, and the date of each.
    versions: tuple["Columns", Array] | None = None

    def __init__(
        self, cell_types: CellTypes, head_rows: list[int], rows: Array, taken: set[int]
    ) -> None:
        self.cell_types, self.head_rows, self.rows, self.taken = cell_types, head_rows, rows, taken
        self.dated, self.across, self.lists_cases = set(taken), False, False
        self.shares = cell_types.shares(rows)
        grid, width = cell_types.grid, cell_types.grid.codes.shape[1]
        lines = [
            ["" if text.startswith("Unnamed:") else text for text in grid.texts(grid.codes[row])]
            for row in head_rows
        ]
        self.lower = lines[-1] if lines else [""] * width
        self.upper = filled_rightwards(lines[0]) if len(lines) > 1 else [""] * width
        self.titles = self._titles()

    @classmethod
    def above(cls, cell_types: CellTypes, first: int) -> "Columns":
        """Headings are the nearest one or two rows of words over the first row of data."""
        codes = cell_types.grid.codes
        shares = cell_types.shares(cell_types.rows_below(first - 1))
        used, numeric = shares[BLANK] < 1, shares[NUMBER] > shares[WORDS]
        heads: list[int] = []
        for row in cell_types.top[cell_types.top < first][::-1]:
            kinds = cell_types.kinds(codes[row])
            if not heads:
                numbers = np.flatnonzero(kinds == NUMBER)
                if (kinds == WORDS).any():  # Beside words, 2023 and 2024 are headings too.
                    kinds[
                        numbers[list(years.in_titles(cell_types.grid.texts(codes[row][numbers])))]
                    ] = WORDS
                wordy = (kinds[numeric] == WORDS).sum() >= (kinds[numeric] == NUMBER).sum()
                if (
                    wordy
                    and (kinds == WORDS).sum() >= min(2, used.sum() - 1, 1 + used.sum() // 3)
                    and (kinds == WORDS).any()
                ):
                    heads.append(int(row))
                continue
            # A title sits at the left; a row of group headings stands over the numbers.
            if (
                row == heads[0] - 1
                and (kinds[1:][numeric[1:]] == WORDS).any()
                and not (kinds == DATE).any()
            ):
                heads.insert(0, int(row))
            break
        return cls(
            cell_types, heads, cell_types.rows_below(heads[-1] if heads else first - 1), set()
        )

    def only(self, keep: Array, reason: str, log: Log) -> "Columns":
        """The same columns, over some of the rows."""
        log.leave_out(reason, self.rows[~keep] + 1, self.cell_types.grid.name)
        fewer = copy(self)
        fewer.rows, fewer.taken = self.rows[keep], set(self.taken)
        fewer.shares = self.cell_types.shares(fewer.rows)
        return fewer

    def take(self, column: int, role: str, log: Log) -> None:
        self.taken.add(column)
        log.roles[self.titles[column]] = role

    def drop_unwanted(self, log: Log) -> list[int]:
        if "unused_columns" not in log.answers:
            return []
        chosen = log.decide_several("unused_columns", [*self.titles, NONE], None)
        dropped = [column for column, title in enumerate(self.titles) if title in chosen]
        for column in dropped:
            self.take(column, N_("left out, as asked"), log)
        return dropped

    def codes(self, column: int) -> Array:
        return self.cell_types.grid.codes[self.rows, column]

    def values(self, column: int) -> list[str]:
        """What is written in a column, each text once."""
        return [text for text in self.cell_types.grid.texts(pd.unique(self.codes(column))) if text]

    def groups(self, columns: Iterable[int]) -> Array:
        """A number for each row, shared by the rows that agree in all these columns."""
        group = np.zeros(len(self.rows), np.int64)
        for column in columns:
            group = pd.factorize(group << 32 | self.codes(column))[0].astype(np.int64)
        return group

    def is_keyed_by(self, columns: Iterable[int]) -> bool:
        """Whether nearly all rows differ in their date or in these columns."""
        return bool(
            self.groups([*self.dated, *columns]).max(initial=0) + 1 > _KEYED * len(self.rows)
        )

    def free(self) -> list[int]:
        return self._free(self.shares[BLANK] < 1)

    def says(self, column: int, *meanings: str) -> bool:
        return heading(self.titles[column]).says(*meanings)

    def texts(self, column: int) -> list[str]:
        return self.cell_types.grid.texts(self.cell_types.grid.codes[self.rows, column])

    def numbers(self, column: int) -> Array:
        """A rough reading, for comparing columns: every mark is taken for a thousands mark."""
        codes, index = np.unique(self.codes(column), return_inverse=True)
        texts = (re.sub(r"\.0$|[.,]", "", bare(t)) for t in self.cell_types.grid.texts(codes))
        return pd.to_numeric(pd.Series(texts, dtype=object), errors="coerce").to_numpy(float)[index]

    def distinct(self, column: int) -> int:
        return len(pd.unique(self.cell_types.grid.codes[self.rows, column]))

    def word_columns(self) -> list[int]:
        return self._free(self.shares[WORDS] > self.shares[NUMBER] + self.shares[DATE])

    def date_columns(self) -> list[int]:
        """The likeliest first: the fullest, and the end of a week before its start."""

        dated = self._free(self.shares[DATE] > 0)
        # What ends a week changes as often as what starts it. A stamp of revision does not.
        weeks = max((self.distinct(c) for c in dated if self.says(c, "start")), default=0)

        def rank(column: int) -> tuple[object, ...]:
            aside = (
                self.says(column, "aside", "deaths", "recovered", "version", "person")
                or "infection" in bare(self.titles[column])
                or self.distinct(column) == 1
                or (self.distinct(column) < weeks / 2 and self.shares[DATE][column] > NEARLY_ALL)
            )
            fullness = round(self.shares[DATE][column], 1)
            start = self.says(column, "start") and not self.says(column, "onset")
            return aside, -fullness, start, not self.says(column, "onset"), column

        return sorted(dated, key=rank)

    def count_columns(self) -> list[int]:
        other = (*NO_COUNT, "year", "month", "week", "date", "facility", "version")
        numeric = self._free((self.shares[NUMBER] > self.shares[WORDS]) | (self.shares[BLANK] == 1))
        filled = [
            c
            for c in numeric
            if (self.shares[NUMBER][c] or self._has_numbers(c))
            and not self._numbers_the_rows(c)
            and not all(map(_DAY_AS_NUMBER.fullmatch, self._first_texts(c) or [""]))
        ]
        counts = {
            c
            for c in filled
            if heading(self.titles[c]).series
            or not (heading(self.lower[c]).says(*other) or self._codes_places(c))
        }
        # Among AK and AL, MA and ID are places too.
        coded = {c for c in filled if re.fullmatch("[A-Z]{2,3}", self.titles[c])}
        counts |= coded if len(coded & counts) > max(len(filled) / 2, 4) else set()
        # Beside whole numbers, fractions under an unknown heading measure something else.
        counts = {c for c in counts if not self._holds_fractions(c)} or counts
        # "Currently admitted" is of use only beside new counts.
        return [
            c for c in filled if c in counts or (counts and heading(self.titles[c]).special_series)
        ]

    def unused(self, values: list[int]) -> list[str]:
        return [self.titles[c] for c in self._free(np.array(self.lower) != "") if c not in values]

    def identifiers(self) -> list[int]:
        """Columns that give most rows a number or code of their own."""
        found = []
        for column in self._free(self.shares[BLANK] < FEW):
            said, distinct = heading(self.titles[column]), self.distinct(column)
            if said.says("serial") and not said.says("history", "facility", "date", "week"):
                found += [column] * (distinct > len(self.rows) / 2)
            elif _NUMBERED_CASE.fullmatch(bare(self.titles[column])):
                found += [column] * (distinct == len(self.rows) > 2 and self._ascends(column))
        return found

    def describes_people(self) -> bool:
        """Whether the columns look like those of a list of cases."""
        headed = any(
            heading(t).says("person")
            or heading(t).meanings >= {"serial", "cases"}
            or bare(t) == "id"
            for t in self.titles
        )
        # "Currently admitted" is no count of cases, but it is a figure for many people.
        figures = self._free(self.shares[NUMBER] > MOST)
        measured = any(self.says(c, "derived", "measure") for c in figures)
        return self.lists_cases or headed or not (measured or self.count_columns())

    def place_column(self, log: Log) -> int | None:
        """The finest column of places that is filled in throughout."""
        words = self.word_columns()
        coded = [c for c in self._free(self.shares[NUMBER] > MOST) if self._codes_places(c)]
        # A number that never tells rows of one date apart counts places, and names none.
        alone = not (self.across or self.lists_cases) and self.is_keyed_by([])
        coded = [c for c in coded if not alone or self.distinct(c) == 1]
        named = [c for c in words if self.holds_places(c)]
        # With no telling heading, a column of places at least repeats its names, or leads its row.
        others = [
            c
            for c in words
            if not self.lists_cases
            and not self.says(c, "person", "serial", "date", "week", "month")
            and self.shares[BLANK][c] < MOST
            and (self.across or self._splits_dates(c) or self.distinct(c) == 1 < len(self.dated))
            and not looks_like_strata(self.values(c))
            and not names_sorts(self.titles[c])
        ]
        # Names are better than the numbers that go with them, which may even be their areas.
        twins = [c for c in others if any(self._go_together(c, code) for code in coded)]
        likely = named or twins or ([] if alone else coded) or others
        full = [
            c
            for c in likely
            if self.shares[BLANK][c] <= _BLANK_IN_PIVOT + min(self.shares[BLANK][likely])
        ]
        best = max(
            full,
            key=lambda c: (
                not self.says(c, "serial"),
                self.says(c, "upazila"),
                self.distinct(c),
                not heading(self.titles[c]).rest,
                "name" in bare(self.titles[c]),
            ),
            default=None,
        )
        if not words and not coded:
            return None
        choices = [*(self.titles[c] for c in [*words, *coded]), NONE]
        chosen = log.decide("region_column", choices, NONE if best is None else self.titles[best])
        return None if chosen == NONE else self.titles.index(chosen)

    def parent_column(self, column: int) -> int | None:
        """The next larger kind of place, which tells two places of one name apart."""
        larger = [
            c
            for c in self.word_columns()
            if c != column
            and self.holds_places(c)
            and self.shares[BLANK][c] < FEW
            and (self.says(column, "upazila") or self.distinct(c) <= self.distinct(column))
        ]
        return max(larger, key=self.distinct, default=None)

    def _free(self, mask: Array) -> list[int]:
        return [int(column) for column in np.flatnonzero(mask) if column not in self.taken]

    def _go_together(self, one: int, other: int) -> bool:
        return self.distinct(one) == self.distinct(other) == self.groups([one, other]).max() + 1

    def _first_texts(self, column: int) -> list[str]:
        texts = self.cell_types.grid.texts(self.cell_types.grid.codes[self.rows[:30], column])
        return [bare(text).removesuffix(".0") for text in texts if text]

    def _has_numbers(self, column: int) -> bool:
        """A sample can miss the few numbers of a sparse column."""
        return bool(
            (self.cell_types.kinds(self.cell_types.grid.codes[self.rows, column]) == NUMBER).any()
        )

    def _codes_places(self, column: int) -> bool:
        if re.search(
            r"\d{2}", self.titles[column]
        ):  # "Ward 19" is one place, not a column of them.
            return False
        said = heading(self.titles[column])
        other = (
            said.rest or said.series or said.says("population", "cumulative", "derived", "affected")
        )
        return said.names_places and not other and not said.says("amount")

    def _holds_fractions(self, column: int) -> bool:
        title = self.titles[column]
        if heading(title).series or heading(title).says("amount") or find_district(title):
            return False
        sample = self.cell_types.grid.texts(self.codes(column)[:200])
        return sum(bool(_FRACTION.fullmatch(text)) for text in sample) > len(sample) / 4

    def _ascends(self, column: int) -> bool:
        numbers = pd.to_numeric(pd.Series(self.texts(column)[:200]), errors="coerce")
        return bool(numbers.isna().all() or numbers.is_monotonic_increasing)

    def holds_places(self, column: int) -> bool:
        said = heading(self.titles[column])
        if self.lists_cases and (
            said.says("facility", "history", "aside") or _ELSEWHERE.search(self.titles[column])
        ):
            return False
        if said.names_places and not (
            said.meanings == {"place"}
            and "name" in bare(self.titles[column])
            and self.describes_people()
        ):
            return True
        sample = set(
            self.cell_types.grid.texts(self.cell_types.grid.codes[self.rows[:2000], column])
        ) - {""}
        return sum(find_district(name) is not None for name in sample) > len(sample) / 2

    def _splits_dates(self, column: int) -> bool:
        """Whether rows of one date differ in this column, and it is no mere remark or identifier."""
        pairs, days = (
            self.groups(columns).max(initial=0) + 1
            for columns in ([*self.dated, column], self.dated)
        )
        return pairs > _SPLITS * days and self.distinct(column) <= len(self.rows) / 2

    def _numbers_the_rows(self, column: int) -> bool:
        said, title = heading(self.titles[column]), bare(self.titles[column])
        # "Patient number" is a count only where nothing else is.
        spare = _NUMBERED_CASE.fullmatch(title) and any(
            heading(other).series == "cases" and not heading(other).rest
            for c, other in enumerate(self.titles)
            if c != column and self.shares[NUMBER][c] > MOST
        )
        numbered = said.says("amount") or (said.says("filler") and "no" in title.split()[1:])
        if not (spare or (column == 0 and (numbered or not said.series))):
            return False
        numbers = [int(t) for t in self._first_texts(column) if t.isascii() and t.isdigit()]
        return len(numbers) > 2 and bool((np.diff(numbers) == 1).all())

    def _titles(self) -> list[str]:
        """One name for each column, never the same twice."""
        titles, seen = [], Counter[str]()
        for column, (upper, lower) in enumerate(zip(self.upper, self.lower, strict=True)):
            title = " ".join(dict.fromkeys(filter(None, (upper, lower)))) or f"[{column + 1}]"
            seen[title] += 1
            titles.append(title if seen[title] == 1 else f"{title} [{seen[title]}]")
        return titles


def is_heading_row(grid: Grid, row: int) -> bool:
    return any(
        heading(text).names_places and not heading(text).rest
        for text in grid.texts(grid.codes[row])
    )


def filled_rightwards(texts: list[str]) -> list[str]:
    """A heading merged over several columns is saved in the first alone."""
    return pd.Series([text or None for text in texts], dtype=object).ffill().fillna("").tolist()


def filled_down(codes: Array, title: str, log: Log) -> Array:
    """A pivot table writes a name once, on the first of its rows."""
    written = codes[codes != 0]
    if (
        (codes == 0).mean() < _BLANK_IN_PIVOT
        or not codes[:1].all()
        or len(np.unique(written)) < NEARLY_ALL * len(written)
    ):
        return codes
    log.note(N_("Blank cells under “{column}” were taken to repeat the cell above."), column=title)
    return codes[np.maximum.accumulate(np.where(codes != 0, np.arange(len(codes)), 0))]
