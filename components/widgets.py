"""The few shapes that every tab is built from."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from dash import html

from prokop.arrays import Array
from prokop.models.parameters import Settings
from prokop.text import _, formats

Children = Any


def attributes(**named: str) -> dict[str, Any]:
    """data_key="x" becomes the HTML attribute data-key="x"."""
    return {name.replace("_", "-"): value for name, value in named.items()}


def headline(text: Children = None, **props: Any) -> html.H1:
    return html.H1(text, className="headline", **props)


def alert(text: Children) -> html.Div:
    return html.Div(text, className="notice problem", role="alert")


def warning(text: Children) -> html.P:
    return html.P(text, className="notice warning")


def note(text: Children) -> html.P:
    return html.P(text, className="note")


def row(*children: Children) -> html.Div:
    """Controls side by side."""
    return html.Div(list(children), className="control-row")


def columns(*children: Children) -> html.Div:
    """Side by side where there is room."""
    return html.Div(list(children), className="columns")


def fold(query: Settings, key: str, title: str, children: Children, was: str = "") -> html.Details:
    """Folded away until asked for. The URL remembers which are open. Older links call it `was`."""
    return html.Details(
        [html.Summary(title), html.Div(children, className="fold-body")],
        open=bool({key, was or key} & set(query.get("open", "").split(","))),
        className="fold",
        **attributes(data_fold=key),
    )


def action(
    text: str, changes: Mapping[str, str | None], *, primary: bool = False, to_top: bool = False
) -> html.Button:
    """A button that changes settings in the URL (None removes one) and redraws the tab."""
    return html.Button(
        text,
        className="button primary" if primary else "button",
        **attributes(data_set=json.dumps(changes), data_to_top=str(int(to_top))),
    )


def ranged(levels: Array, extra: str = "") -> Children:
    """A table's cell, from low | median | high: the median over its range."""
    low, median, high = (formats.people(value, 2) for value in levels)
    below = html.Span(_("{low} to {high}", low=low, high=high), className="range")
    return [html.Strong(median), f" {extra}" if extra else None, below]


def table(
    header: Sequence[str],
    rows: Iterable[Sequence[Children]],
    *,
    label: str,
    words: Sequence[int] = (0,),
    minor: Sequence[int] = (),
    marked: int | None = None,
) -> html.Div:
    """Columns listed in `words` align left; the others hold numbers. A phone hides `minor`."""

    def kinds(column: int) -> dict[str, Any]:
        names = [name for name, listed in (("words", words), ("minor", minor)) if column in listed]
        return {"className": " ".join(names)} if names else {}

    def cells(values: Sequence[Children], cell: type[html.Td] | type[html.Th]) -> list[Any]:
        return [cell(value, **kinds(column)) for column, value in enumerate(values)]

    body = [
        html.Tr(cells(values, html.Td), className="marked" if i == marked else None)
        for i, values in enumerate(rows)
    ]
    return html.Div(
        html.Table([html.Thead(html.Tr(cells(header, html.Th))), html.Tbody(body)]),
        className="table",
        tabIndex=0,
        role="region",
        **attributes(aria_label=label),
    )
