"""refresh."""

import sys

import click

from prokop.analysis import feed_schedule, feeds
from prokop.commands.shared import listed_feed, warn
from prokop.data.storage import feed_list, feed_store
from prokop.errors import InputError


@click.command()
@click.argument("names", metavar="[NAME]...", nargs=-1)
@click.option("--force", is_flag=True, help="Accept data that has lost much, or is laid out anew.")
def refresh(names: tuple[str, ...], force: bool) -> None:
    """Refresh the feeds in PROKOP_FEEDS once. Exits with 1 if any fails."""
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
