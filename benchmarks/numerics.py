"""The models, each beside a peer."""

import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from measuring import Row, faster, peak_bytes, seconds
from plain_rt import dense_filter
from plain_ukf import filterpy_track
from scipy.integrate import solve_ivp

from prokop.analysis import datasets, tables
from prokop.arrays import Array, trailing_sum
from prokop.data import reader
from prokop.data.counts import Counts
from prokop.models import seird, sird
from prokop.models.rt import bettencourt_ribeiro, cori, renewal

_EPIESTIM = """
suppressMessages(library(EpiEstim))
cases <- read.csv(commandArgs(TRUE), header = FALSE)
config <- make_config(list(mean_si = 4, std_si = 2.9))
run <- function(x) suppressWarnings(suppressMessages(estimate_R(x, "parametric_si", config = config)))
invisible(run(cases[[1]]))
cat(system.time(lapply(cases, run))[["elapsed"]])
"""


def district_cases() -> Array:
    """64 districts by 375 days. Gaps become zeros, since the peers take none."""
    return np.nan_to_num(datasets.bundled().regions.cases[-375:])


def scenarios() -> Iterator[Row]:
    random, count = np.random.default_rng(0), 1000
    values = {
        "beta1": random.uniform(0.03, 0.06, count),
        "alpha": random.uniform(0.1, 0.2, count),
        "gamma": random.uniform(0.02, 0.06, count),
        "isolation": random.uniform(0, 0.1, count),
        "lockdown_start": random.integers(10, 120, count),
        "lockdown_days": random.integers(20, 90, count),
    }
    each = [{key: float(column[i]) for key, column in values.items()} for i in range(count)]
    exact = np.array([_solve_ivp(one, 1e-11) for one in each[:40]]).T

    def error(infected: Array) -> float:
        return float((np.abs(infected - exact).max(axis=0) / exact.max(axis=0)).max())

    ours = error(seird.simulate(values)["infected"][:, :40])
    # The loosest tolerance at which the peer is as accurate as we are.
    rtol = next(
        rtol
        for rtol in 10.0 ** np.arange(-3, -9, -0.5)
        if error(np.array([_solve_ivp(one, rtol) for one in each[:40]]).T) <= ours
    )
    peer = seconds(lambda: [_solve_ivp(one, rtol) for one in each], 2)
    work = (
        f"1,000 scenarios of 365 days, beside `solve_ivp` at equal error ({ours:.0e} of the peak)"
    )
    yield faster(work, seconds(lambda: seird.simulate(values), 15), peer, 200)


def renewal_filter() -> Iterator[Row]:
    cases = district_cases()
    daily = seconds(lambda: renewal.estimate(cases), 30)
    if shutil.which("Rscript"):
        with tempfile.NamedTemporaryFile("w") as file:
            np.savetxt(file.name, cases, "%d", ",")
            command = ["env", "TZ=UTC", "Rscript", "-e", _EPIESTIM, file.name]
            peer = float(subprocess.check_output(command))
        yield faster("Cori, beside EpiEstim", seconds(lambda: cori.estimate(cases), 9), peer, 75)
        yield faster("Renewal filter, beside EpiEstim", daily, peer, 50)
    else:
        yield Row("Cori and the renewal filter", "not measured: install r-cran-epiestim", "", False)
    totals, span = np.full(cases.shape, np.nan), np.full(cases.shape, 7)
    totals[6::7] = trailing_sum(cases, 7)[6::7]
    weekly = seconds(lambda: renewal.estimate(totals, span=span), 15)
    yield Row(
        "Renewal filter on weekly totals, beside the same days' counts",
        f"{weekly / daily:.2f} of the time ({weekly * 1000:.0f} ms against {daily * 1000:.0f} ms)",
        "about a seventh (0.17)",
        weekly / daily <= 0.17,
    )


