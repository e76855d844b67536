"""simulate, plan and keys."""

import json
from collections.abc import Iterable
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import click
import pandas as pd

from prokop.analysis.plan import campaign, hospital_rates, levers, scenario_file, solve
from prokop.analysis.plan.scenario_plan import ScenarioPlan
from prokop.analysis.scenarios import ages, by_age, observed, timeline
from prokop.analysis.scenarios.presets import PRESET, PRESETS
from prokop.analysis.scenarios.scenario import MODELS, SPREAD, Scenario
from prokop.api import arguments, stored_data
from prokop.api.arguments import as_settings
from prokop.commands.shared import FILE, Command, print_table, warn, with_options
from prokop.data.diseases import DISEASES
from prokop.data.places.gazetteer import find_district
from prokop.data.sources import downloads
from prokop.errors import InputError
from prokop.models import hospital, vaccination
from prokop.models.compartments import COMPARTMENTS
from prokop.models.parameters import Parameter, refuse_unknown

_MAIN_MEASURES = sorted({disease.measures[0] for disease in DISEASES.values()} - {"lockdown"})


def describes_scenario(command: Command) -> Command:
    return with_options(
        command,
        click.argument("saved", metavar="[SCENARIO_FILE]", required=False, type=FILE),
        click.option("--preset", metavar="NAME", help=", ".join(PRESET.options)),
        click.option("--place", metavar="NAME", help="Start from this place's data."),
        click.option("--on", metavar="DATE", help="The day to start from; by default, the latest."),
        click.option(
            "--set", "changes", multiple=True, metavar="KEY=VALUE", help="See `prokop keys`."
        ),
        click.option("--days", metavar="N", help="Days to simulate."),
        click.option("--solver", metavar="rk4|euler", help="euler is the paper's one-day scheme."),
    )


@click.command()
@describes_scenario
@click.option("--beds", is_flag=True, help="Add the columns beds and icu.")
@click.option("--by-age", "ages_wanted", is_flag=True, help="Print each age band's totals instead.")
def simulate(beds: bool, ages_wanted: bool, **flags: Any) -> None:
    scenario = _scenario(**flags)
    warn(PRESETS[scenario.preset].note)
    if scenario.has_ages:
        stored_data.download(downloads.AGES)
        if ages.mixes_evenly():
            warn("Warning: the ages and contacts are not here, so everyone mixes evenly.")
    elif ages_wanted:
        raise InputError("--by-age needs a preset with ages, such as covid-by-age.")
    if ages_wanted:
        print_table(by_age.table(scenario).round(1))
        return
    if beds:
        _say_admissions(scenario)
    series = scenario.run()
    series |= scenario.loads(series)
    names = [*COMPARTMENTS, *(name for name in ("beds", "icu") if beds and name in series)]
    names += ["protected"] * bool(scenario.values.get("vaccine_doses"))
    print_table(pd.DataFrame({name: series[name][:, 0] for name in names}).reset_index(names="day"))


@click.command()
@describes_scenario
@click.option("--solve", "key", required=True, type=click.Choice(list(solve.GOAL.options)))
@click.option("--limit", required=True, metavar="infected=N|beds=N", help="Also ill=N and icu=N.")
def plan(key: str, limit: str, **flags: Any) -> None:
    scenario, (load, _sign, amount) = _scenario(**flags), limit.partition("=")
    load = replace(solve.LOAD, key="--limit").read({"--limit": load})
    most = solve.LIMIT.read({"limit": amount})
    if load in ("beds", "icu"):
        _say_admissions(scenario)
    found = solve.solve(ScenarioPlan(scenario), key, load, most)
    if found.value is None:
        warn(f"No value meets the limit. {solve.obstacle(ScenarioPlan(scenario), key)}".strip())
    if found.exceeded_later:
        warn(f"Warning: the limit holds for {scenario.days} days, and is exceeded after that.")
    result = {"solve": key, "limit": {load: most}, "days": scenario.days, **asdict(found)}
    if found.value is not None and scenario.parameters[key].whole:
        result["value"] = int(found.value)
    click.echo(json.dumps(result))


@click.command()
def keys() -> None:
    groups: dict[str, Iterable[Parameter]] = {
        **{name: MODELS[name].PARAMETERS.values() for name in ("seird", "seiisr")},
        "by-age": vaccination.PARAMETERS.values(),
        "measure": timeline.parameters(1, "masks"),
        "hospital": hospital.PARAMETERS.values(),
        "outlook": [
            p for key, p in hospital_rates.PARAMETERS.items() if key not in hospital.PARAMETERS
        ],
        "main measure": [p for kind in _MAIN_MEASURES for p in levers.of_kind(kind)],
        "campaign": campaign.PARAMETERS.values(),
        "plan": [SPREAD, observed.REPORTING, *observed.PARAMETERS.values()],
    }
    rows = [
        (group, p.key, p.label, p.unit, p.low, p.high, p.help)
        for group, ps in groups.items()
        for p in ps
    ]
    print_table(pd.DataFrame(rows, columns=["group", "key", "name", "unit", "low", "high", "help"]))


def _say_admissions(scenario: Scenario) -> None:
    if not scenario.in_shares:
        share, usual = scenario.hospital["hospital_share"], DISEASES["covid-19"].hospital_share
        warn(
            f"Note: this admits {share:.1%} of reported cases (hospital_share). For COVID-19, "
            f"`prokop outlook` takes {usual.value:.0%}, unless the data tells."
        )


def _scenario(
    saved: Path | None,
    place: str | None,
    on: str | None,
    changes: tuple[str, ...],
    **flags: str | None,
) -> Scenario:
    base = scenario_file.loads(saved.read_bytes()) if saved else {}
    if PRESETS[PRESET.read(base | as_settings(flags))].severity:
        if on:
            raise InputError("The model by age does not start from data. Leave out --on.")
        base |= {"place": find_district(place) or place} if place else {}
    elif place or on:
        dataset = stored_data.default()
        place = dataset.check_place(find_district(place or "") or place or dataset.whole)
        base |= observed.as_settings(dataset, place, {observed.PLAN_DATE.key: on} if on else {})
    pairs = arguments.pairs(changes, "set")
    scenario = Scenario.read(base | pairs | as_settings(flags))
    refuse_unknown(pairs, scenario.keys)
    if (place or on) and scenario.in_shares:
        raise InputError("SEIIsR cannot start from a place's data. Leave out --preset or --place.")
    return scenario
