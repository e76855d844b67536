"""What the page fetches or sends outside Dash's callbacks. Only the bulletin is public."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import chain
from weakref import WeakKeyDictionary

from flask import Flask, Response, jsonify, request
from werkzeug.exceptions import HTTPException

from prokop.analysis import jobs, tables
from prokop.analysis.forecast import hubverse
from prokop.analysis.jobs import Unfinished
from prokop.analysis.plan import scenario_file
from prokop.bulletin import page as bulletin
from prokop.components import hand_over, maps
from prokop.components.districts import alert_levels, map_data
from prokop.components.forecast import fan
from prokop.components.panels import explain
from prokop.components.upload import layout as data_tab
from prokop.components.upload import routes as upload
from prokop.components.visit import PATIENTLY, Visit
from prokop.data.dataset import Dataset
from prokop.errors import InputError
from prokop.text import speaking

Answer = Callable[[Visit], Response]
_BULLETINS_KEPT = 16
_bulletins: WeakKeyDictionary[Dataset, dict[str, str]] = WeakKeyDictionary()


def register(server: Flask) -> None:
    downloads: dict[str, Answer] = {
        map_data.ROUTE: lambda visit: _revalidated(jsonify(map_data.build(visit))),
        maps.SHAPES_ROUTE: lambda visit: _revalidated(jsonify(visit.dataset.shapes)),
        alert_levels.BULLETIN: _bulletin,
        fan.DOWNLOAD_ROUTE: _forecast,
        data_tab.TABLE_ROUTE: _counts,
        hand_over.SAVE_ROUTE: _scenario,
        upload.TEMPLATE_ROUTE: lambda _visit: _csv([upload.TEMPLATE], "template.csv"),
    }
    for route, answer in downloads.items():
        server.add_url_rule(route, route, partial(_guarded, answer))
    for name, action in upload.ACTIONS.items():
        route = f"/_prokop/upload/{name}"
        server.add_url_rule(route, route, partial(_guarded, action), methods=["POST"])


def _guarded(answer: Answer) -> Response:
    if request.method == "POST" and "X-Prokop" not in request.headers:
        return Response("Use the Data tab.", 403, mimetype="text/plain")
    with speaking(request.args.get("lang")):
        try:
            with Visit.read(request.args.to_dict()).served(PATIENTLY) as visit:
                return answer(visit)
        except HTTPException:
            raise
        except Unfinished as error:
            return Response(explain(error), 503, {"Retry-After": "5"}, mimetype="text/plain")
        except Exception as error:
            status = 400 if isinstance(error, InputError) else 500
            return Response(explain(error), status, mimetype="text/plain")


def _bulletin(visit: Visit) -> Response:
    """A crowd opens it at once, and cannot ask again as a panel does. So it is made here, and kept."""
    with jobs.waiting_at_most(None):
        kept, key = _bulletins.setdefault(visit.dataset, {}), repr(sorted(visit.query.items()))
        if len(kept) > _BULLETINS_KEPT:
            kept.clear()
        page = kept[key] = kept.get(key) or bulletin.render(visit.dataset, visit.query)
    return _revalidated(Response(page, mimetype="text/html"))


def _revalidated(response: Response) -> Response:
    response.cache_control.no_cache = response.cache_control.private = True
    response.add_etag(weak=True)
    response.make_conditional(request)
    return response


def _forecast(visit: Visit) -> Response:
    table = hubverse.table(visit.dataset, visit.query)
    return _csv(tables.csv_parts(table), _csv_name(visit, "forecast"))


def _counts(visit: Visit) -> Response:
    parts = tables.csv_parts(tables.plain_form(visit.dataset.as_reported))
    return _csv(parts, _csv_name(visit, "counts"))


def _scenario(visit: Visit) -> Response:
    return _attachment(scenario_file.dumps(visit.query), "scenario.prokop.json", "application/json")


def _csv_name(visit: Visit, name: str) -> str:
    return f"{name}-simulated.csv" if visit.dataset.kind == "simulated" else f"{name}.csv"


def _csv(parts: Iterable[str], name: str) -> Response:
    """The byte-order mark makes Excel read Bangla."""
    return _attachment(chain(["\ufeff"], parts), name, "text/csv")


def _attachment(text: str | Iterable[str], name: str, mimetype: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(text, mimetype=mimetype, headers=headers)
