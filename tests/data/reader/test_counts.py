"""Damaged files give the true counts or a question, never another number."""

import datetime as dt
from pathlib import Path

import numpy as np
import pytest

from prokop import settings
from prokop.data import reader
from prokop.data.reader.guesses.findings import Question
from prokop.errors import InputError

FAULTS = Path(__file__).parents[2] / "fixtures" / "faults"
DAYS = 30
A, B, C = np.random.default_rng(1).poisson([[40], [25], [12]], (3, DAYS))
ALL = (A + B + C).sum()
GAP = np.nan


def table(head, rows, start=dt.date(2024, 3, 13), step=1):
    """`rows` gives the columns of numbers for each text that leads them. A gap has no row."""
    lines = [f"date,{head}"]
    for lead, columns in rows.items() if isinstance(rows, dict) else rows:
        for day, values in enumerate(np.atleast_2d(columns).T):
            if not np.isnan(values).all():
                cells = [str(start + dt.timedelta(step * day)), lead, *(f"{v:.0f}" for v in values)]
                lines.append(",".join(filter(None, cells)))
    return "\n".join(lines).encode()


def read(content, **options):
    content = (FAULTS / content).read_bytes() if isinstance(content, str) else content
    reading = reader.read(content, options)
    return reading.counts, " ".join(map(str, reading.findings.notes))


def changed(values, where, to):
    values = np.array(values, float)
    values[where] = to
    return values


def scaled(values, where, by):
    return changed(values, where, np.floor(values[where] * by))


def before(values, day):
    return changed(values, slice(day, None), GAP)


def since(values, day):
    return changed(values, slice(day), GAP)


