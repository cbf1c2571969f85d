"""Menus: convex sets of profiles, from which an opponent picks."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from . import _arrays, _containers, _native, _tables
from ._arrays import ArrayLike
from ._axes import Axis
from ._certificates import certificate_text
from ._errors import at, warned
from ._game import Game, native_of
from ._numbers import NumberLike, Plain, choice, kind_of, number, switch
from ._outputs import Frozen

MenuKind: TypeAlias = (
    Literal["no-regret"]
    | Literal["no-swap-regret"]
    | Literal["played"]
    | Literal["largest"]
    | Literal["around-no-swap-regret"]
    | Literal["given"]
)
_Recipe: TypeAlias = tuple[Callable[..., "Menu"], tuple[Any, ...]]
_BETWEEN = "this menu is only known to lie between two others"


class Menu(Frozen):
    """A convex set of profiles, for `evaluate`. A profile says how often each cell is played.

    `Solution.played_menu` gives one, and so do the methods here. It can be pickled.
    """

    _inner: _native.Menu
    _recipe: _Recipe
    """A call that makes it again."""

    def __init__(self) -> None:
        raise TypeError("a Menu is made by one of its class methods, such as Menu.no_regret")

    @classmethod
    def _of(cls, native: _native.Menu, make: Callable[..., Menu], *arguments: object) -> Menu:
        menu = cls.__new__(cls)
        menu._inner = native
        menu._recipe = make, arguments
        return menu

    @classmethod
    def no_regret(cls, game: Game) -> Menu:
        """Return the paper's M_NR: every profile on which the learner has no regret."""
        return cls._of(_native.Menu.no_regret(native_of(game)), cls.no_regret, game)

    @classmethod
    def no_swap_regret(cls, game: Game) -> Menu:
        """Return the paper's M_NSR: every profile on which the learner has no swap regret."""
        return cls.from_vertices(game, [], "no-swap-regret")

    @classmethod
    def from_half_spaces(
        cls, game: Game, half_spaces: Sequence[tuple[ArrayLike, NumberLike]]
    ) -> Menu:
        """Return the profiles whose value under each matrix is at most the bound beside it."""
        pairs = []
        for index, pair in enumerate(_items(half_spaces, "half_spaces", "a list of pairs")):
            place = f"half_spaces[{index}]"
            if not isinstance(pair, tuple | list) or len(pair) != 2:
                raise TypeError(f"{place} must be a pair: a matrix, and its bound")
            pairs.append((_matrix(game, pair[0], f"{place}[0]"), number(pair[1], f"{place}[1]")))
        native = _native.Menu.of_half_spaces(native_of(game), pairs)
        return cls._of(native, cls.from_half_spaces, game, pairs)

    @classmethod
    def from_vertices(
        cls, game: Game, vertices: ArrayLike, including: Literal["no-swap-regret"] | None = None
    ) -> Menu:
        """Return the convex hull of some profiles, and of M_NSR if that is included."""
        given = enumerate(_items(vertices, "vertices", "a list of profiles"))
        profiles = [_profile(game, vertex, f"vertices[{index}]") for index, vertex in given]
        if including is None:
            native = _native.Menu.hull(native_of(game), profiles)
        else:
            choice(including, "including", ("no-swap-regret",))
            native = _native.Menu.around_no_swap_regret(native_of(game), profiles)
        return cls._of(native, cls.from_vertices, game, profiles, including)

    @classmethod
    def from_certificate(cls, certificate: str | bytes, largest: bool = False) -> Menu:
        """Check a certificate of `solve`, and return the menu that its learner plays.

        With `largest`, return the largest menu of its class under its caps instead.
        """
        text = certificate_text(certificate)
        native = warned(_native.Menu.of_certificate(text, switch(largest, "largest")))
        return cls._of(native, cls.from_certificate, text, largest)

    @classmethod
    def from_json(cls, game: Game, text: str) -> Menu:
        """Read the text of a menu file, as `menusmith evaluate --menu` does."""
        if not isinstance(text, str):
            raise TypeError(f"text must be JSON text, not {kind_of(text)}")
        return cls._of(_native.Menu.of_json(native_of(game), text), cls.from_json, game, text)

    @property
    def kind(self) -> MenuKind:
        """Where it comes from. Only a `"given"` one may be a menu that no algorithm offers."""
        return self._inner.kind()

    @property
    def exact(self) -> bool:
        """False if it is only known to lie between two menus, so that `evaluate` gives bounds."""
        return self._inner.exact()

    @property
    def inner(self) -> Menu:
        """A menu that is known exactly, and that this one holds. If this one is `exact`, itself."""
        return self if self.exact else self._of(self._inner.inner(), getattr, self, "inner")

    @property
    def outer(self) -> Menu:
        """A menu that is known exactly, and that holds this one. If this one is `exact`, itself."""
        return self if self.exact else self._of(self._inner.outer(), getattr, self, "outer")

    def outline(self, across: ArrayLike, up: ArrayLike) -> tuple[tuple[Fraction, Fraction], ...]:
        """Return the corners of the menu's shadow: what its profiles pay under two matrices.

        They go anticlockwise from the lowest of the leftmost. A segment has two, and a point one.

        Raises:
            ValueError: If the menu is empty or not `exact`, or a matrix does not fit it.
        """
        if not self.exact:
            raise ValueError(f"{_BETWEEN}; take the outline of its `inner` and of its `outer`")
        game = Game._of(self._inner.game())
        return self._inner.outline(_matrix(game, across, "across"), _matrix(game, up, "up"))

    def contains(self, profile: ArrayLike) -> bool:
        """Return whether the menu holds a profile. The test is exact, so floats may just miss.

        Raises:
            ValueError: If it is no profile of the game, or lies between `inner` and `outer`.
        """
        verdict = self._inner.contains(_profile(Game._of(self._inner.game()), profile, "profile"))
        if verdict is None:
            raise ValueError(f"{_BETWEEN}; the profile is in its `outer`, and not in its `inner`")
        return verdict

    def __repr__(self) -> str:
        return f"Menu(kind={self.kind!r}, exact={self.exact})"

    def __eq__(self, other: object) -> bool:
        return self._inner == other._inner if isinstance(other, Menu) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._inner)

    def __reduce__(self) -> _Recipe:
        return self._recipe


def _items(value: object, place: str, wanted: str) -> Sequence[Any]:
    """The items of a list, which may be empty."""
    if isinstance(value, list | tuple) and not value:
        return []
    return _containers.listing(value, place, wanted).items


def _in_game_order(game: Game, table: _tables.Table) -> list[list[Plain]]:
    rows, columns, _ = native_of(game).shape()
    if table.shape != (rows, columns):
        size = "{} × {}".format(*table.shape)
        raise ValueError(f"{table.place} is {size}, but the game is {rows} × {columns}")
    return table.ordered(
        Axis("row", list(game.learner_actions)), Axis("column", list(game.opponent_actions))
    )


def _matrix(game: Game, value: object, place: str) -> list[list[Plain]]:
    return _in_game_order(game, _tables.table(value, place, types=1))


def _profile(game: Game, value: object, place: str) -> list[Sequence[Fraction]]:
    """Read a matrix of probabilities. Floats are scaled to sum to 1, as in a prior."""
    table = _tables.table(value, place, types=1)
    rows = _in_game_order(game, table)
    shares = _arrays.nearly_one([share for row in rows for share in row], table.spacings)
    with at(place):
        exact = _native.distribution(shares)
    width = len(rows[0])
    return [exact[start : start + width] for start in range(0, len(exact), width)]
