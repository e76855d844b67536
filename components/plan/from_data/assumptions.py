"""The values that a plan from data rests on, each with where it came from."""

from dataclasses import replace

import numpy as np

from prokop.analysis.plan import hospital_rates
from prokop.analysis.plan.data_plan import DataPlan
from prokop.analysis.plan.plans import POPULATION
from prokop.analysis.scenarios.observed import REPORTING
from prokop.analysis.scenarios.scenario import SPREAD
from prokop.analysis.trends import rt
from prokop.components.plan import other_disease, parts
from prokop.components.plan.from_data import answer
from prokop.components.visit import Visit
from prokop.components.widgets import Children, note, row
from prokop.data.dataset import Dataset
from prokop.data.diseases import ASSUMPTION
from prokop.models.parameters import Parameter
from prokop.models.rt.serial_interval import SI_MEAN, SI_SD
from prokop.text import N_, _, formats

_STRENGTH_SPREAD = replace(SPREAD, name=N_("Uncertainty of strengths"), help="")


def layout(visit: Visit, plan: DataPlan) -> list[Children]:
    said = [
        plan.start.calendar_note,
        _(
            "“Beds” includes intensive care. The forecast includes the usual reactions "
            "of people and governments."
        ),
    ]
    if "isolation" in plan.kinds:
        said.append(
            _(
                "For isolation, we assume that {share} of transmission comes before symptoms, and "
                "the rest over about {days}.",
                share=formats.percent(plan.disease.before_symptoms),
                days=formats.days(plan.disease.infectious_days),
            )
        )
    boxes = parts.assumption_boxes(_values(plan, visit.dataset))
    return [row(other_disease.picker(visit)), *boxes, note(" ".join(said))]


def admissions(plan: DataPlan) -> str:
    """What turns cases into beds."""
    share, stay = (plan.start.rates[key] for key in ("hospital_share", "hospital_days"))
    return _(
        "We take {share} of cases to be admitted, for {n} days.",
        share=formats.percent(float(np.median(share.value))),
        n=formats.plain(float(np.median(stay.value)), 2),
    )


def _values(plan: DataPlan, dataset: Dataset) -> list[tuple[Parameter, float | None, str]]:
    found: list[tuple[Parameter, float | None, str]] = []
    for key, parameter in hospital_rates.PARAMETERS.items():
        value, source, _doubt = (part[0] for part in plan.start.rates[key])
        rounded = round(value) if key == "in_hospital" else formats.significant(round(value, 6), 3)
        found.append((parameter, float(rounded), _source(plan, dataset, key, source)))
    reported = _("not known")
    if plan.reported:
        low, high = map(formats.percent, plan.reported)
        reported = _("{low} to {high}", low=low, high=high)
    people, method = dataset.populations.get(plan.place), rt.Method.read(plan.settings)
    unknown = _("not known, so immunity does not slow the outbreak")
    found += [
        (REPORTING, None, reported),
        (POPULATION, people, _("from the data") if people else unknown),
        (_STRENGTH_SPREAD, SPREAD.default, _(ASSUMPTION)),
        (SI_MEAN, method.si_mean, _(plan.disease.source)),
        (SI_SD, method.si_sd, _(ASSUMPTION if plan.disease.unknown else plan.disease.source)),
    ]
    entered = _(hospital_rates.SOURCES["user"])
    return [
        (p, p.read(plan.settings), entered) if p.key in plan.settings else (p, value, source)
        for p, value, source in found
    ]


def _source(plan: DataPlan, dataset: Dataset, key: str, source: str) -> str:
    if source == "disease" or (key == "hospital_share" and plan.disease.cases_are_admissions):
        return _(plan.disease.care[key].source)
    if (key, source) == ("in_hospital", "place") and not answer.own_counts(plan, dataset).has(key):
        return _("admissions less discharges and deaths")
    return _(hospital_rates.SOURCES[source])
