import datetime as dt
import io
import zipfile

import numpy as np
import openpyxl
import pytest

from prokop.data import reader
from prokop.data.dataset import Dataset
from prokop.data.reader.guesses.findings import Question
from prokop.errors import InputError
from prokop.models.rt import renewal

NOISY = [31, 25, 40, 28, 35, 22, 38, 30, 27, 41, 33, 24, 36, 29, 39, 26, 34, 23, 37, 32]


def read(content, **options):
    """The counts, and the whole report as one text."""
    content = content if isinstance(content, bytes) else content.replace(" / ", "\n").encode()
    reading = reader.read(content, options)
    return reading.counts, " ".join(map(str, reading.findings.notes))


def totals(content, **options):
    counts, _report = read(content, **options)
    return dict(zip(counts.regions, np.nansum(counts.cases, axis=0), strict=True))


def daily(values, head="date,region,cases", name="A"):
    days = (dt.date(2024, 1, 13) + dt.timedelta(day) for day in range(len(values)))
    return " / ".join(
        [head, *(f"{day},{name},{value}" for day, value in zip(days, values, strict=True))]
    )


def workbook(**sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def places(*names, head="district"):
    return " / ".join(
        [f"date,{head},cases", *(f"2024-01-13,{name},{10**i}" for i, name in enumerate(names))]
    )


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (places("Dhaka City", "Dhaka (District)", "ঢাকা জেলা", "DNCC"), {"Dhaka": 1111}),
        (places("Dhaka", "Dhaka Division", "ঢাকা বিভাগ"), {"Dhaka": 1, "Dhaka division": 110}),
        (
            places("Rangpur", "RANGAMATI", "Outside Dhaka"),
            {"Outside Dhaka": 100, "Rangamati": 10, "Rangpur": 1},
        ),
        (
            places("Dhaka", "Barisal", head="Division"),
            {"Barishal division": 10, "Dhaka division": 1},
        ),
        (places("Nawabganj", "Savar", "SAVAR", head="Upazila"), {"Nawabganj": 1, "Savar": 110}),
        (
            places("Feni,Sadar", "Bhola,Sadar", head="district,upazila"),
            {"Sadar (Bhola)": 10, "Sadar (Feni)": 1},
        ),
        (places("Feni,m", "Feni,f", "Bhola,m", head="district,sex"), {"Bhola": 100, "Feni": 11}),
        (places("Feni,m", "Feni,f", "Feni,All", head="district,sex"), {"Feni": 100}),
        (
            places("Sylhet,Sylhet", "Sylhet,Habiganj", "Sylhet total,", head="division,district"),
            {"Habiganj": 10, "Sylhet": 1},
        ),
        ("2024-01-13,Feni,4 / 2024-01-14,Feni,7 / 2024-01-15,Feni,2", {"Feni": 13}),
        (
            "Day,Cases per day,7-day average / 13 Jan 2024,5,1.5 / 14 Jan 2024,3,2.5",
            {"All regions": 8},
        ),
        (
            "date,Dhaka cases,Dhaka deaths,Feni cases / 2024-01-13,9,1,4 / 2024-01-14,3,0,1",
            {"Dhaka": 12, "Feni": 5},
        ),
        ("Year,Month,Day,Cases / 2024,Jan,13,5 / 2024,Jan,14,3", {"All regions": 8}),
        ("date,cases / 45304,5 / 45305,3", {"All regions": 8}),
        (
            "district,date,cases / Feni,2024-01-13,5 / ,2024-01-14,3 / Bhola,2024-01-13,2 / "
            ",2024-01-14,1",
            {"Bhola": 3, "Feni": 8},
        ),
        (",1/13/24,1/14/24,1/15/24 / Cases,5,3,4 / Deaths,1,0,0", {"All regions": 12}),
        (
            "<table><tr><th>Date<th>Cases<tr><td>2024-01-13<td>1,205<tr><td>2024-01-14<td>3</table>",
            {"All regions": 1208},
        ),
        (
            "date  region  cases / 2024-01-13  Cox's Bazar  5 / 2024-01-14  Cox's Bazar  3",
            {"Cox's Bazar": 8},
        ),
    ],
)
def test_small_files(content, expected):
    assert totals(content) == expected


def test_one_row_per_case():
    rows = [
        "1,Abc,34,Feni,13/01/2024,positive",
        "2,Def,51,Feni,13/01/2024,positive",
        "2,Def,51,Feni,13/01/2024,positive",
    ]
    rows += ["3,Ghi,8,Bhola,15/01/2024,positive", "4,Jkl,62,Bhola,15/01/2024,Negative"]
    counts, report = read(" / ".join(["Case ID,Name,Age,District,Test date,Result", *rows]))
    assert (counts.regions, counts.cases.tolist()) == (("Bhola", "Feni"), [[0, 2], [0, 0], [1, 0]])
    assert "negative" in report
    assert "Exact duplicates: 1" in report


