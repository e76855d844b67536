import numpy as np
import pytest

from prokop.data import reader
from prokop.data.reader.guesses.findings import Question
from prokop.errors import InputError


def read(text, **options):
    reading = reader.read(text.encode(), options)
    return reading.counts, reading.findings


def days(row, n=12):
    return "\n".join(row(f"2024-03-{day + 10}", day) for day in range(n))


def test_every_column_and_row_is_accounted_for():
    rows = days(lambda date, n: f"{date},Dengue,{n % 5 + 3},x{n}\n{date},Cholera,{n % 3},y{n}")
    _counts, findings = read(f"date,disease,cases,remark\n{rows}", rows_of="Dengue")
    account = " ".join(map(str, findings.account))
    assert all(f"“{title}”" in account for title in ("date", "disease", "cases", "remark"))
    assert "Rows: 24. Counted: 12" in account
    assert "Left out: 12" in account
    assert "57 cases were read" in account


def test_a_question_says_what_each_answer_gives():
    rows = days(lambda date, n: f"{date},Feni,{10 + n % 2}\n{date},Feni,{n % 4}")
    with pytest.raises(Question, match=r"Keep the last: 18 cases. Add them up: 144 cases."):
        read(f"date,district,cases\n{rows}")


def test_flags_that_name_columns_decide_the_layout():
    text = "a,b,c,d\n2024-01-13,North,50,5\n2024-01-14,North,40,4"
    counts, _findings = read(text, region_column="b", cases_column="d", tests_column="c")
    assert (counts.regions, counts.cases[:, 0].tolist()) == (("North",), [5, 4])


def test_a_flag_is_obeyed_refused_or_said_to_be_idle():
    text = "date,cases\n" + days(lambda date, n: f"{date},{n % 5}")
    with pytest.raises(InputError, match="Dengue"):
        read(text, rows_of="Dengue")
    assert "nothing to act on" in " ".join(map(str, read(text, hidden_rows="skip")[1].notes))


def test_numbered_places_across_the_top_are_all_kept():
    names, random = [f"Place {n}" for n in range(50)], np.random.default_rng(0)
    cases = random.poisson(20, (12, 50))
    rows = days(lambda date, n: ",".join([date, *map(str, cases[n])]))
    counts, _findings = read(",".join(["date", *names]) + "\n" + rows)
    assert (len(counts.regions), counts.cases.sum()) == (50, cases.sum())
