"""How the likely course did, from past dates. Rewrites the record that stands beside a plan."""

import json
import sys
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from pathlib import Path

import left_out
import numpy as np
import pandas as pd
from left_out import ENGLAND, FLU, SRI_LANKA, STATES, US_MEASLES

from prokop.analysis import datasets
from prokop.analysis.plan import backtest, record
from prokop.data.counts import Counts
from prokop.data.dataset import Dataset
from prokop.errors import InputError
from prokop.models import hospital

WEEKS, STAY, FEWEST_PLANS = (2, 4, 8, 12), 10.4, 30
MOST_DAYS = 7 * 52 * 5  # Each plan reads its whole past, so longer series would take an hour.
EXAMPLES = ("dengue-2023", "dengue-2026", "dengue-divisions-2023", "measles-2026")
LEFT_OUT = {SRI_LANKA: "dengue", ENGLAND: "measles-vink", US_MEASLES: "measles-vink"}
LEFT_OUT[FLU] = "influenza"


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


def other_diseases(folder):
    """From at most 40 Saturdays, evenly spread."""
    sets = {name: (datasets.choose(name), ()) for name in EXAMPLES}
    for name, disease in LEFT_OUT.items():
        counts = left_out.outbreaks(folder)[name]
        counts = counts.between(counts.date(max(len(counts) - MOST_DAYS, 0)), counts.end)
        dataset = Dataset("file", counts, disease=disease)
        sets[name] = dataset, left_out.networks_without(name, folder)
    for name, (dataset, networks) in sets.items():
        counts, found = dataset.regions, []
        dates = pd.date_range(counts.date(27), counts.end, freq="W-SAT").date
        for date in dates[:: 1 + len(dates) // 40]:
            with suppress(InputError):  # Too few cases to plan from.
                found.append(backtest.marks(dataset, counts.regions, [date], networks)[1])
        yield name, dataset.disease, pd.concat(found)


def summary(checks):
    """Each data set counts once, or one with many places would drown Bangladesh's own."""
    table = pd.DataFrame(checks, columns=["disease", "quantity", "enough", "plans"])
    stored = defaultdict(dict)
    for (disease, quantity), rows in table[table["plans"] >= FEWEST_PLANS].groupby(
        ["disease", "quantity"]
    ):
        stored[disease][quantity] = round(rows["enough"].mean(), 3), int(rows["plans"].sum())
    return stored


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
    for name, (bands, _advised) in found.items():
        for quantity, rows in bands.groupby("quantity", sort=False):
            mean = rows.drop(columns="quantity").groupby("weeks").mean().loc[list(WEEKS)]
            held = ", ".join(f"{share:.0%}" for share in mean["held"])
            scores = ", ".join(f"{score:.2f}" for score in mean["score"] / mean["no_change"])
            widths = rows.groupby("weeks")["width"].median().loc[list(WEEKS)]
            wide = ", ".join(f"×{width:.3g}" for width in widths)
            print(f"| {name} | {quantity} | {held} | {wide} | {scores} |")
    covid = [(name, "covid-19", advised) for name, (_bands, advised) in found.items()]
    print("\n| Data | Checked on | Plans | Enough | Advised over needed | “As today” enough |")
    print("|---|---|---|---|---|---|")
    checks = []
    for name, disease, advised in chain(covid, other_diseases(folder)):
        for quantity, rows in advised[advised["quantity"] != "deaths"].groupby("quantity"):
            checks.append((disease, quantity, rows["enough"].mean(), len(rows)))
            print(
                f"| {name} | {quantity} | {len(rows):,} | {rows['enough'].mean():.0%} "
                f"| ×{rows['spare'].median():.2f} | {rows['as_today'].mean():.0%} |"
            )
    record.PATH.write_text(json.dumps(summary(checks), indent=1) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
