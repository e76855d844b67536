"""Networks that were trained without the data set that they are scored on."""

from functools import cache

from prokop.data.sources import downloads
from prokop.training import corpus, examples, fitting

FLU, STATES = "us_flu_as_reported.csv.gz", "us_covid_hospitals.csv"
AMERICAS, SRI_LANKA = "dengue_countries_americas.csv", "sri_lanka_dengue.csv"
SAN_JUAN, IQUITOS, SINGAPORE = "dengue_san_juan.csv", "dengue_iquitos.csv", "dengue_singapore.csv"
ENGLAND, US_MEASLES = "measles_england_wales.csv", "measles_us_2025.csv"
# To save time, one training leaves out several data sets. The two cities lie in the Americas.
_TOGETHER = (
    (AMERICAS, SAN_JUAN, IQUITOS, STATES),
    (SRI_LANKA, ENGLAND),
    (FLU, SINGAPORE, US_MEASLES),
)


@cache
def outbreaks(folder):
    return corpus.from_folder(folder) | corpus.countries(downloads.locate())


def networks_without(name, folder):
    return _trained(next(names for names in _TOGETHER if name in names), folder)


@cache
def _examples(folder):
    return examples.of_each(outbreaks(folder))


@cache
def _trained(without, folder):
    kept = (found for name, found in _examples(folder).items() if name not in without)
    return fitting.fit_all(examples.with_simulations(kept))
