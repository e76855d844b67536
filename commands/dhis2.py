"""`prokop dhis2`: counts from a DHIS2 server, and the ids to ask for them by."""

import os
import re
from typing import Any

import click
import pandas as pd

from prokop.analysis import datasets, nowcast, tables
from prokop.analysis.trends import late_reports
from prokop.api import loading
from prokop.api.arguments import as_settings
from prokop.commands.shared import print_table, warn
from prokop.data.reader.guesses.options import ANSWERS
from prokop.data.sources import fetching
from prokop.data.sources.dhis2 import PERIODS, Query, lookup, read
from prokop.data.sources.dhis2.server import Server
from prokop.errors import InputError

_DATE = click.DateTime(["%Y-%m-%d"])
_NEEDED = ("cases", "level", "period", "from", "to")
_READING = ("absent_days", "places", "last_day")


@click.command()
@click.argument("url")
@click.option("--cases", metavar="ID", help="The data element or indicator of new cases.")
@click.option("--deaths", metavar="ID", help="That of new deaths.")
@click.option("--level", type=int, metavar="N", help="The level of the places; 1 is the country.")
@click.option(
    "--within", default="", metavar="ID", help="Only the places under this organisation unit."
)
@click.option("--period", type=click.Choice(PERIODS), help="Plain weekly starts on Monday.")
@click.option("--from", type=_DATE, metavar="DATE", help="Periods that end on or after this day.")
@click.option("--to", type=_DATE, metavar="DATE", help="Periods that end on or before this day.")
@click.option(
    "--absent-days",
    type=click.Choice(list(ANSWERS["absent_days"])),
    help="What a period with no row is; by default, zero.",
)
@click.option("--places", type=click.Choice(list(ANSWERS["places"])), help="What the places are.")
@click.option(
    "--last-day", type=click.Choice(list(ANSWERS["last_day"])), help="The last period with cases."
)
@click.option("--match", multiple=True, metavar="NAME=PLACE", help="What a name stands for.")
@click.option("--find", metavar="TEXT", help="List the ids whose names hold TEXT, and stop.")
@click.option("--levels", is_flag=True, help="List the levels of places, and stop.")
def dhis2(url: str, find: str | None, levels: bool, match: tuple[str, ...], **flags: Any) -> None:
    """Nothing is written to the server. The token comes from PROKOP_DHIS2_TOKEN."""
    token = os.environ.get("PROKOP_DHIS2_TOKEN")
    plain = re.match(r"http://(\[[\w:]+\]|[\w.-]+)", url.lower())
    if token and plain and not fetching.is_loopback(plain[1].strip("[]")):
        warn("Warning: over http:// the token travels unencrypted. Use https:// if you can.")
    if find is not None or levels:
        _look_up(Server(url, token), find, levels)
        return
    if lacking := [f"--{name}" for name in _NEEDED if flags[name] is None]:
        raise InputError(f"Give {', '.join(lacking)}. --find and --levels look up ids and levels.")
    first, last = (flags[name].date() for name in ("from", "to"))
    query = Query(
        url,
        flags["cases"],
        flags["deaths"],
        flags["level"],
        flags["period"],
        first,
        last,
        flags["within"],
    )
    answers = as_settings({key: flags[key] for key in _READING}) | loading.matches(match)
    reading = read(query, token, answers)
    counts, findings = reading.counts, reading.findings
    for finding in findings.notes:
        warn(f"Note: {finding}")
    estimated = nowcast.completed(datasets.of_reading(reading, ""))
    for caution in late_reports.cautions(estimated):
        warn(f"Warning: {caution.text}")
    loading.suggest_matches(findings)
    print_table(tables.plain_form(counts))


def _look_up(server: Server, text: str | None, levels: bool) -> None:
    found = lookup.levels(server) if levels else []
    found += [] if text is None else lookup.find(server, text)
    if not found:
        warn("Note: nothing that this account may see has such a name. Try a shorter part of it.")
    print_table(pd.DataFrame(found, columns=list(lookup.Entry._fields)))
