"""Forecasts in the form that the forecast hubs take."""

import datetime as dt
from collections.abc import Iterator
from contextlib import suppress
from itertools import compress

import numpy as np
import pandas as pd

from prokop.analysis.diseases import DISEASE
from prokop.analysis.forecast.forecasts import MODEL, ORIGIN, TARGET, calendar_note, quantiles
from prokop.analysis.forecast.origins import passed_over, read_origin, why_no_forecast
from prokop.analysis.forecast.place_group import PlaceGroup
from prokop.arrays import Array
from prokop.data.dataset import Dataset
from prokop.data.places.gazetteer import place_name
from prokop.errors import InputError
from prokop.models.forecast.scores import HORIZONS, LEVELS
from prokop.models.parameters import Settings
from prokop.text import _, formats

_HUB_TARGETS = {"cases": "wk inc case", "deaths": "wk inc death"}


def table(dataset: Dataset, settings: Settings) -> pd.DataFrame:
    """Every place that has a forecast from the origin. Where none has, an error says why."""
    tables = [_hub_rows(*made, TARGET.read(settings)) for made in _forecasts(dataset, settings)]
    return pd.concat(tables, ignore_index=True)


def locations(dataset: Dataset, settings: Settings) -> set[str]:
    """The places that `table` would have."""
    return {
        place
        for group, _origin, found in _forecasts(dataset, settings)
        for place in compress(group.counts.regions, np.isfinite(found).sum(axis=(1, 2)))
    }


def omissions(dataset: Dataset, settings: Settings, rows: pd.DataFrame) -> Iterator[str]:
    """What a table lacks: the latest weeks, or some places."""
    date = rows["reference_date"].iloc[0]
    if ORIGIN.key not in settings:
        yield from passed_over(_boards(dataset, settings)[0], date, dataset.regions.end)
    yield from left_out(dataset, date, set(rows["location"]), len(dataset.places.regions))


def notes(dataset: Dataset, settings: Settings) -> set[str]:
    """What a table rests on, beside the data."""
    if MODEL.read(settings) != "default":
        return set()
    made = _forecasts(dataset, settings)
    return {calendar_note(group.weeks, origin) for group, origin, _found in made} - {""}


def left_out(dataset: Dataset, origin: dt.date, made: set[str], most: int) -> Iterator[str]:
    """A sentence that names the places with no forecast, if there are any."""
    expected = (
        dataset.places.regions if dataset.is_country else PlaceGroup.of(dataset).counts.regions
    )
    if names := [place_name(place) for place in expected if place not in made]:
        yield _(
            "Left out, for lack of counts in the weeks to {date}: {places}.",
            date=origin,
            places=formats.listing(names, most),
        )


def _forecasts(dataset: Dataset, settings: Settings) -> list[tuple[PlaceGroup, int, Array]]:
    """Each group that has a forecast, its origin, and its (places, horizons, levels) quantiles."""
    model, target = MODEL.read(settings), TARGET.read(settings)
    boards = _boards(dataset, settings)
    first, origin = read_origin(settings, boards[0], target, dataset.regions.end)
    starts, same_week = [(first, origin)], {ORIGIN.key: str(first.weeks.date(origin))}
    for group in boards[1:]:
        with suppress(InputError):  # The whole may run over other dates than its parts.
            starts.append(read_origin(same_week, group, target, dataset.regions.end))
    made = []
    for group, week in starts:
        found = quantiles(group, (week,), model, target)[0].swapaxes(0, 1)
        if np.isfinite(found).any():
            made.append((group, week, found))
    if not made:
        raise InputError(why_no_forecast(first, origin, target), ORIGIN.key)
    return made


def _boards(dataset: Dataset, settings: Settings) -> list[PlaceGroup]:
    disease = DISEASE.read(dataset.with_disease(settings))
    parts, whole = (PlaceGroup.of(dataset, place, disease) for place in (None, dataset.whole))
    # A sum of places that make up no country is not a location.
    if parts.counts.regions == whole.counts.regions or not dataset.is_country:
        return [parts]
    boards = [group for group in (parts, whole) if group.counts.has(TARGET.read(settings))]
    if len(boards) > 1 and ORIGIN.read(settings, parts.counts.end) > parts.counts.end:
        return [whole]
    return boards or [parts]


def _hub_rows(group: PlaceGroup, origin: int, found: Array, target: str) -> pd.DataFrame:
    keys = [group.counts.regions, range(1, HORIZONS + 1), LEVELS]
    rows = pd.MultiIndex.from_product(keys, names=["place", "horizon", "level"]).to_frame(
        index=False
    )
    return pd.DataFrame(
        {
            "reference_date": group.weeks.date(origin),
            "target": _HUB_TARGETS[target],
            "horizon": rows["horizon"],
            "location": rows["place"],
            "target_end_date": rows["horizon"].map(lambda h: group.weeks.date(origin + h)),
            "output_type": "quantile",
            "output_type_id": rows["level"],
            "value": found.ravel().round(2),
        }
    ).dropna()
