"""Asking which disease an upload counts, and reading the answer."""

from dash import html

from prokop.analysis.diseases import DISEASE, serial_interval_of
from prokop.analysis.plan import hospital_rates
from prokop.components import controls
from prokop.components.widgets import Children, note, row
from prokop.data.diseases import DISEASES
from prokop.data.storage.uploads import Manifest
from prokop.errors import InputError
from prokop.models.parameters import Settings
from prokop.models.rt.serial_interval import SI_MEAN, SI_SD
from prokop.text import _

_VALUES = (
    SI_MEAN,
    SI_SD,
    *(hospital_rates.PARAMETERS[key] for key in ("fatality", "hospital_share", "hospital_days")),
)
VALUE_KEYS = tuple(parameter.key for parameter in _VALUES)


def takes_values(query: Settings, about: Manifest) -> bool:
    chosen = _chosen(query, about, None)
    return bool(chosen and DISEASES[chosen].unknown)


def question(query: Settings, about: Manifest, suggested: str | None = None) -> Children:
    chosen = _chosen(query, about, suggested)
    options = {key: _(name) for key, name in DISEASE.options.items()}
    menu = controls.dropdown(
        DISEASE.key, _("Which disease is this?"), options, chosen, redraws=True, resets=VALUE_KEYS
    )
    if takes_values(query, about):
        given = _entered(query, about, chosen)
        boxes = [controls.number_box(p, p.read(given) if p.key in given else None) for p in _VALUES]
        why = _(
            "The mean serial interval is needed. An empty SD is taken as half of it. A plan asks "
            "for the rest, unless the counts tell them. Enter times in days, and shares "
            "from 0 to 1."
        )
        return html.Div([row(menu), row(*boxes), note(why)])
    if not chosen:
        why = _("The file does not say. Rt and every plan depend on it.")
    elif chosen == suggested and "disease" not in about:
        why = _("Suggested because the file's name or headings mention it.")
    else:
        why = ""
    return row(menu, note(why) if why else None)


def answer(query: Settings, about: Manifest, suggested: str | None = None) -> Manifest:
    """What to store with the upload."""
    chosen = _chosen(query, about, suggested)
    if not chosen:
        raise InputError(_("Choose the disease first. Rt and every plan depend on it."))
    given = _entered(query, about, chosen) if DISEASES[chosen].unknown else {}
    serial_interval_of({DISEASE.key: chosen, **given})
    values = {p.key: str(p.read(given)) for p in _VALUES if p.key in given}
    return {"disease": chosen, "disease_values": values}


def _chosen(query: Settings, about: Manifest, suggested: str | None) -> str:
    return DISEASE.read(query) if DISEASE.key in query else about.get("disease", suggested or "")


def _entered(query: Settings, about: Manifest, chosen: str) -> dict[str, str]:
    stored = about.get("disease_values", {}) if about.get("disease") == chosen else {}
    given = {**stored, **query}
    return {key: given[key] for key in VALUE_KEYS if given.get(key, "").strip()}
