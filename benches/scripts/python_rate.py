"""Prints how many 3 × 3 × 3 games of a family solve in a second: generated, then from arrays."""

import sys
import time
from collections.abc import Callable
from typing import Any

import menusmith


def rate(make: Callable[[int], menusmith.Game], games: int) -> float:
    started = time.perf_counter()
    values = [menusmith.solve(make(seed)).lower for seed in range(games)]
    return len(values) / (time.perf_counter() - started)


def main(family: Any, games: int) -> None:
    def generated(seed: int) -> menusmith.Game:
        return menusmith.generate(family, 3, 3, 3, seed)

    arrays = [
        (menusmith.floats(game.learner), menusmith.floats(game.payoffs))
        for game in map(generated, range(games))
    ]
    print(rate(generated, games), rate(lambda seed: menusmith.Game(*arrays[seed]), games))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
