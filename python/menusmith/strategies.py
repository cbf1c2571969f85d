"""Random games for Hypothesis. This module alone needs that package."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import TypeAlias

from . import _native
from ._game import Game
from ._numbers import count, kind_of, switch

try:
    from hypothesis import reject
    from hypothesis.strategies import DrawFn, SearchStrategy, composite, integers
except ModuleNotFoundError:
    raise ModuleNotFoundError(
        "menusmith.strategies needs Hypothesis: pip install hypothesis", name="hypothesis"
    ) from None

__all__ = ["games"]

_Range: TypeAlias = tuple[int, int]
_LARGEST_PAYOFF = 2**60

_between = cache(integers)


@dataclass(frozen=True)
class _Ranges:
    rows: _Range
    columns: _Range
    types: _Range
    payoffs: _Range
    ties: bool


def games(
    *,
    rows: int | _Range = (1, 4),
    columns: int | _Range = (1, 3),
    types: int | _Range = (1, 3),
    payoffs: _Range = (-30, 30),
    ties: bool = True,
) -> SearchStrategy[Game]:
    """Return a strategy for small games with whole payoffs: those that menusmith's own tests use.

    They are rich in what breaks conjectures: ties, equal rows, dominated actions, rival types,
    equal types and priors of 0. A failure shrinks to fewer actions and types, an even prior, and
    payoffs nearer to 0.

    Args:
        rows: The learner's actions: a number, or the least and the most.
        columns: The same for the opponent's actions.
        types: The same for the types.
        payoffs: The least and the largest payoff of either side.
        ties: Whether the learner may have ties, as `Game.has_ties` tells.

    Raises:
        ValueError: If a range is empty, or past the limits.
    """
    ranges = _Ranges(
        rows=_sizes(rows, "rows"),
        columns=_sizes(columns, "columns"),
        types=_sizes(types, "types"),
        payoffs=_payoffs(payoffs),
        ties=switch(ties, "ties"),
    )
    # A bad range is refused here, and not in the middle of a test.
    _native.chosen_game(ranges, lambda least, _: least)
    return _games(ranges)


@composite
def _games(draw: DrawFn, ranges: _Ranges) -> Game:
    native = _native.chosen_game(ranges, lambda least, most: draw(_between(least, most)))
    if native is None:
        reject()
    return Game._of(native)


def _pair(value: object, place: str) -> tuple[object, object]:
    if not isinstance(value, tuple | list) or len(value) != 2:
        raise TypeError(f"{place} must be a pair, the least and the most, not {kind_of(value)}")
    return value[0], value[1]


def _sizes(value: object, place: str) -> _Range:
    least, most = _pair(value, place) if isinstance(value, tuple | list) else (value, value)
    return count(least, place, least=1), count(most, place, least=1)


def _payoffs(value: object) -> _Range:
    least, most = (count(end, "payoffs", least=-_LARGEST_PAYOFF) for end in _pair(value, "payoffs"))
    if max(least, most) > _LARGEST_PAYOFF:
        raise ValueError("payoffs must be at most 2**60")
    return least, most
