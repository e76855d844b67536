"""Headings and rows that invite a wrong reading. The numbers are invented."""

import datetime as dt

import numpy as np
import pytest
from tabulating import SUNDAY, TOTAL, N, read, summary, table

from prokop.data.reader.guesses.findings import Question
from prokop.errors import InputError


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("date,cases,cases_lag1,cases_next,cases_scaled,cases_x,cases_y", "{d},{n}" + ",{o}" * 5),
        ("date,cases_new,cases_unvax,cases_adult,cases_cluster,cases_icu2", "{d},{n},{n},9,3,1"),
        ("date,casos_est,casos_est_max,casos", "{d},{b},{big},{n}"),
        ("date,new_cases,cases_14d,weekly_cases", "{d},{n},{big},{big}"),
        ("date,denv1_cases,denv2_cases,a_cases,b_cases,total_cases", "{d},0,0,0,{n},{n}"),
        ("date,page,value,pixels", "{d},20,{n},{big}"),
        ("date,dailyconfirmed,totalconfirmed,dailydeceased", "{d},{n},{c},0"),
        ("Date,Affected,Released,Districts affected", "{d},{n},{o},{w}"),
        ("Date,Cases since 1 January", "{d},{c}"),
        ("Date,Hospital,# of beds,# of cases", "{d},Sadar,{big},{n}"),
        ("Year,Week,Cases", "2023,{w}th,{n}"),
        ("year,weekofyear,total_cases", "2023,{w},{n}"),
    ],
)
def test_one_series_among_other_figures(head, row):
    assert summary(table(head, row)) == (TOTAL, 1)


def test_plain_deaths_go_with_plain_cases():
    counts = read(table("date,positive,death,deathConfirmed", "{d},{big},{n},3"))
    assert np.nansum(counts.series["deaths"]) == TOTAL


def test_hxl_tags_are_headings():
    head = "#date,#adm1+name,#affected+infected,#affected+killed"
    counts = read(table(head, "{d},Aden,{n},1", "{d},Ibb,{o},0"))
    assert counts.regions == ("Aden", "Ibb")
    assert np.nansum(counts.series["deaths"]) == len(N)


@pytest.mark.parametrize(
    ("head", "row", "places"),
    [
        ("date,AK,AL,ID,MA,TX,WA,WY", "{d},{n},0,{o},0,0,0,0", 7),
        ("date,cases_Aa,cases_Bb,deaths_Aa,deaths_Bb", "{d},{n},{o},0,1", 2),
        ("date,cases_Aa,cases_Bb,cases_Cc,cases_Dd,total_cases", "{d},{n},{o},0,0,{b}", 4),
    ],
)
def test_columns_that_are_places(head, row, places):
    assert summary(table(head, row)) == (2 * TOTAL, places)


def test_a_heading_keeps_the_word_division():
    counts = read(table("date,dhaka_division_cases,khulna_division_cases", "{d},{n},{o}"))
    assert counts.regions == ("Dhaka division", "Khulna division")


def test_a_few_places_beside_a_far_larger_total_get_a_question():
    content = table("date,Dhaka,Khulna,Total", "{d},{n},{o},{big}")
    with pytest.raises(Question, match="only part"):
        read(content)
    assert summary(content, layout="long") == (9 * TOTAL, 1)
    assert summary(content, layout="wide") == (2 * TOTAL, 2)


def test_new_counts_that_contradict_their_running_total_get_a_question():
    content = table("date,new_cases,new_deaths,cumulative_deaths", "{d},{big},1,{c}")
    with pytest.raises(Question, match="does not add up"):
        read(content)
    assert np.nansum(read(content, deaths_column="new_deaths").series["deaths"]) == len(N)


@pytest.mark.parametrize(
    ("head", "row", "start", "first"),
    [
        ("data_iniSE,casos", "{d},{n}", SUNDAY, 13),
        ("date,epiweek,cases", "{d},2024{w},{n}", SUNDAY, 13),
        ("date,week,cases", "{d},{w},{n}", dt.date(2024, 7, 14), 14),
        ("week,cases", "{d},{n}", dt.date(2024, 7, 8), 14),
        ("week_ending,cases", "{d},{n}", dt.date(2024, 7, 8), 8),
    ],
)
def test_the_file_tells_which_end_of_the_week_its_dates_are(head, row, start, first):
    counts = read(table(head, row, step=7, start=start))
    assert counts.date(np.isfinite(counts.cases[:, 0]).argmax()) == dt.date(2024, 7, first)


