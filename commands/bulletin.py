"""bulletin."""

import sys
from pathlib import Path
from typing import Any

import click

from prokop.api import loading, messages
from prokop.api.arguments import as_settings
from prokop.bulletin import page
from prokop.commands.shared import reads_file, takes_thresholds
from prokop.text import LANGUAGES, speaking


@click.command()
@click.option(
    "--on", metavar="DATE", help="The week that ended by this day; by default, the latest."
)
@click.option("--lang", type=click.Choice(list(LANGUAGES)), default="en")
@takes_thresholds
@reads_file
def bulletin(file: Path | None, lang: str, **flags: Any) -> None:
    settings = as_settings({k: flags.pop(k) for k in ("on", "threshold", "threshold_per_100k")})
    dataset = loading.load(file, flags)
    with messages.naming_the_option(settings), speaking(lang):
        sys.stdout.write(page.render(dataset, settings))
