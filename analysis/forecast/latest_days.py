"""Weeks that end on the last reported day, so that a forecast leaves no reported day unused.

The page uses these for daily data, as plans do. The commands keep Sunday to Saturday.
"""

import datetime as dt
from contextlib import suppress
from dataclasses import fields, replace
from functools import cached_property

import numpy as np

from prokop.analysis.forecast import origins
from prokop.analysis.forecast.forecasts import ORIGIN
from prokop.analysis.forecast.place_group import PlaceGroup
from prokop.analysis.forecast.weeks import SATURDAY, Weeks
from prokop.data.counts import Counts
from prokop.errors import InputError
from prokop.models.parameters import Settings

_RECENT_DAYS = 28


class _GroupToTheEnd(PlaceGroup):
    """Its last week ends on its table's last day."""

    @cached_property
    def weeks(self) -> Weeks:
        return replace(super().weeks, to_the_end=True)


def read_origin(
    settings: Settings, group: PlaceGroup, place: str, target: str, regions: Counts
) -> tuple[PlaceGroup, int]:
    """The week asked for, or else the place's last reported one, and its group.

    The nation's counts may run on after its `regions`' counts. The default stops where those do.
    """
    latest = regions.end
    if ORIGIN.key in settings:
        asked = with_weeks_ending_on(group, ORIGIN.read(settings, latest))
        return origins.read_origin(settings, asked, target, latest)
    week = origins.read_week(ORIGIN, settings, group, latest)
    # A place with no reported week can still be chosen, and the page says what is wrong.
    with suppress(InputError):
        week = origins.nearest_reported(group.only(place), target, week)
    last_day = min(group.counts.last_report, regions.last_report)
    shifted = with_weeks_ending_on(group, last_day)
    if shifted is group or last_day <= group.weeks.date(week):
        return group, week
    last_week = (last_day - shifted.weeks.date(0)).days // 7
    own = shifted.only(place)
    new_days = own.counts.between(group.weeks.date(week) + dt.timedelta(1), last_day)
    has_news = np.isfinite(new_days.series[target]).any()
    return (
        (shifted, last_week)
        if has_news and last_week in own.weeks.reported(target)
        else (group, week)
    )


def with_weeks_ending_on(group: PlaceGroup, date: dt.date) -> PlaceGroup:
    """The group with weeks that end on this date's weekday. Weekly data keeps its own weeks."""
    counts = group.counts
    if date.weekday() == SATURDAY or not _is_daily(group):
        return group
    last = counts.end - dt.timedelta((counts.end - date).days % 7)
    parts = {field.name: getattr(group, field.name) for field in fields(group)}
    parts["counts"] = counts.between(counts.start, last)
    parts["whole"] = group.whole.between(counts.start, last)
    shifted = _GroupToTheEnd(**parts)
    return shifted if len(shifted.weeks.ends) >= origins.FEWEST_WEEKS else group


def _is_daily(group: PlaceGroup) -> bool:
    """Do most of the recent reports cover one day each?"""
    counts = group.counts
    if len(group.weeks.ends) < origins.FEWEST_WEEKS or group.weeks.date(0).weekday() != SATURDAY:
        return False
    recent = counts.between(counts.last_report - dt.timedelta(_RECENT_DAYS - 1), counts.last_report)
    spans = recent.span()[np.isfinite(recent.cases)]
    return bool((spans == 1).sum() > len(spans) / 2)
