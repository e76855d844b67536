"""Refreshes a feed. Whatever goes wrong, the last good counts stay."""

import datetime as dt
import os
import time
from contextlib import suppress
from pathlib import Path

from prokop.analysis import alerts, diseases, preview
from prokop.analysis.plan import hospital_rates
from prokop.analysis.trends import rt
from prokop.data import reader, revisions
from prokop.data.dataset import Dataset
from prokop.data.reader import limits
from prokop.data.reader.guesses.findings import Findings
from prokop.data.reader.guesses.options import MATCH
from prokop.data.sources import dhis2, fetching, shared_links
from prokop.data.storage import feed_list, feed_store, update_check
from prokop.data.storage.feed_list import Feed
from prokop.data.storage.feed_store import Status
from prokop.errors import InputError
from prokop.models.parameters import refuse_unknown
from prokop.text import LANGUAGES, N_, _, speaking

_RETRY_SECONDS = 120
_UNREACHED = N_("The source could not be reached, or refused.")
_UNREADABLE = N_("The new data could not be read.")


class Failure(InputError):
    """The message is for the host. Visitors get `public`, which quotes nothing of the source."""

    def __init__(self, public: str, detail: object = "", wait: float = 0) -> None:
        super().__init__(f"{_(public)} {detail}".strip())
        self.public, self.wait = public, wait


def check() -> None:
    """Refuse a bad list at the start."""
    for name, feed in feed_list.read().items():
        settings = {diseases.DISEASE.key: feed.disease, **feed.values}
        try:
            refuse_unknown(
                feed.values, ["si_mean", "si_sd", *hospital_rates.PARAMETERS, *alerts.KEYS]
            )
            rt.Method.read(settings)
            for parameter in (
                *hospital_rates.PARAMETERS.values(),
                alerts.THRESHOLD,
                alerts.PER_100K,
            ):
                parameter.read(settings)
        except InputError as error:
            raise InputError(f"PROKOP_FEEDS: [{name}] {error}") from None


def is_due(feed: Feed) -> bool:
    status = feed_store.status(feed.name)
    wait = min(status.wait or feed.seconds, feed.seconds)
    return status.signature != feed.signature or not 0 <= time.time() - status.tried < wait


def refresh(feed: Feed, force: bool = False) -> list[str]:
    """What changed, and the reader's notes. Call it within `feed_store.turn`."""
    last = feed_store.status(feed.name)._replace(tried=time.time(), signature=feed.signature)
    try:
        try:
            said = _replace_counts(feed, force)
            feed_store.set_status(feed.name, Status(last.tried, last.tried, None, feed.signature))
        except OSError as error:
            raise Failure(N_("The server could not save the new data."), error.strerror) from None
    except Failure as failure:
        with suppress(OSError):  # With a full disk, the page can still say that it is overdue.
            feed_store.set_status(
                feed.name,
                last._replace(reason=_in_each_language(failure.public), wait=failure.wait),
            )
        raise
    return said


def _replace_counts(feed: Feed, force: bool) -> list[str]:
    reading = _read(feed)
    findings = reading.findings
    kept, guesses = feed_store.load(feed.name), preview.guesses_of(findings)
    counts, history, said = reading.counts, reading.revisions, []
    if kept:
        before = kept.dataset.regions
        # New flags are the host's own wish to read the source in another way.
        held = kept.about["guesses"] if kept.about["signature"] == feed.signature else {}
        verdict = update_check.judge(before, counts, held, guesses)
        said = verdict.changes.sentences()
        if verdict.objections and not force:
            hint = f"If that is right, run: prokop refresh --force {feed.name}"
            raise Failure(verdict.objections[0], " ".join([*said, hint]))
        if not verdict.rewritten:
            history = revisions.after_update(before, kept.dataset.revisions, counts, history)
    new = Dataset("file", counts, given_populations=reading.populations, revisions=history)
    described = {"name": feed.title, "disease": feed.disease, "disease_values": feed.values}
    about = {
        "guesses": guesses,
        "options": dict(findings.answers),
        "signature": feed.signature,
        "described": described,
    }
    feed_store.save(feed.name, new, about)
    idle = [key.removeprefix(MATCH) for key in feed.options if key not in findings.answers]
    said += [f"The match for “{name}” was not used: no place has that name." for name in idle]
    return [*said, *map(str, findings.notes)]


def _read(feed: Feed) -> reader.Reading:
    findings = Findings()
    try:
        if isinstance(feed.source, dhis2.Query):
            token = os.environ.get(feed.token_variable)
            return dhis2.read(feed.query(dt.date.today()), token, feed.options)
        content, answers = _content(feed.source), dict(feed.options)
        while True:
            found, findings = reader.attempt(content, answers, new_upload=True)
            if isinstance(found, reader.Reading):
                return found
            if not (found.key and found.key.startswith(MATCH)):
                raise found
            del answers[found.key]  # Once the source mends a spelling, its match is idle.
    except fetching.FetchError as error:
        wait = max(_RETRY_SECONDS, error.retry_after) * error.passing
        raise Failure(_UNREACHED, error, wait) from None
    except OSError as error:
        raise Failure(_UNREACHED, error.strerror) from None
    except InputError as error:
        hint = f' Answer in the feed: read = {{ {error.key} = "…" }}' * (
            error.key in findings.guesses
        )
        raise Failure(_UNREADABLE, f"{error}{hint}") from None


def _content(source: Path | str) -> bytes:
    if isinstance(source, str):
        return shared_links.content(source)
    before = source.stat()
    limits.check_bytes(before.st_size)
    content = source.read_bytes()
    if (len(content), source.stat().st_mtime_ns) != (before.st_size, before.st_mtime_ns):
        raise fetching.FetchError("The file was being written. It will be read again soon.", True)
    return content


def _in_each_language(message: str) -> dict[str, str]:
    found = {}
    for code in LANGUAGES:
        with speaking(code):
            found[code] = _(message)
    return found
