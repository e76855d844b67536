"""The options that a plan is compared with: the pinned ones, or else the usual choices."""

from collections.abc import Sequence
from typing import NamedTuple

from prokop.analysis.plan import scenario_file
from prokop.analysis.plan.plans import Plan
from prokop.analysis.plan.scenario_plan import ScenarioPlan
from prokop.analysis.plan.what_if import LATER_DAYS
from prokop.analysis.scenarios import lockdowns, timeline
from prokop.models.measures import BY_SETTING, KIND
from prokop.models.parameters import Settings
from prokop.text import _, formats

_NO_MEASURES = {"lockdown_days": "0", "isolation": "0"}
_SHORT_DAYS, _LASTING_DAYS = "28", "84"


class Option(NamedTuple):
    name: str
    plan: Plan


def compare(plan: Plan, settings: Settings) -> list[Option]:
    """No new measures first, and the present plan last unless it is among the others."""
    found = [Option(_("No new measures"), plan.with_measures(_NO_MEASURES))]
    found += _pinned(plan, settings) or _usual(plan)
    if not any(same(plan, option.plan) for option in found):
        found.append(Option(plan.name or _("Present settings"), plan))
    return found


def of_scenario(plan: ScenarioPlan) -> list[Option]:
    """Each lockdown length alone, each measure by setting alone, and the present settings.

    All keep the scenario's isolation and vaccination, and start when its lockdown does.
    """
    sliders = {key: str(value) for key, value in plan.levers.items()}
    choices: dict[str, Settings] = {_("No new measures"): {}}
    for days in filter(None, lockdowns.LENGTHS):
        choices[_("Lockdown of {days}", days=formats.days(days))] = {"lockdown_days": str(days)}
    timing = {"measure1_start": sliders["lockdown_start"]}
    if plan.levers["lockdown_days"]:
        timing["measure1_days"] = sliders["lockdown_days"]
    for kind in (kind for kind in BY_SETTING if kind in plan.kinds):
        choices[_(KIND.options[kind])] = {"measure1": kind, **timing}
    tried = [
        Option(name, plan.with_measures({**sliders, "lockdown_days": "0", **own}))
        for name, own in choices.items()
    ]
    found: list[Option] = []
    for option in (*tried, Option(plan.name or _("Present settings"), plan)):
        if not any(same(option.plan, other.plan) for other in found):
            found.append(option)
    return found


def alike(plan: Plan, found: Sequence[Option]) -> bool:
    """Whether the options differ only in their measures."""
    return all(option.plan.assumptions() == plan.assumptions() for option in found)


def same(first: Plan, second: Plan) -> bool:
    one, other = ((plan.measures, plan.isolation, plan.assumptions()) for plan in (first, second))
    return one == other


def usual_measure(disease_kinds: Sequence[str]) -> dict[str, str]:
    """The setting that turns the main measure on, as it is usually tried."""
    kind = disease_kinds[0]
    if kind == "vaccination":
        return {"vaccination_strength": str(timeline.STRENGTHS[kind])}
    return {f"{kind}_days": _SHORT_DAYS if kind == "lockdown" else _LASTING_DAYS}


def _pinned(plan: Plan, settings: Settings) -> list[Option]:
    plans = map(plan.pinned, scenario_file.pins(settings).values())
    return [Option(pinned.name, pinned) for pinned in plans if pinned]


def _usual(plan: Plan) -> list[Option]:
    """The main measure now and later, and the disease's milder ones together."""
    kind, names = plan.kinds[0], {kind: _(name) for kind, name in KIND.options.items()}
    own = {key: plan.levers[key] for key in (plan.key("strength"), plan.key("days"))}
    now = usual_measure(plan.kinds) | {key: f"{value:g}" for key, value in own.items() if value}
    now[plan.key("start")] = "0"
    later = now | {plan.key("start"): str(LATER_DAYS)}
    choices = {
        _("{measure} now", measure=names[kind]): now,
        _("{measure} two weeks later", measure=names[kind]): later,
    }
    if others := plan.kinds[1:3]:
        together = {f"measure{slot}": other for slot, other in enumerate(others, 1)}
        together |= {f"{k}_days": _LASTING_DAYS for k, v in together.items() if v != "vaccination"}
        choices[" + ".join(names[other] for other in others)] = together
    return [Option(name, plan.with_measures(_NO_MEASURES | own)) for name, own in choices.items()]
