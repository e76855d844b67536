"""Several rows for one place and date: copies, parts of it, or parts beside their own sum."""

import numpy as np
import pandas as pd

from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.shares import FEW
from prokop.data.reader.values.headings import is_total
from prokop.text import N_, _, formats

CELL, ROW = ["day", "name"], ["day", "name", "part"]
_HABIT = (
    0.25  # Of a place's rows. So many repeats come from several reporters, not from corrections.
)


def counted_once(frame: pd.DataFrame, log: Log) -> pd.DataFrame:
    """The rows that may be added up."""
    frame = _without_duplicates(frame.reset_index(drop=True), log)
    kept = frame
    if (frame["part"] < 0).any():  # Where the file adds up a place's parts itself, use its sum.
        broadest = frame.groupby(CELL, observed=True)["part"].transform("min")
        kept = frame[(broadest >= 0) | (frame["part"] == broadest)]
    leave_out(N_("part of a sum that the file gives"), frame.drop(kept.index), log)
    return kept


def leave_out(reason: str, rows: pd.DataFrame, log: Log) -> None:
    if rows.empty:
        return
    sheets = rows["sheet"] if "sheet" in rows else np.full(len(rows), "")
    for sheet, lines in rows["line"].groupby(sheets, observed=True):
        log.leave_out(reason, lines.unique(), str(sheet))


def _without_duplicates(frame: pd.DataFrame, log: Log) -> pd.DataFrame:
    # Subtotals share a name, and are not duplicates.
    totals = frame["name"].isin([name for name in frame["name"].unique() if is_total(name)])
    repeated = frame.duplicated(ROW) & ~totals
    if not repeated.any():
        if "duplicates" in log.answers:
            log.decide("duplicates", None, "last")
        return frame
    exact = frame.duplicated([*ROW, "value"]) & ~totals
    clashing = repeated & ~exact
    question = _(
        "Several rows have the same place and date, such as line {line}. Add them up, or keep the "
        "last?",
        line=formats.number(frame["line"][clashing if clashing.any() else exact].min()),
    )
    habit = repeated.groupby(frame["name"], observed=True).transform("mean") >= _HABIT
    unsettled = clashing.mean() >= FEW or (clashing & habit).sum() > 1
    if log.decide("duplicates", None, None if unsettled else "last", question) == "add":
        message = N_("Duplicates of a place and date: {n}. They were added up.")
        log.note(message, n=repeated.sum())
        return frame
    # Small counts are often equal by chance, so they need not be copies.
    if clashing.sum() > 1 or (exact.sum() > 1 and frame["value"][exact].max() <= 3):
        log.doubt("duplicates", ["add"], question)
    for message, where in {
        N_("Exact duplicates: {n} (line {lines}). Each was counted once."): exact,
        N_("Duplicates with another count: {n} (line {lines}). The last was kept."): clashing,
    }.items():
        if lines := frame["line"][where].unique().tolist():
            log.note(message, n=len(lines), lines=lines)
    replaced = frame.duplicated(ROW, keep="last") & ~totals
    leave_out(N_("repeated in a later row"), frame[replaced], log)
    return frame[~replaced]
