"""The public source files: where they are, whether they are intact, and fetching them."""

import hashlib
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Literal, NamedTuple

from filelock import FileLock, Timeout

from prokop import settings
from prokop.data.files import PARTIAL, remove, write_atomically
from prokop.data.sources import fetching

COVID, DENGUE, MEASLES = "covid-2020", "dengue-2023", "measles-2026"
DENGUE_YEARS, DENGUE_DIVISIONS = "dengue-2026", "dengue-divisions-2023"
AGES = "ages"  # No example: the files of the model by age.
_SILENCE_SECONDS = 20


class Source(NamedTuple):
    address: str
    size: int
    sha256: str
    example: str = COVID  # No example depends on another's files.

    @property
    def name(self) -> str:
        return self.address.rpartition("/")[2]


_A2I = "mjonyh/bd_herd_immunity/67ae2b69ff176837817addd0587ba0b58511b1ce/data"
_JHU = "Al-AminLAB/Health_Datasets/471948d242ebe57db570dc328494fea734460f19"
_DENGUE_YEARS = "nafi001/dengue-dashboard-v4/6bcaf3878cb783523c05d9967e332a0c5dbc9a92"
_DENGUE_DIVISIONS = "nayeemlab/Dengue-Geographical-Shift/547e9f00c77b450a13ac4952dfc2e0da8102e88f"
_MEASLES = (
    "khalilurrrahmanridoykhan/bangladesh-measles-2026/cef243be452fbaf67c2016b32aa3b2285542184e"
)
_POPULATION = "srs4929/DeltaShield/151d5bc69b48f4ae40dd32b0a556ee142f65a4fb"
_CONTACTS = (
    "epistorm/epydemix-data/333273bad1fe3f666363ad7aeedaf17a412f4b1c"
    "/data/Bangladesh/contact_matrices/prem_2021"
)
# Fetched in this order. An example's cases come last, since an open page is redrawn as each set
# of them arrives.
SOURCES = {
    "tests": Source(
        f"{_A2I}/2021-04-14_owid.csv",
        126_444,
        "d2d119f16a0f255fc9bd0ab840714d6f6fe01e3d37c557114010e48f38da9ebb",
    ),
    "deaths": Source(
        f"{_JHU}/time_series_covid19_deaths_global.csv",
        1_257_796,
        "dd6ecc575e388d690a8dfc22ffb960c8bfa980de542cdd2f50664bbe15e68fa9",
    ),
    "recovered": Source(
        f"{_JHU}/time_series_covid19_recovered_global.csv",
        1_023_377,
        "e074ee139f41b86a6e40073d80a77d947963901365d105c4d0cc4852be42a6b4",
    ),
    "districts": Source(
        f"{_A2I}/2021-04-14.csv",
        705_561,
        "0e303588d36fc757aa298514696e45d33f9ee4a65428de9eff2a6f2066d0f1d2",
    ),
    "cases": Source(
        f"{_JHU}/time_series_covid19_confirmed_global.csv",
        1_822_442,
        "485cf877a8ac4bc8f320969d076a69b537f65a7645ca0c7deb1f41b45d73af01",
    ),
    "dengue": Source(
        f"{_JHU}/DengueCases2023.xlsx",
        190_079,
        "75287a97fa3c6b3a8403dcee87213279ad37514d0d1a774c605b57aac70cdf58",
        DENGUE,
    ),
    "dengue_years": Source(
        f"{_DENGUE_YEARS}/data/current_data.csv",
        216_934,
        "fec7a6e7db11b9bb3e8cffb86dd18b84f74d8101125c3af640e420718e1c0c72",
        DENGUE_YEARS,
    ),
    "dengue_divisions": Source(
        f"{_DENGUE_DIVISIONS}/Model_Data.csv",
        285_865,
        "272dcc0373b2d4d31ed921c18efcbecaffb60bdd8ebd174a110ca25fde8115a6",
        DENGUE_DIVISIONS,
    ),
    "measles": Source(
        f"{_MEASLES}/data/measles_national_summary.csv",
        21_134,
        "5e65ce69585c420f4358455512e510121a2b160b8cc86ddb39753733d3bf62d0",
        MEASLES,
    ),
    "ages": Source(
        f"{_POPULATION}/data/population/bgd_admpop_adm2_2022.csv",
        25_883,
        "7a8c9018ef97742c98f3742aa14d57918571af71c6110a71aee40e3bc26f2223",
        AGES,
    ),
    "contacts_home": Source(
        f"{_CONTACTS}/contacts_matrix_home.csv",
        2_025,
        "28789f8e2e39a14846d3a26391be7ab5f052f01a4fe9cfdce70cc091bad412b3",
        AGES,
    ),
    "contacts_school": Source(
        f"{_CONTACTS}/contacts_matrix_school.csv",
        1_653,
        "c9a2b6fb164871620bd988151a484235ad15c034feabd49af62a5aa899739b73",
        AGES,
    ),
    "contacts_work": Source(
        f"{_CONTACTS}/contacts_matrix_work.csv",
        1_780,
        "99d0a7efd17f5e2a277424528cafeb39d0c1614851348d8bd754e4ef2fbe27fb",
        AGES,
    ),
    "contacts_community": Source(
        f"{_CONTACTS}/contacts_matrix_community.csv",
        2_032,
        "bc9909f96aaa7fde5a4d7cbda1672ca735ec31d60f69aca02edee845817e91ac",
        AGES,
    ),
}


