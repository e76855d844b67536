"""What the visitor has chosen on the Districts tab."""

from prokop.components.visit import Visit
from prokop.errors import InputError
from prokop.models.parameters import Choice, Day, Switch
from prokop.text import N_, _, formats

DATE = Day("date", N_("Date"))
OTHER_DATE = Day("date2", N_("Second date"))
TWO_DATES = Switch("two", N_("Two dates"))
LAYER = Choice(
    "layer",
    N_("Colour by"),
    {
        "rt": N_("Rt"),
        "alert": N_("Alert level"),
        "p_growing": N_("Chance of growth"),
        "incidence": N_("Weekly cases per 100,000"),
        "positivity": N_("Test positivity"),
        "change": N_("Change on last week"),
    },
)
LEVEL = Choice("level", N_("Show"), {"regions": N_("Districts"), "divisions": N_("Divisions")})
# The browser handles these alone, so no panel is redrawn for them.
MAP_ONLY_KEYS = (DATE.key, OTHER_DATE.key, TWO_DATES.key, LAYER.key, "sort")
MOST_PLACES = 6


def chosen_places(visit: Visit) -> list[str]:
    names = dict.fromkeys(filter(None, visit.query.get("places", "").split("|")))
    if len(names) > MOST_PLACES:
        message = _(
            "Compare at most {n} places (places). Remove one.", n=formats.number(MOST_PLACES)
        )
        raise InputError(message, "places")
    return [visit.dataset.check_place(name, "places") for name in names]


def first_place(visit: Visit) -> str:
    return [*chosen_places(visit), visit.dataset.whole][0]


def has_two_levels(visit: Visit) -> bool:
    return visit.dataset.level("divisions") not in ((), visit.dataset.level("regions"))


def chosen_level(visit: Visit) -> str:
    level = LEVEL.read(visit.query)
    return level if has_two_levels(visit) else "regions"
