"""Exceptions and warnings. The native module raises these too."""

import re
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from types import FrameType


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


class ReadingWarning(UserWarning):
    """A guess was made in reading a game. The message names the keyword that settles it."""


# The library's advice names flags. Users' text is quoted in backticks, and is left alone.
_ADVICE = re.compile(
    r"`[^`]*`"
    r"|(?<!\S)--(?P<switch>normalize-prior|zero-sum)\b"
    r"|(?<!\S)--(?P<flag>learner-player|format|header|labels|totals|cells) (?P<value>\w+)"
)
_VALUES = {"yes": "True", "no": "False", "1": "1", "2": "2"}


def _as_keyword(advice: re.Match[str]) -> str:
    if switch := advice["switch"]:
        return f"{switch.replace('-', '_')}=True"
    if flag := advice["flag"]:
        value = advice["value"]
        written = _VALUES.get(value, f'"{value}"')
        return f"{flag.replace('-', '_')}={written}"
    return advice[0]


def in_keywords(message: str) -> str:
    """Turn advice such as `--header yes` into `header=True`."""
    return _ADVICE.sub(_as_keyword, message)


def bad_input(message: str) -> ValueError:
    return ValueError(in_keywords(message))


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put a place in front of the native module's complaint."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{place}: {error}") from None


def warn(message: str, category: type[Warning] = RuntimeWarning) -> None:
    """Warn at the line of the user's own code that led here."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message, category, stacklevel=level)


def warn_if_short(status: str, failure: str | None) -> None:
    """Say why a search fell short of its gap, unless the user's own time limit is the cause."""
    if failure is not None:
        warn(f"a fault in menusmith ended the search; please report it: {failure}")
    elif status == "size-limit":
        warn("the gap needs a proof past the limits on its size; what is returned is certified")
