"""Each row's date, set against the order of the rows and against the file's own week numbers."""

import datetime as dt
import re

import numpy as np
import pandas as pd

from prokop.arrays import Array
from prokop.data.reader.guesses.findings import Guess, Log
from prokop.data.reader.guesses.options import ANSWERS
from prokop.data.reader.layout.table import Table
from prokop.data.reader.shares import FEW, NEARLY_ALL
from prokop.data.reader.values import dates, weeks, years
from prokop.data.reader.values.headings import heading
from prokop.text import N_, _

_JUMP = 20  # Days between neighbouring rows. Exchanging day and month moves a date by 27 or more.
_OFF_ITS_WEEK = 14  # Days. The systems of numbering weeks differ by less.
_UTC_TIME = re.compile(r"[T ](\d\d:[034][05])(?::00(?:\.0+)?)? ?(?:Z|UTC|\+00:?(?:00)?)$")
_MIDNIGHT_IN_DHAKA = "18:00"
_MIDNIGHT_IN_SYDNEY = "13:00"  # From then on, a whole hour in UTC is midnight somewhere.


def reconciled(table: Table, log: Log) -> Array | None:
    """A date for each row or column. None where the dates depend on a year that stands apart."""
    if table.years is not None:
        return None
    by_row = table.days.by_row and table.names.by_row
    places = table.names.codes if by_row else table.days.codes * 0
    days = dates.resolve(table.written, table.days.codes, places, log)
    if written := _with_calendar_years(table, days, log):
        days = dates.resolve(written, table.days.codes, places, log)
    days = _in_row_order(table, days, places, log)
    return _by_week_numbers(table, days + _days_after_utc(table, log), places, log)


def _with_calendar_years(table: Table, days: Array, log: Log) -> list[dates.Written | None]:
    """Where one year's rows run to December and then start January, the year is a season's."""
    first_rows = pd.Series(days).dropna().drop_duplicates().index
    middles = pd.DatetimeIndex(days[first_rows] - 3 * any(w and w.week for w in table.written))
    codes, early, late = table.days.codes[first_rows], [], []
    for year in middles.year.unique():
        own, own_codes = middles[middles.year == year], codes[middles.year == year]
        for back in np.flatnonzero((own.month[:-1] == 12) & (own.month[1:] == 1)) + 1:
            if own[back:].max() < own[:back].min():
                late += [(code, year) for code in own_codes[:back]]
                early += [(code, year) for code in own_codes[back:]]
    if not early or "year" in log.guesses:
        return []
    ends_in_future = max(year for _code, year in early) >= dt.date.today().year
    choice = log.decide("season_year", None, "end" if ends_in_future else "start")
    if choice == "calendar":
        return []
    log.note(N_("January follows December within one year, so that year was read as a season's."))
    written, shift = list(table.written), 1 if choice == "start" else -1
    for code, year in early if choice == "start" else late:
        written[code] = years.in_year(written[code], year + shift)
    return written


def _in_row_order(table: Table, days: Array, places: Array, log: Log) -> Array:
    """Exchanges day and month wherever that makes dates which jump about follow each other.

    A spreadsheet set to the other order turns 3 April into 4 March, but cannot turn the 13th.
    """
    told = log.answers.get("date_order")
    spellings = {None: ("", "ymd"), "mixed": ("", "ymd"), "ymd": ()}.get(told, ("ymd",))
    may_turn = np.array([bool(w and not w.week and w.order in spellings) for w in table.written])
    rows = np.flatnonzero(~np.isnat(days))
    month, day = pd.DatetimeIndex(days[rows]).month, pd.DatetimeIndex(days[rows]).day
    turned = (days[rows].astype("datetime64[Y]") + np.array(day - 1, "timedelta64[M]")).astype(
        "datetime64[D]"
    ) + np.array(month - 1)
    turned = np.where(may_turn[table.days.codes[rows]] & (day <= 12), turned, days[rows])
    both = np.stack([days[rows], turned], axis=1).astype(int)
    follows = (
        np.diff(places[rows]) == 0 if _in_blocks(places[rows]) else np.ones(len(rows), bool)[1:]
    )
    steps = np.diff(both[:, 0]) * follows
    jumps = np.abs(steps) > _JUMP
    # (rows, the earlier row's reading, this row's reading)
    far = (np.abs(both[1:, None, :] - both[:-1, :, None]) > _JUMP) & follows[:, None, None]
    in_one_direction = (steps >= 0).all() or (steps <= 0).all()
    if in_one_direction or day.max() <= 12 or 3 * far.all(axis=(1, 2)).sum() > jumps.sum():
        return days
    turn = _with_fewest_jumps(far)
    left = far[np.arange(len(far)), turn[:-1], turn[1:]].sum()
    if 3 * left > jumps.sum() or jumps.sum() - left < 2:
        return days
    log.guesses["date_order"] = Guess(told or "mixed", list(ANSWERS["date_order"]))
    message = N_(
        "Dates whose day and month had been swapped: {n}. They were swapped back, to follow the "
        "order of the rows. To keep them, set the order of dates."
    )
    log.note(message, n=turn.sum())
    mended = days.copy()
    mended[rows] = np.where(turn, turned, days[rows])
    return mended


