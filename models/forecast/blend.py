"""The default forecast: the learned networks and the damped trend, averaged quantile by quantile.

Results are log(1 + count), as (origins, weeks ahead, places, levels).
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtri

from prokop.arrays import Array, trailing_sum
from prokop.models.forecast import calibration, features, network, trend
from prokop.models.forecast.features import History
from prokop.models.forecast.network import WEEKS_AHEAD, Network
from prokop.models.forecast.scores import HORIZONS, LEVELS

# Daily counts let the trend see a turn within the week, so there it counts for more.
_TREND_WEIGHT, _DAILY_TREND_WEIGHT = 0.2, 0.6
_FEW = 3  # Cases a week. The trend knows nothing of chains that come and go.
# A new outbreak is less like the known ones than they are like each other.
_WIDENING = 1.05
# Ranges that rest on the built-in dengue calendar are wider: one place, or one year, can differ
# from the nation's usual season.
_CALENDAR_WIDENING = 1.15
# Spreads that are added to the models' own, as standard deviations of the log.
_AFTER_DISRUPTION = (0.15, 0.3)  # Below and above, times the root of the weeks ahead.
_IN_HOLIDAY = (0.4, 0.15)
_ESTIMATE_CARRIED = 1.5
_HOLIDAY_DIP = 0.25
_KEPT_BACK = 0.15  # Of a narrowing, on weekly data.
_LATER = (np.arange(1, WEEKS_AHEAD + 1) - HORIZONS).clip(0)[
    :, None, None
]  # Weeks after the fourth.
_TREND_LEFT = 0.8**_LATER
_FAR = (_LATER / 4).clip(0, 1)  # 0 up to week 4, and 1 from week 8.
_MOST_CHECKED = 32  # Places whose past misses stand for all.
_Z, _MIDDLE = ndtri(LEVELS), len(LEVELS) // 2


def forecast(history: History, origins: Array, networks: Sequence[Network]) -> Array:
    daily = np.logical_or.accumulate(np.isfinite(history.late))
    centre, error = trend.forecast(history.weekly, history.growth, history.leader)
    # The first two weeks of a file give no forecast to learn from.
    earlier = np.arange(max(origins.min() - calibration.WEEKS_NEEDED, 2), origins.max() + 1)
    described = features.describe(history, earlier)

    def both(weeks: Array, places: Array) -> tuple[Array, Array]:
        """The networks' quantiles, and how far above them the trend's lie."""
        told = described.at(weeks[:, None] - earlier[0], places)
        learned = network.changes(networks, told).swapaxes(1, 2)
        learned = learned + np.log1p(history.weekly[weeks][:, None, places, None])
        damped = trend.log_quantiles(centre[weeks][..., places], error[weeks][..., places])
        # The trend stops at four weeks, and its last correction then fades.
        gap = (damped - learned[:, :HORIZONS])[:, np.arange(WEEKS_AHEAD).clip(max=HORIZONS - 1)]
        return learned, gap * _TREND_LEFT

    everyone = np.arange(history.weekly.shape[1])
    parts = everyone[history.parts]
    sample = parts[:: -(-len(parts) // _MOST_CHECKED)]
    past, seen = both(earlier, sample), history.weekly[earlier][:, sample]
    usual = np.where(daily[earlier], _DAILY_TREND_WEIGHT, _TREND_WEIGHT)
    lately = trailing_sum(history.weekly, 4)[earlier] / 4
    weight = calibration.trend_weights(*past, seen, usual) * lately / (lately + _FEW)
    now = origins - earlier[0]
    scale = calibration.scales(_blended(*past, weight[:, sample]), seen)[now, :, None, None]
    # Weekly totals hide a turn for longer, and are often revised, so they narrow less readily.
    wary = np.maximum(scale, np.minimum(scale + _KEPT_BACK, 1))
    scale = np.where(daily[origins][:, None, :, None], scale, wary)
    if history.is_named:
        # The networks know this disease's far weeks better than a year's record does, which has
        # few separate outcomes, and those from another part of the season.
        far = np.where(history.uses_calendar[origins], _CALENDAR_WIDENING, 1)[:, None, None, None]
        scale = scale + _FAR * (far - scale)
    return _scaled(_blended(*both(origins, everyone), weight[now]), scale)


def around_disruptions(logs: Array, level: Array, doubt: Array, holiday: Array) -> Array:
    """A fall seen through a disruption is half believed, and a holiday ahead lowers its week.

    `level` and `doubt` are (origins, places); `holiday` is each coming week's share.
    """
    doubt, holiday = doubt[:, None, :, None], holiday[..., None, None]
    fall = np.minimum(logs[..., [_MIDDLE]] - level[:, None, :, None], 0)
    root = np.sqrt(np.arange(1, logs.shape[1] + 1))[:, None, None]
    after = doubt * root * np.where(_Z < 0, *_AFTER_DISRUPTION)
    during = holiday * np.where(_Z < 0, *_IN_HOLIDAY)
    widened = _widened(logs, np.hypot(after, during))
    return widened - doubt.clip(0, 1) * fall / 2 - _HOLIDAY_DIP * holiday


def from_estimated_week(logs: Array, doubt: Array) -> Array:
    """An error in the last week, as (origins, places), is in the growth as well as the level."""
    return _widened(logs, _ESTIMATE_CARRIED * doubt[:, None, :, None]) if doubt.any() else logs


def _widened(logs: Array, extra: Array) -> Array:
    median = logs[..., [_MIDDLE]]
    return median + np.sign(_Z) * np.hypot(logs - median, extra * _Z)


def _blended(learned: Array, gap: Array, weight: Array) -> Array:
    return _scaled(np.sort(learned + weight[:, None, :, None] * gap), _WIDENING)


def _scaled(logs: Array, factor: Array | float) -> Array:
    median = logs[..., [_MIDDLE]]
    return median + factor * (logs - median)
