"""Files that must be read right or asked about, never misread. The numbers are invented."""

import datetime as dt

import numpy as np
import pytest
from tabulating import TOTAL, read, summary, table

from prokop.data import reader
from prokop.data.reader.guesses.findings import Question
from prokop.errors import InputError


def asked(content, **options):
    with pytest.raises(Question) as caught:
        read(content, **options)
    return caught.value


def test_a_country_beside_some_of_its_states_is_asked_about():
    content = table("date,place,cases", "{d},US,{big}", "{d},Ohio,{n}", "{d},Utah,{o}")
    assert asked(content).key == "total_row"
    assert summary(content, total_row="US") == (2 * TOTAL, 2)
    assert summary(content.replace(b"Ohio", b"Peru").replace(b"Utah", b"Chile"))[1] == 3


def test_a_country_that_is_the_sum_of_fixed_shares_is_left_out():
    days = [(dt.date(2024, 7, 1 + i), n) for i, n in enumerate([4, 9, 2, 7, 5, 8])]
    rows = [f"{d},Brasil,{3 * n}\n{d},Norte,{n}\n{d},Sul,{2 * n}" for d, n in days]
    assert summary("\n".join(["date,region,cases", *rows]).encode()) == (105, 2)


def test_places_that_far_exceed_the_files_total_are_asked_about():
    content = table("date,Ohio,Utah,Beds,Total", "{d},{n},{o},{big},{b}")
    assert asked(content).key == "total_row"
    assert summary(content, total_row="Beds") == (2 * TOTAL, 2)


def test_unknown_headings_are_places_only_if_the_user_says_so():
    content = table("date,rawat,pulih", "{d},{n},{o}")
    assert asked(content).key == "layout"
    assert summary(content, layout="wide") == (2 * TOTAL, 2)
    assert summary(content, layout="long", cases_column="rawat") == (TOTAL, 1)
    assert summary(table("date,Peru,Chile", "{d},{n},{o}")) == (2 * TOTAL, 2)


def test_lower_case_headings_are_places_unless_their_sizes_differ_widely():
    assert summary(table("date,savar,dohar", "{d},{n},{o}")) == (2 * TOTAL, 2)
    assert asked(table("date,smittede,dode", "{d},{n}00,{o}")).key == "layout"


@pytest.mark.parametrize(("cases", "deaths"), [((30, 21, 44), 3), ((30,), 60)])
def test_a_few_deaths_that_only_step_up_beside_noisy_cases_are_a_running_total(cases, deaths):
    rows = [
        f"{dt.date(2024, 7, 1) + dt.timedelta(i)},{cases[i % len(cases)]},{i // 10}"
        for i in range(40)
    ]
    counts = reader.read("\n".join(["date,cases,deaths", *rows]).encode()).counts
    assert counts.series["deaths"].sum() == deaths


def test_rows_of_recoveries_are_not_added_to_cases_unasked():
    rows = ["a{i},{d},{n},Hospitalized", "b{i},{d},{n},Hospitalized", "c{i},{d},{o},Recovered"]
    content = table("Entry ID,Date,Num Cases,Status", *rows)
    assert asked(content).key == "cases_column"
    counts = read(content, cases_column="Hospitalized")
    assert (np.nansum(counts.cases), np.nansum(counts.series["recovered"])) == (2 * TOTAL, TOTAL)
    assert summary(content, cases_column="Hospitalized + Recovered")[0] == 3 * TOTAL


def test_uneven_reports_are_asked_about_and_refused_for_their_gaps():
    content = b"date,value\n2024-04-08,8\n2024-04-16,8\n2024-05-01,7\n2024-05-10,40"
    assert asked(content).key == "counts"
    assert summary(content, counts="cumulative")[0] == 40
    with pytest.raises(InputError, match="uneven gaps"):
        read(content, counts="new")


def test_a_running_total_that_loses_its_thousands_has_not_started_afresh():
    tests = [400, 520, 700, 910, 1, 1, 2, 2, 3, 4]
    head, *rows = table("date,cases", "{d},{n}").decode().split("\n")
    rows = [f"{row},{total}" for row, total in zip(rows, tests, strict=True)]
    question = asked("\n".join([f"{head},cumulative tests", *rows]).encode())
    assert question.key == "dips"
    assert "tests: 914" in str(question)


@pytest.mark.parametrize(
    ("head", "rows", "places"),
    [
        ("date,stamp,Peru,Chile", ["{d},{d:%Y%m%d},{n},{o}"], ("Chile", "Peru")),
        ("date,gov,area,cases", ["{d},Ibb,6484,{n}", "{d},Aden,1114,{o}"], ("Aden", "Ibb")),
        ("date,area,Num Cases,Patient Number", ["{d},6484,{b},90{i}"], ("All regions",)),
    ],
)
def test_dates_areas_and_serial_numbers_are_neither_counts_nor_places(head, rows, places):
    counts = read(table(head, *rows))
    assert (np.nansum(counts.cases), counts.regions) == (2 * TOTAL, places)


