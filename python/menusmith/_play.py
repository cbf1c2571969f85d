"""The loop between a learner and an opponent."""

import time
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from . import _arrays, _native
from ._game import Game, native_of
from ._learners import Learner, OurLearner
from ._numbers import NumberLike, count, kind_of, switch
from ._opponents import Opponent, OurOpponent
from ._outputs import Matrix, Record, Vector
from ._watch import Watch


@dataclass(frozen=True, repr=False, kw_only=True)
class Played(Record):
    """The exact averages per round of a play."""

    rounds: int
    """How many were played."""
    status: Literal["complete", "time-limit"]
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
        ValueError: If a move is not a distribution over that side's actions. It names the round.
        TimeoutError: If the time limit comes before the first round ends.
    """
    native = native_of(game)
    _expect_methods(learner, "learner", "next_move", "observe")
    _expect_methods(opponent, "opponent", "reply")
    wanted = count(rounds, "rounds", least=1)
    moves: list[tuple[Vector, Vector]] | None = [] if switch(transcript, "transcript") else None
    watch = Watch(time_limit)

    if moves is None and (both_ours := _native_sides(learner, opponent)):
        return _played(_native.play(native, *both_ours, wanted, watch), wanted, None)

    tally = _native.Tally(native)
    deadline = None if watch.time_limit is None else time.monotonic() + watch.time_limit
    for number in range(1, wanted + 1):
        if deadline is not None and time.monotonic() >= deadline:
            break
        both = _play_round(game, learner, opponent, number)
        tally.add(*both)
        if moves is not None:
            moves.append(both)

    if (tallied := tally.averages()) is None:
        raise TimeoutError("the time limit came before any round was played")
    return _played(tallied, wanted, None if moves is None else tuple(moves))


def _played(
    averages: "_native.Averages", wanted: int, moves: tuple[tuple[Vector, Vector], ...] | None
) -> Played:
    is_complete = averages["rounds"] == wanted
    return Played(**averages, status="complete" if is_complete else "time-limit", transcript=moves)


def _expect_methods(player: object, place: str, *methods: str) -> None:
    if isinstance(player, type):
        raise TypeError(f"{place} is the class {player.__name__}; give an object of it")
    for method in methods:
        if not callable(getattr(player, method, None)):
            raise TypeError(f"{place} must have a method {method}, which {kind_of(player)} lacks")


def _native_sides(
    learner: object, opponent: object
) -> tuple[_native.Learner, _native.Opponent] | None:
    """If both are ours and no method was overridden, the rounds can be played without Python."""
    if not (isinstance(learner, OurLearner) and isinstance(opponent, OurOpponent)):
        return None
    methods = [
        (learner.next_move, OurLearner.next_move),
        (learner.observe, OurLearner.observe),
        (opponent.reply, OurOpponent.reply),
    ]
    if any(getattr(bound, "__func__", None) is not ours for bound, ours in methods):
        return None
    return learner._inner, opponent._inner


def _play_round(
    game: Game, learner: Learner, opponent: Opponent, number: int
) -> tuple[Vector, Vector]:
    place = f"in round {number}, the learner's move"
    move = _arrays.move(learner.next_move(), place, game.learner_actions)

    place = f"in round {number}, the opponent's move"
    reply = _arrays.move(opponent.reply(move), place, game.opponent_actions)

    learner.observe(reply)
    return move, reply
