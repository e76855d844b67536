"""Weeks 8 and 12 for dengue and measles. Rewrites the record that stands beside a short file."""

import datetime as dt
import json

import left_out
import numpy as np
import pandas as pd
from left_out import AMERICAS, ENGLAND, IQUITOS, SAN_JUAN, SINGAPORE, SRI_LANKA, US_MEASLES

from prokop.analysis import datasets
from prokop.analysis.forecast import backtest, forecasts, record, sample_paths
from prokop.analysis.forecast.weeks import Weeks
from prokop.arrays import ahead
from prokop.models.forecast import baselines
from prokop.models.forecast.network import WEEKS_AHEAD
from prokop.models.forecast.scores import covers, weighted_interval_score

SHORT, LONG = 26, 156  # Weeks of a short file, and the fewest of a long one.


def marks(counts, origins, outcome, disease, networks):
    """A row for each forecast of a place's week, and of its total over twelve weeks."""
    weeks = Weeks(counts, disease=disease, in_bangladesh=not networks)
    weekly = weeks.totals()
    ours = forecasts.default_counts(weeks, origins, "cases", networks, WEEKS_AHEAD)
    ours = np.hstack([ours, sample_paths.total(ours, counts.regions)[:, None]])
    outcome = np.hstack([outcome, outcome.sum(axis=1, keepdims=True)])
    flat = np.stack([baselines.flat(weekly[: origin + 1], WEEKS_AHEAD) for origin in origins])
    flat = np.hstack([flat, flat.sum(axis=1, keepdims=True)])
    horizons = np.array([*map(str, range(1, WEEKS_AHEAD + 1)), backtest.TOTAL])
    columns = {
        "place": np.broadcast_to(counts.regions, outcome.shape),
        "week": np.broadcast_to(horizons[:, None], outcome.shape),
        "held": covers(ours, outcome, 0.9),
        "width": backtest.width(ours),
        "miss": backtest.miss(ours, outcome),
    }
    for name, found in (("ours", ours), ("flat", flat)):
        columns[name] = weighted_interval_score(found, outcome)
        columns[f"{name}_log"] = weighted_interval_score(np.log1p(found), np.log1p(outcome))
    return pd.DataFrame({name: values.ravel() for name, values in columns.items()}).dropna()


def between(weeks, first_week, step, first, last):
    reported = set(weeks.reported())
    origins = range(first_week, len(weeks.ends), step)
    return [o for o in origins if o in reported and first <= str(weeks.date(o)) <= last]


def long(counts, disease, networks=(), step=1, first="0", last="9"):
    weeks = Weeks(counts)
    origins = between(weeks, LONG, step, first, last)
    return marks(counts, origins, ahead(weeks.totals(), WEEKS_AHEAD)[origins], disease, networks)


def short(counts, disease, networks=(), step=1, first="0", last="9"):
    weeks, found = Weeks(counts), []
    outcome = ahead(weeks.totals(), WEEKS_AHEAD)
    for origin in between(weeks, SHORT, step, first, last):
        cut = counts.between(weeks.date(origin - SHORT) + dt.timedelta(1), weeks.date(origin))
        found.append(marks(cut, [SHORT - 1], outcome[[origin]], disease, networks))
    return pd.concat(found)


def one_by_one(counts):
    for place in counts.regions:
        own = counts.select([place])
        days = np.flatnonzero(np.isfinite(own.cases))
        yield own.between(own.date(max(days[0] - 6, 0)), own.date(days[-1]))


def report(name, found):
    far = found[found["week"].isin(["8", "12"])]
    weeks, places = (far.groupby(key).sum(numeric_only=True) for key in ("week", "place"))
    scores = (
        weeks["ours"] / weeks["flat"],
        places["ours"] / places["flat"],
        weeks["ours_log"] / weeks["flat_log"],
    )
    ranges = (
        f"{rows['held'].mean():.0%}, ×{rows['width'].median():.3g}"
        for rows in (far, found[found["week"] == backtest.TOTAL])
    )
    print("|", " | ".join([name, *(f"{s.mean():.2f}" for s in scores), *ranges]), "|", flush=True)
    return found


def summary(parts):
    by_week = pd.concat(parts).groupby("week")
    table = by_week.agg({"held": "mean", "width": "median", "miss": "median"}).round(2)
    return table.loc[["4", "8", "12", backtest.TOTAL]].to_dict("index")


def main(folder):
    def scored(title, way, names, disease="dengue", split=lambda counts: [counts], **when):
        found = [
            way(part, disease, left_out.networks_without(name, folder), **when)
            for name in names
            for part in split(left_out.outbreaks(folder)[name])
        ]
        return report(title, pd.concat(found))

    print(
        "\n| Weeks 8 and 12 | Counts | Counts, by place | Logs | Held, width | Total of 12 weeks |"
    )
    print("|---|---|---|---|---|---|")
    dengue_long = [
        scored("Dengue, 12 American countries", long, [AMERICAS], split=one_by_one, step=2),
        scored("Dengue, San Juan and Iquitos", long, [SAN_JUAN, IQUITOS]),
        scored("Dengue, Sri Lanka's districts", long, [SRI_LANKA], first="2018", step=4),
        scored("Dengue, Singapore", long, [SINGAPORE]),
    ]
    americas = "Dengue, the Americas, from 26 weeks"
    dengue_short = [scored(americas, short, [AMERICAS], split=one_by_one, step=31)]
    nation = datasets.choose("dengue-2026").nation
    report("Bangladesh, from its earlier years", long(nation, "dengue"))
    report("Bangladesh, 2022 to 2024, from 26 weeks", short(nation, "dengue", last="2024-10-10"))
    report("Bangladesh, later, from 26 weeks", short(nation, "dengue", first="2024-10-11"))
    divisions = datasets.choose("dengue-divisions-2023").regions
    report("Its divisions, 2023, from 26 weeks", short(divisions, "dengue"))
    scored("Measles, England, from 26 weeks", short, [ENGLAND], "measles-vink", step=11)
    scored("Measles, 4 US states, from 26 weeks", short, [US_MEASLES], "measles-vink", step=2)
    stored = {"dengue": {"long": summary(dengue_long), "short": summary(dengue_short)}}
    record.PATH.write_text(json.dumps(stored, indent=1) + "\n")
