"""The games of Nashpy, pygambit and OpenSpiel. None of those packages is imported here."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from . import _native, _tables
from ._errors import warned
from ._numbers import Plain, kind_of
from ._read import Hints


@dataclass
class Bimatrix:
    """Both players' payoffs, with the first player's actions as rows."""

    place: str
    first: list[list[Plain]]
    second: list[list[Plain]]
    rows: list[str] | None = None
    columns: list[str] | None = None


def _placed(games: Sequence[Any], sign: str, wanted: str) -> list[tuple[str, Any]]:
    """Each game after its place. A game of the `wanted` kind has the attribute `sign`."""
    if not games:
        raise TypeError(f"give one {wanted} for each type")

    placed = [(f"games[{index}]", game) for index, game in enumerate(games)]
    for place, game in placed:
        if not hasattr(game, sign):
            raise TypeError(f"{place} must be a {wanted}, not {kind_of(game)}")
    return placed


def _bimatrix(place: str, matrices: Sequence[object], types: int) -> Bimatrix:
    first, second = (
        _tables.table(matrix, f"{place}, player {player}'s payoffs", types).rows
        for player, matrix in enumerate(matrices, start=1)
    )
    return Bimatrix(place, first, second)


def from_nashpy(games: Sequence[Any], hints: Hints) -> _native.Game:
    placed = _placed(games, "payoff_matrices", "nashpy.Game")
    read = [_bimatrix(place, game.payoff_matrices, len(games)) for place, game in placed]
    return warned(_native.assemble(read, hints))


def from_gambit(games: Sequence[Any], hints: Hints) -> _native.Game:
    # Gambit's own text keeps its exact numbers and its labels, and is stable between its releases.
    texts = [(place, game.to_nfg()) for place, game in _placed(games, "to_nfg", "pygambit game")]
    return warned(_native.read_texts(texts, replace(hints, format="nfg")))


def from_open_spiel(games: Sequence[Any], hints: Hints) -> _native.Game:
    placed = _placed(games, "new_initial_state", "pyspiel game")
    read = [_one_shot(place, game, len(games)) for place, game in placed]
    return warned(_native.assemble(read, hints))


def _one_shot(place: str, game: Any, types: int) -> Bimatrix:
    """Plays each pair of actions, so that a game need not be a `MatrixGame`."""
    if game.num_players() != 2:
        raise ValueError(f"{place} has {game.num_players()} players, not 2")
    not_one_shot = ValueError(
        f"{place} is not one move by both players at once; "
        "pyspiel.extensive_to_matrix_game turns a small sequential game into one"
    )
    start = game.new_initial_state()
    if not start.is_simultaneous_node():
        raise not_one_shot

    def returns(row: int, column: int) -> Any:
        state = start.clone()
        state.apply_actions([row, column])
        if not state.is_terminal():
            raise not_one_shot
        return state.returns()

    rows = start.legal_actions(0)
    columns = start.legal_actions(1)
    _native.expect_dimensions(len(rows), len(columns), types)
    outcomes = [[returns(row, column) for column in columns] for row in rows]
    matrices = [[[pair[player] for pair in row] for row in outcomes] for player in (0, 1)]

    bimatrix = _bimatrix(place, matrices, types)
    bimatrix.rows = [start.action_to_string(0, row) for row in rows]
    bimatrix.columns = [start.action_to_string(1, column) for column in columns]
    return bimatrix
