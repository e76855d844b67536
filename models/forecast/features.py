"""What the learned forecast knows of a place in one week. Nothing here looks at a later week.

Arrays are (weeks, places). Counts enter as log(1 + count), so that outbreaks of any size compare.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.ndimage import maximum_filter1d

from prokop.arrays import Array, lagged, ratio, remembered, trailing_sum
from prokop.models.forecast import seasons
from prokop.models.forecast.network import WEEKS_AHEAD, Inputs
from prokop.models.forecast.seasons import Season

# The diseases that the networks know by name. Any other is forecast from its counts alone.
DISEASES = ("dengue", "measles")
_LONGEST_GAP = 4


class History(NamedTuple):
    """Weekly totals, and what else is known of the same weeks."""

    weekly: Array
    # The part of each total that fell on its week's last three days. NaN without daily counts.
    late: Array
    # Weekly log growth at each week's end, from the renewal filter.
    growth: Array
    # The same for what the place may follow: the whole or, for deaths, its own cases.
    leader: Array
    # The cases, where `weekly` is something that follows them, such as deaths.
    cases: Array | None = None
    # The places that make up the whole. By default, all.
    parts: Array | slice = slice(None)
    disease: str = ""
    # A usual year from outside the file, as `calendar.weekly_steps` gives it. NaN where not in use.
    calendar: Array | None = None

    @property
    def is_named(self) -> bool:
        return self.disease.startswith(DISEASES)

    @property
    def uses_calendar(self) -> Array:
        if self.calendar is None:
            return np.zeros(len(self.weekly), bool)
        return np.isfinite(self.calendar[:, 0])


def describe(history: History, weeks: Array, alone: bool = False) -> Inputs:
    """Each is (weeks, places, ...). With `alone`, each place is described as the only one."""
    logs = _bridged(np.log1p(history.weekly))
    known = np.isfinite(logs)
    step = np.nan_to_num(logs - lagged(logs, 1)).clip(-2.5, 2.5)
    # A small count says little about the whole.
    weight = np.nan_to_num(lagged(1 - 20 / (20.5 + np.expm1(logs)), 1)) * known

    def pooled(values: Array) -> Array:
        if alone:
            return values
        weights = (weight * np.isfinite(values))[:, history.parts]
        total = (weights * np.nan_to_num(values[:, history.parts])).sum(axis=1, keepdims=True)
        return ratio(total, weights.sum(axis=1, keepdims=True))

    common = np.nan_to_num(pooled(step))
    present = known if alone else known[:, history.parts].any(axis=1, keepdims=True)
    whole = np.where(present, np.cumsum(common, axis=0), np.nan)
    places = np.ones(1) if alone else known[:, history.parts].sum(axis=1, keepdims=True)
    age = np.cumsum(known, axis=0)
    late = np.log((history.late + 2) / (history.weekly + 14 / 3))
    if history.is_named:  # The networks have seen these in weekly totals only.
        late = np.full(late.shape, np.nan)
    total, count = (remembered(lagged(values, 1, 0), 0.75) for values in _with_count(late))
    speeding = 2 * (late - ratio(total, count))
    # On weekly data the filter knows no more than the totals do.
    growth = np.where(np.isfinite(late), 2 * history.growth.clip(-1.2, 1.2), np.nan)
    own, shared = (seasons.of_earlier_years(values, weeks) for values in (logs, whole))
    if history.calendar is not None:
        shared = seasons.with_calendar(shared, history.calendar, weeks)
    above_usual = logs - seasons.usual_level(logs)

    def columns() -> Iterator[Array]:
        yield from (logs / 4 - 1, 2 * np.exp(-logs / 2), np.log(np.maximum(places, 1)) / 4)
        yield from (np.log(_mean(history.weekly, n).clip(0.03, 10) / 10) / 2 for n in (4, 26))
        yield from (np.minimum(age, n) / n for n in (12, 52, 260))
        yield from (np.array(2 * history.disease.startswith(name)) for name in DISEASES)
        yield from (np.isfinite(speeding), speeding, pooled(speeding))
        yield from (growth, pooled(growth), growth - 2 * step, growth - lagged(growth, 1))
        yield from _shape(logs, step)
        yield from _shape(whole, common)
        yield from _against_whole(logs - whole, step, common)
        yield from (pooled(np.tanh(8 * step)), pooled(np.abs(step - common)))
        yield from (history.uses_calendar[:, None], above_usual, pooled(above_usual))
        yield logs - _earlier_peaks(logs)
        yield from _against_season(common, shared)
        yield from _against_season(step, own)
        yield from _following(logs, history.cases)

    def at_origins(values: Array) -> Array:
        return np.broadcast_to(values, logs.shape)[weeks].astype(np.float32)

    shape = len(weeks), logs.shape[1]
    described = [at_origins(column) for column in columns()]
    for season in (shared, own):
        described += [
            np.broadcast_to(season.ahead[:, n - 1] * 2 / n**0.5, shape) for n in (2, 4, 8, 12, 20)
        ]
    gaps = [
        logs - _mean(logs, 260),
        above_usual,
        logs - _mean(logs, 3),
        trailing_sum(step - shared.step, 6),
        trailing_sum(common - shared.step, 3),
    ]
    paths = np.broadcast_arrays(*(s.ahead[:, :WEEKS_AHEAD].swapaxes(1, 2) for s in (shared, own)))
    return Inputs(
        np.nan_to_num(np.stack(described, axis=-1, dtype=np.float32), copy=False).clip(-4, 4),
        np.nan_to_num(np.stack([at_origins(gap) for gap in gaps], axis=-1)).clip(-4, 4),
        np.stack(paths, axis=-1, dtype=np.float32),
    )


def _bridged(logs: Array) -> Array:
    """A short gap keeps the last value before it."""
    weeks = np.arange(len(logs))[:, None]
    last = np.maximum.accumulate(np.where(np.isnan(logs), 0, weeks))
    return np.where(weeks - last <= _LONGEST_GAP, np.take_along_axis(logs, last, axis=0), np.nan)


def _with_count(values: Array) -> tuple[Array, Array]:
    return np.nan_to_num(values), np.isfinite(values) * 1.0


def _mean(values: Array, weeks: int) -> Array:
    return ratio(trailing_sum(values, weeks), trailing_sum(np.isfinite(values), weeks))


def _highest(values: Array, weeks: int) -> Array:
    filled = np.nan_to_num(values, nan=-1e3)
    return maximum_filter1d(filled, weeks, axis=0, mode="nearest", origin=(weeks - 1) // 2)


def _earlier_peaks(logs: Array) -> Array:
    """The mean, over earlier years, of the highest week within half a year of this one."""
    highest_around = lagged(_highest(logs, 52)[::-1], 26)[::-1]
    return seasons.earlier_mean(highest_around)[0]


def _shape(logs: Array, step: Array) -> list[Array]:
    """Recent growth, its noise, and where the curve stands between its peak and its trough."""
    bend = np.abs(step - lagged(step, 1))
    return [
        # In logs, or a calm series would be lost in the noise that training adds.
        np.log(_mean(bend, 12) + 0.03) + 1,
        np.log(_mean(np.abs(trailing_sum(step, 4)), 26) + 0.05) + 0.7,
        *(2 * lagged(step, back) for back in range(4)),
        *(lagged(trailing_sum(step, weeks), back) / weeks**0.5 for weeks, back in ((2, 4), (4, 6))),
        2 * _mean(bend, 4),
        2 * _mean(bend, 16),
        logs - _highest(logs, 8),
        (logs + _highest(-logs, 12)) / 2,
        (logs - _highest(logs, 60)) / 2,
        (logs + _highest(-logs, 52)) / 3,
        (logs - _mean(logs, 52)) / 2,
        (logs - _mean(logs, 260)) / 2,
        (logs - _highest(logs, 260)) / 2,
        np.log(np.sqrt(_mean((logs - _mean(logs, 52)) ** 2, 156)) + 0.1) + 0.5,
    ]


def _against_whole(gap: Array, step: Array, common: Array) -> list[Array]:
    """How far a place has strayed from the others, and how closely it usually moves with them."""
    own, shared = trailing_sum(step, 3), trailing_sum(common, 3)
    both, own_size, shared_size = (remembered(v, 0.97) for v in (own * shared, own**2, shared**2))
    return [
        *(gap - _mean(gap, weeks) for weeks in (4, 12, 104)),
        both / np.sqrt((own_size + 0.1) * (shared_size + 0.1)),
    ]


def _against_season(step: Array, season: Season) -> list[Array]:
    """How good a guide the usual season has been, and how far this year has strayed from it."""
    usual = season.step * (step != 0)
    said, came = trailing_sum(usual, 6), trailing_sum(step, 6)
    both, said_size, came_size = (remembered(v, 0.99) for v in (said * came, said**2, came**2))
    strayed = np.abs(trailing_sum(step - usual, 10))
    return [
        season.years**0.5 / 2,
        2 * season.agreement,
        1.5 * (both / (said_size + 1)).clip(-0.5, 1.3),
        2 * both / np.sqrt((said_size + 1) * (came_size + 1)),
        np.log(_mean(strayed, 156) + 0.1) + 0.5,
        *(trailing_sum(season.step, n) * 2 / n**0.5 for n in (4, 16)),
        *(trailing_sum(step - usual, n) * 2 / n**0.5 for n in (4, 12, 26)),
    ]


def _following(logs: Array, cases: Array | None) -> list[Array]:
    """The cases' growth, and whether the followers have caught up with it."""
    leading = np.full(logs.shape, np.nan) if cases is None else _bridged(np.log1p(cases))
    step = (leading - lagged(leading, 1)).clip(-2.5, 2.5)
    gaps = [logs - lagged(leading, back) for back in (0, 2)]
    return [
        np.isfinite(leading),
        *(2 * lagged(step, back) for back in range(4)),
        *(gap - _mean(gap, 6) for gap in gaps),
    ]
