"""`prokop alerts` beside `prokop rt`, each with an empty cache."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from measuring import Row, seconds

PLACES, WEEKS = 495, 522


def alerts() -> Iterator[Row]:
    rng = np.random.default_rng(0)
    season = np.exp(np.sin(2 * np.pi * np.arange(WEEKS) / 52.18))
    cases = rng.poisson(np.outer(season, rng.lognormal(2, 1, PLACES)))
    ends = pd.date_range("2016-01-02", periods=WEEKS, freq="7D", name="date")
    names = pd.Index([f"Place {n}" for n in range(PLACES)], name="region")
    with tempfile.TemporaryDirectory() as home:
        file = Path(home, "simulated.csv")
        pd.DataFrame(cases, ends, names).stack().rename("cases").to_csv(file)
        ours, peer = (
            seconds(lambda name=name: _run(name, file, home)) for name in ("alerts", "rt")
        )
    yield Row(
        f"`prokop alerts` on {PLACES} places and ten years of weeks, beside `prokop rt`",
        f"{ours / peer:.2f} of the time ({ours:.1f} s against {peer:.1f} s)",
        "2 times",
        ours <= 2 * peer,
    )


def _run(command: str, file: Path, home: str) -> None:
    subprocess.run(
        [Path(sys.executable).with_name("prokop"), command, file, "--disease", "dengue"],
        env=os.environ | {"PROKOP_HOME": f"{home}/{command}"},
        capture_output=True,
        check=True,
    )
