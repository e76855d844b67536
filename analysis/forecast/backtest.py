"""Past forecasts scored against what was then reported."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from prokop.analysis.cache import cached
from prokop.analysis.forecast import forecasts, sample_paths
from prokop.analysis.forecast.forecasts import TARGET
from prokop.analysis.forecast.origins import (
    FEWEST_WEEKS,
    nearest_reported,
    read_week,
    require_weeks,
)
from prokop.analysis.forecast.place_group import PlaceGroup
from prokop.analysis.forecast.weeks import SATURDAY
from prokop.arrays import Array, ahead, ratio
from prokop.errors import InputError
from prokop.models.forecast.scores import HORIZONS, at_level, covers, weighted_interval_score
from prokop.models.parameters import Day, Settings
from prokop.text import N_, _

FIRST = Day("from", N_("First origin"))
LAST = Day("to", N_("Last origin"))
_FEWEST_SCORED = FEWEST_WEEKS + HORIZONS + 1
# Weeks that the models get to learn from before they are scored, where the data is long enough.
_RUN_IN = 20
_MOST_FORECASTS = 12_000
TOTAL = "total"  # The horizon of the row that scores the sum over all weeks.


class _Marks(NamedTuple):
    """Each is (origins, horizons, places), and NaN where a forecast cannot be scored."""

    wis: Array
    wis_log: Array
    baseline: Array
    baseline_log: Array
    in_50: Array
    in_90: Array
    miss: Array
    width: Array


def origins(group: PlaceGroup, settings: Settings | None = None) -> tuple[int, ...]:
    """By default, as many recent origins as the work allows, each with all four outcomes known."""
    settings = settings or {}
    require_weeks(group, _FEWEST_SCORED, _("A track record"))
    latest = nearest_reported(group, TARGET.read(settings), len(group.weeks.ends) - 1)
    last = _read_bound(LAST, settings, group, latest - HORIZONS)
    first = _read_bound(FIRST, settings, group, _usual_first(group, last))
    if first > last:
        raise InputError(_("The first origin must not come after the last."), FIRST.key)
    return tuple(range(first, last + 1))


def origins_known_by(group: PlaceGroup, week: int, weeks_ahead: int = HORIZONS) -> tuple[int, ...]:
    """The default origins as they were at the end of a week. There may be none."""
    last = week - weeks_ahead
    return tuple(range(_usual_first(group, last), last + 1))


def scores(
    group: PlaceGroup, weeks: tuple[int, ...], model: str, target: str, places: Sequence[str]
) -> pd.DataFrame:
    """One row per horizon. Relative scores are against the baseline: under 1 is better."""
    marks = _each_forecast(group, weeks, model, target, HORIZONS)
    return _summary(group, marks, model, places)


def record(
    group: PlaceGroup,
    week: int,
    model: str,
    target: str,
    places: Sequence[str],
    weeks_ahead: int = HORIZONS,
) -> pd.DataFrame:
    """The scores of `origins_known_by` a week, cut from blocks that neighbouring weeks share.

    For more than four weeks, a last row scores their total.
    """
    wanted = origins_known_by(group, week, weeks_ahead)
    rows = weeks_ahead + (weeks_ahead > HORIZONS)
    found = [np.empty((len(_Marks._fields), 0, rows, len(group.counts.regions)))]
    size = _most_origins(group)
    for stop in range(len(group.weeks.ends) - weeks_ahead, FEWEST_WEEKS - 1, -size):
        block = tuple(range(max(stop - size, FEWEST_WEEKS - 1), stop))
        if (used := np.isin(block, wanted)).any():
            found.append(_each_forecast(group, block, model, target, weeks_ahead)[:, used])
    return _summary(group, np.concatenate(found, axis=1), model, places)


def unscored(
    group: PlaceGroup, weeks: tuple[int, ...], target: str, places: Sequence[str]
) -> list[str]:
    """The places that have no forecast with a known outcome, to compare any model's with."""
    marks = _each_forecast(group, weeks, "baseline", target, HORIZONS)
    scored = np.isfinite(marks[0]).any(axis=(0, 1))
    return [place for place in places if not scored[group.counts.regions.index(place)]]


