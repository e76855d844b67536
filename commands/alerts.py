"""alerts and bulletin."""

import sys

import click

from prokop.analysis import alerts
from prokop.bulletin import page
from prokop.commands.counts import LEVELS, Load, places_at
from prokop.commands.shared import Command, given, print_table, reads_file, warn, with_options
from prokop.text import LANGUAGES, speaking


def _with_thresholds(command: Command) -> Command:
    return with_options(
        command,
        click.option("--threshold", metavar="N", help="Your own threshold, in cases a week."),
        click.option("--threshold-per-100k", metavar="N", help="The same, per 100,000 people."),
    )


@click.command("alerts")
@click.option("--level", type=click.Choice([*LEVELS, "all"]), default="regions")
@_with_thresholds
@reads_file
def alert_levels(load: Load, level: str, **flags: str | None) -> None:
    """Each place's alert level in each week: usual, watch, epidemic or unknown."""
    dataset = load()
    found = alerts.of(dataset, places_at(dataset, level), given(flags))
    if level == "all":
        found = found.judging_only(dataset.regions.regions)
    for rule in found.rules(slice(None)):
        warn(f"Note: {rule}")
    print_table(alerts.table(found))


@click.command()
@click.option(
    "--on", metavar="DATE", help="The week that ended by this day; by default, the latest."
)
@click.option("--lang", type=click.Choice(list(LANGUAGES)), default="en")
@_with_thresholds
@reads_file
def bulletin(load: Load, lang: str, **flags: str | None) -> None:
    """The week's bulletin, as one HTML page."""
    dataset = load()
    with speaking(lang):
        sys.stdout.write(page.render(dataset, given(flags)))
