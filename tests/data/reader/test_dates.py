"""Dates, weeks, cells and file formats."""

import datetime as dt
import gzip
import io
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import xlwt
from dhis2_periods import last_day_of_period
from epiweeks import Week

from prokop.data import reader
from prokop.data.reader import limits
from prokop.data.reader.guesses.findings import Question
from prokop.data.reader.values import dates, weeks
from prokop.errors import InputError

FAULTS = Path(__file__).parents[2] / "fixtures" / "faults"
NOISY = [31, 25, 40, 28, 35, 22, 38, 30, 27, 41, 33, 24, 36, 29, 39, 26, 34, 23, 37, 32] * 3


def read(content, **options):
    content = content if isinstance(content, bytes) else content.encode()
    reading = reader.read(content, options)
    return reading.counts, " ".join(map(str, reading.findings.notes))


def fault(name, **options):
    return read((FAULTS / name).read_bytes(), **options)


def table(head, cells):
    return "\n".join([f"{head},cases", *(f"{c},{n}" for c, n in zip(cells, NOISY, strict=False))])


def saved(book):
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("name", "cases", "end", "said"),
    [
        ("week53.csv", 1172, "2026-02-28", "weekly"),
        ("iso_interval_pop.csv", 691, "2024-03-24", "weekly"),
        ("dhis2_sunweek.csv", 691, "2024-03-23", "weekly"),
        ("dd_mon_yy_asks.csv", 2464, "2024-05-26", ""),
        ("upto_headers.csv", 8580, "2024-04-16", "running totals"),
        ("merged_numeric.xlsx", 4212, "2024-05-19", "weekly"),
        ("styled_last_row.xlsx", 1504, "2024-01-30", ""),
        ("hiddenrows.xlsx", 1504, "2024-01-30", "hidden in the workbook: 6"),
        ("d1904_general.xlsx", 1504, "2024-01-30", "1904"),
    ],
)
def test_files_that_were_once_misread(name, cases, end, said):
    counts, report = fault(name)
    assert (np.nansum(counts.cases), str(counts.end)) == (cases, end)
    assert said in report


@pytest.mark.parametrize("system", ["iso", "cdc"])
def test_weeks_agree_with_the_epiweeks_package(system):
    for day in (dt.date(1990, 1, 1) + dt.timedelta(7 * n) for n in range(2600)):
        theirs = Week.fromdate(day, system)
        ours = weeks.Week(theirs.year, theirs.week)
        assert ours.last_day(system) == theirs.enddate()
        if ours.number == 52:
            has_53 = (theirs + 1).week == 53
            assert ours._replace(number=53).exists(system) == has_53


@pytest.mark.parametrize(
    ("period", "last"),
    [
        ("20040315", "2004-03-15"),
        ("2004W10", "2004-03-07"),
        ("2015SunW8", "2015-02-28"),
        ("2015SatW7", "2015-02-20"),
        ("2015WedW5", "2015-02-03"),
        ("2015ThuW6", "2015-02-11"),
        ("2025SunW53", "2026-01-03"),
    ],
)
def test_dhis2_periods(period, last):
    assert str(last_day_of_period(period)) == last


@pytest.mark.parametrize(
    ("form", "reason"), [("2024BiW{}", "two weeks"), ("2024{:02}", "Monthly counts")]
)
def test_long_periods_are_refused_for_the_true_reason(form, reason):
    with pytest.raises(InputError, match=reason):
        read(table("period", map(form.format, range(1, 13))))


@pytest.mark.parametrize(
    ("head", "form", "end"),
    [
        ("period", "2024{:02}", "2024-04-07"),
        ("week", "W{} 2024", "2024-04-07"),
        ("week", "2024-W{:02}", "2024-04-07"),
        ("week", "{:02}/2024", "2024-04-07"),
        ("SE", "2024{:02}", "2024-04-06"),
        ("epiweek", "2024{:02}", "2024-04-06"),
        ("semana", "Semana {} de 2024", "2024-04-07"),
        ("MMWR year,MMWR week", "2026,{}", "2026-04-11"),
        ("period", "2026W{}", "2026-04-05"),
    ],
)
def test_spellings_of_weeks(head, form, end):
    counts, _report = read(table(head, map(form.format, range(1, 15))))
    assert (str(counts.end), np.nansum(counts.cases)) == (end, sum(NOISY[:14]))


def test_weeks_are_asked_about_where_the_systems_are_six_days_apart():
    content = table("year,week", (f"2026,{week}" for week in range(1, 15)))
    with pytest.raises(Question, match="Monday"):
        read(content)
    assert read(content, week_system="cdc")[0].end == dt.date(2026, 4, 11)


def test_weeks_with_no_year_run_over_the_new_year():
    counts, _report = read(table("week", [*range(48, 53), *range(1, 51)]), year="2022")
    assert (counts.end, np.nansum(counts.cases)) == (dt.date(2023, 12, 17), sum(NOISY[:55]))


def test_a_week_53_of_neither_calendar_overwrites_nothing():
    numbered = [*(f"2023,{w}" for w in range(45, 54)), *(f"2024,{w}" for w in range(1, 9))]
    counts, report = read(table("year,week", numbered))
    assert np.nansum(counts.cases) == sum(NOISY[:17]) - NOISY[8]
    assert "no week 53 in 2023" in report