def test_the_last_row_of_several_columns_of_dates_is_no_heading():
    content = table("end,copy,again,cases", "{e},{e},{e},{n}", step=7) + b"\n9,,,\n16,,,"
    assert summary(content) == (TOTAL, 1)


def test_weeks_across_take_their_years_from_a_column():
    content = b"Country,Year,W1,W2,W3,W4\nPeru,2022,9,4,7,3\nPeru,2023,8,2,6,5\nChile,2023,1,0,3,2"
    counts = read(content)
    assert (np.nansum(counts.cases), counts.regions) == (50, ("Chile", "Peru"))
    assert counts.last_report == dt.date(2023, 1, 29)


def test_dates_of_birth_never_date_the_cases_unasked():
    assert asked(table("id,sex,age,birthday", "p{i},f,{n},{d}")).key == "date_column"


def test_a_stamp_of_revision_does_not_end_the_weeks():
    content = table("week_start,model,cases", "{d},2025-02-26,{n}", step=7)
    counts = read(content.replace(b"2025-02-26", b"2025-01-09", 4))
    assert (np.nansum(counts.cases), counts.last_report) == (TOTAL, dt.date(2024, 9, 14))


def test_two_columns_of_dates_that_lie_far_apart_are_asked_about():
    content = table("plotted,ended,cases", "2024-03-1{i},{e},{n}", step=7)
    assert asked(content).key == "date_column"
    assert read(content, date_column="ended").last_report == dt.date(2024, 9, 14)


def test_a_column_of_unheaded_notes_is_no_split_number():
    content = table("date,cases,", "{d},{n},{i}").replace(b",45,3", b",45,203")
    assert summary(content) == (TOTAL, 1)


def test_yearly_counts_are_refused_as_such():
    with pytest.raises(InputError, match="Yearly counts"):
        read(b"Year,Cases\n2001,13\n2002,0\n2003,9")


def test_one_nationality_is_not_the_national_total():
    head = "date,Total_cases,ConfirmedIndianNational,ConfirmedForeignNational"
    assert summary(table(head, "{d},{b},{n},{o}")) == (2 * TOTAL, 1)


def test_a_plain_running_total_comes_before_one_of_most_of_the_cases():
    content = table("date,cumulative cases,cumulative confirmed citizens", "{d},{c}9,{c}0")
    assert summary(content) == (10 * TOTAL + 9, 1)


@pytest.mark.parametrize("title", ["type_dengue", "Severity", "VirusSubtype"])
def test_sorts_of_a_disease_are_no_places(title):
    content = table(f"date,{title},number", "{d},DF,{n}", "{d},DHF,{o}")
    assert asked(content).key == "rows_of"
    assert summary(content, rows_of="DHF") == (TOTAL, 1)
    assert summary(content, rows_of="*") == (2 * TOTAL, 1)


def test_serotypes_are_added_as_parts_of_one_series():
    assert summary(table("date,serotype,cases", "{d},D1,{n}", "{d},D2,{o}")) == (2 * TOTAL, 1)


@pytest.mark.parametrize("names", ["London,Paris", "Savar,Dohar", "camp_1,camp_2", "A,B"])
def test_columns_under_proper_names_are_places(names):
    assert summary(table(f"date,{names}", "{d},{n},{o}")) == (2 * TOTAL, 2)


@pytest.mark.parametrize("names", ["S,I", "Mild,Severe", "Local,Imported", "V1,V2"])
def test_capitals_do_not_make_kinds_of_count_into_places(names):
    assert asked(table(f"date,{names}", "{d},{n},{o}")).key == "layout"


def test_a_country_smaller_than_its_largest_part_is_asked_about():
    content = table("date,place,cases", "{d},UK,{b}", "{d},England,{b}", "{d},Wales,{o}")
    assert asked(content).key == "total_row"


@pytest.mark.parametrize(
    "names",
    [("Georgia", "Maine", "Utah"), ("India", "Myanmar", "DRC"), ("India", "Bangladesh", "Ceylon")],
)
def test_a_large_place_among_its_peers_is_no_total(names):
    rows = [f"{{d}},{name},{{{n}}}" for name, n in zip(names, ("big", "n", "o"), strict=True)]
    assert summary(table("date,place,cases", *rows)) == (11 * TOTAL, 3)


def test_a_column_headed_date_needs_no_confirming():
    content = table("date,cases,created_at", "{d},{n},2024-09-1{i}")
    assert read(content).last_report == dt.date(2024, 7, 16)


def test_a_running_total_headed_patient_is_no_list_of_patients():
    content = table("id,date,patient,death", "{i},{d},{c},{i}")
    assert summary(content, counts="cumulative") == (TOTAL, 1)


