"""The Rt paper (Hridoy et al. 2020)."""

import datetime as dt

import numpy as np
import pandas as pd

from prokop.analysis.reproduce.verdicts import Row, compared
from prokop.analysis.trends import rt, rt_summaries
from prokop.data.dataset import Dataset
from prokop.data.places.gazetteer import NATION
from prokop.data.sources.bangladesh import FIRST_CASE
from prokop.models.rt import bettencourt_ribeiro
from prokop.text import _, formats

_PAPER = "Rt"
METHOD = rt.Method("bettencourt-ribeiro")
# fmt: off
WEEKLY_MEANS = (2.58, 1.66, 1.41, 2.20, 1.74, 1.25, 1.18, 1.14, 1.22, 1.23, 1.10, 1.16, 1.09, 1.06,
                1.02, 0.95, 0.93, 0.97)
WEEKLY_LOWER = (1.06, 0.68, 0.44, 1.62, 1.43, 1.02, 0.97, 0.95, 1.05, 1.08, 0.96, 1.04, 0.98, 0.96,
                0.92, 0.85, 0.82, 0.86)
WEEKLY_UPPER = (4.68, 2.71, 2.37, 2.82, 2.06, 1.50, 1.41, 1.34, 1.40, 1.39, 1.24, 1.28, 1.20, 1.17,
                1.13, 1.05, 1.04, 1.09)
BAND_DATE = dt.date(2020, 5, 30)
BANDS = {
    (1.00, 1.10): ("Narsingdi", "Kishoreganj", "Barishal", "Jhenaidah"),
    (1.11, 1.20): ("Tangail", "Jamalpur", "Jashore", "Narayanganj", "Chuadanga", "Barguna", "Dhaka",
                   "Kurigram", "Habiganj", "Rangpur", "Sherpur", "Mymensingh", "Magura", "Lakshmipur",
                   "Chandpur", "Gaibandha", "Brahmanbaria", "Narail", "Netrakona", "Joypurhat",
                   "Shariatpur"),
    (1.21, 1.30): ("Munshiganj", "Madaripur", "Rajshahi", "Nilphamari", "Thakurgaon", "Gopalganj",
                   "Chattogram", "Natore", "Patuakhali", "Pabna", "Lalmonirhat", "Moulvibazar",
                   "Dinajpur", "Kushtia", "Manikganj", "Sunamganj", "Gazipur", "Rajbari", "Khulna"),
    (1.31, 1.52): ("Pirojpur", "Chapainawabganj", "Cumilla", "Panchagarh", "Rangamati", "Satkhira",
                   "Bhola", "Bogura", "Faridpur", "Naogaon", "Sirajganj", "Bagerhat", "Feni",
                   "Meherpur", "Bandarban", "Noakhali", "Cox's Bazar", "Sylhet"),
}
# fmt: on


def national_days(dataset: Dataset) -> pd.DataFrame:
    """The paper's run: the nation, with nothing after 21 July 2020 and no estimate withheld."""
    counts = dataset.nation.between(FIRST_CASE, dt.date(2020, 7, 21))
    # Its Rt starts with the cases of 14 March, and its growth factor on 8 March.
    cases = np.where(counts.dates[:, None] < np.datetime64("2020-03-13"), np.nan, counts.cases)
    days = rt_summaries.by_day(counts, bettencourt_ribeiro.estimate(cases, fewest_cases=0), NATION)
    days.loc[days.index < "2020-03-14", ["rt", "lower", "upper"]] = np.nan
    return days


def district_bands(dataset: Dataset) -> pd.DataFrame:
    """Each district's published band for 30 May 2020, and our estimate by the same method."""
    counts = dataset.places
    found = rt.estimate(counts, METHOD)
    ours = dict(zip(counts.regions, found.rt[counts.day(BAND_DATE)], strict=True))
    rows = {name: (*band, ours[name]) for band, names in BANDS.items() for name in names}
    table = pd.DataFrame.from_dict(rows, orient="index", columns=["low", "high", "ours"])
    return table.assign(inside=table["ours"].round(2).between(table["low"], table["high"]))


def national_rows(dataset: Dataset) -> list[Row]:
    days = national_days(dataset)
    return [*_week_rows(days), *_phase_rows(days, dataset)]


def _week_rows(days: pd.DataFrame) -> list[Row]:
    weeks = rt_summaries.by_week(days).iloc[1 : len(WEEKLY_MEANS) + 1]
    why = _("the first weeks hang on how the first few cases are treated, which the paper omits")
    found = [
        compared(
            _PAPER, _("Mean Rt, week {n}", n=formats.number(week)), *pair, within=0.03, why=why
        )
        for week, pair in enumerate(zip(WEEKLY_MEANS, weeks["rt"], strict=True), 1)
    ]
    ends = weeks[["lower", "upper"]].to_numpy() - np.column_stack([WEEKLY_LOWER, WEEKLY_UPPER])
    quantity = _("Largest gap in the 90% interval's ends, weeks 4 to 18")
    return [*found, compared(_PAPER, quantity, 0, np.abs(ends[3:]).max(), within=0.03, why=why)]


def _phase_rows(days: pd.DataFrame, dataset: Dataset) -> list[Row]:
    before, *later = dataset.phases
    phases = rt_summaries.by_phase(days, [before._replace(first=FIRST_CASE), *later])
    published = zip((2.25, 1.61, 1.18, 1.02), (0.66, 1.16, 1.07, 1.02), strict=True)
    why = _("this phase includes the first weeks")
    found = []
    for (name, ours), (mean, growth) in zip(phases.iterrows(), published, strict=True):
        phase = _(str(name))
        found += [
            compared(
                _PAPER, _("Mean Rt: {phase}", phase=phase), mean, ours["mean"], within=0.03, why=why
            ),
            compared(
                _PAPER,
                _("Mean growth factor: {phase}", phase=phase),
                growth,
                ours["growth"],
                why=why,
            ),
        ]
    below = (days["rt"][days.index >= "2020-05-01"].round(2) < 1).sum()
    growth_factor = days["growth"][pd.Timestamp(2020, 4, 3)]
    return [
        *found,
        compared(_PAPER, _("Days with Rt below 1, from May on"), 20, below),
        compared(_PAPER, _("Growth factor on 3 April 2020"), 2.5, growth_factor),
    ]


def district_rows(dataset: Dataset) -> list[Row]:
    bands = district_bands(dataset)
    why = _(
        "its district series is not public, and ours holds only 37% of May's cases; {n} districts "
        "have no estimate",
        n=formats.number(bands["ours"].isna().sum()),
    )
    quantity = _("Districts in their published band on 30 May 2020")
    return [compared(_PAPER, quantity, len(bands), bands["inside"].sum(), why=why)]
