"""Which data is in use."""

from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from prokop import settings
from prokop.analysis import nowcast
from prokop.analysis.diseases import DISEASE
from prokop.analysis.preview import suggested_disease
from prokop.data import reader
from prokop.data.dataset import Dataset
from prokop.data.reader import limits
from prokop.data.sources import bangladesh, downloads, examples, simulated
from prokop.data.storage import feed_list, feed_store, uploads
from prokop.data.storage.feed_list import Feed
from prokop.errors import InputError
from prokop.text import _, formats


class NotHere(InputError):
    """An example whose files have not arrived. Nothing else may stand in for it."""

    def __init__(self, example: str) -> None:
        message = _(
            "The example “{name}” is not here. {reason}",
            name=_(examples.EXAMPLES[example].name),
            reason=why_missing(downloads.progress(example)),
        )
        super().__init__(message)
        self.example = example


class NotLoaded(InputError):
    """A feed that has had no good refresh. Nothing else may stand in for it."""

    def __init__(self, feed: Feed) -> None:
        super().__init__(_("The feed “{name}” has no data yet.", name=feed.title))
        self.feed = feed.name


def choose(name: str | None) -> Dataset:
    """An example, a feed or an upload, or else the host's default."""
    chosen = name or default_name()
    if not chosen:
        return bundled()
    if chosen in examples.EXAMPLES:
        return example(chosen)
    if not uploads.is_id(chosen) and (feed := feed_list.feeds().get(chosen)):
        return _feed(feed, feed_store.revision(chosen))
    if name or uploads.is_id(chosen):
        return _upload(chosen, uploads.revision(chosen))
    try:
        return _hosts_file(Path(chosen), Path(chosen).stat().st_mtime_ns)
    except (OSError, InputError) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        raise InputError(
            _("The host's data (PROKOP_DATA) cannot be read: {reason}", reason=reason)
        ) from error


def default_name() -> str:
    return settings.default_data() or feed_list.default()


def bundled() -> Dataset:
    """As much of the Bangladesh data as is here, or else the simulated outbreak."""
    return _bangladesh(tuple(downloads.locate().items())) or simulated.outbreak().dataset


def example(key: str) -> Dataset:
    paths = downloads.locate(key)
    if key == downloads.COVID:
        found = _bangladesh(tuple(paths.items()))
    else:
        found = _example(key, *paths.values()) if paths else None
    if found is None:
        raise NotHere(key)
    return found


def of_reading(reading: reader.Reading, name: str) -> Dataset:
    return Dataset(
        "file",
        reading.counts,
        name,
        given_populations=reading.populations,
        revisions=reading.revisions,
        read_as={
            key: guess.value for key, guess in reading.findings.guesses.items() if guess.value
        },
    )


def file_content(path: Path) -> bytes:
    limits.check_bytes(path.stat().st_size)
    return path.read_bytes()


def describe(dataset: Dataset) -> str:
    last = formats.date(dataset.as_reported.end)
    if dataset.kind == "simulated":
        return _("Simulated outbreak to {date}. These are not real counts.", date=last)
    if dataset.lacking:
        words = _("COVID-19 in Bangladesh, to {date}.", date=last)
        return f"{words} {what_is_missing(dataset)}"
    if dataset.kind == "bangladesh":
        return _(
            "COVID-19 in Bangladesh: districts to {date} (a2i), nation to {national} "
            "(Johns Hopkins CSSE)",
            date=last,
            national=formats.date(dataset.nation.end),
        )
    if dataset.kind == "example":
        return _("{name}, to {date}", name=_(examples.EXAMPLES[dataset.name].title), date=last)
    return _("{name}, to {date}", name=dataset.name, date=last)


def what_is_missing(dataset: Dataset) -> str:
    parts = formats.listing([_(bangladesh.PARTS[part]) for part in dataset.lacking])
    words = _("Missing: {parts}.", parts=parts)
    if "cases" in dataset.lacking:
        words += " " + _("Cases for Bangladesh are the sum of its districts, which is too low.")
    return words


def why_missing(progress: downloads.Progress) -> str:
    if progress.state == "downloading":
        return _("The real data is downloading.")
    if progress.state == "offline" and progress.reason:
        return _(
            "PROKOP_SOURCES lacks an intact copy of {files}, and downloads are off.",
            files=progress.reason,
        )
    if progress.state == "offline":
        return _("Downloads are off (PROKOP_OFFLINE).")
    if progress.reason:
        return _("Source files could not be downloaded ({reason}).", reason=progress.reason)
    return _("Source files have yet to be downloaded.")


@lru_cache(maxsize=1)
def _bangladesh(paths: tuple[tuple[str, Path], ...]) -> Dataset | None:
    return bangladesh.load(dict(paths))


@lru_cache(maxsize=len(examples.EXAMPLES))
def _example(key: str, path: Path) -> Dataset:
    return examples.load(key, path)


@lru_cache(maxsize=2)
def _upload(identifier: str, _revision: object) -> Dataset:
    return nowcast.completed(uploads.dataset(identifier))


@lru_cache(maxsize=4)
def _feed(feed: Feed, _revision: object) -> Dataset:
    kept = feed_store.load(feed.name)
    if kept is None:
        raise NotLoaded(feed)
    named = replace(kept.dataset, name=feed.title, disease=feed.disease, disease_values=feed.values)
    if kept.about["signature"] != feed.signature:  # These counts came from the source before.
        named = replace(kept.dataset, **kept.about["described"])
    DISEASE.read({DISEASE.key: named.disease})  # The list may have been edited since the start.
    return nowcast.completed(named)


@lru_cache(maxsize=1)
def _hosts_file(path: Path, _changed: int) -> Dataset:
    reading = reader.read(file_content(path))
    dataset = of_reading(reading, path.name)
    disease = suggested_disease(path.name, reading.findings) or dataset.disease
    return nowcast.completed(replace(dataset, disease=disease))
