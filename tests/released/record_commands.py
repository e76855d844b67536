"""Which commands of f9e26f0 are pinned, and how much of each answer."""

import json
import shutil
from contextlib import suppress
from pathlib import Path

from released import recorded
from released.command_files import SEPARATORS, write_files
from released.command_tables import flags_of, output, pin, run

COMMANDS = "serve simulate plan keys read rt forecast backtest reproduce fetch"
PRESETS = [
    *("bangladesh-2020", "planning", "seird-paper", "seicd-paper"),
    *("seiisr-bangladesh", "seiisr-world", "seiisr-lockdown"),
]
PLACE = "--place Dhaka --on 2021-03-13"
# Growth comes from the default Rt, which may be corrected, so exact numbers need it given.
HELD_PLACE = f"{PLACE} --set growth=0.03 --set daily_cases=400"
READINGS = [
    *("plain.csv", "formula.csv", "sheets.xlsx --sheet Bhola", "sheets.xlsx --sheet *"),
    *(f"{s}.txt --separator {s}" for s in SEPARATORS),
    *(f"legacy.csv --encoding cp1252 --decimal {mark}" for mark in ("comma", "point")),
    *(f"{layout}.csv --layout {layout}" for layout in ("wide", "across", "cases")),
    "plain.csv --layout long --deaths-column - --region-column region",
    *(f"diseases.csv --rows-of {name}" for name in ("Cholera", "*")),
    *(f"two-ways.csv --date-order {order}" for order in ("dmy", "mdy", "ymd")),
    "no-year.csv --year 2022",
    "rising.csv --counts new",
    *(f"rising.csv --counts cumulative --opening {first}" for first in ("stock", "count")),
    *("weekly.csv", "weekly.csv --week-dates start", "weekly.csv --week-dates end"),
    *(f"twice.csv --duplicates {rule}" for rule in ("last", "add")),
    *(f"names.csv --places {kind}" for kind in ("districts", "divisions", "other")),
    "names.csv --match Rongpur=Rangpur",
    *(f"plain.csv --last-day {rule}" for rule in ("keep", "drop")),
    "waves.csv --populations people.csv",
]
FAILURES = [
    *("fetch", "no-such-command", "serve --port 0", "simulate damaged.json"),
    *(f"simulate {bad}" for bad in ("--preset none", "--set beta1=-1", "--set no_such_key=1")),
    *("simulate --place Atlantis", "simulate --place Dhaka --on 1999-01-01", "simulate --days 0"),
    *("plan --solve isolation", "plan --solve beta1 --limit beds=9"),
    "plan --solve isolation --limit chairs=9",
    *(f"read {name}.csv" for name in ("absent", "empty", "two-ways")),
    *("rt waves.csv --method none", "rt waves.csv --disease none", "rt waves.csv --si-mean -1"),
    *("forecast waves.csv --model none", "forecast waves.csv --origin 1999-01-02"),
    "backtest waves.csv --from never",
]


def record():
    write_files(Path())
    shutil.copy(recorded.PLAN_FILE, "plan.json")
    keys = output("keys")
    return {
        "flags": {command: flags_of(command) for command in ["", *COMMANDS.split()]},
        "ranges": {f"{k.group} {k.key}": [k.low, k.high] for k in keys.itertuples()},
        "tables": dict([*_simulations(), *_each_key(keys), *_of_counts()]),
        "plans": {line: json.loads(run(line)[1]) for line in _plans()},
        "failures": {line: run(line)[0] for line in FAILURES},
    }


def _simulations():
    yield pin("simulate")
    for preset in PRESETS:
        yield pin(f"simulate --preset {preset}")
        yield pin(f"simulate --preset {preset} --set lockdown_days=30 --days 90 --beds", rows=2)
    yield pin("simulate --solver euler --days 90")
    yield pin("simulate plan.json --beds")
    yield pin("simulate plan.json --set isolation=0.1 --days 60")
    yield pin(f"simulate {HELD_PLACE} --beds")
    yield pin(f"simulate {PLACE} --days 14", "day infected recovered", rows=2, within=0.2)
    yield pin("simulate --place Sylhet --days 1", "day susceptible", rows=1, within=0.01)
    kinds = ("lockdown", "distancing", "masks", "isolation")
    for slot, kind in enumerate(kinds * 2, 1):
        given = [f"={kind}", *(["_start=5", "_days=20", "_strength=0.3"] if slot > 4 else [])]
        changes = " ".join(f"--set measure{slot}{part}" for part in given)
        yield pin(f"simulate --days 70 {changes}", rows=1)