class Progress(NamedTuple):
    state: Literal["ready", "downloading", "offline", "failed"]
    share: float = 0.0
    reason: str = ""


class DownloadError(Exception):
    pass


def locate(example: str | None = COVID) -> dict[str, Path]:
    """Those of an example's files that are here and intact. None, here and below, is every example."""
    paths = {key: _intact_copy(source) for key, source in _needed(example).items()}
    return {key: path for key, path in paths.items() if path}


def missing(example: str | None = COVID) -> list[Source]:
    """The files that an example lacks."""
    return [source for source in _needed(example).values() if not _intact_copy(source)]


def progress(example: str | None = COVID) -> Progress:
    """Read from the disk, so that every worker gives the same answer."""
    absent = missing(example)
    if not absent:
        return Progress("ready", 1)
    if settings.offline():
        given = settings.sources_folder()
        return Progress("offline", reason=", ".join(s.name for s in absent) if given else "")
    try:
        with _lock().acquire(blocking=False):
            return Progress("failed", reason=_failures(example))
    except Timeout:
        return Progress("downloading", _share_done(example))
    except OSError as error:
        return Progress("failed", reason=error.strerror or "")


def download(
    report: Callable[[float], None] = lambda _share: None, example: str | None = COVID
) -> None:
    """Fetch what is missing, waiting first for any other process that is doing so.

    A file that fails does not stop the others; DownloadError names it at the end.
    """
    try:
        with _lock():
            _fetch_missing(example, lambda: report(_share_done(example)))
    except OSError as error:
        raise DownloadError(str(error)) from error


def download_in_background() -> None:
    if settings.offline() or not missing(None):
        return
    try:
        lock = _lock()
        lock.acquire(timeout=0.2)
    except OSError:  # Another worker has it in hand, or `progress` will name the fault.
        return

    def work() -> None:
        try:
            with suppress(DownloadError, OSError):
                _fetch_missing(None, lambda: None)
        finally:
            lock.release()

    threading.Thread(target=work, name="download", daemon=True).start()


def _needed(example: str | None) -> dict[str, Source]:
    return {key: source for key, source in SOURCES.items() if example in (None, source.example)}


def _fetch_missing(example: str | None, report: Callable[[], None]) -> None:
    for leftover in _downloads().glob(f"*{PARTIAL}"):
        remove(leftover)
    unreachable: Exception | None = None
    patience = fetching.Patience(silence=_SILENCE_SECONDS)
    for source in missing(example):
        # All files are on one host, so there is no use in waiting for it again and again.
        try:
            if unreachable:
                raise unreachable
            _fetch(source, patience, report)
        except (fetching.FetchError, OSError) as fault:
            unreachable = fault if isinstance(fault, fetching.Unreachable) else None
            if isinstance(fault, fetching.FetchError) and fault.passing:
                patience = replace(patience, pauses=())
            _failure_note(source).write_text(str(fault), "utf-8")
        else:
            remove(_failure_note(source))
    if missing(example):
        raise DownloadError(_failures(example))


def _fetch(source: Source, patience: fetching.Patience, report: Callable[[], None]) -> None:
    with write_atomically(_downloads() / source.name) as file:

        def progress(size: int) -> None:
            file.truncate(min(size, source.size))  # Other workers read the progress from its size.
            report()

        address = f"{settings.mirror()}/{source.address}"
        body = fetching.get(address, patience=patience, progress=progress).body
        if hashlib.sha256(body).hexdigest() != source.sha256:
            raise fetching.FetchError("incomplete or altered (SHA-256 differs)")
        file.write(body)


def _share_done(example: str | None) -> float:
    absent = missing(example)
    left = sum(source.size for source in absent)
    with suppress(FileNotFoundError):
        parts = (part for s in absent for part in _downloads().glob(f"{s.name}.*{PARTIAL}"))
        left -= sum(part.stat().st_size for part in parts)
    return min(1.0, 1 - left / sum(source.size for source in _needed(example).values()))


def _failures(example: str | None) -> str:
    """Each reason once, with its files unless it holds for them all."""
    names: dict[str, list[str]] = {}
    for source in missing(example):
        with suppress(FileNotFoundError):
            names.setdefault(_failure_note(source).read_text("utf-8"), []).append(source.name)
    return "; ".join(
        reason if len(files) == len(_needed(example)) else f"{', '.join(files)}: {reason}"
        for reason, files in names.items()
    )


def _failure_note(source: Source) -> Path:
    return _downloads() / f"failed-{source.name}.txt"


def _downloads() -> Path:
    return settings.home() / "sources"


def _lock() -> FileLock:
    _downloads().mkdir(parents=True, exist_ok=True)
    return FileLock(_downloads() / "download.lock", thread_local=False)


def _intact_copy(source: Source) -> Path | None:
    for folder in filter(None, (settings.sources_folder(), _downloads())):
        path = folder / source.name
        with suppress(OSError):
            stat = path.stat()
            if stat.st_size == source.size and _sha256(path, stat.st_ctime_ns) == source.sha256:
                return path
    return None


@lru_cache(maxsize=32)
def _sha256(path: Path, _changed: int) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()
