"""What each column and row means. The files are invented, in the shapes of public ones."""

import datetime as dt
import io
import os
from itertools import pairwise
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from prokop.data import reader
from prokop.data.reader.guesses.findings import Question
from prokop.data.reader.values import age_groups
from prokop.errors import InputError

N = [21, 34, 28, 45, 39, 22, 51, 30, 44, 27]
TOTAL = sum(N)
PLACES = ("Feni", "Bhola")


def day(i):
    return dt.date(2024, 7, 1) + dt.timedelta(i)


def counts_file(head, *rows, step=1):
    """Each row's pattern, for each date. {n} is that date's count, {m} twice it, {t} three times."""
    lines = [
        row.format(d=day(i * step), n=n, m=2 * n, t=3 * n, s=6 * n, w=i + 1, x=n % 3)
        for i, n in enumerate(N)
        for row in rows
    ]
    return "\n".join([head, *lines]).encode()


def list_file(head, row, size=60):
    return "\n".join([head, *(",".join(map(str, row(i))) for i in range(size))]).encode()


def read(content, **options):
    reading = reader.read(content, options)
    return reading.counts, reading.findings


def summary(content, **options):
    counts, _findings = read(content, **options)
    return np.nansum(counts.cases), len(counts.regions)


def said(findings):
    return " ".join(map(str, findings.notes))


def pick(i, *choices):
    return choices[i % len(choices)]


