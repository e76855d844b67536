"""Holidays in the weeks around a forecast."""

import datetime as dt

from prokop.analysis.trends import disruptions
from prokop.components.forecast.selection import Selection
from prokop.components.visit import Visit
from prokop.models.forecast.scores import HORIZONS
from prokop.text import _, formats


def in_week(visit: Visit, last_day: dt.date) -> list[str]:
    found = disruptions.holidays(visit.dataset.regions, last_day - dt.timedelta(6), last_day)
    return [_(holiday.name) for holiday in found]


def cautions(visit: Visit, chosen: Selection) -> list[str]:
    """One for each holiday in the origin's week or a coming one."""
    first, last = chosen.date - dt.timedelta(6), chosen.end_of(HORIZONS)
    allowance = (
        _("The ranges are wider for it.")
        if chosen.model == "default"
        else _("This model makes no allowance for it.")
    )
    found = []
    for holiday in disruptions.holidays(visit.dataset.regions, first, last):
        fields = {
            "holiday": _(holiday.name),
            "first": formats.date(holiday.first, "d MMM"),
            "last": formats.date(holiday.last, "d MMM"),
        }
        when = (
            _(
                "The forecast starts from a holiday week ({holiday}, {first} to {last}), "
                "when fewer cases may be reported.",
                **fields,
            )
            if holiday.first <= chosen.date
            else _(
                "A holiday is coming ({holiday}, {first} to {last}), when fewer cases may be reported.",
                **fields,
            )
        )
        found.append(f"{when} {allowance}")
    return found