def with_mean(table: pd.DataFrame) -> pd.DataFrame:
    """One model's scores, and a row "all" with the mean of its horizons."""
    means = table.drop(columns=["model", "horizon", "forecasts"]).mean().to_dict()
    overall = {
        "model": table["model"].iloc[0],
        "horizon": "all",
        "forecasts": table["forecasts"].sum(),
    }
    return pd.concat([table, pd.DataFrame([means | overall])], ignore_index=True)


def _most_origins(group: PlaceGroup) -> int:
    return max(_MOST_FORECASTS // len(group.counts.regions), 4)


def _usual_first(group: PlaceGroup, last: int) -> int:
    return max(min(_RUN_IN, last // 2), last + 1 - _most_origins(group), FEWEST_WEEKS - 1)


def _read_bound(setting: Day, settings: Settings, group: PlaceGroup, default: int) -> int:
    """A Saturday will always do, since a file's weeks move when its reporting day does."""
    weeks = group.weeks
    date = setting.read(settings, weeks.date(default))
    if date.weekday() == SATURDAY and weeks.date(FEWEST_WEEKS - 1) <= date <= group.counts.end:
        return read_week(setting, {}, group, date)
    return read_week(setting, settings, group, date)


@cached
def _each_forecast(
    group: PlaceGroup, weeks: tuple[int, ...], model: str, target: str, weeks_ahead: int
) -> Array:
    """The fields of `_Marks`, stacked."""
    ours, baseline = (
        forecasts.quantiles(group, weeks, name, target, weeks_ahead) for name in (model, "baseline")
    )
    outcome = ahead(group.weeks.totals(target), weeks_ahead)[list(weeks)]
    if weeks_ahead > HORIZONS:
        ours, baseline = (
            np.hstack([each, sample_paths.total(each, group.counts.regions)[:, None]])
            for each in (ours, baseline)
        )
        outcome = np.hstack([outcome, outcome.sum(axis=1, keepdims=True)])
    marks = _Marks(
        wis=weighted_interval_score(ours, outcome),
        wis_log=weighted_interval_score(np.log1p(ours), np.log1p(outcome)),
        baseline=weighted_interval_score(baseline, outcome),
        baseline_log=weighted_interval_score(np.log1p(baseline), np.log1p(outcome)),
        in_50=covers(ours, outcome, 0.5),
        in_90=covers(ours, outcome, 0.9),
        miss=miss(ours, outcome),
        width=width(ours),
    )
    return np.where(np.isfinite(outcome + ours[..., 0] + baseline[..., 0]), marks, np.nan)


def miss(quantiles: Array, outcome: Array) -> Array:
    return np.abs(at_level(quantiles, 0.5) - outcome) / np.maximum(outcome, 1)


def width(quantiles: Array) -> Array:
    """The top of the 90% range over its bottom. An end of 0 counts as one person."""
    return np.maximum(at_level(quantiles, 0.95), 1) / np.maximum(at_level(quantiles, 0.05), 1)


def _summary(group: PlaceGroup, stacked: Array, model: str, places: Sequence[str]) -> pd.DataFrame:
    stacked = stacked[..., [group.counts.regions.index(place) for place in places]]
    marks = _Marks(*stacked)
    scored = np.isfinite(marks.wis).sum(axis=(0, 2))
    mean = _Marks(*ratio(np.nansum(stacked, axis=(1, 3)), scored))
    rows = len(scored)

    def median(values: Array) -> pd.Series:
        return pd.DataFrame(values.swapaxes(1, 2).reshape(-1, rows)).median()

    return pd.DataFrame(
        {
            "model": model,
            "horizon": [*range(1, rows), TOTAL if rows > HORIZONS else rows],
            "relative_wis": ratio(mean.wis, mean.baseline),
            "relative_wis_log": ratio(mean.wis_log, mean.baseline_log),
            "coverage_50": mean.in_50,
            "coverage_90": mean.in_90,
            "wis": mean.wis,
            "wis_log": mean.wis_log,
            "median_miss": median(marks.miss),
            "forecasts": scored,
            "median_width": median(marks.width),
        }
    )
