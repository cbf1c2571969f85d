"""Our opponents, a round at a time."""

from __future__ import annotations

from typing import Any, Protocol

from . import _arrays, _native
from ._errors import warn
from ._game import Game, native_of
from ._learners import BlackwellAbort, Committed, Move, OurLearner
from ._numbers import count, kind_of, position
from ._outputs import Vector


class Opponent(Protocol):
    """The column player. Any object with this method is one."""

    def reply(self, learner_move: Vector, /) -> Move:
        """Return this round's move. It knows the learner's algorithm, and so its probabilities."""


class OurOpponent:
    """What our opponents share. A copy or a pickle goes on by itself from the same round."""

    _inner: _native.Opponent
    _game: Game

    def reply(self, learner_move: Move, /) -> Vector:
        """Return this round's probabilities, and go on to the next round."""
        mix = _arrays.move(learner_move, "learner_move", self._game.learner_actions)
        return self._inner.reply(mix)

    def __repr__(self) -> str:
        return f"<menusmith.learn.{type(self).__name__}>"

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_inner": self._inner.save()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _inner=_native.Opponent.restore(state["_inner"]))


def _type_index(game: Game, which: object) -> int:
    return position(which, "type", game.type_names, "type")


def _responder(learner: OurLearner, which: object, rounds: object) -> _native.Opponent:
    if not isinstance(learner, OurLearner) or isinstance(learner, BlackwellAbort):
        raise TypeError(f"no response is known to a learner of the kind {kind_of(learner)}")
    if rounds is None and not isinstance(learner, Committed):
        raise TypeError(f"give rounds, on which the response to {type(learner).__name__} depends")

    index = _type_index(learner.game, which)
    length = 0 if rounds is None else count(rounds, "rounds", least=1)
    responder = _native.Opponent.responder(learner._inner, index, length)
    warn([responder.warning()])
    return responder


class BestResponder(OurOpponent):
    """What the paper expects a type to play against one of our learners, as that now stands.

    Against `Committed` it names its own profile and follows the schedule. Against `Maximin` it
    first forces the level down. Against the others it repeats one mix near its Stackelberg
    strategy, though in some games a changing mix earns more from `Hedge` and `RegretMatching`.

    Args:
        learner: The learner that it will play.
        type: Its type, by index from 0 or by name.
        rounds: The length of the play. Only `Committed` needs none.
    """

    def __init__(self, learner: OurLearner, type: int | str, *, rounds: int | None = None) -> None:
        self._inner = _responder(learner, type, rounds)
        self._game = learner.game


class Defector(OurOpponent):
    """Plays as a `BestResponder` for `after` rounds, and then takes what pays most each round."""

    def __init__(
        self, learner: OurLearner, type: int | str, *, after: int, rounds: int | None = None
    ) -> None:
        responder = _responder(learner, type, rounds)
        self._game = learner.game
        index = _type_index(self._game, type)
        self._inner = responder.defecting(native_of(self._game), index, count(after, "after"))


class Exploiter(OurOpponent):
    """Plays a type's best phases against a mean-based learner, as `menusmith.exploit` finds them.

    It stretches them over `rounds` rounds, and takes no notice of the learner's moves.
    """

    def __init__(
        self, game: Game, type: int | str, *, rounds: int, phases: int = _native.DEFAULT_PHASES
    ) -> None:
        self._inner = _native.Opponent.exploiting(
            native_of(game),
            _type_index(game, type),
            count(phases, "phases", least=1),
            count(rounds, "rounds", least=1),
        )
        self._game = game


class HedgingOpponent(OurOpponent):
    """A type, by index from 0 or by name, that learns by Hedge."""

    def __init__(self, game: Game, type: int | str) -> None:
        self._inner = _native.Opponent.hedging(native_of(game), _type_index(game, type))
        self._game = game


class RandomOpponent(OurOpponent):
    """Plays pure actions uniformly at random. The same seed gives the same moves."""

    def __init__(self, game: Game, seed: int) -> None:
        self._inner = _native.Opponent.random(native_of(game), count(seed, "seed"))
        self._game = game
