"""Which commands are pinned of those that f55a336 added, and how much of each answer.

The default forecast may be trained again. So `forecast`, `backtest` and the likely course keep only
their columns, places and dates here. The examples are other people's data, and keep no counts.
"""

import json
import os
from pathlib import Path
from unittest.mock import patch

from released import dhis2_server, record_commands, recorded
from released.command_files import write_files
from released.command_tables import assert_matches, flags_of, output, pin, run, summary

COMMANDS = f"{record_commands.COMMANDS} outlook dhis2 refresh"
READINGS = [
    *(f"months.xlsx --sheet * --sheets-are {kind}" for kind in ("places", "one")),
    *(f"months.xlsx --sheet First --hidden-rows {rule}" for rule in ("count", "skip")),
    *("versions.csv", "versions.csv --as-of 2024-01-15"),
    *(f"classes.csv --case-classes '{names}'" for names in ("Confirmed", "Confirmed + Probable")),
    *(f"stock.csv --unused-columns '{names}'" for names in ("stock", "stock + Bhola")),
    "hospital.csv --layout long --cases-column a --admissions-column b "
    "--in-hospital-column c --in-icu-column d",
    "hospital.csv --layout long --cases-column 'a + b' --deaths-column 'd + e'",
    *("steady.csv", "steady.csv --admissions-column - --in-icu-column -"),
    *(f"weeks.csv --week-system {system}" for system in ("iso", "cdc")),
    *(f"stray.csv --stray-dates {rule}" for rule in ("drop", "keep")),
    *(f"dip.csv --counts cumulative --dips {rule}" for rule in ("skip", "keep")),
    *(f"gaps.csv --absent-days {rule}" for rule in ("missing", "zero")),
    *(f"parts.csv --region-column district --parts {rule}" for rule in ("add", "largest")),
    "summed.csv --total-row Land",
    *(f"renamed.csv --counts cumulative --renamed {rule}" for rule in ("same", "apart")),
    "weekly.csv --series-place Feni",
]
# Each disease has its main measure first, and then the others that act on it.
MEASURES = {
    "covid-19": "lockdown distancing masks isolation",
    "covid-19-nishiura": "lockdown",
    "dengue": "mosquito_control",
    "measles-vink": "vaccination isolation",
    "measles": "vaccination",
    "mpox": "vaccination isolation",
    "cholera": "safe_water vaccination",
    "nipah": "infection_control isolation",
    "sars": "infection_control isolation distancing masks lockdown",
    "influenza": "distancing isolation vaccination",
    "other --si-mean 6": "distancing isolation vaccination",
}
# Without `reporting`, the held course would take that share from the default forecast.
HELD = "outlook steady.csv --place Feni --course held --weeks 6 --set reporting=1"
HELD_WITHIN = 0.05  # It starts from the default Rt, which may be corrected.
DHIS2_DATES = "--from 2023-12-10 --to 2024-01-20"
FAILURES = [
    *("refresh", "read --feed absent", "read --example absent", "read --example dengue-2023"),
    *("read plain.csv --example covid-2020", "read plain.csv --feed absent", "read weeks.csv"),
    *("rt waves.csv --disease other", "outlook steady.csv --disease other", "outlook plain.csv"),
    *(
        f"outlook steady.csv {bad}"
        for bad in ("--weeks 0", "--course none", "--place Atlantis", "--on 1999-01-01")
    ),
    *("outlook steady.csv --set no_such_key=1", "outlook steady.csv --set fatality=2"),
    "outlook steady.csv --disease dengue --set measure1=masks",
    *("simulate --by-age", "simulate --preset covid-by-age --set vaccine_first=none", "dhis2"),
]


def record(sources):
    write_files(Path())
    earlier = recorded.load("commands")["ranges"]
    ranges = {f"{k.group} {k.key}": [k.low, k.high] for k in output("keys").itertuples()}
    found = {
        "flags": {command: flags_of(command) for command in COMMANDS.split()},
        "ranges": {key: limits for key, limits in ranges.items() if limits != earlier.get(key)},
        "tables": dict([*_readings(), *_diseases(), *_outlooks(), *_by_age()]),
        "dhis2": dict(_dhis2()),
        "plans": {line: json.loads(run(line)[1]) for line in _plans()},
        "failures": {line: run(line)[0] for line in FAILURES},
    }
    assert all(found["failures"].values())
    with patch.dict(os.environ, PROKOP_SOURCES=sources):
        return found | {"examples": dict(_examples())}


def _readings():
    for reading in READINGS:
        yield pin(f"read {reading}", rows=6, sums="cases")