RUN = 500 + A.cumsum()
TWO_YEARS = np.r_[A[:18].cumsum(), A[18:].cumsum()]
CUMULATIVE = "region,cumulative cases"
SETTLED = {
    "four lost digits": ("cumulative_4_typos.csv", 1, 2496),
    "a district respelt": ("renamed_cumulative.csv", 1, 189),
    "a place respelt": ("spelling_changes.csv", 1, 189),
    "a national column": ("national_row.csv", 3, 7032),
    "lost digits under total": (
        table("total cases", {"": scaled(RUN, [4, 9, 15, 16, 22], 0.1)}),
        1,
        RUN[-1],
    ),
    "extra digits": (table(CUMULATIVE, {"X": scaled(RUN, [0, 7, 12, 20], 10)}), 1, RUN[-1]),
    "a new year": (
        table(CUMULATIVE, {"X": TWO_YEARS}, dt.date(2023, 9, 3), 7),
        1,
        A.sum(),
    ),
    "a new season": (table(CUMULATIVE, {"X": TWO_YEARS, "Y": 2 * TWO_YEARS}), 2, 3 * A.sum()),
    "a hospital stops": (
        table(
            "district,facility,cumulative cases",
            {"Feni,Sadar": A.cumsum(), "Feni,Mission": before(B.cumsum(), 12)},
        ),
        1,
        A.sum() + B[:12].sum(),
    ),
    "a hospital is renamed": (
        table(
            "district,facility,cumulative cases",
            {
                "Feni,Sadar": A.cumsum(),
                "Feni,Mission": before(B.cumsum(), 12),
                "Feni,Trust": since(B.cumsum(), 12),
            },
        ),
        1,
        (A + B).sum(),
    ),
    "a name mistyped once": (
        table(
            CUMULATIVE,
            {
                "Kasserine": changed(RUN, 9, GAP),
                "Kaserine": since(before(RUN, 10), 9),
                "Sfax": B.cumsum(),
            },
        ),
        2,
        RUN[-1] + B.sum(),
    ),
    "an unmarked sum of ages": (
        table(
            "district,age,cases",
            {"Feni,0-99": A + B + C, "Feni,0-14": A, "Feni,15-49": B, "Feni,50+": C},
        ),
        1,
        ALL,
    ),
    "a country beside states": (
        table("state,cases", {"US": A + B + C, "Ohio": A, "Utah": B, "Iowa": C}),
        3,
        ALL,
    ),
    "a division beside districts": (
        table("place,cases", {"Sylhet Division": A + B, "Sylhet": A, "Habiganj": B, "Feni": C}),
        3,
        ALL,
    ),
    "men and women": (table("Male cases,Female cases", {"": [A, B]}), 1, (A + B).sum()),
    "more recovered than confirmed": (
        table("Suspected cases,Confirmed cases,Recovered", {"": [A, C, B]}),
        1,
        A.sum(),
    ),
    "one place ends as another begins": (
        table("region,cases", {"Oran": before(A, 15), "Tlemcen": since(B, 15), "Blida": C}),
        3,
        A[:15].sum() + B[15:].sum() + C.sum(),
    ),
}
ASKED = {
    "facilities": ("facility_rows.csv", "duplicates", "add", 112),
    "only days with cases": ("only_days_with_cases.csv", "absent_days", "zero", 104),
    "the last total lost a digit": (
        table(CUMULATIVE, {"X": scaled(RUN, -1, 0.1)}),
        "dips",
        "skip",
        RUN[-2],
    ),
    "the last total gained a digit": (
        table(CUMULATIVE, {"X": scaled(RUN, -1, 10)}),
        "dips",
        "skip",
        RUN[-2],
    ),
    "one place starts again": (
        table(CUMULATIVE, {"X": TWO_YEARS, "Y": B.cumsum(), "Z": C.cumsum()}),
        "dips",
        "skip",
        ALL,
    ),
    "new counts headed cumulative": (table(CUMULATIVE, {"X": A}), "counts", "new", A.sum()),
    "lost digits and no heading": (
        table("region,confirmed", {"X": scaled(RUN, [4, 9, 15, 22], 0.1)}),
        "counts",
        "cumulative",
        RUN[-1],
    ),
    "a wholly new name": (
        table(CUMULATIVE, {"Swaziland": before(RUN, 15), "Eswatini": since(RUN, 15)}),
        "renamed",
        "same",
        RUN[-1],
    ),
    "a nation with unassigned cases": (
        table("state,cases", {"US": A + B + C + C // 4, "Ohio": A, "Utah": B, "Iowa": C}),
        "total_row",
        "US",
        ALL,
    ),
    "all ages with some unknown": (
        table(
            "district,age,cases",
            {"Feni,0-99": A + B + C // 6, "Feni,child": A, "Feni,adult": B},
        ),
        "parts",
        "largest",
        (A + B + C // 6).sum(),
    ),
    "one district has two reporters": (
        table("region,cases", [*((f"P{i}", A + i) for i in range(12)), ("P0", B)]),
        "duplicates",
        "add",
        12 * A.sum() + 66 * DAYS + B.sum(),
    ),
    "public and private hospitals": (
        table("Public cases,Private cases", {"": [A, B]}),
        "cases_column",
        "Public cases + Private cases",
        (A + B).sum(),
    ),
    "a total that is often revised": (
        table("total cases", {"": changed(RUN, [5, 10, 15, 20, 25], RUN[4:25:5] - 3)}),
        "counts",
        "cumulative",
        RUN[-1],
    ),
    "more deaths than cases": (
        table("Confirmed,Deaths", {"": [C, A]}),
        "deaths_column",
        "-",
        C.sum(),
    ),
    "more cases than tests": (table("Confirmed,Tests", {"": [A, C]}), "tests_column", "-", A.sum()),
}


@pytest.mark.parametrize(("content", "places", "total"), SETTLED.values(), ids=SETTLED)
def test_what_the_file_settles_is_not_asked(content, places, total):
    counts, _report = read(content)
    assert (len(counts.regions), np.nansum(counts.cases)) == (places, total)
    assert np.nanmin(counts.cases) >= 0


@pytest.mark.parametrize(("content", "key", "answer", "total"), ASKED.values(), ids=ASKED)
def test_what_it_leaves_open_is_asked(content, key, answer, total):
    with pytest.raises(Question) as asked:
        read(content)
    assert asked.value.key == key
    assert np.nansum(read(content, **{key: answer})[0].cases) == total


@pytest.mark.parametrize("seed", range(40))
def test_damaged_running_totals_give_the_truth_or_a_question(seed):
    random = np.random.default_rng(seed)
    truth = random.poisson(random.uniform(5, 300, (3, 1)), (3, DAYS)).cumsum(axis=1) + 100
    totals = [
        scaled(row, random.choice(DAYS - 1, random.integers(5), False), random.choice([0.1, 10]))
        for row in truth
    ]
    day = random.integers(5, 25)
    rows = {"Oran": totals[0], "Blida": totals[1]}
    rows |= {"Tizi Ouzou": before(totals[2], day), "Tizi-Ouzu": since(totals[2], day)}
    try:
        counts, _report = read(table(random.choice([CUMULATIVE, "region,total cases"]), rows))
    except Question:
        return
    assert np.nansum(counts.cases) == truth[:, -1].sum()


def test_deaths_may_be_a_running_total_beside_new_cases():
    counts, _report = read(table("Confirmed,Deaths", {"": [A, (C // 4).cumsum()]}))
    assert counts.series["deaths"][:, 0].tolist() == (C // 4).tolist()


def test_totals_that_end_in_zeros_have_stopped_and_not_restarted():
    stopped = changed(RUN, slice(20, None), 0)
    small = changed(np.minimum(np.arange(DAYS), 15), slice(20, None), 0)
    counts, report = read(table(CUMULATIVE, {"X": stopped, "Y": small}), dips="keep")
    assert np.nansum(counts.cases[:, 0]) == RUN[19]
    assert "Fresh starts" not in report


def test_chosen_columns_are_added():
    content = table("Child cases,Male cases,Female cases", {"": [A, B, C]})
    counts, _report = read(content, cases_column="Male cases + Female cases")
    assert counts.cases[:, 0].tolist() == (B + C).tolist()


def test_suspected_cases_are_named_beside_the_confirmed():
    counts, report = read("suspected_confirmed.csv")
    assert np.nansum(counts.cases) == 1172
    assert "“Suspected cases” gives 10,548" in report


def test_the_files_own_sum_is_reconciled_only_where_it_differs():
    assert "adds up to 14,064 in the file, and 7,032 cases" in read("national_row.csv")[1]
    assert "adds up to" not in read(table("cases", {"": A}))[1]


def test_one_series_can_be_given_its_place():
    content = table("cases", {"": A})
    assert read(content)[0].regions == ("All regions",)
    assert read(content, series_place="khulna division")[0].regions == ("Khulna division",)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"week_dates": "start"}, "not weekly"),
        ({"series_place": "Feni"}, "its own places"),
        ({"match:Fenny": "Feni"}, "called “Fenny”"),
        ({"absent_days": "zero"}, "running totals"),
    ],
)
def test_an_option_that_cannot_be_obeyed_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        read(table(CUMULATIVE, {"X": RUN}), **options)


def test_the_measles_bulletins():
    folder = settings.sources_folder()
    if not folder:
        pytest.skip("needs PROKOP_SOURCES")
    counts, report = read((folder / "measles_national_summary.csv").read_bytes())
    totals = {name: np.nansum(values) for name, values in counts.series.items()}
    assert totals == {"cases": 73_362, "recovered": 54_812, "admissions": 59_106}
    assert "mostly empty" in report
