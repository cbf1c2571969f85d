"""The families of `menusmith generate`, written again, so that no peer rests on our code."""

from collections.abc import Callable
from typing import TypeAlias

from games import Document

Draw: TypeAlias = Callable[[int, int], int]
Matrix: TypeAlias = list[list[int]]

_MASK = (1 << 64) - 1


def integers(seed: int) -> Draw:
    """A source of integers between two bounds, by SplitMix64. It is the same on every platform."""
    state = seed

    def draw(least: int, most: int) -> int:
        nonlocal state
        state = (state + 0x9E3779B97F4A7C15) & _MASK
        mixed = ((state ^ (state >> 30)) * 0xBF58476D1CE4E5B9) & _MASK
        mixed = ((mixed ^ (mixed >> 27)) * 0x94D049BB133111EB) & _MASK
        return least + (mixed ^ (mixed >> 31)) % (most - least + 1)

    return draw


def _matrices(family: str, rows: int, columns: int, types: int, draw: Draw) -> list[Matrix]:
    """The learner's, and then each type's."""

    def table(entry: Callable[[int, int], int]) -> Matrix:
        return [[entry(row, column) for column in range(columns)] for row in range(rows)]

    def noise(size: int) -> Matrix:
        return table(lambda _row, _column: draw(-size, size))

    def profit(own: int, other: int, cost: int) -> int:
        return (own - cost) * (2 if own < other else 1 if own == other else 0)

    def rival_with(cost: int) -> Matrix:
        return table(lambda row, column: profit(column + 1, row + 1, cost))

    match family:
        case "uniform":
            return [noise(1000) for _ in range(types + 1)]
        case "ties":
            return [noise(1) for _ in range(types + 1)]
        case "rivals":
            learner = noise(600)
            rivals = (
                table(lambda row, column: draw(-400, 400) - learner[row][column])
                for _ in range(types)
            )
            return [learner, *rivals]
        case "pricing":
            learner = table(lambda row, column: profit(row + 1, column + 1, 0))
            return [learner, *(rival_with(index * columns // types) for index in range(types))]
    raise SystemExit(f"there is no family {family!r}")


def generate(family: str, rows: int, columns: int, types: int, seed: int) -> Document:
    learner, *payoffs = _matrices(family, rows, columns, types, integers(seed))
    return {
        "title": f"{family} {rows}x{columns}, {types} types, seed {seed}",
        "learner": learner,
        "types": [{"prior": f"1/{types}", "payoff": payoff} for payoff in payoffs],
    }
