"""Tables with a date in every row."""

import datetime as dt
import re
from contextlib import suppress

import numpy as np
import pandas as pd

from prokop.data.places.gazetteer import find_district
from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.layout import line_list, places_in_header, row_filters
from prokop.data.reader.layout.cell_types import DATE, NUMBER, WORDS, CellTypes
from prokop.data.reader.layout.columns import Columns, filled_down
from prokop.data.reader.layout.table import Axis, Table, label_column, place_names
from prokop.data.reader.shares import MOST, NEARLY_ALL
from prokop.data.reader.values import dates, years
from prokop.data.reader.values.cells import bare
from prokop.data.reader.values.headings import heading
from prokop.errors import InputError
from prokop.text import N_, _, formats

_ORDINAL = re.compile(r"(st|nd|rd|th)( week)?$")
_BIRTH = re.compile(r"(?i)birth|(?<![a-z])(dob|born|nasc)|nacimiento|naissance|জন্ম")
_SPLIT_NUMBER = re.compile(r"(^|,)[1-9]\d{0,2},\d{3}(,|$)")
_RECURRING = 0.2  # When this share of rows repeat a place and date, they may each be one case.


def first_dated_row(cell_types: CellTypes) -> int | None:
    """The first row with a date in a column of dates. A title may hold a date too."""
    codes = cell_types.grid.codes
    dated = cell_types.kinds(codes[cell_types.top]) == DATE
    shares = cell_types.shares(cell_types.rows_below(-1))
    in_column = (
        dated & (shares[DATE] >= MOST * (shares[NUMBER] + shares[WORDS])) & (shares[DATE] > 0)
    )
    filled = (codes[cell_types.top] != 0).sum(axis=1)
    numbers = (cell_types.kinds(codes[cell_types.top]) == NUMBER).any(axis=1)
    for position in np.flatnonzero(in_column.any(axis=1)):
        after = in_column[position + 1 : position + 2]
        if after.any() or not len(after) or (numbers[position] and filled[position] > 1):
            return int(cell_types.top[position])
    return None


def table(cell_types: CellTypes, first: int, log: Log) -> Table:
    columns = Columns.above(cell_types, first)
    columns.drop_unwanted(log)
    candidates = columns.date_columns()
    if not candidates:
        raise InputError(_("No column of dates is left. Keep one."), "unused_columns")
    titles = [columns.titles[c] for c in candidates]
    question = _(
        "“{column}” seems to hold dates of birth. Which column says when the cases fell ill or "
        "were reported?",
        column=titles[0][:60],
    )
    guess = None if _BIRTH.search(titles[0]) else titles[0]
    chosen = log.decide("date_column", titles, guess, question)
    column = columns.titles.index(chosen)
    columns.taken.add(column)
    columns.dated.add(column)
    columns = _wanted_rows(columns, log)
    _doubt_rival_dates(columns, column, log)
    codes = columns.codes(column)
    codes = codes if columns.lists_cases else filled_down(codes, chosen, log)
    distinct, index = np.unique(codes, return_inverse=True)
    days = Axis(True, index, cell_types.grid.texts(distinct))
    weekly = columns.says(column, "week")
    written = [
        (dates.parse_year_week(cell) if weekly else None)
        or cell_types.date(code)
        or dates.parse_number(cell)
        for code, cell in ((code, cell_types.grid.values[code]) for code in distinct)
    ]
    yearless = not any(year for w in written if w for year, *_rest in w.readings.values())
    build = _with_years if yearless and _year_columns(columns) else _with_counts
    return build(columns, days, written, chosen, log)


def _doubt_rival_dates(columns: Columns, column: int, log: Log) -> None:
    """A second full column of dates, just as fine, that tells another story than the first."""
    if bare(columns.titles[column]) in ("date", "তারিখ"):
        return
    rivals = [
        c
        for c in columns.date_columns()
        if columns.shares[DATE][c] >= NEARLY_ALL * columns.shares[DATE][column]
        and columns.distinct(c) >= NEARLY_ALL * columns.distinct(column) > 1
        and not columns.says(c, "aside", "version", "deaths", "recovered", "person", "start")
        and not columns.lists_cases
    ]
    ours = line_list.days_in(columns, column, log) if rivals else None
    for rival in rivals:
        theirs = line_list.days_in(columns, rival, log)
        if ours is None or theirs is None:
            continue
        if (np.abs(theirs - ours) > np.timedelta64(14, "D")).mean() > MOST:
            question = _("Two columns of dates lie weeks apart. Which dates the counts?")
            log.doubt("date_column", [columns.titles[rival]], question)


