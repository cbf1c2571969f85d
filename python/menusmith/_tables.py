"""Matrices as users give them, with their labels. Every error names the place."""

import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

from . import _axes, _containers, _native
from ._axes import Axis
from ._containers import Listing
from ._numbers import Plain, counted, number, numbers_in, quoted, spacings_of


@dataclass
class Table:
    """A matrix, with what its container said of its rows and its columns."""

    place: str
    rows: list[list[Plain]]
    spacings: set[float] = field(default_factory=set)
    """Of each kind of float that it was given in."""
    row_labels: list[str] | None = None
    column_labels: list[str] | None = None
    axis_names: tuple[str | None, str | None] = (None, None)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.rows[0])

    def expect_like(self, other: "Table") -> None:
        if self.shape != other.shape:
            own, wanted = ("{} × {}".format(*each.shape) for each in (self, other))
            raise ValueError(f"{self.place} is {own}, but {other.place} is {wanted}")

    def ordered(self, rows: Axis, columns: Axis) -> list[list[Plain]]:
        """The payoffs in the game's order of actions."""
        row_order = rows.order_of(self.row_labels, self.place)
        column_order = columns.order_of(self.column_labels, self.place)
        if row_order is None and column_order is None:
            return self.rows

        picked = self.rows if row_order is None else [self.rows[row] for row in row_order]
        if column_order is None:
            return picked
        return [[row[column] for column in column_order] for row in picked]

    def is_crosswise(self, other: "Table") -> bool:
        """Whether the names of its axes are the other's the other way round."""

        def has_a_match(names: Sequence[str | None]) -> bool:
            pairs = zip(names, other.axis_names, strict=True)
            return any(own and own == theirs for own, theirs in pairs)

        return has_a_match(self.axis_names[::-1]) and not has_a_match(self.axis_names)

    def transposed(self) -> "Table":
        return replace(
            self,
            rows=[list(column) for column in zip(*self.rows, strict=True)],
            row_labels=self.column_labels,
            column_labels=self.row_labels,
            axis_names=self.axis_names[::-1],
        )

    def may_be_symmetric(self) -> bool:
        """Whether both players have the same actions, as far as its size and its labels show."""
        height, width = self.shape
        if not height == width > 1:
            return False
        if self.row_labels is None or self.column_labels is None:
            return True
        spelt = _native.normal_spelling
        return set(map(spelt, self.row_labels)) == set(map(spelt, self.column_labels))

    def may_be_transposed(self, other: "Table") -> bool:
        """Whether its axes have other names, and no label shows which player is which."""
        pairs = list(zip(self.axis_names, other.axis_names, strict=True))
        is_unrelated = any(all(pair) for pair in pairs) and not any(
            own and own == theirs for own, theirs in pairs
        )
        is_labelled_alike = (self.row_labels is None) == (self.column_labels is None)
        return is_unrelated and is_labelled_alike and self.may_be_symmetric()


def table(value: Any, place: str, types: int, labels: bool | None = None) -> Table:
    """Read a matrix of a game with this many types. `labels` is the keyword of `Game`."""
    if _containers.is_plain(value, 2) and 0 < value.size <= _containers.LONGEST_LIST:
        # All at once, which is what a sweep over small games needs. Such an array is never ragged.
        read = value.tolist()
        if hasattr(value, "mask") or not all(map(math.isfinite, chain.from_iterable(read))):
            read = [numbers_in(row, f"{place}[{index}]") for index, row in enumerate(read)]
        return Table(place, read, {sys.float_info.epsilon} if value.dtype.char == "d" else set())
    if _containers.is_frame(value):
        return _of_frame(value, place, types, labels)
    if _containers.is_data_array(value) and value.ndim == 2:
        (rows, rows_name), (columns, columns_name) = (
            _containers.dimension(value, axis, place) for axis in (0, 1)
        )
        bare = table(value.values, place, types)
        return Table(place, bare.rows, bare.spacings, rows, columns, (rows_name, columns_name))
    return _of_rows(_containers.listing(value, place, "a matrix"), place, types)


