"""How the likely course did, from past dates. Rewrites the record that stands beside a plan."""

import json
import sys
from dataclasses import replace
from pathlib import Path

import left_out
import numpy as np
import pandas as pd
from left_out import STATES

from prokop.analysis import datasets
from prokop.analysis.plan import backtest, record
from prokop.data.counts import Counts
from prokop.data.dataset import Dataset
from prokop.models import hospital

WEEKS, STAY = (2, 4, 8, 12), 10.4


def saturdays(first, last):
    return pd.date_range(first, last, freq="2W-SAT").date


def plain(path):
    return Counts.from_frame(pd.read_csv(path, parse_dates=["date"]))


def with_beds(covid, folder):
    """Nobody published the nation's patients, so they follow from its real admissions."""
    nation, rows = covid.nation, pd.read_csv(folder / "bangladesh_covid_admissions.csv")
    admitted = rows.set_index(pd.to_datetime(rows["date"]))["admissions"].reindex(nation.dates)
    filled = admitted.interpolate(limit_area="inside").to_numpy()[:, None]
    beds = hospital.occupancy(np.nan_to_num(filled), 0, STAY)[1:]
    beds[np.isnan(filled) | (np.isfinite(filled).cumsum(axis=0) < 3 * STAY)] = np.nan
    series = {**nation.series, "admissions": admitted.to_numpy()[:, None], "in_hospital": beds}
    return replace(covid, reported_nation=replace(nation, series=series))


def on_examples():
    """From each Saturday with four weeks behind it."""
    found = {}
    print("\n| Beds one week on | Plans | Median miss | “As many as today” |\n|---|---|---|---|")
    for name in ("dengue-2023", "measles-2026"):
        dataset = datasets.choose(name)
        dates = pd.date_range(dataset.nation.date(27), dataset.nation.end, freq="W-SAT").date
        row = record.of_example(backtest.marks(dataset, [dataset.whole], dates)[0])
        print(f"| {name} | {row['plans']} | {row['miss']:.0%} | {row['miss_of_today']:.0%} |")
        found[dataset.disease] = row
    return found


def main(folder):
    covid, states = with_beds(datasets.bundled(), folder), Dataset("file", plain(folder / STATES))
    found = {
        "Bangladesh": backtest.marks(covid, [covid.whole], saturdays("2020-05-01", "2022-12-31")),
        "64 districts": backtest.marks(
            covid, covid.districts, saturdays("2020-07-01", "2021-04-01")
        ),
        "27 US states": backtest.marks(
            states,
            states.regions.regions,
            saturdays("2020-04-15", "2021-03-01"),
            left_out.networks_without(STATES, folder),
        ),
    }
    print("| Data | Quantity | 90% band held, at 2, 4, 8 and 12 weeks | Width | Score on logs |")
    print("|---|---|---|---|---|")
    for name, (bands, _chances) in found.items():
        for quantity, rows in bands.groupby("quantity", sort=False):
            mean = rows.drop(columns="quantity").groupby("weeks").mean().loc[list(WEEKS)]
            held = ", ".join(f"{share:.0%}" for share in mean["held"])
            scores = ", ".join(f"{score:.2f}" for score in mean["score"] / mean["no_change"])
            widths = rows.groupby("weeks")["width"].median().loc[list(WEEKS)]
            wide = ", ".join(f"×{width:.3g}" for width in widths)
            print(f"| {name} | {quantity} | {held} | {wide} | {scores} |")
    print("\n| Data | Given 90% or more: passed | Given under 10%: passed |\n|---|---|---|")
    for name, (_bands, chances) in found.items():
        cells = (f"{passed} of {given}" for passed, given in record.tally(chances).values())
        print("|", " | ".join([name, *cells]), "|")
    bands, chances = (pd.concat(parts) for parts in zip(*found.values(), strict=True))
    here = pd.concat(found[name][1] for name in ("Bangladesh", "64 districts"))
    summary = record.summary(bands, chances, here)
    record.PATH.write_text(json.dumps(summary | {"examples": on_examples()}, indent=1) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
