"""refresh and fetch: the commands that bring data in."""

import sys

import click

from prokop.analysis import datasets, feed_schedule, feeds
from prokop.api.stored_data import download, listed_feed
from prokop.commands.shared import warn
from prokop.data.sources import downloads
from prokop.data.storage import feed_list, feed_store
from prokop.errors import InputError


@click.command()
@click.argument("names", metavar="[NAME]...", nargs=-1)
@click.option("--force", is_flag=True, help="Accept data that has lost much, or is laid out anew.")
def refresh(names: tuple[str, ...], force: bool) -> None:
    """Exits with 1 if any fails."""
    feeds.check()
    if not feed_list.feeds():
        raise InputError("There are no feeds. List them in a file, and name it in PROKOP_FEEDS.")
    failed = False
    for feed in [listed_feed(name) for name in names or feed_list.feeds()]:
        try:
            with feed_store.turn(feed.name, wait=True):
                warn(" ".join([f"{feed.name}: refreshed.", *feeds.refresh(feed, force)]))
                feed_schedule.compute_ahead(feed.name)
        except feeds.Failure as failure:
            warn(f"Error: {feed.name}: {failure}")
            failed = True
    sys.exit(int(failed))


@click.command()
def fetch() -> None:
    download(None)
    if downloads.missing(None):
        warn(f"Error: the data is incomplete. {datasets.why_missing(downloads.progress(None))}")
        sys.exit(1)
