"""The subcommands that work on counts."""

import sys
from collections.abc import Callable
from functools import partial

import click
import pandas as pd

from prokop.analysis import datasets, reproduce, tables
from prokop.analysis.forecast import backtest, forecasts, hubverse
from prokop.analysis.forecast.place_group import PlaceGroup
from prokop.analysis.trends import rt
from prokop.commands.shared import (
    bundled,
    download,
    given,
    print_table,
    reads_file,
    warn,
    with_serial_interval,
)
from prokop.data.dataset import Dataset
from prokop.data.sources import downloads
from prokop.errors import InputError
from prokop.text import formats

Load = Callable[[], Dataset]
LEVELS = ["regions", "divisions", "nation"]


@click.command()
@partial(reads_file, estimates=False)
def read(load: Load) -> None:
    """Print FILE as new counts, and report how it was understood."""
    print_table(tables.plain_form(load().as_reported))


@click.command("rt")
@click.option("--method", metavar="NAME", help=", ".join(rt.METHOD.options))
@click.option("--per-test", flag_value="1", default=None, help="Correct for the number of tests.")
@click.option("--sigma", metavar="S", help="Daily drift of Rt, for bettencourt-ribeiro.")
@click.option("--fit-sigma", flag_value="1", default=None, help="Choose it by likelihood.")
@click.option("--level", type=click.Choice([*LEVELS, "all"]), default="regions")
@reads_file
def estimate_rt(load: Load, level: str, **flags: str | None) -> None:
    """Estimate Rt for each region and day, with a 90% interval."""
    dataset = load()
    method = rt.Method.read(with_serial_interval(dataset, given(flags)))
    counts = (
        dataset.nation if level == "nation" else dataset.places.select(places_at(dataset, level))
    )
    print_table(rt.table(counts, rt.estimate(counts, method, dataset.regions.regions), method))


@click.command()
@click.option(
    "--origin",
    metavar="SATURDAY",
    help="The last day to use; by default, the end of the latest reported week.",
)
@click.option("--model", metavar="NAME", help=", ".join(forecasts.MODEL.options))
@click.option("--target", metavar="cases|deaths")
@reads_file
def forecast(load: Load, **flags: str | None) -> None:
    """Forecast weekly counts 1 to 4 weeks ahead, in hubverse form.

    reference_date ends the last observed week. That is a week before the CDC's reference date, so
    horizon 1 here is the CDC's horizon 0.
    """
    dataset = load()
    table = hubverse.table(dataset, given(flags))
    for omission in hubverse.omissions(dataset, given(flags), table):
        warn(f"Warning: {omission}")
    for note in hubverse.notes(dataset, given(flags)):
        warn(f"Note: {note}")
    print_table(table)


@click.command("backtest")
@click.option("--from", metavar="SATURDAY", help="The first origin.")
@click.option("--to", metavar="SATURDAY", help="The last origin.")
@click.option("--target", metavar="cases|deaths")
@click.option("--level", type=click.Choice(LEVELS), default="regions")
@reads_file
def score_forecasts(load: Load, level: str, **flags: str | None) -> None:
    """Score every model's past forecasts against the baseline's."""
    target, dataset = forecasts.TARGET.read(given(flags)), load()
    group = PlaceGroup.of(dataset, dataset.whole if level == "nation" else None)
    places = [place for place in places_at(dataset, level) if place in group.counts.regions]
    origins = backtest.origins(group, given(flags))
    first, last = group.weeks.date(origins[0]), group.weeks.date(origins[-1])
    left_out = backtest.unscored(group, origins, target, places)
    if left_out == places:
        raise InputError(
            f"No forecast from {first} to {last} can be scored. That takes two reported weeks in a "
            "row, and a reported week in the four after them. Choose other origins with --from and "
            "--to, or fill the gaps in the data."
        )
    if left_out:
        names = formats.listing(left_out, len(left_out))
        warn(f"Warning: too few reported weeks, so no scores for: {names}.")
    label = f"Scoring {len(origins)} origins, {first} to {last}"
    with click.progressbar(forecasts.MODEL.options, label=label, file=sys.stderr) as models:
        scores = [backtest.scores(group, origins, model, target, places) for model in models]
    print_table(pd.concat(map(backtest.with_mean, scores)).round(4))


@click.command()
def fetch() -> None:
    """Download every example now, and check it."""
    download(None)
    if downloads.missing(None):
        warn(f"Error: the data is incomplete. {datasets.why_missing(downloads.progress(None))}")
        sys.exit(1)


@click.command("reproduce")
def reproduce_papers() -> None:
    """Compare the five papers' published figures with ours."""
    print_table(pd.DataFrame(reproduce.rows(bundled()), dtype=object).map(_five_figures))


def places_at(dataset: Dataset, level: str) -> tuple[str, ...]:
    if not dataset.level(level):
        raise InputError(
            "This data has no division, and not all the districts of any. Use --level regions."
        )
    return dataset.level(level)


def _five_figures(value: object) -> object:
    if not isinstance(value, float):
        return value
    return f"{value:.0f}" if value >= 1e4 else f"{value:.5g}"
