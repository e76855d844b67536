"""The default forecast's scores on outbreaks that it was not trained on. Takes a folder of them."""

import datetime as dt
import sys
from pathlib import Path

import far_weeks
import left_out
import numpy as np
import pandas as pd
from left_out import FLU, SRI_LANKA, STATES

from prokop.analysis import datasets
from prokop.analysis.forecast import backtest, forecasts, history
from prokop.analysis.forecast.place_group import PlaceGroup
from prokop.analysis.forecast.weeks import Weeks
from prokop.data.counts import Counts
from prokop.data.places.gazetteer import DIVISIONS
from prokop.models.forecast import baselines
from prokop.models.forecast.scores import HORIZONS, covers, weighted_interval_score


def forecasts_of(counts, first, last, networks=(), truth=None, disease="other"):
    """Forecasts, the baseline's, the totals from 4 weeks before to 4 after, and disruptions."""
    weeks = Weeks(counts, disease=disease)
    origins = np.array(
        [w for w in range(2, len(weeks.ends)) if first <= str(weeks.date(w)) <= last]
    )
    weekly = weeks.totals()
    truth = np.pad(weekly if truth is None else truth, ((4, 4), (0, 0)), constant_values=np.nan)
    found = (
        forecasts.default_counts(weeks, origins, "cases", networks),
        np.stack([baselines.flat(weekly[: origin + 1]) for origin in origins]),
        truth[origins[:, None] + np.arange(9)],
        history.disrupted_share(weeks)[origins][:, None] > 0,
    )
    return [part[:, :, ~np.isin(counts.regions, list(DIVISIONS))] for part in found]


def influenza(folder, networks):
    """Each round from the counts as they stood that week, beside the CDC's own forecasts."""
    versions = pd.read_csv(folder / FLU, parse_dates=["date"])
    hub = pd.read_csv(folder / "us_flu_hub_forecasts.csv.gz").sort_values(["horizon", "region"])

    def as_of(day):
        counts = Counts.from_frame(versions[versions["as_of"] == day])
        counts = counts.between(dt.date(2022, 1, 30), counts.end)
        spans = {"cases": np.full(counts.cases.shape, 7, np.int16)}
        return Counts(counts.start, counts.regions, counts.series, spans)

    truth, rounds, theirs = Weeks(as_of(versions["as_of"].max())).totals(), [], []
    for day, models in hub.groupby("origin"):
        baseline, ensemble = (
            models[models["model"] == name].iloc[:, 4:].to_numpy().reshape(1, HORIZONS, -1, 23)
            for name in ("baseline", "ensemble")
        )
        ours, _, around, disrupted = forecasts_of(as_of(day), day, day, networks, truth)
        rounds.append((ours, baseline, around, disrupted))
        theirs.append(ensemble)
    ours, *rest = map(np.concatenate, zip(*rounds, strict=True))
    return [ours, *rest], [np.concatenate(theirs), *rest]


def report(name, quantiles, baseline, around, disrupted):
    outcome = around[:, 5:]
    known = np.isfinite(outcome + quantiles[..., 0] + baseline[..., 0])

    def relative(scale):
        ours, theirs = (
            np.where(known, weighted_interval_score(scale(q), scale(outcome)), 0).sum(axis=(0, 2))
            for q in (quantiles, baseline)
        )
        return f"{np.mean(ours / theirs):.2f}"

    def held(where):
        inside = covers(quantiles.round(6), outcome, 0.9)[known & where]
        width = backtest.width(quantiles)[known & where]
        return f"{inside.mean():.0%}, ×{np.median(width):.2g}" if len(inside) >= 20 else ""

    # A turn: the three-week mean is at its extreme within a week, and moves by 65% or more.
    logs = np.log1p(around)
    smooth = (logs[:, :-2] + logs[:, 1:-1] + logs[:, 2:]) / 3
    moves = np.ptp(smooth, axis=1, keepdims=True) > 0.5
    turns = [
        moves & (abs(pick(smooth, 1, keepdims=True) - 3) <= 1) for pick in (np.argmax, np.argmin)
    ]
    cells = [name, relative(np.asarray), relative(np.log1p), *map(held, (True, *turns, disrupted))]
    print("|", " | ".join(cells), "|", flush=True)


def main(folder):
    outbreaks = left_out.outbreaks(folder)

    def without(name):
        return left_out.networks_without(name, folder)

    print("| Weeks 1 to 4 | Counts | Logs | Held, width | At peaks | At troughs | At Eid |")
    print("|---|---|---|---|---|---|---|")
    ours, ensemble = influenza(folder, without(FLU))
    report("US influenza, as reported at the time", *ours)
    report("The same, by the CDC's ensemble", *ensemble)
    dengue = forecasts_of(outbreaks[SRI_LANKA], "2018", "2023", without(SRI_LANKA), None, "dengue")
    report("Sri Lanka's dengue, 2018 to 2022", *dengue)
    states = forecasts_of(outbreaks[STATES], "2020-04", "2022", without(STATES))
    report("COVID-19 in 27 US states", *states)
    covid = datasets.bundled()
    districts = forecasts_of(PlaceGroup.of(covid).counts, "2020-08-01", "2021-03-13")
    report("Bangladesh's districts, August 2020 to March 2021", *districts)
    report("Bangladesh, 2021 and 2022", *forecasts_of(covid.nation, "2021", "2023"))
    far_weeks.main(folder)


if __name__ == "__main__":
    if len(sys.argv) != 2 or not (Path(sys.argv[1]) / FLU).exists():
        sys.exit(f"Name the folder that holds {FLU} and the others in docs/forecasts.md.")
    main(Path(sys.argv[1]))
