"""A place's ages and contacts, with a disease's severity by age."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from prokop.data.places.gazetteer import NATION
from prokop.data.sources import ages as downloads
from prokop.models.ages import FIRST_AGES, Ages, grouping, reciprocal


class Severity(NamedTuple):
    """The shares of infections that die and that are admitted, in each band."""

    fatality: tuple[float, ...]
    admission: tuple[float, ...]


# From the Jameel Institute's daedalus.data, averaged over Bangladesh's ages.
COVID = Severity(
    (1.6e-5, 5.2e-5, 5.6e-4, 0.0035, 0.019, 0.052), (1.6e-5, 2.8e-4, 0.021, 0.059, 0.12, 0.17)
)
INFLUENZA_1957 = Severity(
    (6.7e-5, 6.7e-5, 6.7e-5, 0.0012, 0.0068, 0.013), (9e-4, 9e-4, 9e-4, 0.016, 0.092, 0.18)
)
# The nation's shares in 2022 (HDX), and its contacts a day (Prem et al. 2021).
_SHARES = np.array([0.086, 0.257, 0.329, 0.22, 0.062, 0.046])
_OLDEST = 100
_CONTACTS = {"home": 5.45, "school": 1.56, "work": 1.79, "other": 5.88}


def mixes_evenly() -> bool:
    """Without the downloads, every place has the nation's ages and everyone meets everyone alike."""
    return downloads.load() is None


def share_between(place: str, low: float, high: float) -> float:
    """The share of people from one age to under another. A place with no census has the nation's."""
    edges, people = [*FIRST_AGES, _OLDEST], _SHARES
    if survey := downloads.load():
        people = survey.people.get(place, survey.people[NATION])
        edges = [*range(0, 5 * len(people), 5), _OLDEST]
    younger = np.interp([low, high], edges, np.r_[0, people.cumsum()] / people.sum())
    return float(younger[1] - younger[0])


def of(place: str, severity: Severity) -> Ages:
    return _of(place or NATION, severity, mixes_evenly())


@lru_cache(maxsize=16)
def _of(place: str, severity: Severity, _evenly: bool) -> Ages:
    fatality, admission = (np.array(part) / (_SHARES @ part) for part in severity)
    if (survey := downloads.load()) is None:
        even = {
            setting: n * np.tile(_SHARES, (len(_SHARES), 1)) for setting, n in _CONTACTS.items()
        }
        return Ages(_SHARES, even, fatality, admission)
    people = np.append(survey.people[place][:15], survey.people[place][15:].sum())
    contacts = {setting: reciprocal(matrix, people) for setting, matrix in survey.contacts.items()}
    return Ages(grouping(len(people)) @ people / people.sum(), contacts, fatality, admission)
