"""What every estimator returns, and when it must keep silent."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from scipy.special import ndtr, ndtri

from prokop.arrays import Array, ratio, trailing_sum
from prokop.errors import InputError
from prokop.text import N_, _

# With fewer cases in a week, counting noise alone puts 30% of error on Rt.
FEWEST_CASES = 12
FEWEST_DAYS = 4  # Reported days that can stand for a week.
LEVEL = 0.9


class Status(IntEnum):
    NO_REPORTS = 0
    TOO_FEW = 1
    TOO_EARLY = 2
    FALLING = 3
    LIKELY_FALLING = 4
    FLAT = 5
    UNCLEAR = 6
    LIKELY_GROWING = 7
    GROWING = 8


STATUS_WORDS = {
    Status.NO_REPORTS: N_("no reports"),
    Status.TOO_FEW: N_("too few cases"),
    Status.TOO_EARLY: N_("too few days"),
    Status.FALLING: N_("falling"),
    Status.LIKELY_FALLING: N_("likely falling"),
    Status.FLAT: N_("about flat"),
    Status.UNCLEAR: N_("unclear"),
    Status.LIKELY_GROWING: N_("likely growing"),
    Status.GROWING: N_("growing"),
}


class Flag(IntEnum):
    """Why a day's count was not taken at face value."""

    NONE = 0
    BACKLOG = 1
    CORRECTION = 2
    EMPTY_DAY = 3
    UNUSUAL = 4
    HOLIDAY = 5
    FEW_TESTS = 6


FLAG_WORDS = {
    Flag.NONE: "",
    Flag.BACKLOG: N_("backlog"),
    Flag.CORRECTION: N_("correction"),
    Flag.EMPTY_DAY: N_("unlikely zero"),
    Flag.UNUSUAL: N_("unusual count"),
    Flag.HOLIDAY: N_("holiday week"),
    Flag.FEW_TESTS: N_("testing collapsed"),
}


@dataclass(frozen=True)
class Estimate:
    """(days, regions) arrays. The numbers are NaN where `status` gives a reason."""

    rt: Array
    lower: Array
    upper: Array
    p_growing: Array
    status: Array
    flag: Array

    def select(self, days: Array | slice, regions: Array | slice | list[int]) -> "Estimate":
        return Estimate(**{name: part[days][:, regions] for name, part in vars(self).items()})


def as_table(cases: Array) -> Array:
    """Daily counts as a float (days, regions) array."""
    table = np.asarray(cases, dtype=float)
    if table.ndim not in (1, 2) or table.size == 0 or np.isinf(table).any():
        raise InputError(_("Give finite daily counts, with days on the first axis."))
    return table.reshape(len(table), -1)


def local_cases(cases: Array, imported: Array | None) -> Array:
    """0 on a day with no count. A blank among the imported cases is taken for none."""
    known = np.nan_to_num(cases).clip(0)
    return known if imported is None else known - np.nan_to_num(as_table(imported)).clip(0, known)


def local_spread(summary: Array, cases: Array, imported: Array | None) -> Array:
    """From (rt, lower, upper, p_growing) of all cases, to those of the cases infected here.

    Both have the same infectious people, so Rt is multiplied by the week's share of local cases.
    """
    if imported is None:
        return summary
    local, everyone = (trailing_sum(local_cases(cases, part), 7) + 0.5 for part in (imported, None))
    share = local / everyone
    return np.where(share < 1, _scaled(summary, share, np.sqrt((1 - share) / local)), summary)


def widened(found: Estimate, doubt: Array, cases: Array, span: Array) -> Estimate:
    """With `doubt` added, as a standard deviation of log Rt. A status can only get less sure."""
    if not doubt.any():
        return found
    summary = np.array([found.rt, found.lower, found.upper, found.p_growing])
    wider = conclude(_scaled(summary, 1, doubt), cases, flag=found.flag, span=span)
    changed = (doubt > 0) & np.isfinite(found.rt + wider.rt)
    status = np.where(found.status == Status.UNCLEAR, found.status, wider.status)
    parts = vars(wider) | {"status": status}
    return Estimate(
        **{name: np.where(changed, parts[name], old) for name, old in vars(found).items()}
    )


def _scaled(summary: Array, factor: Array | float, doubt: Array) -> Array:
    rt, lower, upper, _p_growing = np.maximum(summary, 1e-9)
    z = ndtri((1 + LEVEL) / 2)
    below, above = (np.hypot(np.log(end / rt), z * doubt) for end in (lower, upper))
    rt = rt * factor
    p_growing = ndtr(ratio(z * np.log(rt), np.where(rt > 1, below, above), otherwise=0))
    return np.array([rt, rt * np.exp(-below), rt * np.exp(above), p_growing])


def conclude(
    summary: Array,
    cases: Array,
    fewest: float = FEWEST_CASES,
    flag: Array | None = None,
    span: Array | int = 1,
    unsettled: Array | bool = False,
) -> Estimate:
    """Turn (rt, lower, upper, p_growing) into an estimate, blank where the data is too thin.

    In an `unsettled` week cases went unreported, so only growth can be believed.
    """
    rt, lower, upper, p_growing = summary
    days_reported = trailing_sum(~np.isnan(cases) * span, 7)
    weekly = trailing_sum(np.maximum(cases, 0), 7)
    # However large, a report or two is no ground for certainty, nor a wide range for "flat".
    firm, narrow = days_reported >= FEWEST_DAYS, upper - lower < 0.55
    status = np.select(
        [
            days_reported == 0,
            7 * weekly < fewest * np.minimum(days_reported, 7),
            np.isnan(rt) | (weekly < fewest),  # The cases are few only because reports are.
            unsettled & (p_growing < 0.75),
            # However certain, a change this slow is not news.
            narrow & (np.abs(rt - 1) < 0.02),
            firm & (p_growing >= 0.9),
            p_growing >= 0.75,
            firm & (p_growing <= 0.1),
            p_growing <= 0.25,
            narrow & (np.abs(rt - 1) < 0.1),
        ],
        [
            Status.NO_REPORTS,
            Status.TOO_FEW,
            Status.TOO_EARLY,
            Status.UNCLEAR,
            Status.FLAT,
            Status.GROWING,
            Status.LIKELY_GROWING,
            Status.FALLING,
            Status.LIKELY_FALLING,
            Status.FLAT,
        ],
        Status.UNCLEAR,
    ).astype(np.int8)
    rt, lower, upper, p_growing = np.where(status > Status.TOO_EARLY, summary, np.nan)
    flag = np.where(cases < 0, Flag.CORRECTION, Flag.NONE if flag is None else flag)
    return Estimate(rt, lower, upper, p_growing, status, flag.astype(np.int8))
