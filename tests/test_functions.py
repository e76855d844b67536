"""prokop.read, rt, forecast, outlook and alerts."""

import datetime as dt
import doctest
import inspect
import io
import os
import re
import subprocess
import sys
import warnings

import numpy as np
import pandas as pd
import pytest
from serving import ROOT

import prokop as package
from prokop import InputError, ProkopWarning, cli
from prokop.api import loading

pytestmark = pytest.mark.filterwarnings("ignore::prokop.ProkopWarning")
NAMES = ("read", "rt", "forecast", "outlook", "alerts")
LAST = pd.Timestamp("2023-08-26")


@pytest.fixture
def frame():
    """Simulated: two districts that grow, and one that falls."""
    random, days = np.random.default_rng(5), pd.date_range(end=LAST, periods=112)
    growth = {"Dhaka": 0.03, "Khulna": 0.01, "Sylhet": -0.01}
    return pd.concat(
        pd.DataFrame(
            {
                "date": days,
                "district": name,
                "cases": random.poisson(40 * np.exp(r * np.arange(112))),
            }
        )
        for name, r in growth.items()
    ).reset_index(drop=True)


@pytest.fixture
def file(frame, tmp_path):
    frame.to_csv(tmp_path / "counts.csv", index=False)
    return tmp_path / "counts.csv"


def notes_of(function, *arguments, **keywords):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        function(*arguments, **keywords)
    assert {(w.category, w.filename) for w in caught} <= {(ProkopWarning, __file__)}
    return " ".join(str(w.message) for w in caught)


@pytest.mark.parametrize(
    ("name", "keywords", "flags"),
    [
        ("read", {}, ""),
        ("rt", {"si_mean": 12, "level": "all"}, "--si-mean 12 --level all"),
        ("rt", {"method": "cori", "per_test": False}, "--method cori"),
        ("forecast", {"origin": dt.date(2023, 8, 12)}, "--origin 2023-08-12"),
        (
            "outlook",
            {"place": ["Khulna", "Dhaka"], "weeks": 3, "on": LAST, "set": {"hospital_share": 0.4}},
            "--place Khulna --place Dhaka --weeks 3 --on 2023-08-26 --set hospital_share=0.4",
        ),
        ("alerts", {"threshold": 900.0}, "--threshold 900"),
    ],
)
def test_a_function_gives_its_commands_table(prokop, frame, file, name, keywords, flags):
    printed = prokop(name, file, "--disease", "dengue", *flags.split()).out
    dated = [c for c in printed.partition("\n")[0].split(",") if re.search("date|week_end", c)]
    expected = pd.read_csv(io.StringIO(printed), parse_dates=dated)
    for data in (file, str(file), frame, package.read(file)):
        found = getattr(package, name)(data, disease="dengue", **keywords)
        assert dated and all(found[column].dtype == "datetime64[ns]" for column in dated)
        pd.testing.assert_frame_equal(found, expected, check_dtype=False)


@pytest.mark.parametrize("name", NAMES)
def test_every_flag_is_a_keyword(name):
    flags = {p.name for p in cli.prokop.get_command(None, name).params} - {"file"}
    own = set(inspect.signature(getattr(package, name)).parameters) - {"data", "options"}
    assert flags == own | set(loading.KEYWORDS)


@pytest.mark.parametrize(
    "reshape",
    [
        lambda f: f.set_index("date"),
        lambda f: f.set_index("date", drop=False),
        lambda f: f.set_index(["district", "date"])["cases"],
        lambda f: f.sample(frac=1, random_state=1),
        lambda f: f.pivot(index="date", columns="district", values="cases").rename_axis(None),
        lambda f: f.pivot(index="district", columns="date", values="cases"),
        lambda f: f.assign(date=f["date"].dt.tz_localize("Asia/Dhaka")),
        lambda f: f.assign(date=f["date"].dt.date).astype(
            {"district": "category", "cases": "Int64"}
        ),
    ],
)
def test_a_dataframe_may_have_any_usual_shape_and_is_left_alone(frame, reshape):
    given = reshape(frame)
    before = given.copy()
    pd.testing.assert_frame_equal(package.read(given), package.read(frame))
    assert given.equals(before) and not given.attrs


def test_a_missing_count_is_not_a_zero(frame):
    frame["cases"] = frame["cases"].mask(frame.index == 50)
    assert package.read(frame)["cases"].isna().sum() == 1


def test_the_table_from_read_remembers_what_it_cannot_show(frame):
    counts = package.read(frame, disease="measles", si_mean=20, dated_by="onset")
    direct = package.rt(frame, disease="measles", si_mean=20, dated_by="onset")
    assert direct["date"].max() < LAST
    pd.testing.assert_frame_equal(package.rt(counts), direct)
    as_dengue = package.rt(frame, disease="dengue", dated_by="onset")
    pd.testing.assert_frame_equal(package.rt(counts, disease="dengue"), as_dengue)


def test_simulated_counts_stay_called_simulated(no_sources):
    assert "SIMULATED" in notes_of(package.read)
    assert "SIMULATED" in notes_of(package.alerts, package.read())


