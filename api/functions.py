"""read, rt, forecast, outlook and alerts."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from prokop.analysis import alerts as alert_levels
from prokop.analysis import tables
from prokop.analysis.forecast import hubverse
from prokop.analysis.trends import rt as rt_estimates
from prokop.api import arguments, loading, outlooks
from prokop.api.arguments import Data, Date, Pairs, as_settings
from prokop.api.calls import public
from prokop.api.messages import note, warning


@public
def read(data: Data | None = None, **options: Any) -> pd.DataFrame:
    """Read a spreadsheet as new counts. Warnings say how it was understood.

    Args:
        data: the path of a CSV file or workbook, or a DataFrame in any layout that a file may have.
        **options: all five functions take these.
            `disease`: such as "covid-19", "dengue" or "measles", or "other".
            `si_mean`, `si_sd`: the serial interval, in days.
            `example` or `feed`: a name, in place of `data`.
            `populations`: a path, a DataFrame, or a dict from places to people.
            `match`: a dict from names in the data to the places that they stand for.
            Any answer to a question about the file, such as `date_order="dmy"` or `sheet="2026"`.

    Returns:
        The columns region, date, cases, deaths, recovered and tests, and any others that the data
        has. NaN is a missing count. A weekly count is dated by the week's last day. The other
        functions take this table, and it remembers its disease.

    Raises:
        InputError: the data cannot be used, or can be read in two ways. It names the keyword to give.

    Example:
        >>> counts = prokop.read("cases.xlsx", disease="dengue")
        >>> counts.groupby("region")["cases"].sum()
    """
    dataset = loading.load(data, options, estimates=False)
    table = tables.plain_form(dataset.as_reported)
    table.attrs[loading.REMEMBERED] = loading.to_remember(dataset)
    return table


@public
def rt(
    data: Data | None = None,
    *,
    level: str = "regions",
    method: str | None = None,
    per_test: bool = False,
    sigma: float | None = None,
    fit_sigma: bool = False,
    **options: Any,
) -> pd.DataFrame:
    """Estimate Rt for each place and day, with a 90% interval.

    Args:
        data: a path or a DataFrame.
        level: "regions", "divisions", "nation" or "all".
        method: "renewal" (the default), "cori" or "bettencourt-ribeiro".
        per_test: correct for the number of tests.
        sigma: the daily drift of Rt, for "bettencourt-ribeiro".
        fit_sigma: choose `sigma` by likelihood.
        **options: those of `prokop.read`, such as `disease`.

    Returns:
        The columns region, date, rt, lower, upper, p_growing, status and doubling_days.

    Example:
        >>> found = prokop.rt("cases.xlsx", disease="dengue", level="nation")
        >>> found.plot(x="date", y=["lower", "rt", "upper"])
    """
    dataset = loading.load(data, options)
    chosen = {"method": method, "per_test": per_test, "sigma": sigma, "fit_sigma": fit_sigma}
    how = rt_estimates.Method.read(loading.with_serial_interval(dataset, as_settings(chosen)))
    places = loading.places_at(dataset, level)
    counts = dataset.nation if level == "nation" else dataset.places.select(places)
    found = rt_estimates.estimate(counts, how, dataset.regions.regions)
    return rt_estimates.table(counts, found, how)


@public
def forecast(
    data: Data | None = None,
    *,
    origin: Date | None = None,
    model: str | None = None,
    target: str | None = None,
    **options: Any,
) -> pd.DataFrame:
    """Forecast weekly counts one to four weeks ahead, as 23 quantiles in hubverse form.

    Args:
        data: a path or a DataFrame.
        origin: the last day of the last week to use. By default, the latest reported week.
        model: "default", "ukf-sird", "baseline" or "log-baseline".
        target: "cases" (the default) or "deaths".
        **options: those of `prokop.read`, such as `disease`.

    Returns:
        The columns reference_date, target, horizon, location, target_end_date, output_type,
        output_type_id (the quantile's level) and value.

    Example:
        >>> found = prokop.forecast("cases.xlsx", disease="dengue")
        >>> medians = found[found["output_type_id"] == 0.5]
    """
    dataset = loading.load(data, options)
    settings = as_settings({"origin": origin, "model": model, "target": target})
    table = hubverse.table(dataset, settings)
    for omission in hubverse.omissions(dataset, settings, table):
        warning(omission)
    for text in hubverse.notes(dataset, settings):
        note(text)
    return table


@public
def outlook(
    data: Data | None = None,
    *,
    place: str | Sequence[str] | None = None,
    on: Date | None = None,
    weeks: int | None = None,
    course: str | None = None,
    set: Pairs | None = None,
    **options: Any,
) -> pd.DataFrame:
    """Give cases, deaths, beds and intensive care for up to twelve weeks, as 23 quantiles.

    Args:
        data: a path or a DataFrame.
        place: one name or several. By default, every region.
        on: the day to start from. By default, the latest.
        weeks: 1 to 12. By default, 12.
        course: "likely" (the default), or "held" for the case that today's growth holds.
        set: measures and assumptions, such as {"hospital_share": 0.3}. `prokop keys` lists them.
        **options: those of `prokop.read`, such as `disease`.

    Returns:
        The columns location, week_end, quantity, level and value. "cases" and "deaths" are a
        week's totals. "beds" and "icu" are those in use on its last day.

    Example:
        >>> found = prokop.outlook("cases.xlsx", disease="dengue", place="Dhaka", weeks=4)
        >>> beds = found[(found["quantity"] == "beds") & (found["level"] == 0.5)]
    """
    changes = outlooks.checked(arguments.pairs(set, "set"))
    settings = changes | as_settings({"plan_date": on, "weeks": weeks, "course": course})
    return outlooks.table(loading.load(data, options), arguments.several(place), settings)


@public
def alerts(
    data: Data | None = None,
    *,
    level: str = "regions",
    threshold: float | None = None,
    threshold_per_100k: float | None = None,
    **options: Any,
) -> pd.DataFrame:
    """Give each place's alert level in each week: usual, watch, epidemic or unknown.

    Args:
        data: a path or a DataFrame.
        level: "regions", "divisions", "nation" or "all".
        threshold: your own threshold, in cases a week.
        threshold_per_100k: the same, per 100,000 people.
        **options: those of `prokop.read`, such as `disease`.

    Returns:
        The columns location, week_end, cases, threshold, level, reason and threshold_from.

    Example:
        >>> found = prokop.alerts("cases.xlsx", disease="dengue", threshold=100)
        >>> this_week = found[found["week_end"] == found["week_end"].max()]
    """
    dataset = loading.load(data, options)
    settings = as_settings({"threshold": threshold, "threshold_per_100k": threshold_per_100k})
    found = alert_levels.of(dataset, loading.places_at(dataset, level), settings)
    if level == "all":
        found = found.judging_only(dataset.regions.regions)
    for rule in found.rules(slice(None)):
        note(rule)
    return alert_levels.table(found)
