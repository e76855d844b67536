"""A vaccination campaign: how well it protects, and how many doses it needs."""

from dataclasses import dataclass, replace

from prokop.analysis.scenarios import ages
from prokop.data.diseases import Disease
from prokop.errors import InputError
from prokop.models.measures import Measure
from prokop.models.parameters import Parameter, Settings, declare
from prokop.text import N_, _

# The usual values of all but the wastage are the disease's.
PARAMETERS = declare(
    Parameter("campaign_age_from", N_("From age"), 0, 100, 0, N_("years")),
    Parameter("campaign_age_under", N_("Under age"), 0, 100, 100, N_("years")),
    Parameter("campaign_wastage", N_("Doses wasted"), 0, 0.9, 0.1, reads_as="percent"),
    Parameter("campaign_protection", N_("Protection"), 0, 1, 0, reads_as="percent"),
    Parameter("campaign_wait", N_("Protects after"), 0, 84, 0, N_("days")),
)


@dataclass(frozen=True)
class Campaign:
    """Its fields are in the order of PARAMETERS."""

    age_from: float
    age_under: float
    wastage: float
    protection: float
    wait: float

    @classmethod
    def read(cls, disease: Disease, settings: Settings) -> "Campaign":
        vaccine = disease.vaccine
        usual = (*vaccine.ages, None, vaccine.protection.value, vaccine.wait.value)
        given = {key: value for key, value in settings.items() if value.strip()}
        found = cls(*(p.read(given, u) for p, u in zip(PARAMETERS.values(), usual, strict=True)))
        if found.age_under <= found.age_from:
            key = "campaign_age_under" if "campaign_age_under" in given else "campaign_age_from"
            raise InputError(_("The campaign's upper age must be above its lower age."), key)
        return found

    def protect(self, measure: Measure) -> Measure:
        if measure.kind != "vaccination":
            return measure
        return replace(measure, protection=self.protection, wait=self.wait)

    def doses(self, place: str, people: float, coverage: float) -> float:
        """One each. Nobody knows who is already protected, so they get a dose too."""
        eligible = people * ages.share_between(place, self.age_from, self.age_under)
        return eligible * coverage / (1 - self.wastage)