@pytest.mark.parametrize(
    ("content", "end"),
    [
        ("week,cases / 2024-W01,70 / 2024-W02,50 / 2024-W03,63", dt.date(2024, 1, 21)),
        ("year,epi week,cases / 2024,1,70 / 2024,2,50 / 2024,3,63", dt.date(2024, 1, 21)),
        (
            "week starting,cases / 2024-01-07,70 / 2024-01-14,50 / 2024-01-21,63",
            dt.date(2024, 1, 27),
        ),
        (
            "week,cases / 7-13 Jan 2024,70 / 14-20 Jan 2024,50 / 21-27 Jan 2024,63",
            dt.date(2024, 1, 27),
        ),
    ],
)
def test_weekly_counts_cover_their_weeks(content, end):
    counts, _report = read(content)
    assert (counts.end, counts.daily()[[0, -1], 0].tolist()) == (end, [10, 9])


@pytest.mark.parametrize(
    ("content", "key", "answer", "total"),
    [
        ("date,cases / 01/03/2024,5 / 02/03/2024,3 / 03/03/2024,4", "date_order", "dmy", 12),
        ("date,cases / Dec-30,5 / Dec-31,3 / Jan-01,4", "year", "2023", 12),
        ("date,cases / 2024-01-13,1.250 / 2024-01-14,1.100", "decimal", "comma", 2350),
        (daily(range(100, 300, 10), "date,region,confirmed"), "counts", "cumulative", 290),
        (daily(np.cumsum(NOISY)), "counts", "cumulative", sum(NOISY)),
        ("date,region,a,b / 2024-01-13,X,5,1 / 2024-01-13,Y,3,1", "cases_column", "a", 8),
        (places("Feni", "Feni", "Feni"), "duplicates", "add", 111),
    ],
)
def test_what_is_ambiguous_is_asked(content, key, answer, total):
    with pytest.raises(Question) as asked:
        read(content)
    assert asked.value.key == key
    assert sum(totals(content, **{key: answer}).values()) == total


@pytest.mark.parametrize(
    ("content", "key", "answer", "total"),
    [
        (daily(np.cumsum(NOISY[:14])), "counts", "cumulative", sum(NOISY[:14])),
        (
            daily([*np.cumsum(NOISY[:6]), 179, *np.cumsum(NOISY)[7:]]),
            "counts",
            "cumulative",
            sum(NOISY),
        ),
        (daily([0, 1, 1, 1, 1, 1, 3, 3, 3, 3, 3, 4]), "counts", "cumulative", 4),
        (
            "date,disease,cases / 2024-01-13,Dengue,5 / 2024-01-13,Malaria,2",
            "rows_of",
            "Dengue",
            5,
        ),
        ("district,Epi week 51,Epi week 52,Epi week 1 / Feni,5,3,4", "year", "2023", 12),
        (daily(NOISY, "date,region,currently admitted"), "layout", "cases", len(NOISY)),
    ],
)
def test_what_only_looks_like_new_cases_by_date_is_asked(content, key, answer, total):
    test_what_is_ambiguous_is_asked(content, key, answer, total)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (
            places(
                "Dhaka Division (out of CC)", "DNCC", "Gazipur City Corporation", head="division"
            ),
            {"Dhaka division": 111},
        ),
        (places("খুলনা (সিটি কর্পোরেশনের বাইরে)", "Khulna City"), {"Khulna": 11}),
        (places("Sylet", "উপমোট", "Whole country"), {"Sylhet": 1}),
        (
            places("x1,Feni District", "x2,Bhola District", head="orgunitid,organisationunitname"),
            {"Bhola": 10, "Feni": 1},
        ),
        (
            "date,region,sex,cases / 2024-01-13,A,Male,1 / 2024-01-13,A,Both,3"
            " / 2024-01-14,A,Male,1 / 2024-01-14,A,Both,2",
            {"A": 5},
        ),
        (
            daily([f"{n + 2},{n},2" for n in NOISY], "date,status,TT,AA,BB", "Confirmed"),
            {"AA": sum(NOISY), "BB": 40},
        ),
    ],
)
def test_parts_and_totals_are_counted_once(content, expected):
    assert totals(content) == expected


@pytest.mark.parametrize("mark", ["-", ""])
def test_a_year_and_a_number_are_a_week_under_such_a_heading(mark):
    counts, _report = read(f"year_week,cases / 2021{mark}01,5 / 2021{mark}02,3 / 2021{mark}03,4")
    assert counts.start == dt.date(2021, 1, 4)
    assert counts.cases[6::7, 0].tolist() == [5, 3, 4]


def test_several_sheets_are_asked_about_or_joined():
    content = workbook(
        **{
            name: [["date", "cases"], [dt.date(2024, 1, 13), n]]
            for name, n in (("Feni", 4), ("Bhola", 9))
        }
    )
    with pytest.raises(Question, match="Several sheets"):
        read(content)
    assert totals(content, sheet="Feni") == {"All regions": 4}
    assert totals(content, sheet="*") == {"Bhola": 9, "Feni": 4}


@pytest.mark.parametrize("noisy", [False, True])
def test_steady_growth_in_the_plain_form_stays_new_counts(noisy):
    cases = 500 * np.exp(0.12 * np.arange(40))
    cases = np.random.default_rng(0).poisson(cases) if noisy else cases.round()
    assert totals(daily(cases)) == {"A": cases.sum()}


