"""A scenario's results in words, with what a reader must not mistake."""

from prokop.analysis.scenarios import ages
from prokop.analysis.scenarios.lockdowns import (
    NEGLIGIBLE,
    Comparison,
    Outcomes,
    reproduction_numbers,
)
from prokop.analysis.scenarios.presets import PRESETS
from prokop.analysis.scenarios.scenario import SIMULATED, Scenario
from prokop.components import tolls
from prokop.components.tolls import MILLIONS, whole_toll
from prokop.components.widgets import Children, note, table, warning
from prokop.models import seird
from prokop.text import N_, _, formats

TIMING = N_(
    "An early lockdown leaves more people to catch it afterwards, and a late one lets the peak"
    " grow. The model adds no deaths for full hospitals, which flatters a late start."
)


def amount(scenario: Scenario, value: float, figures: int = 3) -> str:
    return (formats.percent if scenario.in_shares else formats.people)(value, figures)


def answer(scenario: Scenario, comparison: Comparison) -> str:
    found, own = comparison.outcomes, comparison.own
    return _(
        _answer_pattern(scenario, comparison),
        n=formats.number(comparison.lengths[own]),
        peak=amount(scenario, found.peak[own], 2),
        before=amount(scenario, found.peak[0], 2),
        date=formats.date(scenario.date(found.peak_day[own])),
        end=formats.date(scenario.date(scenario.days)),
        deaths=amount(scenario, found.final_deaths[own], 2),
        otherwise=amount(scenario, found.final_deaths[0], 2),
        averted=amount(scenario, comparison.averted[own], 2),
        delay=formats.days(found.peak_day[own] - found.peak_day[0]),
    )


def kicker(scenario: Scenario) -> str:
    if SIMULATED.read(scenario.settings):
        return _("A what-if from simulated data, not a prediction")
    if (moment := PRESETS[scenario.preset].moment) and not scenario.observed:
        return f"{_(moment.setting)} · {_('A what-if, not a prediction')}"
    if scenario.has_ages:
        return f"{_(PRESETS[scenario.preset].name)} · {_('A what-if that no data here can check')}"
    return _("A what-if, not a prediction")


def is_covid(scenario: Scenario) -> bool:
    return PRESETS[scenario.preset].severity in (None, ages.COVID)


def even_mixing(scenario: Scenario) -> list[str]:
    if not (scenario.has_ages and ages.mixes_evenly()):
        return []
    words = _(
        "The ages and contacts have not been downloaded, so this runs on even mixing, with the "
        "nation's ages. It cannot tell whom closing schools or workplaces protects, or which ages "
        "spread it most. To get them, run “prokop fetch” on the server."
    )
    return [words]


def limits(scenario: Scenario) -> str:
    if scenario.in_shares:
        return _(
            "SEIIsR counts shares of day 0's population, and its ill are those not yet isolated. "
            "Births keep the disease going, so it cannot tell deaths averted from deaths postponed."
        )
    if scenario.has_ages:
        return _(
            "Contacts by age are a national estimate, not a survey, and severity by age comes from "
            "other countries. Immunity and protection last, and behaviour goes back to normal when "
            "a measure ends. No data here can check these results."
        )
    return _(
        "The model assumes that everyone mixes evenly, that immunity lasts, and that behaviour "
        "goes back to normal when a measure ends. Ill people are the infected and the isolated."
    )


def length_name(length: int, own: bool) -> str:
    name = formats.days(length) if length else _("None")
    return _("{name} (yours)", name=name) if own else name


def peak_cells(scenario: Scenario, found: Outcomes, entry: int) -> list[str]:
    peak = amount(scenario, found.peak[entry])
    if found.peak_to_come[entry]:
        return [_("{n} so far", n=peak), _("may lie ahead")]
    return [peak, formats.date(scenario.date(found.peak_day[entry]))]


def length_table(scenario: Scenario, comparison: Comparison) -> Children:
    names = [length_name(n, e == comparison.own) for e, n in enumerate(comparison.lengths)]
    return _outcome_table(scenario, comparison, _("Lockdown"), names, _("Lockdowns compared"))


