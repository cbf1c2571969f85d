"""The best commitments in the game played once, against a known type."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from . import _native
from ._game import Game, native_of
from ._numbers import NumberLike, choice
from ._outputs import Record, Vector
from ._watch import ProgressLike, Watch


@dataclass(frozen=True, repr=False, kw_only=True)
class Equilibrium(Record):
    """A leader's best commitment to a mix. It is exact, and has no certificate."""

    value: Fraction
    """What the leader earns."""
    strategy: Vector
    """The leader's mix."""
    response: int
    """The follower's action, counted from 0."""
    follower_value: Fraction
    """What the follower earns."""


def stackelberg(
    game: Game,
    *,
    leader: Literal["opponent", "learner"] = "opponent",
    time_limit: NumberLike | None = None,
    progress: ProgressLike = False,
) -> tuple[Equilibrium | None, ...]:
    """For each type, find the leader's best mix in the one-shot game.

    The follower breaks ties for the leader, who breaks its own for the follower. A type has None
    only if the time limit came before it was solved.

    Raises:
        TimeoutError: If the time limit comes before any type is solved.
    """
    native = native_of(game)
    side = choice(leader, "leader", ("opponent", "learner"))
    with Watch(time_limit, progress) as watch:
        found = _native.stackelberg(native, side, watch)
    return tuple(
        None if each["value"] is None else Equilibrium._of(each, response=each["response_index"])
        for each in found["types"]
    )
