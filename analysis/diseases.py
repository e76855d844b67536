"""The disease that some settings name. data/diseases.py declares them."""

from prokop.data.diseases import DISEASES, Disease
from prokop.errors import InputError
from prokop.models.parameters import Choice, Settings
from prokop.models.rt.serial_interval import SI_MEAN
from prokop.text import N_, _

DISEASE = Choice("disease", N_("Disease"), {key: d.name for key, d in DISEASES.items()})


def read(settings: Settings) -> Disease:
    return DISEASES[DISEASE.read(settings)]


def serial_interval_of(settings: Settings) -> tuple[float, float]:
    """The mean and SD to use where the settings give none."""
    disease = read(settings)
    if "si_mean" not in disease.unknown:
        return disease.si_mean, disease.si_sd
    if "si_mean" not in settings:
        message = _("For another disease, enter its mean serial interval in days (si_mean).")
        raise InputError(message, "si_mean")
    mean = SI_MEAN.read(settings)
    return mean, round(mean / 2, 2)
