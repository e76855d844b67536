"""Scenarios kept for later: pinned within a link, or saved as a file."""

import json
from collections.abc import Sequence
from urllib.parse import parse_qsl, urlencode

from prokop.analysis.diseases import DISEASE
from prokop.analysis.plan import cost, levers
from prokop.analysis.plan.plans import ASSUMPTION_KEYS, CAPACITIES, COURSE, MEASURE_KEYS
from prokop.analysis.scenarios import timeline
from prokop.analysis.scenarios.observed import PLAN_DATE
from prokop.analysis.scenarios.scenario import NAME, PLACE, Scenario
from prokop.data.diseases import DISEASES
from prokop.errors import InputError
from prokop.models.measures import KIND
from prokop.models.parameters import Settings, refuse_unknown
from prokop.text import _, formats

FORMAT, VERSION, DATA_PLAN_VERSION = "prokop-scenario", 1, 2
PINS = ("pin1", "pin2", "pin3", "pin4")
SERIAL_INTERVAL = ("si_mean", "si_sd")
# The options of a plan from data share its start and assumptions, so their pins hold no more.
_PIN_KEYS = (*MEASURE_KEYS, NAME.key)
_DATA_PLAN_KEYS = (
    "data",
    *(COURSE.key, PLACE.key, PLAN_DATE.key, DISEASE.key),
    *(capacity.key for capacity in CAPACITIES.values()),
    *SERIAL_INTERVAL,
    *ASSUMPTION_KEYS,
    *_PIN_KEYS,
)


def pins(settings: Settings) -> dict[str, Settings]:
    """Each pin's own settings, checked."""
    found: dict[str, Settings] = {}
    for number, key in enumerate(PINS, 1):
        if key in settings:
            found[key] = dict(parse_qsl(settings[key], keep_blank_values=True))
            try:
                _check(found[key], _PIN_KEYS if COURSE.key in settings else None)
            except InputError as error:
                message = _(
                    "Pinned scenario {n} ({key}): {error}",
                    n=formats.number(number),
                    key=key,
                    error=error,
                )
                raise InputError(message, key) from error
    return found


def pin(settings: Settings) -> dict[str, str]:
    """The setting that pins the present scenario in the first free place."""
    free = [key for key in PINS if key not in settings]
    if not free:
        raise InputError(_("Four scenarios are pinned. Remove one first."))
    own = _only(settings, _PIN_KEYS) if COURSE.key in settings else Scenario.read(settings).settings
    name = NAME.read(own) or _("Option {n}", n=formats.number(PINS.index(free[0]) + 1))
    return {free[0]: urlencode({**own, "name": name})}


def dumps(settings: Settings) -> str:
    """A plain scenario keeps the first version, which every Prokop reads."""
    if COURSE.key in settings:
        version, own = DATA_PLAN_VERSION, _only(settings, _DATA_PLAN_KEYS)
    else:
        scenario = Scenario.read(settings)
        version, own = VERSION, {"preset": scenario.preset, **scenario.settings}
    document = {
        "format": FORMAT,
        "version": version,
        "settings": own,
        "pinned": list(pins(settings).values()),
    }
    if figures := cost.given(settings):
        document["cost"] = figures  # A field of its own, which an older Prokop passes over.
    return json.dumps(document, ensure_ascii=False, indent=2) + "\n"


def loads(text: str | bytes, *, data_plans: bool = False) -> dict[str, str]:
    """A file's scenario and its pins, as the settings of a link."""
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(
            _("This is not a scenario file, or it is damaged: {reason}", reason=error)
        ) from error
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(
            _("This is not a scenario file: its field “format” is not {name}.", name=FORMAT)
        )
    from_data = document.get("version") == DATA_PLAN_VERSION
    if from_data and not data_plans:
        raise InputError(
            _("This file's “version” is that of a plan from data. Open it on the Plan tab.")
        )
    if document.get("version") != VERSION and not from_data:
        message = _(
            "This file's “version” is {version}, which this Prokop does not know. Upgrade Prokop.",
            version=str(document.get("version"))[:20],
        )
        raise InputError(message)
    listed = document.get("pinned", [])
    if not isinstance(listed, list) or len(listed) > len(PINS):
        raise InputError(_("The file's field “pinned” must list at most four scenarios."))
    settings = _as_settings(document.get("settings"), "settings")
    _check(settings, _DATA_PLAN_KEYS if from_data else None)
    if from_data:
        settings[COURSE.key] = COURSE.read(settings)
    settings |= {
        key: urlencode(_as_settings(p, "pinned")) for key, p in zip(PINS, listed, strict=False)
    }
    pins(settings)
    figures = _as_settings(document.get("cost", {}), "cost")
    refuse_unknown(figures, cost.PARAMETERS)
    return settings | cost.given(figures)


def _as_settings(section: object, field: str) -> dict[str, str]:
    if not isinstance(section, dict):
        raise InputError(_("The file's field “{field}” is missing or damaged.", field=field))
    return {
        key: value if isinstance(value, str) else json.dumps(value)
        for key, value in section.items()
    }


def _only(settings: Settings, keys: Sequence[str]) -> dict[str, str]:
    own = {key: value for key, value in settings.items() if key in keys}
    _check(own, keys)
    return own


def _check(settings: Settings, data_plan_keys: Sequence[str] | None) -> None:
    if data_plan_keys is None:
        refuse_unknown(settings, Scenario.read(settings).keys)
        return
    refuse_unknown(settings, data_plan_keys)
    # The plan itself refuses a measure that does not fit its disease.
    timeline.read(settings, tuple(KIND.options))
    NAME.read(settings)
    sliders = {key: p for disease in DISEASES.values() for key, p in levers.of(disease).items()}
    for declared in (*sliders.values(), *CAPACITIES.values()):
        declared.read(settings)
