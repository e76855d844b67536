"""What the subcommands have in common: the data, its options, and the two output streams."""

import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import wraps
from pathlib import Path
from typing import Any

import click
import pandas as pd

from prokop import settings
from prokop.analysis import datasets, nowcast, preview, tables
from prokop.analysis.diseases import DISEASE
from prokop.analysis.trends import late_reports
from prokop.data import reader
from prokop.data.dataset import Dataset
from prokop.data.diseases import DISEASES
from prokop.data.reader.guesses.options import ANSWERS, MATCH, OPTIONS
from prokop.data.side_files import populations
from prokop.data.sources import downloads
from prokop.data.sources.examples import EXAMPLES
from prokop.data.storage import feed_list, feed_store
from prokop.errors import InputError
from prokop.models.rt.serial_interval import SI_MEAN, SI_SD

Command = Callable[..., None]
FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


def with_options(command: Command, *options: Callable[[Command], Command]) -> Command:
    for option in reversed(options):
        command = option(command)
    return command


def reads_file(command: Command, estimates: bool = True) -> Command:
    """Adds FILE, --example, the disease and the reader's flags, and hands the command a function
    that loads the data. Without `estimates`, the command gives the counts as they came."""

    @wraps(command)
    def run(
        file: Path | None,
        example: str | None,
        feed: str | None,
        disease: str | None,
        match: tuple[str, ...],
        people: Path | None,
        **flags: Any,
    ) -> None:
        options = given({key: flags.pop(key) for key in OPTIONS})
        options |= {
            MATCH + name.strip(): place for name, _sign, place in (m.rpartition("=") for m in match)
        }
        interval = given({p.key: flags.pop(p.key) for p in (SI_MEAN, SI_SD)})
        if file and example:
            raise InputError("Give FILE or --example, not both.")
        if feed and (file or example):
            raise InputError("Give --feed in place of FILE or --example, not beside it.")
        if options and not file:
            raise InputError("Those flags say how to read FILE, and no FILE was given.")
        DISEASE.read(given({DISEASE.key: disease}))
        for parameter in (SI_MEAN, SI_SD):
            parameter.read(interval)

        def load() -> Dataset:
            found = _read(file, options, disease) if file else _stored(feed, example)
            values = found.with_disease(interval | given({DISEASE.key: disease}))
            found = replace(found, disease=values.pop(DISEASE.key), disease_values=values)
            found = nowcast.completed(found) if file and estimates else found
            for caution in late_reports.cautions(found) if estimates else ():
                warn(f"Note: {caution.text}")
            return _with_populations(found, people)

        try:
            command(load, **flags)
        except InputError as error:
            if flags.get(error.key or "") and (flag := _flag(str(error.key))) not in str(error):
                raise InputError(f"{error} Change {flag}.", error.key) from error
            raise

    return with_options(
        run,
        click.argument("file", required=False, type=FILE),
        click.option("--example", type=click.Choice(list(EXAMPLES)), help="In place of FILE."),
        click.option("--feed", metavar="NAME", help="In place of FILE: a feed's last good data."),
        click.option("--disease", metavar="NAME", help=", ".join(DISEASE.options)),
        click.option("--si-mean", metavar="M", help="Mean serial interval, in days."),
        click.option("--si-sd", metavar="S", help="Its standard deviation, in days."),
        *(
            click.option(_flag(key), metavar=_answers(key), help=f"FILE: {name.lower()}.")
            for key, name in OPTIONS.items()
        ),
        click.option(
            "--match", multiple=True, metavar="NAME=PLACE", help="FILE: what a name stands for."
        ),
        click.option(
            "--populations", "people", type=FILE, help="A table of places and populations."
        ),
    )


def with_serial_interval(dataset: Dataset, chosen: dict[str, str]) -> dict[str, str]:
    """The settings for a command that cannot do without one."""
    found = dataset.with_disease(chosen)
    if SI_MEAN.key in DISEASES[dataset.disease].unknown and SI_MEAN.key not in found:
        raise InputError("--disease other needs --si-mean: the mean serial interval, in days.")
    return found


