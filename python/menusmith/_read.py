"""What the readers of files are told."""

from dataclasses import dataclass

from ._numbers import count, optional_switch

FORMATS = ("json", "nfg", "lrsnash", "gamut", "table", "csv")
CELLS = ("numbers", "pairs")


@dataclass
class Hints:
    """The flags of a command that reads a game. Nothing is guessed about one that is given."""

    second_player_learns: bool = False
    normalize_prior: bool = False
    zero_sum: bool = False
    format: str | None = None
    header: bool | None = None
    labels: bool | None = None
    totals: bool | None = None
    cells: str | None = None
    round_floats: bool | None = None


def is_second(learner_player: object) -> bool:
    player = count(learner_player, "learner_player")
    if player not in (1, 2):
        raise ValueError(f"learner_player must be 1 or 2, not {player}")
    return player == 2


def for_pairs(learner_player: object, round_floats: object) -> Hints:
    """For games that hold both players' payoffs."""
    return Hints(
        second_player_learns=is_second(learner_player),
        round_floats=optional_switch(round_floats, "round_floats"),
    )