EBOLA = list_file(
    "case_id,generation,date_of_infection,date_of_onset,date_of_hospitalisation,date_of_outcome,"
    "outcome,gender,hospital,lon,lat",
    lambda i: (
        *(f"x{i}f", i // 9, pick(i, day(i // 4 - 8), "NA"), day(i // 4), day(i // 4 + 2)),
        *(day(i // 4 + 1), pick(i, "Death", "Recover", "NA"), pick(i, "f", "m")),
        *(pick(i, "Military Hospital", "Other", "Port Hospital"), -13.21 - i / 99, 8.45),
    ),
)
CLASSES = list_file(
    "EPID number,Onset date,Age,District,HIV status,Final classification",
    lambda i: (
        *(f"BAN-{i}", day(i // 4), i % 17, "Feni", pick(i, "negative", "positive", "negative")),
        pick(i, "Lab confirmed", "Epi-linked", "Discarded", "Suspected"),
    ),
)
HUB = counts_file(
    "as_of,target_end_date,location,location_name,target,observation,weekly_rate",
    "2024-10-02,{d},01,Alabama,wk inc flu hosp,{x},0.41",
    "2024-10-09,{d},01,Alabama,wk inc flu hosp,{n},0.52",
    "2024-10-09,{d},02,Alaska,wk inc flu hosp,{m},1.52",
    "2024-10-09,{d},01,Alabama,wk inc flu prop ed visits,0.01,",
    step=7,
)
LISTS = {
    "outbreaks: Ebola": (EBOLA, 60, 1),
    "outbreaks: measles": (
        list_file(
            "case_ID,infector,date_of_prodrome,date_of_rash,age,gender,family_ID,class",
            lambda i: (i + 1, 45 + i % 7, day(i // 4), day(i // 4 + 3), i % 14, "f", i // 3, i % 3),
        ),
        60,
        1,
    ),
    "one case a day": (
        list_file("case,onset,age,contacts", lambda i: (101 + i, day(i), 20 + i % 9, i % 5), 12),
        12,
        1,
    ),
    "stays": (
        list_file(
            "id,date_admitted,age,sex,district,days_admitted",
            lambda i: (i, day(i // 4), 20 + i, "m", pick(i, *PLACES), 2 + i % 4),
        ),
        60,
        2,
    ),
    "names and hospitals": (
        list_file(
            "Patient name,Age,Hospital code,Hospital name,Occupation,Admission date",
            lambda i: (
                f"P{i}",
                9 + i,
                100 + i % 3,
                pick(i, "A", "B"),
                pick(i, "x", "y"),
                day(i // 6),
            ),
        ),
        60,
        1,
    ),
    "a yes or no": (
        list_file("date,age,sex,admitted", lambda i: (day(i // 5), i, "f", i % 2)),
        60,
        1,
    ),
    "classes": (CLASSES, 45, 1),
    "two tests": (
        list_file(
            "id,date,age,NS1 result,IgM result",
            lambda i: (
                *(i, day(i // 4), 30),
                pick(i, "Positive", "Negative", "Negative"),
                pick(i, "Negative", "Positive", "Negative"),
            ),
        ),
        40,
        1,
    ),
    "Spanish": (
        list_file(
            "ID de caso,Fecha de inicio de síntomas,Edad,Sexo,Departamento,Clasificación",
            lambda i: (
                i,
                day(i // 4),
                i,
                "F",
                pick(i, "Meta", "Cauca"),
                pick(i, "Confirmado", "Confirmado", "Descartado"),
            ),
        ),
        40,
        2,
    ),
}
TABLES = {
    "weather": (counts_file("date,dengue,rainfall,humidity", "{d},{n},{x},70"), TOTAL, 1),
    "places beside weather": (
        counts_file("date,Feni,Bhola,Temp (C),enso", "{d},{n},{m},31,0.37"),
        3 * TOTAL,
        2,
    ),
    "WHO": (
        counts_file(
            "Date_reported,Country_code,Country,WHO_region,New_cases,New_deaths",
            "{d},NP,Nepal,SEARO,{n},{x}",
            "{d},PE,Peru,AMRO,{m},{x}",
        ),
        3 * TOTAL,
        2,
    ),
    "ECDC": (
        counts_file(
            "country,continent,population,indicator,weekly_count,year_week,rate_14_day",
            "Malta,Europe,500000,cases,{n},2024-W{w},12.5",
            "Malta,Europe,500000,deaths,{x},2024-W{w},0.5",
        ),
        TOTAL,
        1,
    ),
    "OpenDengue": (
        counts_file(
            "adm_0_name,adm_1_name,calendar_start_date,Year,dengue_total,case_definition,T_res",
            "PERU,LORETO,{d},2024,{n},Total,Week",
            "PERU,PIURA,{d},2024,{m},Total,Week",
            step=7,
        ),
        3 * TOTAL,
        2,
    ),
    "hub": (HUB, 3 * TOTAL, 2),
    "rates in rows": (
        counts_file("date,district,unit,value", "{d},Feni,number,{n}", "{d},Feni,rate,0.5"),
        TOTAL,
        1,
    ),
    "everyone": (
        counts_file(
            "date,district,group,cases",
            *("{d},Feni,Male,{n}", "{d},Feni,Female,{m}", "{d},Feni,Persons,{t}"),
        ),
        3 * TOTAL,
        1,
    ),
    "margins by age and by sex": (
        counts_file(
            "date,age,sex,cases",
            *("{d},All ages,M,{n}", "{d},All ages,F,{m}", "{d},<15,Both,{m}", "{d},15+,Both,{n}"),
        ),
        3 * TOTAL,
        1,
    ),
    "overlapping ages": (
        counts_file(
            "date,age,cases", "{d},00_04,{n}", "{d},05_59,{n}", "{d},0_59,{m}", "{d},60+,{n}"
        ),
        3 * TOTAL,
        1,
    ),
    "numbered facilities": (
        counts_file("date,district,facility_id,cases", "{d},Feni,1001,{n}", "{d},Feni,1002,{n}"),
        2 * TOTAL,
        1,
    ),
    "named facilities": (
        counts_file("date,district,Facility name,cases", "{d},Feni,Sadar,{n}", "{d},Feni,UHC,{m}"),
        3 * TOTAL,
        1,
    ),
    "numbered rows": (
        counts_file("id,date,sex,scabies cases", "{w}1,{d},M,{n}", "{w}2,{d},F,{m}"),
        3 * TOTAL,
        1,
    ),
    "Portuguese": (
        counts_file("data,municipio,casos novos,óbitos novos,população", "{d},Recife,{n},{x},9000"),
        TOTAL,
        1,
    ),
}
ASKED = {
    "DHIS2": (
        counts_file(
            "dataid,dataname,periodid,organisationunitid,organisationunitname,value",
            "aB1,Dengue,2024W{w},Qx1,Feni,{n}",
            "cD2,Malaria,2024W{w},Qx1,Feni,{m}",
        ),
        "Dengue",
    ),
    "DHIS2 by ids": (
        counts_file("dx,pe,ou,value", "aBcq,2024W{w},Qxw,{n}", "cDeq,2024W{w},Qxw,{m}"),
        "aBcq",
    ),
    "DHIS2 pivot": (
        counts_file("periodid,organisationunitname,Dengue,Measles", "2024W{w},Feni,{n},{m}"),
        "Dengue",
    ),
    "NNDSS": (
        counts_file(
            "Reporting Area,date,Label,Count", "Ohio,{d},Giardiasis,{n}", "Ohio,{d},Q fever,{m}"
        ),
        "Giardiasis",
    ),
    "cases and deaths of each": (
        counts_file(
            "date,what,value",
            *("{d},Dengue cases,{n}", "{d},Dengue deaths,{x}", "{d},Measles cases,{m}"),
        ),
        "Dengue",
    ),
    "unknown diseases": (
        counts_file("date,what,value", "{d},Scabies cases,{n}", "{d},Leprosy cases,{m}"),
        "Scabies cases",
    ),
}


@pytest.mark.parametrize("name", [*LISTS, *TABLES])
def test_a_file_that_settles_its_meaning_reads_with_no_question(name):
    content, total, places = (LISTS | TABLES)[name]
    assert summary(content) == (total, places)


@pytest.mark.parametrize("name", ASKED)
def test_different_things_are_never_added_unasked(name):
    content, answer = ASKED[name]
    with pytest.raises(Question, match=answer):
        read(content)
    assert summary(content, rows_of=answer) == (TOTAL, 1)


def test_suspected_rows_are_not_added_to_confirmed_ones():
    content = counts_file("date,status,n", "{d},Suspected,{t}", "{d},Confirmed,{n}")
    assert summary(content, cases_column="Confirmed") == (TOTAL, 1)
    assert summary(content, rows_of="Suspected") == (3 * TOTAL, 1)


def test_counts_under_an_unknown_heading_do_not_pass_for_a_list_of_cases():
    with pytest.raises(Question, match="each row one case"):
        read(counts_file("id,date,sex,faelle", "{w}1,{d},M,{n}", "{w}2,{d},F,{m}"))


def test_an_earlier_version_can_be_read():
    assert summary(HUB, as_of="2024-10-02") == (sum(n % 3 for n in N), 1)
    assert read(HUB)[0].regions == ("Alabama", "Alaska")


def test_classes_are_chosen_and_the_rest_accounted_for():
    counts, findings = read(CLASSES, case_classes="Lab confirmed + Epi-linked")
    assert counts.cases.sum() == 30
    assert len(findings.left_out["", "not a case"]) == 30


def test_deaths_are_dated_by_their_outcome():
    counts, _findings = read(EBOLA)
    expected = np.bincount([i // 4 + 1 for i in range(0, 56, 3)], minlength=15)
    assert counts.series["deaths"][:, 0].tolist() == expected.tolist()


def test_the_fuller_date_is_taken_and_equals_are_asked_about():
    def two_dates(blank):
        return list_file(
            "id,onset,report date,age",
            lambda i: (i, "" if i % 3 == blank else day(i // 4), day(i // 4 + 14), 30),
        )

    assert "Rows that lack “onset”: 20" in said(read(two_dates(0))[1])
    assert summary(two_dates(0), date_column="onset") == (40, 1)
    with pytest.raises(Question, match="onset or by report"):
        read(two_dates(None))


def test_repeated_identifiers_are_asked_about():
    content = list_file("id,date,age", lambda i: (i % 45, day(i // 4), 30))
    with pytest.raises(Question, match="one case, or several"):
        read(content)
    assert [summary(content, duplicates=answer)[0] for answer in ("last", "add")] == [45, 60]


def test_a_mistyped_year_is_named_and_left_out():
    content = list_file("id,onset,age", lambda i: (i, day(i // 4 + 365 * (i == 7)), 30))
    counts, findings = read(content)
    assert (counts.cases.sum(), counts.end) == (59, day(14))
    assert "line 9" in said(findings)
    assert summary(content, stray_dates="keep")[0] == 60


def test_a_column_can_be_left_out():
    content = counts_file("date,Feni,Bhola,stock", "{d},{n},{m},500")
    assert summary(content, unused_columns="stock") == (3 * TOTAL, 2)


def test_ages_that_cannot_be_added_are_refused():
    with pytest.raises(InputError, match="overlap"):
        read(counts_file("date,age,cases", "{d},0-17,{n}", "{d},10-49,{m}"))


@pytest.mark.parametrize("seed", range(30))
def test_addable_bands_hold_each_age_once(seed):
    rng = np.random.default_rng(seed)
    bands = set()
    for _scheme in range(2):
        edges = [0, *sorted(rng.choice(np.arange(5, 90, 5), 4, replace=False)), 100]
        bands |= set(pairwise(edges))
    assert sorted(age for band in age_groups.addable(bands) for age in range(*band)) == [
        *range(100)
    ]


def test_sheets_in_sequence_join_whatever_their_headings():
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    first, second = book.create_sheet("Early"), book.create_sheet("Late")
    first.append(["Date", "Cases"])
    second.append(["New cases", "date"])
    for i, n in enumerate(N):
        first.append([day(i), n])
        second.append([n, day(i + 10)])
    book.save(buffer)
    assert summary(buffer.getvalue()) == (2 * TOTAL, 1)


@pytest.mark.parametrize("options", [{}, {"sheet": "*"}])
def test_the_dengue_workbook_is_one_series(options):
    path = Path(os.environ.get("PROKOP_SOURCES", "")) / "DengueCases2023.xlsx"
    if not path.exists():
        pytest.skip("The source is absent.")
    counts, _findings = read(path.read_bytes(), **options)
    totals = [np.nansum(counts.series[name]) for name in ("cases", "deaths", "recovered")]
    assert (totals, len(counts.regions)) == ([154_195, 752, 143_635], 1)
