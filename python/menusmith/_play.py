"""The loop between a learner and an opponent."""

from __future__ import annotations

import math
import time
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from . import _arrays, _native
from ._game import Game, native_of
from ._learners import Committed, Learner, Maximin, OurLearner
from ._numbers import NumberLike, count, kind_of, switch
from ._opponents import Opponent, OurOpponent
from ._outputs import Matrix, Record, Vector, framed
from ._watch import Watch


@dataclass(frozen=True, repr=False, kw_only=True)
class Promised(Record):
    """What the learner promised of a play, per round. A field is None where nothing is proved."""

    learner_value: Fraction | None = None
    """What it earns in the limit, if the opponent's type best-responds."""
    least_learner_value: Fraction | None = None
    """Under spite, the least that it earns over these rounds, on the same condition."""
    caps: Vector | None = None
    """The most that each type earns in the limit."""
    opponent_values: Vector | None = None
    """The most that each type earns over these rounds, whatever it does."""
    regret: Fraction | None = None
    """The most regret over these rounds."""
    swap_regret: Fraction | None = None
    """The most swap regret over these rounds."""


@dataclass(frozen=True, repr=False, kw_only=True)
class Played(Record):
    """The exact averages per round of a play, and the other fields of `menusmith play --json`.

    Promises count from a learner's first round. So one that has played before promises nothing
    here, and neither does one of your own.
    """

    rounds: int
    """How many were played."""
    status: Literal["complete", "time-limit", "failed"]
    """`"failed"` means that the play passed a promised bound, which is a fault in menusmith."""
    learner_values: Vector
    """What the learner earned, by its payoffs against each type."""
    opponent_values: Vector
    """What the opponent earned, by each type's payoffs."""
    regret: Fraction
    """How much more the best fixed action would have earned. It can be negative."""
    swap_regret: Fraction
    """The same, for the best way to swap each action for another."""
    profile: Matrix = field(repr=False)
    """How often each pair of actions was played."""
    transcript: tuple[tuple[Vector, Vector], ...] | None = field(repr=False)
    """The learner's move and the opponent's in each round, if they were asked for."""
    promised: Promised = field(default_factory=Promised, repr=False)
    """The bounds to set beside the averages."""
    opponent: str = field(default="", repr=False)
    """What the opponent did, in a sentence."""
    learner_value: Fraction | None = field(default=None, repr=False)
    """What the learner earned against the type that `opponent` names, or else by its own matrix."""
    distance: Fraction | None = field(default=None, repr=False)
    """The most by which the play exceeds a bound of the learner's menu."""
    fell_back: bool | None = field(default=None, repr=False)
    """Whether a `Committed` learner has fallen back."""
    deviation_round: int | None = field(default=None, repr=False)
    """The round of that learner's life in which the opponent deviated, counted from 1."""
    spite: Fraction | None = field(default=None, repr=False)
    """This and the next three are those of that learner's `Solution`."""
    horizon: int | None = field(default=None, repr=False)
    opponent_slack: Fraction | None = field(default=None, repr=False)
    guaranteed: Fraction | None = field(default=None, repr=False)
    aborts: int = field(default=0, repr=False)
    """How often a `Maximin` learner lowered its level."""
    level: Fraction | None = field(default=None, repr=False)
    """Its level at the end."""
    level_caps: Vector | None = field(default=None, repr=False)
    """What each type is offered at that level."""
    level_settled: bool | None = field(default=None, repr=False)
    """Whether no play can lower the level again. None if a bounded search cannot tell."""
    _page: object = field(default=None, repr=False, compare=False)

    def report(self) -> str:
        """Return an HTML page that needs no network, with the averages round by round."""
        return str(self._page)

    def _repr_html_(self) -> str:
        return framed(self.report())


