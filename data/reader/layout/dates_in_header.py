"""Tables with their dates across the top."""

import numpy as np

from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.guesses.options import COLUMN_ROLES
from prokop.data.reader.layout import row_filters
from prokop.data.reader.layout.cell_types import DATE, NUMBER, CellTypes
from prokop.data.reader.layout.columns import Columns, filled_rightwards, is_heading_row
from prokop.data.reader.layout.table import Axis, Table, label_column, place_names
from prokop.data.reader.shares import FEW, MOST
from prokop.data.reader.values import dates
from prokop.data.reader.values.cells import bare
from prokop.data.reader.values.headings import heading


def row_of_dates(cell_types: CellTypes) -> int | None:
    """A row with dates in columns that hold none below it, and are no columns of dates."""
    codes = cell_types.grid.codes
    for row in cell_types.top[:15]:
        dated = cell_types.kinds(codes[row]) == DATE
        if dated.sum() > 1:
            shares = cell_types.shares(cell_types.rows_below(row)[:200])
            above = (cell_types.kinds(codes[cell_types.top[cell_types.top < row]]) == DATE).sum(
                axis=0
            )
            heads = dated & (shares[DATE] < FEW) & (above < 2)
            if (
                heads.sum() > max(1, dated.sum() / 2)
                and shares[NUMBER][heads].any()
                and (heads.sum() > 2 or shares[DATE].max() < MOST)
            ):
                return int(row)
    return None


def table(cell_types: CellTypes, date_row: int, log: Log) -> Table:
    grid, codes = cell_types.grid, cell_types.grid.codes
    kinds, rows = cell_types.kinds(codes[date_row]), cell_types.rows_below(date_row)
    first = int(np.argmax(kinds == DATE))
    above = cell_types.top[cell_types.top < date_row][-1:]
    head_rows, labels = [date_row], [""] * codes.shape[1]
    # The kinds of count may stand in a row of their own, under the dates or over them.
    for row in [*rows[:1], *above]:
        texts = grid.texts(codes[row])
        said = [bool(heading(text).series) for text in texts[first:] if text]
        if said and np.mean(said) > MOST and (row > date_row or len(said) > 1):
            head_rows, labels = sorted([date_row, int(row)]), filled_rightwards(texts)
            break
    if (
        len(head_rows) == 1
        and len(rows)
        and not (cell_types.kinds(codes[rows[0]]) == NUMBER).any()
        and is_heading_row(grid, rows[0])
    ):
        head_rows.append(int(rows[0]))
    rows = rows[rows > max(head_rows)]
    own = np.maximum.accumulate(np.where(codes[date_row] != 0, np.arange(codes.shape[1]), 0))
    spans = (own == np.arange(len(own))) | (codes[max(head_rows)] != 0)
    has_numbers = cell_types.shares(rows)[NUMBER] > 0
    # A column among the dates whose own date cannot be read is kept, so that it is reported.
    among = (
        (np.arange(len(own)) > first)
        & (np.arange(len(own)) < np.flatnonzero(kinds == DATE)[-1])
        & has_numbers
    )
    values = [int(c) for c in np.flatnonzero(((kinds[own] == DATE) & spans) | among)]
    columns = Columns(cell_types, head_rows, rows, set(values))
    columns.across = True
    if cell_types.year_column is not None:
        columns.take(cell_types.year_column, COLUMN_ROLES["date_column"], log)
    dropped = columns.drop_unwanted(log)
    values = [c for c in values if c not in dropped]
    columns = row_filters.of_one_kind(columns, log)
    day_codes = np.where(spans, codes[date_row, own], 0)[values]
    distinct, day_index = np.unique(day_codes, return_inverse=True)
    days = Axis(False, day_index, grid.texts(distinct))
    written = [cell_types.date(code) for code in distinct]
    if dates.say_running_totals(written) and not any(labels):
        labels = ["cumulative cases"] * len(labels)
    label_axis = label_column(columns, log) or Axis.of(False, [labels[c] for c in values])
    names, name_heading = place_names(columns, log)
    corner = " ".join(grid.texts(codes[date_row, :first]))
    years = None
    if cell_types.year_column is not None:
        years = np.array([[int(bare(text)[:4])] for text in columns.texts(cell_types.year_column)])
    return Table(columns, values, days, written, names, label_axis, name_heading, corner, years)
