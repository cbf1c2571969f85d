"""Our learning algorithms, a round at a time."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Protocol, TypeAlias

from . import _arrays, _native
from ._arrays import ByName
from ._certificates import certificate_text
from ._errors import warned
from ._game import Game, native_of
from ._numbers import NumberLike, count, optional_number
from ._outputs import Record, Vector
from ._solution import Solution

Move: TypeAlias = ByName | int | str


class Learner(Protocol):
    """The row player. Any object with these two methods is one; each round calls both, in turn.

    A *move* is a list of probabilities, or one action by its index from 0 or by its name.
    """

    def next_move(self) -> Move:
        """Return this round's move."""

    def observe(self, reply: Vector, /) -> Any:
        """End the round with the opponent's probabilities."""


@dataclass(frozen=True, repr=False, kw_only=True)
class Guarantee(Record):
    """Upper bounds on averages per round, against every opponent. None where there is no bound."""

    regret: Fraction | None
    swap_regret: Fraction | None
    opponent_values: Vector | None
    """On what each type earns."""


class OurLearner:
    """What our learners share. A copy or a pickle goes on by itself from the same round."""

    _inner: _native.Learner

    @cached_property
    def game(self) -> Game:
        """The game that it plays."""
        return Game._of(self._inner.game())

    def next_move(self) -> Vector:
        """Return this round's probabilities. They do not change until a reply is observed."""
        return self._inner.next_move()

    def observe(self, reply: Move, /) -> None:
        """End the round with the opponent's move."""
        self._inner.observe(_arrays.move(reply, "reply", self.game.opponent_actions))

    def __repr__(self) -> str:
        return f"<menusmith.learn.{type(self).__name__}>"

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_inner": self._inner.save()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _inner=_native.Learner.restore(state["_inner"]))


class _Guaranteed(OurLearner):
    def guarantee(self, rounds: int) -> Guarantee:
        """Return what holds after this many rounds, whatever the opponent does."""
        return Guarantee(**self._inner.guarantee(count(rounds, "rounds", least=1)))


class Committed(_Guaranteed):
    """The algorithm that a solution, or its certificate, describes.

    The opponent names a profile with its first moves, and both follow that profile's schedule. At
    the first deviation the learner falls back, for good, on play that holds every type to its cap.

    Raises:
        Rejected: If the certificate does not hold.
    """

    def __init__(self, certificate: Solution | str | bytes, /) -> None:
        if isinstance(certificate, Solution):
            certificate = certificate.certificate
        text = certificate_text(certificate, "a Solution or JSON text")
        self._inner = warned(_native.Learner.committed(text))

    @property
    def caps(self) -> Vector:
        """The most that each type can earn in the limit."""
        return self._inner.caps()

    @property
    def deviation_round(self) -> int | None:
        """The round in which the opponent deviated, counted from 1. None if it has not."""
        return self._inner.deviation_round()

    def least_earnings(self, rounds: int) -> Vector | None:
        """Return the least that it averages against each type that does as well as by following.

        Without a spite there is no such bound, and this is None.
        """
        return self._inner.least_earnings(count(rounds, "rounds", least=1))


class Hedge(_Guaranteed):
    """Multiplicative weights, which has no regret."""

    def __init__(self, game: Game) -> None:
        self._inner = _native.Learner.hedge(native_of(game))


class RegretMatching(_Guaranteed):
    """Hart and Mas-Colell's rule: it plays each action in proportion to its positive regret."""

    def __init__(self, game: Game) -> None:
        self._inner = _native.Learner.regret_matching(native_of(game))


class BlumMansour(_Guaranteed):
    """Blum and Mansour's learner, which has no swap regret."""

    def __init__(self, game: Game) -> None:
        self._inner = _native.Learner.blum_mansour(native_of(game))


class Maximin(_Guaranteed):
    """The paper's Algorithm 2. It asks to earn a *level* from every type, and lowers it as it must.

    The level falls by `step` whenever the opponent proves it too high. By default a step is 1/100
    of the range of the learner's payoffs.
    """

    def __init__(self, game: Game, *, step: NumberLike | None = None) -> None:
        self._inner = _native.Learner.maximin(native_of(game), optional_number(step, "step"))

    @property
    def level(self) -> Fraction:
        """What it now asks to earn. That is no promise until `is_settled`."""
        return self._inner.level()

    @property
    def aborts(self) -> int:
        """How often the level has fallen."""
        return self._inner.aborts()

    @property
    def caps(self) -> Vector:
        """What each type is offered at this level."""
        return self._inner.caps()

    def is_settled(self) -> bool | None:
        """Return whether the level can never fall again. None if a bounded search cannot tell."""
        return self._inner.is_settled()


class BlackwellAbort(OurLearner):
    """Holds each type to its cap. If no algorithm can, `next_move` may raise `Aborted`."""

    def __init__(self, game: Game, caps: ByName) -> None:
        native = native_of(game)
        bounds = _arrays.vector(caps, "caps", game.type_names, "type")
        self._inner = _native.Learner.blackwell_abort(native, bounds)

    def excess_bounds(self, rounds: int) -> Vector:
        """Return how far above its cap each type can be after this many rounds with no abort."""
        return self._inner.excess_bounds(count(rounds, "rounds", least=1))
