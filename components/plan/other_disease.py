"""Choosing the plan's disease, and entering the values of one that is not listed."""

from dash import html

from prokop.analysis.diseases import DISEASE
from prokop.analysis.plan import campaign, hospital_rates
from prokop.analysis.plan.plans import MEASURE_KEYS
from prokop.analysis.plan.scenario_file import SERIAL_INTERVAL
from prokop.analysis.scenarios.observed import REPORTING
from prokop.components import controls, links
from prokop.components.visit import Visit
from prokop.components.widgets import Children, action, headline, note, row, warning
from prokop.data.diseases import Disease
from prokop.errors import InputError
from prokop.models.rt.serial_interval import SI_MEAN, SI_SD
from prokop.text import _

ASKED = {
    p.key: p
    for p in (
        SI_MEAN,
        SI_SD,
        *(
            hospital_rates.PARAMETERS[key]
            for key in ("fatality", "hospital_share", "hospital_days")
        ),
    )
}
# What is true of one disease must not follow the visitor to the next.
_OF_ONE_DISEASE = (
    *MEASURE_KEYS,
    *links.BESIDE_THE_PLAN,
    *campaign.PARAMETERS,
    *SERIAL_INTERVAL,
    *hospital_rates.PARAMETERS,
    REPORTING.key,
)


def name(disease: Disease) -> str:
    return _("Another disease") if disease.unknown else _(disease.name)


def picker(visit: Visit) -> Children:
    chosen = DISEASE.read(visit.rt_settings)
    return controls.choice(DISEASE, chosen, redraws=True, resets=_OF_ONE_DISEASE)


def form(visit: Visit, problem: InputError) -> Children:
    boxes = [controls.number_box(p, _entered(visit, key)) for key, p in ASKED.items()]
    hint = _(
        "Give times in days, and shares as fractions, such as 0.02 for 2%. You may leave out "
        "the SD, which is then half the mean, and any value that your data tells."
    )
    return [
        headline(_("Enter this disease's values to make its plan.")),
        warning(str(problem)),
        html.Div(boxes, className="assumptions"),
        note(hint),
        row(action(_("Make the plan"), {}, primary=True, to_top=True), picker(visit)),
    ]


def _entered(visit: Visit, key: str) -> float | None:
    try:
        return ASKED[key].read(visit.rt_settings) if key in visit.rt_settings else None
    except InputError:
        return None
