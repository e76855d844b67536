"""`prokop chap train` and `predict`: the two commands in chap/MLproject."""

import json
from pathlib import Path
from typing import Any

import click
import pandas as pd
import yaml

from prokop.analysis import cache
from prokop.analysis.diseases import DISEASE
from prokop.analysis.forecast import samples
from prokop.api.messages import note, warning
from prokop.commands.shared import FILE
from prokop.data.sources import chap_files
from prokop.errors import InputError
from prokop.models.parameters import refuse_unknown
from prokop.text import formats

_FORMAT = {"format": "prokop-chap-model", "version": 1}
DEFAULTS = {"disease": "other", "in_bangladesh": False}
_NEW_FILE = click.Path(dir_okay=False, path_type=Path)


@click.group()
def chap() -> None:
    """Chap runs these commands itself. See docs/chap.md."""


@chap.command()
@click.argument("train_data", type=FILE)
@click.argument("model", type=_NEW_FILE)
@click.option("--config", type=FILE, help="Chap's YAML file, with user_option_values.")
def train(train_data: Path, model: Path, config: Path | None) -> None:
    """Check the data, and store the options in MODEL. The networks come trained."""
    chap_files.counts(train_data)
    options = _checked(_mapping(config).get("user_option_values") if config else None)
    model.write_text(json.dumps({**_FORMAT, "options": options}) + "\n", "utf-8")


@chap.command()
@click.argument("model", type=FILE)
@click.argument("historic_data", type=FILE)
@click.argument("future_data", type=FILE)
@click.argument("out_file", type=_NEW_FILE)
def predict(model: Path, historic_data: Path, future_data: Path, out_file: Path) -> None:
    """Write sample paths to OUT_FILE, for every row of FUTURE_DATA."""
    stored = _mapping(model)
    if any(stored.get(key) != value for key, value in _FORMAT.items()):
        raise InputError(f"{model.name} is not a model of this Prokop. Run `prokop chap train`.")
    options = _checked(stored.get("options"))
    counts, future = chap_files.counts(historic_data), chap_files.rows(future_data)
    week, ends = pd.factorize(future["week_end"].dt.date)
    place, places = pd.factorize(future["location"])
    with cache.in_memory():  # Chap's worker may have no home folder to write to.
        found = samples.weekly_cases(
            counts, list(places), list(ends), options["disease"], options["in_bangladesh"]
        )
    if options["disease"] == DEFAULTS["disease"]:
        note("no disease was named. Set the option `disease` for dengue or measles.")
    if names := found.by_fallback:
        warning(f"too few recent counts, so a plain fallback for: {formats.listing(names, 20)}.")
    paths = pd.DataFrame(found.paths[week, place].astype(int)).add_prefix("sample_")
    future[["time_period", "location"]].join(paths).to_csv(out_file, index=False)


def _mapping(path: Path) -> dict[str, Any]:
    """From YAML or JSON."""
    try:
        found = yaml.safe_load(path.read_bytes()) or {}
    except yaml.YAMLError as error:
        raise InputError(f"{path.name} is neither YAML nor JSON: {error}") from error
    if not isinstance(found, dict):
        raise InputError(f"{path.name} must hold keys with values.")
    return found


def _checked(given: object) -> dict[str, Any]:
    if not isinstance(given, dict | None):
        raise InputError("user_option_values must hold keys with values, such as disease: dengue.")
    options: dict[str, Any] = DEFAULTS | {str(key): value for key, value in (given or {}).items()}
    refuse_unknown(options, DEFAULTS)
    DISEASE.read({DISEASE.key: str(options["disease"])})
    if not isinstance(options["in_bangladesh"], bool):
        raise InputError("in_bangladesh must be true or false.")
    return options