def start_table(scenario: Scenario, comparison: Comparison) -> Children:
    names = [_("None"), *(formats.date(scenario.date(day)) for day in comparison.starts[1:])]
    names[comparison.own] = _("{name} (yours)", name=names[comparison.own])
    return _outcome_table(scenario, comparison, _("Lockdown start"), names, start_title(comparison))


def length_title(scenario: Scenario, comparison: Comparison) -> str:
    date = formats.date(scenario.date(comparison.starts[0]))
    return _("How long? Lockdowns from {date}", date=date)


def start_title(comparison: Comparison) -> str:
    return _("When? Lockdowns of {days}", days=formats.days(comparison.lengths[-1]))


def in_millions(scenario: Scenario, comparison: Comparison) -> bool:
    """SEIIsR has only shares, and those of its presets are millions of people."""
    return scenario.in_shares or comparison.outcomes.final_deaths.max() >= MILLIONS


def real_toll(scenario: Scenario, comparison: Comparison) -> str:
    """What to hold the model's deaths against. A plan for one place needs it only for millions."""
    if not is_covid(scenario):
        return ""
    if scenario.observed:
        return whole_toll() if in_millions(scenario, comparison) else ""
    if not (moment := PRESETS[scenario.preset].moment):
        return whole_toll()
    return _(
        "In fact, Bangladesh reported {n} COVID-19 deaths in the year from {date}, through "
        "lockdowns and later waves.",
        n=formats.number(moment.deaths_next_year),
        date=formats.date(moment.date),
    )


def delay(scenario: Scenario, comparison: Comparison) -> str:
    """What the user's lockdown buys in time, and how many deaths it merely moves."""
    use = _(
        "A delay buys time to vaccinate and to add beds, but saves nobody unless that time is used."
    )
    if scenario.in_shares or not comparison.own:
        return use
    said = [use]
    if days := max(comparison.days_bought or 0, 0):
        bought = _(
            "Your lockdown puts off the middle of the wave by {days}.", days=formats.days(days)
        )
        said.insert(0, bought)
    if comparison.postponed > _negligible_deaths(comparison):
        said.append(
            _(
                "Here {n} deaths are only postponed, and do not count as averted.",
                n=formats.people(comparison.postponed, 2),
            )
        )
    return " ".join(said)


def _outcome_table(
    scenario: Scenario, comparison: Comparison, heading: str, names: list[str], label: str
) -> Children:
    found, entries = comparison.outcomes, range(len(names))
    end = formats.date(scenario.date(scenario.days)).replace(" ", "\N{NO-BREAK SPACE}")
    peaks = [peak_cells(scenario, found, entry) for entry in entries]
    averted = [_averted(scenario, comparison, entry) for entry in entries]
    cells = {
        heading: names,
        _("Peak ill"): [peak for peak, _date in peaks],
        _("Peak date"): [date for _peak, date in peaks],
        _("Infected by {date}", date=end): [amount(scenario, n) for n in found.infected],
        _("Deaths by {date}", date=end): [amount(scenario, n) for n in found.deaths],
    }
    if scenario.in_shares:
        cells[_("Deaths averted or postponed")] = averted
    else:
        cells[_("Deaths in the end")] = [formats.people(n) for n in found.final_deaths]
        cells[_("Deaths averted in the end")] = averted
    cells[_("Effect")] = [_effect(scenario, comparison, entry) for entry in entries]
    last = len(cells) - 1
    return table(
        list(cells),
        zip(*cells.values(), strict=True),
        label=label,
        words=(0, last),
        marked=comparison.own,
        minor=[*range(2, last - 2), last],
    )


def notes(scenario: Scenario, comparison: Comparison) -> list[Children]:
    cautions = [] if scenario.in_shares else _seird_cautions(scenario, comparison)
    if scenario.solver == "euler":
        cautions.append(
            _("One-day Euler steps understate fast growth. Use them to compare with the paper.")
        )
    return [*map(warning, cautions), note(f"{_(PRESETS[scenario.preset].note)} {limits(scenario)}")]


