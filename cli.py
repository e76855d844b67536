"""The `prokop` command."""

import io
import sys

import click

from prokop import __version__
from prokop.commands import alerts, counts, dhis2, feeds, outlook, scenarios
from prokop.commands.shared import warn
from prokop.errors import InputError


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True)
@click.option("--port", default=8050, show_default=True, type=click.IntRange(1, 65535))
def serve(host: str, port: int) -> None:
    """Serve the dashboard."""
    from prokop import app  # Dash takes a second to import, which the other commands can skip.

    app.serve(host, port)


@click.group(
    commands=[
        serve,
        *(scenarios.simulate, scenarios.plan, outlook.outlook, scenarios.keys),
        *(counts.fetch, counts.read, counts.estimate_rt, counts.forecast),
        *(alerts.alert_levels, alerts.bulletin),
        *(counts.score_forecasts, counts.reproduce_papers, dhis2.dhis2, feeds.refresh),
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="prokop")
def prokop() -> None:
    """Where is an outbreak growing, what comes next, and what if we act?"""


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8")  # Windows would refuse β and Bangla names.
    try:
        prokop(arguments, prog_name="prokop")
    except (InputError, OSError) as error:
        warn(f"Error: {error}")
        sys.exit(2)
