"""The keywords that `solve`, `compare` and `validity` share, as the native module takes them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from . import _arrays, _build, _containers, _native
from ._numbers import Plain, choice, optional_number, switch

Among: TypeAlias = (
    Literal["no-regret"]
    | Literal["no-swap-regret"]
    | Literal["algorithm-1"]
    | Literal["general"]
    | Literal["fixed"]
)
CLASSES = ("no-regret", "no-swap-regret", "algorithm-1", "general", "fixed")


@dataclass
class Precision:
    gap: Plain | None
    exact_only: bool

    @classmethod
    def of(cls, gap: object, exact_only: object) -> "Precision":
        return cls(optional_number(gap, "gap"), switch(exact_only, "exact_only"))


@dataclass
class Aim:
    """What is maximised, and the priors that replace the game's."""

    objective: str
    priors: list[Sequence[Fraction]]

    @classmethod
    def of(cls, game: _native.Game, objective: object, prior: object, normalize: object) -> "Aim":
        name = choice(objective, "objective", ("expected", "maximin"))
        placed = [] if prior is None else _placed_priors(prior)
        return cls(name, [_build.prior(game, each, place, normalize) for place, each in placed])


def _placed_priors(prior: object) -> list[tuple[str, object]]:
    """One prior, or each of a list of them, after its place."""
    if not isinstance(prior, Mapping):
        items = _arrays.rows_of(prior, "prior", "a list of probabilities")
        if _containers.is_listed(items[0]) or isinstance(items[0], Mapping):
            return [(f"prior[{index}]", item) for index, item in enumerate(items)]
    return [("prior", prior)]


@dataclass
class Request:
    among: str
    aim: Aim
    precision: Precision
    spite: Plain | None
    horizon: int | None
    slack: Plain | None
