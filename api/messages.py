"""Notes and errors, worded for the caller: a command has flags, and a function has keywords."""

import json
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from prokop.errors import InputError

# The settings whose key differs from the name that callers use.
_KEYWORD_OF = {"plan_date": "on"}


class _Caller(NamedTuple):
    is_command: bool
    hear: Callable[[str, str], None]  # Takes the kind of message, and its text.


_caller: ContextVar[_Caller | None] = ContextVar("caller", default=None)


@contextmanager
def heard_by(hear: Callable[[str, str], None], is_command: bool) -> Iterator[None]:
    token = _caller.set(_Caller(is_command, hear))
    try:
        yield
    finally:
        _caller.reset(token)


def is_command() -> bool:
    caller = _caller.get()
    return caller is not None and caller.is_command


def note(text: object, kind: str = "Note") -> None:
    if caller := _caller.get():
        caller.hear(kind, str(text))


def notes(texts: Iterable[object]) -> None:
    """Routine notes on one subject. In Python they make one warning, so they do not bury others."""
    lines = [str(text) for text in texts]
    for text in lines if is_command() else filter(None, [" ".join(lines)]):
        note(text)


def warning(text: object) -> None:
    note(text, "Warning")


def option(key: str, *answers: str) -> str:
    """`--date-order dmy|mdy` for a command, and `date_order="dmy" or "mdy"` for a function."""
    if is_command():
        return f"--{key.replace('_', '-')} {'|'.join(answers)}".strip()
    return f"{key}=" + " or ".join(map(_quoted, answers))


def pair_option(key: str, name: str, value: str) -> str:
    if is_command():
        return f'{option(key)} "{name}={value}"'
    return f"{key}={{{_quoted(name)}: {_quoted(value)}}}"


@contextmanager
def naming_the_option(given: Collection[str]) -> Iterator[None]:
    """An error about one of the given options ends by naming it."""
    try:
        yield
    except InputError as error:
        key = _KEYWORD_OF.get(error.key or "", error.key or "")
        if key in given and option(key) not in str(error):
            raise InputError(f"{error} Change {option(key)}.", key) from error
        raise


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