def play(
    game: Game,
    learner: Learner,
    opponent: Opponent,
    rounds: int,
    *,
    transcript: bool = False,
    time_limit: NumberLike | None = None,
) -> Played:
    """Play some rounds. Both sides keep their state, so a second call goes on from there.

    Args:
        game: The game whose payoffs are counted.
        learner: One from `menusmith.learn`, or any object with `next_move` and `observe`.
        opponent: One from there, or any object with `reply`.
        rounds: How many.
        transcript: Keeps every move.
        time_limit: In seconds. The rounds that are played by then are counted.

    Raises:
        ValueError: If the learner was built for another game, or a move is not a distribution over
            that side's actions. It names the round.
        TimeoutError: If the time limit comes before the first round ends.
    """
    native = native_of(game)
    _expect_methods(learner, "learner", "next_move", "observe")
    _expect_methods(opponent, "opponent", "reply")
    wanted = count(rounds, "rounds", least=1)
    moves: list[tuple[Vector, Vector]] | None = [] if switch(transcript, "transcript") else None
    watch = Watch(time_limit)

    our_learner = _our_learner(learner)
    our_opponent = _our_opponent(opponent, game)
    scorecard = _native.Scorecard(native, our_learner, our_opponent, wanted)
    if moves is None and our_learner and our_opponent:
        return _played(scorecard.play(our_learner, our_opponent, watch), learner, None)

    deadline = math.inf if watch.time_limit is None else time.monotonic() + watch.time_limit
    number = 0
    while scorecard.wants_a_round() and time.monotonic() < deadline:
        number += 1
        both = _play_round(game, learner, opponent, number)
        scorecard.add_round(*both)
        if moves is not None:
            moves.append(both)

    left = None if watch.time_limit is None else max(0, deadline - time.monotonic())
    return _played(scorecard.outcome(Watch(left)), learner, moves)


def _played(
    fields: dict[str, Any], learner: Learner, moves: list[tuple[Vector, Vector]] | None
) -> Played:
    # These are facts of the learner's whole life, so they are known in a later call too.
    if isinstance(learner, Committed):
        deviation = learner.deviation_round
        fields.setdefault("deviation_round", deviation)
        fields.setdefault("fell_back", deviation is not None)
    if isinstance(learner, Maximin):
        fields.update(aborts=learner.aborts, level=learner.level, level_caps=learner.caps)

    transcript = None if moves is None else tuple(moves)
    return Played._of(fields, promised=Promised._of(fields["promised"]), transcript=transcript)


def _expect_methods(player: object, place: str, *methods: str) -> None:
    if isinstance(player, type):
        raise TypeError(f"{place} is the class {player.__name__}; give an object of it")
    for method in methods:
        if not callable(getattr(player, method, None)):
            raise TypeError(f"{place} must have a method {method}, which {kind_of(player)} lacks")


def _inherits(player: object, kind: type, *methods: str) -> bool:
    """Whether none of the methods was overridden, so that the native player is the whole of it."""
    bound = (getattr(getattr(player, method), "__func__", None) for method in methods)
    return all(own is getattr(kind, name) for own, name in zip(bound, methods, strict=True))


def _our_learner(learner: Learner) -> _native.Learner | None:
    if isinstance(learner, OurLearner) and _inherits(learner, OurLearner, "next_move", "observe"):
        return learner._inner
    return None


def _our_opponent(opponent: Opponent, game: Game) -> _native.Opponent | None:
    """One that was built for other payoffs is no type of this game, and plays as a user's does."""
    if not (isinstance(opponent, OurOpponent) and _inherits(opponent, OurOpponent, "reply")):
        return None
    is_for_game = opponent._game == game or opponent._game.payoffs == game.payoffs
    return opponent._inner if is_for_game else None


def _play_round(
    game: Game, learner: Learner, opponent: Opponent, number: int
) -> tuple[Vector, Vector]:
    place = f"in round {number}, the learner's move"
    move = _arrays.move(learner.next_move(), place, game.learner_actions)

    place = f"in round {number}, the opponent's move"
    reply = _arrays.move(opponent.reply(move), place, game.opponent_actions)

    learner.observe(reply)
    return move, reply
