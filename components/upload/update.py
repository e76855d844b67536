"""What an update changes or has changed, and the way back. Only the owner sees these."""

import datetime as dt

from dash import html

from prokop.analysis import preview, updates
from prokop.components.upload import buttons, routes
from prokop.components.visit import Visit
from prokop.components.widgets import Children, note, row, warning
from prokop.data.storage import uploads
from prokop.text import _, formats


def dropzone() -> Children:
    words = _("It is read with the same answers, and the link stays the same.")
    return html.Div(
        [
            buttons.choose_file(_("Drop a newer file here to update"), "update", "dropzone"),
            note(words),
        ]
    )


def last_change(visit: Visit) -> Children:
    identifier = visit.query["data"]
    about = uploads.owned(identifier, routes.owner())
    waiting = [_waiting(visit, draft) for draft in uploads.waiting_for(identifier, routes.owner())]
    if "other" not in about:
        return waiting
    if about["restored"]:
        title = _("The version before was restored")
        back = _("Undo the restore")
    else:
        title = _("Updated on {date}", date=formats.date(dt.date.fromisoformat(about["updated"])))
        back = _("Restore the version before")
    changed = _listed(updates.last_change(identifier, routes.owner()).sentences())
    swap = row(buttons.send(back, "restore"))
    return [*waiting, html.Section([html.H2(title), changed, swap], className="changed")]


def proposed(draft: str, read: preview.Preview) -> Children:
    found = updates.review(draft, routes.owner(), read)
    return html.Section(
        [
            warning(" ".join(map(_, found.objections))) if found.objections else None,
            html.H2(_("What this file would change")),
            _listed(found.changes.sentences()),
        ],
        className="changed",
    )


def _waiting(visit: Visit, draft: str) -> Children:
    look = html.A(_("Check it"), href=visit.link("/data", {"upload": draft}))
    return warning([_("A newer file is waiting for you to agree."), " ", look])


def _listed(sentences: list[str]) -> Children:
    return html.Ul([html.Li(sentence) for sentence in sentences], className="findings")
