"""The data strip's menu of everything that this visitor can open."""

from collections.abc import Callable

from dash import html

from prokop import settings
from prokop.analysis import datasets
from prokop.components.scenarios.layout import OPENING
from prokop.components.upload import routes
from prokop.components.visit import Visit
from prokop.components.widgets import Children, attributes
from prokop.data.sources import downloads
from prokop.data.sources.examples import EXAMPLES
from prokop.data.storage import feed_list, uploads
from prokop.text import N_, _

# Each name by its value of `data` in a link. The empty one is the host's default.
Entries = dict[str, str]


def _on_this_server() -> Entries:
    feeds, default = feed_list.feeds(), datasets.default_name()
    own = default not in ("", *EXAMPLES, *feeds)
    simulated = not default and not {"cases", "districts"} & set(downloads.locate())
    unnamed = {"": _("The default data")} if own or simulated else {}
    return unnamed | {name: feed.title for name, feed in feeds.items()}


def _examples() -> Entries:
    return {key: _(example.name) for key, example in EXAMPLES.items()}


def _own_uploads() -> Entries:
    mine = uploads.of_owner(routes.owner())
    return {key: about["name"] for key, about in mine.items() if "regions" in about}


GROUPS: list[tuple[str, Callable[[], Entries]]] = [
    (N_("On this server"), _on_this_server),
    (N_("Examples"), _examples),
    (N_("Uploaded from this browser"), _own_uploads),
]


def layout(visit: Visit, path: str) -> html.Details:
    """Each link keeps the tab and the language. Other settings belong to the old data."""
    afresh = Visit({key: value for key, value in visit.query.items() if key == "lang"})
    default = "" if "" in _on_this_server() else datasets.default_name() or downloads.COVID
    current = visit.query.get("data") or default
    opening = OPENING if path == "/" else {}
    items: list[Children] = []
    for title, find in GROUPS:
        links = [
            html.A(
                name,
                href=afresh.link(path, opening | ({"data": key} if key else {})),
                **attributes(aria_current=str(key == current).lower()),
            )
            for key, name in find().items()
        ]
        items += [html.P(_(title)), *links] if links else []
    if settings.uploads_allowed():
        items.append(html.A(_("Upload a file…"), href=visit.link("/data"), className="apart"))
    return html.Details([html.Summary(_("Change data")), html.Div(items)], className="data-chooser")
