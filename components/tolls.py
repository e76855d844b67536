"""A model's deaths in words."""

from prokop.analysis.scenarios.presets import REPORTED_DEATHS
from prokop.text import _, formats

# From here up, a toll reads as "1 million" or more.
MILLIONS = 950_000


def averted(deaths: float, otherwise: float, in_shares: bool = False) -> str:
    if abs(deaths) <= max(otherwise / 1000, 0 if in_shares else 0.5):
        return _("almost none")
    return (formats.percent if in_shares else formats.people)(deaths, 2)


def whole_toll() -> str:
    return _(
        "In fact, Bangladesh reported {n} COVID-19 deaths in all, by March 2023.",
        n=formats.number(REPORTED_DEATHS),
    )
