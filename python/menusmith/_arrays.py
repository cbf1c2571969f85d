"""Lists, matrices and distributions as users give them. Every error names the place."""

import math
import numbers
from collections.abc import KeysView, Mapping, Sequence, ValuesView
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Protocol, TypeAlias

from . import _labels, _native
from ._errors import at
from ._numbers import Plain, counted, imported, kind_of, number, position, precision_of


class _HasArray(Protocol):
    def __array__(self) -> Any: ...


ArrayLike: TypeAlias = Sequence[Any] | KeysView[Any] | ValuesView[Any] | _HasArray
ByName: TypeAlias = ArrayLike | Mapping[Any, Any]

_LONGEST_LIST = 10_000
"""The most actions, or types, that a game can have."""
_SPACINGS = 8
"""Dividing floats by their sum leaves each, and so the new sum, off by a few spacings."""
_LEAST_TOLERANCE = 5e-7
"""A sum may always miss 1 by this much, since doubles are often widened from single precision."""


def is_listed(value: object) -> bool:
    """Whether `entries` can read it."""
    if isinstance(value, str | bytes | bytearray | memoryview):
        return False
    has_axes = hasattr(value, "__array__") and getattr(value, "ndim", 1) != 0
    return isinstance(value, Sequence | KeysView | ValuesView) or has_axes


def entries(value: Any, place: str, wanted: str) -> Sequence[Any]:
    """The items of a list, or of an array along its first axis. `wanted` is for the message."""
    if type(value) not in (list, tuple):
        if not is_listed(value):
            raise TypeError(f"{place} must be {wanted}, not {kind_of(value)}")
        if isinstance(value, KeysView | ValuesView):
            value = list(value)
        elif not isinstance(value, Sequence):
            value = _as_array(value)

    # An array or a range can be far larger than its memory, and a range too long for `len`.
    if len(value[: _LONGEST_LIST + 1] if isinstance(value, range) else value) > _LONGEST_LIST:
        size = "" if isinstance(value, range) else f": it has {len(value)}"
        raise ValueError(f"{place} is past the limit of {_LONGEST_LIST} entries{size}; use fewer")
    if len(value) == 0:
        raise ValueError(f"{place} is empty")

    items: Sequence[Any] = value.tolist() if _is_plain(value, 1) else value
    return items


def _is_plain(value: Any, axes: int) -> bool:
    """Whether `tolist` loses nothing of this array. It gives None for a masked entry."""
    numpy = imported("numpy")
    if numpy is None or not isinstance(value, numpy.ndarray) or value.ndim != axes:
        return False
    return value.dtype.kind in "biu" or value.dtype.char == "d"


def rows_of(value: Any, place: str, wanted: str) -> Sequence[Any]:
    """As `entries`, but the rows of a data frame keep their labels."""
    if _is_pandas(value, "DataFrame") and not value.empty:
        value = [row for _, row in value.iterrows()]
    return entries(value, place, wanted)


def _as_array(value: Any) -> Any:
    import numpy  # Only a value that is already an array of some package comes here.

    if type(value) is numpy.ndarray:
        return value
    if isinstance(value, numpy.ma.MaskedArray):
        return numpy.ma.MaskedArray(numpy.asarray(value.data), mask=value.mask)
    if _is_pandas(value, "Series") and value.hasnans:
        # With a missing value, numpy would turn integers into floats.
        return value.to_numpy(dtype=object)
    return numpy.asarray(value)


def _is_pandas(value: object, kind: str) -> bool:
    pandas = imported("pandas")
    return pandas is not None and isinstance(value, getattr(pandas, kind))


def _numbers(items: Sequence[Any], place: str) -> list[Plain]:
    return [
        item
        if type(item) is int or (type(item) is float and math.isfinite(item))
        else number(item, f"{place}[{index}]")
        for index, item in enumerate(items)
    ]


def depth(value: object, place: str, most: int) -> int:
    """How many levels of lists lead to the first number, up to `most`."""
    if _is_pandas(value, "DataFrame"):
        return min(2, most)
    if _is_plain(value, most):
        return most
    if most == 0 or not is_listed(value):
        return 0
    return 1 + depth(entries(value, place, "a list")[0], f"{place}[0]", most - 1)


@dataclass
class Table:
    """A matrix, with the labels that a data frame gave it."""

    place: str
    rows: list[list[Plain]]
    row_labels: list[str] | None = None
    column_labels: list[str] | None = None

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.rows[0])

    def expect_like(self, other: "Table") -> None:
        if self.shape != other.shape:
            own, wanted = ("{} × {}".format(*each.shape) for each in (self, other))
            raise ValueError(f"{self.place} is {own}, but {other.place} is {wanted}")

    def ordered(self, rows: _labels.Axis, columns: _labels.Axis) -> list[list[Plain]]:
        """The payoffs in the game's order of actions."""
        row_order = rows.order_of(self.row_labels, self.place)
        column_order = columns.order_of(self.column_labels, self.place)
        if row_order is None and column_order is None:
            return self.rows

        picked = self.rows if row_order is None else [self.rows[row] for row in row_order]
        if column_order is None:
            return picked
        return [[row[column] for column in column_order] for row in picked]


