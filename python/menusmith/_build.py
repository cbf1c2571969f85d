"""From the arguments of `Game` to the native game."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from . import _arrays, _containers, _native
from ._axes import Axis
from ._errors import at, reading_warning, warn, warned
from ._numbers import counted, kind_of, switch
from ._read import Hints
from ._tables import Table, table

_OTHER_GAMES = {"nashpy": "from_nashpy", "pygambit": "from_gambit", "pyspiel": "from_open_spiel"}


@dataclass
class Names:
    """What a game and its parts are called. None leaves them unnamed."""

    title: str | None
    learner_actions: list[str] | None
    opponent_actions: list[str] | None
    types: list[str] | None


def names(value: object, place: str) -> list[str] | None:
    if value is None:
        return None
    return [str(name) for name in _containers.entries(value, place, "a list of names")]


def title(value: object) -> str | None:
    if value is None or isinstance(value, str):
        return value
    raise TypeError(f"title must be a str, not {kind_of(value)}")


def game(
    learner: object,
    payoffs: object,
    rewards: object,
    given: Names,
    hints: Hints,
    transposed: bool | None,
) -> _native.Game:
    """The game, with a uniform prior."""
    if method := _OTHER_GAMES.get(kind_of(learner).partition(".")[0]):
        raise TypeError(f"learner must be a matrix; Game.{method} reads a {kind_of(learner)}")

    by_type, type_names = _by_type(_types_first(payoffs, learner), given.types)
    types = len(by_type)
    placed = [("learner", learner), *by_type]
    earned: Sequence[object] = [None] * types
    if rewards is not None:
        known = type_names or [f"type {index + 1}" for index in range(types)]
        earned = _arrays.in_order(_types_first(rewards, learner), "rewards", known, "type")
        placed += [
            (f"rewards[{index}]", each) for index, each in enumerate(earned) if each is not None
        ]

    tables = [table(matrix, place, types, hints.labels) for place, matrix in placed]
    tables = _facing_alike(tables, transposed)
    for each in tables:
        each.expect_like(tables[0])
    _expect_count(given.learner_actions, "learner_actions", tables[0].shape[0], "row")
    _expect_count(given.opponent_actions, "opponent_actions", tables[0].shape[1], "column")

    rows = Axis.of("row", given.learner_actions, (each.row_labels for each in tables))
    columns = Axis.of("column", given.opponent_actions, (each.column_labels for each in tables))
    matrices = iter([each.ordered(rows, columns) for each in tables])
    native = _native.Game(
        next(matrices),
        [next(matrices) for _ in by_type],
        [None if each is None else next(matrices) for each in earned],
        Names(
            given.title,
            given.learner_actions or rows.names(),
            given.opponent_actions or columns.names(),
            type_names,
        ),
    )
    return _reviewed(native, tables, hints)


def _reviewed(game: _native.Game, tables: Sequence[Table], hints: Hints) -> _native.Game:
    """Put the game through the doubts that files are."""
    spacings = list(set().union(*(each.spacings for each in tables)))
    has_labels = any(each.row_labels or each.column_labels for each in tables)
    if not (has_labels or spacings or hints.totals):
        return game

    if not has_labels:
        # A bare array holds only payoffs, and a sweep would meet sums by chance.
        hints = Hints(labels=False, totals=bool(hints.totals), round_floats=hints.round_floats)
    return warned(_native.review(game, spacings, hints))


def _facing_alike(tables: list[Table], transposed: bool | None) -> list[Table]:
    """Turn each table as the first is whose axes have names. `transposed` is `Game`'s keyword."""
    model = next((each for each in tables if any(each.axis_names)), None)
    if model is None or transposed is False:
        return tables

    crosswise = (each for each in tables if each.is_crosswise(model) and each.may_be_symmetric())
    if transposed is None and (doubtful := next(crosswise, None)):
        message = (
            f"{doubtful.place} has the axes of {model.place} the other way round, and was turned "
            "to match; if it is a symmetric game's transpose, give transposed=False, and if "
            "turning it is right, transposed=True"
        )
        warn([reading_warning(message, doubtful.place, ("transposed=False", "transposed=True"))])

    tables = [each.transposed() if each.is_crosswise(model) else each for each in tables]
    if doubtful := next((each for each in tables if each.may_be_transposed(model)), None):
        message = (
            f"the axes of {doubtful.place} are named {doubtful.axis_names}, but those of "
            f"{model.place} {model.axis_names}; its rows were read as the learner's actions, "
            "and giving both the same names settles that"
        )
        warn([reading_warning(message, doubtful.place, ())])
    return tables


def _types_first(matrices: Any, learner: Any) -> object:
    """Of a `DataArray`'s three dimensions, the types' is the one that the learner's table lacks."""
    if not _containers.is_data_array(matrices) or matrices.ndim != 3:
        return matrices

    if set(matrices.dims) == {"dim_0", "dim_1", "dim_2"}:
        # Each array counts its default names from 0, so the matrices' own are one too high.
        matrices = matrices.rename(dim_0="type").rename(dim_1="dim_0").rename(dim_2="dim_1")

    taken = table(learner, "learner", 1).axis_names
    others = [name for name in matrices.dims if str(name) not in taken]
    if len(others) > 1:
        others = [name for name in matrices.dims if str(name).lower() in ("type", "types")]
    return matrices.transpose(*others[:1], ...)


def _by_type(
    payoffs: Any, type_names: list[str] | None
) -> tuple[list[tuple[str, object]], list[str] | None]:
    """Each type's matrix after its place, and the types' names."""
    if isinstance(payoffs, Mapping):
        labels: list[str] | None = [str(name) for name in payoffs]
        type_names = type_names or labels
    elif _arrays.depth(payoffs, "payoffs", most=3) == 2:
        _expect_count(type_names, "type_names", 1, "type")
        return [("payoffs", payoffs)], type_names
    else:
        payoffs = _containers.listing(payoffs, "payoffs", "a list of matrices")
        _expect_count(type_names, "type_names", len(payoffs.items), "type")
        labels = payoffs.labels
        type_names = type_names or Axis("type", labels).names()

    if labels is None or type_names is None:
        return [(f"payoffs[{index}]", each) for index, each in enumerate(payoffs.items)], type_names
    matrices = _arrays.in_order(payoffs, "payoffs", type_names, "type")
    places = [f"payoffs[{name!r}]" for name in type_names]
    return list(zip(places, matrices, strict=True)), type_names


def _expect_count(given: list[str] | None, place: str, wanted: int, noun: str) -> None:
    if given is not None and len(given) != wanted:
        found = counted(len(given), "name")
        raise ValueError(f"{place} has {found}, but the game has {counted(wanted, noun)}")


def prior(game: _native.Game, value: object, place: str, normalize: object) -> tuple[Fraction, ...]:
    """Read a prior over the game's types."""
    may_scale = switch(normalize, "normalize_prior")
    weights = _arrays.weights(value, place, game.type_names(), "type")
    with at(place):
        return game.read_prior(weights, may_scale)