def estimators() -> Iterator[Row]:
    yield from renewal_filter()
    cases = district_cases()
    ours = seconds(lambda: bettencourt_ribeiro.estimate(cases), 3)
    peer = seconds(lambda: [dense_filter(column) for column in cases.T])
    yield faster("Bettencourt-Ribeiro, beside a dense loop per district", ours, peer, 15)
    observed, noise = sird.observations(_reports(cases))
    peer = seconds(lambda: [filterpy_track(observed[:, i], noise[:, i], 2e6) for i in range(64)])
    yield faster("UKF, beside filterpy per district", seconds(lambda: _ukf(cases), 5), peer, 20)


def scaling() -> Iterator[Row]:
    jobs: dict[str, Callable[[Array], Callable[[], object]]] = {
        "renewal": lambda cases: partial(renewal.estimate, cases),
        "Cori": lambda cases: partial(cori.estimate, cases),
        "Bettencourt-Ribeiro": lambda cases: partial(bettencourt_ribeiro.estimate, cases),
        "UKF": lambda cases: partial(_ukf, cases),
        "reader": lambda cases: partial(_read, _as_file(cases)),
    }
    usual = district_cases()[-365:]
    base = {name: (seconds(job(usual), 3), peak_bytes(job(usual))) for name, job in jobs.items()}
    for what, tiles in (("districts", (1, 10)), ("days", (10, 1))):
        large = {name: job(np.tile(usual, tiles)) for name, job in jobs.items()}
        times = {name: seconds(job, 2) / base[name][0] for name, job in large.items()}
        memory = {name: peak_bytes(job) / base[name][1] for name, job in large.items()}
        slowest, largest = max(times, key=times.__getitem__), max(memory, key=memory.__getitem__)
        yield Row(
            f"Ten times the {what}: the worst of three Rt methods, the UKF and the reader",
            f"{times[slowest]:.1f} times the time ({slowest}), {memory[largest]:.1f} the memory ({largest})",
            "12 times",
            max(times[slowest], memory[largest]) <= 12,
        )


def _solve_ivp(values: dict[str, float], rtol: float) -> Array:
    """Infected by day, restarting where the lockdown switches."""
    beta, alpha, gamma, isolation = (
        values[key] for key in ("beta1", "alpha", "gamma", "isolation")
    )

    def slope(_t: float, y: Array, left: float) -> list[float]:
        s, e, i, q, _r, _d = y
        new, out = left * beta * (i + 5 * e) * s / 1.6e8, gamma + 0.01
        falling_ill = alpha * e
        return [
            -new,
            new - falling_ill,
            falling_ill - (out + isolation) * i,
            isolation * i - out * q,
            gamma * (i + q),
            0.01 * (i + q),
        ]

    start = values["lockdown_start"]
    edges, state, infected = (
        (0, start, start + values["lockdown_days"], 365),
        [1.6e8 - 13, 10, 3, 0, 0, 0],
        [[3.0]],
    )
    for first, last, left in zip(edges, edges[1:], (1, 0.3, 1), strict=False):
        days = np.arange(first + 1, last + 1)
        path = solve_ivp(slope, (first, last), state, t_eval=days, args=(left,), rtol=rtol).y
        state = path[:, -1]
        infected.append(path[2])
    return np.concatenate(infected)


def _reports(cases: Array) -> sird.Reports:
    unknown = np.broadcast_to(np.nan, cases.shape)
    return sird.Reports(
        cases, unknown, unknown, unknown, np.tile(sird.ASSUMED_RATES, (len(cases), 1, 1))
    )


def _ukf(cases: Array) -> object:
    return sird.track(_reports(cases), np.full(cases.shape[1], 2e6))


def _as_file(cases: Array) -> bytes:
    names = tuple(f"Place {i}" for i in range(cases.shape[1]))
    counts = Counts(datasets.bundled().regions.start, names, {"cases": cases})
    return "".join(tables.csv_parts(tables.plain_form(counts))).encode()


def _read(content: bytes) -> object:
    return reader.read(content)
