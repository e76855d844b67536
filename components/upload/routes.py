"""Receiving, accepting and deleting uploads. A cookie tells who uploaded what."""

import json
import secrets
from contextlib import suppress

from flask import Response, jsonify, request

from prokop import settings
from prokop.analysis import jobs, preview, updates
from prokop.components.upload import disease
from prokop.components.visit import BRIEFLY, Visit
from prokop.data.reader import limits
from prokop.data.side_files import populations, shapes
from prokop.data.storage import uploads
from prokop.errors import InputError
from prokop.models.parameters import Switch
from prokop.text import N_, _

TEMPLATE_ROUTE = "/_prokop/template.csv"
TEMPLATE = (
    "date,region,cases,deaths,recovered,tests,admissions,in_hospital,in_icu\n"
    "2026-01-01,Dhaka,120,1,80,1500,18,140,12\n"
    "2026-01-01,Sylhet,14,0,9,210,2,15,1\n"
    "2026-01-02,Dhaka,131,2,85,1620,21,146,13\n"
    "2026-01-02,Sylhet,17,,,,,,\n"
)
KEEP_FILE = Switch("keep_file", N_("Keep the file too, so that I can correct the reading later"))
_COOKIE = "prokop_owner"
_COOKIE_SECONDS = 400 * 24 * 3600  # The longest that browsers allow.


def owner() -> str:
    return request.cookies.get(_COOKIE, "")


def receive(visit: Visit) -> Response:
    token = owner() or secrets.token_urlsafe(24)
    identifier = uploads.create(visit.query.get("name", ""), _body(), token)
    # What no answer could mend is refused at once. A long reading goes on, for the preview to show.
    with suppress(jobs.Unfinished), jobs.waiting_at_most(2 * BRIEFLY):
        problem = preview.of_upload(identifier, token, {}).problem
        if problem and not problem.key:
            preview.delete(identifier, token)
            raise problem
    response = jsonify(upload=identifier)
    response.set_cookie(
        _COOKIE,
        token,
        _COOKIE_SECONDS,
        httponly=True,
        samesite="Lax",
        secure=request.is_secure,
    )
    return response


def accept(visit: Visit) -> Response:
    _require_uploads()
    identifier = visit.query.get("upload", "")
    about = uploads.owned(identifier, owner())
    if "replaces" in about:
        keep = KEEP_FILE.read(visit.query)
        return jsonify(data=updates.accept(identifier, owner(), visit.query, keep))
    read = preview.of_upload(identifier, owner(), visit.query)
    if read.problem:
        raise InputError(str(read.problem))
    suggested = preview.suggested_disease(about["name"], read.findings)
    chosen = disease.answer(visit.query, about, suggested)
    preview.accept(identifier, owner(), visit.query, chosen, KEEP_FILE.read(visit.query))
    return jsonify(data=identifier)


def update(visit: Visit) -> Response:
    identifier = _own_data(visit)
    draft = updates.receive(identifier, owner(), visit.query.get("name", ""), _body())
    return jsonify({"data": identifier, **({"upload": draft} if draft else {})})


def restore(visit: Visit) -> Response:
    _require_uploads()
    identifier = _own_data(visit)
    updates.restore(identifier, owner())
    return jsonify(data=identifier)


def change_disease(visit: Visit) -> Response:
    _require_uploads()
    identifier = _own_data(visit)
    chosen = disease.answer(visit.query, uploads.manifest(identifier))
    uploads.amend(identifier, owner(), chosen, {})
    return jsonify(data=identifier)


def add_shapes(visit: Visit) -> Response:
    identifier = _own_data(visit)
    outlines = shapes.read(_body(), visit.dataset.regions.regions)
    uploads.amend(identifier, owner(), {}, {"shapes.json": json.dumps(outlines).encode()})
    return jsonify(data=identifier)


def add_populations(visit: Visit) -> Response:
    identifier = _own_data(visit)
    found = {
        **visit.dataset.given_populations,
        **populations.read(_body(), visit.dataset.regions.regions),
    }
    uploads.amend(identifier, owner(), {"populations": found}, {})
    return jsonify(data=identifier)


def delete(visit: Visit) -> Response:
    preview.delete(visit.query.get("upload", ""), owner())
    kept = visit.query.get("data")
    return jsonify({} if kept in (None, visit.query["upload"]) else {"data": kept})


def _own_data(visit: Visit) -> str:
    identifier = visit.query.get("data", "")
    uploads.owned(identifier, owner())
    return identifier


def _body() -> bytes:
    _require_uploads()
    limits.check_bytes(request.content_length or 0)
    return request.get_data()


def _require_uploads() -> None:
    if not settings.uploads_allowed():
        raise InputError(_("The host has turned uploads off."))


# Each answers with the settings that the Data tab should open with next.
ACTIONS = {
    "receive": receive,
    "accept": accept,
    "update": update,
    "restore": restore,
    "disease": change_disease,
    "shapes": add_shapes,
    "populations": add_populations,
    "delete": delete,
}
