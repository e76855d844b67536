"""Scores Prokop in the real Chap, beside the models that come with it.

    python benchmarks/chap_accuracy.py OUTBREAKS_FOLDER PATH_TO_CHAP [FILE]...

Chap is installed apart, since it needs its own Python. Prokop runs through chap/MLproject, with
networks that were trained without the data set.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import left_out
import pandas as pd

from prokop.data.learned import forecast_networks

MODEL_FOLDER = Path(__file__).parent.parent / "chap"
DATA_SETS = (left_out.SRI_LANKA, left_out.SINGAPORE, left_out.AMERICAS)
BUILT_IN = ("persistence", "seasonal_median", "global_median")
# Twelve weeks ahead from every fourth week of the last three years.
BACKTEST = {"n-periods": 12, "n-splits": 36, "stride": 4}
METRICS = ["crps", "crps_log1p", "coverage_10_90", "coverage_25_75"]

PROKOP_WITH_NETWORKS = """#!{python}
from pathlib import Path
from prokop.cli import main
from prokop.data.learned import forecast_networks as networks
kept = networks.load(Path({networks!r}))
networks.load = lambda: kept
main()
"""
# Chap exports no width, and only its own Python can open its results.
WIDTH = """
import sys, xarray
forecast = xarray.open_dataset(sys.argv[1])["forecast"]
low, high = forecast.quantile([0.1, 0.9], "sample")
print(float(((high + 1) / (low + 1)).median()))
"""


def in_chaps_form(file):
    """Each week takes the number of the ISO week that holds its last day. Gaps are blanks."""
    wide = pd.read_csv(file, parse_dates=["date"]).pivot(index="date", columns="region")["cases"]
    wide = wide.asfreq("7D")
    wide.index = wide.index.strftime("%G-W%V").rename("time_period")
    table = wide.melt(var_name="location", value_name="disease_cases", ignore_index=False)
    return table.reset_index()


def scores(chap, model, work):
    environment = os.environ | {
        "PATH": f"{work}{os.pathsep}{os.environ['PATH']}",
        "CHAP_RUNS_DIR": str(work / "runs"),
        "MLFLOW_DISABLE_TELEMETRY": "true",
    }

    def run(*words):
        done = subprocess.run(words, cwd=work, env=environment, capture_output=True, text=True)
        if done.returncode:
            sys.exit(done.stderr)
        return done.stdout

    flags = [f"--backtest-params.{name}={value}" for name, value in BACKTEST.items()]
    if model == MODEL_FOLDER:
        flags += ["--run-config.ignore-environment", "--model-configuration-yaml=options.yaml"]
    run(chap, "eval", model, "data.csv", "e.nc", *flags)
    run(chap, "export-metrics", "--input-files", "e.nc", "--output-file", "m.csv")
    width = float(run(chap.with_name("python"), "-c", WIDTH, "e.nc"))
    return {**pd.read_csv(work / "m.csv").iloc[0][METRICS], "width_10_90": width}


def main(folder, chap, names):
    for name in names or DATA_SETS:
        with tempfile.TemporaryDirectory() as temporary:
            work = Path(temporary)
            networks = work / "networks.json"
            forecast_networks.save(left_out.networks_without(name, folder), [], networks)
            script = PROKOP_WITH_NETWORKS.format(python=sys.executable, networks=str(networks))
            (work / "prokop").write_text(script)
            (work / "prokop").chmod(0o755)
            options = {"user_option_values": {"disease": "dengue"}}
            (work / "options.yaml").write_text(json.dumps(options))
            in_chaps_form(folder / name).to_csv(work / "data.csv", index=False)
            models = {"prokop": MODEL_FOLDER} | {each: f"builtin:{each}" for each in BUILT_IN}
            found = {label: scores(chap, model, work) for label, model in models.items()}
        print(f"\n{name}\n{pd.DataFrame(found).T.round(3).to_string()}", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]).absolute(), sys.argv[3:])
