"""The line that always says which data is in use, for which disease, to what date, and whether it
is simulated or incomplete. Other data is chosen from it."""

from typing import Any

from dash import Input, Output, State, callback, ctx, dcc, html

from prokop.analysis import datasets
from prokop.components import data_chooser, feed_status
from prokop.components.visit import Visit
from prokop.components.widgets import Children, attributes
from prokop.data.dataset import Dataset
from prokop.data.sources import downloads
from prokop.data.sources.examples import EXAMPLES
from prokop.text import _, formats, language, speaking


def layout(visit: Visit, path: str) -> html.Div:
    dataset = visit.dataset
    # On the Data tab, the link's disease is a choice that has not been saved yet.
    in_force = visit.bare() if path == "/data" else visit
    disease = html.Strong(_("Disease: {disease}", disease=in_force.disease_name))
    parts: list[Children] = [html.Span(_("Data: {data}", data=datasets.describe(dataset)))]
    parts.append(feed_status.layout(visit.query.get("data") or datasets.default_name()))
    if dataset.kind == "simulated" or dataset.lacking:
        shown = _extent(downloads.COVID, None if dataset.kind == "simulated" else dataset)
        parts = [html.Strong(datasets.describe(dataset)), *_download(shown)]
    return html.Div(
        [html.Div([*parts, disease], className="data-facts"), data_chooser.layout(visit, path)],
        className="data-strip simulated" if dataset.kind == "simulated" else "data-strip",
    )


def awaiting(visit: Visit, path: str, example: str) -> html.Div:
    """For an example that is not here."""
    parts = [*_download(_extent(example, None)), html.Strong(_(EXAMPLES[example].name))]
    return html.Div(
        [html.Div(parts, className="data-facts"), data_chooser.layout(visit, path)],
        className="data-strip",
    )


def of_empty_feed(visit: Visit, path: str, feed: str) -> html.Div:
    facts = html.Div(feed_status.layout(feed), className="data-facts")
    return html.Div([facts, data_chooser.layout(visit, path)], className="data-strip")


@callback(
    Output("download-progress", "children"),
    Output("download-clock", "disabled"),
    Output("download-retry", "hidden"),
    Input("download-clock", "n_intervals"),
    Input("download-retry", "n_clicks"),
    State("download-language", "data"),
    State("download-shown", "data"),
    prevent_initial_call=True,
)
def follow_download(
    _ticks: int, _clicks: int, code: object, shown: object
) -> tuple[Any, bool, bool]:
    if ctx.triggered_id == "download-retry":
        downloads.download_in_background()
    with speaking(str(code)):
        return _progress(shown)


def _download(shown: list[str]) -> list[Children]:
    words, resting, hidden = _progress(shown)
    return [
        html.Span(words, id="download-progress", role="status"),
        html.Button(_("Try again"), id="download-retry", className="button", hidden=hidden),
        dcc.Interval(id="download-clock", interval=700, disabled=resting),
        dcc.Store(id="download-language", data=language()),
        dcc.Store(id="download-shown", data=shown),
    ]


def _extent(example: str, found: Dataset | None) -> list[str]:
    """An example, and how much of it there is. The page is redrawn when this changes."""
    return [example] if found is None else [example, found.kind, *found.lacking]


def _progress(shown: object) -> tuple[Any, bool, bool]:
    named = shown[:1] if isinstance(shown, list) else []
    example = next((key for key in EXAMPLES if key in named), downloads.COVID)
    progress = downloads.progress(example)
    try:
        found = datasets.example(example)
    except datasets.NotHere:
        found = None
    if _extent(example, found) != shown:
        return html.Span(**attributes(data_redraw="1")), True, True
    if progress.state == "downloading":
        bar = html.Progress(value=str(progress.share), **attributes(aria_label=_("Download")))
        return (
            [datasets.why_missing(progress), " ", bar, " ", formats.percent(progress.share)],
            False,
            True,
        )
    return datasets.why_missing(progress), True, False