def _answer_pattern(scenario: Scenario, comparison: Comparison) -> str:
    found, own = comparison.outcomes, comparison.own
    peak_unknown = found.peak_to_come[own] or found.peak_to_come[0]
    if reproduction_numbers(scenario)[1] <= 1:
        return N_("The outbreak fades even with no lockdown, and {deaths} die.")
    if own == 0 and peak_unknown:
        return N_("With no lockdown, the peak still lies ahead on {end}.")
    if own == 0:
        return N_("With no lockdown, {peak} are ill at once on {date}, and {deaths} die.")
    if peak_unknown and _only_delays(scenario, comparison, own):
        return N_("A {n}-day lockdown only delays the wave: it peaks after {end}.")
    if peak_unknown:
        return N_("With a {n}-day lockdown, the wave is not over on {end}.")
    if _only_delays(scenario, comparison, own):
        return N_(
            "A {n}-day lockdown only delays the wave by {delay}: {peak} are ill at once, "
            "and {deaths} die."
        )
    averts = _averts(scenario, comparison, own)
    if comparison.lowers_peak[own] and averts:
        return N_(
            "A {n}-day lockdown cuts the peak from {before} to {peak} ill, and averts {averted} "
            "of {otherwise} deaths."
        )
    if comparison.lowers_peak[own]:
        return N_("A {n}-day lockdown cuts the peak from {before} to {peak} ill, but {deaths} die.")
    if averts:
        return N_(
            "A {n}-day lockdown barely lowers the peak, but averts {averted} of {otherwise} deaths."
        )
    return N_("A {n}-day lockdown changes little: {peak} are ill at once, and {deaths} die.")


def _seird_cautions(scenario: Scenario, comparison: Comparison) -> list[str]:
    found = []
    if comparison.outcomes.unfinished.any():
        text = _(
            "Not every wave is over on {date}. Deaths by then leave out those that are only "
            "postponed; “in the end” follows each epidemic until it has run out.",
            date=formats.date(scenario.date(scenario.days)),
        )
        found.append(text)
    untouched = (
        seird.presymptomatic_reproduction(scenario.plain_values)[0] * scenario.susceptible_share
    )
    if untouched >= 1:
        text = _(
            "Isolation alone cannot bring R below 1: each case infects {n} people before falling "
            "ill, when nobody knows to isolate them.",
            n=formats.number(untouched, 2),
        )
        found.append(text)
    return found


def _averted(scenario: Scenario, comparison: Comparison, entry: int) -> str:
    if entry == 0:
        return formats.MISSING
    otherwise = comparison.outcomes.final_deaths[0]
    return tolls.averted(comparison.averted[entry], otherwise, scenario.in_shares)


def _averts(scenario: Scenario, comparison: Comparison, entry: int) -> bool:
    return not scenario.in_shares and comparison.averted[entry] > _negligible_deaths(comparison)


def _only_delays(scenario: Scenario, comparison: Comparison, entry: int) -> bool:
    """With ages and vaccines, as many infections can mean fewer deaths."""
    milder = scenario.has_ages and _averts(scenario, comparison, entry)
    return comparison.only_delays[entry] and not milder


def _negligible_deaths(comparison: Comparison) -> float:
    return max(NEGLIGIBLE * comparison.outcomes.final_deaths[0], 1)


def _effect(scenario: Scenario, comparison: Comparison, entry: int) -> str:
    found = comparison.outcomes
    effects = {
        _("only delays"): _only_delays(scenario, comparison, entry),
        _("lower peak"): comparison.lowers_peak[entry],
        _("fewer deaths"): _averts(scenario, comparison, entry)
        and not _only_delays(scenario, comparison, entry),
    }
    effects[_("more deaths")] = not scenario.in_shares and -comparison.averted[
        entry
    ] > _negligible_deaths(comparison)
    effects[_("little effect")] = entry and not (any(effects.values()) or found.peak_to_come[entry])
    effects[_("not over")] = found.unfinished[entry]
    return ", ".join(words for words, applies in effects.items() if applies)
