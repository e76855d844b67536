"""Awkward layouts and damaged files give the truth or a question, never another number."""

import csv
import datetime as dt
import io
from dataclasses import dataclass, field

import numpy as np
import openpyxl
import pytest
from epiweeks import Week

from prokop.data import reader
from prokop.data.reader.guesses.findings import Question

PLACES = ["Bogura", "Cumilla", "Feni", "Khulna", "Pabna", "Sylhet"]
OLD_NAMES = {"Bogura": "Bogra", "Cumilla": "Comilla"}


@dataclass
class Outbreak:
    """Simulated counts by day and place, and the answers that their owner would give."""

    random: np.random.Generator
    places: list[str]
    days: list[dt.date]
    cases: np.ndarray
    answers: dict[str, str] = field(default_factory=dict)
    slack: int = 0  # Days by which the dates may be late.
    by_day: bool = True

    @classmethod
    def of(cls, seed):
        random = np.random.default_rng(seed)
        places = sorted({"Cumilla", *map(str, random.choice(PLACES, 3, replace=False))})
        start = dt.date(2019, 1, 1) + dt.timedelta(int(random.integers(2400)))
        days = [start + dt.timedelta(day) for day in range(random.integers(35, 60))]
        level = random.choice([15, 40, 200], len(places))
        cases = 1 + random.poisson(random.gamma(12, level / 12, (len(days), len(places))))
        return cls(random, places, days, cases)

    def pick(self, *options):
        return options[self.random.integers(len(options))]

    def each(self, values=None):
        values = self.cases if values is None else values
        return [
            [day, place, int(values[d, p])]
            for d, day in enumerate(self.days)
            for p, place in enumerate(self.places)
        ]

    def split(self, count, parts):
        return self.random.multinomial(count, [1 / parts] * parts).tolist()

    def weekly(self, system):
        # Often over a new year, with or without a week 53.
        first = Week(
            int(self.random.integers(2014, 2026)), int(self.random.integers(5, 50)), system
        )
        numbered = {(first + n).enddate(): first + n for n in range(len(self.days))}
        self.days, self.answers["week_system"] = list(numbered), system
        return numbered


def line_list(o):
    o.cases = o.cases // 30 + 1
    rows = [[day, place] for day, place, n in o.each() for _case in range(n)]
    extra = o.pick("days_admitted", "infector", "length_of_stay", "household size")
    o.answers["layout"] = "cases"
    return [
        ["id", "date_onset", "district", "age", "sex", extra],
        *(
            [n, *row, o.random.integers(90), o.pick("M", "F"), o.random.integers(1, 15)]
            for n, row in enumerate(rows, 1001)
        ),
    ]


def line_list_with_discarded_cases(o):
    head, *rows = line_list(o)
    discarded = [[9000 + n, *row[1:], "Discarded"] for n, row in enumerate(rows[::2])]
    o.answers["case_classes"] = "Confirmed"
    return [[*head, "classification"], *([*row, "Confirmed"] for row in rows), *discarded]


def cdc_weeks(o):
    weeks = o.weekly("cdc")
    head = o.pick(["MMWR year", "MMWR week"], ["year", "week"], ["epi_year", "epi_week"])
    rows = [[weeks[day].year, weeks[day].week, place, n] for day, place, n in o.each()]
    # Where nothing tells the systems apart, they are a day apart.
    o.slack = int(head[0] != "MMWR year")
    return [[*head, "district", "cases"], *rows]


def dhis2_weeks(o):
    system, mark = o.pick(("iso", "W"), ("cdc", "SunW"))
    weeks = o.weekly(system)
    rows = [[f"{weeks[day].year}{mark}{weeks[day].week}", place, n] for day, place, n in o.each()]
    rows = [rows[i] for i in o.random.permutation(len(rows))]
    return [["period", "organisationunitname", "Dengue cases"], *rows]


