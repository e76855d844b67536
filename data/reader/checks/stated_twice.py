"""Where the file says one thing twice, the two must agree: a total and its parts, say."""

import numpy as np
import pandas as pd

from prokop.arrays import Array
from prokop.data.counts import Counts
from prokop.data.places.gazetteer import DIVISIONS
from prokop.data.reader.counts import day_tables
from prokop.data.reader.counts.day_tables import Calendar
from prokop.data.reader.counts.new_counts import Built
from prokop.data.reader.counts.repeated_rows import ROW
from prokop.data.reader.counts.running_totals import changes, headed_cumulative
from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.guesses.options import PLUS
from prokop.data.reader.layout.entries import Entries
from prokop.data.reader.shares import FEW, FEW_CASES, MOST, SAME_TOTAL
from prokop.data.reader.values.headings import heading, is_total
from prokop.data.roles import CENSUSES
from prokop.text import N_, _

UNDATED_TOTALS = N_("the totals that have no date")
_MOST_COLUMNS_TRIED = 6
_FEWEST_EQUAL_STEPS = 3
# Headings alone may call two different things the same, so the totals must differ by this factor.
_FACTOR_BY_HEADING = 3


def compare(
    counts: Counts, built: Built, found: Entries, written: Entries, calendar: Calendar, log: Log
) -> None:
    """`counts` lacks the sums of places, and `written` still has every row."""
    with_total_rows(counts, log)
    if found.per_case:
        return
    _with_undated_totals(counts, built, found, log)
    for name, chosen in built.columns.items():
        if len(chosen) == 1 and name not in CENSUSES:
            _with_running_totals(name, built, found, calendar, log)
    _explain_difference(counts, built, written, log)


def with_total_rows(counts: Counts, log: Log) -> None:
    sums, places = _sums(counts), _places(counts)
    totals = [name for name in sums if name not in places]
    if not totals:
        return
    stated, ours = np.array([sums[name] for name in totals]), sum(places.values())
    # Subtotals beside a grand total hold each case twice.
    halved = [stated.sum() / 2] * (len(stated) > 1)
    agrees = np.isclose([*stated, stated.sum(), *halved], ours, atol=0.5, rtol=0).any()
    log.agrees[f"“{totals[stated.argmax()]}”"] = bool(agrees)
    if agrees:
        log.note(
            N_("The totals under {names} agree with the places, and were left out."), names=totals
        )
        return
    message = N_(
        "The total row “{name}” gives {stated} cases, which disagrees with the places' "
        "{total}. It was left out."
    )
    log.note(message, name=totals[stated.argmax()], stated=stated.max(), total=ours)
    few = len(places) < len(DIVISIONS) and ours < (1 - 2 * FEW) * stated.max()
    if few and log.chosen("layout") == ["wide"]:
        question = _(
            "The places hold only part of the file's total. Read a column per place, or the "
            "total alone, as a row per date?"
        )
        log.doubt("layout", ["long"], question)


def _with_undated_totals(counts: Counts, built: Built, found: Entries, log: Log) -> None:
    label, *more = built.columns["cases"]
    if more or not (stated := found.stated.get(label)):
        return

    def differing(sums: dict[str, float]) -> dict[str, float]:
        everything = sum(total for name, total in sums.items() if not is_total(name))
        ours = {n: sums.get(n, everything if not n or is_total(n) else np.nan) for n in stated}
        return {name: total for name, total in ours.items() if abs(total - stated[name]) > 0.5}

    wrong = differing(_sums(counts))
    log.agrees[UNDATED_TOTALS] = not wrong
    if not wrong:
        return
    message = N_(
        "Totals that disagree with their counts: {n}. For {place} the file says {stated}, and "
        "the counts give {total}. The counts were used."
    )
    place = next(iter(wrong))
    log.note(message, n=len(wrong), place=place or "–", stated=stated[place], total=wrong[place])
    cumulative = label in built.cumulative
    other_way = differing(_as_written(found.counts[label], not cumulative))
    if all(np.isclose(total, stated[name], rtol=SAME_TOTAL) for name, total in other_way.items()):
        question = _(
            "The file's own total does not fit how its counts look. Are they running totals, "
            "or new cases?"
        )
        log.doubt("counts", ["new" if cumulative else "cumulative"], question)


