"""One week of some data, as a bulletin tells it. Nothing after that week is used."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from prokop.analysis import alerts
from prokop.analysis.alerts import Alerts
from prokop.analysis.forecast import forecasts
from prokop.analysis.forecast.origins import FEWEST_WEEKS
from prokop.analysis.forecast.place_group import PlaceGroup
from prokop.analysis.plan import census
from prokop.arrays import Array
from prokop.data.dataset import Dataset
from prokop.errors import InputError
from prokop.models.forecast.scores import HORIZONS, LEVELS
from prokop.models.parameters import Day, Settings
from prokop.text import N_, _

ON = Day("on", N_("Date"))


@dataclass(frozen=True)
class WeeklyReport:
    dataset: Dataset
    places: Alerts
    whole: Alerts
    week: int

    @classmethod
    def read(cls, dataset: Dataset, settings: Settings) -> "WeeklyReport":
        """The last week that had ended by the date asked for, or else the last with a report."""
        places = alerts.of(dataset, dataset.regions.regions, settings)
        reported = np.flatnonzero(np.isfinite(places.cases).any(axis=1))
        if not len(reported):
            raise InputError(_("A bulletin needs one whole week of counts. Load a longer series."))
        first, last = (places.week_ends[week].item() for week in reported[[0, -1]])
        week = places.week_of(ON.read(settings, last, first, dataset.as_reported.end))
        whole = alerts.of(dataset, [dataset.whole], settings)
        return cls(dataset, places, whole.judging_only(places.places), week)

    @property
    def date(self) -> dt.date:
        return self.places.week_ends[self.week].item()

    @property
    def cautions_date(self) -> dt.date:
        """The latest bulletin also carries the warnings about the days after its week."""
        latest = self.week == len(self.places.week_ends) - 1
        return self.dataset.regions.end if latest else self.date

    @property
    def whole_week(self) -> int:
        return self.whole.week_of(self.date)

    @property
    def disease_name(self) -> str:
        return _("Cases") if self.whole.disease.unknown else _(self.whole.disease.name)

    @property
    def calendar_note(self) -> str:
        return forecasts.calendar_note(self._group.weeks, self.whole_week)

    def totals(self, series: str) -> list[float]:
        """This week, last week, and the same week a year ago. NaN where there is no figure."""
        counts, weeks, disease = self._group.counts, self._group.weeks, self.whole.disease
        if series == "in_hospital":
            counts = census.completed(
                counts, disease.cases_are_admissions, disease.hospital_days.value
            )
        if not counts.has(series):
            return [np.nan] * 3
        weekly = (
            counts.series[series][weeks.ends] if series == "in_hospital" else weeks.totals(series)
        )
        wanted = (self.whole_week - back for back in (0, 1, 52))
        return [weekly[week, 0] if week >= 0 else np.nan for week in wanted]

    def forecast(self) -> Array:
        """(weeks ahead, levels) for the whole. NaN where there is none."""
        if self.whole_week < FEWEST_WEEKS - 1:
            return np.full((HORIZONS, len(LEVELS)), np.nan)
        return forecasts.quantiles(self._group, (self.whole_week,), "default", "cases")[0, :, 0]

    @cached_property
    def _group(self) -> PlaceGroup:
        return PlaceGroup.of(self.dataset, self.dataset.whole, self.whole.settings["disease"])
