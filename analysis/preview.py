"""An upload read with some answers, before the reading is accepted. Only its owner may ask."""

from collections.abc import Callable
from dataclasses import dataclass

from prokop.analysis import cache
from prokop.data import reader
from prokop.data.dataset import Dataset
from prokop.data.diseases import suggest
from prokop.data.reader.guesses.findings import Findings
from prokop.data.reader.guesses.options import COLUMN_ROLES, MATCH, NONE, OPTIONS
from prokop.data.storage import uploads
from prokop.errors import InputError
from prokop.models.parameters import Settings
from prokop.text import LANGUAGES, language, speaking

# The fields in which a finding quotes a cell of the file.
_QUOTES = ("example", "examples")
_PICKS = ("rows_of", "cases_column")
# The guesses that a newer file is held to, since another would change what its counts mean.
_HELD = (
    *(
        "layout",
        "rows_of",
        "case_classes",
        *COLUMN_ROLES,
        "date_order",
        "week_system",
        "week_dates",
    ),
    *("decimal", "counts", "places"),
)
# Answers about one file alone, which lapse where a newer file refuses them.
_LAPSING = ("sheet", "sheets_are", "year", "unused_columns", "total_row", "renamed", "parts")
AFRESH = "afresh"  # The setting that has a newer file read without the last one's answers.


@dataclass(frozen=True)
class Preview:
    """Either `dataset` or `problem` is set."""

    findings: Findings
    dataset: Dataset | None
    problem: InputError | None


def options_in(settings: Settings) -> dict[str, str]:
    return {
        key: value for key, value in settings.items() if key in OPTIONS or key.startswith(MATCH)
    }


def of_upload(identifier: str, owner: str, settings: Settings) -> Preview:
    """The answers in `settings` override those that the upload was accepted with."""
    original = uploads.original(identifier, owner)
    about = uploads.manifest(identifier)
    given = options_in(settings)

    def read(options: dict[str, str]) -> Preview:
        answers = sorted(options.items())
        return _read(original, about["name"], answers, about["version"] > 1, language())

    with cache.from_upload(identifier):
        if "replaces" not in about:
            return read(about["options"] | given)
        return read(given) if settings.get(AFRESH) else _read_as_before(read, about, given)


def guesses_of(findings: Findings) -> dict[str, str]:
    """Those to hold a newer file to. It may bring a series that this one lacks."""
    return {
        key: value
        for key, (value, _choices) in findings.guesses.items()
        if key in _HELD and value and (value != NONE or key == "region_column")
    }


def suggested_disease(name: str, findings: Findings) -> str | None:
    """The rows or columns that were read say more than the name of a file with several diseases."""
    picked = [findings.guesses[key].value or "" for key in _PICKS if key in findings.guesses]
    headings = findings.sample.titles if findings.sample else []
    return suggest(*picked, name, " ".join(headings))


def drops_file(read: Preview, about: uploads.Manifest) -> bool:
    """A line list holds patients' details, so its file goes unless its owner has chosen to keep it."""
    layout = read.findings.guesses.get("layout")
    kept = about.get("keep_file", about["version"] == 1 and "regions" in about)
    return layout is not None and layout.value == "cases" and not kept


def accept(
    identifier: str, owner: str, settings: Settings, disease: uploads.Manifest, keep: bool
) -> None:
    """`disease` holds the manifest's `disease`, and perhaps its `disease_values`."""
    read = of_upload(identifier, owner, settings)
    if read.dataset is None:
        raise InputError(str(read.problem))
    about, keep_file = to_store(read, uploads.manifest(identifier), keep)
    uploads.accept(identifier, owner, read.dataset, about | disease, keep_file)
    cache.forget(identifier)


def to_store(read: Preview, stored: uploads.Manifest, keep: bool) -> tuple[uploads.Manifest, bool]:
    """The manifest's fields for a reading, and whether its file stays."""
    keep_file = keep or not drops_file(read, stored)
    earlier = stored.get("idle_matches", {}) | stored["options"]
    about = {
        "keep_file": keep or stored.get("keep_file", stored["version"] == 1 and keep_file),
        "guesses": guesses_of(read.findings),
        # A name that this file lacks may be back in the next.
        "idle_matches": {
            key: place
            for key, place in earlier.items()
            if key.startswith(MATCH) and key not in read.findings.answers
        },
        "options": dict(read.findings.answers),
        "findings": {code: _worded(read.findings, code, quoting=keep_file) for code in LANGUAGES},
    }
    return about, keep_file


def quality_report(identifier: str, owner: str) -> list[str]:
    """The quality report. Format 1 did not store it, so there the file is read again."""
    stored = uploads.owned(identifier, owner).get("findings")
    if stored is not None:
        return stored.get(language(), stored["en"])
    return [str(finding) for finding in of_upload(identifier, owner, {}).findings.notes]


def delete(identifier: str, owner: str) -> None:
    uploads.delete(identifier, owner)
    cache.forget(identifier)


def _read_as_before(
    read: Callable[[dict[str, str]], Preview], about: uploads.Manifest, given: dict[str, str]
) -> Preview:
    """An old guess becomes an answer only where the new one differs, as answers silence checks."""
    options, held = about["options"] | given, dict(about["guesses"])
    while True:
        found = read(options)
        refused = (found.problem.key if found.problem else None) or ""
        now = {key: guess.value for key, guess in found.findings.guesses.items()}
        flipped = [k for k in now if k in held and k not in options and now[k] != held[k]]
        lapses = refused in _LAPSING or refused.startswith(MATCH)
        if lapses and refused in options and refused not in given:
            options = {key: answer for key, answer in options.items() if key != refused}
        elif flipped:
            options = options | {flipped[0]: held.pop(flipped[0])}
        else:
            return found


@cache.cached
def _read(
    original: uploads.Original, name: str, options: list[tuple[str, str]], new: bool, _language: str
) -> Preview:
    found, findings = reader.attempt(original.read(), dict(options), new_upload=new)
    if isinstance(found, InputError):
        return Preview(findings, None, InputError(str(found), found.key))
    dataset = Dataset(
        "file", found.counts, name, given_populations=found.populations, revisions=found.revisions
    )
    return Preview(findings, dataset, None)


def _worded(findings: Findings, code: str, quoting: bool) -> list[str]:
    hidden = {} if quoting else dict.fromkeys(_QUOTES, "…")
    # A file with no row of headings has a patient's details in their place.
    account = [f for f in findings.account if quoting or "names" not in f.fields]
    with speaking(code):
        return [str(f._replace(fields={**f.fields, **hidden})) for f in (*findings.notes, *account)]
