"""The real outbreaks that anyone can open, and how those in one file are read."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from prokop.data import reader
from prokop.data.dataset import Dataset
from prokop.data.places.gazetteer import NATION
from prokop.data.reader.guesses.options import EVERY, NONE
from prokop.data.sources import downloads
from prokop.text import N_


class Example(NamedTuple):
    name: str
    title: str
    disease: str
    credit: str
    limits: tuple[str, ...] = ()
    # For the reader, so that a change in its guesses cannot change the example.
    answers: Mapping[str, str] = {}


_ADMISSIONS_ONLY = N_(
    "Every case is a hospital admission. People who stayed at home are not counted."
)
_CASES_ONLY = N_("The file has no deaths or discharges.")
EXAMPLES = {
    # Its five files are read by data/sources/bangladesh.py.
    downloads.COVID: Example(
        N_("COVID-19, 2020 to 2023"),
        N_("COVID-19 in Bangladesh"),
        "covid-19",
        N_(
            "Districts are from the government's a2i feed, national counts from Johns Hopkins "
            "CSSE, and national tests from Our World in Data."
        ),
    ),
    downloads.DENGUE_YEARS: Example(
        N_("Dengue, 2022 to 2026"),
        N_("Dengue admissions in Bangladesh (DGHS)"),
        "dengue",
        N_(
            "Counts are from the Directorate General of Health Services (DGHS), as kept in "
            "nafi001/dengue-dashboard-v4 on GitHub."
        ),
        (
            _ADMISSIONS_ONLY,
            _CASES_ONLY,
            N_(
                "The totals for 2022 to 2024 are within 0.6% of DGHS's own. A single day can "
                "differ from other copies by several hundred cases."
            ),
        ),
        {
            "date_column": "date",
            "date_order": "mdy",
            "cases_column": "confirm_dengue",
            "counts": "new",
            "series_place": NATION,
        },
    ),
    downloads.DENGUE_DIVISIONS: Example(
        N_("Dengue by division, 2023"),
        N_("Dengue admissions by division (DGHS)"),
        "dengue",
        N_(
            "Counts are from the Directorate General of Health Services (DGHS), as kept in "
            "nayeemlab/Dengue-Geographical-Shift on GitHub."
        ),
        (_ADMISSIONS_ONLY, _CASES_ONLY, N_("Counts on Fridays are about 30% lower.")),
        {
            "date_column": "Date",
            "date_order": "mdy",
            "region_column": "Location",
            "places": "divisions",
            "cases_column": "Cases",
            "counts": "new",
        },
    ),
    downloads.DENGUE: Example(
        N_("Dengue, 2023"),
        N_("Dengue admissions in Bangladesh (DGHS)"),
        "dengue",
        N_(
            "Counts are from the Directorate General of Health Services (DGHS), as kept in "
            "Al-AminLAB/Health_Datasets on GitHub."
        ),
        (
            _ADMISSIONS_ONLY,
            N_(
                "Recoveries are discharges. Some were reported late, so the number in hospital, "
                "which is worked out from them, jumps."
            ),
            N_("Three days have no count. They are missing, not zero."),
            N_("The file stops on 12 September 2023, while the outbreak was still going on."),
        ),
        {
            "sheet": EVERY,
            "sheets_are": "one",
            "cases_column": "Cases",
            "deaths_column": "Deaths",
            "recovered_column": "Recovered",
            "counts": "new",
            "series_place": NATION,
        },
    ),
    downloads.MEASLES: Example(
        N_("Measles, 2026"),
        N_("Suspected measles in Bangladesh (DGHS)"),
        "measles-vink",
        N_(
            "Counts are from press releases of the Directorate General of Health Services (DGHS), "
            "as kept in khalilurrrahmanridoykhan/bangladesh-measles-2026 on GitHub."
        ),
        (
            N_("Cases are suspected cases, which admissions follow. One in eight was confirmed."),
            N_("The first value is the total up to 2 April 2026, and is not one day's count."),
            N_("The total was revised down on 18 May 2026, which shows as a negative count."),
            N_("The file's deaths are mostly empty and once swapped, so they are left out."),
        ),
        {
            "cases_column": "Suspected Cases (Cumulative)",
            "admissions_column": "Hospitalized (Cumulative)",
            "recovered_column": "Recovered (Cumulative)",
            "deaths_column": NONE,
            "counts": "cumulative",
            "opening": "stock",
            "series_place": NATION,
        },
    ),
}


def load(key: str, path: Path) -> Dataset:
    """The populations are the gazetteer's, even where the file has its own."""
    example = EXAMPLES[key]
    reading = reader.read(path.read_bytes(), dict(example.answers))
    return Dataset("example", reading.counts, key, disease=example.disease)


def key_of(dataset: Dataset) -> str | None:
    return {"bangladesh": downloads.COVID, "example": dataset.name}.get(dataset.kind)
