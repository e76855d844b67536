"""How old a feed's data is, and why."""

import time

from dash import html

from prokop.components.widgets import Children
from prokop.data.storage import feed_list, feed_store
from prokop.text import _, formats, language

_GRACE_SECONDS = 600


def layout(name: str) -> Children:
    feed = feed_list.feeds().get(name)
    if feed is None:
        return None
    status = feed_store.status(name)
    age = time.time() - status.succeeded
    words = _("Refreshed {age} ago.", age=_span(age)) if status.succeeded else ""
    if status.reason:
        reason = status.reason.get(language(), status.reason["en"])
        return html.Strong(
            [words, " ", _("The last refresh failed."), " ", reason], className="stale"
        )
    if status.succeeded and age > 2 * feed.seconds + _GRACE_SECONDS:
        return html.Strong([words, " ", _("A refresh is overdue.")], className="stale")
    return html.Span(words)


def _span(seconds: float) -> str:
    if seconds < 2 * 3600:
        return _("{n} min", n=formats.number(max(seconds, 0) // 60))
    if seconds < 2 * 86400:
        return _("{n} hours", n=formats.number(seconds // 3600))
    return formats.days(seconds // 86400)
