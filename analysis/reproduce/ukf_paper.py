"""The UKF-SIRD paper (Islam, Amin and Hoque 2020), judged on data that the filter had not seen."""

import datetime as dt

import numpy as np

from prokop.analysis.forecast import ukf
from prokop.analysis.forecast.place_group import PlaceGroup
from prokop.analysis.reproduce.verdicts import Row, claimed, compared
from prokop.analysis.scenarios import fitting
from prokop.data.dataset import Dataset
from prokop.data.places.gazetteer import GROUPS, POPULATIONS
from prokop.models import sird
from prokop.text import _, formats

_PAPER = "UKF-SIRD"
_LAST_FITTED = dt.date(2020, 7, 28)
_MONTH = 30
_LINE_DAYS = 28


def rows(dataset: Dataset) -> list[Row]:
    nation = PlaceGroup.of(dataset, dataset.whole)
    totals = fitting.totals(nation.counts, nation.counts.start, _LAST_FITTED)
    why = _("90,000 is near the confirmed total, {n}", n=formats.number(totals.confirmed[100]))
    return [
        compared(
            _PAPER, _("Reported active cases on day 100"), 90_000, totals.active[100], why=why
        ),
        _tracking_row(nation, totals.active),
        *_projection_rows(dataset),
        *_group_rows(dataset),
    ]


def _tracking_row(nation: PlaceGroup, active: np.ndarray) -> Row:
    """Both models predict a week ahead, every week from the end of March."""
    days = tuple(range(21, len(active) - 7, 7))
    belief = ukf.track(nation, days)
    state = belief.mean[:, 0].T
    for _day in range(7):
        state = sird.advance(state, nation.populations)
    constant = [ukf.constant_active(nation, nation.counts.date(day), 7)[-1] for day in days]
    outcome = active[np.array(days) + 7]
    ours, theirs = (
        np.median(np.abs(guess / outcome - 1)) for guess in (np.exp(state[0]), constant)
    )
    return claimed(
        _PAPER,
        _("Median miss in active cases a week ahead, to 28 July 2020"),
        _("below constant SIRD's"),
        formats.percent(ours),
        ours < theirs,
        _("constant SIRD misses by {miss}", miss=formats.percent(theirs)),
    )


def straight_line(cases: np.ndarray, days: int) -> np.ndarray:
    """Each place's least-squares line through its reported days, carried on but not below 0."""
    later, lines = len(cases) + np.arange(days), []
    for place in cases.T:
        known = np.flatnonzero(np.isfinite(place))
        line = np.polyfit(known, place[known], 1) if len(known) > 1 else [np.nansum(place)]
        lines.append(np.polyval(line, later))
    return np.maximum(np.column_stack(lines), 0)


def _projection_rows(dataset: Dataset) -> list[Row]:
    group, districts = PlaceGroup.of(dataset), len(dataset.districts)
    origin, ends = group.counts.day(_LAST_FITTED), _MONTH * np.arange(1, 5)
    draws = ukf.future_totals(group, (origin,), ends, "cases", 400)[0, :, :districts]
    cases = dataset.regions.cases
    outcomes = np.nancumsum(cases[origin + 1 :], axis=0)[ends - 1]
    unchanged = np.nanmean(cases[origin - 6 : origin + 1], axis=0) * ends[:, None]
    found = []
    lines = straight_line(cases[origin + 1 - _LINE_DAYS : origin + 1], ends[-1]).cumsum(axis=0)
    for months, (drawn, outcome, naive, line) in enumerate(
        zip(draws, outcomes, unchanged, lines[ends - 1], strict=True), 1
    ):
        low, middle, high = np.quantile(drawn, [0.05, 0.5, 0.95], axis=1)
        ours, theirs, straight = (
            np.median(np.abs(guess / outcome - 1)) for guess in (middle, naive, line)
        )
        why = _(
            "carrying on last week's count misses by {miss}, and a straight line through the last "
            "four weeks by {line}; the 90% band held in {n} of 64 districts",
            line=formats.percent(straight),
            miss=formats.percent(theirs),
            n=formats.number(((low <= outcome) & (outcome <= high)).sum()),
        )
        quantity = _(
            "Median miss in districts' new cases, {days} from 28 July 2020",
            days=formats.days(months * _MONTH),
        )
        # A projection that is typically out by half is not robust, whatever it beats.
        holds = ours < min(theirs, straight, 0.5)
        found.append(claimed(_PAPER, quantity, _("robust"), formats.percent(ours), holds, why))
    return found


def _group_rows(dataset: Dataset) -> list[Row]:
    later = dataset.regions.between(_LAST_FITTED + dt.timedelta(1), dataset.regions.end)

    def rate(names: set[str]) -> float:
        return np.nansum(later.select(sorted(names)).cases) / sum(
            POPULATIONS[name] for name in names
        )

    urban = {*GROUPS["Dense"], *GROUPS["Industrial"]}
    rural = rate({*GROUPS["Farm"], *GROUPS["Wetland"], *GROUPS["Hill"]})
    times = {
        _("Later cases per head: dense and industrial over farm, wetland and hill"): rate(urban)
        / rural,
        _("The same without Dhaka"): rate(urban - {"Dhaka"}) / rural,
    }
    return [claimed(_PAPER, quantity, _("above 1"), n, n > 1) for quantity, n in times.items()]