def _diseases():
    """Rt shows each disease's serial interval. The name of mpox.csv chooses its disease."""
    new = ("measles-vink", "mpox", "cholera", "nipah", "other --si-mean 6")
    for given in ("mpox.csv", *(f"waves.csv --disease {disease}" for disease in new)):
        numbers, late = "region date rt lower upper", "date > '2023-11-01'"
        yield pin(f"rt {given} --method cori", numbers, 2, where=late, within=0.002)


def _outlooks():
    keys = "location week_end quantity level"
    for flags in (
        "",
        "--course likely --place Bhola --place Feni --on 2024-02-20 --weeks 2 --set spread=0.3",
    ):
        yield pin(f"outlook steady.csv {flags}".strip(), keys, labels=keys)
    for disease, names in MEASURES.items():
        main, *others = names.split()
        slots = enumerate(others, 1)
        given = [f"--set measure{n}={kind} {_measure(f'measure{n}', 0.1)}" for n, kind in slots]
        yield _held(" ".join([HELD, "--disease", disease, _measure(main), *given]))
    base = f"{HELD} --set lockdown_days=14"
    yield (usual := _held(base))
    for pairs in (
        "fatality=0.1 hospital_share=0.3 icu_share=0.5",
        *("hospital_days=15", "icu_days=30", "in_hospital=90000 hospital_days=20"),
        *("report_delay=20", "admission_delay=20", "death_delay=28"),
        *("population=200000", "reporting=0.1", "si_mean=9 si_sd=3"),
    ):
        line, pinned = _held(" --set ".join([base, *pairs.split()]))
        assert not _matches(output(line), usual[1]), f"{pairs} changes too little to be noticed"
        yield line, pinned


def _measure(name, strength=0.4):
    return f"--set {name}_start=3 --set {name}_days=21 --set {name}_strength={strength}"


def _held(line):
    last = "level == 0.5 and week_end == week_end.max()"
    return pin(line, where=last, sums="value", within=HELD_WITHIN)


def _matches(table, pinned):
    try:
        assert_matches(table, pinned)
    except AssertionError:
        return False
    return True


def _by_age():
    """Without the source files, all ages mix evenly."""
    yield pin("simulate --preset march-2021 --beds")
    for preset in ("covid-by-age", "influenza-by-age"):
        yield pin(f"simulate --preset {preset} --days 120 --beds")
        yield pin(f"simulate --preset {preset} --days 120 --place Sylhet --by-age", rows=20)
    base = "simulate --preset covid-by-age --days 120"
    doses = f"{base} --set vaccine_doses=400000"
    yield pin(doses)
    for first in ("oldest", "youngest", "all"):
        yield pin(f"{doses} --set vaccine_first={first} --by-age", sums="doses dead")
    given = "start=10 acceptance=0.2 wait=5 against_infection=0.3 against_death=0.4"
    yield pin(" --set vaccine_".join([doses, *given.split()]))
    for kind in ("schools", "workplaces", "shielding"):
        yield pin(f"{base} --set measure1={kind}", rows=1)


def _plans():
    yield "plan --preset covid-by-age --days 120 --solve isolation --limit beds=20000"


def _dhis2():
    counts = f"--cases newCases001 {DHIS2_DATES} --level"
    weeks = ("", "-sunday", "-saturday", "-wednesday", "-thursday")
    lines = [
        *(f"{counts} 3 --period weekly{day}" for day in weeks),
        f"{counts} 3 --period daily --deaths deaths00001 --match Rongpur=Rangpur",
        *(f"{counts} 3 --period daily --absent-days {rule}" for rule in ("missing", "zero")),
        *(f"{counts} 2 --period daily --places {kind}" for kind in ("divisions", "districts")),
        *(f"{counts} 2 --period weekly --last-day {rule}" for rule in ("keep", "drop")),
    ]
    token = patch.dict(os.environ, PROKOP_DHIS2_TOKEN=dhis2_server.TOKEN)
    with token, dhis2_server.running() as address:
        for line in lines:
            table = output(f"dhis2 {address} {line}")
            yield line, summary(table, sums="cases deaths", labels="region")
        for line in ("--find dengue", "--levels"):
            yield line, summary(output(f"dhis2 {address} {line}"))


def _examples():
    for name in ("covid-2020", "dengue-2023", "measles-2026"):
        yield pin(f"read --example {name}", "region date")
    yield pin("rt --example measles-2026", "region date")
    keys = "location reference_date target horizon target_end_date output_type output_type_id"
    yield pin("forecast --example dengue-2023", keys, labels=keys)
    span = "--from 2023-08-05 --to 2023-08-12"
    yield pin(f"backtest --example dengue-2023 {span}", "model horizon", rows=20, whole=False)
    keys = "location week_end quantity level"
    line = "outlook --example dengue-2023 --weeks 4 --set mosquito_control_days=28"
    yield pin(line, keys, labels=keys)
    yield pin("simulate --preset covid-by-age --place Sylhet --days 30 --by-age", "ages", rows=20)
