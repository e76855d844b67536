"""The frame round every tab, and the step from a URL to a tab."""

import json
import secrets
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from dash import Input, Output, callback, dcc, get_relative_path, html
from dash.exceptions import PreventUpdate

from prokop.analysis.datasets import NotHere, NotLoaded
from prokop.analysis.jobs import Unfinished
from prokop.components import data_strip, links
from prokop.components.districts import layout as districts
from prokop.components.forecast import layout as forecast
from prokop.components.methods import layout as methods
from prokop.components.panels import draws, explain, panel
from prokop.components.plan import briefing
from prokop.components.plan import layout as plan
from prokop.components.scenarios import layout as scenarios
from prokop.components.upload import layout as upload
from prokop.components.visit import BRIEFLY, LINK_VERSION, PATIENTLY, Visit, language_of
from prokop.components.widgets import Children, alert, attributes, headline, note
from prokop.errors import InputError
from prokop.models.parameters import Settings
from prokop.text import LANGUAGES, N_, _, language, speaking


class Tab(NamedTuple):
    name: str
    layout: Callable[[Visit], Children]
    resolve: Callable[[Visit], Settings] = lambda visit: visit.query
    listed: bool = True


TABS = {
    "/": Tab(N_("Scenarios"), scenarios.layout, scenarios.resolve),
    "/districts": Tab(N_("Districts"), districts.layout),
    "/forecast": Tab(N_("Forecast"), forecast.layout),
    links.PLAN: Tab(N_("Plan"), plan.layout, links.resolve),
    "/data": Tab(N_("Data"), upload.layout),
    "/methods": Tab(N_("Methods"), methods.layout),
    links.BRIEFING: Tab(N_("Briefing"), briefing.layout, listed=False),
}
_MOST_REPAIRS = 8
# The path and settings in force, the data strip, and the tab.
Drawn = tuple[str, Visit, Children, Children]


def layout() -> html.Div:
    return html.Div([dcc.Store(id="route"), html.Div(id="page")])


@callback(Output("page", "children"), Input("route", "data"), prevent_initial_call=True)
def open_page(route: object) -> html.Div:
    if not isinstance(route, dict):
        raise PreventUpdate
    asked = "/" + str(route.get("path", "")).strip("/")
    with speaking(language_of(route)):
        (path, visit, strip, body), problems = _open(asked, route)
        title = f"{_(TABS[path].name)} · {_('Prokop')}" if path in TABS else _("Prokop")
        return html.Div(
            [
                html.Header([_masthead(visit, path), strip]),
                html.Main(
                    [html.Div([alert(p) for p in problems], id="link-problems"), html.Div(body)]
                ),
                None
                if language() == "en"
                else html.Footer(note(_("This page is machine-translated from English."))),
                html.Div(
                    _("The server is not answering, so the page may be out of date. Trying again…"),
                    className="notice problem connection",
                    role="alert",
                ),
            ],
            # A new id makes the browser build the page afresh.
            id=f"page-{secrets.token_hex(4)}",
            **attributes(
                data_page=title,
                data_moved_to="" if path == asked else get_relative_path(path),
                data_language=language(),
                data_query=json.dumps({"v": LINK_VERSION, **visit.query}),
            ),
        )


def _open(path: str, route: dict[str, object]) -> tuple[Drawn, list[str]]:
    """A damaged link keeps what the visitor last had, or failing that, its own sound parts."""
    query = route.get("query")
    problems: list[str] = []
    given = route.get("fallbacks")
    fallbacks = [f for f in given[:2] if isinstance(f, dict)] if isinstance(given, list) else []
    for _repair in range(_MOST_REPAIRS):
        try:
            return _draw(path, query), _substituted(problems)
        except InputError as error:
            problems.append(str(error))
            for fallback in fallbacks if len(problems) == 1 else ():
                with suppress(InputError):
                    return _draw(path, {**fallback, **_spoken()}), _substituted(problems)
            if not isinstance(query, dict) or error.key not in query:
                break
            query = {key: value for key, value in query.items() if key != error.key}
        except Exception as error:
            problems.append(explain(error))
            break
    afresh = _spoken()
    try:
        return _draw(path, afresh), _substituted(problems)
    except Exception as error:
        return (path, Visit(afresh), None, None), [explain(error)]


def _substituted(problems: list[str]) -> list[str]:
    """The figures under a refusal must not pass for its answer."""
    caution = _("What follows is not what you asked for: it uses earlier or default settings.")
    return [*problems[:-1], f"{problems[-1]} {caution}"] if problems else []


def _spoken() -> dict[str, str]:
    return {} if language() == "en" else {"lang": language()}


def _draw(path: str, query: object, patience: float = PATIENTLY) -> Drawn:
    try:
        return _draw_tab(path, query, patience)
    except NotHere as absent:
        visit = Visit.read(query)
        body = [
            headline(_("This example has not been downloaded yet.")),
            note(_("The line above says why. The page opens as soon as the data is here.")),
        ]
        return path, visit, data_strip.awaiting(visit, path, absent.example), body
    except NotLoaded as empty:
        visit, hint = Visit.read(query), note(_("Reload the page in a minute, or tell the host."))
        return (
            path,
            visit,
            data_strip.of_empty_feed(visit, path, empty.feed),
            [headline(str(empty)), hint],
        )


def _draw_tab(path: str, query: object, patience: float) -> Drawn:
    visit = Visit.read(query)
    try:
        with visit.served(patience):
            visit = Visit(TABS.get(path, _NO_SUCH_TAB).resolve(visit))
        with visit.served(patience):  # A file may have named other data.
            if path == links.SCENARIOS and links.needs_plan_tab(visit.query):
                path, visit = links.PLAN, Visit(links.resolve(Visit(links.named(visit.query))))
            elif path == links.PLAN and links.needs_scenarios_tab(visit.query):
                path = links.SCENARIOS
            tab = TABS.get(path, _NO_SUCH_TAB)
            return path, visit, data_strip.layout(visit, path), tab.layout(visit)
    except Unfinished:
        if path not in TABS or patience == BRIEFLY:
            raise
        return path, visit, None, panel(_WAITING[path])


def _reopen_when_ready(path: str, visit: Visit) -> Children:
    """A page that had no room to wait shows this panel's progress, and then opens again."""
    with suppress(InputError):  # The page itself will say so.
        _draw(path, visit.query, BRIEFLY)
    return html.Span(**attributes(data_redraw="1"))


_WAITING = {path: f"opening-{number}" for number, path in enumerate(TABS)}
for _path, _name in _WAITING.items():
    draws(_name)(partial(_reopen_when_ready, _path))


def _masthead(visit: Visit, path: str) -> html.Div:
    tabs = [
        html.A(
            _(tab.name),
            href=visit.link(address, scenarios.OPENING if address == links.SCENARIOS else None),
            **attributes(aria_current="page" if address == path else "false", data_tab="1"),
        )
        for address, tab in TABS.items()
        if tab.listed
    ]
    brand = html.A(
        ["Prokop ", html.Span("প্রকোপ", lang="bn")],
        href=visit.link(links.SCENARIOS, scenarios.OPENING),
        className="brand",
    )
    others = [
        html.Button(
            name, lang=code, className="button", **attributes(data_set=json.dumps({"lang": code}))
        )
        for code, name in LANGUAGES.items()
        if code != language()
    ]
    return html.Div([brand, html.Nav(tabs), *others], className="masthead")


_NO_SUCH_TAB = Tab("", lambda _visit: headline(_("There is no such page. Choose a tab above.")))
