"""Controls made from declared settings. assets/controls.js writes their changes to the URL."""

import datetime as dt
import json
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from dash import ALL, ClientsideFunction, Input, clientside_callback, dcc, html

from prokop.components.widgets import Children, attributes
from prokop.data.dataset import Dataset
from prokop.data.places.gazetteer import place_name, search_terms
from prokop.models.parameters import Choice, Day, Parameter, Switch, Text
from prokop.text import N_, _, formats

_SLIDER_STEPS = 200
_READINGS = {"period": N_("about {n} days"), "percent": "{n}%"}

clientside_callback(
    ClientsideFunction("prokop", "controlChanged"), Input({"control": ALL, "part": ALL}, "value")
)


def slider(parameter: Parameter, value: float, day_zero: str = "") -> html.Div:
    """A slider with a box for exact values. Whole numbers move in steps of one or more."""
    span = parameter.high - parameter.low
    steps = int(span) if parameter.whole and parameter.curve == 1 else _SLIDER_STEPS
    position = round(steps * ((value - parameter.low) / span) ** (1 / parameter.curve))
    thumb = thumb_of(_id(parameter.key, "slider"), steps, position)
    scale = [parameter.low, parameter.high, steps, parameter.curve, parameter.whole]
    return _number(parameter, value, thumb, {"slider": position}, scale=scale, dayZero=day_zero)


def week_slider(declared: Day, first: dt.date, last: dt.date, value: dt.date) -> html.Div:
    position = (value - first).days // 7
    name = html.Span([_(declared.name), html.Span(className="reading")], className="label")
    thumb = thumb_of(_id(declared.key, "slider"), (last - first).days // 7, position)
    return _control(
        declared.key,
        _(declared.name),
        [name, thumb],
        {"slider": position},
        value=7 * position,
        readsAs="date",
        dayZero=str(first),
    )


def thumb_of(id: str | dict[str, str], steps: int, position: int) -> dcc.Slider:
    return dcc.Slider(
        id=id,
        min=0,
        max=max(steps, 1),
        step=1,
        value=position,
        marks=None,
        updatemode="drag",
        allow_direct_input=False,
        disabled=steps == 0,
    )


def number_box(
    parameter: Parameter, value: float | None, day_zero: str = "", *, redraws: bool = False
) -> html.Div:
    """With no value, the box is empty."""
    return _number(parameter, value, None, {}, dayZero=day_zero, redraws=redraws)


def text_box(declared: Text, value: str) -> html.Div:
    box = dcc.Input(
        value, "text", id=_id(declared.key, "text"), maxLength=declared.longest, autoComplete="off"
    )
    children = [html.Span(_(declared.name), className="label"), box]
    return _control(declared.key, _(declared.name), children, {"text": value})


def dropdown(
    key: str,
    label: str,
    options: Mapping[str, str],
    value: str | Sequence[str],
    *,
    searches: Mapping[str, str] | None = None,
    redraws: bool = False,
    resets: Sequence[str] = (),
) -> html.Div:
    """A list as `value` allows several. `redraws` is for choices that change the controls."""
    several = not isinstance(value, str)
    menu = dcc.Dropdown(
        id=_id(key, "choice"),
        options=[
            {"value": option, "label": text, "search": (searches or {}).get(option, text)}
            for option, text in options.items()
        ],
        value=value,
        multi=several,
        clearable=several,
        searchable=searches is not None,
        placeholder=_("Choose…"),
        labels={
            "search": _("Search"),
            "select_all": _("Select all"),
            "deselect_all": _("Clear"),
            "clear_search": _("Clear"),
            "clear_selection": _("Clear"),
            "selected_count": _("{num_selected} chosen"),
            "no_options_found": _("Nothing matches"),
        },
    )
    children = [html.Span(label, className="label"), menu]
    return _control(key, label, children, {"choice": value}, redraws=redraws, resets=resets)


def choice(declared: Choice, value: str, **options: Any) -> html.Div:
    labels = {option: _(text) for option, text in declared.options.items()}
    return dropdown(declared.key, _(declared.name), labels, value, **options)


def place_picker(
    dataset: Dataset, key: str, label: str, value: str | Sequence[str], **options: Any
) -> html.Div:
    """The whole first, then divisions, then regions; searchable in either language."""
    places = dict.fromkeys([dataset.whole, *dataset.divisions, *dataset.regions.regions])
    names = {place: place_name(place) for place in places}
    searches = {place: search_terms(place) for place in places}
    return dropdown(key, label, names, value, searches=searches, **options)


def switch(declared: Switch, value: bool, *, redraws: bool = False) -> html.Div:
    """A plain checkbox, put in by assets/controls.js. Dash's own confuses screen readers."""
    box = html.Label([html.Span(className="checkbox"), _(declared.name)])
    return _control(declared.key, _(declared.name), box, {"switch": value}, redraws=redraws)


def date_box(declared: Day, value: object, *, redraws: bool = False) -> html.Div:
    """Day first in every browser, beside the browser's own picker. assets/date-box.js puts both in."""
    hint = _("day/month/year")
    children = [
        html.Span(_(declared.name), className="label"),
        html.Div(className="date-box", title=hint),
    ]
    return _control(declared.key, _(declared.name), children, {"date": str(value)}, redraws=redraws)


def _number(
    parameter: Parameter, value: float | None, thumb: Children, initial: dict[str, Any], **spec: Any
) -> html.Div:
    shown = ""
    if value is not None:
        rounded = round(value) if value >= 1e3 else formats.significant(value, 4)
        shown = formats.digits(np.format_float_positional(rounded, trim="-"))
    name: Children = [
        f"{_(parameter.name)} ",
        html.I(parameter.symbol),
        html.Span(className="reading"),
    ]
    hint = " ".join(
        filter(None, [_(parameter.help), _(parameter.unit) and f"({_(parameter.unit)})"])
    )
    box = dcc.Input(shown, "text", id=_id(parameter.key, "box"), debounce=True, autoComplete="off")
    head = html.Div([html.Span(name, className="label", title=hint), box], className="number")
    return _control(
        parameter.key,
        parameter.label,
        [head, thumb],
        {"box": shown, **initial},
        value=value,
        readsAs=parameter.reads_as,
        reading=_(_READINGS.get(parameter.reads_as or "", "")),
        unit=_(parameter.unit),
        **spec,
    )


def _id(key: str, part: str) -> dict[str, str]:
    return {"control": key, "part": part}


def _control(
    key: str, label: str, children: Children, initial: Mapping[str, Any], **spec: Any
) -> html.Div:
    spec = {"label": label, "seen": initial, **spec}
    return html.Div(
        children,
        className=f"control control-{next(iter(initial))}",
        **attributes(data_control=key, data_spec=json.dumps(spec)),
    )