def test_a_doubtful_name_is_offered_and_never_assumed():
    content = places("Rongpur", "Feni")
    assert "“Rongpur” may be Rangpur" in read(content)[1]
    assert totals(content) == {"Feni": 10, "Rongpur": 1}
    assert totals(content, **{"match:Rongpur": "Rangpur"}) == {"Feni": 10, "Rangpur": 1}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (daily([*NOISY, "", 30]), "Gaps: 1"),
        (daily([*NOISY, -9, 30]), "Corrections"),
        (daily([*NOISY, 900, 30]), "Likely backlogs: 1"),
        (daily([*NOISY, 0, 0, 95, 30]), "Likely backlogs: 1"),
        (daily([4000, *NOISY]), "Opening stocks: 1"),
        (daily([*NOISY, 3]), "may be incomplete"),
        (daily([*NOISY, "<5"]), "Cells with no number, such as “<5”: 1 (line 22)"),
        (daily(NOISY) + " / 2024-01-13,A,31", "Exact duplicates: 1 (line 22)"),
        (daily(NOISY) + " / 2024-01-13,A,99", "The last was kept"),
        (daily(NOISY) + " / 2024-02-31,A,99", "such as “2024-02-31”: 1 (line 22)"),
        (daily(NOISY) + " / Total,,999", "Totals that disagree"),
        (places("Feni", "Bhola", "Total"), "disagrees"),
    ],
)
def test_the_report_names_each_fault(content, words):
    assert words in read(content)[1]


def test_a_stray_date_that_is_kept_is_still_remarked_on():
    assert "check their years" in read(daily(NOISY) + " / 2021-01-13,A,9", stray_dates="keep")[1]
    with pytest.raises(InputError, match="2202-01-05, on or above line 22"):
        read(daily(NOISY) + " / 2202-01-05,A,4", stray_dates="keep")


def test_a_part_that_opens_its_books_late_makes_no_spike():
    lines = [
        daily([900, *NOISY * 2], name="Dhaka"),
        daily([""] * 12 + [50_000] + [20 * n for n in NOISY + NOISY[:8]], "", "Dhaka City"),
    ]
    lines.append(daily([700, *NOISY * 2], "", "Feni"))
    counts, _report = read(" / ".join(lines))
    places = Dataset("file", counts).places
    assert (
        np.nansum(places.cases[:, -1])
        == np.nansum(counts.cases)
        == 51_600 + 4 * sum(NOISY) + 20 * sum(NOISY + NOISY[:8])
    )
    assert np.nanmax(renewal.estimate(places.cases, span=places.span()).rt) < 1.25


def bomb():
    buffer = io.BytesIO()
    with (
        zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/a.xml", "w") as member,
    ):
        for _ in range(210):
            member.write(bytes(1024**2))
    return buffer.getvalue()


def far_cell():
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (
            lambda: " / ".join(["date,region,cases", *(f"2024-01-13,P{i},1" for i in range(2001))]),
            "2,001 places",
        ),
        (lambda: b"a" * 26 * 1024**2, "over 25 MB"),
        (bomb, "unpacks to over 200 MB"),
        (far_cell, "stray cell"),
        (lambda: workbook(Data=[[1]])[:900], "damaged"),
        (lambda: "month,cases / Jan 2024,5 / Feb 2024,3", "too coarse"),
        (lambda: "date,cases / 2024-01-31,5 / 2024-02-29,3 / 2024-03-31,4", "too coarse"),
        (lambda: daily([5, "1,250", 4]), "Line 3 has more cells"),
        (lambda: daily(NOISY).replace(",A,40", ',"A,40'), "Line 4 opens a quote"),
        (lambda: daily([5, "1e30", 4]), "Line 3 has a count too large"),
        (lambda: b"%PDF-1.7 ...", "not a table"),
        (lambda: b"", "empty"),
    ],
)
def test_refusals_name_the_cause(make, words):
    with pytest.raises(InputError, match=words):
        read(make())


@pytest.mark.parametrize("seed", range(6))
def test_a_mangled_file_is_read_or_refused_but_never_crashes(seed):
    random = np.random.default_rng(seed)
    originals = [
        daily(NOISY),
        places("Feni", "Bhola", "Total"),
        ",1/13/24,1/14/24,1/15/24 / Feni,5,3,4 / Bhola,1,0,0",
    ]
    bits = [
        ",",
        "\n",
        '"',
        "",
        "-",
        "Total",
        "9" * 12,
        "/",
        "১",
        "date",
        "cases",
        "1.5",
        ";",
        "2024",
        "Jan",
    ]
    outcomes = set()
    for _ in range(120):
        text = originals[random.integers(3)].replace(" / ", "\n")
        for _ in range(random.integers(1, 6)):
            at = random.integers(len(text) + 1)
            text = text[:at] + bits[random.integers(len(bits))] + text[at + random.integers(12) :]
        try:
            outcomes.add(len(Dataset("file", read(text)[0]).places) > 0)
        except InputError:
            outcomes.add(False)
    assert outcomes == {True, False}
