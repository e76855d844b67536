"""A scenario's further measures as settings: measure1=masks, measure1_start=10, and so on."""

from collections.abc import Sequence
from dataclasses import replace

from prokop.errors import InputError
from prokop.models.measures import (
    BY_SETTING,
    KIND,
    LOCKDOWN_DAYS,
    LOCKDOWN_START,
    LOCKDOWN_STRENGTH,
    Measure,
)
from prokop.models.parameters import PER_DAY, Choice, Parameter, Settings
from prokop.text import N_, _

SLOTS = range(1, 9)
_PARTS = ("start", "days", "strength")
KEYS = [f"measure{slot}{part}" for slot in SLOTS for part in ("", *(f"_{p}" for p in _PARTS))]
# Assumptions to start from, not findings.
STRENGTHS = {
    "lockdown": 0.6,
    "distancing": 0.25,
    "masks": 0.15,
    "isolation": 0.1,
    "schools": 1,
    "workplaces": 0.5,
    "shielding": 0.6,
    "mosquito_control": 0.25,
    "safe_water": 0.3,
    "infection_control": 0.4,
    "vaccination": 0.6,
}
SCENARIO_KINDS = ("lockdown", "distancing", "masks", "isolation")


def kind(slot: int, kinds: Sequence[str] = SCENARIO_KINDS) -> Choice:
    return replace(KIND, key=f"measure{slot}", options={k: KIND.options[k] for k in kinds})


def parameters(slot: int, chosen: str) -> list[Parameter]:
    return declared(f"measure{slot}", chosen)


def declared(prefix: str, chosen: str) -> list[Parameter]:
    """A measure's first day, length and strength."""
    days = replace(LOCKDOWN_DAYS, name=N_("Length"), default=60, help="")
    strength = replace(LOCKDOWN_STRENGTH, name=N_("Transmission removed"), help="")
    if chosen == "isolation":
        strength = replace(strength, name=N_("Isolation added"), reads_as=None, unit=PER_DAY)
    if chosen in BY_SETTING:
        strength = replace(strength, name=N_("Those contacts removed"))
    if chosen == "vaccination":
        days = replace(days, name=N_("Length of the campaign"), default=14)
        strength = replace(strength, name=N_("Coverage"))
    found = (
        replace(LOCKDOWN_START, name=N_("First day"), help=""),
        days,
        replace(strength, default=STRENGTHS[chosen]),
    )
    return [replace(p, key=f"{prefix}_{part}") for p, part in zip(found, _PARTS, strict=True)]


def used_slots(settings: Settings) -> list[int]:
    return [slot for slot in SLOTS if kind(slot).key in settings]


def read(settings: Settings, kinds: Sequence[str] = SCENARIO_KINDS) -> tuple[Measure, ...]:
    for key in KEYS:
        owner = key.partition("_")[0]
        if key in settings and owner not in settings:
            message = _(
                "{key} needs its measure's kind too, such as {owner}=masks.", key=key, owner=owner
            )
            raise InputError(message, key)
    used = {slot: kind(slot, kinds).read(settings) for slot in used_slots(settings)}
    return tuple(
        Measure(chosen, *(parameter.read(settings) for parameter in parameters(slot, chosen)))
        for slot, chosen in used.items()
    )
