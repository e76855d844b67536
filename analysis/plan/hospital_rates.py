"""Fatality, admissions and stays: from a place's recent data, then the whole's, then the disease's."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from prokop.arrays import Array
from prokop.data.counts import Counts
from prokop.models import course, hospital
from prokop.models.parameters import Parameter, declare
from prokop.text import N_

_DAYS = N_("days")
# fmt: off
PARAMETERS = declare(
    Parameter("fatality", N_("Reported cases who die"), 0, 1, 0, reads_as="percent"),
    *(hospital.PARAMETERS[key] for key in ("hospital_share", "hospital_days", "in_hospital")),
    *(hospital.PARAMETERS[key] for key in ("icu_share", "icu_days")),
    Parameter("report_delay", N_("From infection to report"), 0, 30, 0, _DAYS),
    Parameter("admission_delay", N_("From report to admission"), 0, 30, 0, _DAYS),
    Parameter("death_delay", N_("From report to death"), 0, 30, 0, _DAYS),
)
# fmt: on
SOURCES = {
    "user": N_("as you entered it"),
    "place": N_("from this place's recent data"),
    "whole": N_("from the recent data of the whole"),
    "disease": N_("the disease's usual value"),
    "cases": N_("estimated from recent cases"),
}
# How far a value may be off, on the log scale, before counting noise.
_DOUBT = {"user": 0.1, "place": 0.1, "whole": 0.35, "disease": 0.6, "cases": 0.0}
_RECENT, _LATELY = 28, 14
_LASTING_SURPLUS = 0.75
_PRIOR_EVENTS = 10  # What the wider value counts for, against a place's own.


class Value(NamedTuple):
    """Each part has one entry a place."""

    value: Array
    source: Array
    doubt: Array


def estimate(
    counts: Counts, cases: Array, usual: Mapping[str, float], given: Mapping[str, float]
) -> dict[str, Value]:
    """The last place is the whole. `cases` are the smoothed days up to the table's last."""
    known = {**usual, **given}

    def recent(name: str) -> Array:
        values = counts.daily(name)[-_RECENT:]
        return np.where(values < 0, np.nan, values)  # A correction belongs to earlier weeks.

    def after(delay: str) -> Array:
        weights = course.delay_weights(known[delay])
        return course.delayed(cases[:1], cases[..., None], weights)[..., 0]

    def value(key: str, events: Array, exposure: Array) -> Value:
        found = _leaning(events, exposure, usual[key])
        return _given(given[key], len(events)) if key in given else found

    arriving, nothing = after("admission_delay"), np.full(len(counts.regions), np.nan)
    patients, in_icu = (_census(counts, name) for name in ("in_hospital", "in_icu"))
    found = {
        key: value(key, nothing, nothing) for key in usual if key.endswith(("_delay", "_days"))
    }
    found["fatality"] = value("fatality", *_paired(recent("deaths"), after("death_delay")))
    if "hospital_days" not in given:
        left, bed_days = _paired(recent("admissions") - np.diff(patients, axis=0), patients)
        rate = _leaning(left, bed_days, 1 / usual["hospital_days"])
        found["hospital_days"] = rate._replace(value=(1 / rate.value).clip(1, 60))
    stay = found["hospital_days"].value
    admitted = np.where(
        np.isnan(recent("admissions")).all(axis=0),
        np.diff(patients, axis=0) + patients[1:] / stay,
        recent("admissions"),
    )
    # Where the cases are the admissions, smoothing one of them must not make them differ.
    same = np.isclose(recent("admissions"), recent("cases"), equal_nan=True).all(axis=0)
    among = np.where(same, admitted, arriving[-_RECENT:])
    share = value("hospital_share", *_paired(admitted[-_LATELY:], among))
    if "hospital_share" not in given and usual["hospital_share"] == 1:
        # The admissions may have been filled in from the cases, and then they show nothing.
        share = share._replace(source=np.where(same, "disease", share.source))
    found["hospital_share"] = share
    modelled = arriving * found["hospital_share"].value
    modelled[-_RECENT:] = np.where(np.isnan(recent("admissions")), modelled[-_RECENT:], admitted)
    expected = hospital.occupancy(modelled.clip(0), modelled[0].clip(0) * stay, stay)[-1]
    found["in_hospital"] = _today(patients, expected)
    # Patients who stay longer than usual today, as before a weekend, mostly will next week too.
    surplus = (found["in_hospital"].value + 1) / (expected + 1)
    counted = found["hospital_days"].source == "place"
    stay = stay * np.where(counted, surplus.clip(0.7, 1.4) ** _LASTING_SURPLUS, 1)
    found["hospital_days"] = found["hospital_days"]._replace(value=stay)
    if "in_hospital" in given:
        found["in_hospital"] = _given(given["in_hospital"], len(expected))
    beds, icu_days = found["in_hospital"].value, found["icu_days"].value
    every_bed = np.where(np.isnan(patients), beds, patients)[-7:]
    in_care, all_beds = _paired(in_icu[-7:] / 7, every_bed / 7)
    found["icu_share"] = value("icu_share", in_care, all_beds * icu_days / stay)
    in_care = beds * np.minimum(found["icu_share"].value * icu_days / stay, 1)
    return found | {"in_icu": _today(in_icu, in_care)}


