"""The likely course's track record in plain words. benchmarks/plan_accuracy.py measures it."""

import json
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from prokop.data.diseases import DISEASES, Disease
from prokop.text import _, formats

PATH = Path(__file__).with_suffix(".json")


def tally(chances: pd.DataFrame) -> dict[str, tuple[int, int]]:
    """How many levels were passed, of those given 90% or more and of those given under 10%."""
    groups = {"high": chances["chance"] >= 0.9, "low": chances["chance"] < 0.1}
    return {key: (int(chances["passed"][at].sum()), int(at.sum())) for key, at in groups.items()}


def summary(bands: pd.DataFrame, chances: pd.DataFrame, bangladesh: pd.DataFrame) -> dict[str, Any]:
    beds = bands[bands["quantity"] == "beds"].groupby("weeks")
    return {
        "held": {str(w): round(beds["held"].mean()[w], 3) for w in (2, 12)},
        "miss": {str(w): round(beds["miss"].median()[w], 3) for w in (2, 4, 12)},
        **tally(chances),
        "bangladesh_low": tally(bangladesh)["low"],
    }


def of_example(bands: pd.DataFrame) -> dict[str, float]:
    week = bands[(bands["quantity"] == "beds") & (bands["weeks"] == 1)]
    far = bands[(bands["quantity"] == "cases") & (bands["weeks"] == 8)]
    return {
        **({"held_at_8": round(far["held"].mean(), 3)} if len(far) >= 10 else {}),
        "plans": len(week),
        "miss": round(week["miss"].median(), 3),
        "miss_of_today": round(week["miss_of_today"].median(), 3),
    }


def sentences(disease: Disease) -> list[str]:
    """Only what was measured on this disease, and otherwise that nothing was."""
    found = _stored()
    unchecked = _("The effects of measures could not be checked.")
    tuned = _("The method was tuned on these checks, so expect less.")
    if disease.words == DISEASES["covid-19"].words:
        return [*_of_covid(found), tuned, unchecked]
    own = [v for key, v in found["examples"].items() if DISEASES[key].words == disease.words]
    if not own:
        return [_("Plans have not been checked on this disease, only on others."), unchecked]
    checked = _(
        "In {n} past plans for this disease in Bangladesh, the beds needed one week on were "
        "typically missed by {miss}. Guessing “as many as today” missed by {today}.",
        n=formats.number(own[0]["plans"]),
        miss=formats.percent(own[0]["miss"]),
        today=formats.percent(own[0]["miss_of_today"]),
    )
    further = _("Further ahead, the ranges rest on checks with other diseases.")
    if "held_at_8" in own[0]:
        share = formats.percent(own[0]["held_at_8"])
        further = _(
            "At eight weeks, the 90% range held the cases {share} of the time.", share=share
        )
    return [checked, further, tuned, unchecked]


def low_chances_passed() -> float:
    """Of the levels given under 10% in Bangladesh and its districts, the share that were passed."""
    passed, given = _stored()["bangladesh_low"]
    return float(passed / given)


def _of_covid(found: dict[str, Any]) -> list[str]:
    return [
        _(
            "Checked on past outbreaks in Bangladesh and 27 US states: the 90% band held the beds "
            "in use {near} of the time at two weeks, and {far} at twelve. The middle figure "
            "typically missed by {two} at two weeks, {four} at four and {twelve} at twelve.",
            near=formats.percent(found["held"]["2"]),
            far=formats.percent(found["held"]["12"]),
            two=formats.percent(found["miss"]["2"]),
            four=formats.percent(found["miss"]["4"]),
            twelve=formats.percent(found["miss"]["12"]),
        ),
        _(
            "Levels given a chance of 90% or more were passed {high} of the time. Levels given "
            "less than 10% were passed {low} of the time, but {here} in Bangladesh, where new "
            "waves came unannounced.",
            high=formats.percent(found["high"][0] / found["high"][1]),
            low=formats.percent(found["low"][0] / found["low"][1]),
            here=formats.percent(low_chances_passed()),
        ),
        _("Beds could not be checked for districts, or where hospitals give no counts."),
    ]


@cache
def _stored() -> dict[str, Any]:
    return json.loads(PATH.read_text("utf-8"))
