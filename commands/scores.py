"""backtest and reproduce: the commands that check Prokop's own results."""

import sys
from pathlib import Path
from typing import Any

import click
import pandas as pd

from prokop.analysis import reproduce as papers
from prokop.analysis.forecast import backtest as backtests
from prokop.analysis.forecast import forecasts
from prokop.analysis.forecast.place_group import PlaceGroup
from prokop.api import loading, messages, stored_data
from prokop.api.arguments import as_settings
from prokop.commands.shared import print_table, reads_file
from prokop.data.dataset import Dataset
from prokop.errors import InputError
from prokop.text import formats


@click.command()
@click.option("--from", metavar="SATURDAY", help="The first origin.")
@click.option("--to", metavar="SATURDAY", help="The last origin.")
@click.option("--target", metavar="cases|deaths")
@click.option("--level", type=click.Choice(loading.LEVELS), default="regions")
@reads_file
def backtest(file: Path | None, level: str, **flags: Any) -> None:
    settings = as_settings({key: flags.pop(key) for key in ("from", "to", "target")})
    with messages.naming_the_option(settings):
        print_table(_scores(loading.load(file, flags), level, settings))


@click.command()
def reproduce() -> None:
    rows = papers.rows(stored_data.default())
    print_table(pd.DataFrame(rows, dtype=object).map(_five_figures))


def _scores(dataset: Dataset, level: str, settings: dict[str, str]) -> pd.DataFrame:
    target = forecasts.TARGET.read(settings)
    group = PlaceGroup.of(dataset, dataset.whole if level == "nation" else None)
    places = [place for place in loading.places_at(dataset, level) if place in group.counts.regions]
    origins = backtests.origins(group, settings)
    first, last = group.weeks.date(origins[0]), group.weeks.date(origins[-1])
    left_out = backtests.unscored(group, origins, target, places)
    if left_out == places:
        raise InputError(
            f"No forecast from {first} to {last} can be scored. That takes two reported weeks in a "
            "row, and a reported week in the four after them. Choose other origins with --from and "
            "--to, or fill the gaps in the data."
        )
    if left_out:
        names = formats.listing(left_out, len(left_out))
        messages.warning(f"too few reported weeks, so no scores for: {names}.")
    label = f"Scoring {len(origins)} origins, {first} to {last}"
    with click.progressbar(forecasts.MODEL.options, label=label, file=sys.stderr) as models:
        scores = [backtests.scores(group, origins, model, target, places) for model in models]
    return pd.concat(map(backtests.with_mean, scores)).round(4)


def _five_figures(value: object) -> object:
    if not isinstance(value, float):
        return value
    return f"{value:.0f}" if value >= 1e4 else f"{value:.5g}"
