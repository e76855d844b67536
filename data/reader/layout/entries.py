"""Tables as one row per count: its day, its place's name as written, and its value."""

import datetime as dt
import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from prokop.arrays import Array
from prokop.data.reader import limits
from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.layout import line_list, outlying_dates, row_parts
from prokop.data.reader.layout.cell_types import NUMBER
from prokop.data.reader.layout.table import Axis, Table, names_outcomes
from prokop.data.reader.shares import MOST, NEARLY_ALL
from prokop.data.reader.values import cells, weeks, years
from prokop.data.reader.values.headings import heading, is_total
from prokop.data.roles import SERIES
from prokop.errors import InputError
from prokop.text import N_, _, formats

_MOST_LABELS = 40
_WEEKS_OF_A_SERIES = 20  # Nobody mistypes the year of so many.
_MOST_UNDATED = 0.2  # With more, the column is misread, and dropping its rows would hide that.


@dataclass
class Entries:
    """`counts` has a frame for each label: day, name, part (what else sets its row apart), line, value."""

    counts: dict[str, pd.DataFrame]
    # Totals that the file states with no date, by label and name.
    stated: dict[str, dict[str, float]]
    populations: dict[str, float]
    names: list[str]  # In the order of the file.
    name_heading: str
    dates_start_weeks: bool  # If the counts turn out to be weekly.
    per_case: bool
    plain_form: bool
    by_outcome: bool  # The rows say what became of the people whom they count.


def collect(tables: list[Table], days: list[Array | None], log: Log) -> Entries:
    """`days` has the date of each row or column of each table, unless its years stand apart."""
    first = tables[0]
    plain = (
        {"date", "cases"}
        <= {t.lower() for t in first.columns.titles}
        <= {"date", "region", *SERIES}
    )
    by_outcome = first.labels.by_row and names_outcomes(first.labels.texts)
    names = list(dict.fromkeys(name for table in tables for name in table.names.texts))
    found = Entries(
        {}, {}, {}, names, first.name_heading, False, not first.values, plain, by_outcome
    )
    for table, written in zip(tables, days, strict=True):
        _add(table, written, found, log)
    if found.per_case and len(found.counts) > 1:  # Beside deaths, the rows need a name.
        found.counts = {text or "cases": frame for text, frame in found.counts.items()}
    if not any(len(frame) for frame in found.counts.values()):
        raise InputError(_("No row has both a date and a count. See the template."))
    _check_span(pd.concat([frame[["day", "line"]] for frame in found.counts.values()]))
    return found


def _add(table: Table, written: Array | None, found: Entries, log: Log) -> None:
    if written is not None and not table.values:
        days = outlying_dates.without_outlying(table, written, log)
        _report_undated(table, written, np.ones((len(table.rows), 1)), log)
        for text, frame in line_list.entries(table, days, log).items():
            found.counts[text] = pd.concat([found.counts.get(text), frame])
        return
    codes = table.grid.codes[table.rows[:, None], table.values]

    def spread(axis: Axis, of: Array | None = None) -> Array:
        own = axis.codes if of is None else of
        return np.broadcast_to(own[:, None] if axis.by_row else own, codes.shape)

    if written is None:
        assert table.years is not None
        day = years.days(table.written, spread(table.days), table.years, codes != 0, log)
        written = days = np.fmin.reduce(day, axis=int(table.days.by_row))
    else:
        days = outlying_dates.without_outlying(table, written, log)
        day = spread(table.days, days)
    found.dates_start_weeks |= _start_weeks(table, days)
    distinct = pd.unique(codes.ravel())
    lookup = np.full(len(table.grid.values), np.nan)
    lookup[distinct] = cells.numbers([table.grid.values[code] for code in distinct], log)
    values = lookup[codes]
    name, label = spread(table.names), spread(table.labels)
    part_of_row, wanted = row_parts.of_rows(table, ~np.isnan(values).all(axis=1), log)
    line, part = (np.broadcast_to(a[:, None], codes.shape) for a in (table.rows + 1, part_of_row))
    dated, known = ~np.isnat(day) & wanted[:, None], ~np.isnan(values)
    _report_unreadable(table, codes, dated & ~known, line, log)
    _report_undated(table, written, values, log)
    totalled = spread(
        table.days, np.array([is_total(t) for t in table.days.texts])[table.days.codes]
    )
    for code, text in sorted(
        enumerate(table.labels.texts), key=lambda item: not heading(item[1]).series
    )[:_MOST_LABELS]:
        use = (label == code) & dated & known
        frame = pd.DataFrame(
            {
                "day": day[use].astype(np.int32),
                "name": pd.Categorical.from_codes(name[use], pd.Index(table.names.texts)),
                "part": part[use],
                "line": line[use].astype(np.int32),
                "value": values[use],
            }
        )
        found.counts[text] = (
            pd.concat([found.counts[text], frame]) if text in found.counts else frame
        )
        stated = (label == code) & totalled & known
        found.stated[text] = {
            table.names.texts[n]: v for n, v in zip(name[stated], values[stated], strict=True)
        }
    _side_columns(table, found, part_of_row, wanted)