def _each_key(keys):
    """Each key with a value that the model accepts, and that changes the table if any does."""
    seird = "simulate --preset planning --days 20 --beds --set lockdown_days=10"
    bases = {
        "seiisr": "simulate --preset seiisr-bangladesh --days 20 --set lockdown_days=10",
        "measure": f"{seird} --set measure1=masks",
        "plan": f"{seird} --set daily_cases=100",
    }
    for key in keys.itertuples():
        base, accepted = bases.get(key.group, seird), []
        unchanged = pin(base, rows=1)[1]
        for value in (0.3, 0.03, 0.003, 3, 3000, 3_000_000, key.high):
            with suppress(ValueError):
                accepted.append(pin(f"{base} --set {key.key}={value}", rows=1))
        yield next((case for case in accepted if case[1] != unchanged), accepted[0])
    general = "start=2021-01-01 name=A place=B spread=0.2 days=9 solver=euler preset=planning"
    yield pin("simulate " + " ".join(f"--set {pair}" for pair in general.split()), rows=1)


def _plans():
    for preset in PRESETS:
        limit = 0.1 if preset.startswith("seiisr") else 1_000_000
        yield f"plan --preset {preset} --solve isolation --limit infected={limit}"
    held = f"plan {HELD_PLACE} --days 150 --set lockdown_days=120 --set lockdown_strength=0.5"
    yield f"{held} --solve lockdown_strength --limit beds=900"
    yield f"{held} --solve lockdown_days --limit icu=200"
    yield f"{held} --solve lockdown_start --limit ill=60000"
    yield f"{held} --solve isolation --limit beds=1"
    yield f"{held} --solve isolation --limit beds=1000000"
    yield "plan plan.json --solve isolation --limit beds=200"


def _of_counts():
    yield pin("keys", "group key", rows=1, whole=False)
    yield pin("reproduce", "paper", rows=9, whole=False)
    yield pin("read", "region date", whole=False)
    for reading in READINGS:
        yield pin(f"read {reading}")

    numbers, late = "region date rt lower upper p_growing", "date > '2023-10-01'"
    diseases = ("covid-19", "covid-19-nishiura", "dengue", "influenza", "measles", "sars")
    for flags in (
        *(f"cori --disease {disease}" for disease in diseases),
        "cori --si-mean 6 --si-sd 2 --level nation",
        *(f"bettencourt-ribeiro {more}" for more in ("--sigma 0.1", "--fit-sigma")),
    ):
        yield pin(f"rt waves.csv --method {flags}", numbers, 2, where=late, within=0.002)
    yield pin("rt waves.csv", "region date rt", where=late, within=0.1)
    yield pin("rt waves.csv --method renewal --per-test --level all", "region date")
    yield pin("rt --method cori --level divisions", "region", rows=8, whole=False)

    layout = "location reference_date target horizon target_end_date output_type output_type_id"
    origin = "forecast waves.csv --origin 2023-11-25"
    for flags in ("", "--model default --target deaths", "--model ukf-sird"):
        yield pin(f"{origin} {flags} --populations people.csv", layout)
    for model in ("baseline", "log-baseline"):
        yield pin(f"{origin} --model {model}")
    yield pin("forecast --model baseline", "location", rows=73)
    span = "backtest waves.csv --from 2023-10-28 --to 2023-11-04 --populations people.csv"
    for flags in ("--level regions", "--level nation --target deaths"):
        yield pin(f"{span} {flags}", "model horizon", rows=20, whole=False)
    yield pin(span, whole=False, where="model.str.contains('baseline')", within=0.002)
