"""A newer file for an upload. It waits as a draft until it has taken the place of the old counts."""

from contextlib import suppress

from prokop.analysis import cache, jobs, preview
from prokop.data.storage import changes, update_check, uploads
from prokop.errors import InputError
from prokop.models.parameters import Settings
from prokop.text import N_, _


def receive(identifier: str, owner: str, name: str, content: bytes) -> str | None:
    """Update the upload, or else give the id of a draft that its owner has to look at."""
    draft = uploads.create(name, content, owner, _inherited(identifier, owner))
    with suppress(jobs.Unfinished):
        read = preview.of_upload(draft, owner, {})
        if read.problem and not read.problem.key:
            preview.delete(draft, owner)
            raise read.problem
        if read.dataset and not review(draft, owner, read).objections:
            accept(draft, owner, {}, keep=False)
            return None
    return draft


def review(draft: str, owner: str, read: preview.Preview) -> update_check.Verdict:
    assert read.dataset
    about = uploads.owned(draft, owner)
    before, after = uploads.dataset(about["replaces"]).as_reported, read.dataset.as_reported
    verdict = update_check.judge(before, after, about["guesses"], preview.guesses_of(read.findings))
    # An owner is there to be asked, which a feed's is not.
    if any(name not in before.regions for name in read.findings.misspelt):
        verdict.objections.append(N_("A new name may be a misspelt district."))
    if before.fingerprint == after.fingerprint:
        verdict.objections.append(N_("It adds nothing. Check the file and its sheet."))
    return verdict


def accept(draft: str, owner: str, settings: Settings, keep: bool) -> str:
    """Gives the id of the upload that was updated."""
    read = preview.of_upload(draft, owner, settings)
    if read.dataset is None:
        raise InputError(str(read.problem))
    about = uploads.manifest(draft)
    fields, keep_file = preview.to_store(read, about, keep)
    continues = not review(draft, owner, read).rewritten
    uploads.replace(draft, owner, read.dataset, fields, keep_file=keep_file, continues=continues)
    cache.forget(draft)
    cache.forget(about["replaces"])
    return about["replaces"]


def restore(identifier: str, owner: str) -> None:
    uploads.restore(identifier, owner)
    cache.forget(identifier)


def last_change(identifier: str, owner: str) -> changes.Changes:
    return changes.compare(
        uploads.other_counts(identifier, owner), uploads.dataset(identifier).as_reported
    )


def _inherited(identifier: str, owner: str) -> uploads.Manifest:
    about = uploads.owned(identifier, owner)
    if "regions" not in about:
        raise InputError(_("This file is not in use yet, so it cannot be updated."))
    if "guesses" in about:
        guesses = about["guesses"]
    elif uploads.has_original(about):
        guesses = preview.guesses_of(preview.of_upload(identifier, owner, {}).findings)
    else:
        guesses = {"layout": "cases"}  # No other kind of file is dropped.
    answers = about.get("idle_matches", {}) | about["options"]
    return {
        "replaces": identifier,
        "version": about["version"],
        "keep_file": about.get("keep_file", False),
        # A newer file is wanted for its newest version of the counts.
        "options": {key: answer for key, answer in answers.items() if key != "as_of"},
        "guesses": guesses,
    }
