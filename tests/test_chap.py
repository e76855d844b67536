"""Chap's contract, on simulated files in its form. The commands are those in chap/MLproject."""

import shlex
import tomllib

import numpy as np
import pandas as pd
import pytest
import yaml
from serving import ROOT

import prokop as package
from prokop.commands import chap
from prokop.data.diseases import DISEASES

pytestmark = pytest.mark.filterwarnings("ignore::prokop.ProkopWarning")
PROJECT = yaml.safe_load((ROOT / "chap/MLproject").read_text("utf-8"))
PAST = 70
ENDS = pd.date_range("2022-04-03", periods=PAST + 13, freq="W-SUN")
WEEKS = [f"{end - pd.Timedelta(days=6):%F}/{end:%F}" for end in ENDS]


def wave(size, seed=0):
    weeks = np.arange(PAST)
    return np.random.default_rng(seed).poisson(size * np.exp(np.sin(weeks / 8.3))).astype(float)


def past_of(series, periods=WEEKS):
    rows = [(periods[i], n, "-", place) for place, s in series.items() for i, n in enumerate(s)]
    return pd.DataFrame(rows, columns=["time_period", "disease_cases", "parent", "location"])


def future_of(places, weeks=4, periods=WEEKS):
    rows = [(period, "-", place) for place in places for period in periods[PAST : PAST + weeks]]
    return pd.DataFrame(rows, columns=["time_period", "parent", "location"])


@pytest.fixture
def run(prokop, tmp_path):
    """Trains and predicts as Chap does. Gives the last command's result, and its samples."""
    names = ("train_data", "historic_data", "future_data", "model", "model_config", "out_file")
    files = {name: tmp_path / name for name in names}

    def both(past, future, **options):
        for name, table in zip(names, (past, past, future), strict=False):
            table.to_csv(files[name])
        config = {"user_option_values": options, "prediction_length": 4} if options else {}
        files["model_config"].write_text(yaml.dump(config))
        for step in ("train", "predict"):
            command, *words = shlex.split(PROJECT["entry_points"][step]["command"])
            assert command == "prokop"
            done = prokop(*(word.format(**files) for word in words))
            if done.code:
                return done, None
        return done, pd.read_csv(files["out_file"], dtype={"location": str}, keep_default_na=False)

    return both


def paths(found, place):
    return found[found["location"] == place].filter(like="sample_").to_numpy(float)


def test_the_project_declares_what_the_commands_take():
    options = PROJECT["user_options"]
    assert {name: option["default"] for name, option in options.items()} == chap.DEFAULTS
    assert set(options["disease"]["enum"]) <= set(DISEASES)
    assert PROJECT["supported_period_type"] == "week"
    environment = tomllib.loads((ROOT / "chap" / PROJECT["uv_env"]).read_text("utf-8"))
    assert environment["project"]["dependencies"] == list(environment["tool"]["uv"]["sources"])


def test_every_row_is_answered_whatever_its_place_has(run):
    weeks = np.arange(PAST)
    series = {
        "O6uvpzGd5pu": wave(200),
        "007": np.where(weeks % 5 == 1, np.nan, wave(50)),
        "NA": np.where(weeks >= PAST - 3, np.nan, wave(80)),
        "none": np.zeros(PAST),
        "one case": 1.0 * (weeks == 9),
        "new": np.where(weeks == PAST - 1, 30, np.nan),
        "long silent": np.where(weeks < 30, wave(20), np.nan),
        "blank": np.full(PAST, np.nan),
    }
    future = future_of([*series, "unseen"], 12).sample(frac=1, random_state=0)
    done, found = run(past_of(series), future, disease="dengue")
    assert list(found) == ["time_period", "location", *(f"sample_{i}" for i in range(200))]
    keys = ["time_period", "location"]
    assert found[keys].to_numpy().tolist() == future[keys].to_numpy().tolist()
    values = found.filter(like="sample_").to_numpy(float)
    assert (values >= 0).all() and (values % 1 == 0).all()
    fallback = done.err.partition("fallback for:")[2]
    assert {p for p in future["location"] if p in fallback} == {
        "new",
        "long silent",
        "blank",
        "unseen",
    }
    assert np.median(paths(found, "none")) == 0
    assert 20 < np.median(paths(found, "new")) < 45
    assert np.median(paths(found, "NA")) > 40  # Blank weeks are no fall.


@pytest.mark.parametrize("disease", ["dengue", "other"])
def test_the_paths_have_the_forecasts_quantiles_and_hold_together(run, disease):
    series = {"North": wave(300), "South": wave(900, seed=1)}
    _done, found = run(past_of(series), future_of(series), disease=disease)
    table = pd.DataFrame(series, ENDS[:PAST])
    ours = package.forecast(table, disease=disease, week_dates="end")
    for place in series:
        rows = ours[ours["location"] == place]
        assert list(rows["target_end_date"].unique()) == list(ENDS[PAST : PAST + 4])
        for (horizon, level), value in rows.set_index(["horizon", "output_type_id"])[
            "value"
        ].items():
            drawn = paths(found, place)[horizon - 1]
            assert (drawn < value).mean() - 0.006 <= level <= (drawn <= value).mean() + 0.006
        assert np.corrcoef(np.log1p(paths(found, place)))[2, 3] > 0.7


def test_zeros_that_are_no_reports_give_no_all_clear(run):
    series = {"North": np.r_[wave(300)[:-2], 0, 0], "South": wave(300, seed=1)}
    _done, found = run(past_of(series), future_of(series))
    assert np.median(paths(found, "North")) > 150


def test_the_options_are_heeded_and_later_counts_are_not_seen(run):
    series = {"a1": wave(300), "b2": wave(100)}
    past, future = past_of(series), future_of(series, 12)
    choices = ({}, {"disease": "dengue"}, {"disease": "dengue", "in_bangladesh": True})
    answers = [run(past, future, **options)[1] for options in choices]
    assert len({answer.to_csv() for answer in answers}) == 3
    longer = past_of({place: np.r_[cases, 9000, 9000] for place, cases in series.items()})
    assert run(longer, future)[1].equals(answers[0])


def test_weeks_may_be_numbered(run):
    series, numbered = {"North": wave(300)}, [f"{end:%G-W%V}" for end in ENDS]
    by_dates = run(past_of(series), future_of(series))[1]
    by_number = run(past_of(series, numbered), future_of(series, periods=numbered))[1]
    assert by_number["time_period"].tolist() == numbered[PAST : PAST + 4]
    assert (paths(by_number, "North") == paths(by_dates, "North")).all()


def test_what_cannot_be_forecast_is_refused_with_its_cause(run):
    series = {"North": wave(300)}
    past, future = past_of(series), future_of(series)
    months = [f"{month:%Y-%m}" for month in pd.date_range("2015", periods=90, freq="MS")]
    for arguments, options, cause in [
        (
            (past_of(series, months), future),
            {},
            "weekly data only, and the period “2015-01” is a month",
        ),
        ((past, future_of(series, 13)), {}, "up to 12 weeks ahead, not 13"),
        ((past.drop(columns="disease_cases"), future), {}, "disease_cases"),
        ((past.assign(disease_cases="few"), future), {}, "numbers or blank"),
        ((past.assign(disease_cases=np.nan), future), {}, "No place has a count"),
        ((pd.concat([past, past[:1]]), future), {}, "two rows for North"),
        ((past, future), {"disease": "plague"}, "must be one of"),
        ((past, future), {"lags": 3}, "no setting “lags”"),
    ]:
        done, _found = run(*arguments, **options)
        assert done.code == 2 and cause in done.err, done.err
