"""The lists, arrays and frames of other packages: their items, and the labels that those bear.

None of the packages is imported here. A value can be theirs only if they are loaded already.
"""

from collections.abc import Iterable, KeysView, Sequence, ValuesView
from dataclasses import dataclass
from typing import Any

from ._numbers import imported, kind_of

LONGEST_LIST = 10_000
"""The most actions, or types, that a game can have."""
_SIGNS_OF_LABELS = ("columns", "column_names", "colnames", "index", "dims", "coords", "names")
"""Attributes under which arrays and tables keep their labels."""


@dataclass
class Listing:
    """The items along one axis."""

    items: Sequence[Any]
    labels: list[str] | None = None
    axis_name: str | None = None


def _is_of(value: object, package: str, kind: str) -> bool:
    module = imported(package)
    return module is not None and isinstance(value, getattr(module, kind))


def is_frame(value: object) -> bool:
    return _is_of(value, "pandas", "DataFrame") or _is_of(value, "polars", "DataFrame")


def is_data_array(value: object) -> bool:
    return _is_of(value, "xarray", "DataArray")


def is_listed(value: object) -> bool:
    """Whether `entries` can read it."""
    if isinstance(value, str | bytes | bytearray | memoryview):
        return False
    has_axes = hasattr(value, "__array__") and getattr(value, "ndim", 1) != 0
    return isinstance(value, Sequence | KeysView | ValuesView | Listing) or has_axes


def entries(value: Any, place: str, wanted: str) -> Sequence[Any]:
    """The items of a list or an array, without their labels. `wanted` is for the message."""
    if type(value) not in (list, tuple):
        if not is_listed(value):
            raise TypeError(f"{place} must be {wanted}, not {kind_of(value)}")
        if isinstance(value, KeysView | ValuesView):
            value = list(value)
        elif not isinstance(value, Sequence):
            value = _as_array(value)

    # An array or a range can be far larger than its memory, and a range too long for `len`.
    if len(value[: LONGEST_LIST + 1] if isinstance(value, range) else value) > LONGEST_LIST:
        size = "" if isinstance(value, range) else f": it has {len(value)}"
        raise ValueError(f"{place} is past the limit of {LONGEST_LIST} entries{size}; use fewer")
    if len(value) == 0:
        raise ValueError(f"{place} is empty")

    items: Sequence[Any] = value.tolist() if is_plain(value, 1) else value
    return items


def is_plain(value: Any, axes: int) -> bool:
    """Whether `tolist` loses nothing of this array. It gives None for a masked entry."""
    numpy = imported("numpy")
    if numpy is None or not isinstance(value, numpy.ndarray) or value.ndim != axes:
        return False
    return value.dtype.kind in "biu" or value.dtype.char == "d"


def _as_array(value: Any) -> Any:
    import numpy  # Only a value that is already an array of some package comes here.

    if type(value) is numpy.ndarray:
        return value
    if isinstance(value, numpy.ma.MaskedArray):
        return numpy.ma.MaskedArray(numpy.asarray(value.data), mask=value.mask)
    if _is_of(value, "pandas", "Series") and value.hasnans:
        # With a missing value, numpy would turn integers into floats.
        return value.to_numpy(dtype=object)
    return numpy.asarray(value)


def listing(value: Any, place: str, wanted: str) -> Listing:
    """As `entries`, with the labels. A value whose labels cannot be read is refused."""
    if type(value) in (list, tuple) or _is_of(value, "numpy", "ndarray"):
        return Listing(entries(value, place, wanted))
    if isinstance(value, Listing):
        return value
    if _is_of(value, "pandas", "Series"):
        return Listing(entries(value, place, wanted), _texts(value.index), _name_of(value.index))
    if is_data_array(value) and value.ndim > 0:
        bare = entries(value, place, wanted)
        items = bare if value.ndim == 1 else [value[index] for index in range(len(bare))]
        return Listing(items, *dimension(value, 0, place))
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return Listing(entries(value, place, wanted), list(value._fields))

    if is_listed(value) and _has_labels(value):
        raise TypeError(
            f"{place} must be {wanted}, not {kind_of(value)}, whose labels cannot be read here; "
            "convert it to pandas, or to a bare array if its order is the game's"
        )
    return Listing(entries(value, place, wanted))


def _has_labels(value: object) -> bool:
    if _is_of(value, "pandas", "Index"):
        return False
    for sign in _SIGNS_OF_LABELS:
        found = getattr(value, sign, None)
        # A tensor's names are all None until it is given some.
        is_blank = isinstance(found, tuple) and all(name is None for name in found)
        if found is not None and not callable(found) and not is_blank:
            return True
    return False


def _texts(labels: Iterable[object]) -> list[str]:
    return [str(label) for label in labels]


def _name_of(index: Any) -> str | None:
    names = [str(name) for name in index.names if name is not None]
    return ", ".join(names) or None


def dimension(array: Any, axis: int, place: str) -> tuple[list[str] | None, str]:
    """The labels and the name of one dimension of a `DataArray`."""
    name = array.dims[axis]
    along = {
        key: coordinate for key, coordinate in array.coords.items() if coordinate.dims == (name,)
    }
    if name in along:
        along = {name: along[name]}
    if len(along) > 1:
        raise ValueError(f"{place} has several coordinates along {name!r}; make one its index")
    labels = next((_texts(coordinate.values.tolist()) for coordinate in along.values()), None)
    return labels, str(name)


def own_label(row: Any) -> str | None:
    """The label that a row kept when it was taken from a frame or a `DataArray`."""
    if _is_of(row, "pandas", "Series") and row.name is not None:
        return str(row.name)
    if is_data_array(row):
        scalars = [coordinate for coordinate in row.coords.values() if coordinate.ndim == 0]
        return ", ".join(str(scalar.item()) for scalar in scalars) or None
    return None


def columns_of(frame: Any, place: str) -> Listing:
    """A frame's columns, each a `Listing`. One array for all would round or widen some."""
    if 0 in frame.shape:
        raise ValueError(f"{place} is empty")

    if _is_of(frame, "pandas", "DataFrame"):
        rows = _texts(frame.index)
        columns = [
            Listing(entries(series, place, "a column"), rows, _name_of(frame.index))
            for _, series in frame.items()
        ]
        return Listing(columns, _texts(frame.columns), _name_of(frame.columns))

    # polars has no index, and its default names are `column_0`, `column_1` and so on.
    names = list(frame.columns)
    if set(names) == {f"column_{index}" for index in range(len(names))}:
        names = [name.removeprefix("column_") for name in names]
    # With a missing value, numpy would turn integers into floats.
    bare = [series.to_list() if series.null_count() else series for series in frame.get_columns()]
    return Listing([Listing(entries(series, place, "a column")) for series in bare], names)
