"""Exceptions and warnings. The native module raises these too."""

import errno
import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from types import FrameType
from typing import TypeVar

_Value = TypeVar("_Value")


class Rejected(ValueError):
    """The checker turned a certificate down. The message names the place and the values."""

    rule: str
    """The name of the rule that it breaks, as in `docs/certificates.md`."""

    def __init__(self, message: str, rule: str) -> None:
        super().__init__(message)
        self.rule = rule

    def __reduce__(self) -> tuple[Callable[..., "Rejected"], tuple[str, str]]:
        return type(self), (str(self), self.rule)


class Aborted(Exception):
    """`BlackwellAbort` has proved that no algorithm holds every type to its cap."""

    witness: tuple[Fraction, ...]
    """A mix of the opponent to which every answer breaks a cap."""

    def __init__(self, message: str, witness: tuple[Fraction, ...]) -> None:
        super().__init__(message)
        self.witness = witness

    def __reduce__(self) -> tuple[Callable[..., "Aborted"], tuple[str, tuple[Fraction, ...]]]:
        return type(self), (str(self), self.witness)


class MissingFile(FileNotFoundError, ValueError):
    """A file does not exist. Like all bad input, it is also a `ValueError`."""

    def __init__(self, message: str, filename: str) -> None:
        super().__init__(message)
        self.errno = errno.ENOENT
        self.strerror = os.strerror(errno.ENOENT)
        self.filename = filename

    def __str__(self) -> str:
        return str(self.args[0])

    def __reduce__(self) -> tuple[Callable[..., "MissingFile"], tuple[str, str]]:
        return type(self), (str(self), self.filename)


class ReadingWarning(UserWarning):
    """A guess was made in reading a game. The message names the keyword that settles it."""

    place: str | None = None
    """The file, and the line or the cell, as far as they are known."""
    settings: tuple[str, ...] = ()
    """The keywords that the message names, such as `"header=True"`."""


def reading_warning(message: str, place: str | None, settings: tuple[str, ...]) -> ReadingWarning:
    warning = ReadingWarning(message)
    warning.place = place
    warning.settings = settings
    return warning


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put a place in front of the native module's complaint."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{place}: {error}") from None


def warned(result: tuple[_Value, Iterable[Warning | None]]) -> _Value:
    """The value of a native call, once the warnings that came with it are issued."""
    value, pending = result
    if pending:
        warn(pending)
    return value


def warn(pending: Iterable[Warning | None]) -> None:
    """Issue each warning at the line of the user's own code that led here."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    for warning in filter(None, pending):
        warnings.warn(warning, stacklevel=level)
