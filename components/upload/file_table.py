"""The file's own first rows, with each column's role above it and a way to change that."""

from dash import html

from prokop.components.widgets import Children, action, attributes, note
from prokop.data.reader.guesses.findings import Findings, parts_of
from prokop.data.reader.guesses.options import COLUMN_ROLES, NONE, PLUS, SEVERAL
from prokop.text import _

_LEFT_OUT = "unused_columns"


def layout(findings: Findings) -> Children:
    if findings.sample is None:
        return None
    titles, roles, rows = findings.sample
    head = [
        html.Tr([html.Td(_role(t, role, findings)) for t, role in zip(titles, roles, strict=True)]),
        html.Tr([html.Th(title) for title in titles]),
    ]
    body = [html.Tr([html.Td(cell) for cell in cells]) for cells in rows]
    table = html.Div(
        html.Table([html.Thead(head), html.Tbody(body)]),
        className="table file-rows",
        tabIndex=0,
        role="region",
        **attributes(aria_label=_("Your file")),
    )
    hint = note(_("Only you see these rows. To change a column's role, click it."))
    return html.Section([html.H2(_("Your file")), hint, table])


def _role(title: str, role: str, findings: Findings) -> Children:
    def chosen(key: str) -> list[str]:
        value, choices = findings.guesses[key]
        return [part for part in parts_of(key, value, choices) if part != NONE] if value else []

    offered = [k for k in (*COLUMN_ROLES, _LEFT_OUT) if k in findings.guesses]
    offered = [k for k in offered if title in findings.guesses[k].choices]
    freed = {
        key: PLUS.join(t for t in chosen(key) if t != title)
        or (NONE if NONE in findings.guesses[key].choices else None)
        for key in offered
        if title in chosen(key)
    }
    buttons = []
    for key in (key for key in offered if key not in freed and key != _LEFT_OUT):
        buttons.append(action(_(COLUMN_ROLES[key]), freed | {key: title}))
        if key in SEVERAL and chosen(key):
            added = {key: PLUS.join([*chosen(key), title])}
            buttons.append(action(_("add to {role}", role=_(COLUMN_ROLES[key])), freed | added))
    if _LEFT_OUT in freed:
        buttons.append(action(_("use it"), freed))
    elif _LEFT_OUT in offered:
        buttons.append(
            action(_("unused"), freed | {_LEFT_OUT: PLUS.join([*chosen(_LEFT_OUT), title])})
        )
    elif freed and all(freed.values()):
        buttons.append(action(_("unused"), freed))
    style = "role unused" if role == "unused" else "role"
    if not buttons:
        return html.Span(_(role), className=style)
    return html.Details(
        [html.Summary(_(role), className=style), *buttons], **attributes(data_column=title)
    )
