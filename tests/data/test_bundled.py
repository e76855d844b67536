import datetime as dt
import json

import numpy as np
from serving import ROOT

from prokop.data.places import gazetteer
from prokop.data.sources import simulated
from prokop.models.rt import bettencourt_ribeiro


def test_the_gazetteer_and_the_shapes_cover_the_country():
    shapes = json.loads((ROOT / "assets/geo/districts.json").read_text())["features"]
    assert sorted(shape["id"] for shape in shapes) == list(gazetteer.DISTRICTS)
    assert (len(gazetteer.DISTRICTS), len(gazetteer.DIVISIONS)) == (64, 8)
    assert gazetteer.POPULATIONS["Bangladesh"] == 165_158_616


def test_every_spelling_leads_to_its_own_district():
    for district in gazetteer.DISTRICTS.values():
        for spelling in (district.name.upper(), district.bangla, *district.spellings):
            assert gazetteer.find_district(spelling) == district.name
    assert gazetteer.find_district("Dhaka division") is None


def test_the_real_counts_match_their_published_totals(bangladesh):
    assert bangladesh.regions.regions == tuple(gazetteer.DISTRICTS)
    assert np.nansum(bangladesh.regions.cases) == 544_047 - 13
    nation = bangladesh.nation
    may = nation.between(nation.start, dt.date(2020, 5, 15)).series
    assert [may[name].sum() for name in ("cases", "recovered", "deaths")] == [20_065, 3_882, 298]
    assert np.isnan(nation.series["recovered"][nation.day(dt.date(2021, 8, 5)) :]).all()
    assert np.nansum(nation.series["deaths"]) == 29_445


def test_the_simulated_outbreak_is_seeded_and_its_true_rt_can_be_found():
    dataset, truth = simulated.outbreak()
    again = simulated.outbreak.__wrapped__().dataset
    assert dataset.regions.fingerprint == again.regions.fingerprint
    dhaka = dataset.regions.regions.index("Dhaka")
    found = bettencourt_ribeiro.estimate(dataset.regions.cases[:, dhaka], sigma=0.03).rt[40:-5, 0]
    known = ~np.isnan(found)
    assert np.corrcoef(found[known], truth[40:-5, dhaka][known])[0, 1] > 0.6
