"""Calls that a program written against the release might make."""

import inspect
from functools import partial
from importlib import import_module

import numpy as np

from prokop.models import seiisr, seird
from prokop.models.forecast import scores
from prokop.models.measures import Measure
from prokop.models.rt import bettencourt_ribeiro, cori, renewal

MODELS = {"seird": seird, "seiisr": seiisr}
ESTIMATORS = {"renewal": renewal, "cori": cori, "bettencourt_ribeiro": bettencourt_ribeiro}
NAMES = [
    *(f"{m}.{f}" for m in MODELS for f in ("simulate", "reproduction_number", "sensitivity")),
    *(f"rt.{estimator}.estimate" for estimator in ESTIMATORS),
    "measures.Measure",
    "forecast.scores.weighted_interval_score",
]
GROWING = np.round(50 * np.exp(0.04 * np.arange(60)))
_BATCH = {"isolation": [0, 0.1, 0.2]}


def arguments(name):
    """Each argument as [name, kind] or [name, kind, default]."""
    module, _dot, function = name.rpartition(".")
    found = inspect.signature(getattr(import_module(f"prokop.models.{module}"), function))
    return [
        [p.name, p.kind.name, *([] if p.default is p.empty else [np.asarray(p.default).tolist()])]
        for p in found.parameters.values()
    ]


def _paths(model, solver):
    kinds = ("lockdown", "distancing", "masks", "isolation")
    measures = [Measure(kind, 5 * n, 20, 0.15) for n, kind in enumerate(kinds)]
    return {name: path[::30] for name, path in model.simulate(_BATCH, 60, measures, solver).items()}


def _with_measure(kind):
    paths = seird.simulate({}, 60, [Measure(kind, 5, 20, 0.3)])
    return {"infected": paths["infected"][-1]}


def _rt(estimator, **settings):
    cases = np.c_[GROWING, GROWING[::-1]]
    cases[30, 0] = np.nan
    found = estimator.estimate(cases, **settings)
    return {name: getattr(found, name)[-2:] for name in ("rt", "lower", "upper", "p_growing")}


def _scores():
    quantiles = np.array([[100.0], [40.0]]) * (0.5 + scores.LEVELS)
    return {
        "levels": scores.LEVELS,
        "all": scores.weighted_interval_score(quantiles, np.array([90, 90])),
        "three": scores.weighted_interval_score(np.array([1, 2, 4]), 3, np.array([0.1, 0.5, 0.9])),
    }


def _of_model(name, model):
    return {
        f"{name} rk4": partial(_paths, model, "rk4"),
        f"{name} euler": partial(_paths, model, "euler"),
        f"{name} defaults": lambda: {key: path[-1] for key, path in model.simulate({}).items()},
        f"{name} reproduction_number": lambda: {"r": model.reproduction_number(_BATCH)},
        f"{name} sensitivity": partial(model.sensitivity, _BATCH),
    }


CALLS = {
    **_of_model("seird", seird),
    **_of_model("seiisr", seiisr),
    "cori": partial(_rt, cori, si_mean=5, si_sd=2),
    "bettencourt_ribeiro": partial(_rt, bettencourt_ribeiro, si_mean=5, sigma=0.1),
    "scores": _scores,
}
NEW_KINDS = ("mosquito_control", "safe_water", "infection_control", "vaccination")
CALLS_SINCE_F55A336 = {f"seird with {kind}": partial(_with_measure, kind) for kind in NEW_KINDS}
