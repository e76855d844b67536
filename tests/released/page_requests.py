"""A running server, and the page's own requests to it, made without a browser.

These requests are not public. When they change, change this file, and leave the fixtures alone.
"""

import io
import json
import re
from contextlib import contextmanager
from functools import cached_property
from urllib.parse import parse_qsl, urlencode, urlsplit

import pandas as pd
from released.stored_files import OWNER
from serving import running
from visiting import Client


@contextmanager
def serving(home, **settings):
    """The list of feeds is named by a relative path, so that a stored feed fits any folder."""
    with running(cwd=home, PROKOP_HOME=home, PROKOP_FEEDS="feeds.toml", **settings) as (address, _):
        yield Site(address)


class Site(Client):
    """Visits as the browser that made the stored uploads."""

    def __init__(self, address, owner=OWNER):
        super().__init__(address)
        self.opener.addheaders.append(("Cookie", f"prokop_owner={owner}"))

    def download(self, name, /, **settings):
        status, _headers, text = self.request(f"/_prokop/{name}?{urlencode(settings)}")
        assert status == 200, text
        return text.removeprefix("\ufeff")

    def table(self, name, **settings):
        return pd.read_csv(io.StringIO(self.download(name, **settings)))

    def open(self, link, **changes):
        """A change to None takes that setting out of the link."""
        settings = settings_of(link) | changes
        query = {key: value for key, value in settings.items() if value is not None}
        return Page(self, self.ask("route", {"path": urlsplit(link).path, "query": query}))

    def ask(self, name, value):
        status, text = self.call(self._callbacks[name], value)
        assert status == 200, text
        return list(_objects(json.loads(text)))

    @cached_property
    def _callbacks(self):
        return self.callbacks()


class Page:
    """The tab itself, without the header, where a feed's age changes from minute to minute."""

    def __init__(self, site, frame):
        self._site, self._main = site, next(p for p in frame if p.get("type") == "Main")
        self.settings = json.loads(next(p["data-query"] for p in frame if "data-query" in p))

    @cached_property
    def _parts(self):
        """With every panel drawn, whether its fold is open or not."""
        parts = list(_objects(self._main))
        for part in parts:  # The list grows, since a panel may hold further panels.
            if "data-panel" in part:
                parts += self._site.ask(f"{part['data-panel']}-request", {"query": self.settings})
        return parts

    @property
    def problems(self):
        styled = [part for part in self._parts if part.get("className")]
        return [part["children"] for part in styled if "problem" in part["className"].split()]

    @property
    def text(self):
        children = [part.get("children") for part in self._parts]
        items = [item for c in children for item in (c if isinstance(c, list) else [c])]
        return "\n".join(item for item in items if isinstance(item, str))

    @property
    def series(self):
        """The values of every chart."""
        axes = [[part.get(axis) for axis in "xyz"] for part in self._parts]
        return [values for values in axes if any(isinstance(v, list | dict) for v in values)]

    @property
    def results(self):
        """The charts and the numbers in the text. What stands in a box or a slider is left out."""
        return self.series, re.findall(r"\d[\d,.]*", self.text)


def settings_of(link):
    return dict(parse_qsl(urlsplit(link).query))


def _objects(content):
    """Every object within some JSON, at any depth."""
    if isinstance(content, dict):
        yield content
        content = list(content.values())
    if isinstance(content, list):
        for item in content:
            yield from _objects(item)
