"""Games with an unknown opponent, and the ways to get one."""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import cached_property
from typing import Literal, Self

from . import _build, _native, _packages, _read
from ._arrays import ArrayLike, ByName
from ._errors import warned
from ._numbers import choice, count, kind_of, optional_switch, switch
from ._outputs import Frozen, Matrix, Vector, printable

_FAMILIES = ("uniform", "rivals", "ties", "pricing")


class Game(Frozen):
    """The learner's payoffs, the opponent's possible payoffs (its *types*), and a prior over those.

    A matrix is nested lists, a numpy array, a pandas or polars frame, or an xarray `DataArray`.
    Its rows are the learner's actions. Labels name the actions and the types, and everything that
    has labels is matched by them.

    A number is an `int`, a `Fraction`, a `Decimal`, a string such as `"21/10"`, or a float, which
    is read as the shortest decimal that gives it back: 0.1 is 1/10.

    A game never changes, and can be pickled.

    Args:
        learner: The learner's matrix.
        payoffs: A matrix for each type, in a list, or in a dict by the types' names. One matrix
            alone is one type.
        prior: Each type's probability. By default they are equal.
        rewards: For each type, what the learner earns against it, or None where that is `learner`.
            Regret is always measured on `learner`.
        title: The game's name.
        learner_actions: The names of the rows.
        opponent_actions: The names of the columns.
        type_names: The names of the types.
        normalize_prior: Scales a prior that does not sum to 1. Floats that miss 1 only by
            rounding are always scaled.
        labels: Whether the first column of a frame with no index holds the names of the rows.
        totals: Whether each matrix ends in a row or a column of totals, to be left out.
        round_floats: Whether floats like 0.30000000000000004 become the simple fractions that they
            are near. By default they stay, and a tie that they break draws a `ReadingWarning`.
        transposed: Whether a matrix whose axes are named the other way round is turned to match.
            By default it is, with a `ReadingWarning` if both players have the same actions. Give
            False for a symmetric game, `Game(A, [A.T])`.

    Raises:
        ValueError: If a number is missing or not finite, or a size is wrong. It names the place.
        TypeError: If something else stands where a number or a list should.
    """

    _inner: _native.Game

    def __init__(
        self,
        learner: ArrayLike,
        payoffs: ByName,
        prior: ByName | None = None,
        *,
        rewards: ByName | None = None,
        title: str | None = None,
        learner_actions: ArrayLike | None = None,
        opponent_actions: ArrayLike | None = None,
        type_names: ArrayLike | None = None,
        normalize_prior: bool = False,
        labels: bool | None = None,
        totals: bool | None = None,
        round_floats: bool | None = None,
        transposed: bool | None = None,
    ) -> None:
        names = _build.Names(
            _build.title(title),
            _build.names(learner_actions, "learner_actions"),
            _build.names(opponent_actions, "opponent_actions"),
            _build.names(type_names, "type_names"),
        )
        hints = _read.Hints(
            labels=optional_switch(labels, "labels"),
            totals=optional_switch(totals, "totals"),
            round_floats=optional_switch(round_floats, "round_floats"),
        )
        turn = optional_switch(transposed, "transposed")
        game = _build.game(learner, payoffs, rewards, names, hints, turn)
        if prior is not None:
            game = game.with_prior(_build.prior(game, prior, "prior", normalize_prior))
        self._inner = game

    @classmethod
    def _of(cls, native: _native.Game, prior: ByName | None = None) -> Self:
        game = cls.__new__(cls)
        game._inner = native
        return game if prior is None else game.with_prior(prior)

    @classmethod
    def from_json(
        cls, text: str, *, normalize_prior: bool = False, round_floats: bool | None = None
    ) -> Self:
        """Read the text of a JSON game file."""
        if not isinstance(text, str):
            raise TypeError(f"text must be a str, not {kind_of(text)}; menusmith.read opens a file")
        hints = _read.Hints(
            normalize_prior=switch(normalize_prior, "normalize_prior"),
            format="json",
            round_floats=optional_switch(round_floats, "round_floats"),
        )
        return cls._of(warned(_native.read_texts([("the text", text)], hints)))

    @classmethod
    def from_nashpy(
        cls,
        *games: object,
        prior: ByName | None = None,
        learner_player: int = 1,
        round_floats: bool | None = None,
    ) -> Self:
        """Make each `nashpy.Game` a type. `learner_player=2` makes the column player the learner.

        If the learner's payoffs differ between them, each type keeps its own, with a warning.
        """
        return cls._of(
            _packages.from_nashpy(games, _read.for_pairs(learner_player, round_floats)), prior
        )

    @classmethod
    def from_gambit(
        cls,
        *games: object,
        prior: ByName | None = None,
        learner_player: int = 1,
        round_floats: bool | None = None,
    ) -> Self:
        """As `from_nashpy`, for two-player games of pygambit. Labels are matched by name."""
        return cls._of(
            _packages.from_gambit(games, _read.for_pairs(learner_player, round_floats)), prior
        )

    @classmethod
    def from_open_spiel(
        cls,
        *games: object,
        prior: ByName | None = None,
        learner_player: int = 1,
        round_floats: bool | None = None,
    ) -> Self:
        """As `from_gambit`, for games of OpenSpiel in which two players move once, together."""
        return cls._of(
            _packages.from_open_spiel(games, _read.for_pairs(learner_player, round_floats)), prior
        )

    def with_prior(self, prior: ByName, *, normalize_prior: bool = False) -> Self:
        """Return the same game under another prior."""
        weights = _build.prior(self._inner, prior, "prior", normalize_prior)
        return self._of(self._inner.with_prior(weights))

    def to_json(self) -> str:
        """Return the text of a JSON game file, which every later release can read."""
        return self._inner.to_json()

    @property
    def shape(self) -> tuple[int, int, int]:
        """The numbers of the learner's actions, the opponent's actions, and the types."""
        return self._inner.shape()

    @cached_property
    def learner(self) -> Matrix:
        """The learner's matrix, on which regret is measured."""
        return self._inner.learner()

    @cached_property
    def payoffs(self) -> tuple[Matrix, ...]:
        """Each type's own payoffs."""
        return self._inner.payoffs()

    @cached_property
    def rewards(self) -> tuple[Matrix, ...]:
        """What the learner earns against each type."""
        return self._inner.rewards()

    @cached_property
    def prior(self) -> Vector:
        """Each type's probability."""
        return self._inner.prior()

    @property
    def title(self) -> str | None:
        """The game's name, if it has one."""
        return self._inner.title()

    @cached_property
    def has_ties(self) -> bool:
        """Whether some action of the learner is a best response to a mix, yet never the only one.

        Several of the paper's statements need the learner to have no ties.
        """
        return self._inner.has_ties()

    @cached_property
    def learner_actions(self) -> tuple[str, ...]:
        """The names of the rows. Without labels they are "1", "2" and so on."""
        return tuple(self._inner.learner_actions())

    @cached_property
    def opponent_actions(self) -> tuple[str, ...]:
        """The names of the columns. Without labels they are "1", "2" and so on."""
        return tuple(self._inner.opponent_actions())

    @cached_property
    def type_names(self) -> tuple[str, ...]:
        """The names of the types. Without labels they are "type 1", "type 2" and so on."""
        return tuple(self._inner.type_names())

    def __eq__(self, other: object) -> bool:
        return self._inner == other._inner if isinstance(other, Game) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._inner)

    def __repr__(self) -> str:
        return printable(f"<menusmith.Game: {self._inner.heading()}>")

    def __getstate__(self) -> str:
        return self._inner.save()

    def __setstate__(self, state: str) -> None:
        self._inner = _native.Game.restore(state)