def table_with_split_dates(cell_types: CellTypes, log: Log) -> Table:
    """A date in parts: year, month and day, or year and week."""
    grid, yearly = cell_types.grid, False
    for row in cell_types.top:
        said = [heading(text) for text in grid.texts(grid.codes[row])]
        at = {
            part: c
            for c, h in reversed(list(enumerate(said)))
            for part in ("year", "month", "week", "date")
            if h.says(part) and not h.series
        }
        yearly |= set(at) == {"year"} and any(h.series for h in said)
        if not ({"month", "week"} & set(at)) or not (grid.codes[row] != 0).sum() > 1:
            continue
        parts = (
            ["month", "date"] if {"month", "date"} <= set(at) else ["week"] if "week" in at else []
        )
        if not parts:
            raise dates.too_coarse()
        columns = Columns(cell_types, [int(row)], cell_types.rows_below(row), set(at.values()))
        columns.drop_unwanted(log)
        if parts == ["week"] and "month" in at:
            _refuse_weeks_of_months(columns, at["week"], at["month"])
        columns = _wanted_rows(columns, log)
        used = [at[part] for part in ("year", *parts) if part in at]
        distinct, index = np.unique(grid.codes[columns.rows][:, used], axis=0, return_inverse=True)
        texts = [grid.texts(codes) for codes in distinct]
        year, build = [], _with_counts
        if "year" not in at and _year_columns(columns):
            year, build = [str(years.ANY_YEAR)], _with_years
        elif "year" not in at:
            year = [log.decide("year", dates.plausible_years(), None, dates.year_question())]
        written = [_from_parts([*year, *map(bare, cells)]) for cells in texts]
        if not any(written):
            continue
        days = Axis(True, index.ravel(), [" ".join(cells) for cells in texts])
        return build(columns, days, written, "", log)
    if yearly:
        raise InputError(
            _("Yearly counts are too coarse for Rt. Daily or weekly counts are needed.")
        )
    raise InputError(
        _(
            "No dates were found. The file needs a column of dates, or dates across the top; see "
            "the template."
        )
    )


def _refuse_weeks_of_months(columns: Columns, week: int, month: int) -> None:
    if columns.distinct(week) <= 6 and columns.distinct(month) > 2:
        raise InputError(
            _("The weeks are numbered within each month. Add a column with each week's last day.")
        )


def _from_parts(parts: list[str]) -> dates.Written | None:
    with suppress(ValueError, OverflowError):
        numbers = [
            dates.MONTHS.get(part) or dates.week_number(part) or int(float(_ORDINAL.sub("", part)))
            for part in parts
        ]
        return dates.of_week(*numbers) if len(numbers) == 2 else dates.of_date(dt.date(*numbers))
    return None


def _wanted_rows(columns: Columns, log: Log) -> Columns:
    asked = log.answers.get("layout")
    columns.lists_cases = asked == "cases" if asked else line_list.is_one(columns)
    columns = row_filters.of_one_kind(row_filters.of_short_periods(columns, log), log)
    return row_filters.latest_version(columns, log)


def _year_columns(columns: Columns) -> dict[int, tuple[int, str]]:
    values = [] if columns.lists_cases else columns.count_columns()
    found = years.in_titles([columns.titles[c] for c in values])
    return {values[position]: year for position, year in found.items()}


def _with_years(
    columns: Columns,
    days: Axis,
    written: list[dates.Written | None],
    date_heading: str,
    log: Log,
) -> Table:
    log.decide("layout", ["long"], "long")
    found = _year_columns(columns)
    names, name_heading = place_names(columns, log)
    log.roles |= {columns.titles[c]: N_("a year's counts") for c in found}
    labels = Axis.of(False, [words or "cases" for _year, words in found.values()])
    own = np.array([year for year, _words in found.values()])
    return Table(columns, [*found], days, written, names, labels, name_heading, date_heading, own)


