"""Every disease's values and their sources, as declared."""

from dash import html

from prokop.analysis.plan import hospital_rates
from prokop.components.widgets import Children, note, table
from prokop.data.diseases import ASSUMPTION, DISEASES, Disease
from prokop.text import _, formats


def layout() -> Children:
    intro = _("These are starting values. A plan prefers what the place's own counts show.")
    sections = [_section(disease) for disease in DISEASES.values() if not disease.unknown]
    return [note(intro), html.Div(sections, className="diseases")]


def _section(disease: Disease) -> html.Section:
    interval = _("{mean}, SD {sd}", mean=_days(disease.si_mean), sd=formats.plain(disease.si_sd))
    rows = [[_("Serial interval"), interval, _(disease.source)]]
    for key, (value, source) in disease.care.items():
        parameter = hospital_rates.PARAMETERS[key]
        shown = _share(value) if parameter.reads_as == "percent" else _days(value)
        rows.append([_(parameter.name), shown, _(source)])
    if "isolation" in disease.measures:
        rows += [
            [_("Spread before symptoms"), _share(disease.before_symptoms), _(ASSUMPTION)],
            [_("Infectious after symptoms"), _days(disease.infectious_days), _(ASSUMPTION)],
        ]
    if "vaccination" in disease.measures:
        protection, wait, _ages = disease.vaccine
        rows += [
            [_("Protection by one dose"), _share(protection.value), _(protection.source)],
            [_("Protects after"), _days(wait.value), _(wait.source)],
        ]
    if disease.reported:
        low, high = map(_share, disease.reported)
        shown = _("{low} to {high}", low=low, high=high)
        rows.append([_("Infections that are reported"), shown, _(ASSUMPTION)])
    header = [_("Quantity"), _("Value"), _("Source")]
    name = _(disease.name)
    return html.Section([html.H2(name), table(header, rows, label=name, words=(0, 2))])


def _days(value: float) -> str:
    return _("1 day") if value == 1 else _("{n} days", n=formats.plain(value))


def _share(value: float) -> str:
    return f"{formats.plain(100 * value)}%"
