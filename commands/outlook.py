"""outlook."""

from collections.abc import Callable

import click
import numpy as np
import pandas as pd

from prokop.analysis.plan import hospital_rates, plans
from prokop.analysis.plan import outlook as outlooks
from prokop.analysis.plan.data_plan import DataPlan
from prokop.analysis.trends import indicators, late_reports
from prokop.commands.shared import given, print_table, reads_file, warn, with_serial_interval
from prokop.data.dataset import Dataset
from prokop.data.places.gazetteer import find_district
from prokop.errors import InputError
from prokop.models.parameters import refuse_unknown
from prokop.text import formats

_KEYS = (*plans.MEASURE_KEYS, *plans.ASSUMPTION_KEYS, "si_mean", "si_sd")


@click.command()
@reads_file
@click.option("--place", "names", multiple=True, metavar="NAME", help="By default, every region.")
@click.option(
    "--on", "plan_date", metavar="DATE", help="The day to start from; by default, the latest."
)
@click.option("--weeks", metavar="N", help="1 to 12; by default, 12.")
@click.option("--course", metavar="likely|held", help="held: if today's growth holds.")
@click.option("--set", "changes", multiple=True, metavar="KEY=VALUE", help="See `prokop keys`.")
def outlook(
    load: Callable[[], Dataset],
    names: tuple[str, ...],
    changes: tuple[str, ...],
    **flags: str | None,
) -> None:
    """Cases, deaths and beds for up to twelve weeks, as quantiles."""
    pairs = {key.strip(): value for key, _sign, value in (c.partition("=") for c in changes)}
    refuse_unknown(pairs, _KEYS)
    dataset = load()
    settings = with_serial_interval(dataset, pairs | given(flags))
    course = plans.COURSE.read(settings)
    wanted = list(dict.fromkeys(_place(dataset, name) for name in names)) or dataset.regions.regions
    if len(wanted) > 1 and (own := [key for key in ("in_hospital", "population") if key in pairs]):
        raise InputError(f"{own[0]} is one place's own. Name that place with --place.")
    found = outlooks.plans(dataset, wanted, settings)
    if missing := [p for p in wanted if not any(p in plan.start.places for plan in found)]:
        warn(f"Left out, for lack of counts in the last week: {', '.join(missing)}.")
    if course == "held":
        warn("Note: this course has no chance attached, so every level has the same value.")
        if "population" not in pairs and (unknown := set(wanted) - set(dataset.populations)):
            warn(
                f"Warning: no population is known for {formats.listing(sorted(unknown))}, so growth "
                "has no bound, and later weeks may be absurd. Give --populations."
            )
    said = [caution.text for caution in late_reports.cautions(dataset)]
    for caution in indicators.cautions_on(dataset, found[0].date, wanted[0]):
        if caution not in said:
            warn(f"Note: {caution}")
    if found[0].start.calendar_note and course == "likely":
        warn(f"Note: {found[0].start.calendar_note}")
    for plan in found:
        _say_sources(plan)
    print_table(pd.concat([outlooks.table(plan, course) for plan in found]))


def _place(dataset: Dataset, name: str) -> str:
    """In any known spelling. In data by division, "Dhaka" is Dhaka division."""
    district = find_district(name)
    meanings = [name, district, f"{district} division"]
    known = (place for place in meanings if place and place in dataset.places.regions)
    return dataset.check_place(next(known, district or name), "--place")


def _say_sources(plan: DataPlan) -> None:
    for key in ("fatality", "hospital_share", "hospital_days", "in_hospital"):
        value, sources, _doubt = plan.start.rates[key]
        said = [
            f"about {np.median(value[sources == s]):.3g}, {hospital_rates.SOURCES[s]} "
            f"({(sources == s).sum()} places)"
            for s in sorted(set(sources))
        ]
        one = f"{value[0]:.4g}, {hospital_rates.SOURCES[sources[0]]}"
        warn(f"Note: {key}: {one if len(value) == 1 else '; '.join(said)}.")
    if (doses := plan.doses()) > 0:
        warn(f"Note: the campaign needs about {formats.people(doses, 2)} doses.")
