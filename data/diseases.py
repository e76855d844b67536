"""Each disease, declared once. The reader, Rt, plans and their wording all read this."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple
from unicodedata import normalize

from prokop.arrays import Array
from prokop.text import N_

ASSUMPTION = N_("assumption")


class Figure(NamedTuple):
    value: float
    source: str = ASSUMPTION


class Vaccine(NamedTuple):
    """One dose, in a campaign."""

    protection: Figure = Figure(0.85)
    wait: Figure = Figure(14)  # Days.
    ages: tuple[float, float] = (0, 100)  # An assumption: from one age, to under another.


class Cluster(NamedTuple):
    """So many cases in one place, within so many weeks, are already an outbreak."""

    cases: int
    weeks: int
    source: str = ASSUMPTION


@dataclass(frozen=True)
class Disease:
    name: str
    # What a file's name or headings call it, in lower case.
    words: str
    si_mean: float
    si_sd: float
    source: str  # Of the serial interval.
    # Kinds of measure that act on it. The first gets the Plan tab's sliders.
    measures: tuple[str, ...]
    fatality: Figure
    hospital_share: Figure
    hospital_days: Figure
    report_delay: Figure
    death_delay: Figure
    admission_delay: Figure = field(default=Figure(1))
    icu_share: Figure = field(default=Figure(0.05))
    icu_days: Figure = field(default=Figure(5))
    # The range of the share of infections reported. None where nobody knows who can still catch it.
    reported: tuple[float, float] | None = None
    # For isolation, and assumptions: what spreads before symptoms, and for how long after them.
    before_symptoms: float = 0.0
    infectious_days: float = 5.0
    # An assumption: nearly all cases are reported within so many days of falling ill.
    days_to_report: int = 7
    # It comes back at about the same time each year, so earlier years are a guide.
    seasonal: bool = False
    cluster: Cluster | None = None
    vaccine: Vaccine = field(default=Vaccine())
    # The papers' figures, the presets and the checks on patients in the US hold for it alone.
    is_covid: bool = False
    # The words for a wider illness that is counted in its place, such as influenza-like illness.
    syndrome: str = ""
    # The values that the user or the data must give.
    unknown: tuple[str, ...] = ()

    @property
    def care(self) -> Mapping[str, Figure]:
        """By the keys of `plan.hospital_rates.PARAMETERS`."""
        return {key: value for key, value in vars(self).items() if isinstance(value, Figure)}

    @property
    def cases_are_admissions(self) -> bool:
        return self.hospital_share.value == 1

    def left_by_isolation(self, rate: Array) -> Array:
        return self.before_symptoms + (1 - self.before_symptoms) / (1 + self.infectious_days * rate)


_CONTACT = ("lockdown", "distancing", "masks", "isolation")
_FERGUSON = N_("Ferguson et al. (2020)")
_COVID = Disease(
    N_("COVID-19"),
    "covid covid19 coronavirus কোভিড করোনা করোনায়",
    4,
    2.9,
    N_("The mean is the Rt paper's, from Du et al. (2020); the SD is from Nishiura et al. (2020)."),
    _CONTACT,
    fatality=Figure(0.0144, N_("Bangladesh to March 2023, Johns Hopkins CSSE")),
    hospital_share=Figure(0.16, N_("DGHS's admissions, 2020 to 2022")),
    hospital_days=Figure(10.4, _FERGUSON),
    icu_share=Figure(0.3, _FERGUSON),
    icu_days=Figure(10, _FERGUSON),
    report_delay=Figure(7),
    admission_delay=Figure(1, N_("Bangladesh's counts, 2020 to 2022")),
    death_delay=Figure(8, N_("Bangladesh's counts, 2020 to 2022")),
    # Surveys of antibodies in 2020 and 2021 imply that 1 to 2% of infections were reported.
    reported=(0.007, 0.04),
    before_symptoms=0.5,
    is_covid=True,
)
_MEASLES = Disease(
    N_("Measles"),
    "measles rubeola sarampion sarampión sarampo rougeole হাম হামে হামের",
    11.7,
    3,
    N_("The mean is from Vink et al. (2014); the SD is our assumption."),
    ("vaccination", "isolation"),
    fatality=Figure(0.005, N_("DGHS's suspected cases, 2026")),
    hospital_share=Figure(0.85, N_("DGHS's suspected cases, 2026")),
    hospital_days=Figure(3.8, N_("fitted to DGHS's national counts")),
    report_delay=Figure(14),
    admission_delay=Figure(0),
    death_delay=Figure(5),
    before_symptoms=0.5,
    infectious_days=4,
    cluster=Cluster(5, 4, N_("MSF's measles guide")),
    vaccine=Vaccine(ages=(0.5, 5)),
)
DISEASES = {
    "covid-19": _COVID,
    "dengue": Disease(
        N_("Dengue"),
        "dengue denv ডেঙ্গু ডেঙ্গুতে",
        15,
        5,
        N_(
            "The mean is the generation time in Lessler and Salje's IDSpatialStats; the SD is our "
            "assumption. Both vary with temperature."
        ),
        ("mosquito_control",),
        fatality=Figure(0.005, N_("DGHS's admissions, 2022 to 2024")),
        hospital_share=Figure(1, N_("DGHS counts admissions as cases")),
        hospital_days=Figure(3.7, N_("fitted to DGHS's national counts")),
        report_delay=Figure(9, N_("assumption: 6 days of incubation, and 3 to reach hospital")),
        admission_delay=Figure(0),
        death_delay=Figure(2),
        icu_share=Figure(0.03),
        icu_days=Figure(3),
        seasonal=True,
    ),
    "measles-vink": _MEASLES,
    "cholera": Disease(
        N_("Cholera"),
        "cholera colera cólera choléra কলেরা",
        5,
        4,
        N_("An assumption, after a figure quoted from Kahn et al. (2019)."),
        ("safe_water", "vaccination"),
        fatality=Figure(0.01),
        hospital_share=Figure(0.5),
        hospital_days=Figure(2),
        report_delay=Figure(2.4),
        admission_delay=Figure(0),
        death_delay=Figure(1),
        icu_share=Figure(0.02),
        icu_days=Figure(2),
        days_to_report=3,
        cluster=Cluster(5, 1),
        vaccine=Vaccine(
            Figure(0.4, N_("assumption, after a figure quoted from Qadri et al. (2016)")),
            ages=(1, 100),
        ),
        syndrome="awd",
        seasonal=True,
    ),
    "influenza": Disease(
        N_("Influenza"),
        "influenza flu flusight fluview flunet gripe grippe ইনফ্লুয়েঞ্জা",
        2.6,
        1.5,
        N_("From Ferguson et al. (2005), as given in EpiEstim."),
        ("distancing", "masks", "isolation", "vaccination", "lockdown"),
        vaccine=Vaccine(Figure(0.5)),
        fatality=Figure(0.002),
        hospital_share=Figure(0.05),
        hospital_days=Figure(5),
        report_delay=Figure(4),
        death_delay=Figure(7),
        icu_share=Figure(0.15),
        before_symptoms=0.3,
        infectious_days=2,
        syndrome="ili",
        seasonal=True,
    ),
    "mpox": Disease(
        N_("Mpox"),
        "mpox monkeypox mpx mpxv এমপক্স মাঙ্কিপক্স",
        8.5,
        5,
        N_("An assumption, after figures quoted from Madewell et al. (2022)."),
        ("vaccination", "isolation"),
        fatality=Figure(0.005),
        hospital_share=Figure(0.08),
        hospital_days=Figure(7),
        report_delay=Figure(13),
        death_delay=Figure(14),
        before_symptoms=0.2,
        infectious_days=7,
        days_to_report=14,
        cluster=Cluster(2, 3),
    ),
    "nipah": Disease(
        N_("Nipah"),
        "nipah নিপাহ নিপা",
        12.7,
        3,
        N_("An assumption, after figures quoted from Nikolay et al. (2019)."),
        ("infection_control", "isolation"),
        fatality=Figure(0.71, N_("assumption, after a figure quoted from Luby et al. (2009)")),
        hospital_share=Figure(0.95),
        hospital_days=Figure(7),
        report_delay=Figure(13),
        admission_delay=Figure(0),
        death_delay=Figure(3),
        icu_share=Figure(0.6),
        cluster=Cluster(1, 4),
    ),
    "other": Disease(
        N_("Other: enter its values"),
        "",
        0,
        0,
        N_("As you entered it."),
        (
            "distancing",
            "isolation",
            "vaccination",
            "infection_control",
            "safe_water",
            "mosquito_control",
        ),
        fatality=Figure(0.01),
        hospital_share=Figure(0.2),
        hospital_days=Figure(5),
        report_delay=Figure(7),
        death_delay=Figure(7),
        before_symptoms=0.25,
        unknown=("si_mean", "fatality", "hospital_share", "hospital_days"),
    ),
    "covid-19-nishiura": replace(
        _COVID,
        name=N_("COVID-19 (Nishiura)"),
        si_mean=4.7,
        source=N_("From Nishiura et al. (2020)."),
    ),
    "measles": replace(
        _MEASLES,
        name=N_("Measles (Groendyke)"),
        si_mean=14.9,
        si_sd=3.9,
        source=N_("From Groendyke et al. (2011), as given in EpiEstim."),
    ),
    "sars": Disease(
        N_("SARS (2003)"),
        "sars",
        8.4,
        3.8,
        N_("From Lipsitch et al. (2003), as given in EpiEstim."),
        ("infection_control", "isolation", "distancing", "masks", "lockdown"),
        fatality=Figure(0.1),
        hospital_share=Figure(0.95),
        hospital_days=Figure(20),
        report_delay=Figure(9),
        death_delay=Figure(20),
        icu_share=Figure(0.25),
        icu_days=Figure(12),
        cluster=Cluster(1, 3),
    ),
}
# Illnesses that have no values here. The reader knows them so that it never adds two diseases.
_OTHER_ILLNESSES = (
    "diarrhoea diarrhea ডায়রিয়া, malaria paludisme ম্যালেরিয়া, chikungunya chikv চিকুনগুনিয়া, "
    "varicella chickenpox, typhoid টাইফয়েড, pneumonia নিউমোনিয়া, ebola evd, influenzae, zika, rsv, "
    "sari, rubella, mumps, diphtheria, pertussis, hepatitis, meningitis, polio, tetanus, mers, "
    "tuberculosis, leptospirosis, salmonellosis, shigellosis, norovirus, rotavirus, anthrax, rabies"
)
# Names of several words, or of a family, as the one word that the tables have.
_RESPELLINGS = {
    r"sars[ _-]?cov[ _-]?2?": "covid",
    r"mers[ _-]?(corona(virus)?|cov)": "mers",
    r"corona(?![a-z])": "covid",
    r"(?<![a-z\d])h\d\d?n\d(?!\d)": "influenza",
}
_SHORT_WORD = 4  # Letters. Such a word can turn up by chance within a longer one.
_LINES = [
    *_OTHER_ILLNESSES.split(", "),
    *(line for disease in DISEASES.values() for line in (disease.words, disease.syndrome)),
]
# Each word, and the first word for the same illness.
WORDS = {word: line.split()[0] for line in _LINES for word in normalize("NFC", line).split()}
_ANY_WORD = re.compile(
    "|".join(
        word if len(word) > _SHORT_WORD else rf"(?<![a-z\u0980-\u09ff]){word}(?![a-z\u0980-\u09ff])"
        for word in sorted(WORDS, key=len, reverse=True)
    )
)


def named_by(word: str) -> str:
    """The illness that one lower-case word names, or "" for none."""
    return WORDS.get(word, "")


def in_single_words(text: str) -> str:
    for pattern, word in _RESPELLINGS.items():
        text = re.sub(pattern, word, text, flags=re.IGNORECASE)
    return text


def suggest(*texts: str) -> str | None:
    """The one disease that the first telling text names, such as a file's name or its headings."""
    keys = {
        named_by(line.partition(" ")[0]): key
        for key, disease in reversed(DISEASES.items())
        for line in filter(None, (disease.words, disease.syndrome))
    }
    for text in texts:
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", in_single_words(normalize("NFC", text[:5000])))
        named = {keys.get(WORDS[word]) for word in _ANY_WORD.findall(spaced.casefold())} - {None}
        if len(named) == 1:
            return named.pop()
    return None
