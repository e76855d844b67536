"""The table of `prokop.outlook`, and the notes on what it rests on."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from prokop.analysis.plan import hospital_rates, outlook, plans
from prokop.analysis.plan.data_plan import DataPlan
from prokop.analysis.trends import indicators, late_reports
from prokop.api.loading import with_serial_interval
from prokop.api.messages import is_command, note, notes, option, warning
from prokop.data.dataset import Dataset
from prokop.data.places.gazetteer import find_district
from prokop.errors import InputError
from prokop.models.parameters import refuse_unknown
from prokop.text import formats

_KEYS = (*plans.MEASURE_KEYS, *plans.ASSUMPTION_KEYS, "si_mean", "si_sd")


def checked(changes: dict[str, str]) -> dict[str, str]:
    try:
        refuse_unknown(changes, _KEYS)
    except InputError as error:
        raise InputError(str(error), "set") from error
    return changes


def table(dataset: Dataset, names: list[str], chosen: dict[str, str]) -> pd.DataFrame:
    settings = with_serial_interval(dataset, chosen)
    course = plans.COURSE.read(settings)
    wanted = list(dict.fromkeys(_place(dataset, name) for name in names)) or dataset.regions.regions
    if len(wanted) > 1 and (own := [key for key in ("in_hospital", "population") if key in chosen]):
        raise InputError(f"{own[0]} is one place's own. Name that place with {option('place')}.")
    found = outlook.plans(dataset, wanted, settings)
    if missing := [p for p in wanted if not any(p in plan.start.places for plan in found)]:
        note(f"Left out, for lack of counts in the last week: {', '.join(missing)}.", kind="")
    if course == "held":
        note("this course has no chance attached, so every level has the same value.")
        if "population" not in chosen and (unknown := set(wanted) - set(dataset.populations)):
            warning(
                f"no population is known for {formats.listing(sorted(unknown))}, so growth "
                f"has no bound, and later weeks may be absurd. Give {option('populations')}."
            )
    said = [caution.text for caution in late_reports.cautions(dataset)]
    for caution in indicators.cautions_on(dataset, found[0].date, wanted[0]):
        if caution not in said:
            note(caution)
    if found[0].start.calendar_note and course == "likely":
        note(found[0].start.calendar_note)
    for plan in found:
        notes(_sources(plan))
        if (doses := plan.doses()) > 0:
            note(f"the campaign needs about {formats.people(doses, 2)} doses.")
    return pd.concat([outlook.table(plan, course) for plan in found])


def _place(dataset: Dataset, name: str) -> str:
    """In any known spelling. In data by division, "Dhaka" is Dhaka division."""
    district = find_district(name)
    meanings = [name, district, f"{district} division"]
    known = (place for place in meanings if place and place in dataset.places.regions)
    return dataset.check_place(
        next(known, district or name), "--place" if is_command() else "place"
    )


def _sources(plan: DataPlan) -> Iterator[str]:
    for key in ("fatality", "hospital_share", "hospital_days", "in_hospital"):
        value, sources, _doubt = plan.start.rates[key]
        said = [
            f"about {np.median(value[sources == s]):.3g}, {hospital_rates.SOURCES[s]} "
            f"({(sources == s).sum()} places)"
            for s in sorted(set(sources))
        ]
        one = f"{value[0]:.4g}, {hospital_rates.SOURCES[sources[0]]}"
        yield f"{key}: {one if len(value) == 1 else '; '.join(said)}."
