"""The choice of method, the three laid over each other, and what testing does to Rt."""

from dataclasses import replace

import pandas as pd

from prokop.analysis.diseases import DISEASE
from prokop.analysis.trends import indicators, rt
from prokop.components import charts, controls
from prokop.components.districts import figures
from prokop.components.districts.selection import MAP_ONLY_KEYS, first_place
from prokop.components.panels import draws, panel
from prokop.components.visit import Visit
from prokop.components.widgets import Children, columns, fold, headline, note, row
from prokop.data.dataset import Dataset
from prokop.data.diseases import DISEASES
from prokop.data.places.gazetteer import place_name
from prokop.models.rt.bettencourt_ribeiro import SIGMA
from prokop.models.rt.estimate import Estimate
from prokop.models.rt.serial_interval import SI_MEAN, SI_SD
from prokop.text import _, formats


def lacks_serial_interval(visit: Visit) -> bool:
    return SI_MEAN.key in DISEASES[visit.disease].unknown and SI_MEAN.key not in visit.rt_settings


def ask_serial_interval(visit: Visit) -> Children:
    return [
        headline(_("Enter this disease's serial interval to see its Rt.")),
        note(_(SI_MEAN.help)),
        row(_disease_choice(visit), controls.number_box(SI_MEAN, None, redraws=True)),
    ]


def _disease_choice(visit: Visit) -> Children:
    return controls.choice(DISEASE, visit.disease, redraws=True, resets=[SI_MEAN.key, SI_SD.key])


def layout(visit: Visit) -> Children:
    query, method = visit.query, visit.method
    special = []
    if method.name == "bettencourt-ribeiro":
        special = [
            controls.number_box(SIGMA, SIGMA.read(query)),
            controls.switch(rt.FIT_SIGMA, method.sigma is None),
        ]
    elif method.name == "renewal" and "tests" in visit.dataset.places.series:
        special = [controls.switch(rt.PER_TEST, method.per_test)]
    body = [
        row(
            controls.choice(rt.METHOD, method.name, redraws=True, resets=[rt.PER_TEST.key]),
            _disease_choice(visit),
            controls.number_box(SI_MEAN, method.si_mean),
            controls.number_box(SI_SD, method.si_sd),
            *special,
        ),
        note(
            _(
                "Serial interval for {disease}: {source}",
                disease=visit.disease_name,
                source=_(DISEASES[visit.disease].source),
            )
        ),
        panel("methods", ignores=MAP_ONLY_KEYS, waiting=_("Estimating Rt…")),
    ]
    return fold(query, "method", _("Method, serial interval and testing"), body)


@draws("methods")
def draw_methods(visit: Visit) -> Children:
    dataset, place, chosen = visit.dataset, first_place(visit), visit.method
    counts, method, sigma_note = (
        dataset.places.select([place]),
        replace(chosen, per_test=False),
        None,
    )
    if chosen.sigma is None:
        method = replace(method, sigma=rt.sigma(dataset.places, chosen))
        sigma_note = note(_("The likeliest σ is {sigma}.", sigma=formats.plain(method.sigma or 0)))
    curves = [
        figures.Curve(_(name), colour, _estimate(dataset, place, replace(method, name=key)), 0)
        for (key, name), colour in zip(rt.METHOD.options.items(), charts.PALETTE, strict=False)
    ]
    why = _(
        "Cori averages the past week and allows only for counting noise, so it runs late and is too "
        "sure. Bettencourt-Ribeiro smooths with later days and follows the weekly cycle. The renewal "
        "filter learns the noise and the cycle."
    )
    title = _("Three methods: {place}", place=place_name(place))
    cards = [charts.card(title, charts.graph(figures.rt(dataset, curves), height=320), why)]
    if "tests" in counts.series:
        cards.append(_testing(dataset, place, replace(method, name="renewal")))
    return [sigma_note, columns(*cards)]


def _estimate(dataset: Dataset, place: str, method: rt.Method) -> Estimate:
    return rt.estimate(dataset.places.select([place]), method, dataset.regions.regions)


def _testing(dataset: Dataset, place: str, method: rt.Method) -> Children:
    counts = dataset.places.select([place])
    raw, corrected = (
        _estimate(dataset, place, replace(method, per_test=on)) for on in (False, True)
    )
    curves = [
        figures.Curve(_("From cases"), charts.BLUE, raw, 0),
        figures.Curve(_("Corrected for tests"), charts.RED, corrected, 0),
    ]
    days = pd.DataFrame({"raw": raw.rt[:, 0], "corrected": corrected.rt[:, 0]})
    caption = [
        _(
            "The correction takes cases as proportional to tests. That overshoots when tests follow "
            "the sick, so the truth usually lies between the two."
        )
    ]
    for month in indicators.coverage_cautions(dataset):
        means = days.iloc[max(counts.day(month.first), 0) : counts.day(month.last) + 1].mean()
        text = _(
            "In {month}, mean Rt goes from {raw} to {corrected}.",
            month=formats.date(month.first, "MMMM y"),
            raw=formats.number(means["raw"], 2),
            corrected=formats.number(means["corrected"], 2),
        )
        caption += [text] if means.notna().all() else []
    title = _("Did testing drive Rt? {place}", place=place_name(place))
    return charts.card(
        title, charts.graph(figures.rt(dataset, curves), height=320), " ".join(caption)
    )
