"""From a caller's data and options to a Dataset, with notes on how it was understood."""

import difflib
import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from prokop.analysis import datasets, nowcast, preview
from prokop.analysis.diseases import DISEASE
from prokop.analysis.trends import late_reports
from prokop.api import arguments, stored_data
from prokop.api.messages import is_command, note, notes, option, pair_option, warning
from prokop.data import reader
from prokop.data.dataset import Dataset
from prokop.data.diseases import DISEASES
from prokop.data.reader.guesses.findings import Findings
from prokop.data.reader.guesses.options import ANSWERS, MATCH, OPTIONS
from prokop.data.side_files import populations
from prokop.errors import InputError
from prokop.models.parameters import Choice
from prokop.models.rt.serial_interval import SI_MEAN, SI_SD

LEVELS = ("regions", "divisions", "nation")
KEYWORDS = ("example", "feed", "disease", "si_mean", "si_sd", "match", "populations", *OPTIONS)
# The key in a DataFrame's `attrs` under which `prokop.read` keeps what its table cannot show.
REMEMBERED = "prokop"


def load(
    data: arguments.Data | None, options: Mapping[str, Any], estimates: bool = True
) -> Dataset:
    """Without `estimates`, the counts stay as they came, and late reports are not allowed for."""
    _refuse_unknown(options)
    answers = arguments.as_settings({key: options.get(key) for key in OPTIONS})
    answers |= matches(options.get("match"))
    _check_source(data, options, answers)
    chosen = arguments.as_settings({s.key: options.get(s.key) for s in (DISEASE, SI_MEAN, SI_SD)})
    for setting in (DISEASE, SI_MEAN, SI_SD):
        setting.read(chosen)
    if data is not None:
        found = _read(data, answers, chosen.get(DISEASE.key))
    elif options.get("feed"):
        found = stored_data.feed(options["feed"])
    elif options.get("example"):
        found = stored_data.example(options["example"])
    else:
        found = stored_data.default()
    values = found.with_disease(chosen)
    found = replace(found, disease=values.pop(DISEASE.key), disease_values=values)
    found = nowcast.completed(found) if data is not None and estimates else found
    for caution in late_reports.cautions(found) if estimates else ():
        note(caution.text)
    return _with_populations(found, options.get("populations"))


def to_remember(dataset: Dataset) -> dict[str, Any]:
    """So that the table of `prokop.read` gives the same results as the file that it came from."""
    answers = {"dated_by": "onset"} if nowcast.is_by_onset(dataset) else {}
    answers |= {"zeros": "real"} if dataset.read_as.get("zeros") == "real" else {}
    cautions = ["This table is of a SIMULATED outbreak."] * (dataset.kind == "simulated")
    if dataset.revisions and len(dataset.revisions.dates) > 1:
        cautions.append(
            "This table holds only the latest version of the counts, so its last days may be too "
            "low. Give the file itself to have late reports estimated."
        )
    return {
        "disease": dataset.disease,
        "disease_values": dict(dataset.disease_values),
        "populations": {name: float(n) for name, n in dataset.given_populations.items()},
        "read_as": answers,
        "cautions": cautions,
    }


def matches(given: arguments.Pairs | None) -> dict[str, str]:
    return {MATCH + name: place for name, place in arguments.pairs(given, "match").items()}


def suggest_matches(findings: Findings) -> None:
    for name, likely in findings.misspelt.items():
        note(f"To accept that match, give {pair_option('match', name, likely[0])}.", kind="")


def answers_of(key: str) -> list[str]:
    """The answers that one of the reader's options takes, or a word that stands for them."""
    return list(ANSWERS.get(key) or [{"year": "YEAR", "missing_code": "N"}.get(key, "NAME")])


