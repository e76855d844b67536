"""The ways to take a scenario or a plan out of the page. assets/hand-over.js does the work."""

from dash import html

from prokop.components.widgets import Children, attributes, note, row
from prokop.text import _

SAVE_ROUTE = "/_prokop/scenario.json"


def layout() -> Children:
    hint = _("The link and the file hold everything here, pinned scenarios included.")
    return [buttons(), note(hint)]


def buttons(*first: Children) -> Children:
    return row(
        *first,
        _button(
            _("Copy the link"), "copy", data_done=_("Copied"), data_instead=_("Copy this link:")
        ),
        _button(_("Save as a file"), "save", data_path=SAVE_ROUTE),
        _button(_("Open a file"), "load"),
    )


def carry(text: str, path: str) -> html.Button:
    """Opens a path with the settings as they stand at the click, which a link's address would not."""
    return _button(text, "open", "button primary", data_path=path)


def _button(text: str, job: str, style: str = "button", **more: str) -> html.Button:
    return html.Button(text, className=style, **attributes(data_hand_over=job, **more))
