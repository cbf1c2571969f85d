"""How often does the best no-regret learner beat the best without swap regret? A Dask sweep.

python examples/sweep.py                         # on this machine
python examples/sweep.py tcp://SCHEDULER:8786    # on a cluster whose workers have menusmith
"""

import sys
from collections.abc import Iterable
from typing import Literal

from distributed import Client

import menusmith


def solve_seed(seed: int, among: Literal["no-regret", "no-swap-regret"]) -> menusmith.Solution:
    game = menusmith.generate("rivals", 5, 5, 5, seed)
    return menusmith.solve(game, among=among, time_limit=600)


def sweep(
    client: Client, seeds: Iterable[int], among: str = "no-regret"
) -> list[menusmith.Solution]:
    """The solutions, in the order of the seeds. Each certificate is checked again on arrival."""
    return [future.result() for future in client.map(solve_seed, list(seeds), among=among)]


if __name__ == "__main__":
    with Client(*sys.argv[1:2]) as client:
        solutions = sweep(client, range(100))
        baselines = sweep(client, range(100), "no-swap-regret")
    gains = sum(best.lower > base.upper for best, base in zip(solutions, baselines, strict=True))
    print(f"the best no-swap-regret algorithm is beaten in {gains} of {len(solutions)} games")
