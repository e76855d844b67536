"""Each series that a column can hold, declared once.

`Counts`, the reader's flags and controls, the checks and the Data tab all read this table.
"""

from math import inf
from typing import NamedTuple

from prokop.text import N_


class Role(NamedTuple):
    title: str
    noun: str  # As it stands within a sentence.
    # Single words that name it in a heading. A Bangla word also matches with an ending.
    words: str = ""
    # For a kind of case: a regular expression for its heading, and one for the other cases' heading.
    heading: str = ""
    other_cases: str = ""
    # People present on a day, which cannot be added up over days as new counts can.
    is_census: bool = False
    most_per_case: float = inf  # More than this means that a column was misread.
    always_printed: bool = False


ROLES = {
    "cases": Role(
        N_("Cases"),
        N_("cases"),
        (
            "case cases confirmed positive positives detected infected infection infections patient "
            "patients incidence notified admitted admissions admission শনাক্ত সনাক্ত আক্রান্ত রোগী "
            "সংক্রম কেস ভর্তি পজিটিভ নিশ্চিত notifications confirm caso casos cas confirmados "
            "confirmado confirmes confirmés positivos positifs notificados contagios casi positivi "
            "kasus"
        ),
        always_printed=True,
    ),
    "deaths": Role(
        N_("Deaths"),
        N_("deaths"),
        (
            "death deaths dead died deceased fatalities fatal মৃত মারা muertes muertos fallecidos "
            "fallecido defunciones obitos obito óbito mortes deces décès décédé killed fatality "
            "decesos fallecimientos deceduti decessi meninggal todesfall todesfaelle todesfälle"
        ),
        most_per_case=1,
        always_printed=True,
    ),
    "recovered": Role(
        N_("Recoveries"),
        N_("recoveries"),
        (
            "recovered recoveries recovery cured discharged healed সুস্থ ছাড়পত্র recuperados gueris "
            "guéris recover altas released discharges guariti sembuh"
        ),
        most_per_case=2,  # Some fell ill before the file begins.
        always_printed=True,
    ),
    "tests": Role(
        N_("Tests"),
        N_("tests"),
        (
            "test tests tested testing sample samples specimens পরীক্ষা নমুনা টেস্ট pruebas testes "
            "tamponi"
        ),
        always_printed=True,
    ),
    # These three share their words, so reader/values/headings.py tells them apart together.
    "admissions": Role(N_("Admissions"), N_("admissions")),
    "in_hospital": Role(N_("In hospital"), N_("people in hospital"), is_census=True),
    "in_icu": Role(N_("In intensive care"), N_("people in intensive care"), is_census=True),
    "imported": Role(
        N_("Imported cases"),
        N_("imported cases"),
        heading=r"(?<!non )\bimport(ed|ad[oa]s|[eé]s)\b|travel (related|associated)|বিদেশ ?ফেরত",
        other_cases=r"local|domestic|indigenous|aut[oó]ch?t|non.?imported|স্থানীয়",
        most_per_case=1,
    ),
}
SERIES = tuple(ROLES)
CENSUSES = tuple(name for name, role in ROLES.items() if role.is_census)
