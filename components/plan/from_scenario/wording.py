"""A scenario's demand on hospitals in words, and what it rests on."""

import numpy as np

from prokop.analysis.plan.courses import Loads
from prokop.analysis.plan.plans import CAPACITIES, Plan
from prokop.analysis.plan.scenario_plan import ScenarioPlan
from prokop.analysis.scenarios.presets import PRESETS
from prokop.analysis.scenarios.scenario import Scenario
from prokop.analysis.trends import indicators
from prokop.arrays import Array
from prokop.components.scenarios.wording import even_mixing
from prokop.components.scenarios.wording import limits as model_limits
from prokop.data.dataset import Dataset
from prokop.data.diseases import DISEASES
from prokop.data.places.gazetteer import place_name
from prokop.models import vaccination
from prokop.text import N_, _, formats

_NEARLY_FULL = 0.8
_HOSPITAL_DEFAULTS = N_(
    "Every default here is an assumption. Stays and shares come from Ferguson et al. (2020), "
    "scaled to Bangladesh's reported fatality. Patients are admitted as they fall ill, and “beds” "
    "includes intensive care."
)


def answer(plan: ScenarioPlan, beds: Array) -> str:
    if plan.scenario.observed and "population" not in plan.settings:
        return _("Enter this place's population first. Without it, every figure here is wrong.")
    fields = {
        "peak": beds_needed(beds.max(), plan.capacity("beds")),
        "date": formats.date(plan.day(int(beds.argmax()))),
    }
    if beds.argmax() == plan.days:
        return _("If growth holds, {peak} beds are needed on {date}, and more later.", **fields)
    return _("If growth holds, the need peaks at {peak} beds on {date}.", **fields)


def verdict(plan: ScenarioPlan, loads: Loads) -> str:
    """Free beds must not hide a full intensive-care ward."""
    said = []
    for load in CAPACITIES:
        if (capacity := plan.capacity(load)) is not None:
            words = _against(plan, loads[load][:, 0, 0], capacity)
            said.append(
                _("In intensive care: {verdict}", verdict=words) if load == "icu" else words
            )
    return " ".join(said)


def beds_needed(peak: float, capacity: float | None) -> str:
    """Rounding must not carry a need across the capacity."""
    near = capacity is not None and abs(peak - capacity) <= peak / 10
    return formats.number(peak) if near else formats.people(peak, 2)


def starting_point(plan: ScenarioPlan) -> str:
    if not (seen := plan.scenario.observed):
        return ""
    return _(
        "{place} on {date}: about {n} reported cases a day, changing by {change} a week. The "
        "scenario holds that trend, with the measures then in force.",
        place=place_name(plan.scenario.place) or _("This place"),
        date=formats.date(plan.date),
        n=formats.people(seen["daily_cases"], 2),
        change=formats.change(np.expm1(7 * seen["growth"])),
    )


def cautions(plan: ScenarioPlan, dataset: Dataset) -> list[str]:
    if not plan.scenario.observed:
        return even_mixing(plan.scenario)
    covid = _(
        "The periods, fatality and hospital shares are those of COVID-19. Set them for your disease."
    )
    found = indicators.cautions_on(dataset, plan.date, plan.place)
    return found if DISEASES[dataset.disease].is_covid else [*found, covid]


def meaning(scenario: Scenario) -> str:
    return _(
        "This is a what-if in which nobody reacts. Growth usually fades, so it has no range. It admits "
        "{share} of reported cases; a plan from the data may take another share.",
        share=formats.percent(scenario.hospital["hospital_share"]),
    )


def assumptions(scenario: Scenario) -> list[str]:
    """The model first, then any vaccination."""
    rates = scenario.values
    found = [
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
    ]
    if rates.get("vaccine_doses"):
        found.append(
            _(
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
        )
    return found


def limits(scenario: Scenario) -> list[str]:
    bands = _(
        "The model has six age bands. The shares who die and are admitted rise with age; those "
        "given here are for the unvaccinated, if all ages were infected alike. Patients are admitted "
        "as they fall ill, and “beds” includes intensive care."
    )
    hospitals = bands if scenario.has_ages else _(_HOSPITAL_DEFAULTS)
    return [hospitals, _(PRESETS[scenario.preset].note), model_limits(scenario)]


def _against(plan: Plan, beds: Array, capacity: float) -> str:
    if beds.max() > capacity:
        pattern = N_(
            "On this course, beds run out on {date}: up to {peak} are needed, against {capacity}."
        )
    elif beds[-1] > beds[-2]:
        pattern = N_("Beds suffice up to {end}, but the need is still rising then.")
    elif beds.max() > _NEARLY_FULL * capacity:
        pattern = N_(
            "On this course, beds may only just suffice: about {peak} of {capacity} are needed."
        )
    else:
        pattern = N_(
            "On this course, beds suffice: about {peak} of {capacity} are needed by {end}."
        )
    return _(
        pattern,
        peak=beds_needed(beds.max(), capacity),
        capacity=formats.number(capacity),
        date=formats.date(plan.day(int((beds > capacity).argmax()))),
        end=formats.date(plan.day(plan.days)),
    )