def hub_targets(o):
    o.answers["rows_of"] = "inc case"
    rows = [
        [day, place, target, value]
        for day, place, n in o.each()
        for target, value in (("inc case", n), ("inc hosp", n // 4))
    ]
    return [["target_end_date", "location", "target", "observation"], *rows]


def hub_versions(o):
    early, late = o.days[-8], o.days[-1] + dt.timedelta(3)
    o.answers["as_of"] = str(late)
    first = [[early, day, place, n * 3 // 4] for day, place, n in o.each() if day < early]
    return [["as_of", "date", "location", "value"], *first, *([late, *row] for row in o.each())]


def several_diseases(o):
    o.answers["rows_of"] = "Dengue"
    rows = [
        [day, place, disease, value]
        for day, place, n in o.each()
        for disease, value in (("Cholera", o.random.integers(90)), ("Dengue", n))
    ]
    return [["date", "district", o.pick("disease", "dataelement", "indicator"), "value"], *rows]


def national_row(o):
    name = o.answers["total_row"] = o.pick("Bangladesh", "National", "BD", "TT")
    whole = [[day, name, n] for day, n in zip(o.days, o.cases.sum(axis=1), strict=True)]
    return [["date", "location", "cases"], *o.each(), *whole]


def all_ages(o):
    groups = ["0-17", "18-64", "65+", o.pick("All ages", "Total", "all", "0+", "00+")]
    o.answers["parts"] = "largest"
    rows = [
        [day, place, group, value]
        for day, place, n in o.each()
        for group, value in zip(groups, [*o.split(n, 3), n], strict=True)
    ]
    return [["date", "district", "age_group", "cases"], *rows]


def facilities(o):
    o.answers |= {"parts": "add", "duplicates": "add", "region_column": "district"}
    named = o.pick(0, 1)
    rows = [
        [day, place, value, *[f"{place} clinic {k}"] * named]
        for day, place, n in o.each()
        for k, value in enumerate(o.split(n, 3))
    ]
    return [["date", "district", "cases", *["facility"] * named], *rows]


def sheets_in_time(o):
    o.answers |= {"sheet": "*", "sheets_are": "one"}
    sheets = {}
    for row in o.each():
        sheets.setdefault(f"{row[0]:%B}", [["date", "district", "cases"]]).append(row)
    return sheets


def only_days_with_cases(o):
    o.cases = o.random.poisson(0.6, o.cases.shape)
    o.cases[[0, -1]] += 1
    o.answers["absent_days"] = "zero"
    return [["date", "district", "cases"], *(row for row in o.each() if row[2])]


def male_and_female(o):
    head = o.pick(["male", "female"], ["Male cases", "Female cases"], ["cases_m", "cases_f"])
    o.answers |= {"cases_column": " + ".join(head), "layout": "long"}
    rows = [[day, place, *o.split(n, 2)] for day, place, n in o.each()]
    return [["date", "district", *head], *rows]


def dropped_digit(o):
    totals = o.cases.cumsum(axis=0)
    for day in o.random.choice(np.arange(10, len(o.days) - 2, 3), o.pick(1, 2, 4), replace=False):
        totals[day, o.random.integers(len(o.places))] //= 10
    o.answers |= {"dips": "skip", "counts": "cumulative"}
    o.by_day = False  # A day that is passed over joins the next.
    return [
        ["date", "district", o.pick("cumulative cases", "total_cases", "cases")],
        *o.each(totals),
    ]


def renamed_place(o):
    running, change = o.pick(False, True), o.days[o.random.integers(8, len(o.days) - 8)]
    o.answers["renamed"] = "same"
    rows = [
        [day, OLD_NAMES.get(place, place) if day < change else place, n]
        for day, place, n in o.each(o.cases.cumsum(axis=0) if running else None)
    ]
    return [["date", "district", "cumulative cases" if running else "cases"], *rows]


def stray_column(o):
    title = o.pick("rainfall", "humidity", "population", "x1", "beds", "")
    at, low = o.pick(2, 3), o.pick(0, 45_000)
    o.answers |= {"cases_column": "cases", "layout": "long"}
    rows = [["date", "district", "cases"], *o.each()]
    for line, row in enumerate(rows):
        row.insert(at, low + o.random.integers(100) if line else title)
    return rows


LAYOUTS = [
    *(line_list, line_list_with_discarded_cases, cdc_weeks, dhis2_weeks, hub_targets, hub_versions),
    *(several_diseases, national_row, all_ages, facilities, sheets_in_time, only_days_with_cases),
    *(male_and_female, dropped_digit, renamed_place, stray_column),
]


def saved(rows):
    if isinstance(rows, list):
        text = io.StringIO()
        csv.writer(text).writerows(rows)
        return text.getvalue().encode()
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for name, lines in rows.items():
        sheet = book.create_sheet(name)
        for line in lines:
            sheet.append(line)
    book.save(buffer)
    return buffer.getvalue()


def answered(content, answers):
    """Only what is asked gets an answer, and every question must be one that has an answer."""
    given = {}
    while True:
        try:
            return reader.read(content, given).counts
        except Question as question:
            key = question.key
            assert key in answers and key not in given, f"{key}: {question}"
            given = given | {key: answers[key]}


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_truth_or_a_question_that_leads_to_it(layout, seed):
    outbreak = Outbreak.of([seed, LAYOUTS.index(layout)])
    counts = answered(saved(layout(outbreak)), outbreak.answers)
    totals = dict(zip(counts.regions, np.nansum(counts.cases, axis=0), strict=True))
    assert totals == dict(zip(outbreak.places, outbreak.cases.sum(axis=0), strict=True))
    late = counts.end - outbreak.days[-1]
    assert 0 <= late.days <= outbreak.slack
    if outbreak.by_day:
        days = [counts.day(day + late) for day in outbreak.days]
        np.testing.assert_array_equal(np.nan_to_num(counts.cases[days]), outbreak.cases)
