"""Each fault in its small file, and in seeded files of the same kind. The counts are invented."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest
from serving import ROOT

from prokop.data import reader
from prokop.data.places.gazetteer import DIVISIONS
from prokop.data.reader.guesses.findings import Question
from prokop.errors import InputError

FAULTS = ROOT / "tests/fixtures/faults"
SEEDS = pytest.mark.parametrize("seed", range(6))
NAMES = [
    f"{a}{b}" for a in ("Ash", "Elm", "Oak", "Fir", "Yew") for b in ("ford", "by", "ham", "ton")
]


def read(table, **answers):
    content = table if isinstance(table, bytes) else table.to_csv(index=False).encode()
    return reader.read(content, answers)


def total(table, **answers):
    counts = read(table, **answers).counts
    return np.nansum(counts.cases), len(counts.regions)


def dates_of(reading):
    days = reading.counts.dates[np.isfinite(reading.counts.cases).any(axis=1)]
    return str(days[0]), str(days[-1])


def places(seed, names=NAMES, weeks=20, size=30):
    random = np.random.default_rng(seed)
    mean = size * np.outer(
        np.exp(np.sin(np.arange(weeks) / 5)), random.lognormal(0, 0.7, len(names))
    )
    index = pd.date_range("2025-01-04", periods=weeks, freq="7D", name="date")
    return pd.DataFrame(random.poisson(mean), index, names)


def long(wide):
    return wide.rename_axis(columns="area").stack().dropna().rename("cases").reset_index()


@pytest.mark.parametrize(
    ("name", "answers", "cases", "regions"),
    [
        ("group_totals", {}, 774, 7),
        ("district_and_facilities", {}, 670, 2),
        ("list_samples", {"duplicates": "last"}, 24, 2),
        ("leading_zero", {}, None, 4),
        ("minus99", {}, 1531, 3),
        ("code9999", {}, 1204, 1),
        ("order_changes", {}, 1307, 1),
        ("date_column_breaks", {}, 1899, 1),
        ("patchy_new_column", {}, 1165, 3),
        ("unknown_count_heading", {"cases_column": "Fallzahl", "absent_days": "zero"}, 70, 3),
        ("local_imported", {}, 912, 1),
    ],
)
def test_a_faulty_file_gives_its_right_total(name, answers, cases, regions):
    content = (FAULTS / f"{name}.csv").read_bytes()
    cases = cases or pd.read_csv(FAULTS / f"{name}.csv")["cases"].sum()
    assert total(content, **answers) == (cases, regions)


@pytest.mark.parametrize(
    ("name", "first", "last"),
    [
        ("order_changes", "2025-06-01", "2025-07-12"),
        ("season_year", "2024-10-06", "2025-03-23"),
        ("utc_midnight", "2025-06-01", "2025-06-28"),
        ("date_column_breaks", "2025-01-05", "2025-09-28"),
    ],
)
def test_a_faulty_file_gives_its_right_dates(name, first, last):
    assert dates_of(read((FAULTS / f"{name}.csv").read_bytes())) == (first, last)


@pytest.mark.parametrize(
    ("name", "right"),
    [("list_samples", "24 cases"), ("unknown_count_heading", "70 cases, places: 3")],
)
def test_a_question_offers_the_right_reading(name, right):
    with pytest.raises(Question, match=right):
        read((FAULTS / f"{name}.csv").read_bytes())


@pytest.mark.parametrize(
    ("name", "answers", "cases"),
    [
        ("code9999", {"missing_code": "-"}, 31_201),
        ("group_totals", {"total_row": "-"}, 1548),
        ("date_column_breaks", {"dates_from": "dates"}, 1603),
    ],
)
def test_a_flag_undoes_a_correction(name, answers, cases):
    assert total((FAULTS / f"{name}.csv").read_bytes(), **answers)[0] == cases


@SEEDS
def test_a_count_beside_a_small_row_of_its_date_is_no_code_in_any_order(seed):
    days = pd.date_range("2024-01-01", periods=40)
    large = pd.DataFrame({"date": days, "cases": 900 + 7 * (np.arange(40) % 20)})
    rows = pd.concat([large, large.assign(cases=np.arange(40) % 7 + 3)])
    assert total(rows.sample(frac=1, random_state=seed), duplicates="add")[0] == rows["cases"].sum()


def test_a_count_between_negative_codes_is_no_code_itself():
    days = pd.date_range("2024-01-01", periods=30)
    table = pd.DataFrame({"date": days, "cases": np.where(np.arange(30) % 5 > 1, -99, 40)})
    assert np.nansum(read(table).counts.cases) == 12 * 40


@pytest.mark.parametrize("method", ["renewal", "cori", "bettencourt-ribeiro"])
def test_imported_cases_are_no_local_spread(prokop, method):
    path = FAULTS / "local_imported.csv"
    assert prokop("read", path).table()["imported"].sum() == 752
    assert prokop("rt", path, "--method", method).table()["upper"].iloc[-1] < 0.5


@SEEDS
@pytest.mark.parametrize("order", ["after", "before", "shuffled"])
def test_sums_of_places_are_found_under_any_name(seed, order):
    wide = places(seed, weeks=30)
    groups = dict(
        zip(["Vale", "Moor", "Fen", "Wold"], np.split(np.array(NAMES), [3, 9, 14]), strict=True)
    )
    both = wide.assign(**{name: wide[parts].sum(axis=1) for name, parts in groups.items()})
    both["Realm"] = wide.sum(axis=1)
    pairs = [
        [*parts, name] if order == "after" else [name, *parts] for name, parts in groups.items()
    ]
    columns = [*np.concatenate(pairs), "Realm"]
    columns = np.random.default_rng(seed).permutation(columns) if order == "shuffled" else columns
    assert total(long(both[columns])) == (wide.to_numpy().sum(), 20)


@SEEDS
def test_a_sum_that_is_given_in_some_weeks_only(seed):
    wide = places(seed, NAMES[:6])
    both = wide.assign(Vale=wide[NAMES[1:4]].sum(axis=1).where(np.arange(20) % 2 == 0))
    assert total(long(both)) == (wide.to_numpy().sum(), 6)


@SEEDS
def test_a_place_that_is_split_later_keeps_its_earlier_weeks(seed):
    wide = places(seed, NAMES[:6])
    both = wide.assign(Vale=wide[NAMES[3:6]].sum(axis=1)).astype(float)
    both.iloc[:8, 3:6] = np.nan
    assert total(long(both))[0] == wide.to_numpy().sum()


@SEEDS
def test_a_sum_that_holds_in_some_weeks_only_is_asked_about(seed):
    wide = places(seed, NAMES[:6])
    both = wide.assign(Vale=wide[NAMES[3:6]].sum(axis=1) + 9 * (np.arange(20) % 3 == 0))
    with pytest.raises(Question, match="Vale"):
        read(long(both))
    assert total(long(both), total_row="Vale") == (wide.to_numpy().sum(), 6)


@pytest.mark.parametrize("size", [0.3, 3, 300])
@pytest.mark.parametrize("weeks", [5, 20, 150])
@SEEDS
def test_a_clean_file_gets_no_question_and_loses_nothing(seed, weeks, size):
    wide = places(seed, NAMES[: (4, 9, 20)[seed % 3]], weeks, size)
    assert total(long(wide), counts="new") == (wide.to_numpy().sum(), wide.shape[1])


def test_places_that_keep_fixed_shares_are_no_sums():
    curve = 50 * np.exp(np.sin(np.arange(40) / 6))
    wide = places(0, NAMES[:8], 40) * 0 + np.outer(curve, np.arange(1, 9)).round()
    assert total(long(wide)) == (wide.to_numpy().sum(), 8)


@SEEDS
@pytest.mark.parametrize("named", [True, False])
def test_a_row_that_sums_its_place(seed, named):
    wide = places(seed, NAMES[:3])
    rows = long(wide.assign(Vale=wide.sum(axis=1))).rename(columns={"area": "facility"})
    rows = rows.assign(district="Feni").drop(columns=[] if named else ["facility"])
    assert total(rows) == (wide.to_numpy().sum(), 1)


@pytest.mark.parametrize("city_is_apart", [True, False])
@pytest.mark.parametrize("form", ["{}", "Cases {}"])
def test_divisions_beside_a_second_way_of_dividing_the_country(form, city_is_apart):
    wide = places(1, [name.removesuffix(" division") for name in DIVISIONS], 30)
    city, everyone = wide["Dhaka"] // 2, wide.sum(axis=1)
    wide["Dhaka"] -= city * city_is_apart
    more = {"inside Dhaka City": city, "outside Dhaka City": everyone - city}
    if not city_is_apart:
        more |= {
            f"{part} Chattogram City": wide["Chattogram"] // n
            for n, part in ((3, "North"), (5, "South"))
        }
    both = wide.assign(**{form.format(name): values for name, values in more.items()})
    assert total(both.reset_index())[0] == everyone.sum()


@pytest.mark.parametrize("code", [-1, -9, -999, 999, 8888, 99999])
@pytest.mark.parametrize("share", [0.2, 0.7])
def test_a_code_for_missing_is_found_in_few_rows_or_most(code, share):
    rows = long(places(0, NAMES[:3]))
    coded = np.random.default_rng(0).random(len(rows)) < share
    assert (
        total(rows.assign(cases=rows["cases"].mask(coded, code)))[0] == rows["cases"][~coded].sum()
    )


def test_an_odd_number_that_repeats_and_a_negative_total_are_asked_about():
    rows = long(places(0, NAMES[:3]))
    for wrong in ({4: 50_000, 20: 50_000}, {4: -7000}):
        with pytest.raises(Question, match="mean “missing”"):
            read(rows.assign(cases=[wrong.get(i, n) for i, n in enumerate(rows["cases"])]))


@SEEDS
def test_new_counts_that_fall_short_of_a_running_total_under_any_heading(seed):
    wide = places(seed, NAMES[:3])
    rows = long(wide).assign(gesamt=long(wide.cumsum())["cases"])
    assert "agrees with “gesamt”" in str(read(rows).findings.account[-1])
    rows["cases"] *= np.random.default_rng(seed).random(len(rows)) < 0.3
    with pytest.raises(Question, match=f"{wide.to_numpy().sum():,} cases"):
        read(rows, absent_days="missing")


def test_the_closing_line_claims_only_what_was_checked():
    wide = places(0, NAMES[:3])
    lines = [
        str(read(long(table)).findings.account[-1])
        for table in (
            wide,
            wide.assign(Total=wide.sum(axis=1)),
            wide.assign(Total=wide.sum(axis=1) + 3),
        )
    ]
    assert ["nothing to check" in lines[0], "That agrees" in lines[1], "disagrees" in lines[2]] == [
        True
    ] * 3


def test_dates_that_mix_both_orders_can_be_read_whole():
    days = pd.date_range("2025-03-01", periods=90)
    written = [f"{day:%d/%m/%Y}" if i < 50 else f"{day:%m/%d/%Y}" for i, day in enumerate(days)]
    rows = pd.DataFrame({"date": written, "cases": np.random.default_rng(0).poisson(30, 90)})
    with pytest.raises(Question, match="Mixed"):
        read(rows)
    assert read(rows, date_order="mixed").counts.cases[:, 0].tolist() == rows["cases"].tolist()


def test_several_seasons_keep_their_order():
    ends = pd.date_range("2021-10-10", periods=130, freq="7D").isocalendar()
    rows = pd.DataFrame({"year": ends["year"] - (ends["week"] < 40), "week": ends["week"]})
    rows["cases"] = np.random.default_rng(0).poisson(30, 130)
    assert read(rows).counts.cases[6::7, 0].tolist() == rows["cases"].tolist()


def test_a_person_with_many_rows_under_an_unknown_heading():
    people = pd.DataFrame({"Kennung": [f"X{n}" for n in range(40)], "age": np.arange(40) + 5})
    people["onset"] = [dt.date(2025, 6, 1) + dt.timedelta(n // 3) for n in range(40)]
    rows = people.loc[people.index.repeat(3)].assign(sample_id=np.arange(120) + 500)
    with pytest.raises(Question, match="40 cases"):
        read(rows)


@pytest.mark.parametrize("other", ["Rubeola", "SARS", "H5N1"])
def test_dengue_does_not_get_another_diseases_deaths(other):
    rows = places(0, ["Dengue cases", f"{other} deaths"]).reset_index()
    with pytest.raises(Question, match="several diseases"):
        read(rows)


def test_a_long_gap_in_weekly_counts_is_read_or_named():
    rows = places(0, ["cases"], 700).reset_index()
    assert "Nothing is reported between" in " ".join(
        map(str, read(rows.drop(range(200, 500))).findings.notes)
    )
    with pytest.raises(InputError, match="between 2025-03-08 and"):
        read(rows.drop(range(10, 680)))