def _start_weeks(table: Table, days: Array) -> bool:
    """By their heading, or by the numbers of the weeks beside them."""
    said, columns = heading(table.date_heading), table.columns
    known = ~np.isnat(days)
    if said.says("start") or not known.any() or any(w and w.week for w in table.written):
        return said.says("start")
    if re.search(r"(?i)(?<![a-z])end|ending", table.date_heading):
        return False
    numbered = [c for c in columns.free() if columns.says(c, "week") and table.days.by_row]
    for column in numbered:
        if (
            columns.shares[NUMBER][column] > NEARLY_ALL
            and not heading(columns.titles[column]).series
        ):
            return weeks.are_first_days(days[known], columns.numbers(column)[known] % 100)
    return said.says("week") and bool((pd.DatetimeIndex(days[known]).day_of_week == 0).all())


def _side_columns(table: Table, found: Entries, part_of_row: Array, wanted: Array) -> None:
    """Populations and, beside dates across the top, each row's stated total."""
    columns = table.columns
    if not table.names.by_row:
        return
    for column in np.flatnonzero(columns.shares[NUMBER] > MOST):
        said = heading(columns.titles[column])
        is_population = (
            said.says("population") and not said.says("derived") and column not in columns.taken
        )
        is_sum = (
            not table.days.by_row
            and table.years is None
            and column not in columns.taken
            and said.says("cumulative")
            and said.series in ("cases", None)
        )
        if not is_population and not (is_sum and not any(found.stated.values())):
            continue
        codes, index = np.unique(table.grid.codes[table.rows, column], return_inverse=True)
        try:
            numbers = cells.numbers([table.grid.values[code] for code in codes], Log())[index]
        except InputError:
            continue
        rows = pd.DataFrame({"name": table.names.codes, "part": part_of_row, "value": numbers})
        rows = rows[wanted].dropna()
        rows = rows[(rows["part"] < 0) | ~rows["name"].isin(rows["name"][rows["part"] < 0])]
        sums = rows.drop_duplicates(["name", "part"], keep="last").groupby("name")["value"].sum()
        by_name = dict(zip((table.names.texts[code] for code in sums.index), sums, strict=True))
        if is_population:
            found.populations |= by_name
        elif len(table.labels.texts) == 1:
            found.stated[table.labels.texts[0]] = by_name


def _report_unreadable(table: Table, codes: Array, unread: Array, line: Array, log: Log) -> None:
    odd = [
        code for code in pd.unique(codes[unread]) if not cells.is_missing(table.grid.values[code])
    ]
    if odd:
        where = unread & np.isin(codes, odd)
        message = N_(
            "Cells with no number, such as {examples}: {n} (line {lines}). They count as missing."
        )
        log.note(
            message,
            n=where.sum(),
            examples=[f"“{t[:20]}”" for t in table.grid.texts(np.array(odd[:3]))],
            lines=np.unique(line[where]).tolist(),
        )


