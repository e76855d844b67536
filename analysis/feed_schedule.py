"""Looks at each feed when it is due, and computes what its first visitor would wait for."""

import logging
import threading
import time
from contextlib import suppress

from filelock import Timeout

from prokop.analysis import datasets, feeds
from prokop.analysis.forecast import backtest, forecasts, latest_days, seasons
from prokop.analysis.forecast.place_group import PlaceGroup
from prokop.analysis.plan import outlook
from prokop.analysis.trends import rt
from prokop.data.storage import feed_list, feed_store
from prokop.errors import InputError
from prokop.models.forecast.scores import HORIZONS

_TICK_SECONDS = 20
log = logging.getLogger("prokop")


def start() -> None:
    """Every worker runs this. A feed's lock and its status let only one of them refresh it."""
    if feed_list.feeds():
        threading.Thread(target=_for_ever, daemon=True, name="feeds").start()


def refresh_due(not_before: dict[str, float]) -> None:
    """`not_before` holds off a failed feed even when the disk has no room to record the failure."""
    for name, feed in feed_list.feeds().items():
        if time.monotonic() < not_before.get(name, 0) or not feeds.is_due(feed):
            continue
        try:
            with suppress(Timeout), feed_store.turn(name, wait=False):
                if feeds.is_due(feed):
                    feeds.refresh(feed)
                    compute_ahead(name)
        except Exception as error:
            log.warning("Feed %s: %s", name, error, exc_info=not isinstance(error, InputError))
            if feeds.is_due(feed):
                not_before[name] = time.monotonic() + min(feed.seconds, 3600)


def compute_ahead(name: str) -> None:
    dataset = datasets.choose(name)
    rt.estimate(dataset.places, rt.Method.read(dataset.with_disease({})))
    for place in (dataset.whole, None):
        with suppress(InputError):  # Too few weeks. The page will say so.
            usual = PlaceGroup.of(dataset, place)
            first = usual.counts.regions[0]
            group, week = latest_days.read_origin({}, usual, first, "cases", dataset.regions)
            for weeks_ahead in {HORIZONS, seasons.weeks_ahead(group.disease)}:
                forecasts.quantiles(group, (week,), "default", "cases", weeks_ahead)
                backtest.record(group, week, "default", "cases", [first], weeks_ahead)
    with suppress(InputError):
        outlook.plans(dataset, dataset.regions.regions, {})


def _for_ever() -> None:
    not_before: dict[str, float] = {}
    while True:
        refresh_due(not_before)
        time.sleep(_TICK_SECONDS)