def _of_rows(given: Listing, place: str, types: int) -> Table:
    read = Table(place, [], row_labels=given.labels or _own_labels(given.items))
    for index, item in enumerate(given.items):
        row_place = f"{place}[{index}]"
        row = _containers.listing(item, row_place, "a row of numbers")
        if index == 0:
            _native.expect_dimensions(len(given.items), len(row.items), types)
            read.axis_names = given.axis_name, row.axis_name
        elif len(row.items) != len(read.rows[0]):
            found = counted(len(row.items), "number")
            raise ValueError(f"{row_place} has {found}, but {place}[0] has {len(read.rows[0])}")

        payoffs = numbers_in(row.items, row_place)
        read.spacings |= spacings_of(row.items)
        if row.labels is not None:
            columns = Axis.of("column", None, [read.column_labels, row.labels])
            read.column_labels = columns.labels
            payoffs = columns.arrange(payoffs, row.labels, row_place)
        read.rows.append(payoffs)
    return read


def _own_labels(rows: Sequence[object]) -> list[str] | None:
    """The rows' own names, if they tell the rows apart."""
    if len(rows) < 2 or _containers.own_label(rows[0]) is None:
        return None
    labels = [label for row in rows if (label := _containers.own_label(row)) is not None]
    return labels if len(set(labels)) == len(rows) else None


def _of_frame(frame: Any, place: str, types: int, labels: bool | None) -> Table:
    height, width = frame.shape
    if height and width:
        _native.expect_dimensions(height, width, types)
    given = _containers.columns_of(frame, place)
    names = given.labels or []
    columns = list(given.items)
    rows = Listing([], columns[0].labels, columns[0].axis_name)

    # A frame that was read from a file without an index has its labels in its first columns.
    while len(columns) > 1 and _axes.is_default(rows.labels or []):
        if not (labels or (labels is None and _holds_labels(names[0], columns[0].items))):
            break
        name = names.pop(0)
        rows = Listing([], [str(item) for item in columns.pop(0).items], name)
        if _is_saved_index(name):
            rows.axis_name = None
        if labels:
            break
    for name in names:
        if name and _is_saved_index(name) and labels is None:
            raise ValueError(f"{place} has the column {quoted(name)}, a saved index; drop it")
    _expect_no_later_words(place, names, columns)

    row_labels = rows.labels or [str(index) for index in range(height)]
    read = [
        [
            number(item, f"{place} at row {quoted(row)}, column {quoted(name)}")
            for row, item in zip(row_labels, column.items, strict=True)
        ]
        for name, column in zip(names, columns, strict=True)
    ]
    return Table(
        place,
        [list(row) for row in zip(*read, strict=True)],
        spacings_of(item for column in columns for item in column.items),
        rows.labels,
        names,
        (rows.axis_name, given.axis_name),
    )


def _is_saved_index(name: str) -> bool:
    """Whether it is what pandas, or polars, calls an index that it reads back as a column."""
    return name.startswith("Unnamed: 0") or not name


def _count_words(items: Sequence[object]) -> int:
    """How many distinct words a column has, or 0 if it has anything else."""
    are_words = all(isinstance(item, str) and item[:1].isalpha() for item in items)
    return len(set(items)) if are_words else 0


def _holds_labels(name: str, items: Sequence[object]) -> bool:
    """Whether a first column is a saved index, or has only words."""
    # A column of `NA` is faulty payoffs, and one word alone shows nothing.
    return _is_saved_index(name) or _count_words(items) == len(items) > 1


def _expect_no_later_words(place: str, names: list[str], columns: list[Listing]) -> None:
    """Refuse a column of words among the payoffs for its likely cause, and not for one cell."""
    for name, column in zip(names, columns, strict=True):
        words = _count_words(column.items)
        if words < 2:
            continue
        if words < len(column.items):
            advice = "if the frame lists one cell to a line, pivot it to a matrix"
        else:
            advice = "if those are labels, make it the index or the first column"
        raise ValueError(f"{place} has only words in the column {quoted(name)}; {advice}")
