import datetime as dt

import numpy as np
import pytest

from prokop.analysis import tables
from prokop.data import reader
from prokop.data.reader.guesses.findings import Question
from prokop.data.reader.values.headings import heading

NEW = np.array([31, 25, 40, 28, 35, 22, 38, 30, 27, 41, 33, 24, 36, 29])
RISING = 100 + np.cumsum(NEW // 4)


def read(columns, every=1, regions="A"):
    rows = [
        f"{dt.date(2024, 1, 13) + dt.timedelta(every * day)},{region},{','.join(map(str, values))}"
        for region in regions
        for day, values in enumerate(zip(*columns.values(), strict=True))
    ]
    content = "\n".join([f"date,region,{','.join(columns)}", *rows])
    return reader.read(content.encode()).counts


@pytest.mark.parametrize(
    ("series", "titles"),
    [
        ("admissions", "admissions|Total admitted|New hospitalisations|নতুন ভর্তি|হাসপাতালে ভর্তি"),
        ("in_hospital", "in_hospital|Currently admitted|hosp_patients|বর্তমানে ভর্তি|চিকিৎসাধীন"),
        ("in_icu", "in_icu|ICU patients|inIcuCurrently|ICU beds occupied|আইসিইউতে চিকিৎসাধীন"),
        (None, "hospitalised|ICU beds|ICU admissions|Admission rate|Deaths in hospital"),
    ],
)
def test_headings(series, titles):
    assert {heading(title).special_series for title in titles.split("|")} == {series}


def test_beside_running_totals_admissions_are_differenced_and_a_census_is_not():
    counts = read(
        {
            "total cases": 3 * NEW.cumsum(),
            "total admitted": NEW.cumsum(),
            "currently admitted": RISING,
        }
    )
    assert counts.cases[:, 0].tolist() == (3 * NEW).tolist()
    assert counts.daily("admissions")[:, 0].tolist() == NEW.tolist()
    assert counts.daily("in_hospital")[:, 0].tolist() == RISING.tolist()


def test_a_weekly_census_stays_on_its_day_and_adds_up_over_places():
    counts = read({"cases": NEW, "in_icu": RISING}, every=7, regions="AB")
    whole = counts.summed({"both": ["A", "B"]}).daily("in_icu")[:, 0]
    assert whole[6::7].tolist() == (2 * RISING).tolist()
    assert np.isfinite(whole).sum() == len(RISING)


def test_admissions_alone_are_the_cases_too_and_a_census_alone_is_not():
    counts = read({"admissions": NEW})
    assert counts.cases[:, 0].tolist() == counts.series["admissions"][:, 0].tolist() == NEW.tolist()
    assert list(tables.plain_form(counts))[2:] == [
        "cases",
        "deaths",
        "recovered",
        "tests",
        "admissions",
    ]
    with pytest.raises(Question, match="Which column holds the cases"):
        read({"in_hospital": NEW})
