"""What the visitor has chosen on the Forecast tab."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property

from prokop.analysis.forecast import latest_days, seasons
from prokop.analysis.forecast.forecasts import MODEL, ORIGIN, TARGET
from prokop.analysis.forecast.place_group import PlaceGroup
from prokop.arrays import Array
from prokop.components.visit import Visit
from prokop.data.diseases import DISEASES

# The weeks ahead that the tables list, as far as the forecast goes.
LISTED_WEEKS = (1, 2, 3, 4, 8, 12)


@dataclass(frozen=True)
class Selection:
    place: str
    group: PlaceGroup  # For daily data, its weeks end on the origin's weekday.
    origin: int
    model: str
    target: str
    usual_group: PlaceGroup  # With the weeks of the commands, usually Sunday to Saturday.

    @classmethod
    def read(cls, visit: Visit) -> "Selection":
        dataset, query = visit.dataset, dict(visit.query)
        place = dataset.check_place(query.get("place", dataset.whole))
        usual = PlaceGroup.of(dataset, place, visit.disease)
        # The nation's data can run on after its parts', and has deaths where they have none.
        if usual.counts.end < ORIGIN.read(query, usual.counts.end) <= dataset.nation.end:
            del query[ORIGIN.key]
        target = TARGET.read(query)
        target = target if usual.counts.has(target) else "cases"
        group, origin = latest_days.read_origin(query, usual, place, target, dataset.regions)
        usual = usual if group.weeks.to_the_end else group
        return cls(place, group, origin, MODEL.read(query), target, usual)

    @property
    def column(self) -> int:
        return self.group.counts.regions.index(self.place)

    @property
    def date(self) -> dt.date:
        return self.group.weeks.date(self.origin)

    @property
    def seasonal(self) -> bool:
        return DISEASES[self.group.disease].seasonal

    @property
    def weeks_ahead(self) -> int:
        return seasons.weeks_ahead(self.group.disease)

    @cached_property
    def weekly(self) -> Array:
        """The place's totals in the forecast's own weeks."""
        return self.group.weeks.totals(self.target)[:, self.column]

    @cached_property
    def usual_weekly(self) -> Array:
        """The place's totals in the usual weeks, which are those that bulletins print."""
        return self.usual_group.weeks.totals(self.target)[:, self.column]

    @property
    def usual_origin(self) -> int:
        """The last of the usual weeks that had ended by the forecast's date."""
        return (self.date - self.usual_group.weeks.date(0)).days // 7

    def end_of(self, week_ahead: int) -> dt.date:
        return self.group.weeks.date(self.origin + week_ahead)
