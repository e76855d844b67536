"""The CSV files that DHIS2's Chap gives to a model.

Chap says what its columns are, so the reader's guesses are not needed, and names stay as they are.
"""

import datetime as dt
import re
from pathlib import Path

import numpy as np
import pandas as pd

from prokop.data.counts import Counts
from prokop.data.reader import limits
from prokop.errors import InputError

_DATES = re.compile(r"(\d{4}-\d\d-\d\d)/(\d{4}-\d\d-\d\d)")
_ISO_WEEK = re.compile(r"(\d{4})-?W(\d\d?)")
_MONTH = re.compile(r"\d{4}-?\d\d")


def rows(path: Path, *more_columns: str) -> pd.DataFrame:
    """`time_period`, `location` and the other columns as text, and each row's `week_end`."""
    columns = ["time_period", "location", *more_columns]
    try:
        table = pd.read_csv(path, dtype=str, keep_default_na=False)
    except (pd.errors.ParserError, pd.errors.EmptyDataError, UnicodeDecodeError) as error:
        raise InputError(f"{path.name} is not a CSV file in Chap's form: {error}") from error
    if table.empty or not set(columns) <= set(table):
        raise InputError(f"{path.name} needs rows, and the columns {', '.join(columns)}.")
    ends = {period: _week_end(period) for period in table["time_period"].unique()}
    if len({end.weekday() for end in ends.values()}) > 1:
        raise InputError(f"The weeks in {path.name} end on different days. Use one kind of week.")
    return table[columns].assign(week_end=pd.to_datetime(table["time_period"].map(ends)))


def counts(path: Path) -> Counts:
    """A blank is a missing count."""
    table = rows(path, "disease_cases")
    texts = table["disease_cases"].str.strip()
    cases = pd.to_numeric(texts, errors="coerce")
    unreadable = ~np.isfinite(cases) & ~texts.str.lower().isin(["", "nan", "na"])
    if unreadable.any():
        text = texts[unreadable].iloc[0][:60]
        raise InputError(f"disease_cases in {path.name} must be numbers or blank, not “{text}”.")
    if len(twice := table[table.duplicated(["location", "week_end"])]):
        place, period = twice.iloc[0][["location", "time_period"]]
        raise InputError(f"{path.name} has two rows for {place} in {period}. Keep one.")
    days = (table["week_end"].max() - table["week_end"].min()).days + 7
    limits.check_place_days(table["location"].nunique(), days, limits.MOST_PLACE_DAYS)
    frame = pd.DataFrame({"date": table["week_end"], "region": table["location"], "cases": cases})
    found = Counts.from_frame(frame)
    found = found.between(found.start - dt.timedelta(6), found.end)
    spans = {"cases": np.full(found.cases.shape, 7, np.int16)}
    return Counts(found.start, found.regions, found.series, spans)


def _week_end(period: str) -> dt.date:
    try:
        if week := _ISO_WEEK.fullmatch(period):
            return dt.date.fromisocalendar(int(week[1]), int(week[2]), 7)
        if dates := _DATES.fullmatch(period):
            first, last = map(dt.date.fromisoformat, dates.groups())
            if (last - first).days == 6:
                return last
    except ValueError:
        pass  # There is no such week or date.
    what = "is a month" if _MONTH.fullmatch(period) else "is not a week"
    raise InputError(
        f"Prokop forecasts weekly data only, and the period “{period[:60]}” {what}. Give weekly "
        "periods, such as 2023-W01, or choose a model for monthly data."
    )