def with_serial_interval(dataset: Dataset, chosen: dict[str, str]) -> dict[str, str]:
    """The settings for an estimate that cannot do without one."""
    found = dataset.with_disease(chosen)
    if SI_MEAN.key in DISEASES[dataset.disease].unknown and SI_MEAN.key not in found:
        raise InputError(
            f"{option('disease', dataset.disease)} needs {option(SI_MEAN.key)}: the mean serial "
            "interval, in days.",
            SI_MEAN.key,
        )
    return found


def places_at(dataset: Dataset, level: str) -> tuple[str, ...]:
    Choice("level", "Level", dict.fromkeys((*LEVELS, "all"), "")).read({"level": str(level)})
    if not dataset.level(level):
        raise InputError(
            "This data has no division, and not all the districts of any. "
            f"Use {option('level', 'regions')}.",
            "level",
        )
    return dataset.level(level)


def _refuse_unknown(options: Mapping[str, Any]) -> None:
    for key in options.keys() - set(KEYWORDS):
        near = difflib.get_close_matches(key, KEYWORDS, 1)
        fix = f"Did you mean {option(near[0])}?" if near else "This function's help lists them."
        raise InputError(f"There is no keyword {option(key)} here. {fix}", key)


def _check_source(data: object, options: Mapping[str, Any], answers: Mapping[str, str]) -> None:
    file = "FILE" if is_command() else "data"
    example, feed = option("example"), option("feed")
    if data is not None and options.get("example"):
        raise InputError(f"Give {file} or {example}, not both.", "example")
    if options.get("feed") and (data is not None or options.get("example")):
        raise InputError(f"Give {feed} in place of {file} or {example}, not beside it.", "feed")
    if answers and data is None:
        key = next(iter(answers)).partition(":")[0]
        raise InputError(f"{option(key)} says how to read {file}, and no {file} was given.", key)


def _read(data: arguments.Data, answers: dict[str, str], disease: str | None) -> Dataset:
    found, findings = reader.attempt(arguments.content(data, "data"), answers)
    if isinstance(found, InputError):
        raise _with_fix(found, findings)
    name = Path(data).name if isinstance(data, str | os.PathLike) else ""
    dataset = datasets.of_reading(found, name)
    remembered = getattr(data, "attrs", {}).get(REMEMBERED)
    for finding in findings.notes:
        note(finding)
    notes(() if remembered else findings.account)
    suggest_matches(findings)
    if remembered:
        return _as_remembered(dataset, remembered, answers)
    if disease:
        return dataset
    named = preview.suggested_disease(name, findings)
    why = "the file's name or headings mention it" if named else "the file names no one disease"
    assumed = named or dataset.disease
    note(
        f"{DISEASES[assumed].name} was assumed, since {why}. Give {option('disease')} to change that."
    )
    return replace(dataset, disease=assumed)


def _with_fix(error: InputError, findings: Findings) -> InputError:
    key = error.key or ""
    if key not in findings.guesses and (key not in OPTIONS or key in findings.answers):
        return error
    if key in findings.answers:
        return InputError(f"{error} Change {option(key)}, or leave it out.", key)
    return InputError(f"{error} Give {option(key, *answers_of(key))}.", key)


def _as_remembered(
    dataset: Dataset, kept: Mapping[str, Any], answers: Mapping[str, str]
) -> Dataset:
    for caution in kept["cautions"]:
        warning(caution)
    return replace(
        dataset,
        disease=kept["disease"],
        disease_values=kept["disease_values"],
        given_populations={**kept["populations"], **dataset.given_populations},
        read_as={**dataset.read_as, **kept["read_as"], **answers},
    )


def _with_populations(dataset: Dataset, given: Any) -> Dataset:
    if given is None:
        return dataset
    if isinstance(given, Mapping | pd.Series):
        given = pd.DataFrame(dict(given).items(), columns=["place", "population"])
    content = arguments.content(given, "populations")
    try:
        found = populations.read(content, dataset.regions.regions)
    except InputError as error:
        raise InputError(str(error), "populations") from error
    return replace(dataset, given_populations={**dataset.given_populations, **found})
