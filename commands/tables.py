"""The five commands that print the table of the function of the same name."""

from pathlib import Path
from typing import Any

import click

from prokop.analysis.forecast.forecasts import MODEL
from prokop.analysis.trends.rt import METHOD
from prokop.api import functions
from prokop.api.loading import LEVELS
from prokop.commands.shared import print_table, reads_file, takes_thresholds

_LEVEL = click.option("--level", type=click.Choice([*LEVELS, "all"]), default="regions")


@click.command()
@reads_file
def read(file: Path | None, **flags: Any) -> None:
    print_table(functions.read(file, **flags))


@click.command()
@click.option("--method", metavar="NAME", help=", ".join(METHOD.options))
@click.option("--per-test", is_flag=True, help="Correct for the number of tests.")
@click.option("--sigma", metavar="S", help="Daily drift of Rt, for bettencourt-ribeiro.")
@click.option("--fit-sigma", is_flag=True, help="Choose it by likelihood.")
@_LEVEL
@reads_file
def rt(file: Path | None, **flags: Any) -> None:
    print_table(functions.rt(file, **flags))


@click.command()
@click.option(
    "--origin",
    metavar="SATURDAY",
    help="The last day to use; by default, the end of the latest reported week.",
)
@click.option("--model", metavar="NAME", help=", ".join(MODEL.options))
@click.option("--target", metavar="cases|deaths")
@reads_file
def forecast(file: Path | None, **flags: Any) -> None:
    """reference_date ends the last observed week. That is a week before the CDC's reference date, so
    horizon 1 here is the CDC's horizon 0."""
    print_table(functions.forecast(file, **flags))


@click.command()
@reads_file
@click.option("--place", multiple=True, metavar="NAME", help="By default, every region.")
@click.option("--on", metavar="DATE", help="The day to start from; by default, the latest.")
@click.option("--weeks", metavar="N", help="1 to 12; by default, 12.")
@click.option("--course", metavar="likely|held", help="held: if today's growth holds.")
@click.option("--set", multiple=True, metavar="KEY=VALUE", help="See `prokop keys`.")
def outlook(file: Path | None, **flags: Any) -> None:
    print_table(functions.outlook(file, **flags))


@click.command()
@_LEVEL
@takes_thresholds
@reads_file
def alerts(file: Path | None, **flags: Any) -> None:
    print_table(functions.alerts(file, **flags))
