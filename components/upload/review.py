"""How an upload was understood, with a control for every guess."""

from dash import html

from prokop.analysis import preview
from prokop.components import controls
from prokop.components.panels import draws, panel
from prokop.components.upload import (
    buttons,
    disease,
    file_table,
    questions,
    routes,
    summary,
    update,
)
from prokop.components.visit import Visit
from prokop.components.widgets import Children, action, headline, note, row
from prokop.data.storage import uploads
from prokop.errors import InputError
from prokop.text import _


def layout(visit: Visit) -> Children:
    try:
        about = uploads.owned(visit.query["upload"], routes.owner())
    except InputError as error:
        raise InputError(str(error), "upload") from error
    if "replaces" in about:
        return [
            html.P(about["name"], className="kicker"),
            headline(_("Check this file before it replaces your data.")),
            note(_("Nothing has been replaced yet. The link still shows the earlier counts.")),
            panel("review", ignores=[routes.KEEP_FILE.key], waiting=_("Reading the file…")),
        ]
    return [
        html.P(about["name"], className="kicker"),
        headline(_("Check how your file was understood.")),
        # Outside the panel, whose redrawing would interrupt typing.
        disease.question(visit.query, about) if disease.takes_values(visit.query, about) else None,
        panel(
            "review",
            ignores=[*disease.VALUE_KEYS, routes.KEEP_FILE.key],
            waiting=_("Reading the file…"),
        ),
    ]


@draws("review")
def draw_review(visit: Visit) -> Children:
    identifier = visit.query.get("upload", "")
    read = preview.of_upload(identifier, routes.owner(), visit.query)
    about = uploads.manifest(identifier)
    findings = read.findings
    asked = read.problem.key if read.problem else None
    leave = (
        html.A(_("Back"), href=visit.link("/data"), className="button")
        if "regions" in about
        else buttons.send(_("Discard"), "delete", upload=identifier)
    )
    answers = dict.fromkeys(preview.options_in(visit.query))
    replaces, afresh = "replaces" in about, preview.AFRESH in visit.query
    if afresh:
        answers[preview.AFRESH] = None
    anew = (
        action(_("Read it without the old answers"), {preview.AFRESH: "1"})
        if replaces and not afresh
        else None
    )
    reset = action(_("Undo my corrections"), answers) if answers else None
    file = file_table.layout(findings)
    if read.dataset is None:
        asking = questions.open_question(findings, asked, str(read.problem))
        return [*asking, row(leave, anew, reset), file, questions.guesses(findings, asked)]
    suggested = preview.suggested_disease(about["name"], findings)
    asks_disease = not replaces and not disease.takes_values(visit.query, about)
    use = _("Replace the data") if replaces else _("Use this data")
    return [
        html.P(summary.sentence(read.dataset), className="answer"),
        update.proposed(identifier, read) if replaces else None,
        disease.question(visit.query, about, suggested) if asks_disease else None,
        *questions.optional(findings),
        row(buttons.send(use, "accept", primary=True), leave, anew, reset),
        _privacy(routes.KEEP_FILE.read(visit.query)) if preview.drops_file(read, about) else None,
        file,
        summary.layout(read.dataset),
        summary.report([str(finding) for finding in (*findings.notes, *findings.account)]),
        questions.guesses(findings, questions.PLACE),
    ]


def _privacy(keeps: bool) -> Children:
    words = _(
        "Each row is a person, so the file is deleted when you use this data, and only the counts "
        "stay. Nobody else can open the file, even with your link."
    )
    return html.Div([note(words), row(controls.switch(routes.KEEP_FILE, keeps))])
