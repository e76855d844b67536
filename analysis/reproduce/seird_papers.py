"""The SEIRD and SEICD papers (Mukaddes and Sanyal 2020), with their one-day Euler scheme."""

import datetime as dt
from dataclasses import replace

import numpy as np

from prokop.analysis.reproduce.verdicts import Row, compared, forecast
from prokop.analysis.scenarios import fitting
from prokop.data.dataset import Dataset
from prokop.data.sources.bangladesh import FIRST_CASE
from prokop.models import seird
from prokop.text import _, formats

# Each paper's forecast, with its printed 95% range.
_Forecasts = dict[str, tuple[float, tuple[float, float]]]
_SEIRD_FORECASTS: _Forecasts = {
    "infected": (37_500, (15_000, 94_000)),
    "recovered": (20_500, (9_200, 42_000)),
    "dead": (3_350, (1_500, 7_400)),
}
_SEICD_FORECASTS: _Forecasts = {
    "infected": (80_000, (48_000, 140_000)),
    "recovered": (5_000, (2_000, 6_000)),
    "dead": (4_400, (2_800, 7_000)),
}


def table_1_rows() -> list[Row]:
    why = _("2.25 is the paper's value for 15 May, after β1(t) had fallen")
    r0 = float(seird.reproduction_number({})[0])
    return [compared("SEIRD", _("R0 from Table 1"), 2.25, r0, why=why)]


def seird_rows(dataset: Dataset) -> list[Row]:
    request = fitting.Request(FIRST_CASE, dt.date(2020, 5, 15), 32, keep_bulk=True)
    result = fitting.fit(dataset.nation, request, {}, "euler")
    unseen = _("the exposed are not observed, and the paper does not say how it counted them")
    zeros = _("most early days had no recovery or death, so the median hangs on a few days")
    published = {"beta1": (0.046, 0.034), "gamma": (0.030, 0.022), "lambda": (0.011, 0.0011)}
    rows = []
    for key, (mean, median) in published.items():
        symbol, rate = seird.PARAMETERS[key].symbol, result.observed[key]
        why = unseen if key == "beta1" else zeros
        rows += [
            compared(
                "SEIRD",
                _("Mean daily {symbol}", symbol=symbol),
                mean,
                float(np.nanmean(rate)),
                why=why,
            ),
            compared(
                "SEIRD",
                _("Median daily {symbol}", symbol=symbol),
                median,
                np.nanmedian(rate),
                why=why,
            ),
        ]
    # For its curves, the paper spread the bulk report of 3 May back, and so do we.
    result = fitting.fit(dataset.nation, replace(request, keep_bulk=False), {}, "euler")
    r0 = result.r0[0, result.days - 1]
    recent = _("ours is from the last weeks' rates, and the paper's from its fit to all days")
    rows.append(compared("SEIRD", _("R0 on 15 May 2020"), 2.25, r0, why=recent))
    return rows + _forecast_rows("SEIRD", result, _SEIRD_FORECASTS)


def seicd_rows(dataset: Dataset) -> list[Row]:
    request = fitting.Request(FIRST_CASE, dt.date(2020, 4, 30), 31, "constant", keep_bulk=True)
    result = fitting.fit(dataset.nation, request, {}, "euler")
    return [
        compared("SEICD", _("Constant γ"), 0.0035, result.rates["gamma"][0, 0]),
        compared("SEICD", _("Constant λ"), 0.004, result.rates["lambda"][0, 0]),
        *_forecast_rows("SEICD", result, _SEICD_FORECASTS),
    ]


def _forecast_rows(paper: str, result: fitting.Result, published: _Forecasts) -> list[Row]:
    date = formats.date(result.request.last + dt.timedelta(result.request.ahead))
    totals = result.reported
    outcomes = {
        "infected": (_("Active on {date}", date=date), totals.active[-1]),
        "recovered": (_("Recovered by {date}", date=date), totals.recovered[-1]),
        "dead": (_("Dead by {date}", date=date), totals.dead[-1]),
    }
    why = _("our method differs, in that it lets growth fade; this is no fault of the paper")
    rows = []
    for key, (quantity, reported) in outcomes.items():
        value, band = published[key]
        label = _("{quantity}: forecast against our refit", quantity=quantity)
        ours, low, high = result.paths[key][:, -1]
        check = forecast(paper, quantity, ours, reported, (low, high))
        own = _("{quantity}: our refit against reported", quantity=quantity)
        rows += [
            compared(paper, label, value, ours, why=why),
            forecast(paper, quantity, value, reported, band),
            Row(paper, own, None, ours, check.verdict),
        ]
    return rows
