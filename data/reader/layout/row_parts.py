"""Rows of one place and date that differ in age, sex or facility, and so are parts of it."""

import re

import numpy as np
import pandas as pd

from prokop.arrays import Array
from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.layout.cell_types import DATE
from prokop.data.reader.layout.columns import Columns
from prokop.data.reader.layout.table import Table, names_outcomes
from prokop.data.reader.values import age_groups
from prokop.data.reader.values.cells import bare
from prokop.data.reader.values.headings import is_total
from prokop.errors import InputError
from prokop.text import N_, _

_REMARK = re.compile(r"note|remark|comment|source|url|flag|মন্তব্য")
_GROUPING = re.compile(
    r"race|ethnic|residen|origin|sector|ownership|nationality|occupation|camp|block|village|site"
    r"|hospital|serotype|variant|vaccin|categoryoption|category option"
)


def is_remark(columns: Columns, column: int) -> bool:
    return bool(_REMARK.search(bare(columns.titles[column])))


def divides_people(columns: Columns, column: int) -> bool:
    """Whether each person is in just one of the groups that a column names."""
    if columns.says(column, "kind"):
        return False
    return (
        columns.says(column, "person", "facility")
        or bool(_GROUPING.search(bare(columns.titles[column])))
        or (
            columns.distinct(column) <= 200 and age_groups.looks_like_strata(columns.values(column))
        )
    )


def of_rows(table: Table, filled: Array, log: Log) -> tuple[Array, Array]:
    """A number for each row's part, below zero for a sum of parts; and which rows to read."""
    columns, wanted = table.columns, np.ones(len(table.rows), bool)
    telling = _telling_columns(table)
    if not telling:
        return np.zeros(len(table.rows), np.int32), wanted
    cell = np.zeros(len(table.rows), np.int64)
    for axis in (table.days, table.names, table.labels):
        cell = _split(cell, axis.codes) if axis.by_row else cell
    if len(np.unique(cell)) < len(cell):
        for column in telling:
            log.roles[columns.titles[column]] = N_("parts of a place, added up")
    whole = np.column_stack([_marked(columns, column) for column in telling])
    sums = np.asarray(whole.all(axis=1))
    for column, marks in zip(telling, whole.T, strict=True):
        # Each facility may break its counts down in its own way.
        own = columns.says(column, "facility") or columns.holds_places(column)
        cell = _split(cell, columns.codes(column)) if own and not marks.any() else cell
    if whole.any():
        # Sums by age and sums by sex hold the same people: one way of summing is read.
        way = whole.sum(axis=1) * 2**20 + whole[:, :20] @ 2 ** np.arange(len(telling))[:20]
        broadest = pd.Series(np.where(filled, way, 0)).groupby(cell).transform("max").to_numpy()
        summed = pd.Series(sums & filled).groupby(cell).transform("any").to_numpy()
        wanted = (way == broadest) | (summed & (way == 0))
    else:
        summed = sums
    for column in telling:
        wanted = wanted & _apart_in_age(columns, column, cell, wanted & filled, summed)
    if (again := ~wanted & filled).any():
        log.leave_out(
            N_("already counted in a wider group"), table.rows[again] + 1, table.grid.name
        )
        log.note(
            N_("Rows already counted in a wider group, such as all ages: {n}. They were left out."),
            n=again.sum(),
        )
    return np.where(sums, -1, columns.groups(telling) + 1).astype(np.int32), wanted


def _telling_columns(table: Table) -> list[int]:
    columns = table.columns
    words = columns.word_columns()

    # In a log of events, two entries that look alike are still two.
    logged = table.labels.by_row and names_outcomes(table.labels.texts)
    entries = columns.identifiers() if logged else []

    def tells(column: int) -> bool:
        if columns.says(column, "person", "facility") or column in entries:
            return True
        recurs = columns.distinct(column) <= len(table.rows) / 2 or not table.days.by_row
        if column in words or columns.says(column, "serial"):
            return recurs
        # Ages such as 5-9 can pass for dates.
        return columns.shares[DATE][column] > 0 and divides_people(columns, column)

    return [
        column
        for column in columns.free()
        if column not in table.values
        and columns.distinct(column) > 1
        and not is_remark(columns, column)
        and tells(column)
    ]


def _split(groups: Array, codes: Array) -> Array:
    return pd.factorize(groups << 32 | codes)[0].astype(np.int64)


def _marked(columns: Columns, column: int) -> Array:
    codes, grid = columns.codes(column), columns.cell_types.grid
    texts = {code: grid.text(code) for code in pd.unique(codes)}
    # A lone T is a total among sexes or ages, but may be a block's name.
    people = columns.says(column, "person") or age_groups.looks_like_strata(texts.values())
    wholes = [
        c for c, text in texts.items() if age_groups.is_whole(text) and (people or len(text) > 1)
    ]
    if not people:  # "All Saints Clinic" is one clinic.
        wholes = [c for c in wholes if len(texts[c].split()) < 3 or is_total(texts[c])]
    return np.isin(codes, wholes)


def _apart_in_age(columns: Columns, column: int, cell: Array, read: Array, summed: Array) -> Array:
    """False for a row whose ages lie within another row's."""
    codes, grid = columns.codes(column), columns.cell_types.grid
    keep = np.ones(len(codes), bool)
    if columns.distinct(column) > 200:
        return keep
    texts = {code: grid.text(code) for code in pd.unique(codes[read])}
    bands = {
        c: b for c, t in texts.items() if (b := age_groups.band(t)) and not age_groups.is_whole(t)
    }
    if not bands or age_groups.addable(set(bands.values())) == set(bands.values()):
        return keep
    aged = read & np.isin(codes, list(bands))
    offered = pd.Series(codes[aged]).groupby(cell[aged]).agg(frozenset)
    for _set, cells in offered.groupby(pd.factorize(offered)[0]):
        rows = aged & np.isin(cell, cells.index)
        chosen = age_groups.addable({bands[code] for code in cells.iloc[0]})
        if chosen is None and not summed[rows].all():
            message = _(
                "The age groups under “{column}” overlap, so they cannot be added. Keep groups "
                "that do not, or add a row for all ages.",
                column=columns.titles[column],
            )
            raise InputError(message, "rows_of")
        keep[rows] = np.isin(codes[rows], [c for c in bands if bands[c] in (chosen or ())])
    return keep