def _census(counts: Counts, name: str) -> Array:
    """People present on each recent day and the one before, with straight lines across gaps."""
    found = np.full((_RECENT + 1, len(counts.regions)), np.nan)
    if name in counts.series:
        days = np.arange(_RECENT + 1)
        for column, values in enumerate(counts.series[name][-len(days) :].T):
            if (known := values >= 0).any():
                found[:, column] = np.interp(days, days[known], values[known], np.nan, np.nan)
    return found


def _paired(events: Array, exposure: Array) -> tuple[Array, Array]:
    """Both totals, over the days on which both are known."""
    exposure = exposure[-len(events) :]
    known = np.isfinite(events + exposure)
    return np.where(known, events, 0).sum(axis=0), np.where(known, exposure, 0).sum(axis=0)


def _leaning(events: Array, exposure: Array, usual: float) -> Value:
    usable = (exposure > 0) & (events >= 0)
    events, exposure = np.where(usable, events, 0), np.where(usable, exposure, 0)
    # The whole may lack a series that its parts have.
    parts = slice(-1, None) if usable[-1] else slice(-1)

    def towards(prior: float, seen: Array, among: Array) -> Array:
        return (seen + _PRIOR_EVENTS) / (among + _PRIOR_EVENTS / max(prior, 1e-9))

    whole = float(towards(usual, events[parts].sum(), exposure[parts].sum()))
    value = np.append(towards(whole, events[:-1], exposure[:-1]), whole)
    wider = (
        "whole"
        if max(events[parts].sum(), usual * exposure[parts].sum()) >= _PRIOR_EVENTS
        else "disease"
    )
    own = np.maximum(events, whole * exposure) >= _PRIOR_EVENTS
    doubt = np.where(own, np.hypot(_DOUBT["place"], (events + 1) ** -0.5), _DOUBT[wider])
    return Value(value, np.where(own, "place", wider), doubt.clip(max=_DOUBT["disease"]))


def _given(value: float, places: int) -> Value:
    return Value(np.full(places, value), np.full(places, "user"), np.full(places, _DOUBT["user"]))


def _today(census: Array, expected: Array) -> Value:
    """The latest count of the last week, or else what the cases imply."""
    week = census[-7:]
    latest = week[
        (np.isfinite(week) * np.arange(7)[:, None]).argmax(axis=0), np.arange(len(expected))
    ]
    counted = np.isfinite(latest)
    source = np.where(counted, "place", "cases")
    return Value(np.where(counted, latest, expected), source, np.zeros(len(expected)))
