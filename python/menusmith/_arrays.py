"""Lists and distributions as users give them. Every error names the place."""

import numbers
from collections.abc import KeysView, Mapping, Sequence, ValuesView
from fractions import Fraction
from typing import Any, Protocol, TypeAlias

from . import _axes, _containers, _native
from ._containers import Listing
from ._errors import at
from ._numbers import Plain, counted, numbers_in, position, spacings_of


class _HasArray(Protocol):
    def __array__(self) -> Any: ...


ArrayLike: TypeAlias = Sequence[Any] | KeysView[Any] | ValuesView[Any] | _HasArray
ByName: TypeAlias = ArrayLike | Mapping[Any, Any]

_SPACINGS = 8
"""Dividing floats by their sum leaves each, and so the new sum, off by a few spacings."""
_LEAST_TOLERANCE = 5e-7
"""A sum may always miss 1 by this much, since doubles are often widened from single precision."""


def rows_of(value: Any, place: str, wanted: str) -> Sequence[Any]:
    """The items of a list, or the rows of a frame. They keep their own labels."""
    if not _containers.is_frame(value):
        return _containers.listing(value, place, wanted).items
    columns = _containers.columns_of(value, place)
    rows = zip(*(column.items for column in columns.items), strict=True)
    return [Listing(row, columns.labels) for row in rows]


def depth(value: object, place: str, most: int) -> int:
    """How many levels of lists lead to the first number, up to `most`."""
    if _containers.is_plain(value, most):
        return most
    if _containers.is_frame(value):
        return min(2, most)
    if most == 0 or not _containers.is_listed(value):
        return 0
    return 1 + depth(_containers.entries(value, place, "a list")[0], f"{place}[0]", most - 1)


def in_order(value: Any, place: str, names: Sequence[str], noun: str) -> Sequence[Any]:
    """One item for each of `names`. A mapping, or anything with labels, is matched by name."""
    wanted = f"a list with one entry for each {noun}"
    if isinstance(value, Mapping):
        items = _containers.entries(list(value.values()), place, wanted)
        given = Listing(items, [str(key) for key in value])
    else:
        given = _containers.listing(value, place, wanted)

    if len(given.items) != len(names):
        found = "1 entry" if len(given.items) == 1 else f"{len(given.items)} entries"
        raise ValueError(f"{place} has {found}, but the game has {counted(len(names), noun)}")
    if given.labels is None:
        return given.items
    if isinstance(value, Mapping):
        # The keys 0, 1, 2 are the user's own, and not a default.
        return [given.items[index] for index in _axes.match(given.labels, place, names, noun)]
    return _axes.Axis(noun, list(names)).arrange(given.items, given.labels, place)


def vector(value: object, place: str, names: Sequence[str], noun: str) -> list[Plain]:
    """Read one number for each of `names`."""
    return numbers_in(in_order(value, place, names, noun), place)


def weights(value: object, place: str, names: Sequence[str], noun: str) -> Sequence[Plain]:
    """As `vector`, but none may be negative. Floats are mended as `nearly_one` does."""
    items = in_order(value, place, names, noun)
    return _not_negative(nearly_one(numbers_in(items, place), spacings_of(items)), place)


def _not_negative(read: Sequence[Plain], place: str, tolerance: float = 0) -> Sequence[Plain]:
    for index, weight in enumerate(read):
        if weight < -tolerance:
            raise ValueError(f"{place}[{index}] is negative: {_native.readable(weight)}")
    return read


def _tolerance(spacings: set[float]) -> float:
    """How far rounding may have moved a sum from 1. Exact numbers have no spacing, and get none."""
    return max(_LEAST_TOLERANCE, _SPACINGS * max(spacings)) if spacings else 0


def nearly_one(read: Sequence[Plain], spacings: set[float]) -> Sequence[Plain]:
    """Make a distribution of floats that miss 1, or fall below 0, only by rounding."""
    return _native.scaled_to_one(read, _tolerance(spacings)) if spacings else read


def move(value: object, place: str, actions: Sequence[str]) -> tuple[Fraction, ...]:
    """Read a mix, or one action by its index or its name."""
    if isinstance(value, str | numbers.Integral):
        chosen = position(value, place, actions, "action")
        return tuple(Fraction(action == chosen) for action in range(len(actions)))

    items = in_order(value, place, actions, "action")
    tolerance = _tolerance(spacings_of(items))
    mix = _not_negative(numbers_in(items, place), place, tolerance)
    with at(place):
        return _native.rounded_move(mix, tolerance) if tolerance else _native.distribution(mix)
