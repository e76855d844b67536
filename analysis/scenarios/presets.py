"""Named starting points. Links and files hold only what differs from one, so these never change."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field

from prokop.analysis.scenarios import ages
from prokop.data.sources.bangladesh import FIRST_CASE
from prokop.models.parameters import Choice
from prokop.text import N_


@dataclass(frozen=True)
class Moment:
    """A real day that a preset starts from."""

    date: dt.date
    setting: str
    deaths_next_year: int  # As reported.


@dataclass(frozen=True)
class Preset:
    name: str
    model: str
    note: str
    values: Mapping[str, float] = field(default_factory=dict)
    listed: bool = True  # False for one that makes sense only with values from elsewhere.
    moment: Moment | None = None
    severity: ages.Severity | None = None  # For the model by age.
    start: dt.date = FIRST_CASE


# 29,445 deaths among 2,037,871 confirmed cases by March 2023 (Johns Hopkins CSSE).
REPORTED_DEATHS, REPORTED_FATALITY = 29_445, 0.0144
_PAPER_REMOVAL_RATE = 0.04
_SEIISR_NOTE = N_(
    "The paper's death rates, natural and from the virus, are far above any that were observed. "
    "Its population shrinks, which is part of why long lockdowns look so good."
)

PRESETS = {
    "bangladesh-2020": Preset(
        N_("Bangladesh, 2020"),
        "seird",
        N_(
            "This preset has the SEIRD paper's transmission, and the fatality that Bangladesh "
            "reported: 1.44% of confirmed cases. Many infections were never confirmed, so the "
            "share of all infections was lower."
        ),
        {
            "gamma": round(_PAPER_REMOVAL_RATE * (1 - REPORTED_FATALITY), 8),
            "lambda": round(_PAPER_REMOVAL_RATE * REPORTED_FATALITY, 8),
        },
    ),
    # The week to 27 March had 23,100 cases, after 12,470: growth of 0.088 a day, and 4,230 cases on
    # its last day, of 591,806 so far. `observed.implied` turns these into β1 and day 0's people.
    "march-2021": Preset(
        N_("Bangladesh, March 2021"),
        "seird",
        N_(
            "This preset starts from the cases reported by 27 March 2021. We assume that 1.5% of "
            "infections were reported, so that nearly a quarter of people are immune, and that a "
            "lockdown from 5 April, the real one's first day, removes 40% of transmission. Deaths "
            "are those that would be reported, 1.44% of confirmed cases; the true toll is higher. "
            "It has none of the later variants or vaccines, so any likeness to July's wave is chance."
        ),
        {
            "beta1": 0.2234,
            "alpha": 1 / 5.2,
            "gamma": 0.1999568,
            "lambda": 0.0000432,
            "beta_ratio": 1,
            "reporting": 0.015,
            "population": 165_158_616,
            "exposed": 1_466_000,
            "infected": 979_000,
            "recovered": 38_475_000,
            "lockdown_start": 9,
            "lockdown_strength": 0.4,
        },
        moment=Moment(
            dt.date(2021, 3, 27),
            N_("Bangladesh on 27 March 2021, when cases were doubling every 8 days"),
            20_249,
        ),
    ),
    "covid-by-age": Preset(
        N_("By age: COVID-19"),
        "by-age",
        N_(
            "This preset is a new COVID-19 in a population with no immunity, at an assumed R0 of 2.5. "
            "Admissions and deaths by age are those of the first strain, from the Jameel Institute's "
            "DAEDALUS, and count all infections, reported or not."
        ),
        {
            "beta1": 0.245,
            "alpha": 1 / 5.2,
            "gamma": 0.1991,
            "lambda": 0.0009,
            "beta_ratio": 1,
            "exposed": 5000,
            "infected": 5000,
            "lockdown_start": 45,
            "lockdown_strength": 0.4,
            "hospital_share": 0.035,
        },
        severity=ages.COVID,
    ),
    "influenza-by-age": Preset(
        N_("By age: pandemic influenza"),
        "by-age",
        N_(
            "This preset is a pandemic like the influenza of 1957, with an R0 of 1.8. Its periods, "
            "admissions and deaths by age are from the Jameel Institute's DAEDALUS. Its dates are "
            "arbitrary."
        ),
        {
            "beta1": 0.72,
            "alpha": 1 / 1.1,
            "gamma": 0.39946,
            "lambda": 0.00054,
            "beta_ratio": 0,
            "exposed": 100,
            "infected": 100,
            "lockdown_start": 40,
            "lockdown_strength": 0.25,
            "hospital_share": 0.018,
            "hospital_days": 5,
            "icu_share": 0.15,
            "icu_days": 5,
            "days": 240,
        },
        severity=ages.INFLUENZA_1957,
        start=dt.date(2030, 1, 1),
    ),
    "seird-paper": Preset(
        N_("SEIRD paper, Table 1"),
        "seird",
        N_(
            "The paper's Table 1 kills a quarter of those infected, because early recoveries went "
            "unreported. In the end 1.44% of Bangladesh's confirmed cases died."
        ),
    ),
    "seicd-paper": Preset(
        N_("SEICD paper, Table 1"),
        "seird",
        N_(
            "The SEICD paper's rates kill over half of those infected, because few recoveries had "
            "been reported by April 2020. It prints no β1, so this is the SEIRD paper's."
        ),
        {"gamma": 0.0035, "lambda": 0.004},
    ),
    "planning": Preset(
        N_("Planning: COVID-19"),
        "seird",
        N_(
            "This preset is for COVID-19. Incubation takes 5.2 days, and half of transmission comes "
            "before symptoms (Ganyani et al. 2020). 1.44% of confirmed cases die, as in Bangladesh. "
            "Five infectious days and a tenth of infections reported are our assumptions."
        ),
        {
            "beta1": 0.13,
            "alpha": 1 / 5.2,
            "gamma": 0.2 * (1 - 0.1 * REPORTED_FATALITY),
            "lambda": 0.2 * 0.1 * REPORTED_FATALITY,
            "beta_ratio": 1,
            "reporting": 0.1,
            "exposed": 20_000,
            "infected": 20_000,
            "lockdown_start": 0,
            "lockdown_strength": 0.4,
        },
    ),
    "fitted": Preset(
        N_("Fitted to reported data"),
        "seird",
        N_(
            "Fitted rates describe confirmed cases, under the measures then in force. Where "
            "recoveries were reported late, they overstate fatality and the length of illness."
        ),
        listed=False,
    ),
    "seiisr-bangladesh": Preset(N_("SEIIsR: Bangladesh"), "seiisr", _SEIISR_NOTE, {"days": 150}),
    "seiisr-world": Preset(
        N_("SEIIsR: world"),
        "seiisr",
        N_(
            "These are the paper's values for the world, with a fatality far above any that was "
            "observed. Its shares on day 0 add up to 105%, and φ is our reading of a poor scan."
        ),
        {
            "recruitment": 5.812e-4,
            "exposure": 0.311,
            "onset": 0.1735,
            "isolation": 0.08,
            "recovery": 0.009,
            "isolated_recovery": 4.87e-2,
            "natural_death": 0.001,
            "virus_death": 9.7e-3,
            "exposed": 0.05,
            "infected": 0.002,
            "isolated": 0.0002,
            "recovered": 0.0003,
        },
    ),
    # In lockdown the paper has α = 1.6, β = 0.8, γ = 0.544 and μ = 0.16.
    "seiisr-lockdown": Preset(
        N_("SEIIsR: figure 4's lockdown"),
        "seiisr",
        _SEIISR_NOTE,
        {
            "exposure": 3,
            "lockdown_strength": 1 - 1.6 / 3,
            "lockdown_onset": 1 - 0.8 / 1.02,
            "lockdown_isolation": 0.544 - 0.084,
            "lockdown_recovery": 0.16 - 0.027,
            "days": 150,
        },
    ),
}
PRESET = Choice("preset", N_("Preset"), {key: preset.name for key, preset in PRESETS.items()})
