"""Weekly forecasts from any origin. No model sees anything after its origin."""

from collections.abc import Sequence

import numpy as np

from prokop.analysis.cache import cached
from prokop.analysis.forecast import history, ukf
from prokop.analysis.forecast.place_group import PlaceGroup
from prokop.analysis.forecast.weeks import Weeks
from prokop.arrays import Array
from prokop.data.learned import dengue_calendar, forecast_networks
from prokop.errors import InputError
from prokop.models.forecast import baselines, blend, calendar
from prokop.models.forecast.features import History
from prokop.models.forecast.network import Network
from prokop.models.forecast.scores import HORIZONS, LEVELS
from prokop.models.parameters import Choice, Day
from prokop.text import N_, _, formats

MODEL = Choice(
    "model",
    N_("Model"),
    {
        "default": N_("Learned (default)"),
        "ukf-sird": N_("UKF-SIRD"),
        "baseline": N_("Baseline: as last week"),
        "log-baseline": N_("Baseline, log-normal"),
    },
)
TARGET = Choice("target", N_("Forecast of"), {"cases": N_("Cases"), "deaths": N_("Deaths")})
ORIGIN = Day("origin", N_("Forecast made on"))
_UKF_DRAWS = 200


@cached
def quantiles(
    group: PlaceGroup,
    origins: tuple[int, ...],
    model: str,
    target: str,
    weeks_ahead: int = HORIZONS,
) -> Array:
    """(origins, weeks ahead, places, levels). NaN where the origin's own week is unreported."""
    if not group.counts.has(target):
        raise InputError(_("The data has no deaths for this place (target)."), TARGET.key)
    weekly = group.weeks.totals(target)
    if model == "default":
        found = default_counts(group.weeks, origins, target, weeks_ahead=weeks_ahead)
    elif model == "ukf-sird":
        found = _ukf(group, origins, target, weeks_ahead)
    else:
        baseline = baselines.flat if model == "baseline" else baselines.log_normal
        found = np.stack([baseline(weekly[: origin + 1], weeks_ahead) for origin in origins])
    return np.where(np.isnan(weekly[list(origins)])[:, None, :, None], np.nan, found)


def default_counts(
    weeks: Weeks,
    origins: Sequence[int],
    target: str,
    networks: Sequence[Network] = (),
    weeks_ahead: int = HORIZONS,
) -> Array:
    """Whole people, or a week that will surely have none would be given a fraction."""
    return np.expm1(default_logs(weeks, origins, target, networks)[:, :weeks_ahead]).round()


def default_logs(
    weeks: Weeks, origins: Sequence[int], target: str, networks: Sequence[Network] = ()
) -> Array:
    """The default's log(1 + count) for twelve weeks, by the networks that ship or by others."""
    seen, rows = history_of(weeks, target), np.array(origins)
    logs = blend.forecast(seen, rows, networks or forecast_networks.load())
    if target == "cases":
        doubt = history.doubt(weeks)[rows]
        holiday = history.holiday_share_ahead(weeks, logs.shape[1])[rows]
        logs = blend.around_disruptions(logs, np.log1p(seen.weekly[rows]), doubt, holiday)
        logs = blend.from_estimated_week(logs, weeks.counts.weekly_doubt()[weeks.ends[rows]])
    return np.maximum(logs, 0)


def calendar_note(weeks: Weeks, origin: int) -> str:
    """One line, if the default forecast from this week uses the built-in calendar."""
    if not history.calendar_in_use(weeks)[origin]:
        return ""
    years = dengue_calendar.known_in(weeks.date(origin).year).years
    return _(
        "This data has few earlier years, so the forecast uses Bangladesh's dengue seasons of "
        "{first} to {last} (DGHS).",
        first=formats.digits(str(years[0])),
        last=formats.digits(str(years[-1])),
    )


def calendar_shares(group: PlaceGroup, origin: int) -> Array | None:
    """Each month's usual share of the year's cases, where the built-in calendar is in use."""
    if not history.calendar_in_use(group.weeks)[origin]:
        return None
    return calendar.monthly_shares(dengue_calendar.known_in(group.weeks.date(origin).year).terms)


@cached
def history_of(weeks: Weeks, target: str) -> History:
    return history.of(weeks, target)


def _ukf(group: PlaceGroup, origins: tuple[int, ...], target: str, weeks_ahead: int) -> Array:
    days = tuple(group.weeks.ends[list(origins)].tolist())
    found = []
    for totals in ukf.future_totals(
        group, days, 7 * np.arange(weeks_ahead + 1), target, _UKF_DRAWS
    ):
        weekly = np.diff(totals, axis=0)
        # The reports scatter about the model's cases, by counting noise and by 0.3 a day.
        dice = np.random.default_rng(2).standard_normal(_UKF_DRAWS)
        reported = np.maximum(weekly + dice * np.sqrt(weekly + (0.3 * weekly) ** 2 / 7), 0)
        found.append(np.sort(reported, axis=2)[..., (LEVELS * _UKF_DRAWS).astype(int)])
    return np.array(found)