def table(value: Any, place: str, types: int) -> Table:
    """Read a matrix of a game with this many types."""
    if _is_pandas(value, "DataFrame"):
        return _frame(value, place, types)

    if _is_plain(value, 2) and 0 < value.size <= _LONGEST_LIST:
        # All at once, which is what a sweep over small games needs. Such an array is never ragged.
        return Table(
            place, [_numbers(row, f"{place}[{index}]") for index, row in enumerate(value.tolist())]
        )

    rows: list[list[Plain]] = []
    given = entries(value, place, "a matrix")
    for index, row in enumerate(given):
        items = entries(row, f"{place}[{index}]", "a row of numbers")
        if not rows:
            _native.expect_dimensions(len(given), len(items), types)
        elif len(items) != len(rows[0]):
            found = counted(len(items), "number")
            raise ValueError(f"{place}[{index}] has {found}, but {place}[0] has {len(rows[0])}")
        rows.append(_numbers(items, f"{place}[{index}]"))
    return Table(place, rows)


def _frame(frame: Any, place: str, types: int) -> Table:
    if frame.empty:
        raise ValueError(f"{place} is empty")
    _native.expect_dimensions(len(frame.index), len(frame.columns), types)
    row_labels = [str(label) for label in frame.index]
    column_labels = [str(label) for label in frame.columns]

    # Column by column, since one array for all would round integers and widen short floats.
    columns = []
    for column_label, (_, series) in zip(column_labels, frame.items(), strict=True):
        cells = zip(row_labels, entries(series, place, "a column"), strict=True)
        columns.append(
            [number(item, _labels.cell(place, label, column_label)) for label, item in cells]
        )
    return Table(
        place, [list(row) for row in zip(*columns, strict=True)], row_labels, column_labels
    )


def in_order(value: Any, place: str, names: Sequence[str], noun: str) -> Sequence[Any]:
    """One item for each of `names`. A mapping, or a labelled series, is matched by name."""
    labels = None
    if isinstance(value, Mapping):
        labels = [str(key) for key in value]
        value = list(value.values())
    elif _is_pandas(value, "Series") and not _labels.is_default(map(str, value.index)):
        labels = [str(label) for label in value.index]

    items = entries(value, place, f"a list with one entry for each {noun}")
    if len(items) != len(names):
        found = "1 entry" if len(items) == 1 else f"{len(items)} entries"
        raise ValueError(f"{place} has {found}, but the game has {counted(len(names), noun)}")
    if labels is None:
        return items
    return [items[index] for index in _labels.match(labels, place, names, noun)]


def vector(value: object, place: str, names: Sequence[str], noun: str) -> list[Plain]:
    """Read one number for each of `names`."""
    return _numbers(in_order(value, place, names, noun), place)


def weights(value: object, place: str, names: Sequence[str], noun: str) -> Sequence[Plain]:
    """As `vector`. If some are floats, a sum that is within rounding of 1 is scaled to it."""
    items = in_order(value, place, names, noun)
    read = _numbers(items, place)
    for index, weight in enumerate(read):
        if weight < 0:
            raise ValueError(f"{place}[{index}] is negative: {_native.readable(weight)}")

    return nearly_one(read, items)


def cells(matrix: Any) -> list[object]:
    """The entries of a matrix that `table` has read, as they were given."""
    if _is_pandas(matrix, "DataFrame"):
        matrix = [column for _, column in matrix.items()]
    return [item for row in entries(matrix, "", "") for item in entries(row, "", "")]


def nearly_one(read: Sequence[Plain], given: Sequence[object]) -> Sequence[Plain]:
    """Scale numbers to sum to 1, if they were given as floats that miss it only by rounding."""
    spacing = max(map(precision_of, given))
    if spacing == 0:
        return read
    tolerance = max(_LEAST_TOLERANCE, _SPACINGS * spacing)
    return _native.scaled_to_one(read, tolerance)


def move(value: object, place: str, actions: Sequence[str]) -> tuple[Fraction, ...]:
    """Read a mix, or one action by its index or its name."""
    mix: Sequence[Plain]
    if isinstance(value, str | numbers.Integral):
        chosen = position(value, place, actions, "action")
        mix = [int(action == chosen) for action in range(len(actions))]
    else:
        mix = weights(value, place, actions, "action")

    with at(place):
        return _native.distribution(mix)