def bundled() -> Dataset:
    download(downloads.COVID)
    dataset = datasets.bundled()
    if dataset.kind == "simulated":
        reason = datasets.why_missing(downloads.progress())
        warn(f"Warning: these results are for a SIMULATED outbreak. {reason}")
    _warn_if_incomplete(dataset)
    return dataset


def download(example: str | None) -> None:
    """Fetch what can be had. `downloads.progress` then gives the reason for the rest."""
    if not settings.offline() and downloads.missing(example):
        bar = click.progressbar(length=100, label="Downloading the data", file=sys.stderr)
        with bar, suppress(downloads.DownloadError):
            downloads.download(lambda share: bar.update(int(100 * share) - bar.pos), example)


def given(flags: dict[str, str | None]) -> dict[str, str]:
    return {key: value for key, value in flags.items() if value is not None}


def print_table(table: pd.DataFrame) -> None:
    sys.stdout.writelines(tables.csv_parts(table))


def warn(message: str) -> None:
    click.echo(message, err=True)


def listed_feed(name: str) -> feed_list.Feed:
    if name not in (feeds := feed_list.feeds()):
        raise InputError(
            f"PROKOP_FEEDS lists no feed {name!r}. It has: {', '.join(feeds) or 'none'}."
        )
    return feeds[name]


def _stored(feed: str | None, example: str | None) -> Dataset:
    return _feed(feed) if feed else _example(example)


def _feed(name: str) -> Dataset:
    if reason := feed_store.status(listed_feed(name).name).reason:
        warn(f"Warning: the last refresh failed. {reason['en']}")
    return datasets.choose(name)


def _example(key: str | None) -> Dataset:
    if key is None:
        return bundled()
    download(key)
    dataset = datasets.example(key)
    _warn_if_incomplete(dataset)
    for note in (EXAMPLES[key].credit, *EXAMPLES[key].limits):
        warn(f"Note: {note}")
    return dataset


def _warn_if_incomplete(dataset: Dataset) -> None:
    if dataset.lacking:
        reason = datasets.why_missing(downloads.progress())
        warn(f"Warning: the data is incomplete. {datasets.what_is_missing(dataset)} {reason}")


def _read(file: Path, options: dict[str, str], disease: str | None) -> Dataset:
    found, findings = reader.attempt(datasets.file_content(file), options)
    if isinstance(found, InputError):
        key = found.key or ""
        if key not in findings.guesses and (key not in OPTIONS or key in options):
            raise found
        fix = (
            f"Change {_flag(key)}, or leave it out."
            if key in options
            else f"Give {_flag(key)} {_answers(key)}."
        )
        raise InputError(f"{found} {fix}") from found
    dataset = datasets.of_reading(found, file.name)
    for finding in (*findings.notes, *findings.account):
        warn(f"Note: {finding}")
    for name, likely in findings.misspelt.items():
        warn(f'To accept that match, give --match "{name}={likely[0]}".')
    if disease:
        return dataset
    named = preview.suggested_disease(file.name, findings)
    why = "the file's name or headings mention it" if named else "the file names no one disease"
    assumed = named or dataset.disease
    warn(f"Note: {DISEASES[assumed].name} was assumed, since {why}. Give --disease to change that.")
    return replace(dataset, disease=assumed)


def _with_populations(dataset: Dataset, file: Path | None) -> Dataset:
    if not file:
        return dataset
    found = populations.read(file.read_bytes(), dataset.regions.regions)
    return replace(dataset, given_populations={**dataset.given_populations, **found})


def _flag(key: str) -> str:
    return "--" + key.replace("_", "-")


def _answers(key: str) -> str:
    return (
        "|".join(ANSWERS[key])
        if key in ANSWERS
        else {"year": "YEAR", "missing_code": "N"}.get(key, "NAME")
    )
