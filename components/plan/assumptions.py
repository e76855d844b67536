"""The values that a plan rests on, each with where it came from."""

from dataclasses import replace
from typing import NamedTuple

from prokop.analysis.plan import care
from prokop.analysis.plan.plans import POPULATION, DataPlan, Plan, ScenarioPlan
from prokop.analysis.scenarios.observed import REPORTING
from prokop.analysis.scenarios.presets import PRESETS
from prokop.analysis.scenarios.scenario import SPREAD, Scenario
from prokop.analysis.trends import rt
from prokop.components.plan.figures import BALANCE, own_counts
from prokop.components.plan.links import CAPACITY_KEYS
from prokop.components.scenarios.wording import limits
from prokop.data.dataset import Dataset
from prokop.data.diseases import ASSUMPTION
from prokop.models import hospital, vaccination
from prokop.models.parameters import Parameter
from prokop.models.rt.serial_interval import SI_MEAN, SI_SD
from prokop.text import N_, _, formats

_STRENGTH_SPREAD = replace(SPREAD, name=N_("Uncertainty of strengths"), help="")

_HOSPITAL_DEFAULTS = N_(
    "Every default here is an assumption. Stays and shares come from Ferguson et al. (2020), "
    "scaled to Bangladesh's reported fatality. Patients are admitted as they fall ill, and “beds” "
    "includes intensive care."
)


class Assumption(NamedTuple):
    parameter: Parameter
    value: float | None
    source: str

    def __str__(self) -> str:
        name, value = _(self.parameter.name), self.value
        if value is None:
            return f"{name}: {self.source}"
        if self.parameter.reads_as == "percent":
            return f"{name}: {formats.percent(value)} ({self.source})"
        amount = formats.people(value) if value >= 100 else formats.plain(value, 3)
        one_day = (value, self.parameter.unit) == (1, "days")
        amount = formats.days(1) if one_day else f"{amount} {_(self.parameter.unit)}"
        return f"{name}: {amount} ({self.source})"


def values(plan: Plan, dataset: Dataset) -> list[Assumption]:
    def given(parameter: Parameter, value: float | None, otherwise: str) -> Assumption:
        if parameter.key in plan.settings:
            return Assumption(parameter, parameter.read(plan.settings), _(care.SOURCES["user"]))
        return Assumption(parameter, value, otherwise)

    if isinstance(plan, ScenarioPlan):
        scenario = plan.scenario
        own = {**scenario.values, **scenario.hospital, REPORTING.key: scenario.reporting}
        return [
            Assumption(
                p, own[p.key], _("set in this scenario") if p.key in plan.settings else _("assumed")
            )
            for p in (*hospital.PARAMETERS.values(), REPORTING, POPULATION)
            if p.key not in CAPACITY_KEYS
        ]
    assert isinstance(plan, DataPlan)
    found = []
    for key, parameter in care.PARAMETERS.items():
        value, source, _doubt = (part[0] for part in plan.start.care[key])
        rounded = round(value) if key == "in_hospital" else formats.significant(round(value, 6), 3)
        found.append(given(parameter, float(rounded), _source(plan, dataset, key, source)))
    reported = _("not known")
    if plan.reported:
        low, high = map(formats.percent, plan.reported)
        reported = _("drawn from {low} to {high}", low=low, high=high)
    people = dataset.populations.get(plan.start.places[0])
    unknown = _("not known, so immunity does not slow the outbreak")
    return [
        *found,
        given(REPORTING, None, reported),
        given(POPULATION, people, _("from the data") if people else unknown),
        given(_STRENGTH_SPREAD, SPREAD.default, _(ASSUMPTION)),
    ]


def serial_interval(plan: DataPlan) -> list[Assumption]:
    method, source = rt.Method.read(plan.settings), _(plan.disease.source)
    entered = _(care.SOURCES["user"])
    spread = _(ASSUMPTION) if plan.disease.unknown else source
    return [
        Assumption(SI_MEAN, method.si_mean, entered if SI_MEAN.key in plan.settings else source),
        Assumption(SI_SD, method.si_sd, entered if SI_SD.key in plan.settings else spread),
    ]


def sentences(plan: Plan) -> list[str]:
    if isinstance(plan, ScenarioPlan):
        return _of_scenario(plan.scenario)
    assert isinstance(plan, DataPlan)
    found = [
        _(
            "One case leads to the next after {n} days, on average. “Beds” includes intensive care.",
            n=formats.plain(rt.Method.read(plan.settings).si_mean),
        )
    ]
    if "isolation" in plan.kinds:
        found.append(
            _(
                "For isolation, we assume that {share} of transmission comes before symptoms, and "
                "the rest over about {days}.",
                share=formats.percent(plan.disease.before_symptoms),
                days=formats.days(plan.disease.infectious_days),
            )
        )
    return found


def _source(plan: DataPlan, dataset: Dataset, key: str, source: str) -> str:
    by_definition = key == "hospital_share" and plan.disease.cases_are_admissions
    if source == "disease" or (by_definition and source != "user"):
        return _(plan.disease.care[key].source)
    if (key, source) == ("in_hospital", "place") and not own_counts(plan, dataset).has(key):
        return _(BALANCE)
    return _(care.SOURCES[source])


def _of_ages(scenario: Scenario) -> list[str]:
    rates = scenario.values
    bands = _(
        "The model has six age bands. The shares who die and are admitted rise with age; those "
        "given here are for the unvaccinated, if all ages were infected alike. Patients are admitted "
        "as they fall ill, and “beds” includes intensive care."
    )
    if not rates["vaccine_doses"]:
        return [bands]
    doses = _(
        "Vaccination: {doses} doses a day from {date} ({order}); {accept} of people accept. After "
        "{wait} it prevents {infection} of infections, and {death} of deaths among the rest.",
        doses=formats.people(rates["vaccine_doses"]),
        date=formats.date(scenario.date(rates["vaccine_start"])),
        order=_(vaccination.FIRST.options[scenario.by_age.first]),
        accept=formats.percent(rates["vaccine_acceptance"]),
        wait=formats.days(rates["vaccine_wait"]),
        infection=formats.percent(rates["vaccine_against_infection"]),
        death=formats.percent(rates["vaccine_against_death"]),
    )
    return [bands, doses]


def _of_scenario(scenario: Scenario) -> list[str]:
    rates = scenario.values
    return [
        _(
            "SEIRD model of {people} people, to {end}. Incubation takes {incubation} days, people are "
            "then infectious for {infectious} days, {reporting} of infections are reported, and "
            "{fatality} of the infected die.",
            people=formats.people(rates["population"]),
            end=formats.date(scenario.date(scenario.days)),
            incubation=formats.plain(1 / rates["alpha"], 2),
            infectious=formats.plain(1 / (rates["gamma"] + rates["lambda"]), 2),
            reporting=formats.percent(scenario.reporting),
            fatality=formats.percent(scenario.model.fatality(rates)[0]),
        ),
        *(_of_ages(scenario) if scenario.has_ages else [_(_HOSPITAL_DEFAULTS)]),
        _(PRESETS[scenario.preset].note),
        limits(scenario),
    ]
