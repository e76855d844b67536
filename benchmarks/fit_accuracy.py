"""How the SEIRD and SEICD fits did a month ahead, in Bangladesh and in countries not tuned on."""

import sys

import numpy as np
import pandas as pd

from prokop.analysis import datasets
from prokop.analysis.scenarios import fit_record
from prokop.analysis.scenarios.fit_record import Record
from prokop.data.counts import Counts
from prokop.data.sources import downloads
from prokop.data.sources.bangladesh import FIRST_CASE, NATION

LAST_RECOVERIES, TARGET = "2021-08-04", 0.9


def other_countries():
    """By name, every sixth with 100,000 cases and half as many recoveries when those stopped."""
    paths, totals = downloads.locate(), {}
    for name in ("cases", "deaths", "recovered"):
        rows = pd.read_csv(paths[name])
        table = rows.iloc[:, 4:].groupby(rows["Country"]).sum().T
        totals[name] = table.set_axis(pd.to_datetime(table.index))[:LAST_RECOVERIES]
    cases, recovered = (totals[name].iloc[-1].drop(NATION) for name in ("cases", "recovered"))
    for country in cases.index[(cases >= 100_000) & (recovered >= cases / 2)][::6]:
        new = {name: table[country].diff()[str(FIRST_CASE) :] for name, table in totals.items()}
        series = {name: days.to_numpy()[:, None] for name, days in new.items()}
        yield country, Counts(FIRST_CASE, (country,), series)


def show(name, rates, record):
    fits, misses = len(record.ends), record.factors(record.best)
    cells = [
        *(name, rates, fits, f"{record.close / fits:.0%}", f"{record.held / fits:.0%}"),
        f"{np.median(misses):.2f}",
        f"{np.median(record.factors(record.unchanged)):.2f}",
        f"{np.median(record.high / np.maximum(record.low, 1)):.0f}",
    ]
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def main():
    dataset = datasets.bundled()
    if dataset.kind != "bangladesh":
        sys.exit("This needs the real data: run `prokop fetch`, or set PROKOP_SOURCES.")
    print(
        "| Data | γ and λ | Fits | Within a factor of 3 | 95% band held | Median factor "
        "| That of “as many as today” | Band's top over its bottom |\n" + "|---" * 8 + "|"
    )
    countries, met = dict(other_countries()), True
    for rates in ("smooth", "constant"):
        record = fit_record.measure(dataset.nation, {}, rates)
        show(NATION, rates, record)
        met &= min(record.close, record.held) >= TARGET * len(record.ends)
        # The files give no populations, so immunity is left out.
        others = [fit_record.measure(c, {"population": 1e10}, rates) for c in countries.values()]
        pooled = Record(*(np.concatenate(column) for column in zip(*others, strict=True)))
        show(f"{len(countries)} other countries", rates, pooled)
    print("\nThe others:", ", ".join(countries))
    sys.exit(0 if met else "Bangladesh misses the target of nine in ten.")


if __name__ == "__main__":
    main()