def _with_running_totals(
    name: str, built: Built, found: Entries, calendar: Calendar, log: Log
) -> None:
    """Any unused column whose steps are our new counts, or whose counts are our total's steps."""
    label, used = built.columns[name][0], {t for chosen in built.columns.values() for t in chosen}
    spare = [
        text
        for text, frame in found.counts.items()
        if len(frame) and text not in used and heading(text).series in (name, None)
        if heading(text).says("subgroup") == heading(label).says("subgroup")
    ]
    read_as_total = label in built.cumulative
    for other in sorted(spare, key=lambda t: not heading(t).says("new", "cumulative"))[
        :_MOST_COLUMNS_TRIED
    ]:
        new, total = (other, label) if read_as_total else (label, other)
        counts, steps = _side_by_side(*(_table(found.counts[t], calendar) for t in (new, total)))
        equal = ((counts == steps) & (counts > 0)).sum()
        by_numbers = equal >= max(_FEWEST_EQUAL_STEPS, MOST * (counts > 0).sum())
        said = heading(other)
        headed = said.says("new") if read_as_total else headed_cumulative(other)
        by_heading = (
            headed and said.series == name and not said.place and "week" not in other.lower()
        )
        low, high = sorted((counts.sum(), steps.sum()))
        if by_numbers and name == "cases":
            log.agrees[f"“{other}”"] = bool(high <= (1 + SAME_TOTAL / 4) * low)
        # A running total carries the corrections, and the days that the new counts lack.
        whole_is_read = read_as_total and counts.sum() <= (1 + FEW) * steps.sum()
        if (by_numbers and not whole_is_read and high > (1 + SAME_TOTAL) * low + 1) or (
            by_heading and not by_numbers and high > _FACTOR_BY_HEADING * low + 2 * FEW_CASES
        ):
            question = _(
                "“{new}” does not add up to “{total}”, so one of them is wrong. Which is to be read?",
                new=new[:60],
                total=total[:60],
            )
            log.doubt(f"{name}_column", [other], question)


def _side_by_side(new: Array, total: Array) -> tuple[Array, Array]:
    """New counts and the total's steps, where no date lies between one report and the next."""
    days = changes(np.where(np.isnan(total), np.nan, np.arange(len(total))[:, None]))
    unbroken = days == np.fmin.reduce(days, axis=None)
    return np.nan_to_num(new[unbroken]), changes(total)[unbroken]


def _table(frame: pd.DataFrame, calendar: Calendar) -> Array:
    return day_tables.matrix(frame.drop_duplicates(ROW, keep="last"), calendar)


def _explain_difference(counts: Counts, built: Built, written: Entries, log: Log) -> None:
    """Why our total is not what a spreadsheet gives for the column."""
    chosen = built.columns["cases"]
    theirs = sum(
        sum(_as_written(written.counts[t], t in built.cumulative).values()) for t in chosen
    )
    ours, with_sums = sum(_places(counts).values()), np.nansum(built.counts.cases)
    if abs(ours - theirs) > 0.5:
        log.note(
            N_(
                "The last running totals under “{column}” add up to {written}, and {total} cases "
                "were read. Totals of other places make {sums} of the difference, and repeated "
                "rows, changed names and breaks in the totals {rest}."
            )
            if chosen[0] in built.cumulative
            else N_(
                "“{column}” adds up to {written} in the file, and {total} cases were read. Totals of "
                "other places make {sums} of the difference, and rows counted elsewhere {rest}."
            ),
            column=PLUS.join(chosen) or "–",
            written=theirs,
            total=ours,
            sums=with_sums - ours,
            rest=theirs - with_sums,
        )


def _as_written(frame: pd.DataFrame, cumulative: bool) -> dict[str, float]:
    """By name: the sum of its values, or of its last running totals."""
    if cumulative:
        frame = frame[frame["value"] > 0].sort_values("day", kind="stable")
        frame = frame.drop_duplicates(["name", "part"], keep="last")
    return {str(n): v for n, v in frame.groupby("name", observed=True)["value"].sum().items()}


def _sums(counts: Counts) -> dict[str, float]:
    return dict(zip(counts.regions, np.nansum(counts.cases, axis=0), strict=True))


def _places(counts: Counts) -> dict[str, float]:
    """The cases of each place that is no total. A lone total is the file's one place."""
    sums = _sums(counts)
    return {n: v for n, v in sums.items() if not is_total(n)} or dict([next(iter(sums.items()))])