def test_notes_are_warnings_in_the_callers_words_and_nothing_is_printed(frame, capsys):
    said = notes_of(package.rt, frame.replace("Khulna", "Khulnaa").replace("Sylhet", "Rongpur"))
    assert "COVID-19 was assumed" in said and "Give disease= to change" in said
    assert "--" not in said
    assert capsys.readouterr() == ("", "")


def test_an_assumed_share_is_not_said_to_come_from_the_data(frame):
    said = notes_of(package.outlook, frame, disease="dengue", place="Dhaka", weeks=1)
    assert "hospital_share: 1, the disease's usual value" in said


def test_a_question_names_the_keyword_that_answers_it(frame):
    twice = pd.concat([frame, frame.assign(cases=frame["cases"][::-1].to_numpy())])
    with pytest.raises(InputError, match='Give duplicates="last" or "add"') as asked:
        package.read(twice)
    assert asked.value.key == "duplicates"
    assert package.read(twice, duplicates="add")["cases"].sum() == 2 * frame["cases"].sum()


@pytest.mark.parametrize(
    ("name", "keywords", "key"),
    [
        ("rt", {"method": "best"}, "method"),
        ("rt", {"level": "towns"}, "level"),
        ("rt", {"level": "divisions"}, "level"),
        ("rt", {"si_mean": -1}, "si_mean"),
        ("rt", {"disease": "other"}, "si_mean"),
        ("rt", {"per_test": True}, "per_test"),
        ("rt", {"desease": "dengue"}, "desease"),
        ("read", {"example": "dengue-2023"}, "example"),
        ("read", {"cases_column": "nothing"}, "cases_column"),
        ("read", {"populations": {"Dhaka": 3}}, "populations"),
        ("read", {"match": "Dhaka"}, "match"),
        ("forecast", {"origin": "2031-01-04"}, "origin"),
        ("forecast", {"target": "deaths"}, "target"),
        ("outlook", {"on": "soon"}, "on"),
        ("outlook", {"place": "Atlantis"}, "place"),
        ("outlook", {"set": {"luck": 1}}, "set"),
        ("outlook", {"weeks": 13}, "weeks"),
        ("alerts", {"threshold": "many"}, "threshold"),
    ],
)
def test_bad_input_names_its_keyword_and_no_flag(file, name, keywords, key):
    with pytest.raises(InputError, match=f"{key}=") as refused:
        getattr(package, name)(file, **keywords)
    assert refused.value.key == key
    assert "--" not in str(refused.value)


@pytest.mark.parametrize("data", ["no-such-file.csv", ".", [1, 2, 3], pd.DataFrame()])
def test_what_is_no_table_is_an_input_error(data):
    with pytest.raises(InputError):
        package.read(data)


def test_populations_may_be_a_dict(frame):
    frame = frame.replace({"Dhaka": "North", "Khulna": "South", "Sylhet": "East"})
    people = {"North": 2e6, "South": 1e6, "East": 5e5}
    found = package.alerts(frame, threshold_per_100k=10, populations=people)
    assert found.groupby("location")["threshold"].max().to_dict() == {
        name: n / 1e4 for name, n in people.items()
    }


def test_no_file_is_written_and_nothing_heavy_is_imported_early(file, tmp_path):
    script = f"""
import sys, prokop
from prokop.cli import main
try:
    main(["--help"])
except SystemExit:
    pass
assert not {{"pandas", "scipy", "numpy", "dash"}} & set(sys.modules)
for name in {NAMES}:
    getattr(prokop, name)({str(file)!r})
assert not {{"dash", "plotly", "flask"}} & set(sys.modules)
"""
    (empty := tmp_path / "empty").mkdir()
    homes = dict.fromkeys(("HOME", "TMPDIR"), str(empty)) | {"PROKOP_HOME": str(empty / "home")}
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=empty, env=os.environ | homes, capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode()
    assert all(name.encode() in done.stdout for name in cli.COMMANDS)
    assert list(empty.iterdir()) == []


@pytest.mark.parametrize("name", cli.COMMANDS)
def test_each_listed_command_has_its_help(prokop, name):
    shown = prokop(name, "--help")
    assert shown.code == 0 and cli.COMMANDS[name][1] in " ".join(shown.out.split())


def test_the_examples_in_the_docs_and_the_docstrings_run(frame, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "Agg")
    frame.to_excel("cases.xlsx", index=False)
    page, found = (ROOT / "docs/python.md").read_text("utf-8"), {}
    for block in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(block, found)
    assert found["rt"].groupby("region")["rt"].last().gt(1).tolist() == [True, True, False]
    assert len(found["ranges"]) >= 12 and len(found["this_week"]) == 3
    assert len(found["beds"]) == 4 and found["notes"]
    for name in NAMES:
        examples = doctest.DocTestParser().get_examples(getattr(package, name).__doc__)
        assert f"prokop.{name}(" in examples[0].source
        exec("".join(example.source for example in examples), {"prokop": package})
