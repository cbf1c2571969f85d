"""From the arguments of `Game` to the native game."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from . import _arrays, _native
from ._errors import at
from ._labels import Axis
from ._numbers import counted, kind_of, switch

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
    return [str(name) for name in _arrays.entries(value, place, "a list of names")]


def title(value: object) -> str | None:
    if value is None or isinstance(value, str):
        return value
    raise TypeError(f"title must be a str, not {kind_of(value)}")


def game(learner: object, payoffs: object, rewards: object, given: Names) -> _native.Game:
    """The game, with a uniform prior."""
    if method := _OTHER_GAMES.get(kind_of(learner).partition(".")[0]):
        raise TypeError(f"learner must be a matrix; Game.{method} reads a {kind_of(learner)}")

    by_type, type_names = _by_type(payoffs, given.types)
    types = len(by_type)
    first = _arrays.table(learner, "learner", types)
    own = [_arrays.table(payoff, place, types) for place, payoff in by_type]
    earned = _rewards(rewards, type_names or [f"type {index + 1}" for index in range(types)])

    tables = [first, *own, *filter(None, earned)]
    for table in tables:
        table.expect_like(first)
    _expect_count(given.learner_actions, "learner_actions", first.shape[0], "row")
    _expect_count(given.opponent_actions, "opponent_actions", first.shape[1], "column")

    rows = Axis.of("row", given.learner_actions, (table.row_labels for table in tables))
    columns = Axis.of("column", given.opponent_actions, (table.column_labels for table in tables))
    return _native.Game(
        first.ordered(rows, columns),
        [table.ordered(rows, columns) for table in own],
        [table.ordered(rows, columns) if table else None for table in earned],
        Names(
            given.title,
            given.learner_actions or rows.names(),
            given.opponent_actions or columns.names(),
            type_names,
        ),
    )


def _by_type(
    payoffs: Any, type_names: list[str] | None
) -> tuple[list[tuple[str, object]], list[str] | None]:
    """Each type's matrix after its place, and the types' names."""
    if isinstance(payoffs, Mapping):
        type_names = type_names or [str(name) for name in payoffs]
        matrices = _arrays.in_order(payoffs, "payoffs", type_names, "type")
        places = [f"payoffs[{name!r}]" for name in type_names]
    elif _arrays.depth(payoffs, "payoffs", most=3) == 2:
        matrices = [payoffs]
        places = ["payoffs"]
    else:
        matrices = _arrays.entries(payoffs, "payoffs", "a list of matrices")
        places = [f"payoffs[{index}]" for index in range(len(matrices))]

    _expect_count(type_names, "type_names", len(matrices), "type")
    return list(zip(places, matrices, strict=True)), type_names


def _rewards(rewards: object, type_names: Sequence[str]) -> list[_arrays.Table | None]:
    types = len(type_names)
    if rewards is None:
        return [None] * types
    matrices = enumerate(_arrays.in_order(rewards, "rewards", type_names, "type"))
    return [
        None if matrix is None else _arrays.table(matrix, f"rewards[{index}]", types)
        for index, matrix in matrices
    ]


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
