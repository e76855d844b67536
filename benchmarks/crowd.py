"""100 visitors for a minute, on loopback, while another uploads.

25 move a slider twice a second. The others open the bulletin every five seconds.
"""

import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from statistics import quantiles

from measuring import BULLETIN, Row
from serving import GUNICORN, ROOT, running
from visiting import Client, large_file

VISITORS, PLANNERS, SECONDS = 100, 25, 60
SLIDER_PAUSE, BULLETIN_PAUSE = 0.5, 5


def crowd() -> Iterator[Row]:
    content = large_file(1900, 500)
    with (
        tempfile.TemporaryDirectory() as home,
        running(GUNICORN, ROOT, PROKOP_HOME=home) as (address, _),
        ThreadPoolExecutor(VISITORS + 1) as pool,
    ):
        end = time.monotonic() + SECONDS
        visits = [pool.submit(_visit, address, seat, end) for seat in range(VISITORS)]
        time.sleep(5)
        uploaded = bool(Client(address).upload(content))
        answers = [answer for visit in visits for answer in visit.result()]
    errors = sum(not good for good, _wait in answers) + (not uploaded)
    waits = quantiles([wait for _good, wait in answers], n=20)
    yield Row(
        f"{VISITORS} visitors for a minute, {VISITORS - PLANNERS} of them on the bulletin, "
        f"during an upload of {len(content) / 1e6:.0f} MB",
        f"{errors} errors in {len(answers):,} requests; "
        f"median {waits[9] * 1000:.0f} ms, 95% within {waits[18] * 1000:.0f} ms",
        "no error",
        errors == 0,
    )


def _visit(address: str, seat: int, end: float) -> list[tuple[bool, float]]:
    """Like the page, a visitor has one request in flight at a time."""
    client, answers = Client(address), []
    callback = client.callbacks()["scenario-request"]

    def move_slider() -> bool:
        query = {"lockdown_days": "60", "beta1": f"{0.03 + 1e-4 * len(answers) + 1e-3 * seat:.4f}"}
        status, text = client.call(callback, {"query": query})
        return status == 200 and "scenario-trajectories" in text

    def open_bulletin() -> bool:
        language = ("en", "bn")[seat % 2]
        status, _headers, text = client.request(f"{BULLETIN}&lang={language}")
        return status == 200 and "<svg" in text

    act, pause = (move_slider, SLIDER_PAUSE) if seat < PLANNERS else (open_bulletin, BULLETIN_PAUSE)
    time.sleep(pause * (seat % PLANNERS) / PLANNERS)
    while (start := time.monotonic()) < end:
        answers.append((act(), time.monotonic() - start))
        time.sleep(max(pause - answers[-1][1], 0))
    return answers