def _in_blocks(places: Array) -> bool:
    return bool((np.diff(places) != 0).sum() < len(np.unique(places)))


def _with_fewest_jumps(far: Array) -> Array:
    """0 or 1 for each row, by Viterbi's algorithm. Of equal paths, it takes the fewest 1s."""
    price, came_from = 0.5 / (len(far) + 1), []
    kept, turned = 0.0, price
    for (kept_kept, kept_turned), (turned_kept, turned_turned) in far.tolist():
        to_kept = kept + kept_kept, turned + turned_kept
        to_turned = kept + kept_turned, turned + turned_turned
        came_from.append((to_kept[1] < to_kept[0], to_turned[1] < to_turned[0]))
        kept, turned = min(to_kept), min(to_turned) + price
    path = [turned < kept]
    for choices in reversed(came_from):
        path.append(choices[path[-1]])
    return np.array(path[::-1], int)


def _days_after_utc(table: Table, log: Log) -> int:
    """A program that saves dates in UTC writes 1 June in Dhaka as 31 May, 18:00."""
    found = [_UTC_TIME.search(text) for text in table.days.texts[:200]]
    times = {time[1] for time in found if time}
    # Summer time gives a place two.
    if not 0 < len(times) <= 2 or min(times) < _MIDNIGHT_IN_SYDNEY:
        return 0
    guess = "midnight" if times == {_MIDNIGHT_IN_DHAKA} else "written"
    next_day = log.decide("utc_times", None, guess) == "midnight"
    log.note(
        N_("The times are {time} in UTC. They were read as midnight of the next day.")
        if next_day
        else N_(
            "The times are {time} in UTC. If that is your midnight, the dates are a day early."
        ),
        time=min(times),
    )
    return int(next_day)


def _by_week_numbers(table: Table, days: Array, places: Array, log: Log) -> Array:
    """Weekly rows may also give their year and week. Those stand in where the dates break."""
    ends = _week_ends(table)
    known = ~np.isnat(days)
    if ends is None or np.isnat(ends).mean() > FEW or not known.any():
        return days
    offsets = pd.Series((days - ends)[known & ~np.isnat(ends)].astype(int))
    near = offsets[offsets.abs() < _OFF_ITS_WEEK]
    # Daily rows have many offsets, and so a week's number cannot date them.
    if near.empty or (near % 7).value_counts(normalize=True).iloc[0] < NEARLY_ALL:
        return days
    by_week = ends + int(near.mode()[0])
    off = known & (np.abs(days - by_week) >= np.timedelta64(_OFF_ITS_WEEK, "D"))
    broken = (off | ~known) & ~np.isnat(ends)
    if not broken.any():
        return days
    mended = np.where(broken, by_week, days)
    by_dates, by_weeks = (_jumps(each[known], places[known]) for each in (days, mended))
    guess = "weeks" if by_weeks < by_dates or not off.any() else "dates"
    if off.any() and by_weeks == by_dates:
        question = _("Some dates disagree with the year and week beside them. Which is right?")
        log.doubt("dates_from", ["weeks"], question)
    use_weeks = log.decide("dates_from", None, guess) == "weeks"
    log.note(
        N_("Dates that do not fit their year and week: {n} (line {lines}). The week was used.")
        if use_weeks
        else N_(
            "Dates that do not fit their year and week: {n} (line {lines}). The date was used."
        ),
        n=broken.sum(),
        lines=(table.rows[broken] + 1).tolist(),
    )
    return mended if use_weeks else days


def _week_ends(table: Table) -> Array | None:
    columns = table.columns
    spare = [
        c for c in columns.free() if c not in table.values and not heading(columns.titles[c]).series
    ]
    year, week = (
        next((c for c in spare if columns.says(c, part)), None) for part in ("year", "week")
    )
    if year is None or week is None or year == week or not table.days.by_row:
        return None
    codes, index = np.unique(columns.codes(week), return_inverse=True)
    labelled = np.array([dates.week_number(text) or np.nan for text in table.grid.texts(codes)])[
        index
    ]
    numbers = np.nan_to_num(
        columns.numbers(year) * 100 + np.fmin(labelled, columns.numbers(week) % 100)
    )
    distinct, index = np.unique(numbers.clip(0, 999_999).astype(int), return_inverse=True)
    found = [weeks.of(*divmod(number, 100)) for number in distinct.tolist()]
    return np.array([w.last_day() if w else None for w in found], "datetime64[D]")[index]


def _jumps(days: Array, places: Array) -> int:
    return int((pd.Series(days.astype(int)).groupby(places).diff().abs() > _JUMP).sum())
