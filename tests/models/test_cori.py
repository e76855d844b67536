import numpy as np
import pandas as pd
from serving import ROOT

from prokop.models.rt import cori


def test_agrees_with_epiestim():
    for (mean, sd), theirs in pd.read_csv(ROOT / "tests/fixtures/epiestim.csv").groupby(
        ["si_mean", "si_sd"]
    ):
        ours = cori.estimate(theirs["cases"], mean, sd)
        for name in ("rt", "lower", "upper"):
            np.testing.assert_allclose(getattr(ours, name)[:, 0], theirs[name], rtol=0, atol=1e-6)


def test_imported_cases_agree_with_epiestim():
    theirs = pd.read_csv(ROOT / "tests/fixtures/epiestim-imported.csv")
    ours = cori.estimate(theirs["cases"], 4, 2.9, theirs["imported"])
    for name in ("rt", "lower", "upper"):
        np.testing.assert_allclose(getattr(ours, name)[:, 0], theirs[name], rtol=0, atol=1e-6)
