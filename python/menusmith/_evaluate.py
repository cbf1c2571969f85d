"""What a menu gives each type, and what that leaves the learner."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from . import _native
from ._arrays import ByName
from ._errors import warned
from ._game import Game, native_of
from ._menu import Menu
from ._numbers import NumberLike, kind_of, number
from ._outputs import Matrix, Record, Status, framed, printable
from ._settings import Aim
from ._watch import ProgressLike, Watch


@dataclass(frozen=True, repr=False, kw_only=True)
class Takings(Record):
    """What one type gets from a menu, and what the learner earns against it."""

    opponent_value: Fraction
    """The most that the type can get. If the menu is not known exactly, this is a lower bound."""
    opponent_value_at_most: Fraction
    """An upper bound on the same. It is equal if the menu is known exactly."""
    least: Fraction
    """The least that the learner earns among the profiles that the type may take."""
    most: Fraction
    """The most that it earns among them."""
    least_profile: Matrix = field(repr=False)
    """A profile that gives `least`. If the menu is not known exactly, it may not be on offer."""
    most_profile: Matrix = field(repr=False)
    """The same for `most`."""


@dataclass(frozen=True, repr=False, kw_only=True)
class Evaluation(Record):
    """What `evaluate` found. It has no certificate. Printing it gives what the command prints."""

    least: Fraction
    """The objective if each type takes the learner's worst of the profiles that it may."""
    most: Fraction
    """The objective if each type takes the learner's best of them."""
    exact: bool
    """False if each `least` is only a lower bound, and each `most` an upper one."""
    known_valid: bool
    """False if nothing shows that an algorithm can offer the menu. `validity` can test that."""
    status: Status
    """`"complete"`, or why the work ended early."""
    types: tuple[Takings | None, ...] = field(repr=False)
    """One for each type. It is None if the time limit came first."""
    _text: str = field(repr=False)
    _page: str = field(repr=False)
    _latex: str = field(repr=False)
    _latex_table: str = field(repr=False)

    def report(self) -> str:
        """Return an HTML page that needs no network."""
        return self._page

    def latex(self) -> str:
        """Return the game and the evaluation as LaTeX tables."""
        return self._latex

    def latex_table(self) -> str:
        """Return the answer as one LaTeX `tabular`, with no prose around it."""
        return self._latex_table

    def __str__(self) -> str:
        return printable(self._text)

    def _repr_html_(self) -> str:
        return framed(self._page)


def evaluate(
    game: Game,
    menu: Menu,
    *,
    slack: NumberLike = 0,
    objective: Literal["expected", "maximin"] = "expected",
    prior: ByName | None = None,
    normalize_prior: bool = False,
    time_limit: NumberLike | None = None,
    progress: ProgressLike = False,
) -> Evaluation:
    """Find what each type gets from a menu, and the least and the most that the learner earns.

    The game may have other types than the one that the menu was made for. A type may take any
    profile that pays it within `slack` of its best. The other keywords are those of `solve`.

    Raises:
        ValueError: If the menu is empty or does not fit the game, or the slack is negative.
        TimeoutError: If the time limit comes before any type is done.
    """
    native = native_of(game)
    if not isinstance(menu, Menu):
        raise TypeError(f"menu must be a Menu, such as solution.played_menu, not {kind_of(menu)}")
    aim = Aim.of(native, objective, prior, normalize_prior)
    with Watch(time_limit, progress) as watch:
        found = _native.evaluate(native, menu._inner, aim, number(slack, "slack"), watch)

    fields = warned(found)
    types = (None if each["least"] is None else Takings._of(each) for each in fields["types"])
    return Evaluation._of(fields, types=tuple(types))
