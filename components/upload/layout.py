"""Where things stand on the Data tab."""

import datetime as dt

from dash import html

from prokop import settings
from prokop.analysis import preview
from prokop.analysis.trends import indicators
from prokop.components.panels import draws, panel
from prokop.components.upload import buttons, disease, review, routes, summary, update
from prokop.components.visit import Visit
from prokop.components.widgets import Children, attributes, fold, headline, note, row
from prokop.data.reader import limits
from prokop.data.sources import examples
from prokop.data.storage import uploads
from prokop.text import _, formats

TABLE_ROUTE = "/_prokop/counts.csv"


def layout(visit: Visit) -> Children:
    status = html.Div(
        id="upload-status",
        role="alert",
        **attributes(
            data_busy=_("Sending and reading the file…"),
            data_failed=_("The file could not be sent. Check the connection, and try again."),
        ),
    )
    if "upload" in visit.query:
        return [status, *review.layout(visit)]
    sentence = headline(summary.sentence(visit.dataset))
    updatable = _is_mine(visit) and settings.uploads_allowed()
    return [
        sentence,
        html.Div(update.last_change(visit)) if updatable else None,
        update.dropzone() if updatable else _dropzone(visit),
        status,
        _about_upload(visit) if uploads.is_id(visit.query.get("data", "")) else None,
        panel("loaded"),
        _own_uploads(visit),
    ]


@draws("loaded")
def draw_loaded(visit: Visit) -> Children:
    dataset = visit.dataset
    findings = [caution.text for caution in indicators.coverage_cautions(dataset)]
    if dataset.kind == "simulated":
        findings.append(_("These counts are simulated, with low Fridays and 1% of days missing."))
    elif dataset.kind == "bangladesh" and not {"districts", "recovered"} & set(dataset.lacking):
        findings += [
            _(
                "A fifth of district-days from 15 April to 4 July 2020 have no row. They are "
                "missing, not zero."
            ),
            _(
                "13 cases are dated before the first national case, on 8 March 2020, and are left out."
            ),
            _(
                "Districts report no deaths or recoveries. National recoveries came in bulk on 3 "
                "May and 16 June 2020, and stop in August 2021."
            ),
        ]
    elif dataset.kind == "example":
        findings += [_(limit) for limit in examples.EXAMPLES[dataset.name].limits]
    elif _is_mine(visit):
        findings += preview.quality_report(visit.query["data"], routes.owner())
    download = html.A(_("Download these counts (CSV)"), href=visit.link(TABLE_ROUTE), download="")
    known = findings or _is_mine(visit)
    example = examples.key_of(dataset)
    credit = [_(examples.EXAMPLES[example].credit), " "] if example else []
    return [
        summary.layout(dataset),
        note([*credit, download]),
        summary.report(findings) if known else None,
    ]


def _is_mine(visit: Visit) -> bool:
    identifier = visit.query.get("data", "")
    return uploads.is_id(identifier) and uploads.owns(uploads.manifest(identifier), routes.owner())


def _dropzone(visit: Visit) -> Children:
    if not settings.uploads_allowed():
        return note(_("The host has turned uploads off."))
    rules = _(
        "CSV, TSV, xlsx or xls, with daily or weekly counts: up to {size} MB and {regions} places. "
        "People with your link see the counts and the file's name, and never the file.",
        size=formats.number(limits.MOST_BYTES / 1024**2),
        regions=formats.number(limits.MOST_REGIONS),
    )
    template = html.A(_("Download a template"), href=visit.link(routes.TEMPLATE_ROUTE), download="")
    return html.Div(
        [
            buttons.choose_file(
                _("Drop your own spreadsheet here, or choose a file"), "receive", "dropzone"
            ),
            note([rules, " ", template]),
        ]
    )


def _about_upload(visit: Visit) -> Children:
    dataset, identifier = visit.dataset, visit.query["data"]
    regions = dataset.regions.regions
    facts = _(
        "Populations are known for {people} of {n} places. Share this page's address to share the "
        "data.",
        people=formats.number(sum(region in dataset.populations for region in regions)),
        n=formats.number(len(regions)),
    )
    if dataset.shapes:
        facts += " " + _(
            "Your map has {n} of them.", n=formats.number(len(dataset.shapes["features"]))
        )
    mine = _is_mine(visit) and settings.uploads_allowed()
    correct = html.A(
        _("Correct the reading"),
        href=visit.link("/data", {"upload": identifier}),
        className="button",
    )
    own = [
        correct if uploads.has_original(uploads.manifest(identifier)) else None,
        buttons.choose_file(_("Add populations"), "populations"),
        buttons.choose_file(_("Add a GeoJSON map"), "shapes"),
        buttons.choose_file(_("Upload other data"), "receive"),
    ]
    default = Visit({key: value for key, value in visit.query.items() if key != "data"})
    links = row(
        html.A(
            _("See where it is growing"), href=visit.link("/districts"), className="button primary"
        ),
        *(own if mine else []),
        html.A(_("Back to the default data"), href=default.link("/data"), className="button"),
    )
    return html.Div([links, note(facts), _change_disease(visit) if mine else None])


def _change_disease(visit: Visit) -> Children:
    question = disease.question(visit.query, uploads.manifest(visit.query["data"]))
    save = buttons.send(_("Save the disease"), "disease", primary=True)
    return fold(visit.query, "disease", _("Change the disease"), [question, row(save)])


def _own_uploads(visit: Visit) -> Children:
    rows = [
        row(
            html.A(
                about["name"],
                href=visit.link("/data", {"data" if "regions" in about else "upload": identifier}),
                className="pin-name",
            ),
            html.Span(formats.date(dt.date.fromisoformat(about["created"])), className="pin-name"),
            buttons.send(
                _("Delete"),
                "delete",
                upload=identifier,
                confirm=_("Delete this upload? Links to it will stop working."),
            ),
        )
        for identifier, about in uploads.of_owner(routes.owner()).items()
    ]
    return html.Section([html.H2(_("Uploaded from this browser")), *rows]) if rows else None
