import datetime as dt
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from prokop.analysis.forecast import backtest, forecasts, hubverse
from prokop.analysis.forecast.place_group import PlaceGroup
from prokop.data.counts import Counts
from prokop.data.dataset import Dataset
from prokop.data.places.gazetteer import DIVISIONS
from prokop.data.sources.simulated import outbreak
from prokop.errors import InputError

SUNDAY = dt.date(2024, 1, 7)


def one_region(cases, **more):
    return Dataset(
        "file", Counts(SUNDAY, ("A",), {"cases": np.array(cases, float)[:, None]}, **more)
    )


def medians(dataset):
    table = hubverse.table(dataset, {})
    return table[table["output_type_id"] == 0.5]["value"].to_numpy()


@pytest.mark.parametrize("model", forecasts.MODEL.options)
@pytest.mark.parametrize("target", ["cases", "deaths"])
def test_data_after_the_origin_changes_nothing(model, target):
    whole, origin = outbreak().dataset, dt.date(2020, 7, 4)
    regions = whole.regions.select(DIVISIONS["Sylhet division"])

    def forecast(alter):
        dataset = replace(whole, regions=alter(regions), reported_nation=alter(whole.nation))
        return hubverse.table(dataset, {"origin": str(origin), "model": model, "target": target})

    def scrambled(counts):
        later = (counts.dates > np.datetime64(origin))[:, None]
        return replace(
            counts, series={k: np.where(later, 7 * v[::-1], v) for k, v in counts.series.items()}
        )

    cut = forecast(lambda counts: counts.between(counts.start, origin))
    pd.testing.assert_frame_equal(forecast(scrambled), cut)
    assert (np.diff(cut["value"].to_numpy().reshape(-1, 23)) >= 0).all()
    assert cut["value"].min() >= 0


def test_the_default_meets_its_target_on_the_districts(bangladesh):
    group = PlaceGroup.of(bangladesh)
    origins = backtest.origins(group, {"from": "2020-08-01", "to": "2021-03-13"})
    mean = backtest.scores(group, origins, "default", "cases", bangladesh.districts).mean(
        numeric_only=True
    )
    assert mean["relative_wis"] <= 0.85
    assert mean["relative_wis_log"] <= 0.72
    assert 0.85 <= mean["coverage_90"] <= 0.95


def test_the_default_holds_in_the_national_waves_of_2021_and_2022(bangladesh):
    group = PlaceGroup.of(bangladesh, "Bangladesh")
    origins = backtest.origins(group, {"from": "2021-01-02", "to": "2022-12-31"})
    scores = backtest.scores(group, origins, "default", "cases", ["Bangladesh"])
    assert (scores[["relative_wis", "relative_wis_log"]] < 1).all(axis=None)


def test_a_backlog_is_not_carried_forward():
    assert medians(one_region([100] * 53 + [5000, 100, 100])) == pytest.approx([700] * 4, rel=0.05)


def test_weekly_totals_among_daily_zeros_are_carried_forward():
    for weeks in (1, 4):
        cases = [6] * 42 + [0, 0, 0, 42, 0, 0, 0] * weeks
        assert medians(one_region(cases))[0] == pytest.approx(42, rel=0.35)


def test_weekly_data_keeps_its_own_weeks():
    cases = np.where(np.arange(71) % 7 == 0, 700, np.nan)
    dataset = one_region(cases, spans={"cases": np.full((71, 1), 7)})
    assert medians(dataset) == pytest.approx([700] * 4, rel=0.05)
    assert set(hubverse.table(dataset, {})["reference_date"]) == {SUNDAY + dt.timedelta(70)}


def test_a_short_series_or_a_wrong_day_is_explained():
    with pytest.raises(InputError, match="needs 3 whole weeks of data, and there are 2"):
        hubverse.table(one_region([5] * 20), {})
    with pytest.raises(InputError, match="needs 8 whole weeks"):
        backtest.origins(PlaceGroup.of(one_region([5] * 40)))
    with pytest.raises(InputError, match="must be a Saturday from 2024-01-27"):
        hubverse.table(one_region([5] * 60), {"origin": "2024-02-09"})
