"""How early the alert levels catch dengue's epidemic seasons, and how often they are false."""

import sys
from itertools import pairwise
from pathlib import Path

import left_out
import numpy as np
import pandas as pd
from left_out import AMERICAS, IQUITOS, SAN_JUAN, SINGAPORE, SRI_LANKA

from prokop.analysis.forecast import forecasts
from prokop.analysis.forecast.weeks import Weeks
from prokop.arrays import ahead, lagged
from prokop.models import alerts
from prokop.models.alerts import LEVEL_OF_REASON, Level
from prokop.models.forecast.calendar import WEEKS_A_YEAR
from prokop.models.forecast.scores import at_level

EPIDEMIC, ORDINARY = 2, 1.25  # Times the median total of the seasons before.
# The series, and how many earlier seasons a season needs. The rule was chosen on the first group.
GROUPS = {
    "Sri Lanka, San Juan, Iquitos, Singapore": ((SRI_LANKA, SAN_JUAN, IQUITOS, SINGAPORE), 5),
    "12 American countries, with three earlier seasons": ((AMERICAS,), 3),
}


def alarms_of(counts, networks):
    weeks = Weeks(counts, disease="dengue")
    weekly = weeks.totals()
    threshold = alerts.seasonal_threshold(weekly)
    level = LEVEL_OF_REASON[alerts.against_threshold(weekly, threshold)]
    medians = np.zeros((len(weekly), 4, weekly.shape[1]))
    medians[2:] = at_level(
        forecasts.default_counts(weeks, range(2, len(weekly)), "cases", networks), 0.5
    )
    # The thresholds of the next four weeks rest on earlier years, so they are already known.
    crosses = ((medians > ahead(threshold, 4)) & (medians >= alerts.FEWEST_CASES)).any(axis=1)
    return weekly, {
        "Epidemic": level == Level.EPIDEMIC,
        "Watch or epidemic": level >= Level.WATCH,
        "The same, or forecast to cross": (level >= Level.WATCH) | crosses,
    }


def seasons(weekly, earlier):
    """A place's whole seasons, from its usual trough, each with its total over the usual."""
    of_year = (np.arange(len(weekly)) % WEEKS_A_YEAR).astype(int).clip(max=51)
    usual = pd.Series(np.log1p(weekly)).groupby(of_year).mean().to_numpy()
    trough = np.nanargmin(sum(np.roll(usual, shift) for shift in range(-3, 4)))
    starts = np.arange(trough, len(weekly), WEEKS_A_YEAR).round().astype(int)
    spans = [slice(a, b) for a, b in pairwise(starts)]
    totals = [
        np.nanmean(weekly[s]) if np.isfinite(weekly[s]).sum() >= 44 else np.nan for s in spans
    ]
    for number in range(earlier, len(spans)):
        before = totals[number - earlier : number]
        if np.isfinite([*before, totals[number]]).all():
            yield spans[number], totals[number] / max(np.median(before), 0.1)


def marks(weekly, alarms, earlier):
    for place, cases in enumerate(weekly.T):
        for span, size in seasons(cases, earlier):
            peak = np.nanargmax(cases[span])
            for name, alarm in alarms.items():
                begins = alarm[:, place] & ~(lagged(alarm[:, place], 1, fill=0) > 0)
                early = np.flatnonzero(alarm[span, place][: peak + 1])
                lead = peak - early[0] if len(early) else np.nan
                yield {"rule": name, "size": size, "lead": lead, "alarms": begins[span].sum()}


def main(folder):
    print(
        "| Data | Level | Epidemics caught | Weeks of lead | False alarms a year |\n|---|---|---|---|---|"
    )
    for title, (names, earlier) in GROUPS.items():
        each = (
            alarms_of(left_out.outbreaks(folder)[n], left_out.networks_without(n, folder))
            for n in names
        )
        found = pd.DataFrame([row for found in each for row in marks(*found, earlier)])
        for rule, rows in found.groupby("rule", sort=False):
            leads, quiet = (
                rows["lead"][rows["size"] >= EPIDEMIC],
                rows["alarms"][rows["size"] < ORDINARY],
            )
            caught = f"{leads.notna().mean():.0%} of {len(leads)}"
            print(
                f"| {title} | {rule} | {caught} | {leads.median():g} | {quiet.mean():.2f} in {len(quiet)} |"
            )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
