"""What one request knows. The server keeps nothing between requests: the URL is the state."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from urllib.parse import urlencode

import dash

from prokop import settings as host
from prokop.analysis import cache, datasets, jobs
from prokop.analysis.diseases import DISEASE
from prokop.analysis.trends import rt
from prokop.data.dataset import Dataset
from prokop.data.diseases import DISEASES
from prokop.data.storage import uploads
from prokop.errors import InputError
from prokop.models.parameters import Settings
from prokop.text import _

LINK_VERSION = "1"
# Settings that follow the visitor from tab to tab.
SHARED_KEYS = ("lang", "data")
_MOST_KEYS = 200
_LONGEST_VALUE = 20_000
# Seconds. A panel asks again cheaply, a page must start afresh, and a download cannot.
BRIEFLY, PATIENTLY = 2.0, 150.0


@dataclass(frozen=True)
class Visit:
    query: Settings

    @classmethod
    def read(cls, query: object) -> "Visit":
        """From whatever a browser sent."""
        if not isinstance(query, dict) or len(query) > _MOST_KEYS:
            raise InputError(_("This link has too many settings. Open the tab afresh."))
        for key, value in query.items():
            if not isinstance(value, str) or len(value) > _LONGEST_VALUE:
                raise InputError(_("The setting {key} is damaged.", key=key[:60]), key)
        if query.get("v", LINK_VERSION) != LINK_VERSION:
            message = _(
                "This link has a format (v={version}) that this Prokop does not know. Ask the "
                "host to upgrade.",
                version=query["v"][:20],
            )
            raise InputError(message)
        return cls(query)

    @contextmanager
    def served(self, patience: float) -> Iterator["Visit"]:
        """Every answer is worked out within this, which puts long work and its results in their place."""
        source = self.query.get("data") or host.default_data()
        with (
            cache.from_upload(source if uploads.is_id(source) else ""),
            jobs.waiting_at_most(patience),
        ):
            yield self

    @cached_property
    def dataset(self) -> Dataset:
        return datasets.choose(self.query.get("data"))

    @property
    def rt_settings(self) -> Settings:
        """The serial interval is that of the data's disease, unless the link names another."""
        return self.dataset.with_disease(self.query)

    @property
    def disease(self) -> str:
        return DISEASE.read(self.rt_settings)

    @property
    def disease_name(self) -> str:
        disease = DISEASES[self.disease]
        return _("another disease") if disease.unknown else _(disease.name)

    @property
    def is_covid(self) -> bool:
        """The papers' figures and presets hold for no other disease."""
        return DISEASES[self.disease].is_covid

    @cached_property
    def method(self) -> rt.Method:
        return rt.Method.read(self.rt_settings)

    def bare(self) -> "Visit":
        """With only the settings that follow the visitor from tab to tab."""
        return Visit({key: self.query[key] for key in SHARED_KEYS if key in self.query})

    def link(self, path: str, settings: Settings | None = None) -> str:
        query = {"v": LINK_VERSION, **self.bare().query, **(settings or {})}
        return f"{dash.get_relative_path(path)}?{urlencode(query)}"


def language_of(request: object) -> str:
    """The language that a request asks for, even if the rest of it is damaged."""
    query = request.get("query") if isinstance(request, dict) else None
    return str(query.get("lang")) if isinstance(query, dict) else "en"
