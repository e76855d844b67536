"""A table in a grid: for each count, where to look for its date, its place and its kind."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from prokop.arrays import Array
from prokop.data.reader.formats.grid import Grid
from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.layout.cell_types import BLANK
from prokop.data.reader.layout.columns import Columns, filled_down
from prokop.data.reader.shares import MOST
from prokop.data.reader.values import dates
from prokop.data.reader.values.cells import is_missing
from prokop.data.reader.values.headings import Heading, heading, is_total
from prokop.data.reader.values.place_names import certain_place
from prokop.text import N_

_MOST_LABELS = 12  # No file counts more kinds of thing in one column.


class Axis(NamedTuple):
    """Something that changes from row to row, or else from column to column."""

    by_row: bool
    codes: Array
    texts: list[str]

    @classmethod
    def of(cls, by_row: bool, texts: list[str]) -> "Axis":
        codes, distinct = pd.factorize(np.array(texts, dtype=object))
        return cls(by_row, codes, list(distinct))


@dataclass
class Table:
    """Each count is the cell at one of `rows` and one of `values`. With no `values`, rows are cases."""

    columns: Columns
    values: list[int]
    days: Axis
    written: list[dates.Written | None]  # One for each text of `days`.
    names: Axis
    labels: Axis
    name_heading: str
    date_heading: str
    years: Array | None = None  # For each count, or each of `values`, where the dates have none.

    @property
    def grid(self) -> Grid:
        return self.columns.cell_types.grid

    @property
    def rows(self) -> Array:
        return self.columns.rows


def label_column(columns: Columns, log: Log) -> Axis | None:
    """A column that says, row by row, whether a count is of cases, deaths or tests."""
    for column in columns.word_columns():
        if holds_labels(columns, column):
            columns.take(column, N_("what each row counts"), log)
            return Axis.of(True, columns.texts(column))
    return None


def holds_labels(columns: Columns, column: int) -> bool:
    """In a list of cases, "Recovered" beside "Died" is an outcome, not a kind of count."""
    if (
        columns.lists_cases
        or columns.distinct(column) > _MOST_LABELS
        or columns.says(column, "person")
    ):
        return False
    if columns.shares[BLANK][column] > MOST:  # Remarks, such as "added 2 cases".
        return False
    said = [heading(text) for text in columns.values(column)]
    outcomes = names_outcomes(columns.values(column))
    return (
        (sum(bool(h.series) for h in said) > len(said) / 2 or outcomes)
        # "Scabies cases" and "Leprosy cases" are not two ways to count one thing.
        and len({(h.disease, h.rest.lower()) for h in said if _all_cases(h)} or {0}) == 1
        and (any(h.series == "cases" for h in said) or outcomes)
        and (columns.across or bool(columns.count_columns()))
        and not _takes_turns(columns, said)
    )


def names_outcomes(texts: list[str]) -> bool:
    """As "Hospitalized", "Recovered" and "Deceased" do, with no word for the cases themselves."""
    said = [heading(text) for text in texts]
    return (
        len(said) > 1
        and any(h.series in ("deaths", "recovered") and not h.rest for h in said)
        and not any(h.series == "cases" and not h.special_series for h in said)
    )


def _takes_turns(columns: Columns, said: list[Heading]) -> bool:
    """Cases that are "suspected" one year and "confirmed" the next are one series."""
    if columns.across or len(said) < 2 or any(h.series not in ("cases", None) for h in said):
        return False
    if any(h.series and h.says("new", "cumulative") for h in said):
        return False
    return columns.is_keyed_by(c for c in columns.word_columns() if columns.holds_places(c))


def _all_cases(said: Heading) -> bool:
    return said.series == "cases" and not said.says("subgroup") and not said.special_series


def place_names(columns: Columns, log: Log) -> tuple[Axis, str]:
    column = columns.place_column(log)
    if column is None:
        return Axis(True, np.zeros(len(columns.rows), int), [""]), ""
    grid, title = columns.cell_types.grid, columns.titles[column]
    codes = columns.codes(column)
    codes = codes if columns.lists_cases else filled_down(codes, title, log)
    parent = columns.parent_column(column)
    parents = np.zeros_like(codes) if parent is None else grid.codes[columns.rows, parent]
    distinct, index = np.unique(codes.astype(np.int64) << 32 | parents, return_inverse=True)
    pairs = [(grid.text(pair >> 32), grid.text(pair & 0xFFFFFFFF)) for pair in distinct]
    # Two upazilas can share a name.
    homes = Counter(
        name
        for name, home in pairs
        if (home and not certain_place(name)) or columns.says(column, "upazila")
    )

    def full_name(name: str, home: str) -> str:
        if is_total(home) and is_missing(name):
            return home  # A subtotal leaves the name blank.
        if not name:
            return ""
        return f"{name} ({home})" if home and homes[name] > 1 and not is_total(name) else name

    columns.taken.add(column)
    if parent is not None:
        columns.take(parent, N_("the larger place"), log)
    names = Axis.of(True, [full_name(*pair) for pair in pairs])
    return names._replace(codes=names.codes[index]), title