@pytest.mark.parametrize(
    "text",
    [
        *("2024-03-11/2024-03-17", "Week 11 2024-03-11 - 2024-03-17", "Week 11 (2024-03-17)"),
        *("11/03/2024-17/03/2024", "Mar 11-17, 2024", "11 Mar-17 Mar 2024", "11 to 17 March 2024"),
        *("del 11 al 17 de marzo de 2024", "17 de março de 2024", "17 mars 2024", "17-Mar-24"),
        *("2024 - 03 - 17", "17 - March - 2024", "up to 17 March 2024", "Cases as of 17/03/2024"),
        *("2024-03-17T23:30:00-05:00", "2024-03-17 08:00 EDT", "Sun Mar 17 00:00:00 UTC 2024"),
        *("Sun Mar 17 2024 00:00:00 GMT+0600 (Bangladesh Standard Time)", "17.03.2024 9:30 pm"),
    ],
)
def test_spellings_of_one_day(text):
    assert dates.parse(text).readings["dmy"] == (2024, 3, 17)


@pytest.mark.parametrize(
    "text", ["cases 5-9", "Total 2024", "Deaths upto 5 March", "Mayo", "up to 5"]
)
def test_words_that_are_no_date(text):
    assert dates.parse(text) is None


def test_a_total_up_to_a_date_is_not_that_days_count():
    days = [f"{day} March 2024" for day in range(1, 21)]
    counts, _report = read(table("date", days) + f"\nTotal up to 21 March 2024,{sum(NOISY[:20])}")
    assert np.nansum(counts.cases) == sum(NOISY[:20])


def test_populations_are_no_dates():
    rows = (f"2024,{week},{45200 + week}" for week in range(1, 13))
    assert read(table("year,week,population", rows))[0].end == dt.date(2024, 3, 24)


@pytest.mark.parametrize("rest", ["%d/%m/%Y", "%Y-%m-%d"])
def test_days_and_months_that_a_spreadsheet_swapped(rest):
    days = [dt.date(2024, 3, 1) + dt.timedelta(n) for n in range(50)]
    cells = [day.strftime("%Y-%d-%m" if day.day <= 12 else rest) for day in days]
    counts, report = read(table("date", cells))
    assert (counts.start, counts.cases[:, 0].tolist()) == (days[0], NOISY[:50])
    assert "swapped back" in report


@pytest.mark.parametrize(
    ("form", "key", "right", "wrong"),
    [
        ("{}/03/2024", "date_order", "dmy", "mdy"),
        ("2024-03-{:02}", "date_order", "ymd", "dmy"),
        ("2024-03-{:02}", "year", "2024", "2023"),
        ("2024SunW{}", "week_system", "cdc", "iso"),
    ],
)
def test_a_flag_that_contradicts_the_dates_is_refused(form, key, right, wrong):
    content = table("date", map(form.format, range(1, 21)))
    assert np.nansum(read(content, **{key: right})[0].cases) == sum(NOISY[:20])
    with pytest.raises(Question) as refusal:
        read(content, **{key: wrong})
    assert refusal.value.key == key


def test_iso_weeks_are_refused_for_a_week_53_that_they_lack():
    with pytest.raises(Question, match="week 53 in 2025"):
        fault("week53.csv", week_system="iso")


def test_error_cells_are_named():
    assert "C6, C8, A10 and B12" in fault("errors.xlsx")[1]


def test_hidden_rows_and_errors_in_an_xls():
    book = xlwt.Workbook()
    book.dates_1904 = True
    sheet = book.add_sheet("Data")
    for line, row in enumerate([("date", "cases"), *enumerate(NOISY[:20], 43830)]):
        for column, value in enumerate(row):
            sheet.write(line, column, value)
    sheet.row(3).hidden = True
    sheet.write(21, 0, 43850)
    sheet.row(21).set_cell_error(1, "#REF!")
    counts, report = read(saved(book), hidden_rows="skip")
    assert (counts.start, np.nansum(counts.cases)) == (dt.date(2024, 1, 1), sum(NOISY[:20]) - 40)
    assert "(B22)" in report


def test_a_merged_count_is_counted_once():
    book = openpyxl.Workbook()
    book.active.append(["date", "cases"])
    for day, cases in enumerate(NOISY[:20], 1):
        book.active.append([dt.date(2024, 1, day), cases])
    book.active.merge_cells("B4:B5")
    assert np.nansum(read(saved(book))[0].cases) == sum(NOISY[:20]) - NOISY[3]


def test_a_code_page_is_told_by_its_letters_and_a_weak_guess_shows_the_others():
    assert "Łódź" in fault("cp1250.csv")[0].regions
    content = table("date,region", (f"2024-01-{day},Gdańsk" for day in range(13, 30)))
    assert "cp1250 (Gdañsk → Gdańsk)" in read(content.encode("cp1250"))[1]


def test_gzip():
    packed = gzip.compress((FAULTS / "week53.csv").read_bytes())
    assert np.nansum(read(packed)[0].cases) == 1172
    with pytest.raises(InputError, match="cut short"):
        read(packed[:-20])
    with pytest.raises(InputError, match="unpacks to over"):
        read(gzip.compress(b"1" * 2**20) * (limits.MOST_UNPACKED_BYTES // 2**20 + 1))


def test_withheld_counts_are_said_to_lower_the_total():
    rows = (f"2024-01-{day},{'<5' if day % 3 else day}" for day in range(10, 31))
    counts, report = read("\n".join(["date,cases", *rows]))
    assert np.nansum(counts.cases) == sum(range(12, 31, 3))
    assert "too low" in report


def test_a_point_beside_thousands_that_have_no_mark_is_asked_about():
    with pytest.raises(Question, match="thousands mark"):
        read("date,cases\n2024-01-13,1.234\n2024-01-14,5678\n2024-01-15,12")
