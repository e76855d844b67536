"""The sliders of a plan: the length, start and strength of its disease's main measure."""

from dataclasses import replace

from prokop.analysis.scenarios import timeline
from prokop.data.diseases import DISEASES, Disease
from prokop.errors import InputError
from prokop.models import seird
from prokop.models.forecast.network import WEEKS_AHEAD
from prokop.models.measures import LOCKDOWN_DAYS, LOCKDOWN_START, LOCKDOWN_STRENGTH
from prokop.models.parameters import Parameter, Settings, declare
from prokop.text import _

ISOLATION = seird.PARAMETERS["isolation"]
_LOCKDOWN = (
    replace(LOCKDOWN_DAYS, curve=3),
    replace(LOCKDOWN_START, low=0, high=7 * WEEKS_AHEAD),
    replace(LOCKDOWN_STRENGTH, default=0.4),
)


def of(disease: Disease) -> dict[str, Parameter]:
    """As they stand, the measure does nothing: it has no length, or as a campaign reaches nobody."""
    return declare(*of_kind(disease.measures[0]), *[ISOLATION] * ("isolation" in disease.measures))


def of_kind(kind: str) -> tuple[Parameter, ...]:
    if kind == "lockdown":
        return _LOCKDOWN
    start, days, strength = timeline.declared(kind, kind)
    start = replace(start, low=0, high=7 * WEEKS_AHEAD)
    if kind == "vaccination":
        return replace(strength, default=0), replace(days, high=7 * WEEKS_AHEAD, curve=1), start
    return replace(days, default=0, curve=3), start, strength


KEYS = tuple({key: None for disease in DISEASES.values() for key in of(disease)})


def refuse_unfit(disease: Disease, settings: Settings) -> None:
    """A measure that cannot act on the disease must not be shown to work, or be passed over."""
    own = of(disease)
    for key in (key for key in KEYS if key in settings and key not in own):
        if settings[key].strip() != "0":
            message = _(
                "{key} is no lever for {disease}. Use {levers}, or add one of these as measure1: "
                "{kinds}.",
                key=key,
                disease=_(disease.name),
                levers=", ".join(own),
                kinds=", ".join(disease.measures),
            )
            raise InputError(message, key)
