import datetime as dt
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from prokop import settings
from prokop.analysis import nowcast
from prokop.analysis.trends import indicators, rt
from prokop.data import reader, revisions
from prokop.data.counts import Counts
from prokop.data.dataset import Dataset
from prokop.data.revisions import Revisions

START = dt.date(2024, 9, 1)


def read(frame, **options):
    found = reader.read(frame.to_csv(index=False).encode(), options)
    return Dataset("file", found.counts, revisions=found.revisions)


def line_list(seed, growth=0.0, first=60):
    random = np.random.default_rng(seed)
    onset = np.repeat(np.arange(80), random.poisson(first * np.exp(growth * np.arange(80))))
    report = onset + np.round(random.gamma(3, 1.5, len(onset))).astype(int)
    days = {"date_onset": onset, "date_report": report}
    frame = pd.DataFrame({k: np.datetime64(START) + v for k, v in days.items()})[report < 80]
    return frame.assign(case_id=range(len(frame)), age=random.integers(1, 80, len(frame)))


def latest_rt(dataset):
    found = rt.estimate(dataset.regions, rt.Method()).rt[:, 0]
    return found[np.isfinite(found)][-1]


@pytest.mark.parametrize("seed", range(3))
def test_late_reports_in_a_line_list_do_not_read_as_a_fall(seed):
    raw = read(line_list(seed), date_column="date_onset")
    mended = nowcast.completed(raw)
    assert latest_rt(raw) < 0.8
    assert latest_rt(mended) == pytest.approx(1, abs=0.12)
    assert np.nanmean(mended.regions.cases[-10:]) == pytest.approx(60, rel=0.12)
    np.testing.assert_array_equal(mended.as_reported.cases, raw.regions.cases)
    assert "still to be reported" in indicators.cautions_on(mended, raw.regions.end)[0]


def test_a_real_fall_is_still_a_fall():
    mended = nowcast.completed(
        read(line_list(0, growth=-0.03, first=1000), date_column="date_onset")
    )
    against_truth = mended.regions.cases[70:, 0] / (
        1000 * np.exp(-0.03 * np.arange(70, len(mended.regions)))
    )
    assert np.nanmean(against_truth) == pytest.approx(1, abs=0.1)
    assert latest_rt(mended) < 0.95


def test_cases_dated_by_their_report_are_complete():
    assert read(line_list(0), date_column="date_report").revisions is None


def version(days, shares=(0.5, 0.8)):
    cases = np.full((days, 2), 100.0)
    cases[-len(shares) :, 0] *= shares[::-1]
    return Counts(START, ("Late", "Prompt"), {"cases": cases})


def test_updates_teach_which_place_reports_late():
    history = None
    for days in range(20, 50):
        history = revisions.after_update(version(days), history, version(days + 1), None)
    kept = Revisions.from_bytes(history.to_bytes())
    cases = nowcast.completed(Dataset("file", version(50), revisions=kept)).regions.cases
    assert cases[-3:].ravel() == pytest.approx(100, rel=0.12)


def test_counts_that_are_never_revised_are_left_alone():
    history = revisions.after_update(version(30, (1,)), None, version(31, (1,)), None)
    dataset = Dataset("file", version(31, (1,)), revisions=history)
    assert nowcast.completed(dataset) is dataset


def test_a_change_of_definition_is_not_taken_for_lateness():
    history = None
    for days in range(40, 60):
        history = revisions.after_update(
            version(days, (1,)), history, version(days + 1, (1,)), None
        )
    raised = replace(version(61, (1,)), series={"cases": np.full((61, 2), 130.0)})
    history = revisions.after_update(version(60, (1,)), history, raised, None)
    assert nowcast.completed(Dataset("file", raised, revisions=history)).before_nowcast is None


def test_counts_that_were_filled_in_are_not_raised_as_if_new():
    history = None
    for days in range(20, 50):
        history = revisions.after_update(version(days), history, version(days + 1), None)
    filled = version(50, (0.8,))
    history = revisions.after_update(version(50), history, filled, None)
    cases = nowcast.completed(Dataset("file", filled, revisions=history)).regions.cases
    assert cases[-2:, 0] == pytest.approx(100, rel=0.08)


def test_a_file_of_versions_tells_its_own_history():
    rows = [
        (START + dt.timedelta(days), START + dt.timedelta(day), place, count + day % 3)
        for days in range(20, 40)
        for day, counts in enumerate(version(days).cases)
        for place, count in zip(("Late", "Prompt"), counts, strict=True)
    ]
    dataset = read(pd.DataFrame(rows, columns=["as_of", "date", "region", "cases"]))
    assert dataset.regions.cases[-1, 0] < 55
    assert nowcast.completed(dataset).regions.cases[-1, 0] > 85


def test_the_latest_week_of_influenza_is_nearer_its_final_count(bangladesh):
    path = settings.sources_folder().parent / "outbreaks/us_flu_as_reported.csv.gz"
    rows = pd.read_csv(path).query("date >= '2024-10' and region <= 'US20'")
    final = read(rows[rows["as_of"] == rows["as_of"].max()]).regions
    raw = read(rows[rows["as_of"] <= "2026-01-10"])
    truth = final.cases[final.day(raw.regions.end)]
    misses = [np.abs(d.regions.cases[-1] - truth).mean() for d in (nowcast.completed(raw), raw)]
    assert misses[0] < misses[1]