def test_a_list_of_cases_dated_by_week_gives_weekly_counts():
    rows = [f"2024,{week},{20 + week + i},F" for week in (3, 4, 5, 7, 8, 9) for i in range(week)]
    counts = read("\n".join(["year,week,age,sex", *rows]).encode(), week_system="iso")
    reported = ~np.isnan(counts.cases)
    assert counts.cases[reported].tolist() == [3, 4, 5, 0, 7, 8, 9]
    assert (counts.span()[reported] == 7).all()


def test_a_total_that_climbs_from_a_high_start_and_dips_may_be_new_counts():
    weeks = [500, 520, 545, 600, 615, 660, 700, 765, 740, 870]
    rows = [f"{dt.date(2024, 10, 5) + dt.timedelta(7 * i)},{n}" for i, n in enumerate(weeks)]
    assert asked("\n".join(["date,total cases", *rows]).encode()).key == "counts"


def test_todate_heads_a_running_total():
    counts = read(table("date,cases,recovered.todate", "{d},{big},{i}"))
    assert np.nansum(counts.series["recovered"]) == 9


def test_probable_cases_beside_each_places_cases_are_no_duplicates():
    places = "".join(f",{p}_CASES,{p}_PROBABLE_CASES" for p in ("BX", "BK", "MN", "QN"))
    rows = [f"2024-07-{13 + i},{4 * n}" + f",{n},1" * 4 for i, n in enumerate([9, 4, 7, 5, 8])]
    assert summary("\n".join([f"date,CASES{places}", *rows]).encode()) == (132, 4)


def test_columns_that_nearly_add_up_by_chance_are_no_places():
    head = "date,new cases,total cases,cases alpha,cases beta,cases gamma,cases delta"
    assert summary(table(head, "{d},{n},{c},{c},1,1,1")) == (TOTAL, 1)


def test_a_large_running_total_with_one_correction_needs_no_question():
    days = [9000, 9020, 9065, 9100, 9115, 9160, 9200, 9265, 9240, 9270]
    rows = [f"2024-07-{13 + i},{n}" for i, n in enumerate(days)]
    assert summary("\n".join(["date,total cases", *rows]).encode()) == (9270, 1)


def test_words_beside_a_date_in_parts_are_no_places():
    assert summary(table("year,month,day,cases,link", "2024,7,1{i},{n},page{i}x")) == (TOTAL, 1)


def test_an_unknown_heading_beside_the_places_cases_is_no_place():
    assert summary(table("date,cases_Feni,cases_Bhola,flag", "{d},{n},{o},0")) == (2 * TOTAL, 2)


def test_two_headings_that_say_the_same_are_not_settled_by_size():
    assert asked(table("date,confirmed,n_confirmed", "{d},{n},{big}")).key == "cases_column"
    assert summary(table("date,confirmed,n_confirmed", "{d},{n},{n}")) == (TOTAL, 1)


def test_a_slow_running_total_is_known_by_the_new_counts_beside_it():
    died = [0, 1, 0, 0, 0, 1, 0, 0, 1, 0]
    rows = [f"2024-07-{13 + i},{9 + i % 3},{sum(died[: i + 1])},{n}" for i, n in enumerate(died)]
    counts = read("\n".join(["date,new_cases,deaths,new_deaths", *rows]).encode())
    assert np.nansum(counts.series["deaths"]) == 3


def test_overall_cases_are_the_whole_of_two_ways_of_dividing_them():
    head = "date,cases overall,cases H1,cases H3,cases Bronx,cases Queens"
    assert summary(table(head, "{d},{b},{n},{o},{o},{n}")) == (2 * TOTAL, 1)


def test_one_total_for_each_place_is_no_series():
    content = table("county,date,total cases,notes", "Place {i}x,{d},{n},")
    with pytest.raises(InputError, match="just one total"):
        read(content.replace(b",21,", b",21,added 2 cases"))


def test_the_start_of_a_season_is_not_taken_for_a_running_total():
    weeks = [140, 158, 166, 199, 206, 230, 208, 241, 262, 335, 430, 700]
    rows = [f"{dt.date(2024, 8, 3) + dt.timedelta(7 * i)},{n}" for i, n in enumerate(weeks)]
    assert asked("\n".join(["date,flu cases overall", *rows]).encode()).key == "counts"


def test_deaths_follow_a_short_running_total_of_cases():
    rows = ["13,20,20,1", "14,50,30,3", "15,75,25,4", "16,115,40,7", "17,150,35,9"]
    content = "\n2024-07-".join(["date,confirmed,new confirmed,deaths", *rows]).encode()
    assert asked(content).key == "counts"
    assert np.nansum(read(content, counts="cumulative").series["deaths"]) == 9
