"""Single values as users give them. Every error names the place."""

import math
import numbers
import operator
import sys
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsFloat, SupportsIndex, TypeAlias

from . import _native
from ._errors import at

NumberLike: TypeAlias = SupportsFloat | str
Plain: TypeAlias = int | float | Fraction
"""What the native module reads. A float is finite, and stands for its shortest decimal."""

MOST_COUNT = 2**64 - 1
_LONGEST_QUOTE = 40


def imported(package: str) -> Any:
    """The package if it is loaded, or None. If it is not, no value can be one of its own."""
    return sys.modules.get(package)


def kind_of(value: object) -> str:
    """The name of a value's type, for a message."""
    kind = type(value)
    package = kind.__module__.partition(".")[0]
    return kind.__name__ if package == "builtins" else f"{package}.{kind.__name__}"


def quoted(text: str) -> str:
    """A user's text for a message: short, and with its control codes escaped."""
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…")


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" + ("" if count == 1 else "s")


def number(value: object, place: str) -> Plain:
    """Read one number."""
    if isinstance(value, str):
        return _parsed(value, place)
    if isinstance(value, float | Decimal):
        return _finite(value, place)
    if _is_missing(value):
        raise ValueError(f"{place} is missing")

    if (numpy := imported("numpy")) and isinstance(value, numpy.generic | numpy.ndarray):
        return _from_numpy(numpy, value, place)
    if isinstance(value, numbers.Integral):
        return int(value)
    if type(value) is Fraction:
        return value
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, complex):
        return _real(value, place)
    raise TypeError(f"{place} must be a number, not {kind_of(value)}")


def numbers_in(items: Sequence[Any], place: str) -> list[Plain]:
    """Read a list of numbers."""
    return [
        item
        if type(item) is int or (type(item) is float and math.isfinite(item))
        else number(item, f"{place}[{index}]")
        for index, item in enumerate(items)
    ]


def _parsed(text: str, place: str) -> Fraction:
    with at(place):
        return _native.parse(text)


def _finite(value: float | Decimal, place: str) -> Plain:
    if isinstance(value, Decimal) and value.is_finite():
        return _parsed(str(value), place)
    if isinstance(value, float) and math.isfinite(value):
        return float(value)
    raise ValueError(f"{place} is {value}, which is not a finite number")


def _is_missing(value: object) -> bool:
    pandas = imported("pandas")
    masks = imported("numpy.ma")
    is_masked = masks is not None and value is masks.masked
    return value is None or is_masked or (pandas is not None and value is pandas.NA)


def _real(value: Any, place: str) -> Plain:
    if value.imag != 0:
        raise ValueError(f"{place} is {value}, which is not a real number")
    return number(value.real, place)


def _from_numpy(numpy: Any, value: Any, place: str) -> Plain:
    if value.ndim > 0:
        raise TypeError(f"{place} must be a number, not an array")

    match value.dtype.kind:
        case _ if isinstance(value, numpy.ndarray) and not isinstance(value[()], numpy.ndarray):
            return number(value[()], place)
        case "b" | "i" | "u":
            return int(value)
        case "c":
            return _real(value, place)
        case "f" if not numpy.isfinite(value):
            return _finite(float(value), place)
        case "f":
            # The shortest digits in the float's own precision, whatever numpy's print options are.
            return _parsed(numpy.format_float_scientific(value, unique=True), place)
        case _:
            raise TypeError(f"{place} must be a number, not {kind_of(value)}")


def _spacing(value: object) -> float:
    """The relative spacing of a float's type, and 0 for an exact number."""
    if isinstance(value, float | complex):
        return sys.float_info.epsilon
    numpy = imported("numpy")
    if numpy and isinstance(value, numpy.inexact):
        return float(numpy.finfo(value.dtype).eps)
    return 0


def spacings_of(values: Iterable[object]) -> set[float]:
    """The relative spacing of each kind of float among them."""
    one_of_each = {type(value): value for value in values}.values()
    return {spacing for value in one_of_each if (spacing := _spacing(value))}


def optional_number(value: object, place: str) -> Plain | None:
    return None if value is None else number(value, place)


def count(value: object, place: str, least: int = 0) -> int:
    """Read a whole number. A float will do if it is whole, as `1e4` is."""
    if isinstance(value, bool) or not isinstance(value, SupportsIndex | float):
        raise TypeError(f"{place} must be a whole number, not {kind_of(value)}")
    if isinstance(value, float) and not value.is_integer():
        raise ValueError(f"{place} must be a whole number, not {value}")

    whole = int(value) if isinstance(value, float) else operator.index(value)
    if not least <= whole <= MOST_COUNT:
        raise ValueError(f"{place} must be at least {least}, and below 2**64")
    return whole


def switch(value: object, place: str) -> bool:
    """Read True or False. A word such as "no" is refused, since Python takes it for true."""
    numpy = imported("numpy")
    if isinstance(value, bool) or (numpy and isinstance(value, numpy.bool_)):
        return bool(value)
    raise TypeError(f"{place} must be True or False, not {kind_of(value)}")


def optional_switch(value: object, place: str) -> bool | None:
    return None if value is None else switch(value, place)


def choice(value: object, place: str, choices: Sequence[str]) -> str:
    """Read one of some words."""
    if isinstance(value, str) and value in choices:
        return value

    wanted = f"{place} must be one of {', '.join(map(repr, choices))}"
    if isinstance(value, str):
        raise ValueError(f"{wanted}, not {quoted(value)}")
    raise TypeError(f"{wanted}, not {kind_of(value)}")


def position(value: object, place: str, names: Sequence[str], noun: str) -> int:
    """Read an action or a type, by its name or by its index from 0."""
    if isinstance(value, str):
        spelling = str if value in names or value.isascii() else _native.normal_spelling
        found = [index for index, name in enumerate(names) if spelling(name) == spelling(value)]
        if len(found) != 1:
            how_many = "more than one" if found else "no"
            raise ValueError(f"{place}: {how_many} {noun} is named {quoted(value)}")
        return found[0]

    index = count(value, place)
    if index >= len(names):
        known = counted(len(names), noun)
        raise ValueError(f"{place} is {index}, but the game has {known}, counted from 0")
    return index
