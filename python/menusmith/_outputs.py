"""How answers look: their types, their text, their pages, and their floats."""

import dataclasses
import html
import math
import sys
from collections.abc import Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, Self, TypeAlias

from . import _native
from ._numbers import kind_of

if TYPE_CHECKING:
    from numpy.typing import NDArray

Vector: TypeAlias = tuple[Fraction, ...]
Matrix: TypeAlias = tuple[Vector, ...]
Status: TypeAlias = (
    Literal["complete"] | Literal["time-limit"] | Literal["size-limit"] | Literal["failed"]
)

USUAL_FIELDS = {"status": "complete", "playable": True}
"""The command's JSON leaves these out unless they differ. Any other missing field is None."""

_LONGEST_SHOWN_BITS = 256
"""Far below the least that Python can be told to turn into text, and already too long to read."""
_FRAME_HEIGHT = 640
"""In pixels. A sandboxed frame cannot fit itself to its page. This shows the first figure."""
_ASCII = {"≈": "~", "−": "-", "×": "x", "≤": "<=", "≥": ">=", "…": "...", "→": "->", "ε": "eps"}


class Frozen:
    """Refuses a change to a public attribute, which would leave the native value as it was."""

    def __setattr__(self, name: str, value: object) -> None:
        if not name.startswith("_"):
            raise AttributeError(f"a {type(self).__name__} cannot be changed")
        super().__setattr__(name, value)


def printable(text: str) -> str:
    """The text, with what standard output cannot encode spelt in ASCII, so that `print` works."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"

    def spelt(character: str) -> str:
        escaped = character.encode(encoding, "backslashreplace").decode(encoding)
        return character if escaped == character else _ASCII.get(character, escaped)

    return text.translate({ord(character): spelt(character) for character in set(text)})


def shown(value: object) -> str:
    """As `repr`, which fails on a very long `Fraction`."""
    if isinstance(value, Fraction):
        longest = max(value.numerator.bit_length(), value.denominator.bit_length())
        if longest > _LONGEST_SHOWN_BITS:
            return f"<Fraction {_native.readable(value)}>"
    if isinstance(value, tuple):
        return "(" + ", ".join(map(shown, value)) + (",)" if len(value) == 1 else ")")
    return repr(value)


class Record:
    """For a dataclass with `repr=False`. It shows the fields that have a value."""

    @classmethod
    def _of(cls, fields: Mapping[str, Any], **others: object) -> Self:
        """From the fields of the command's JSON, and others that replace or add to them."""
        known = {**USUAL_FIELDS, **fields, **others}
        own = dataclasses.fields(cls)  # type: ignore[arg-type]
        return cls(**{field.name: known.get(field.name) for field in own})

    def __repr__(self) -> str:
        fields = dataclasses.fields(self)  # type: ignore[arg-type]
        values = {field.name: getattr(self, field.name) for field in fields if field.repr}
        parts = [f"{name}={shown(value)}" for name, value in values.items() if value is not None]
        return printable(f"{type(self).__name__}({', '.join(parts)})")


def framed(page: str) -> str:
    """A whole page for a notebook's cell. The frame keeps its styles out of the notebook."""
    style = f"width:100%;height:{_FRAME_HEIGHT}px;border:0;resize:vertical;background:white"
    return (
        f'<iframe sandbox title="menusmith" style="{style}" srcdoc="{html.escape(page)}"></iframe>'
    )


def floats(values: object) -> "NDArray[Any]":
    """Round a `Fraction`, or nested lists of them, to a numpy array of the nearest floats.

    It is for plots and for other packages: the result is no longer exact or certified. A number
    past the range of floats becomes infinite. This alone needs numpy.

    Lists of unequal lengths stay arrays of their own, inside an array of objects. So in a game of
    any shape, `floats(played.transcript)[t][0]` is the learner's move in round t.

    >>> floats([Fraction(1, 4), Fraction(3, 4)]).tolist()
    [0.25, 0.75]
    """
    import numpy

    nearest = _nearest(values)
    try:
        return numpy.array(nearest, dtype=numpy.float64)
    except ValueError:
        parts = [floats(part) for part in nearest]

    if all(part.dtype == object and part.shape == parts[0].shape for part in parts):
        return numpy.stack(parts)
    return numpy.fromiter(parts, dtype=object, count=len(parts))


def _nearest(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_nearest(item) for item in value]
    if not isinstance(value, Fraction | int | float):
        raise TypeError(f"floats takes numbers and lists of them, not {kind_of(value)}")
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf
