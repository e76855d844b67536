"""What the subcommands have in common: the options for their data, and the two output streams."""

import sys
from collections.abc import Callable
from pathlib import Path

import click
import pandas as pd

from prokop.analysis import tables
from prokop.analysis.diseases import DISEASE
from prokop.api.loading import answers_of
from prokop.data.reader.guesses.options import OPTIONS
from prokop.data.sources.examples import EXAMPLES

Command = Callable[..., None]
FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


def with_options(command: Command, *options: Callable[[Command], Command]) -> Command:
    for option in reversed(options):
        command = option(command)
    return command


def reads_file(command: Command) -> Command:
    """Adds FILE, and a flag for each of `loading.KEYWORDS`."""
    return with_options(
        command,
        click.argument("file", required=False, type=FILE),
        click.option("--example", type=click.Choice(list(EXAMPLES)), help="In place of FILE."),
        click.option("--feed", metavar="NAME", help="In place of FILE: a feed's last good data."),
        click.option("--disease", metavar="NAME", help=", ".join(DISEASE.options)),
        click.option("--si-mean", metavar="M", help="Mean serial interval, in days."),
        click.option("--si-sd", metavar="S", help="Its standard deviation, in days."),
        *(
            click.option(
                "--" + key.replace("_", "-"),
                metavar="|".join(answers_of(key)),
                help=f"FILE: {name.lower()}.",
            )
            for key, name in OPTIONS.items()
        ),
        click.option(
            "--match", multiple=True, metavar="NAME=PLACE", help="FILE: what a name stands for."
        ),
        click.option("--populations", type=FILE, help="A table of places and populations."),
    )


def takes_thresholds(command: Command) -> Command:
    return with_options(
        command,
        click.option("--threshold", metavar="N", help="Your own threshold, in cases a week."),
        click.option("--threshold-per-100k", metavar="N", help="The same, per 100,000 people."),
    )


def print_table(table: pd.DataFrame) -> None:
    sys.stdout.writelines(tables.csv_parts(table))


def warn(message: str) -> None:
    click.echo(message, err=True)
