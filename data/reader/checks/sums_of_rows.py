"""A row that is the sum of the other rows of its place and date, whatever it is called."""

from dataclasses import replace

import numpy as np
import pandas as pd

from prokop.data.reader.checks import exact_sums
from prokop.data.reader.counts.repeated_rows import CELL, ROW, leave_out
from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.guesses.options import EVERY
from prokop.data.reader.layout.entries import Entries
from prokop.data.reader.shares import FEW, MOST, NEARLY_ALL
from prokop.data.reader.values.headings import heading, is_total
from prokop.text import N_, _

# A row can equal the sum of the others by chance. To count as their total, it must match on this
# many dates, with a different sum each time. A match that is only near needs more dates.
_FEWEST_EXACT, _FEWEST_NEAR = 3, 5


def without_parts_of_sums(found: Entries, log: Log) -> Entries:
    if found.per_case:
        return found
    leading = max(
        found.counts, key=lambda t: (heading(t).series == "cases", found.counts[t]["value"].sum())
    )
    rows, labelled = _sharing_a_date(found.counts[leading])
    if rows.empty or (not labelled and "duplicates" in log.answers):
        if "parts" in log.answers:
            log.decide("parts", None, "add")
        return found
    parts = _each_part(rows)
    suspects = (
        parts[parts["exact"] | parts["near"]]
        .sort_values("value", kind="stable")
        .drop_duplicates("name", keep="last")
    )
    if suspects.empty and not labelled and "parts" not in log.answers:
        return found
    question = _(
        "In {place}, one row of each date is nearly the sum of the others. Does it hold them, or "
        "are they all to be added up?",
        place=str(next(iter(suspects["name"]), ""))[:60] or "–",
    )
    guess = "largest" if suspects["exact"].any() else None if len(suspects) else "add"
    if log.answers.get("rows_of") == EVERY:  # The user has said that these are to be added.
        guess = "add"
    if log.decide("parts", None, guess, question) == "add":
        return found
    log.note(N_("Where one row of a place holds its other rows, that row alone was counted."))
    wholes = _wholes(rows, parts, suspects, labelled)
    key = ROW if labelled else [*CELL, "line"]
    return replace(found, counts={t: _only(wholes[key], f, log) for t, f in found.counts.items()})


def _sharing_a_date(frame: pd.DataFrame) -> tuple[pd.DataFrame, bool]:
    """Rows whose place and date have others, with those others' sum. And does a column name them?"""
    rows = frame[frame.duplicated(CELL, keep=False)].astype({"name": object})
    rows = rows[~rows["name"].isin([name for name in rows["name"].unique() if is_total(name)])]
    labelled = rows["part"].nunique() > 1
    rows = rows.drop_duplicates(ROW, keep="last") if labelled else rows
    cells = rows.assign(some=rows["value"] > 0).groupby(CELL)
    rest = cells["value"].transform("sum") - rows["value"]
    rows = rows.assign(
        rest=rest,
        largest=cells["value"].rank(method="first", ascending=False) == 1,
        telling=cells["some"].transform("sum") > 2,
    )
    # A row that calls itself a total is dealt with by its name.
    plain = (cells["part"].transform("min") >= 0) & (cells["part"].transform("size") > 1)
    return rows[plain & (labelled | rows["largest"])], labelled


def _each_part(rows: pd.DataFrame) -> pd.DataFrame:
    """How often each part of a place equals the rest, or nearly does, on the dates that have it."""
    rows = rows[rows["value"] + rows["rest"] > 0]
    gap = rows["value"] - rows["rest"]
    parts = rows.assign(
        equal=gap == 0,
        close=gap.between(0, FEW * rows["value"]),
        proof=(gap == 0) * rows["telling"] * exact_sums.surprise(rows["value"].to_numpy()),
    ).groupby(["name", "part"])
    found = parts[["equal", "close"]].mean().join(parts[["value", "telling", "proof"]].sum())
    varied = np.minimum(found["telling"], parts["value"].nunique())
    always = (found["equal"] >= NEARLY_ALL) & (varied >= _FEWEST_EXACT)
    proven = found["proof"] > exact_sums.proof_needed(
        len(found), parts.size(), parts["equal"].sum()
    )
    return found.assign(
        exact=always | (proven & (varied >= _FEWEST_NEAR)),
        near=(found["close"] >= NEARLY_ALL) & (varied >= _FEWEST_NEAR),
    ).reset_index()


def _wholes(
    rows: pd.DataFrame, parts: pd.DataFrame, suspects: pd.DataFrame, labelled: bool
) -> pd.DataFrame:
    largest = parts.sort_values("value", kind="stable").drop_duplicates("name", keep="last")
    if suspects.empty:  # The user says so.
        return rows.merge(largest[["name", "part"]])
    # What holds for most places holds too for those with too few cases to show it.
    if len(suspects) > MOST * (largest["telling"] >= _FEWEST_EXACT).sum():
        likely = parts[parts["close"] >= MOST].sort_values("value", ascending=False, kind="stable")
        suspects = pd.concat([suspects, likely]).drop_duplicates("name")
    rows = rows.merge(suspects[["name", "part", "close"]])
    if not labelled:
        return rows[(rows["value"] == rows["rest"]) | (rows["close"] >= NEARLY_ALL)]
    return rows[(rows["value"] >= rows["rest"]) | (rows["close"] >= NEARLY_ALL)]


def _only(wholes: pd.DataFrame, frame: pd.DataFrame, log: Log) -> pd.DataFrame:
    keys = pd.MultiIndex.from_frame(frame[list(wholes.columns)])
    is_whole = pd.Series(keys.isin(pd.MultiIndex.from_frame(wholes)))
    cells = [frame[column].to_numpy() for column in CELL]
    dropped = (is_whole.groupby(cells).transform("any") & ~is_whole).to_numpy()
    leave_out(N_("part of a sum that the file gives"), frame[dropped], log)
    return frame[~dropped]