def _report_undated(table: Table, days: Array, values: Array, log: Log) -> None:
    texts = np.array(table.days.texts, dtype=object)[table.days.codes]
    undated = np.isnat(days)
    totals = undated & np.array([is_total(text) for text in table.days.texts])[table.days.codes]
    counted = (~np.isnan(values)).any(axis=1 if table.days.by_row else 0)
    lost = undated & ~totals & counted
    positions = table.rows + 1 if table.days.by_row else np.array(table.values) + 1
    if table.days.by_row:
        for reason, rows in ((N_("no date"), lost), (N_("a total with no date"), totals)):
            if rows.any():
                log.leave_out(reason, table.rows[rows] + 1, table.grid.name)
    if not table.values:  # A case with a blank date is no sign of a misread column.
        blank = lost & np.array([cells.is_missing(t) for t in table.days.texts])[table.days.codes]
        if blank.any():
            log.note(
                N_("Rows with no date under “{column}”: {n} (line {lines}). They were left out."),
                column=table.date_heading,
                n=blank.sum(),
                lines=positions[blank].tolist(),
            )
        lost &= ~blank
    if lost.sum() > _MOST_UNDATED * counted.sum() + 1:
        message = _(
            "{n} dates cannot be read, such as “{example}”. Write them as 2021-03-25.",
            n=formats.number(lost.sum()),
            example=texts[lost][0][:40],
        )
        raise InputError(message, "date_column")
    if lost.any():
        message = N_(
            "Rows with no readable date, such as “{example}”: {n} (line {lines}). They were left out."
        )
        if not table.days.by_row:
            message = N_(
                "Columns with no readable date, such as “{example}”: {n} (column {lines}). They "
                "were left out."
            )
        log.note(message, n=lost.sum(), example=texts[lost][0], lines=positions[lost].tolist())
    if totals.any():
        log.note(N_("Totals with no date were left out, and used as a check."))
    wordy = undated & ~totals & ~counted if table.days.by_row else np.isnan(values).all(axis=1)
    empty = wordy | (np.isnan(values).all(axis=1) & (~undated if table.days.by_row else True))
    if empty.any():
        log.leave_out(N_("no counts"), table.rows[empty] + 1, table.grid.name)
    if wordy.any():
        log.note(
            N_("Rows with no counts: {n} (line {lines}). They were left out."),
            n=wordy.sum(),
            lines=(table.rows[wordy] + 1).tolist(),
        )


def _check_span(entries: pd.DataFrame) -> None:
    days = entries["day"].to_numpy()
    latest = (dt.date(2100, 1, 1) - dt.date(1970, 1, 1)).days
    distinct = np.unique(days)
    steps = np.diff(distinct)
    weekly = len(steps) and np.median(steps) == 7
    longest = limits.MOST_WEEKLY_DAYS if weekly else limits.MOST_DAYS
    gap = int(steps.argmax()) if weekly else 0
    # A mistyped year must not pass for a long weekly series.
    stands_alone = weekly and min(gap + 1, len(steps) - gap) < _WEEKS_OF_A_SERIES
    if stands_alone and steps[gap] > limits.MOST_DAYS / 2 and np.ptp(days) >= limits.MOST_DAYS:
        message = _(
            "Nothing is reported between {first} and {last}, so one of them seems out of range. "
            "Correct its year, or split the file.",
            first=np.datetime64(int(distinct[gap]), "D"),
            last=np.datetime64(int(distinct[gap + 1]), "D"),
        )
        raise InputError(message, "stray_dates")
    if np.ptp(days) >= longest or not -25_000 < days.min() <= days.max() < latest:
        stray = np.abs(days - np.median(days)).argmax()
        message = _(
            "The date {date}, on or above line {line}, is out of range: a file may cover 10 years, "
            "or 30 if it is weekly. Correct it, or split the file.",
            date=np.datetime64(int(days[stray]), "D"),
            line=formats.number(entries["line"].iloc[stray]),
        )
        raise InputError(message, "stray_dates")
