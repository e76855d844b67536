"""The data that needs no file: the examples, and the feeds."""

import sys
from contextlib import suppress

import click

from prokop import settings
from prokop.analysis import datasets
from prokop.api.messages import is_command, notes, warning
from prokop.data.dataset import Dataset
from prokop.data.sources import downloads
from prokop.data.sources.examples import EXAMPLES
from prokop.data.storage import feed_list, feed_store
from prokop.errors import InputError
from prokop.models.parameters import Choice

_EXAMPLE = Choice("example", "Example", {key: each.name for key, each in EXAMPLES.items()})


def default() -> Dataset:
    download(downloads.COVID)
    dataset = datasets.bundled()
    if dataset.kind == "simulated":
        reason = datasets.why_missing(downloads.progress())
        warning(f"these results are for a SIMULATED outbreak. {reason}")
    _warn_if_incomplete(dataset)
    return dataset


def example(key: str) -> Dataset:
    download(_EXAMPLE.read({_EXAMPLE.key: key}))
    dataset = datasets.example(key)
    _warn_if_incomplete(dataset)
    notes([EXAMPLES[key].credit, *EXAMPLES[key].limits])
    return dataset


def feed(name: str) -> Dataset:
    if reason := feed_store.status(listed_feed(name).name).reason:
        warning(f"the last refresh failed. {reason['en']}")
    return datasets.choose(name)


def listed_feed(name: str) -> feed_list.Feed:
    if name not in (feeds := feed_list.feeds()):
        raise InputError(
            f"PROKOP_FEEDS lists no feed {name!r}. It has: {', '.join(feeds) or 'none'}.", "feed"
        )
    return feeds[name]


def download(example: str | None) -> None:
    """Fetch what can be had. `downloads.progress` then gives the reason for the rest."""
    if not settings.offline() and downloads.missing(example):
        bar = click.progressbar(
            length=100, label="Downloading the data", file=sys.stderr, hidden=not is_command()
        )
        with bar, suppress(downloads.DownloadError):
            downloads.download(lambda share: bar.update(int(100 * share) - bar.pos), example)


def _warn_if_incomplete(dataset: Dataset) -> None:
    if dataset.lacking:
        reason = datasets.why_missing(downloads.progress())
        warning(f"the data is incomplete. {datasets.what_is_missing(dataset)} {reason}")
