"""The `prokop` command."""

import inspect
import io
import sys
from functools import cache
from importlib import import_module

import click

from prokop import __version__
from prokop.api import messages
from prokop.errors import InputError

# Each subcommand's module, from `commands/`, and the first line of its help. A module is imported
# only when its command is asked for, because pandas and scipy take a second to import.
COMMANDS = {
    "alerts": (".tables", "Each place's alert level by week: usual, watch, epidemic or unknown."),
    "backtest": (".scores", "Score every model's past forecasts against the baseline's."),
    "bulletin": (".bulletin", "The week's bulletin, as one HTML page."),
    "chap": (".chap", "Train and predict as a model in DHIS2's Chap."),
    "dhis2": (".dhis2", "Print counts from the DHIS2 server at URL, as `prokop read` does."),
    "fetch": (".feeds", "Download every example now, and check it."),
    "forecast": (".tables", "Forecast weekly counts 1 to 4 weeks ahead, in hubverse form."),
    "keys": (".scenarios", "List the keys that --set takes, with their ranges."),
    "outlook": (".tables", "Cases, deaths and beds for up to twelve weeks, as quantiles."),
    "plan": (".scenarios", "Find the least of one lever that keeps the peak under a limit."),
    "read": (".tables", "Print FILE as new counts, and report how it was understood."),
    "refresh": (".feeds", "Refresh the feeds in PROKOP_FEEDS once."),
    "reproduce": (".scores", "Compare the five papers' published figures with ours."),
    "rt": (".tables", "Estimate Rt for each region and day, with a 90% interval."),
    "serve": ("..cli", "Serve the dashboard."),
    "simulate": (".scenarios", "Run one scenario, and print each compartment by day."),
}


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return _command(cmd_name) if cmd_name in COMMANDS else None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(name, summary) for name, (_module, summary) in COMMANDS.items()])


@click.group(
    cls=_LazyGroup,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="prokop")
@click.pass_context
def prokop(context: click.Context) -> None:
    """Where is an outbreak growing, what comes next, and what if we act?"""
    context.with_resource(messages.heard_by(_say, is_command=True))


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True)
@click.option("--port", default=8050, show_default=True, type=click.IntRange(1, 65535))
def serve(host: str, port: int) -> None:
    from prokop import app  # Dash takes a second to import, which the other commands can skip.

    app.serve(host, port)


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8")  # Windows would refuse β and Bangla names.
    try:
        prokop(arguments, prog_name="prokop")
    except (InputError, OSError) as error:
        _say("Error", str(error))
        sys.exit(2)


@cache
def _command(name: str) -> click.Command:
    module, summary = COMMANDS[name]
    command: click.Command = getattr(import_module(module, "prokop.commands"), name)
    command.help = f"{summary}\n\n{inspect.cleandoc(command.help or '')}"
    return command


def _say(kind: str, text: str) -> None:
    click.echo(f"{kind}: {text}" if kind else text, err=True)