def native_of(game: object) -> _native.Game:
    """Read the argument `game`."""
    if not isinstance(game, Game):
        raise TypeError(f"game must be a menusmith.Game, not {kind_of(game)}")
    return game._inner


def read(
    *paths: str | os.PathLike[str],
    prior: ByName | None = None,
    learner_player: int = 1,
    normalize_prior: bool = False,
    zero_sum: bool = False,
    format: Literal["json", "nfg", "lrsnash", "gamut", "table", "csv"] | None = None,
    header: bool | None = None,
    labels: bool | None = None,
    totals: bool | None = None,
    cells: Literal["numbers", "pairs"] | None = None,
    round_floats: bool | None = None,
) -> Game:
    """Read one game from files: JSON, Gambit, GAMUT, lrsnash, tables or a workbook.

    A file that holds both players' payoffs is one type. Of files with one matrix each, the first is
    the learner's. Every guess draws a `ReadingWarning`, which names the keyword that settles it.

    Args:
        paths: The files. Their format is recognised by their content.
        prior: Replaces the files' prior.
        learner_player: 2 makes the column player the learner.
        normalize_prior: Scales a prior that does not sum to 1.
        zero_sum: Takes one matrix as the whole game.
        format: Reads every file in this format.
        header: Whether the first row of a table holds names.
        labels: Whether its first column does.
        totals: Whether it ends in a row or a column of totals, to be left out.
        cells: Whether a cell such as `3,1` is one number or two.
        round_floats: Whether payoffs like 0.30000000000000004 are rounded to simple fractions.

    Raises:
        ValueError: If a file cannot be read, or they are not one game. It names the place.
        FileNotFoundError: If a file does not exist. That error is a `ValueError` too.
    """
    hints = _read.Hints(
        second_player_learns=_read.is_second(learner_player),
        normalize_prior=switch(normalize_prior, "normalize_prior"),
        zero_sum=switch(zero_sum, "zero_sum"),
        format=None if format is None else choice(format, "format", _read.FORMATS),
        header=optional_switch(header, "header"),
        labels=optional_switch(labels, "labels"),
        totals=optional_switch(totals, "totals"),
        cells=None if cells is None else choice(cells, "cells", _read.CELLS),
        round_floats=optional_switch(round_floats, "round_floats"),
    )
    game = Game._of(warned(_native.read_files(_paths(paths), hints)))
    return game if prior is None else game.with_prior(prior, normalize_prior=normalize_prior)


def _paths(paths: Sequence[object]) -> list[str]:
    names = []
    for index, path in enumerate(paths):
        if not isinstance(path, str | bytes | os.PathLike):
            raise TypeError(f"paths[{index}] must be a path, not {kind_of(path)}")
        names.append(os.fsdecode(path))
    return names


def generate(
    family: Literal["uniform", "rivals", "ties", "pricing"],
    rows: int,
    columns: int,
    types: int,
    seed: int,
) -> Game:
    """Make the game that `menusmith generate` prints. Its types are equally likely.

    Args:
        family: `"uniform"` has independent payoffs. In `"rivals"` each type's are the learner's
            negated, plus noise. `"ties"` has only -1, 0 and 1. `"pricing"` is a price war.
        rows: The number of the learner's actions.
        columns: The number of the opponent's actions.
        types: The number of types.
        seed: The same seed gives the same game on every platform.
    """
    native = _native.generate(
        choice(family, "family", _FAMILIES),
        count(rows, "rows"),
        count(columns, "columns"),
        count(types, "types"),
        count(seed, "seed"),
    )
    return Game._of(native)
