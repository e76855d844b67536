"""The table of capacities: pasted or chosen as a file, read here, and kept in the link."""

import base64
import csv
import io
import secrets
from typing import Any
from urllib.parse import quote

from dash import (
    ClientsideFunction,
    Input,
    Output,
    callback,
    clientside_callback,
    dcc,
    html,
    no_update,
)
from dash.exceptions import PreventUpdate

from prokop import settings as host
from prokop.analysis.plan import capacities, country
from prokop.components.panels import explain
from prokop.components.visit import BRIEFLY, Visit, language_of
from prokop.components.widgets import Children, action, alert, attributes, note, row, warning
from prokop.data.side_files import capacities as capacity_file
from prokop.errors import InputError
from prokop.text import _, formats, speaking

_MOST_BYTES = 100_000
_LONGEST_IN_LINK = 18_000  # Just under what a Visit takes for one setting.

clientside_callback(
    ClientsideFunction("prokop", "capacitiesRead"), Input("capacities-read", "data")
)


def layout(visit: Visit) -> Children:
    given, places = capacities.read(visit.query), country.places_of(visit.dataset)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows((p, f"{n:.0f}") for p, n in given.items())
    box = dcc.Textarea(
        id="capacities-text",
        value=text.getvalue(),
        placeholder="\n".join(f"{p},{n}" for p, n in zip(places, (400, 250), strict=False)),
        rows=5,
    )
    use = html.Button(_("Use this table"), className="button primary", id="capacities-use")
    choose = html.Button(
        _("Choose a CSV or Excel file"),
        className="button",
        id="capacities-file",
        **attributes(data_most_bytes=str(_MOST_BYTES)),
    )
    strangers = [f"“{name[:40]}”" for name in given if name not in places]
    return [
        note(
            _(
                "Give the beds that each place can use for this disease, including those that its "
                "patients already fill. Rows for one place are added up. The numbers are kept in "
                "this page's link."
            )
        ),
        warning(
            _(
                "These capacities are not used, since the data has no such place: {names}.",
                names=formats.listing(strangers),
            )
        )
        if strangers
        else None,
        html.Label([_("Paste a place and its beds on each line"), box], className="capacities"),
        row(
            use,
            choose if host.uploads_allowed() else None,
            action(_("Remove the capacities"), {capacities.KEY: None}) if given else None,
        ),
        html.Div(id="capacities-status"),
        dcc.Store(id="capacities-request"),
        dcc.Store(id="capacities-read"),
    ]


@callback(
    Output("capacities-status", "children"),
    Output("capacities-read", "data"),
    Input("capacities-request", "data"),
    prevent_initial_call=True,
)
def receive(request: object) -> tuple[Children, Any]:
    if not isinstance(request, dict):
        raise PreventUpdate
    with speaking(language_of(request)):
        try:
            with Visit.read(request.get("query")).served(BRIEFLY) as visit:
                found = capacity_file.read(_content(request), country.places_of(visit.dataset))
            written = capacities.written(found)
            if len(quote(written)) > _LONGEST_IN_LINK:
                message = _("So many capacities do not fit in a link. Keep those that matter most.")
                raise InputError(message)
        except Exception as error:
            return alert(explain(error)), no_update
    return None, {"capacities": written, "receipt": secrets.token_hex(4)}


def _content(request: dict[str, object]) -> bytes:
    content = str(request.get("text", "")).encode(errors="replace")
    if "file" in request:
        if not host.uploads_allowed():
            raise InputError(_("The host has turned uploads off."))
        try:
            content = base64.b64decode(str(request["file"]))
        except ValueError:
            content = b""
    if len(content) > _MOST_BYTES:
        message = _(
            "A table of capacities can have at most {n} kB. Keep only the names and the beds.",
            n=formats.number(_MOST_BYTES / 1000),
        )
        raise InputError(message)
    return content