def test_a_month_among_weeks_is_left_out():
    content = table("start_date,end_date,cases", "{d},{e},{n}", step=7)
    assert summary(content + b"\n2024-06-01,2024-06-30,900") == (TOTAL, 1)


def test_a_case_definition_that_changes_is_one_series():
    content = table("date,dengue_total,definition", "{d},{n},Confirmed")
    assert summary(content.replace(b"Confirmed", b"Suspected", 4)) == (TOTAL, 1)


def test_weeks_of_a_month_are_not_weeks_of_the_year():
    rows = [f"2024,{month},{week},9" for month in ("June", "July", "August") for week in (1, 2, 3)]
    with pytest.raises(InputError, match="within each month"):
        read("\n".join(["Year,Month,Week,Cases", *rows]).encode())


@pytest.mark.parametrize(
    ("head", "row", "last"),
    [
        ("Week,2022,2023,Total", "{w},{n},{o},{b}", dt.date(2023, 9, 17)),
        ("Week,Cases 2022,Deaths 2022,Cases 2023", "W{w},{n},1,{o}", dt.date(2023, 9, 17)),
        ("Date,2022,2023", "{d:%d-%b},{n},{o}", dt.date(2023, 7, 16)),
    ],
)
def test_a_column_for_each_year(head, row, last):
    counts = read(table(head, row))
    assert (np.nansum(counts.cases), len(counts.regions)) == (2 * TOTAL, 1)
    assert counts.last_report == last


def test_continents_are_not_added_to_their_countries():
    rows = (
        "{d},Africa,{b}",
        "{d},Ghana,{n}",
        "{d},Togo,{o}",
        "{d},Spain,{big}",
        "{d},Europe,{big}",
    )
    assert summary(table("date,location,cases", *rows)) == (11 * TOTAL, 3)
    assert summary(table("date,location,cases", rows[0], rows[4])) == (11 * TOTAL, 2)


def test_a_total_whose_finer_place_is_na_is_left_out():
    rows = ("{d},Aa,Bb,{n}", "{d},Aa,Cc,{o}", "{d},Total,NA,{big}")
    assert summary(table("date,district,sub county,cases", *rows)) == (2 * TOTAL, 2)


def test_sums_of_several_levels_with_no_place_get_a_question():
    towns = [f"{{d}},Aa,{town},{{{'no'[i % 2]}}}" for i, town in enumerate("BCDEFG")]
    content = table("date,state,municipio,cases", "{d},Aa,,{big}", *towns)
    with pytest.raises(Question, match="sum of the other"):
        read(content)
    assert summary(content, total_row="(no name)") == (6 * TOTAL, 6)


def test_a_flag_that_sets_rows_apart_is_no_count():
    content = table("date,Fatalities,CountValue", "{d},0,{n}", "{d},1,2")
    with pytest.raises(Question, match="Fatalities 0"):
        read(content)
    counts = read(content, rows_of="Fatalities 0")
    assert (np.nansum(counts.cases), counts.has("deaths")) == (TOTAL, False)


def test_guests_who_were_not_ill_are_not_cases():
    content = table("key,ill,dateonset,sex,age", "1{i},1,{d},m,{n}", "2{i},0,{d},f,{o}")
    with pytest.raises(Question, match="ill"):
        read(content)
    assert summary(content, case_classes="1") == (len(N), 1)


def test_discarded_beside_confirmed_needs_no_question():
    rows = ("a{i},confirmed,{d},{n}", "b{i},discarded,{d},{o}")
    assert summary(table("id,status,date,age", *rows)) == (len(N), 1)


def test_cases_are_not_dated_by_their_last_edit():
    counts = read(table("id,age,date_last_modified,date_confirmation", "a{i},{n},{e},{d}"))
    assert counts.start == SUNDAY