def _with_counts(
    columns: Columns,
    days: Axis,
    written: list[dates.Written | None],
    date_heading: str,
    log: Log,
) -> Table:
    _check_split_numbers(columns, log)
    label_axis = label_column(columns, log)
    values = [] if columns.lists_cases else columns.count_columns()
    values = row_filters.columns_of_one_disease(columns, values, log)
    names, name_heading = place_names(columns, log)
    titles = [columns.titles[c] for c in values]
    by_place = (
        places_in_header.places_in_headings(columns, values) if len(names.texts) == 1 else None
    )
    dated = np.array([w is not None for w in written])[days.codes]
    repeats = pd.DataFrame({"day": days.codes, "name": names.codes})[dated].duplicated().mean()
    told = "cases_column" in log.answers  # Naming that column says that it holds counts.
    counted = (
        told
        or label_axis
        or any(
            heading(title).series == "cases" or heading(title).says("amount") for title in titles
        )
    )
    guess: str | None = "wide" if by_place else "long" if values else None
    if columns.lists_cases or (not values and (repeats > _RECURRING or columns.describes_people())):
        guess = "cases"
    elif not counted and repeats > _RECURRING:
        guess = None  # Dates recur, and nothing says what the numbers are.
    elif (
        told and log.answers["cases_column"] in titles and not any(by_place[1] if by_place else ())
    ):
        guess = "long"
    elif by_place and name_heading and not counted and not any(map(find_district, by_place[0])):
        guess = "long"  # The file has named its one place, so the columns are something else.
    question = _(
        "No column is headed as cases. Is each row one case, or does a column hold the counts?"
    )
    layout = log.decide("layout", ["long", "wide", "cases"], guess, question)
    labels = label_axis or Axis.of(False, titles)
    if layout == "cases":
        values, labels = [], Axis.of(False, [""])
    elif not values:
        raise InputError(_("No column holds counts. Add one headed “cases”."), "layout")
    elif layout == "wide":
        if unused := columns.unused(values):
            log.note(
                N_("Columns that hold no place's counts were left out: {names}."), names=unused
            )
        places, kinds = by_place or (titles, [""] * len(titles))
        if not (
            label_axis or any(kinds) or places_in_header.plainly_places(places, columns, values)
        ):
            question = _(
                "Nothing says what these columns count: {names}. Is each a place, or does one of "
                "them hold the cases, in a row per date?",
                names=formats.listing([place[:60] for place in places]),
            )
            log.doubt("layout", ["long"], question)
        names, labels, name_heading = (
            Axis.of(False, places),
            label_axis or Axis.of(False, kinds),
            "",
        )
    elif label_axis:
        values = [_column_for_labels(columns, values, log)]
    return Table(columns, values, days, written, names, labels, name_heading, date_heading)


def _column_for_labels(columns: Columns, values: list[int], log: Log) -> int:
    """Where the rows say what is counted, a second column of figures counts the same again."""
    best = max(
        values,
        key=lambda c: (columns.says(c, "amount", "new"), not columns.says(c, "cumulative")),
    )
    if len(values) > 1:
        log.note(
            N_("The counts come from “{used}”. Not used: {names}."),
            used=columns.titles[best],
            names=[columns.titles[c] for c in values if c != best],
        )
    return best


def _check_split_numbers(columns: Columns, log: Log) -> None:
    """An unquoted 1,234 in a comma-separated file spills into a column that has no heading."""
    grid = columns.cell_types.grid
    if (
        not columns.head_rows
        or "separator" not in log.guesses
        or log.guesses["separator"].value != "comma"
    ):
        return
    width = np.flatnonzero(grid.codes[columns.head_rows].any(axis=0))[-1] + 1
    beyond = [c for c in range(width, grid.codes.shape[1]) if c not in columns.taken]
    spilt = (
        grid.codes[columns.rows[:, None], beyond].any(axis=1)
        if beyond
        else np.zeros(len(columns.rows), bool)
    )
    rows = columns.rows[spilt][:50]
    split = [row for row in rows if _SPLIT_NUMBER.search(",".join(grid.texts(grid.codes[row])))]
    # Where most such lines have no number that could have been split, the column is a real one.
    if split and len(split) >= len(rows) / 2:
        message = _(
            "Line {line} has more cells than the headings, as if a number like 1,234 had been "
            "split. Remove the thousands marks, or put the numbers in quotes.",
            line=formats.number(split[0] + 1),
        )
        raise InputError(message)
