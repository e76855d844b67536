"""The history of revisions that a file itself tells: by its versions, or by its cases' two dates."""

import datetime as dt
from collections.abc import Mapping

import numpy as np
import pandas as pd

from prokop.data.counts import Counts
from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.layout import line_list
from prokop.data.reader.layout.entries import Entries
from prokop.data.reader.layout.table import Table
from prokop.data.reader.shares import FEW
from prokop.data.reader.values import cells
from prokop.data.revisions import LAGS, MOST_VERSIONS, Revisions

_EPOCH = dt.date(1970, 1, 1)


def of(
    tables: list[Table],
    found: Entries,
    counts: Counts,
    regions: Mapping[str, str],
    log: Log,
) -> Revisions | None:
    if len(tables) > 1:
        return None
    if found.per_case:
        return _by_report_date(tables[0], found, log)
    return _by_version(tables[0], counts, regions, log)


def _by_report_date(table: Table, found: Entries, log: Log) -> Revisions | None:
    """What the list would have held on each of its last days."""
    reported = line_list.report_days(table, log)
    if reported is None:
        return None
    cases = next(iter(found.counts.values()))
    reported = reported[np.searchsorted(table.rows + 1, cases["line"])]
    dated = ~np.isnat(reported)
    onset, report = cases["day"].to_numpy()[dated], reported[dated].astype(int)
    if dated.mean() < 0.8 or (report < onset).mean() > FEW:
        return None
    # A mistyped date of report must not pass for the day on which the list was drawn up.
    last = report[report < onset.max() + LAGS].max(initial=onset.max())
    undated = cases["day"].to_numpy()[~dated]
    days = np.arange(last - MOST_VERSIONS + 1, last + 1)
    lags = [day - np.r_[onset[report <= day], undated] for day in days]
    tails = [np.bincount(lag[(lag >= 0) & (lag < LAGS)], minlength=LAGS) for lag in lags]
    return Revisions(tuple(map(_date, days)), ("",), np.array(tails, float)[..., None])


def _by_version(
    table: Table, counts: Counts, regions: Mapping[str, str], log: Log
) -> Revisions | None:
    """None unless the file is simple enough that its last version gives the counts as they were read."""
    chosen = log.guesses.get("cases_column")
    if table.columns.versions is None or not table.names.by_row or chosen is None:
        return None
    columns, issued = table.columns.versions
    titles = columns.titles
    if table.date_heading not in titles or chosen.value not in titles:
        return None
    days = line_list.days_in(columns, titles.index(table.date_heading), log)
    if days is None:
        return None
    distinct, index = np.unique(columns.codes(titles.index(chosen.value)), return_inverse=True)
    values = cells.numbers([table.grid.values[code] for code in distinct], Log())[index]
    column = np.zeros(len(values))
    if table.name_heading in titles:
        at = {region: position for position, region in enumerate(counts.regions)}
        codes, index = np.unique(
            columns.codes(titles.index(table.name_heading)), return_inverse=True
        )
        column = np.array([at.get(regions.get(n, n), np.nan) for n in table.grid.texts(codes)])[
            index
        ]
    rows = pd.DataFrame({"issued": issued, "day": days, "column": column, "value": values}).dropna()
    return _versions(rows.sort_values("issued", kind="stable"), counts)


def _versions(rows: pd.DataFrame, counts: Counts) -> Revisions | None:
    """Each version is dated by its last count, as a feed's are."""
    present = Revisions.of(counts)
    if rows.empty:
        return None
    day = rows["day"].to_numpy().astype("datetime64[D]").astype(int)
    rows = rows.assign(day=day - day.max() + counts.day(present.dates[0]))
    known, history = np.full(counts.cases.shape, np.nan), None
    for _issued, version in rows[rows["day"] >= 0].groupby("issued"):
        known[version["day"], version["column"].astype(int)] = version["value"]
        latest = Revisions.of(Counts(counts.start, counts.regions, {"cases": known}))
        history = history.followed_by(latest) if history else latest
    if history and np.allclose(history.tails[-1], present.tails[0], equal_nan=True):
        return history
    return None


def _date(day: int) -> dt.date:
    return _EPOCH + dt.timedelta(int(day))
